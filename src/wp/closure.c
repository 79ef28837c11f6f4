/* The check of a closure, from its evidence alone. */
#include "wp/closure.h"

#include "linalg/rounding.h"

static double overshoot(nqv_context *ctx, const nqv_assertion *set)
{
    return fmax(-assertion_least(ctx, assertion_affine(ctx, set, -1, 1), NULL), 0);
}

/* Beyond its floor, the invariant lies below the complement of the haven. */
static void check_stay(nqv_context *ctx, const loop_claim *claim, closure *checked)
{
    if (claim->mode != NQV_PARTIAL)
        return;
    double slack = 0;
    if (checked->haven && !haven_floor(ctx, claim->loop, checked->haven, claim->post, &slack))
        return;
    checked->times = stay_bound(ctx, claim->loop, checked);
    if (isfinite(checked->times))
        checked->once = slack + (checked->haven ? overshoot(ctx, claim->invariant) : 0);
}

/* F is monotone, and the precondition is a fixed point of it. */
static void check_unrolled(nqv_context *ctx, const loop_claim *claim, closure *checked)
{
    double slack = 0;
    const nqv_assertion *bound =
        assertion_of(ctx, claim->mode == NQV_TOTAL
                              ? predicate_scalar(ctx, 0)
                              : haven_floor(ctx, claim->loop, checked->haven, claim->post, &slack));
    wp_run run = wp_checking(claim->mode, checked->depth);
    scope temporaries = scope_open(ctx);
    for (size_t round = 0; bound && round < checked->rounds; round++)
        bound = scope_keep(ctx, temporaries, wp_cycle(ctx, &run, claim->loop, bound, claim->post));
    checked->once = slack + assertion_gap(ctx, claim->invariant, bound, ctx->tolerance);
}

const closure *closure_check(nqv_context *ctx, const loop_claim *claim, closure evidence)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    evidence.once = INFINITY;
    evidence.times = 0;
    if (evidence.kind == CLOSURE_SUBSPACE)
        evidence.once = sharp_step_error(ctx, claim, evidence.depth);
    else if (evidence.kind == CLOSURE_LEVELS)
        evidence.once = level_step_error(ctx, claim, evidence.bend);
    else if (evidence.kind == CLOSURE_STAY)
        check_stay(ctx, claim, &evidence);
    else
        check_unrolled(ctx, claim, &evidence);
    evidence.once += tally_take(ctx, error);
    evidence.assumes = assumption_take(ctx, outer);
    closure *checked = evidence.once < 1 ? object_new(ctx, sizeof *checked) : NULL;
    if (checked) {
        *checked = evidence;
        object_hold(checked, evidence.haven);
        object_hold(checked, evidence.time);
    }
    return scope_keep(ctx, temporaries, checked);
}

/* Inside a haven the step's error does not die away, so it is paid for n rounds, after which at
 * most 3·R·exp(−n/R) is left outside, for a stay of R. The n here makes the sum least. */
double closure_charge(const closure *checked, double slack)
{
    double rounds = checked->times;
    if (checked->haven && slack > 0)
        rounds = rounds * (1 + log(3 / fmin(slack, 1))) + (rounds > 0);
    return checked->once + rounds * slack;
}
