#include "wp/loop.h"

#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "program/scheduler.h"

/* A loop without choice costs so much less for each round that it is unrolled this much further. */
#define DETERMINISTIC_DEPTH_FACTOR 4

/* The periodic schedulers that are solved in one pass, and the passes that improve on them. */
#define MOST_CYCLES 8
#define IMPROVING_PASSES 3

static const nqv_assertion *wp_cycle(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                     const nqv_assertion *rest, const nqv_assertion *post)
{
    return wp_rounds(ctx, run, loop, loop->prefix, loop->count, rest, post);
}

/* F^depth(start), or the iterate at which it stops moving. An upper bound keeps its earlier
 * members, whose schedulers are shorter. */
static const nqv_assertion *unrolled(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                     const nqv_assertion *start, const nqv_assertion *post)
{
    bool chooses = program_has(loop, HAS_CHOICE);
    size_t depth = run->depth;
    if (!chooses && depth < SIZE_MAX / DETERMINISTIC_DEPTH_FACTOR)
        depth *= DETERMINISTIC_DEPTH_FACTOR;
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

const predicate *wp_certain(nqv_context *ctx, wp_run run, const nqv_program *loop,
                            const predicate *within, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    const predicate *certain = within;
    for (bool shrinking = true; certain && shrinking;) {
        const nqv_assertion *next = wp_cycle(ctx, &run, loop, assertion_of(ctx, certain), post);
        const predicate *doubt = predicate_complement(ctx, certain);
        for (size_t i = 0; next && i < next->count; i++)
            doubt = predicate_add(ctx, doubt, 1, predicate_complement(ctx, next->members[i].p));
        const predicate *smaller =
            predicate_complement(ctx, predicate_above(ctx, doubt, NO_PROBABILITY));
        shrinking = next && !predicate_below(ctx, certain, smaller, SAME_PROJECTOR);
        certain = scope_keep(ctx, temporaries, shrinking ? smaller : certain);
    }
    (void)tally_take(ctx, unused);
    return certain;
}

/* Whether X ⊑inf F(X) up to rounding. Such an X lies below wlp. */
static bool is_inductive(nqv_context *ctx, wp_run run, const nqv_program *loop,
                         const nqv_assertion *candidate, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    tally step = tally_begin(ctx);
    const nqv_assertion *image = wp_cycle(ctx, &run, loop, candidate, post);
    double allowed = inductive_allowance(tally_take(ctx, step) / 2);
    double gap = assertion_gap(ctx, candidate, image, allowed);
    (void)tally_take(ctx, step);
    return scope_truth(ctx, temporaries, gap <= allowed);
}

/* Unrolling from anything inductive gives something inductive. With m the least eigenvalue of N and
 * P where N is certain, m + (1 − m)·P often is, and it has the weight that never leaves. */
static const nqv_assertion *lower_bound(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                        const nqv_assertion *post)
{
    const nqv_assertion *start = assertion_scalar(ctx, 0);
    if (run->mode == NQV_TOTAL && !run->optimistic)
        return unrolled(ctx, run, loop, start, post);
    wp_run above = *run;
    above.side = BOUND_UPPER;
    above.traced = true;
    tally unused = tally_begin(ctx);
    const nqv_assertion *upper = assertion_bare(ctx, wp_loop(ctx, &above, loop, post));
    (void)tally_take(ctx, unused);
    if (is_inductive(ctx, *run, loop, upper, post)) {
        run->approximate = true;
        return upper;
    }
    double least = fmin(fmax(assertion_least(ctx, post, NULL), 0), 1);
    const predicate *certain = wp_certain(ctx, *run, loop, predicate_scalar(ctx, 1), post);
    const nqv_assertion *raised =
        assertion_of(ctx, predicate_affine(ctx, certain, 1 - least, least));
    if (is_inductive(ctx, *run, loop, raised, post))
        start = raised;
    else if (is_inductive(ctx, *run, loop, assertion_scalar(ctx, least), post))
        start = assertion_scalar(ctx, least);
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
