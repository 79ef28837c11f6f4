/* The limit of a small loop. Let T be one cycle and X its exits. If S − T(S) = ρ − r, then X(S) is
 * the loop's output on ρ − r, which is within ‖r‖₁ of its output on ρ however slow the loop is.
 *
 * Such an S exists once the part of the space that never reaches an exit is projected away. T keeps
 * that part to itself, so the projection changes no output. */
#include "semantics/limit.h"

#include "linalg/rounding.h"
#include "linalg/series.h"
#include "operator/algebra.h"
#include "semantics/channel.h"

/* A limit that is less accurate than this is dropped. */
#define GREATEST_ERROR 1e-2

/* The Kraus operators are kept as adjoints, since channel_adjoint() then runs them forward. */
typedef struct forward_map {
    hermitian_map map;
    const list *rounds;
    const qubit_list *system;
    const qubit_list *on;
} forward_map;

static const amplitude *apply_rounds(nqv_context *ctx, const hermitian_map *map, const amplitude *x)
{
    const forward_map *cycle = (const forward_map *)map;
    const predicate *state =
        predicate_new(ctx, cycle->on, operator_dense(ctx, cycle->on->count, x));
    const predicate *image = channel_adjoint(ctx, cycle->rounds, cycle->system, state);
    return operator_matrix(ctx, predicate_extend(ctx, image, cycle->on));
}

static const amplitude *only_kraus(nqv_context *ctx, const hermitian_map *map)
{
    const forward_map *cycle = (const forward_map *)map;
    if (cycle->rounds->count != 1)
        return NULL;
    placed only = {cycle->rounds->items[0], cycle->system};
    const nqv_state *all = state_extend(ctx, state_unit(ctx), cycle->on, ABSENT_ANY);
    const nqv_state *columns = state_apply(ctx, all, &only, 1, 1, ABSENT_ANY);
    return columns ? columns->columns : NULL;
}

/* The span, with each adjoint's image of `source` added. */
static const nqv_state *with_images(nqv_context *ctx, const nqv_state *span, const list *kraus,
                                    const nqv_state *source)
{
    scope temporaries = scope_open(ctx);
    for (size_t k = 0; source && k < kraus->count; k++) {
        size_t size = dimension_of(source->on->count);
        const nqv_state *basis =
            span && span->count >= size ? state_basis(ctx, span, ABSENT_ZERO) : NULL;
        if (basis && basis->count == size)
            return basis;
        placed adjoint = {operator_adjoint(ctx, kraus->items[k]), source->on};
        const nqv_state *image =
            adjoint.op ? state_project(ctx, source, adjoint, ABSENT_ZERO) : NULL;
        span = scope_keep(ctx, temporaries,
                          state_compact(ctx, state_join(ctx, span, image, ABSENT_ZERO)));
    }
    return source ? state_basis(ctx, span, ABSENT_ZERO) : NULL;
}

/* The projector on the states from which some amplitude reaches an exit. */
static const nqv_operator *escaping_part(nqv_context *ctx, const list *rounds, const list *exits,
                                         const qubit_list *system)
{
    const nqv_state *whole = state_extend(ctx, state_unit(ctx), system, ABSENT_ANY);
    const nqv_state *span = with_images(ctx, state_null(ctx), exits, whole);
    for (size_t known = 0; span && span->count > known && span->count < whole->count;) {
        known = span->count;
        span = with_images(ctx, span, rounds, span);
    }
    if (span && span->count == whole->count)
        return operator_scalar(ctx, system->count, 1);
    ctx->assumed = true;
    return predicate_extend(ctx, state_predicate(ctx, span), system);
}

/* (P·K)† for each K. */
static const list *forward_kraus(nqv_context *ctx, const nqv_operator *projector, const list *kraus)
{
    list *adjoints = list_new(ctx);
    for (size_t k = 0; k < kraus->count; k++)
        list_push(ctx, adjoints,
                  operator_adjoint(ctx, operator_product(ctx, projector, kraus->items[k])));
    return failed(ctx) ? NULL : adjoints;
}

/* The positive part of a hermitian operator, as a state. What it drops is charged. */
static const nqv_state *positive_part(nqv_context *ctx, const qubit_list *on,
                                      const amplitude *entries)
{
    size_t size = dimension_of(on->count);
    spectrum *parts = matrix_eigen(ctx, entries, size, true);
    if (!parts)
        return NULL;
    double noise = fmax(-4 * parts->values[size - 1], rounding_of(size) * parts->values[0]);
    size_t count = 0;
    for (size_t k = 0; k < size; k++) {
        if (parts->values[k] > noise) {
            amplitudes_scale(parts->vectors + k * size, sqrt(parts->values[k]),
                             parts->vectors + k * size, size);
            count++;
        } else {
            ctx->rounding += fabs(parts->values[k]);
        }
    }
    return state_new(ctx, on, parts->vectors, count);
}

const nqv_state *limit_of(nqv_context *ctx, cycle_kraus kraus, cycle_kraus spans,
                          const qubit_list *system, const nqv_state *input)
{
    const nqv_operator *escaping = escaping_part(ctx, spans.rounds, spans.exits, system);
    input = escaping ? state_project(ctx, input, (placed){escaping, system}, ABSENT_ZERO) : NULL;
    if (!input || input->count == 0)
        return input;
    const qubit_list *on = input->on;
    size_t size = dimension_of(on->count);
    forward_map cycle = {
        {size, apply_rounds, only_kraus}, forward_kraus(ctx, escaping, kraus.rounds), system, on};
    const amplitude *density =
        operator_matrix(ctx, predicate_extend(ctx, state_predicate(ctx, input), on));
    const series *found = cycle.rounds ? series_sum(ctx, &cycle.map, density) : NULL;
    if (!found)
        return NULL;
    /* √size times the Frobenius norm bounds the trace norm. */
    double visits = sqrt((double)size * amplitudes_weight(found->sum, size * size));
    double residual = sqrt((double)size * amplitudes_weight(found->residual, size * size));
    double error = residual + visits * (kraus.error + 2 * found->rounding);
    if (!(error <= GREATEST_ERROR))
        return NULL;
    ctx->rounding += error;
    cycle.rounds = forward_kraus(ctx, operator_scalar(ctx, system->count, 1), kraus.exits);
    return positive_part(ctx, on, apply_rounds(ctx, &cycle.map, found->sum));
}
