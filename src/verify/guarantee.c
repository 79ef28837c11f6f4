#include "verify/guarantee.h"

#include <math.h>

void guarantee_derive(nqv_context *ctx, const inquiry *search, const nqv_proof *derivation,
                      nqv_guarantee *bounds)
{
    const claim *triple = &search->triple;
    if (!derivation || derivation->defect)
        return;
    double lower = fmin(assertion_least(ctx, derivation->pre, NULL) - proof_error(derivation), 1);
    if (!(lower > bounds->lower))
        return;
    nqv_proof root = {.mode = triple->mode,
                      .pre = assertion_scalar(ctx, lower),
                      .program = triple->program,
                      .post = triple->post,
                      .role = NQV_OBLIGATION_PRECONDITION,
                      .method = search->method,
                      .condition = derivation->pre};
    const nqv_proof *proof = proof_imp(ctx, root, derivation);
    if (proof && proof->verdict == NQV_HOLDS) {
        bounds->lower = lower;
        bounds->proof = proof;
    }
}

void guarantee_run(nqv_context *ctx, const inquiry *search, const nqv_state *input,
                   const nqv_scheduler *scheduler, nqv_guarantee *bounds)
{
    nqv_proof run = inquiry_trial(ctx, search, input, scheduler);
    double upper = 1 - run.violation_lower;
    if (!isnan(upper) && !failed(ctx) && (upper < bounds->upper || !bounds->state))
        *bounds =
            (nqv_guarantee){bounds->lower, fmin(upper, 1), bounds->proof, input, run.scheduler};
}

void guarantee_run_worst(nqv_context *ctx, const inquiry *search, const nqv_assertion *set,
                         nqv_guarantee *bounds)
{
    size_t worst = 0;
    if (set && assertion_least(ctx, set, &worst) <= bounds->upper + ctx->tolerance)
        guarantee_run(ctx, search, state_top(ctx, predicate_complement(ctx, set->members[worst].p)),
                      set->members[worst].choices, bounds);
}
