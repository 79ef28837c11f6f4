/* The model of rounding error. Each operation adds its share, in operator norm, to ctx->rounding,
 * and a proof charges the total to its tolerance. */
#ifndef NQV_LINALG_ROUNDING_H
#define NQV_LINALG_ROUNDING_H

#include "base/context.h"

#include <float.h>
#include <math.h>

/* BLAS and the kernels add long sums in blocks, so their error stops growing about here. */
#define LONGEST_SUM 1048576.0

/* An amplitude this small, next to vectors of length 1, is what rounding leaves of a zero. Dropping
 * it moves an expectation by about as much, which is charged or measured where it happens. */
#define NEGLIGIBLE_AMPLITUDE 1e-13

/* Slack in a loop's inductive step is paid in every round. It passes as rounding only if it is
 * within twice the estimate for that step, and neither may be beyond this. */
#define MOST_INDUCTIVE_ROUNDING 1e-12

static inline double inductive_allowance(double rounding)
{
    return fmin(2 * (rounding + DBL_EPSILON), MOST_INDUCTIVE_ROUNDING);
}

/* The error of a product or factorisation, of operands of norm at most 1, whose entries are sums of
 * that many terms. Independent errors of one ulp add up as a square root. */
static inline double rounding_of(size_t terms)
{
    return 2 * DBL_EPSILON * (1 + sqrt(fmin((double)terms, LONGEST_SUM)));
}

/* Alternatives cost the greatest of their errors, not the sum. Call tally_next() after each. */
typedef struct tally {
    double before;
    double worst;
} tally;

static inline tally tally_begin(const nqv_context *ctx)
{
    return (tally){ctx->rounding, 0};
}

static inline void tally_next(nqv_context *ctx, tally *count)
{
    count->worst = fmax(count->worst, ctx->rounding - count->before);
    ctx->rounding = count->before;
}

static inline void tally_end(nqv_context *ctx, tally count)
{
    ctx->rounding = count.before + count.worst;
}

/* Takes what was charged since the tally began back off the context, and returns it. */
static inline double tally_take(nqv_context *ctx, tally count)
{
    tally_next(ctx, &count);
    return count.worst;
}

#endif
