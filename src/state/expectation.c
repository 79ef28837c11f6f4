/* Where states meet predicates: one as the other, and expectations. */
#include "assertion/transform.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "state/state.h"

const predicate *state_predicate(nqv_context *ctx, const nqv_state *state)
{
    if (!state)
        return NULL;
    scope temporaries = scope_open(ctx);
    if (state->count > dimension_of(state->on->count))
        state = state_compact(ctx, state);
    if (!state)
        return scope_keep(ctx, temporaries, NULL);
    const predicate *p = predicate_tidy(
        ctx, state->on,
        operator_of_columns(ctx, state->on->count, 0, state->columns, state->count, NULL));
    return scope_keep(ctx, temporaries,
                      predicate_dephase(ctx, p, qubits_without(ctx, state->on, ~state->measured)));
}

const nqv_state *state_above(nqv_context *ctx, const predicate *p, double threshold)
{
    const spectrum *found = p ? operator_above(ctx, p->op, threshold) : NULL;
    return found ? state_new(ctx, p->on, found->vectors, found->count) : NULL;
}

const nqv_state *state_top(nqv_context *ctx, const predicate *p)
{
    const spectrum *found = p ? operator_top(ctx, p->op, 1, true) : NULL;
    return found ? state_new(ctx, p->on, found->vectors, 1) : NULL;
}

/* tr(V·core·V†·ρ), without a copy of the columns. */
static double low_rank_expectation(nqv_context *ctx, const nqv_state *state, const nqv_operator *op)
{
    size_t size = dimension_of(op->qubits);
    const amplitude *overlap = matrix_product(ctx, adjoint_of(op->entries, size, op->rank),
                                              matrix_of(state->columns, size, state->count));
    const amplitude *image = matrix_product(ctx, matrix_of(op->core, op->rank, op->rank),
                                            matrix_of(overlap, op->rank, state->count));
    return image ? creal(amplitudes_inner(overlap, image, op->rank * state->count)) : NAN;
}

double state_expectation(nqv_context *ctx, const nqv_state *state, const predicate *p)
{
    if (!state || !p)
        return NAN;
    scope temporaries = scope_open(ctx);
    p = predicate_reset(ctx, p, qubits_minus(ctx, p->on, state->on));
    p = predicate_dephase(ctx, p, qubits_without(ctx, state->on, ~state->measured));
    ctx->rounding += rounding_of(dimension_of(state->on->count));
    double value = 0;
    if (p && p->op->form == FORM_LOW_RANK &&
        (p->op->rank == 0 || p->on->count == state->on->count)) {
        value = p->op->scalar == 0 ? 0 : creal(p->op->scalar) * state_trace(state);
        value += p->op->rank ? low_rank_expectation(ctx, state, p->op) : 0;
    } else {
        const amplitude *image = predicate_times(ctx, p, state->on, state->columns, state->count);
        if (image)
            value =
                creal(amplitudes_inner(state->columns, image, state->count << state->on->count));
    }
    return scope_number(ctx, temporaries, value);
}

double state_satisfaction(nqv_context *ctx, const nqv_state *state, const nqv_assertion *set)
{
    double least = INFINITY;
    tally members = tally_begin(ctx);
    for (size_t i = 0; set && i < set->count; i++) {
        least = fmin(least, state_expectation(ctx, state, set->members[i].p));
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return state && set && !failed(ctx) ? least : NAN;
}
