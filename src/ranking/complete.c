/* The search for c, k and λ. */
#include "base/text.h"
#include "linalg/rounding.h"
#include "ranking/ranking.h"
#include "wp/loop.h"

/* c is a power of two up to 2^this; a larger one would magnify rounding past any tolerance. */
#define GREATEST_SCALE_EXPONENT 30

/* 1 − λ is 2^(−j/4) for some j up to this, which is about 1e-13. */
#define SLOWEST_RATE_INDEX 172

/* The rounds that a caller's predicate gets to shrink in. */
#define MOST_ROUNDS 256

/* More rounds are tried, up to this many, while they lower the expected rounds by this factor. */
#define EXTRA_ROUNDS 8
#define WORTHWHILE 0.9

/* Unrolling goes up to this many rounds, and to sets about this much larger than the invariant. */
#define MOST_UNROLLED 1100
#define SET_GROWTH 8

/* A slack this small in a clause that is paid once is not worth a larger c. */
#define NEGLIGIBLE_SLACK 2e-10

static double rate_at(size_t index)
{
    return 1 - exp2(-(double)index / 4);
}

static bool shrinks_at(nqv_context *ctx, descent at, const predicate *measure, double rate,
                       double rounding)
{
    scope temporaries = scope_open(ctx);
    tally check = tally_begin(ctx);
    double excess = descent_excess(ctx, at, predicate_affine(ctx, measure, rate, 0), NULL);
    return scope_truth(ctx, temporaries, excess <= rounding + tally_take(ctx, check));
}

/* The least λ with T^k(R) ⊑ λ·R; 1 if there is none that rounding could not explain. */
static double rate_of(nqv_context *ctx, descent at, const predicate *measure, double rounding)
{
    if (predicate_is_scalar(measure)) {
        double height = creal(measure->op->scalar);
        double top = 1 - at.share * assertion_least(ctx, at.set, NULL);
        double rate = height > 0 ? fmax(top / height, 0) : 0;
        return (1 - rate) * height > 16 * rounding || height <= 0 ? rate : 1;
    }
    size_t low = 0;
    size_t high = SLOWEST_RATE_INDEX;
    while (high > 0 && 1 - rate_at(high) < 1024 * rounding)
        high--;
    if (!shrinks_at(ctx, at, measure, rate_at(high), rounding))
        return 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (shrinks_at(ctx, at, measure, rate_at(middle), rounding))
            high = middle;
        else
            low = middle + 1;
    }
    return rate_at(high);
}

static const nqv_ranking_report *not_shrinking(nqv_context *ctx, descent at,
                                               const predicate *measure, size_t rounds)
{
    const nqv_state *state = NULL;
    double growth = descent_excess(ctx, at, measure, &state);
    if (growth > ctx->tolerance)
        return ranking_failed(
            ctx, NQV_CLAUSE_STEP, state,
            string_print(
                ctx, "the rounds of the loop raise the ranking: after %zu of them by %.2g on %s",
                rounds, growth, state_text(ctx, state)));
    descent_excess(ctx, at, predicate_affine(ctx, measure, 1 - ctx->tolerance, 0), &state);
    return ranking_failed(
        ctx, NQV_CLAUSE_DECREASE, state,
        string_print(
            ctx, "the ranking does not decrease to zero: %zu round%s leave%s it as it is on %s",
            rounds, rounds == 1 ? "" : "s", rounds == 1 ? "s" : "", state_text(ctx, state)));
}

/* For R = I the survivors tell at once whether any k will do, and which is the first. */
static const nqv_ranking_report *diverging(nqv_context *ctx, const nqv_program *round, size_t depth,
                                           size_t *first)
{
    wp_run run = wp_bounding(NQV_PARTIAL, BOUND_LOWER, depth, SIZE_MAX);
    run.guesses = true;
    const nqv_assertion *level = wp_survivors(ctx, run, round, first);
    size_t lowest = 0;
    if (!level || assertion_least(ctx, level, &lowest) > 0.5)
        return NULL;
    const nqv_state *state = state_top(ctx, predicate_complement(ctx, level->members[lowest].p));
    return ranking_failed(ctx, NQV_CLAUSE_DECREASE, state,
                          string_print(ctx,
                                       "some scheduler may keep the loop going for ever from %s",
                                       state_text(ctx, state)));
}

/* Fills in k and λ, or returns why there are none. */
static const nqv_ranking_report *find_rate(nqv_context *ctx, const nqv_program *loop,
                                           nqv_ranking *fields)
{
    const nqv_program *round = ranking_round(ctx, loop, fields);
    const predicate *measure = ranking_measure(ctx, fields);
    size_t last = MOST_ROUNDS;
    if (!measure)
        return NULL;
    if (predicate_is_scalar(measure) && creal(measure->op->scalar) > 0) {
        const nqv_ranking_report *failure = diverging(ctx, round, fields->depth, &last);
        if (failure)
            return failure;
    }
    tally error = tally_begin(ctx);
    descent at = descent_start(ctx, measure);
    scope temporaries = scope_open(ctx);
    double best = INFINITY;
    size_t k = 0;
    for (bool going = true; going && at.set && k < last + EXTRA_ROUNDS;) {
        descent next = descent_step(ctx, round, fields->depth, at);
        double rounding = ctx->rounding - error.before;
        double rate = next.set ? rate_of(ctx, next, measure, rounding) : 1;
        ctx->rounding = error.before + rounding;
        double expected = (double)++k / (1 - rate);
        going = isinf(best) ? rate < 1 || !wp_stationary(ctx, at.set, next.set, rounding)
                            : expected < WORTHWHILE * best;
        if (expected < best) {
            last = isinf(best) ? k : last;
            best = expected;
            fields->rounds = k;
            fields->rate = rate;
        }
        at = (descent){scope_keep(ctx, temporaries, next.set), next.share};
    }
    (void)tally_take(ctx, error);
    return isinf(best) ? not_shrinking(ctx, at, measure, k) : NULL;
}

static const nqv_order *bound_for(nqv_context *ctx, const nqv_program *loop,
                                  const nqv_assertion *invariant, const nqv_ranking *fields)
{
    tally unused = tally_begin(ctx);
    const nqv_order *bound =
        order_search(ctx, invariant, ranking_ceiling(ctx, loop, fields), (aim){0, ctx->tolerance});
    (void)tally_take(ctx, unused);
    return bound;
}

/* The slack of the one inequality that depends on c. */
static double scale_slack(nqv_context *ctx, const nqv_program *loop, const nqv_assertion *invariant,
                          const nqv_ranking *fields)
{
    scope temporaries = scope_open(ctx);
    if (!fields->steps) {
        const nqv_order *bound = bound_for(ctx, loop, invariant, fields);
        return scope_number(ctx, temporaries, bound ? bound->excess : NAN);
    }
    tally unused = tally_begin(ctx);
    const nqv_assertion *last = fields->steps->items[fields->steps->count - 1];
    descent after = descent_step(ctx, program_round_of(ctx, loop), fields->depth,
                                 descent_start(ctx, last->members[0].p));
    double excess = descent_excess(
        ctx, after, predicate_affine(ctx, ranking_measure(ctx, fields), fields->scale, 0), NULL);
    (void)tally_take(ctx, unused);
    return scope_number(ctx, temporaries, excess);
}

/* Doubles c while that helps. */
static void find_scale(nqv_context *ctx, const nqv_program *loop, const nqv_assertion *invariant,
                       nqv_ranking *fields)
{
    double slack = scale_slack(ctx, loop, invariant, fields);
    for (int exponent = 0; slack > NEGLIGIBLE_SLACK && exponent < GREATEST_SCALE_EXPONENT;
         exponent++) {
        fields->scale *= 2;
        slack = scale_slack(ctx, loop, invariant, fields);
    }
}

/* The first k for which the weight that ends within k rounds covers the invariant. */
static void find_unrolling(nqv_context *ctx, const nqv_program *loop,
                           const nqv_assertion *invariant, nqv_ranking *fields)
{
    wp_run run = wp_checking(NQV_TOTAL, fields->depth);
    tally unused = tally_begin(ctx);
    const nqv_assertion *ends = assertion_scalar(ctx, 1);
    scope temporaries = scope_open(ctx);
    const nqv_assertion *ended = assertion_scalar(ctx, 0);
    for (bool going = true; going && ended && fields->rounds < MOST_UNROLLED; fields->rounds++) {
        const nqv_assertion *next = wp_rounds(ctx, &run, loop, 0, 1, ended, ends);
        going = assertion_gap(ctx, invariant, next, NEGLIGIBLE_SLACK) > NEGLIGIBLE_SLACK &&
                !wp_stationary(ctx, ended, next, 0) && next &&
                next->count <= SET_GROWTH * (invariant->count + SET_GROWTH);
        ended = scope_keep(ctx, temporaries, next);
    }
    scope_close(ctx, temporaries);
    (void)tally_take(ctx, unused);
}

const nqv_ranking_report *ranking_complete(nqv_context *ctx, const nqv_program *loop,
                                           const nqv_assertion *invariant, nqv_ranking fields)
{
    scope temporaries = scope_open(ctx);
    fields.scale = 1;
    fields.rounds = 0;
    fields.rate = 0;
    if (fields.form == NQV_RANKING_GEOMETRIC)
        find_scale(ctx, loop, invariant, &fields);
    if (fields.form == NQV_RANKING_UNROLLED)
        find_unrolling(ctx, loop, invariant, &fields);
    fields.bound = bound_for(ctx, loop, invariant, &fields);
    if (!fields.bound)
        return scope_keep(ctx, temporaries, NULL);
    const nqv_ranking_report *report = NULL;
    if (fields.bound->excess > ctx->tolerance) {
        bool scaled = fields.form == NQV_RANKING_GEOMETRIC && !fields.steps;
        report = ranking_failed(ctx, NQV_CLAUSE_BOUND, fields.bound->witness,
                                string_print(ctx, "the invariant lies above %s, by %.2g on %s",
                                             scaled ? "every multiple of the ranking" : "R_0",
                                             fields.bound->witness_excess,
                                             state_text(ctx, fields.bound->witness)));
    } else if (fields.form != NQV_RANKING_UNROLLED) {
        report = find_rate(ctx, loop, &fields);
    }
    return scope_keep(ctx, temporaries,
                      report ? report
                             : ranking_check(ctx, loop, invariant, ranking_new(ctx, fields)));
}
