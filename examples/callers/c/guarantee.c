/* A command-line tool on an installed libnqv. It says how surely a chain of pulses takes |0> to
 * |1>, when each pulse may overshoot or fall short.
 *
 *     cc guarantee.c $(pkg-config --cflags --libs nqv) -o guarantee
 *     ./guarantee [ERROR [NEEDED]]
 *
 * ERROR is the angle by which a pulse may be off. The exit status is 0 if the probability NEEDED is
 * guaranteed, 1 if it is not, and 2 on an error. */
#include <nqv/nqv.h>

#include <stdio.h>
#include <stdlib.h>

#define PULSES 4
#define HALF_TURN 3.14159265358979323846

static double number(const char *text)
{
    char *end = NULL;
    double value = strtod(text, &end);
    if (end == text || *end != '\0') {
        (void)fprintf(stderr, "guarantee: %s is not a number\n", text);
        exit(2);
    }
    return value;
}

static nqv_program *pulse_chain(nqv_context *ctx, double error)
{
    double angle = HALF_TURN / PULSES;
    nqv_program *over = nqv_program_apply(ctx, nqv_operator_rx(ctx, angle + error), "q");
    nqv_program *under = nqv_program_apply(ctx, nqv_operator_rx(ctx, angle - error), "q");
    nqv_program *pulses = nqv_program_repeat(ctx, PULSES, nqv_program_choice(ctx, over, under));
    return nqv_program_sequence(ctx, nqv_program_init(ctx, "q"), pulses);
}

static int report(nqv_context *ctx, double error, double needed)
{
    nqv_program *program = pulse_chain(ctx, error);
    nqv_assertion *flipped = nqv_assertion_new(ctx, nqv_operator_builtin(ctx, "P1"), "q");
    nqv_guarantee *found = NULL;
    const char *worst = NULL;

    if (nqv_guarantee_find(ctx, NQV_TOTAL, program, flipped, &found) == NQV_OK)
        worst = nqv_scheduler_text(ctx, nqv_guarantee_scheduler(found));
    if (!worst) {
        (void)fprintf(stderr, "guarantee: %s\n", nqv_context_error(ctx));
        return 2;
    }
    printf("guaranteed %.6f; the scheduler %s gets %.6f\n", nqv_guarantee_lower(found), worst,
           nqv_guarantee_upper(found));
    return nqv_guarantee_lower(found) >= needed ? 0 : 1;
}

int main(int count, char **arguments)
{
    double error = count > 1 ? number(arguments[1]) : 0.01;
    double needed = count > 2 ? number(arguments[2]) : 0.999;

    nqv_context *ctx = nqv_context_new();
    int status = report(ctx, error, needed);
    nqv_context_free(ctx);
    return status;
}
