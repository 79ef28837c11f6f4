/* The expected rounds outside a haven. No round leaves the haven, so T maps what lies below its
 * complement Q to what lies below Q, whatever rounding shows elsewhere. */
#include "assertion/transform.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "wp/closure.h"

/* The rounds that are followed: with choice, and before a loop without is solved instead. */
#define MOST_ROUNDS 256
#define ROUNDS_BEFORE_SOLVING 4

/* More rounds are followed while each lowers the bound by this factor. */
#define WORTHWHILE 0.9

static const predicate *haven_projector(nqv_context *ctx, const closure *evidence)
{
    return evidence->haven ? state_predicate(ctx, evidence->haven) : predicate_scalar(ctx, 0);
}

/* If T^k(Q) ⊑ (1 − μ)·Q, the stay is at most k/μ. With `best`, it stops at the k that it puts
 * there.
 */
static double by_rounds(nqv_context *ctx, const nqv_program *loop, const closure *evidence,
                        size_t *best)
{
    wp_run run = wp_checking(NQV_PARTIAL, evidence->depth);
    tally error = tally_begin(ctx);
    const nqv_assertion *ended = assertion_scalar(ctx, 1);
    scope temporaries = scope_open(ctx);
    const nqv_assertion *left = assertion_of(ctx, haven_projector(ctx, evidence));
    double stay = INFINITY;
    for (size_t k = 1; left && k <= evidence->rounds; k++) {
        const nqv_assertion *next = wp_cycle(ctx, &run, loop, left, ended);
        bool stuck = best && wp_stationary(ctx, left, next, ctx->rounding - error.before);
        left = scope_keep(ctx, temporaries, next);
        double least = assertion_least(ctx, left, NULL);
        least -= 2 * (ctx->rounding - error.before) + DBL_EPSILON;
        double bound = least > 0 ? (double)k / fmin(least, 1) : INFINITY;
        if (best && bound < stay)
            *best = k;
        bool enough = best && (stuck || (isfinite(stay) && !(bound < WORTHWHILE * stay)));
        stay = fmin(stay, bound);
        if (enough)
            break;
    }
    (void)tally_take(ctx, error);
    return scope_number(ctx, temporaries, stay);
}

/* If Y lives on Q, and Y − T(Y) ⊒ g·Q with g > 0, the stay is at most ‖Y‖/g. */
static double by_time(nqv_context *ctx, const nqv_program *loop, const closure *evidence)
{
    tally error = tally_begin(ctx);
    const predicate *inside = haven_projector(ctx, evidence);
    const predicate *outside = predicate_complement(ctx, inside);
    const predicate *time = predicate_press(ctx, evidence->time, outside);
    const predicate *later =
        wp_linear_cycle(ctx, wp_checking(NQV_TOTAL, 0), loop, time, predicate_scalar(ctx, 0));
    const predicate *gain = predicate_add(
        ctx, predicate_press(ctx, predicate_add(ctx, time, -1, later), outside), 1, inside);
    double least = gain ? operator_least(ctx, gain->op) : 0;
    double height = time ? operator_norm(ctx, time->op) : 0;
    least -= 2 * tally_take(ctx, error) + DBL_EPSILON;
    return least > 0 && height <= 2 ? fmax(height / least, 1) : INFINITY;
}

double stay_bound(nqv_context *ctx, const nqv_program *loop, const closure *evidence)
{
    if (evidence->time && program_has(loop, HAS_CHOICE))
        return INFINITY;
    scope temporaries = scope_open(ctx);
    return scope_number(ctx, temporaries,
                        evidence->time ? by_time(ctx, loop, evidence)
                                       : by_rounds(ctx, loop, evidence, NULL));
}

static bool found_rounds(nqv_context *ctx, const nqv_program *loop, closure *evidence, size_t most)
{
    size_t best = 0;
    evidence->rounds = most;
    double stay = by_rounds(ctx, loop, evidence, &best);
    evidence->rounds = best;
    return stay <= MOST_ROUNDS;
}

static const predicate *expected_time(nqv_context *ctx, const nqv_program *loop,
                                      const closure *evidence)
{
    wp_run run = wp_guessing(NQV_TOTAL, evidence->depth);
    const predicate *time =
        wp_series(ctx, &run, loop, predicate_complement(ctx, haven_projector(ctx, evidence)));
    double longest = time ? operator_norm(ctx, time->op) : 0;
    return longest > 0 ? predicate_affine(ctx, time, 1 / longest, 0) : NULL;
}

void stay_find(nqv_context *ctx, const nqv_program *loop, closure *evidence)
{
    tally unused = tally_begin(ctx);
    bool chooses = program_has(loop, HAS_CHOICE);
    if (!chooses && !found_rounds(ctx, loop, evidence, ROUNDS_BEFORE_SOLVING)) {
        evidence->time = expected_time(ctx, loop, evidence);
        if (evidence->time && !isfinite(stay_bound(ctx, loop, evidence)))
            evidence->time = NULL;
        chooses = !evidence->time;
    }
    if (chooses)
        (void)found_rounds(ctx, loop, evidence, MOST_ROUNDS);
    (void)tally_take(ctx, unused);
}
