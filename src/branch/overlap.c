#include "branch/overlap.h"

#include "branch/branch.h"
#include "train/medium.h"

/* The strands that are compared exactly, for one value of the bits. */
#define MOST_COMPARED 64

/* The work for splitting on all that is measured or not observed, which may take 2^n strands. */
#define SPLITTING_WORK 3e8

/* Half the trace norm of the difference of the first `count` waves' projectors and the others'. */
static double mixtures_apart(nqv_context *ctx, const list *waves, size_t count)
{
    size_t size = waves->count;
    if (size > MOST_COMPARED)
        return INFINITY;
    const amplitude *parts = waves_span(ctx, waves).parts;
    amplitude *difference = parts ? vectors_zeroed(ctx, 0, size * size) : NULL;
    for (size_t j = 0; difference && j < size; j++)
        matrix_accumulate(ctx, difference, j < count ? 1 : -1, matrix_of(parts + j * size, size, 1),
                          adjoint_of(parts + j * size, size, 1));
    const spectrum *values = matrix_eigen(ctx, difference, size, false);
    double sum = values ? 0 : INFINITY;
    for (size_t k = 0; values && k < size; k++)
        sum += fabs(values->values[k]) / 2;
    ctx->rounding += rounding_of(size) * (double)size;
    return sum;
}

/* The sum over the notes. The same measurements and traces are pending in strands with the same
 * notes, so it bounds the distance from above; and it is the distance if none are. */
static double strands_apart(const engine *run, const list *first, const list *second)
{
    nqv_context *ctx = run->ctx;
    /* A group keeps the order of its strands, so this mark tells where the second's begin. */
    for (size_t i = 0; first && i < first->count; i++)
        strand_at(first, i)->compact = true;
    for (size_t i = 0; second && i < second->count; i++)
        strand_at(second, i)->compact = false;
    const list *groups =
        strands_grouped(run, strands_join(run, strands_join(run, list_new(ctx), first), second));
    double sum = groups ? 0 : INFINITY;
    for (size_t g = 0; groups && g < groups->count && isfinite(sum); g++) {
        scope temporaries = scope_open(ctx);
        const list *group = groups->items[g];
        size_t count = 0;
        while (count < group->count && strand_at(group, count)->compact)
            count++;
        const list *waves = strands_waves(run, group);
        sum += scope_number(ctx, temporaries, waves ? mixtures_apart(ctx, waves, count) : INFINITY);
    }
    return failed(ctx) ? INFINITY : sum;
}

static list *fully_split(engine *run, const list *strands, const qubit_list *observed)
{
    list *split = strands_resolve(run, strands_copy(run, strands), observed, observed);
    return strands_tidy(run, strands_reset(run, split, qubits_minus(run->ctx, run->all, observed)),
                        run->all, observed);
}

/* The weight with which a variable is 1. */
static double chance_of_one(const engine *run, const list *strands, size_t position)
{
    double weight = 0;
    for (size_t i = 0; i < strands->count && !failed(run->ctx); i++) {
        const strand *next = strands->items[i];
        uint32_t note = next->notes[position];
        double weights[2] = {0, note == NOTE_ONE ? wave_weight(next->state) : 0};
        if (note >= NOTE_COPY || !run->is_bit[position])
            run->plan.medium->chances(
                run->ctx, next->state,
                run->all->ids[note >= NOTE_COPY ? note - NOTE_COPY : position], weights);
        weight += weights[1];
    }
    return weight;
}

/* What the single variables show. */
static double marginals_apart(const engine *run, const list *first, const list *second,
                              const qubit_list *observed)
{
    double weights = strands_weight(first) - strands_weight(second);
    double greatest = 0;
    for (size_t k = 0; k < observed->count; k++) {
        size_t position = engine_position(run, observed->ids[k]);
        double ones = chance_of_one(run, first, position) - chance_of_one(run, second, position);
        greatest = fmax(greatest, (fabs(ones) + fabs(weights - ones)) / 2);
    }
    return greatest;
}

static output_distance compared(engine *run, const nqv_program *a, const nqv_program *b,
                                const qubit_list *observed)
{
    nqv_context *ctx = run->ctx;
    const list *first = strands_follow(run, a, strands_start(run, NULL, 0), observed);
    const list *second = strands_follow(run, b, strands_start(run, NULL, 0), observed);
    if (!first || !second)
        return (output_distance){0, 1};
    output_distance found = {0, strands_apart(run, first, second)};
    if (found.upper <= NEGLIGIBLE_SHARE * ctx->tolerance)
        return found;
    found.lower = marginals_apart(run, first, second, observed);
    if (failed(ctx))
        return (output_distance){0, 1};
    budget allowed = context_budget_begin(ctx, SPLITTING_WORK);
    tally splitting = tally_begin(ctx);
    double exact =
        strands_apart(run, fully_split(run, first, observed), fully_split(run, second, observed));
    context_budget_end(ctx, allowed);
    if (context_recover(ctx) && isfinite(exact))
        return (output_distance){exact, exact};
    (void)tally_take(ctx, splitting);
    return found;
}

output_distance outputs_apart(nqv_context *ctx, const nqv_program *a, const nqv_program *b,
                              const qubit_list *observed)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    const nqv_program *both =
        a && b ? program_sequence(ctx, (const nqv_program *[]){a, b}, 2) : NULL;
    if (both && program_has(both, HAS_CHOICE))
        give_up(ctx, "a program with a choice has more than one output");
    engine *run = engine_new(ctx, (run_plan){.medium = &train_medium, .room = GREATEST_BOND}, both,
                             qubits_none(ctx), observed);
    output_distance found = run ? compared(run, a, b, observed) : (output_distance){0, 1};
    double length = tally_take(ctx, error);
    double doubt = run ? length * (2 + length) + run->pending : 1;
    scope_close(ctx, temporaries);
    return failed(ctx)
               ? (output_distance){0, 1}
               : (output_distance){fmax(found.lower - doubt, 0), fmin(found.upper + doubt, 1)};
}
