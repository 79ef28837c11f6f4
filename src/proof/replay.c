/* The one way to confirm a counterexample. */
#include "proof/proof.h"

trial proof_replay(nqv_context *ctx, const nqv_proof *counterexample)
{
    const nqv_proof *given = counterexample;
    if (given->plan.medium)
        return branch_trial(ctx, given->plan, given->mode, given->pre, given->program, given->post,
                            given->state, given->scheduler);
    return run_trial(ctx, given->mode, given->pre, given->program, given->post, given->state,
                     given->scheduler);
}
