#include "operator/structure.h"

#include "linalg/rounding.h"
#include "linalg/slice.h"

#include <string.h>

/* A caller's matrix is searched for a scalar plus at most this many columns. */
#define SOUGHT_RANK 16

/* A smaller gate is applied as fast in full. */
#define LEAST_CONTROLLED_QUBITS 3

static bool off_diagonal_is_zero(const amplitude *entries, size_t size)
{
    for (size_t column = 0; column < size; column++)
        for (size_t row = 0; row < size; row++)
            if (row != column && entries[column * size + row] != 0)
                return false;
    return true;
}

/* The value that more than half of the entries have, if there is one. */
static amplitude majority(const amplitude *entries, size_t count)
{
    amplitude leader = 0;
    size_t lead = 0;
    for (size_t i = 0; i < count; i++) {
        if (lead == 0)
            leader = entries[i];
        lead = entries[i] == leader ? lead + 1 : lead - 1;
    }
    return leader;
}

const nqv_operator *operator_sparse_diagonal(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || op->form != FORM_DIAGONAL)
        return op;
    size_t size = dimension_of(op->qubits);
    amplitude scalar = majority(op->entries, size);
    size_t rank = 0;
    for (size_t i = 0; i < size; i++)
        rank += op->entries[i] != scalar;
    if (!rank_is_low(op->qubits, rank))
        return NULL;
    amplitude *columns = vectors_zeroed(ctx, op->qubits, rank);
    amplitude *core = vectors_zeroed(ctx, 0, rank * rank);
    for (size_t i = 0, k = 0; columns && core && i < size; i++) {
        if (op->entries[i] != scalar) {
            columns[k * size + i] = 1;
            core[k * rank + k] = op->entries[i] - scalar;
            k++;
        }
    }
    return operator_low_rank(ctx, op->qubits, scalar, columns, rank, core);
}

/* The first row or column in which the matrix differs from the identity. */
static size_t identity_prefix(const amplitude *entries, size_t size)
{
    for (size_t k = 0; k < size; k++)
        for (size_t i = k; i < size; i++)
            if (entries[k * size + i] != (i == k) || entries[i * size + k] != (i == k))
                return k;
    return size;
}

static const nqv_operator *find_controlled(nqv_context *ctx, size_t qubits,
                                           const amplitude *entries)
{
    size_t size = dimension_of(qubits);
    size_t active = size - identity_prefix(entries, size);
    size_t inner = 1;
    while (dimension_of(inner) < active)
        inner++;
    if (qubits < LEAST_CONTROLLED_QUBITS || inner == qubits)
        return NULL;
    amplitude *block = vectors_new(ctx, 2 * inner, 1);
    slice last = {slice_whole(inner).free, size - dimension_of(inner)};
    if (block)
        slice_copy(block, slice_whole(2 * inner), entries, slice_square(last, qubits));
    return operator_controlled(ctx, operator_from_matrix(ctx, inner, block), qubits - inner);
}

/* The middle eigenvalue of the hermitian part of phase·(a corner of the matrix). A change of low
 * rank leaves it repeated; NaN if it is not. */
static double repeated_eigenvalue(nqv_context *ctx, const amplitude *entries, size_t size,
                                  size_t corner, amplitude phase)
{
    amplitude *part = vectors_new(ctx, 0, corner * corner);
    for (size_t j = 0; part && j < corner; j++)
        for (size_t i = 0; i < corner; i++)
            part[j * corner + i] =
                (phase * entries[j * size + i] + conj(phase * entries[i * size + j])) / 2;
    const spectrum *found = matrix_eigen(ctx, part, corner, false);
    if (!found)
        return NAN;
    const double *middle = found->values + corner / 2;
    double gap = fmin(middle[-1] - middle[0], middle[0] - middle[1]);
    if (gap > rounding_of(corner))
        return NAN;
    return fabs(*middle - round(*middle)) <= rounding_of(corner) ? round(*middle) : *middle;
}

const nqv_operator *operator_on_span(nqv_context *ctx, size_t qubits, const amplitude *entries,
                                     amplitude scalar, const amplitude *first,
                                     const amplitude *second, size_t count)
{
    size_t size = dimension_of(qubits);
    const amplitude *both = amplitudes_join(ctx, first, size * count, second, size * count);
    if (!both)
        return NULL;
    double cutoff = rounding_of(size) * sqrt(amplitudes_weight(both, 2 * size * count));
    const spectrum *span = matrix_range(ctx, both, size, 2 * count, cutoff);
    if (!span)
        return NULL;
    size_t rank = span->count;
    const amplitude *image =
        matrix_product(ctx, matrix_of(entries, size, size), matrix_of(span->vectors, size, rank));
    amplitude *core =
        matrix_product(ctx, adjoint_of(span->vectors, size, rank), matrix_of(image, size, rank));
    for (size_t k = 0; core && k < rank; k++)
        core[k * rank + k] -= scalar;
    return operator_low_rank(ctx, qubits, scalar, span->vectors, rank, core);
}

/* Whether a low-rank operator is this matrix up to rounding, one column at a time. */
static bool reproduces(nqv_context *ctx, const nqv_operator *op, const amplitude *entries)
{
    size_t size = dimension_of(op->qubits);
    const amplitude *rows = matrix_product(ctx, matrix_of(op->core, op->rank, op->rank),
                                           adjoint_of(op->entries, size, op->rank));
    amplitude *column = vectors_new(ctx, op->qubits, 1);
    double allowed = 2 * rounding_of(size);
    double weight = 0;
    for (size_t j = 0; rows && column && j < size && weight <= allowed * allowed; j++) {
        memcpy(column, entries + j * size, size * sizeof *column);
        column[j] -= op->scalar;
        for (size_t k = 0; k < op->rank; k++)
            amplitudes_add(column, -rows[j * op->rank + k], op->entries + k * size, size);
        weight += amplitudes_weight(column, size);
    }
    return !failed(ctx) && weight <= allowed * allowed;
}

/* Guesses the scalar from a corner and the columns from a few products; then checks every entry. */
static const nqv_operator *find_low_rank(nqv_context *ctx, size_t qubits, const amplitude *entries)
{
    size_t size = dimension_of(qubits);
    if (!rank_is_low(qubits, 1))
        return NULL;
    size_t count = size / 4 < SOUGHT_RANK ? size / 4 : SOUGHT_RANK;
    double real = repeated_eigenvalue(ctx, entries, size, 2 * count + 3, 1);
    double imaginary = repeated_eigenvalue(ctx, entries, size, 2 * count + 3, amplitude_of(0, -1));
    if (isnan(real) || isnan(imaginary))
        return NULL;
    amplitude scalar = amplitude_of(real, imaginary);
    matrix probes = matrix_of(amplitudes_scattered(ctx, size * count, 0), size, count);
    amplitude *image = matrix_product(ctx, matrix_of(entries, size, size), probes);
    amplitude *coimage = matrix_product(ctx, adjoint_of(entries, size, size), probes);
    if (!image || !coimage)
        return NULL;
    amplitudes_add(image, -scalar, probes.entries, size * count);
    amplitudes_add(coimage, -conj(scalar), probes.entries, size * count);
    const nqv_operator *op = operator_on_span(ctx, qubits, entries, scalar, image, coimage, count);
    return op && op->rank > 0 && op->rank <= count && reproduces(ctx, op, entries) ? op : NULL;
}

const nqv_operator *operator_from_matrix(nqv_context *ctx, size_t qubits, const amplitude *entries)
{
    scope temporaries = scope_open(ctx);
    const nqv_operator *dense = operator_dense(ctx, qubits, entries);
    if (!dense || !entries)
        return NULL;
    if (off_diagonal_is_zero(entries, dimension_of(qubits)))
        return scope_keep(ctx, temporaries,
                          operator_diagonal(ctx, qubits, flat_diagonal(ctx, dense)));
    const nqv_operator *found = find_low_rank(ctx, qubits, entries);
    if (!found && !failed(ctx))
        found = find_controlled(ctx, qubits, entries);
    return scope_keep(ctx, temporaries, found ? found : dense);
}

const nqv_operator *operator_orthonormalise(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || op->rank == 0)
        return op;
    scope temporaries = scope_open(ctx);
    size_t size = dimension_of(op->qubits);
    double weight = amplitudes_weight(op->entries, size * op->rank);
    if (op->rank == 1 && fabs(weight - 1) <= 4 * DBL_EPSILON)
        return op;
    double cutoff = DBL_EPSILON * sqrt(weight);
    const spectrum *span = matrix_range(ctx, op->entries, size, op->rank, cutoff);
    if (!span)
        return scope_keep(ctx, temporaries, NULL);
    size_t rank = span->count;
    const amplitude *change = matrix_product(ctx, adjoint_of(span->vectors, size, rank),
                                             matrix_of(op->entries, size, op->rank));
    const amplitude *half = matrix_product(ctx, matrix_of(change, rank, op->rank),
                                           matrix_of(op->core, op->rank, op->rank));
    const amplitude *core =
        matrix_product(ctx, matrix_of(half, rank, op->rank), adjoint_of(change, rank, op->rank));
    ctx->rounding += rounding_of(size) + 2 * cutoff;
    return scope_keep(ctx, temporaries,
                      operator_low_rank(ctx, op->qubits, op->scalar, span->vectors, rank, core));
}

const nqv_operator *operator_recompress(nqv_context *ctx, const nqv_operator *hermitian)
{
    scope temporaries = scope_open(ctx);
    const nqv_operator *op = operator_orthonormalise(ctx, hermitian);
    if (!op || op->rank <= 1)
        return scope_keep(ctx, temporaries, op);
    const spectrum *eigen = matrix_eigen(ctx, op->core, op->rank, true);
    amplitude *kept = vectors_new(ctx, 0, op->rank * op->rank);
    double *values = array_new(ctx, op->rank, sizeof *values);
    if (!eigen || !kept || !values)
        return scope_keep(ctx, temporaries, NULL);
    double negligible = rounding_of(op->rank);
    size_t rank = 0;
    for (size_t k = 0; k < op->rank; k++) {
        if (fabs(eigen->values[k]) > negligible) {
            memcpy(kept + rank * op->rank, eigen->vectors + k * op->rank, op->rank * sizeof *kept);
            values[rank++] = eigen->values[k];
        }
    }
    ctx->rounding += 2 * negligible;
    const amplitude *columns =
        matrix_product(ctx, matrix_of(op->entries, dimension_of(op->qubits), op->rank),
                       matrix_of(kept, op->rank, rank));
    amplitude *core = vectors_zeroed(ctx, 0, rank * rank);
    for (size_t k = 0; core && k < rank; k++)
        core[k * rank + k] = values[k];
    return scope_keep(ctx, temporaries,
                      operator_low_rank(ctx, op->qubits, op->scalar, columns, rank, core));
}

/* Drops the columns that a projection or a restriction has made zero. */
static const nqv_operator *without_zero_columns(nqv_context *ctx, const nqv_operator *op)
{
    size_t size = dimension_of(op->qubits);
    size_t *kept = array_new(ctx, op->rank, sizeof *kept);
    size_t rank = 0;
    for (size_t k = 0; kept && k < op->rank; k++)
        if (amplitudes_weight(op->entries + k * size, size) > 0)
            kept[rank++] = k;
    if (!kept || rank == op->rank)
        return op;
    amplitude *columns = vectors_new(ctx, op->qubits, rank);
    amplitude *core = vectors_new(ctx, 0, rank * rank);
    for (size_t j = 0; columns && core && j < rank; j++) {
        memcpy(columns + j * size, op->entries + kept[j] * size, size * sizeof *columns);
        for (size_t i = 0; i < rank; i++)
            core[j * rank + i] = op->core[kept[j] * op->rank + kept[i]];
    }
    return operator_low_rank(ctx, op->qubits, op->scalar, columns, rank, core);
}

const nqv_operator *operator_tidy(nqv_context *ctx, const nqv_operator *hermitian)
{
    const nqv_operator *op = hermitian;
    if (!op || op->form == FORM_DIAGONAL || operator_is_scalar(op))
        return op;
    scope temporaries = scope_open(ctx);
    if (op->form == FORM_LOW_RANK)
        op = operator_settle(ctx, without_zero_columns(ctx, op));
    if (op && op->form == FORM_DENSE && off_diagonal_is_zero(op->entries, dimension_of(op->qubits)))
        op = operator_diagonal(ctx, op->qubits, flat_diagonal(ctx, op));
    return scope_keep(ctx, temporaries, op);
}
