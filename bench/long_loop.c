/* A loop that each round ends with a tiny probability p, and meanwhile turns the phase of a clock
 * by p. What the clock shows at the end depends on the whole distribution of the loop's length. */
#include "../examples/support/shorthand.h"
#include "workload.h"

#include <complex.h>
#include <math.h>

static triple claim(nqv_context *ctx, const instance *job)
{
    double p = 1 / (double)job->size.length;
    nqv_program *toss = nqv_program_apply(ctx, nqv_operator_ry(ctx, 2 * asin(sqrt(p))), "coin");
    nqv_program *tick = nqv_program_apply(ctx, nqv_operator_phase(ctx, p), "clock");
    nqv_program *loop = nqv_program_while(ctx, nqv_measurement_builtin(ctx, "M01"), "coin",
                                          SEQUENCE(ctx, toss, tick));
    nqv_program *program =
        SEQUENCE(ctx, nqv_program_init(ctx, "coin clock"), gate(ctx, "H", "clock"), loop);

    /* The mean of turn^k, where the number of rounds k is geometric. */
    double complex turn = cexp((double complex)I * p);
    double complex mean = p * turn / (1 - (1 - p) * turn);
    return (triple){NQV_TOTAL, nqv_assertion_constant(ctx, threshold(job, (1 + creal(mean)) / 2)),
                    program, builtin_on(ctx, "Pp", "clock")};
}

const workload long_loop_workload = {.claim = claim};
