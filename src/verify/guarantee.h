/* The guaranteed probability: the least eigenvalue in the weakest precondition. A derivation bounds
 * it from below, and a run from above. */
#ifndef NQV_VERIFY_GUARANTEE_H
#define NQV_VERIFY_GUARANTEE_H

#include "verify/inquiry.h"

struct nqv_guarantee {
    double lower;
    double upper;
    const nqv_proof *proof;
    const nqv_state *state;
    const nqv_scheduler *scheduler;
};

/* verify/guarantee.c. Each takes NULL for nothing found. */
void guarantee_derive(nqv_context *ctx, const inquiry *search, const nqv_proof *derivation,
                      nqv_guarantee *bounds);
void guarantee_run(nqv_context *ctx, const inquiry *search, const nqv_state *input,
                   const nqv_scheduler *scheduler, nqv_guarantee *bounds);

/* Runs the worst state of the worst member of a set whose members have their choices. */
void guarantee_run_worst(nqv_context *ctx, const inquiry *search, const nqv_assertion *set,
                         nqv_guarantee *bounds);

/* verify/guarantee_api.c: the bounds for a triple whose precondition is I. */
const nqv_guarantee *guarantee_of(nqv_context *ctx, claim triple);

/* Whether another method could still narrow the bounds. */
static inline bool guarantee_is_open(const nqv_context *ctx, const nqv_guarantee *bounds)
{
    return !failed(ctx) && bounds->upper - bounds->lower > ctx->tolerance;
}

#endif
