/* The search for counterexamples. Only a forward run makes one an answer. */
#include "program/scheduler.h"
#include "reach/reach.h"
#include "verify/inquiry.h"
#include "wp/loop.h"

#include <math.h>

/* An upper bound keeps this many members for each level of depth, and at most so many. */
#define WIDTH_PER_DEPTH 16
#define GREATEST_WIDTH 512

nqv_proof inquiry_trial(nqv_context *ctx, const inquiry *search, const nqv_state *input,
                        const nqv_scheduler *scheduler)
{
    const claim *triple = &search->triple;
    nqv_proof run = {.verdict = NQV_REFUTED,
                     .mode = triple->mode,
                     .pre = triple->pre,
                     .program = triple->program,
                     .post = triple->post,
                     .plan = search->plan,
                     .tableau_rounds = search->tableau_rounds,
                     .state = input,
                     .scheduler = input ? scheduler_finish(ctx, scheduler) : NULL};
    trial result = run.scheduler ? proof_replay(ctx, &run) : (trial){.violation = NAN};
    run.pre_expectation = result.pre;
    run.post_expectation = result.post;
    run.violation_lower = result.violation;
    run.assumes = result.assumes;
    return run;
}

void refute_by_run(nqv_context *ctx, inquiry *search, const nqv_state *input,
                   const nqv_scheduler *scheduler)
{
    nqv_proof run = inquiry_trial(ctx, search, input, scheduler);
    if (run.violation_lower > search->violation_lower)
        search->violation_lower = fmin(run.violation_lower, 1);
    if (run.violation_lower > ctx->tolerance)
        search->answer = proof_new(ctx, run);
}

void refute_by_order(nqv_context *ctx, inquiry *search, const nqv_order *order)
{
    if (order && order->witness && order->witness_excess > 0)
        refute_by_run(ctx, search, order->witness,
                      order->upper->members[order->witness_member].choices);
}

wp_run refuting_run(nqv_mode mode, size_t depth)
{
    size_t width = WIDTH_PER_DEPTH * depth;
    wp_run run =
        wp_bounding(mode, BOUND_UPPER, depth, width < GREATEST_WIDTH ? width : GREATEST_WIDTH);
    run.traced = run.guesses = true;
    return run;
}

static const nqv_order *compared(nqv_context *ctx, const claim *triple, wp_run *run,
                                 const nqv_program *program)
{
    scope temporaries = scope_open(ctx);
    const nqv_assertion *upper = wp_of(ctx, run, program, assertion_bare(ctx, triple->post));
    return scope_keep(
        ctx, temporaries,
        order_search(ctx, triple->pre, upper, (aim){ctx->tolerance / 2, 2 * ctx->tolerance}));
}

bool refute_by_bound(nqv_context *ctx, inquiry *search, size_t depth)
{
    wp_run run = refuting_run(search->triple.mode, depth);
    refute_by_order(ctx, search, compared(ctx, &search->triple, &run, search->triple.program));
    return run.approximate &&
           (program_has(search->triple.program, HAS_LOOP) || run.width < GREATEST_WIDTH);
}

/* An amplitude ε that escapes costs ε² from inside the subspace, but ε from the best input. */
void refute_by_escape(nqv_context *ctx, inquiry *search, const nqv_state *range, bool narrow)
{
    const claim *triple = &search->triple;
    escape found = reach_escape(ctx, triple->mode, narrow, range, triple->program, triple->post);
    refute_by_run(ctx, search, found.input, found.scheduler);
    if (search->answer || !found.input)
        return;
    wp_run run = refuting_run(triple->mode, inquiry_depth(1));
    const nqv_order *order =
        compared(ctx, triple, &run, scheduler_resolve(ctx, found.scheduler, triple->program));
    if (order && order->witness_excess > 0)
        refute_by_run(ctx, search, order->witness, found.scheduler);
}
