/* A loop that leaks an amplitude of 1e-8 in each round loses a probability that rounding hides, and
 * may still end for sure. So before a step is passed as rounding, the states that look certain to
 * satisfy the post, or to stay, are followed as amplitudes. This can only withhold a proof. */
#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "proof/proof.h"
#include "reach/reach.h"
#include "wp/loop.h"

static bool leaks_from(nqv_context *ctx, const loop_step *step, const predicate *start,
                       const predicate *post)
{
    const nqv_assertion *one = assertion_of(ctx, post);
    const predicate *certain =
        one ? wp_certain(ctx, ranking_run(NQV_PARTIAL, step->depth), step->loop, start, one) : NULL;
    const reached *loop = reach(ctx, step->loop, state_above(ctx, certain, 0.5), post->on);
    return loop &&
           predicate_excess(ctx, state_predicate(ctx, loop->after), post, 0) > ctx->tolerance;
}

bool proof_loop_leaks(nqv_context *ctx, const loop_step *step)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    budget allowed = context_budget_begin(ctx, ranking_side_budget(step->loop));
    const nqv_assertion *invariant = step->body->post;
    bool leaks = false;
    for (size_t i = 0; i < step->post->count && !leaks && !failed(ctx); i++) {
        const predicate *post = step->post->members[i].p;
        const predicate *claimed = invariant->members[i % invariant->count].p;
        /* What the invariant claims is the cheaper start, but its own noise can look like a leak.
         */
        leaks = invariant->count > step->post->count ||
                leaks_from(ctx, step, predicate_above(ctx, claimed, NO_PROBABILITY), post);
        if (leaks && !leaks_from(ctx, step, predicate_scalar(ctx, 1), post))
            leaks = invariant->count <= step->post->count && failed(ctx);
    }
    scope_close(ctx, temporaries);
    context_budget_end(ctx, allowed);
    (void)tally_take(ctx, unused);
    (void)context_recover(ctx);
    return leaks;
}
