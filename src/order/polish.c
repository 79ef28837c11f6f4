/* A loop's inductive step may be off by rounding only, and CSDP stops near 1e-9. If the true excess
 * is zero, the right weights make Σ λ·(M − N) vanish on its top eigenspace. Those are linear
 * equations, and solving them again and again is Newton's method. */
#include "order/saddle.h"

#include "operator/hermitian.h"

/* An excess, a weight or a gap below this may be a zero that the solver left unfinished. */
#define NEARLY_ZERO 1e-6

#define MOST_STEPS 24
#define MOST_EIGENVECTORS 64

/* Equations that depend on the others this nearly are ignored. */
#define DEPENDENT 1e-9

/* The shares that are not nearly zero, scaled to sum to 1. */
static mixture *essential(nqv_context *ctx, const mixture *mixed, const double *change)
{
    mixture *result = mixture_new(ctx, mixed->count);
    if (!result)
        return NULL;
    double sum = 0;
    result->count = 0;
    for (size_t i = 0; i < mixed->count; i++) {
        share moved = {mixed->shares[i].index, mixed->shares[i].weight + (change ? change[i] : 0)};
        if (moved.weight > NEARLY_ZERO) {
            result->shares[result->count++] = moved;
            sum += moved.weight;
        }
    }
    for (size_t i = 0; i < result->count; i++)
        result->shares[i].weight /= sum;
    return result->count ? result : NULL;
}

static mixture *newton_step(nqv_context *ctx, const mixture *mixed, const nqv_assertion *lower,
                            const predicate *upper)
{
    const nqv_state *top = state_above(ctx, mixture_less(ctx, mixed, lower, upper), -NEARLY_ZERO);
    top = state_extend(ctx, top, upper->on, ABSENT_ANY);
    for (size_t i = 0; i < mixed->count; i++)
        top = state_extend(ctx, top, lower->members[mixed->shares[i].index].p->on, ABSENT_ANY);
    if (!top || top->count == 0 || top->count > MOST_EIGENVECTORS)
        return NULL;
    size_t entries = top->count * top->count;
    size_t rows = 2 * entries + 1;
    const amplitude *matrices = saddle_project(ctx, top, mixed, lower, upper);
    double *equations = array_new(ctx, rows * mixed->count, sizeof *equations);
    double *residual = array_zeroed(ctx, rows, sizeof *residual);
    if (!matrices || !equations || !residual)
        return NULL;
    for (size_t i = 0; i < mixed->count; i++) {
        double *column = equations + i * rows;
        for (size_t k = 0; k < 2 * entries; k++) {
            amplitude entry = matrices[i * entries + k / 2];
            column[k] = k % 2 ? cimag(entry) : creal(entry);
            residual[k] -= mixed->shares[i].weight * column[k];
        }
        column[rows - 1] = 1; /* the changes sum to zero */
    }
    const double *change =
        matrix_least_squares(ctx, equations, rows, mixed->count, residual, DEPENDENT, NULL);
    return change ? essential(ctx, mixed, change) : NULL;
}

void saddle_polish(nqv_context *ctx, contest *best, const nqv_assertion *lower,
                   const predicate *upper)
{
    if (!best->mixed || best->mixed->count == 1 || best->mixed->excess > NEARLY_ZERO)
        return;
    mixture *mixed = essential(ctx, best->mixed, NULL);
    contest_offer(ctx, best, mixed, lower, upper, 0);
    for (size_t step = 0; step < MOST_STEPS && mixed && !contest_won(best, 0); step++) {
        mixed = newton_step(ctx, mixed, lower, upper);
        contest_offer(ctx, best, mixed, lower, upper, 0);
        if (best->mixed != mixed)
            return;
    }
}
