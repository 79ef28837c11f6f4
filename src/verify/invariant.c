/* Loops, with the invariant that is given or with one that wp suggests. */
#include "linalg/rounding.h"
#include "verify/derive.h"
#include "wp/loop.h"

/* An error in a solved invariant up to this is left to the rules. */
#define ORDINARY_ERROR 1e-11

/* A loop that is too large to solve is first unrolled from below, which costs the least. */
#define MODEST_DEPTH 6

static const nqv_proof *with_invariant(nqv_context *ctx, strategy *plan, const nqv_program *loop,
                                       const nqv_assertion *inside, const nqv_assertion *post)
{
    const nqv_assertion *invariant = wp_guard(ctx, NULL, loop, inside, assertion_bare(ctx, post));
    const nqv_proof *body = derive(ctx, plan, inside, loop->parts[0], invariant);
    nqv_proof step = {.mode = plan->mode,
                      .pre = inside,
                      .post = invariant,
                      .role = NQV_OBLIGATION_INVARIANT,
                      .place = loop};
    return proof_loop(ctx,
                      (loop_step){plan->mode, loop, proof_imp(ctx, step, body), post, plan->depth});
}

/* A slow loop magnifies rounding, and its inductive step cannot see that. In total correctness the
 * ranking charges for it. In partial correctness the invariant is scaled down by as much, which
 * keeps it inductive. Either way it must not end up above I. */
static const nqv_assertion *made_safe(nqv_context *ctx, nqv_mode mode, const nqv_assertion *inside,
                                      double error)
{
    if (error <= ORDINARY_ERROR)
        return inside;
    double overshoot = -assertion_least(ctx, assertion_affine(ctx, inside, -1, 1), NULL);
    return assertion_affine(ctx, inside,
                            fmax(1 - fmax(overshoot, mode == NQV_PARTIAL ? error : 0), 0), 0);
}

/* A lower bound X on the loop's precondition has X ⊑inf F(X), so xp.body.X is inductive. */
static const nqv_proof *with_suggestion(nqv_context *ctx, strategy *plan, wp_run *run,
                                        const nqv_program *loop, const nqv_assertion *post)
{
    tally error = tally_begin(ctx);
    const nqv_assertion *bound = wp_loop(ctx, run, loop, assertion_bare(ctx, post));
    const nqv_assertion *inside = wp_of(ctx, run, loop->parts[0], bound);
    inside = made_safe(ctx, plan->mode, inside, tally_take(ctx, error));
    plan->approximate |= run->approximate;
    const nqv_proof *proof = with_invariant(ctx, plan, loop, inside, post);
    if (!proof || !proof->defect || !program_has(loop->parts[0], HAS_HINT))
        return proof;
    /* The hints in the body give less than wp does, so what they give must serve. */
    return with_invariant(
        ctx, plan, loop, assertion_bare(ctx, proof_premise(proof_premise(proof, 0), 0)->pre), post);
}

const nqv_proof *derive_loop(nqv_context *ctx, strategy *plan, const nqv_program *loop,
                             const nqv_assertion *post)
{
    plan->approximate |= program_has(loop->parts[0], HAS_LOOP) && program_has(loop, HAS_CHOICE);
    if (loop->assertion)
        return with_invariant(ctx, plan, loop, loop->assertion, post);
    wp_run run = {.mode = plan->mode,
                  .side = BOUND_LOWER,
                  .depth = plan->depth,
                  .width = plan->width,
                  .optimistic = plan->mode == NQV_TOTAL &&
                                (program_has(loop, HAS_CHOICE) || plan->depth > MODEST_DEPTH)};
    const nqv_proof *proof = with_suggestion(ctx, plan, &run, loop, post);
    if (!proof || !proof->defect || !run.optimistic || !run.approximate)
        return proof;
    run.optimistic = false;
    return with_suggestion(ctx, plan, &run, loop, post);
}
