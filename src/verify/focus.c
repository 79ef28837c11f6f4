/* A local post behind a deep circuit has a large matrix as its wp, although the program reaches
 * only a few vectors V. The post N can then give way to X = N·V·(V†·N·V + δ)⁻¹·V†·N, which lies
 * below N, agrees with it on V to within δ, and has no more columns than V. */
#include "operator/structure.h"
#include "program/live.h"
#include "reach/reach.h"
#include "verify/derive.h"

#include <math.h>

/* A light cone up to this size is cheap enough as a matrix. */
#define SMALL_CONE 10

/* Each qubit of the input, or of the cone beyond a post of low rank, doubles the columns. */
#define MOST_DOUBLINGS 4

/* The δ, as a share of the tolerance. It keeps the inverse from magnifying rounding. */
#define REGULARISATION 0.01

static size_t widest_cone(nqv_context *ctx, const list *steps, const qubit_list *observed)
{
    const list *liveness = program_liveness(ctx, steps, observed);
    size_t widest = 0;
    for (size_t i = 0; liveness && i < liveness->count; i++) {
        const qubit_list *live = program_live(ctx, steps->items[i], live_after(liveness, i));
        widest = live && live->count > widest ? live->count : widest;
    }
    return widest;
}

static bool stays_cheap(nqv_context *ctx, const nqv_assertion *post, size_t cone)
{
    for (size_t i = 0; cone > SMALL_CONE && i < post->count; i++) {
        const predicate *p = post->members[i].p;
        const nqv_operator *sparse = operator_sparse_diagonal(ctx, p->op);
        if (!predicate_is_scalar(p) &&
            (!sparse || sparse->form == FORM_DENSE || p->on->count + MOST_DOUBLINGS < cone))
            return false;
    }
    return true;
}

static const predicate *focused(nqv_context *ctx, const predicate *p, const nqv_state *space)
{
    space = state_extend(ctx, space, p->on, ABSENT_ANY);
    if (!space || space->count == 0)
        return space ? predicate_scalar(ctx, 0) : NULL;
    size_t size = dimension_of(space->on->count);
    size_t rank = space->count;
    matrix images = matrix_of(predicate_times(ctx, p, space->on, space->columns, rank), size, rank);
    spectrum *pressed = matrix_eigen(
        ctx, matrix_product(ctx, adjoint_of(space->columns, size, rank), images), rank, true);
    if (!pressed)
        return NULL;
    for (size_t k = 0; k < rank; k++)
        amplitudes_scale(pressed->vectors + k * rank,
                         1 / sqrt(fabs(pressed->values[k]) + REGULARISATION * ctx->tolerance),
                         pressed->vectors + k * rank, rank);
    const amplitude *columns = matrix_product(ctx, images, matrix_of(pressed->vectors, rank, rank));
    return state_predicate(ctx, state_new(ctx, space->on, columns, rank));
}

static const nqv_proof *through_focus(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                      const nqv_assertion *post)
{
    const qubit_list *all = qubits_union(ctx, program->on, assertion_qubits(ctx, post));
    const qubit_list *inputs = program_live(ctx, program, all);
    if (!inputs || inputs->count > MOST_DOUBLINGS || all->count > LIMIT_INDEX_BITS)
        return NULL;
    const reached *tree = reach(ctx, program, state_unit(ctx), all);
    nqv_assertion *lower = tree ? assertion_empty(ctx) : NULL;
    for (size_t i = 0; lower && i < post->count; i++)
        lower = assertion_add(ctx, lower,
                              (member){focused(ctx, post->members[i].p, tree->after), NULL});
    const nqv_proof *proof = proof_by_wp(ctx, run->mode, run, program, lower);
    return proof ? proof_adapt(ctx, proof->pre, proof, post) : NULL;
}

const nqv_proof *derive_focused(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                const nqv_assertion *post)
{
    if (program->on->count <= SMALL_CONE || program->on->count > LIMIT_INDEX_BITS)
        return NULL;
    scope temporaries = scope_open(ctx);
    const list *steps = program_steps(ctx, program);
    if (stays_cheap(ctx, post, widest_cone(ctx, steps, assertion_qubits(ctx, post))) || !steps)
        return scope_keep(ctx, temporaries, NULL);
    /* Measurements at the end would multiply the vectors, and leave the post as local as it is. */
    size_t end = steps->count;
    while (end > 1 && ((const nqv_program *)steps->items[end - 1])->only_measures)
        end--;
    if (end == steps->count)
        return scope_keep(ctx, temporaries, through_focus(ctx, run, program, post));
    const nqv_program *start = program_sequence_of(ctx, steps, 0, end);
    const nqv_proof *last =
        proof_by_wp(ctx, run->mode, run, program_sequence_of(ctx, steps, end, steps->count), post);
    list *premises = list_new(ctx);
    list_push(ctx, premises, start && last ? through_focus(ctx, run, start, last->pre) : NULL);
    list_push(ctx, premises, last);
    return scope_keep(ctx, temporaries,
                      proof_compose(ctx, NQV_RULE_SEQ, run->mode, program, premises));
}
