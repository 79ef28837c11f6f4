/* Loops without choice: F is affine, so its fixed point is a linear system. */
#include "assertion/transform.h"
#include "linalg/rounding.h"
#include "linalg/series.h"
#include "operator/hermitian.h"
#include "program/live.h"
#include "reach/reach.h"
#include "wp/closure.h"

/* The solver keeps many full matrices. */
#define MOST_SOLVED_QUBITS 9

/* A solution is dropped if its residual is more than this many times its rounding. */
#define RESIDUAL_ALLOWANCE 1000

/* A checked solution that is less accurate than this is dropped. */
#define GREATEST_ERROR 1e-2

typedef struct cycle_map {
    hermitian_map map;
    wp_run run;
    const nqv_program *loop;
    const qubit_list *on;
} cycle_map;

const predicate *wp_linear_cycle(nqv_context *ctx, wp_run run, const nqv_program *loop,
                                 const predicate *rest, const predicate *post)
{
    run.mode = NQV_TOTAL;
    run.side = BOUND_LOWER;
    run.depth = 0;
    run.optimistic = run.traced = run.approximate = false;
    const nqv_assertion *image =
        wp_cycle(ctx, &run, loop, assertion_of(ctx, rest), assertion_of(ctx, post));
    return image && !run.approximate ? image->members[0].p : NULL;
}

static const amplitude *apply_cycle(nqv_context *ctx, const hermitian_map *map, const amplitude *x)
{
    const cycle_map *cycle = (const cycle_map *)map;
    const predicate *rest =
        predicate_tidy(ctx, cycle->on, operator_dense(ctx, cycle->on->count, x));
    const predicate *image =
        wp_linear_cycle(ctx, cycle->run, cycle->loop, rest, predicate_scalar(ctx, 0));
    return operator_matrix(ctx, predicate_extend(ctx, image, cycle->on));
}

/* The K with T(X) = K†·X·K, if the bodies have nothing but gates. */
static const amplitude *only_kraus(nqv_context *ctx, const hermitian_map *map)
{
    const cycle_map *cycle = (const cycle_map *)map;
    const nqv_program *loop = cycle->loop;
    const nqv_state *columns = state_extend(ctx, state_unit(ctx), cycle->on, ABSENT_ANY);
    for (size_t i = loop->prefix; columns && i < loop->count; i++) {
        if (program_has(loop->parts[i], HAS_NON_GATE))
            return NULL;
        placed guard = program_kraus(loop, OUTCOME_THEN);
        columns = reach_straight(ctx, loop->parts[i],
                                 state_apply(ctx, columns, &guard, 1, 1, ABSENT_ANY), cycle->on);
    }
    return columns && columns->count == map->size && qubits_equal(columns->on, cycle->on)
               ? columns->columns
               : NULL;
}

const predicate *wp_series(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                           const predicate *first)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *on = first ? program_live(ctx, loop, first->on) : NULL;
    if (!on || on->count > MOST_SOLVED_QUBITS)
        return scope_keep(ctx, temporaries, NULL);
    context_stage(ctx, "solving a loop", -1);
    cycle_map cycle = {{dimension_of(on->count), apply_cycle, only_kraus}, *run, loop, on};
    cycle.run.guesses = true;
    const series *found =
        series_sum(ctx, &cycle.map, operator_matrix(ctx, predicate_extend(ctx, first, on)));
    if (!found)
        return scope_keep(ctx, temporaries, NULL);
    /* Root-mean-square eigenvalues, since rounding spreads evenly over them. */
    size_t size = cycle.map.size;
    double scale = sqrt(amplitudes_weight(found->sum, size * size) / (double)size);
    double residual = sqrt(amplitudes_weight(found->residual, size * size));
    double rounding = (found->rounding + DBL_EPSILON) * fmax(scale, 1);
    double error = found->amplification * (residual + rounding);
    if (!(residual <= RESIDUAL_ALLOWANCE * rounding && error < fmax(scale, 1)))
        return scope_keep(ctx, temporaries, NULL);
    ctx->rounding += error;
    return scope_keep(ctx, temporaries,
                      predicate_tidy(ctx, on, operator_dense(ctx, on->count, found->sum)));
}

/* The stay outside the states that never leave the loop, with that haven. It does not depend on the
 * post, so the loop keeps it. Its `times` is infinite if there is none. */
static const closure *transience(nqv_context *ctx, const nqv_program *loop)
{
    if (loop->transience)
        return loop->transience;
    scope temporaries = scope_open(ctx);
    bool outer = assumption_begin(ctx);
    closure evidence = {.kind = CLOSURE_STAY};
    evidence.haven = haven_find(ctx, loop, assertion_scalar(ctx, 0), NULL, 0);
    stay_find(ctx, loop, &evidence);
    evidence.times = evidence.rounds || evidence.time ? stay_bound(ctx, loop, &evidence) : INFINITY;
    evidence.assumes = assumption_take(ctx, outer) || evidence.haven;
    closure *kept = object_new(ctx, sizeof *kept);
    if (kept)
        *kept = (closure){.haven = object_hold(kept, evidence.haven),
                          .times = evidence.times,
                          .assumes = evidence.assumes};
    if (!failed(ctx))
        ((nqv_program *)object_cache(loop))->transience = object_hold(loop, kept);
    scope_close(ctx, temporaries);
    return loop->transience;
}

/* The true sum lives outside the haven, where it is within stay·‖r‖ of any X = B + T(X) − r. */
static const predicate *certified(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                                  const predicate *sum, const predicate *post)
{
    const closure *stay = sum ? transience(ctx, loop) : NULL;
    if (!stay || !isfinite(stay->times))
        return NULL;
    tally step = tally_begin(ctx);
    const predicate *outside = stay->haven
                                   ? predicate_complement(ctx, state_predicate(ctx, stay->haven))
                                   : predicate_scalar(ctx, 1);
    sum = predicate_press(ctx, sum, outside);
    const predicate *residual =
        predicate_add(ctx, wp_linear_cycle(ctx, *run, loop, sum, post), -1, sum);
    double error = residual ? operator_norm(ctx, residual->op) : INFINITY;
    error = stay->times * (error + tally_take(ctx, step));
    if (!(error <= GREATEST_ERROR))
        return NULL;
    ctx->rounding += error;
    ctx->assumed |= stay->assumes;
    return sum;
}

/* wlp.S.N = I − wp.S.(I − N). The series stays in the span of the iterates from zero, which is what
 * makes its sum the least fixed point. */
const predicate *wp_solve(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                          const predicate *post)
{
    bool liberal = run->mode == NQV_PARTIAL;
    const qubit_list *on = program_live(ctx, loop, post->on);
    if (!on || on->count > MOST_SOLVED_QUBITS)
        return NULL;
    tally estimate = tally_begin(ctx);
    post = liberal ? predicate_complement(ctx, post) : post;
    const predicate *sum =
        wp_series(ctx, run, loop, wp_linear_cycle(ctx, *run, loop, predicate_scalar(ctx, 0), post));
    if (!run->guesses) {
        (void)tally_take(ctx, estimate);
        sum = certified(ctx, run, loop, sum, post);
    }
    return liberal ? predicate_complement(ctx, sum) : sum;
}
