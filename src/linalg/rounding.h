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

/* Over the rounds of a loop such an amplitude could add up, so to take it as zero there is an
 * assumption. Whoever does sets ctx->assumed, and a verdict says so. These two find out whether the
 * code between them did, and leave the context as it was. */
static inline bool assumption_begin(nqv_context *ctx)
{
    bool outer = ctx->assumed;
    ctx->assumed = false;
    return outer;
}

static inline bool assumption_take(nqv_context *ctx, bool outer)
{
    bool made = ctx->assumed;
    ctx->assumed = outer;
    return made;
}

#define ASSUMPTION_TEXT "this verdict about a loop takes amplitudes below 1e-13 to be zero"

/* A search takes a set for inductive if its step is off by at most twice the estimate for that
 * step, and neither is beyond this. What is off is then still charged. */
#define MOST_INDUCTIVE_ROUNDING 1e-12

static inline double inductive_allowance(double rounding)
{
    return fmin(2 * (rounding + DBL_EPSILON), MOST_INDUCTIVE_ROUNDING);
}

/* A charge below this share of the tolerance is not worth lowering. */
#define NEGLIGIBLE_SHARE 0.05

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
