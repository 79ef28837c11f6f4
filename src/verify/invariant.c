/* The invariant that wp suggests for a loop. */
#include "linalg/rounding.h"
#include "verify/derive.h"
#include "wp/loop.h"

/* An error in a solved invariant up to this is left to the rules. */
#define ORDINARY_ERROR 1e-11

/* A slow loop magnifies rounding, and a saved invariant must not end up above I by it. */
static const nqv_assertion *made_safe(nqv_context *ctx, const nqv_assertion *inside, double error)
{
    if (error <= ORDINARY_ERROR)
        return inside;
    double overshoot = -assertion_least(ctx, assertion_affine(ctx, inside, -1, 1), NULL);
    return overshoot > 0 ? assertion_affine(ctx, inside, fmax(1 - overshoot, 0), 0) : inside;
}

/* A lower bound X on the loop's precondition has X ⊑inf F(X), so xp.body.X is inductive. */
const nqv_assertion *suggest_invariant(nqv_context *ctx, strategy *plan, bool optimistic,
                                       const nqv_program *loop, const nqv_assertion *post)
{
    wp_run run = wp_bounding(plan->mode, BOUND_LOWER, plan->depth, plan->width);
    run.guesses = true;
    run.optimistic = optimistic;
    tally error = tally_begin(ctx);
    const nqv_assertion *bound = wp_loop(ctx, &run, loop, assertion_bare(ctx, post));
    const nqv_assertion *inside = wp_of(ctx, &run, loop->parts[0], bound);
    plan->approximate |= run.approximate;
    return made_safe(ctx, inside, tally_take(ctx, error));
}
