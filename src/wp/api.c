/* The public functions for wp and wlp. */
#include "base/call.h"
#include "wp/loop.h"

#include <nqv/wp.h>

#include <math.h>

/* The work that the bounds of loops may take, and the members that they may have. */
#define LOOP_BUDGET 4e9
#define WIDTH 4096

#define GREATEST_DEPTH 1024

static size_t width_for(const nqv_context *ctx)
{
    return (size_t)(WIDTH * fmax(1, ctx->effort));
}

static const nqv_assertion *bound_of(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                     const nqv_assertion *post)
{
    ctx->rounding = 0;
    const nqv_assertion *bound = wp_of(ctx, run, program, assertion_bare(ctx, post));
    if (ctx->rounding > ctx->tolerance)
        return give_up(ctx, "rounding may reach %.1e, which is more than the tolerance of %g",
                       ctx->rounding, ctx->tolerance);
    return assertion_bare(ctx, bound);
}

/* Deepens the bounds of the loops until they meet. */
static const nqv_assertion *weakest(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                                    const nqv_assertion *post)
{
    for (size_t depth = 4; depth <= GREATEST_DEPTH && !failed(ctx); depth *= 2) {
        scope temporaries = scope_open(ctx);
        wp_run below = wp_bounding(mode, BOUND_LOWER, depth, width_for(ctx));
        wp_run above = wp_bounding(mode, BOUND_UPPER, depth, width_for(ctx));
        const nqv_assertion *lower = bound_of(ctx, &below, program, post);
        if (!below.approximate)
            return lower;
        double room = fmin(ctx->tolerance / 2, ctx->tolerance - ctx->rounding);
        const nqv_assertion *upper = bound_of(ctx, &above, program, post);
        if (assertion_gap(ctx, upper, lower, room) <= room)
            return upper;
        scope_close(ctx, temporaries);
    }
    return give_up(ctx, "the bounds on a loop's precondition do not meet");
}

static nqv_status compute(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                          const nqv_assertion *post, nqv_assertion **pre)
{
    call frame = call_begin(ctx);
    const nqv_assertion *found = NULL;
    if (call_needs(ctx, program) && call_needs_flat(ctx, &post) &&
        call_given(ctx, pre, "the result")) {
        budget allowed =
            context_budget_begin(ctx, program_has(program, HAS_LOOP) ? LOOP_BUDGET : INFINITY);
        found = weakest(ctx, mode, program, post);
        context_budget_end(ctx, allowed);
    }
    if (pre)
        *pre = call_result(ctx, found);
    return call_status(ctx, frame);
}

nqv_status nqv_wp(nqv_context *ctx, const nqv_program *program, const nqv_assertion *post,
                  nqv_assertion **pre)
{
    return compute(ctx, NQV_TOTAL, program, post, pre);
}

nqv_status nqv_wlp(nqv_context *ctx, const nqv_program *program, const nqv_assertion *post,
                   nqv_assertion **pre)
{
    return compute(ctx, NQV_PARTIAL, program, post, pre);
}

nqv_status nqv_wp_bounds(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                         const nqv_assertion *post, size_t depth, nqv_assertion **lower,
                         nqv_assertion **upper)
{
    call frame = call_begin(ctx);
    const nqv_assertion *below = NULL;
    const nqv_assertion *above = NULL;
    if (call_needs(ctx, program) && call_needs_flat(ctx, &post) && call_mode(ctx, mode) &&
        call_given(ctx, lower, "the lower bound") && call_given(ctx, upper, "the upper bound")) {
        wp_run run = wp_bounding(mode, BOUND_LOWER, depth, width_for(ctx));
        run.may_weaken = true;
        budget allowed =
            context_budget_begin(ctx, program_has(program, HAS_LOOP) ? 2 * LOOP_BUDGET : INFINITY);
        below = bound_of(ctx, &run, program, post);
        run.side = BOUND_UPPER;
        above = run.approximate ? bound_of(ctx, &run, program, post) : below;
        context_budget_end(ctx, allowed);
    }
    if (lower)
        *lower = call_result(ctx, below);
    if (upper)
        *upper = call_result(ctx, above);
    return call_status(ctx, frame);
}
