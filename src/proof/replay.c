/* The one way to confirm a counterexample. */
#include "proof/proof.h"
#include "stabilizer/claim.h"

trial proof_replay(nqv_context *ctx, const nqv_proof *counterexample)
{
    const nqv_proof *given = counterexample;
    stabilizer_claim claim = {given->mode,           given->pre, given->program, given->post,
                              given->tableau_rounds, false};
    if (given->tableau_rounds > 0)
        return stabilizer_trial(ctx, claim, given->state, given->scheduler);
    if (given->plan.medium)
        return branch_trial(ctx, given->plan, given->mode, given->pre, given->program, given->post,
                            given->state, given->scheduler);
    return run_trial(ctx, given->mode, given->pre, given->program, given->post, given->state,
                     given->scheduler);
}
