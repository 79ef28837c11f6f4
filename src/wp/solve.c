/* Loops without choice: F is affine, so its fixed point is a linear system. */
#include "linalg/rounding.h"
#include "linalg/series.h"
#include "program/live.h"
#include "wp/loop.h"

/* The solver keeps many full matrices. */
#define MOST_SOLVED_QUBITS 9

/* A solution is dropped if its residual is more than this many times its rounding. */
#define RESIDUAL_ALLOWANCE 1000

typedef struct cycle_map {
    hermitian_map map;
    wp_run run;
    const nqv_program *loop;
    const qubit_list *on;
} cycle_map;

/* One cycle of wp. NULL, without failing, if an inner loop has only bounds, which are not linear.
 */
static const predicate *through_cycle(nqv_context *ctx, wp_run run, const nqv_program *loop,
                                      const predicate *rest, const predicate *post)
{
    run.mode = NQV_TOTAL;
    run.side = BOUND_LOWER;
    run.depth = 0;
    run.optimistic = run.traced = run.approximate = false;
    const nqv_assertion *image = wp_rounds(ctx, &run, loop, loop->prefix, loop->count,
                                           assertion_of(ctx, rest), assertion_of(ctx, post));
    return image && !run.approximate ? image->members[0].p : NULL;
}

static const amplitude *apply_cycle(nqv_context *ctx, const hermitian_map *map, const amplitude *x)
{
    const cycle_map *cycle = (const cycle_map *)map;
    const predicate *rest =
        predicate_tidy(ctx, cycle->on, operator_dense(ctx, cycle->on->count, x));
    const predicate *image =
        through_cycle(ctx, cycle->run, cycle->loop, rest, predicate_scalar(ctx, 0));
    return operator_matrix(ctx, predicate_extend(ctx, image, cycle->on));
}

const predicate *wp_series(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                           const predicate *first)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *on = first ? program_live(ctx, loop, first->on) : NULL;
    if (!on || on->count > MOST_SOLVED_QUBITS)
        return scope_keep(ctx, temporaries, NULL);
    context_stage(ctx, "solving a loop", -1);
    cycle_map cycle = {{dimension_of(on->count), apply_cycle}, *run, loop, on};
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

/* wlp.S.N = I − wp.S.(I − N). The series stays in the span of the iterates from zero, which is what
 * makes its sum the least fixed point. */
const predicate *wp_solve(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                          const predicate *post)
{
    bool liberal = run->mode == NQV_PARTIAL;
    const qubit_list *on = program_live(ctx, loop, post->on);
    if (!on || on->count > MOST_SOLVED_QUBITS)
        return NULL;
    const predicate *exits = through_cycle(ctx, *run, loop, predicate_scalar(ctx, 0),
                                           liberal ? predicate_complement(ctx, post) : post);
    const predicate *sum = wp_series(ctx, run, loop, exits);
    return liberal ? predicate_complement(ctx, sum) : sum;
}
