#include "operator/kets.h"

#include "linalg/rounding.h"
#include "operator/hermitian.h"

#include <string.h>

/* Overlaps are exact only to rounding, so they cannot be trusted on a direction with less than this
 * share of the weight of its terms. */
#define FAINT_DIRECTION 1e-4

/* No proof is charged for how far rounding has turned a span, so that stays below this share of the
 * tolerance. */
#define TURN_SHARE 0.01

const nqv_operator *operator_of_kets(nqv_context *ctx, size_t qubits, amplitude scalar,
                                     const list *kets, const amplitude *core)
{
    if (!kets || !core || kets->count == 0)
        return kets && core ? operator_scalar(ctx, qubits, scalar) : NULL;
    return operator_from_parts(ctx, (nqv_operator){.form = FORM_KETS,
                                                   .qubits = qubits,
                                                   .scalar = scalar,
                                                   .rank = kets->count,
                                                   .core = core,
                                                   .kets = kets});
}

bool operator_has_kets(const nqv_operator *op)
{
    if (!op->right)
        return op->form == FORM_KETS;
    return operator_has_kets(op->right) || (op->left && operator_has_kets(op->left));
}

static const nqv_operator *flat_outer(nqv_context *ctx, size_t qubits, const amplitude *a,
                                      const amplitude *b)
{
    if (!a || !b)
        return NULL;
    size_t size = dimension_of(qubits);
    double a_length = sqrt(amplitudes_weight(a, size));
    double b_length = sqrt(amplitudes_weight(b, size));
    if (a_length == 0 || b_length == 0)
        return operator_scalar(ctx, qubits, 0);
    amplitude *columns = vectors_new(ctx, qubits, 2);
    if (columns) {
        amplitudes_scale(columns, 1 / a_length, a, size);
        amplitudes_scale(columns + size, 1 / b_length, b, size);
    }
    const amplitude corner[] = {0, 0, a_length * b_length, 0};
    return operator_settle(
        ctx, operator_low_rank(ctx, qubits, 0, columns, 2, amplitudes_copy(ctx, corner, 4)));
}

const nqv_operator *operator_outer(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    if (!a || !b)
        return NULL;
    if (!a->terms || !b->terms)
        return flat_outer(ctx, a->qubits, ket_amplitudes(ctx, a), ket_amplitudes(ctx, b));
    const amplitude corner[] = {0, 0, 1, 0};
    list *kets = list_new(ctx);
    list_push(ctx, kets, a->terms);
    list_push(ctx, kets, b->terms);
    return operator_of_kets(ctx, a->qubits, 0, kets, amplitudes_copy(ctx, corner, 4));
}

const nqv_operator *kets_sum(nqv_context *ctx, amplitude a_factor, const nqv_operator *a,
                             amplitude b_factor, const nqv_operator *b)
{
    if (!a || !b)
        return NULL;
    size_t rank = a->rank + b->rank;
    list *kets = list_new(ctx);
    amplitude *core = vectors_zeroed(ctx, 0, rank * rank);
    for (size_t j = 0; core && j < rank; j++) {
        const nqv_operator *part = j < a->rank ? a : b;
        size_t offset = j < a->rank ? 0 : a->rank;
        list_push(ctx, kets, part->kets->items[j - offset]);
        amplitudes_add(core + j * rank + offset, j < a->rank ? a_factor : b_factor,
                       part->core + (j - offset) * part->rank, part->rank);
    }
    return operator_of_kets(ctx, a->qubits, a_factor * a->scalar + b_factor * b->scalar, kets,
                            core);
}

static const amplitude *columns_of(nqv_context *ctx, const list *kets, size_t qubits)
{
    const nqv_ket first = {.qubits = qubits, .terms = kets->items[0]};
    if (kets->count == 1)
        return ket_amplitudes(ctx, &first);
    amplitude *columns = index_fits(ctx, qubits) ? vectors_new(ctx, qubits, kets->count) : NULL;
    for (size_t j = 0; columns && j < kets->count; j++) {
        scope temporaries = scope_open(ctx);
        const amplitude *column =
            ket_amplitudes(ctx, &(nqv_ket){.qubits = qubits, .terms = kets->items[j]});
        if (column)
            memcpy(columns + (j << qubits), column, sizeof *columns << qubits);
        scope_close(ctx, temporaries);
    }
    return failed(ctx) ? NULL : columns;
}

const nqv_operator *kets_flat(nqv_context *ctx, const nqv_operator *op)
{
    return operator_settle(ctx, operator_low_rank(ctx, op->qubits, op->scalar,
                                                  columns_of(ctx, op->kets, op->qubits), op->rank,
                                                  op->core));
}

/* The terms of all kets in their order, each times the factor of its ket. */
static const product_sum *side_by_side(nqv_context *ctx, const list *kets, const amplitude *factors)
{
    const product_sum **parts = array_new(ctx, kets->count, sizeof(product_sum *));
    for (size_t k = 0; parts && k < kets->count; k++)
        parts[k] = kets->items[k];
    return parts ? terms_combined(ctx, parts, factors, kets->count) : NULL;
}

static const product_sum *combination(nqv_context *ctx, const list *kets, const amplitude *factors)
{
    return terms_merged(ctx, side_by_side(ctx, kets, factors));
}

/* The directions of columns that are about 1 long, and how long they are in each. Rounding turns a
 * direction the more, the shorter that is, so one that is faint but not negligible fails. */
static spectrum *trusted_range(nqv_context *ctx, const amplitude *entries, size_t rows,
                               size_t columns, double rounding)
{
    spectrum *range = matrix_range(ctx, entries, rows, columns, NEGLIGIBLE_AMPLITUDE);
    double least = range && range->count > 0 ? range->values[range->count - 1] : 1;
    if (least * least < FAINT_DIRECTION && rounding / least > TURN_SHARE * ctx->tolerance)
        return fail(ctx, NQV_ERROR_LIMIT,
                    "kets cancel each other to a length of %.1e, so rounding hides their span",
                    least);
    return range;
}

/* What directions_of() gives, from amplitudes and not from overlaps. */
static spectrum *faint_directions_of(nqv_context *ctx, const list *kets, const amplitude *scales)
{
    const product_sum *all = side_by_side(ctx, kets, scales);
    matrix placed = all ? terms_coordinates(ctx, all) : (matrix){0};
    amplitude *adjoint = placed.entries ? vectors_zeroed(ctx, 0, kets->count * placed.rows) : NULL;
    if (!adjoint)
        return NULL;
    const amplitude *next = placed.entries;
    for (size_t j = 0; j < kets->count; j++) {
        const product_sum *ket = kets->items[j];
        for (size_t i = 0; i < ket->count * placed.rows; i++)
            adjoint[i % placed.rows * kets->count + j] += conj(*next++);
    }
    spectrum *range = trusted_range(ctx, adjoint, kets->count, placed.rows,
                                    rounding_of(all->count + all->qubits));
    for (size_t k = 0; range && k < range->count; k++)
        range->values[k] *= range->values[k];
    return range;
}

/* The eigenvectors of the overlaps of the kets, each multiplied first by the scale that it gets. */
static spectrum *directions_of(nqv_context *ctx, const list *kets, amplitude *scales)
{
    size_t count = kets->count;
    amplitude *overlaps = vectors_new(ctx, 0, count * count);
    for (size_t j = 0; overlaps && j < count; j++) {
        double bulk = terms_bulk(kets->items[j]);
        scales[j] = isnormal(bulk) ? 1 / sqrt(bulk) : 1;
        for (size_t i = 0; i <= j; i++) {
            overlaps[j * count + i] =
                terms_inner(ctx, kets->items[i], kets->items[j]) * scales[i] * scales[j];
            overlaps[i * count + j] = conj(overlaps[j * count + i]);
        }
    }
    spectrum *directions = failed(ctx) ? NULL : matrix_eigen(ctx, overlaps, count, true);
    return directions && directions->values[count - 1] < FAINT_DIRECTION
               ? faint_directions_of(ctx, kets, scales)
               : directions;
}

static bool same_terms(const product_sum *a, const product_sum *b)
{
    for (size_t i = 0; a != b && a->count == b->count && i < 2 * a->count * a->qubits; i++)
        if (a->factors[i] != b->factors[i])
            return false;
    return a->count == b->count;
}

/* Each ket once. `places` receives where each of them is in that list. */
static const list *distinct_kets(nqv_context *ctx, const list *kets, size_t *places)
{
    list *distinct = list_new(ctx);
    for (size_t j = 0; distinct && j < kets->count && !failed(ctx); j++) {
        places[j] = 0;
        while (places[j] < distinct->count &&
               !same_terms(distinct->items[places[j]], kets->items[j]))
            places[j]++;
        if (places[j] == distinct->count)
            list_push(ctx, distinct, kets->items[j]);
    }
    return failed(ctx) ? NULL : distinct;
}

/* With G = U·Λ·U† the overlaps, the basis is V·U·Λ^(−1/2), and V is that times Λ^(1/2)·U†. */
kets_picture kets_shrunk(nqv_context *ctx, const nqv_operator *op)
{
    size_t *places = array_zeroed(ctx, op->rank, sizeof *places);
    const list *kets = places ? distinct_kets(ctx, op->kets, places) : NULL;
    amplitude *scales = kets ? vectors_zeroed(ctx, 0, kets->count) : NULL;
    const spectrum *directions = scales ? directions_of(ctx, kets, scales) : NULL;
    if (!directions)
        return (kets_picture){NULL, NULL};
    size_t qubits = 1;
    while (dimension_of(qubits) <= directions->count)
        qubits++;
    list *basis = list_new(ctx);
    amplitude *factors = vectors_new(ctx, 0, kets->count);
    amplitude *columns = vectors_zeroed(ctx, qubits, op->rank);
    for (size_t k = 0; factors && columns && k < directions->count; k++) {
        const amplitude *vector = directions->vectors + k * kets->count;
        double root = sqrt(directions->values[k]);
        for (size_t j = 0; j < kets->count; j++)
            factors[j] = vector[j] * scales[j] / root;
        for (size_t j = 0; j < op->rank; j++)
            columns[(j << qubits) + k] = conj(vector[places[j]]) * root / scales[places[j]];
        list_push(ctx, basis, combination(ctx, kets, factors));
    }
    const nqv_operator *small =
        operator_low_rank(ctx, qubits, op->scalar, columns, op->rank, op->core);
    return (kets_picture){operator_dense(ctx, qubits, operator_matrix(ctx, small)), basis};
}

const nqv_operator *kets_grown(nqv_context *ctx, size_t qubits, kets_picture picture)
{
    const amplitude *entries = operator_matrix(ctx, picture.small);
    size_t rank = entries ? picture.basis->count : 0;
    amplitude *core = entries ? vectors_new(ctx, 0, rank * rank) : NULL;
    if (!core)
        return NULL;
    size_t size = dimension_of(picture.small->qubits);
    amplitude scalar = entries[size * size - 1];
    for (size_t i = 0; i < rank * rank; i++)
        core[i] = entries[i / rank * size + i % rank] - (i % (rank + 1) == 0 ? scalar : 0);
    return operator_of_kets(ctx, qubits, scalar, picture.basis, core);
}

const list *kets_above(nqv_context *ctx, const nqv_operator *op, double threshold)
{
    if (creal(op->scalar) > threshold)
        return give_up(ctx, "a predicate on %zu qubits has nearly all of them for its support",
                       op->qubits);
    kets_picture picture = kets_shrunk(ctx, op);
    const spectrum *above = picture.small ? operator_above(ctx, picture.small, threshold) : NULL;
    list *kets = above ? list_new(ctx) : NULL;
    for (size_t k = 0; kets && k < above->count; k++)
        list_push(ctx, kets,
                  ket_of_terms(ctx, combination(ctx, picture.basis,
                                                above->vectors + (k << picture.small->qubits))));
    return failed(ctx) ? NULL : kets;
}

static const nqv_operator *flat_span(nqv_context *ctx, const list *kets, size_t qubits)
{
    amplitude *columns = index_fits(ctx, qubits) ? vectors_zeroed(ctx, qubits, kets->count) : NULL;
    for (size_t j = 0; columns && j < kets->count; j++) {
        const amplitude *column = ket_amplitudes(ctx, ket_normalised(ctx, kets->items[j]));
        if (!column)
            return NULL;
        memcpy(columns + (j << qubits), column, sizeof *columns << qubits);
    }
    const spectrum *range =
        trusted_range(ctx, columns, dimension_of(qubits), kets->count, rounding_of(kets->count));
    return range ? operator_of_columns(ctx, qubits, 0, range->vectors, range->count, NULL) : NULL;
}

const nqv_operator *operator_span(nqv_context *ctx, const list *kets)
{
    size_t qubits = ((const nqv_ket *)kets->items[0])->qubits;
    list *terms = list_new(ctx);
    for (size_t j = 0; j < kets->count; j++) {
        const nqv_ket *ket = kets->items[j];
        ket = ket->terms ? ket_normalised(ctx, ket) : ket;
        if (!ket || !ket->terms)
            return ket ? flat_span(ctx, kets, qubits) : NULL;
        list_push(ctx, terms, ket->terms);
    }
    const nqv_operator *zero =
        operator_of_kets(ctx, qubits, 0, terms, vectors_zeroed(ctx, 0, kets->count * kets->count));
    const list *basis = zero ? kets_shrunk(ctx, zero).basis : NULL;
    amplitude *core = basis ? vectors_zeroed(ctx, 0, basis->count * basis->count) : NULL;
    for (size_t k = 0; core && k < basis->count; k++)
        core[k * (basis->count + 1)] = 1;
    return operator_of_kets(ctx, qubits, 0, basis, core);
}
