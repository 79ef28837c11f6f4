#include "wp/loop.h"

#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "program/scheduler.h"
#include "wp/closure.h"

/* A loop without choice costs so much less for each round that it is unrolled this much further. */
#define DETERMINISTIC_DEPTH_FACTOR 4

/* The periodic schedulers that are solved in one pass, and the passes that improve on them. */
#define MOST_CYCLES 8
#define IMPROVING_PASSES 3

size_t wp_unrolled_rounds(const nqv_program *loop, size_t depth)
{
    bool further =
        !program_has(loop, HAS_CHOICE) && depth < SIZE_MAX / DETERMINISTIC_DEPTH_FACTOR / 2;
    return further ? depth * DETERMINISTIC_DEPTH_FACTOR : depth;
}

/* F^depth(start), or the iterate at which it stops moving. An upper bound keeps its earlier
 * members, whose schedulers are shorter. */
static const nqv_assertion *unrolled(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                     const nqv_assertion *start, const nqv_assertion *post)
{
    bool chooses = program_has(loop, HAS_CHOICE);
    size_t depth = wp_unrolled_rounds(loop, run->depth);
    run->approximate = true;
    scope temporaries = scope_open(ctx);
    const nqv_assertion *bound = start;
    for (size_t round = 0; bound && round < depth; round++) {
        context_stage(ctx, "unrolling a loop", (double)round / (double)depth);
        double before = ctx->rounding;
        const nqv_assertion *next = wp_cycle(ctx, run, loop, bound, post);
        if (chooses && run->side == BOUND_UPPER)
            next = wp_collect(ctx, run, assertion_add_all(ctx, assertion_empty(ctx), bound), next);
        bool still = wp_stationary(ctx, bound, next, (ctx->rounding - before) / 4);
        bound = scope_keep(ctx, temporaries, next);
        if (still)
            break;
    }
    return bound;
}

const predicate *wp_doubt(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                          const predicate *certain, const nqv_assertion *post)
{
    const nqv_assertion *next = wp_cycle(ctx, run, loop, assertion_of(ctx, certain), post);
    const predicate *doubt = next ? predicate_complement(ctx, certain) : NULL;
    for (size_t i = 0; doubt && i < next->count; i++)
        doubt = predicate_add(ctx, doubt, 1, predicate_complement(ctx, next->members[i].p));
    return doubt;
}

const predicate *wp_certain(nqv_context *ctx, wp_run run, const nqv_program *loop,
                            const predicate *within, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    const predicate *certain = within;
    for (bool shrinking = true; certain && shrinking;) {
        const predicate *doubt = wp_doubt(ctx, &run, loop, certain, post);
        const predicate *smaller =
            predicate_complement(ctx, predicate_above(ctx, doubt, NO_PROBABILITY));
        shrinking = doubt && !predicate_below(ctx, certain, smaller, SAME_PROJECTOR);
        certain = scope_keep(ctx, temporaries, shrinking ? smaller : certain);
    }
    (void)tally_take(ctx, unused);
    return certain;
}

/* The least ε with X ⊑inf F(X) + ε·I if that is no more than rounding; otherwise infinity. */
static double step_slack(nqv_context *ctx, wp_run run, const nqv_program *loop,
                         const nqv_assertion *candidate, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    tally step = tally_begin(ctx);
    const nqv_assertion *image = wp_cycle(ctx, &run, loop, candidate, post);
    double rounding = tally_take(ctx, step);
    double gap = assertion_gap(ctx, candidate, image, inductive_allowance(rounding / 2));
    return scope_number(ctx, temporaries, gap + rounding + tally_take(ctx, step));
}

/* Whether a set that looks inductive lies below wlp. What that costs is charged. */
static bool lies_below(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                       const nqv_assertion *candidate, const nqv_assertion *post)
{
    closure_request request = {{NQV_PARTIAL, loop, NULL, candidate, post},
                               run->depth,
                               step_slack(ctx, *run, loop, candidate, post),
                               NEGLIGIBLE_SHARE * ctx->tolerance};
    if (!isfinite(request.slack) || run->guesses)
        return isfinite(request.slack);
    const closure *closed = closure_find(ctx, &request);
    if (!closed || closure_charge(closed, request.slack) > ctx->tolerance / 2)
        return false;
    ctx->rounding += closure_charge(closed, request.slack);
    ctx->assumed |= closed->assumes;
    return true;
}

/* The floor of a haven, which has the weight that never leaves. */
static const nqv_assertion *floor_of(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                                     const nqv_assertion *post)
{
    double slack = 0;
    const nqv_state *haven = haven_find(ctx, loop, post, NULL, run->depth);
    const predicate *floor = haven_floor(ctx, loop, haven, post, &slack);
    ctx->rounding += slack;
    return assertion_of(ctx, floor);
}

/* Unrolling from anything inductive gives something inductive. */
static const nqv_assertion *lower_bound(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                        const nqv_assertion *post)
{
    if (run->mode == NQV_TOTAL && !run->optimistic)
        return unrolled(ctx, run, loop, assertion_scalar(ctx, 0), post);
    wp_run above = *run;
    above.side = BOUND_UPPER;
    above.traced = above.guesses = true;
    tally unused = tally_begin(ctx);
    const nqv_assertion *upper = assertion_bare(ctx, wp_loop(ctx, &above, loop, post));
    (void)tally_take(ctx, unused);
    if (upper && lies_below(ctx, run, loop, upper, post)) {
        run->approximate = true;
        return upper;
    }
    const nqv_assertion *start = floor_of(ctx, run, loop, post);
    if (run->mode == NQV_TOTAL && !isfinite(step_slack(ctx, *run, loop, start, post))) {
        const predicate *certain = wp_certain(ctx, *run, loop, predicate_scalar(ctx, 1), post);
        start = assertion_of(ctx, certain);
        if (!isfinite(step_slack(ctx, *run, loop, start, post)))
            start = assertion_scalar(ctx, 0);
    }
    return unrolled(ctx, run, loop, start, post);
}

static const nqv_assertion *without_choice(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                           const nqv_assertion *post)
{
    const predicate *solved = wp_solve(ctx, run, loop, post->members[0].p);
    const nqv_assertion *cycle = assertion_of(ctx, solved);
    if (!solved && run->side == BOUND_LOWER)
        cycle = lower_bound(ctx, run, loop, post);
    else if (!solved)
        cycle = unrolled(ctx, run, loop, assertion_scalar(ctx, 1), post);
    return wp_rounds(ctx, run, loop, 0, loop->prefix, cycle, post);
}

/* Adds what the loop gives under one scheduler, which lacks its opening bracket. */
static nqv_assertion *with_scheduler(nqv_context *ctx, wp_run *run, nqv_assertion *set,
                                     const nqv_program *loop, const nqv_scheduler *rounds,
                                     const nqv_assertion *post)
{
    const nqv_program *resolved =
        scheduler_resolve(ctx, scheduler_after(ctx, MARK_OPEN, rounds), loop);
    const nqv_assertion *one = resolved && set ? without_choice(ctx, run, resolved, post) : NULL;
    return wp_collect(ctx, run, set, wp_chosen(ctx, run, rounds, one));
}

/* Policy iteration: the rounds that do best against the bound so far are tried for ever. */
static nqv_assertion *improved(nqv_context *ctx, wp_run *run, nqv_assertion *set,
                               const nqv_program *loop, size_t period, const nqv_assertion *post)
{
    wp_run few = *run;
    few.width = MOST_CYCLES;
    const nqv_assertion *words =
        assertion_bare(ctx, assertion_add_all(ctx, assertion_empty(ctx), set));
    tally unused = tally_begin(ctx);
    for (size_t i = 0; i < period; i++)
        words = wp_cycle(ctx, &few, loop, words, post);
    (void)tally_take(ctx, unused);
    for (size_t i = 0; words && i < words->count; i++)
        set = with_scheduler(ctx, run, set, loop, scheduler_cycle(ctx, words->members[i].choices),
                             post);
    return words ? set : NULL;
}

/* Any schedulers give an upper bound: some periodic ones, behind every short prefix. */
static const nqv_assertion *upper_bound(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                        const nqv_assertion *post)
{
    wp_run traced = *run;
    traced.traced = true;
    const nqv_scheduler *first =
        scheduler_cycle(ctx, scheduler_first_branches(ctx, loop->parts[0]));
    nqv_assertion *set = with_scheduler(ctx, &traced, assertion_empty(ctx), loop, first, post);
    const list *endless = run->mode == NQV_TOTAL ? wp_endless(ctx, traced, loop) : NULL;
    for (size_t i = 0; endless && i < endless->count; i++)
        set = with_scheduler(ctx, &traced, set, loop, endless->items[i], post);
    for (size_t pass = 0; pass < IMPROVING_PASSES && pass < run->depth; pass++)
        set = improved(ctx, &traced, set, loop, pass == 1 ? 2 : 1, post);
    const nqv_assertion *bound = unrolled(ctx, run, loop, set, post);
    return run->traced ? wp_chosen(ctx, run, scheduler_token(ctx, MARK_OPEN), bound)
                       : assertion_bare(ctx, bound);
}

const nqv_assertion *wp_loop(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                             const nqv_assertion *post)
{
    if (!post)
        return NULL;
    scope temporaries = scope_open(ctx);
    if (!program_has(loop, HAS_CHOICE))
        return scope_keep(ctx, temporaries, without_choice(ctx, run, loop, post));
    return scope_keep(ctx, temporaries,
                      run->side == BOUND_LOWER ? lower_bound(ctx, run, loop, post)
                                               : upper_bound(ctx, run, loop, post));
}
