/* A step that is exact because its Θ is a subspace P. If the body and the guard take P into P, and
 * what leaves into the subspace A, then K0†AK0 + K1†PK1 is inductive for the post A with no error.
 * So is any multiple of it, and in partial correctness any mixture of it with I. */
#include "assertion/compare.h"
#include "assertion/transform.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "program/live.h"
#include "reach/reach.h"
#include "wp/closure.h"

/* In a subspace that a loop keeps, it ends for sure if from every state it may. */
static bool surely_ends(nqv_context *ctx, const reached *loop, size_t depth)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    wp_run run = wp_checking(NQV_TOTAL, depth);
    const predicate *head = state_predicate(ctx, loop->head);
    const nqv_assertion *ends = wp_of(ctx, &run, loop->program, assertion_scalar(ctx, 1));
    double least = ends ? 1 : 0;
    for (size_t i = 0; ends && i < ends->count; i++) {
        const predicate *pressed =
            predicate_add(ctx, predicate_press(ctx, ends->members[i].p, head), 1,
                          predicate_complement(ctx, head));
        least = fmin(least, pressed ? operator_least(ctx, pressed->op) : 0);
    }
    return scope_truth(ctx, temporaries, least > 2 * tally_take(ctx, error) + NO_PROBABILITY);
}

static bool loses_nothing(nqv_context *ctx, const reached *node, size_t depth)
{
    if (!program_has(node->program, MAY_LOSE_WEIGHT) || node->before->count == 0)
        return true;
    if (!node->parts || (node->head && !surely_ends(ctx, node, depth)))
        return false;
    for (size_t i = 0; i < node->parts->count; i++)
        if (!loses_nothing(ctx, node->parts->items[i], depth))
            return false;
    return true;
}

/* For one member Θ of the invariant and one member N of the post. */
static double error_of(nqv_context *ctx, const loop_claim *claim, const predicate *inside,
                       const predicate *post, size_t depth)
{
    bool total = claim->mode == NQV_TOTAL;
    double low = total ? 0 : fmax(fmin(operator_least(ctx, post->op), 1), 0);
    double high = fmax(fmin(operator_greatest(ctx, inside->op), 1), low);
    const nqv_state *space = state_above(ctx, inside, low + NO_PROBABILITY);
    const predicate *exact = predicate_affine(ctx, state_predicate(ctx, space), high - low, low);
    if (!exact)
        return INFINITY;
    double error = fmax(predicate_excess(ctx, inside, exact, 0), 0);
    error += total ? 2 * fmax(predicate_excess(ctx, exact, inside, 0), 0) : 0;
    if (space->count == 0 || !(error <= ctx->tolerance))
        return error;
    const qubit_list *around =
        program_live(ctx, claim->loop, qubits_union(ctx, post->on, space->on));
    const reached *body = reach(ctx, claim->loop->parts[0], space, around);
    if (!body || (total && !loses_nothing(ctx, body, depth)) ||
        !reach_within(ctx, reach_outcome(ctx, claim->loop, OUTCOME_THEN, body->after, space->on),
                      space))
        return INFINITY;
    const nqv_state *exits = reach_outcome(ctx, claim->loop, OUTCOME_ELSE, body->after, post->on);
    const predicate *ending = predicate_affine(ctx, state_predicate(ctx, exits), high - low, low);
    ctx->assumed = true;
    return error + (total ? 2 : 1) * fmax(predicate_excess(ctx, ending, post, 0), 0);
}

double sharp_step_error(nqv_context *ctx, const loop_claim *claim, size_t depth)
{
    /* A ranking covers the least of several members, which need not be one that is exact. */
    if (!claim->inside || (claim->mode == NQV_TOTAL && claim->inside->count > 1))
        return INFINITY;
    double worst = 0;
    for (size_t j = 0; j < claim->post->count && worst <= ctx->tolerance; j++) {
        double least = INFINITY;
        for (size_t i = 0; i < claim->inside->count && !(least <= ctx->tolerance); i++) {
            scope temporaries = scope_open(ctx);
            const predicate *inside = claim->inside->members[(i + j) % claim->inside->count].p;
            least = scope_number(ctx, temporaries,
                                 error_of(ctx, claim, inside, claim->post->members[j].p, depth));
        }
        worst = least <= ctx->tolerance ? fmax(worst, least) : INFINITY;
    }
    return worst;
}
