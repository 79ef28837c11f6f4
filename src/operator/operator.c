#include "operator/operator.h"

#include "base/text.h"

#include <string.h>

/* Below this many qubits a matrix costs less than the bookkeeping of its columns. */
#define LEAST_LOW_RANK_QUBITS 5

/* The core is a full matrix, and recompression takes its cube. */
#define GREATEST_LOW_RANK 2048

bool rank_is_low(size_t qubits, size_t rank)
{
    if (rank == 0)
        return true;
    return qubits >= LEAST_LOW_RANK_QUBITS && rank <= GREATEST_LOW_RANK &&
           (qubits > LIMIT_INDEX_BITS || rank <= dimension_of(qubits) / 4);
}

const nqv_operator *operator_from_parts(nqv_context *ctx, nqv_operator parts)
{
    nqv_operator *op = object_new(ctx, sizeof *op);
    if (!op)
        return NULL;
    *op = parts;
    op->text = NULL;
    op->products = NULL;
    object_hold(op, op->entries);
    object_hold(op, op->core);
    object_hold(op, op->left);
    object_hold(op, op->right);
    object_hold(op, op->kets);
    object_hold(op, op->code);
    object_hold(op, op->name);
    object_hold(op, op->nearest_unitary);
    return failed(ctx) ? NULL : op;
}

const nqv_operator *operator_dense(nqv_context *ctx, size_t qubits, const amplitude *entries)
{
    nqv_operator parts = {.form = FORM_DENSE, .qubits = qubits, .entries = entries};
    return entries ? operator_from_parts(ctx, parts) : NULL;
}

const nqv_operator *operator_diagonal(nqv_context *ctx, size_t qubits, const amplitude *entries)
{
    nqv_operator parts = {.form = FORM_DIAGONAL, .qubits = qubits, .entries = entries};
    return entries ? operator_from_parts(ctx, parts) : NULL;
}

const nqv_operator *operator_scalar(nqv_context *ctx, size_t qubits, amplitude scalar)
{
    nqv_operator parts = {.form = FORM_LOW_RANK, .qubits = qubits, .scalar = scalar};
    return operator_from_parts(ctx, parts);
}

const nqv_operator *operator_low_rank(nqv_context *ctx, size_t qubits, amplitude scalar,
                                      const amplitude *columns, size_t rank, const amplitude *core)
{
    if (rank == 0)
        return operator_scalar(ctx, qubits, scalar);
    nqv_operator parts = {.form = FORM_LOW_RANK,
                          .qubits = qubits,
                          .entries = columns,
                          .scalar = scalar,
                          .rank = rank,
                          .core = core};
    return columns && core ? operator_from_parts(ctx, parts) : NULL;
}

const nqv_operator *operator_with_entries(nqv_context *ctx, const nqv_operator *op, size_t qubits,
                                          const amplitude *entries)
{
    if (op->form == FORM_DENSE)
        return operator_dense(ctx, qubits, entries);
    if (op->form == FORM_DIAGONAL)
        return operator_diagonal(ctx, qubits, entries);
    return operator_low_rank(ctx, qubits, op->scalar, entries, op->rank, op->core);
}

size_t operator_entry_count(const nqv_operator *op)
{
    if (!operator_is_flat(op))
        return 0;
    if (op->form == FORM_LOW_RANK)
        return op->rank ? op->rank << op->qubits : 0;
    return dimension_of(op->form == FORM_DENSE ? 2 * op->qubits : op->qubits);
}

bool index_fits(nqv_context *ctx, size_t bits)
{
    return (bits <= LIMIT_INDEX_BITS || vectors_new(ctx, bits, 1)) && !failed(ctx);
}

const nqv_operator *operator_of_columns(nqv_context *ctx, size_t qubits, amplitude scalar,
                                        const amplitude *columns, size_t rank,
                                        const double *weights)
{
    scope temporaries = scope_open(ctx);
    amplitude *core = vectors_zeroed(ctx, 0, rank * rank);
    for (size_t k = 0; core && k < rank; k++)
        core[k * rank + k] = weights ? weights[k] : 1;
    const nqv_operator *op = operator_low_rank(ctx, qubits, scalar, columns, rank, core);
    return scope_keep(ctx, temporaries, operator_settle(ctx, op));
}

const nqv_operator *operator_settle(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || op->form != FORM_LOW_RANK || rank_is_low(op->qubits, op->rank))
        return op;
    return operator_dense(ctx, op->qubits, flat_matrix(ctx, op));
}

const nqv_operator *operator_controlled(nqv_context *ctx, const nqv_operator *op, size_t controls)
{
    if (!op || controls == 0)
        return op;
    nqv_operator parts = {.form = FORM_CONTROLLED,
                          .qubits = op->qubits + controls,
                          .right = op->form == FORM_CONTROLLED ? op->right : op};
    return operator_from_parts(ctx, parts);
}

static nqv_operator *pooled(pool *members, nqv_operator parts)
{
    nqv_operator *op = pool_take(members, sizeof *op, _Alignof(nqv_operator));
    if (op) {
        *op = parts;
        op->is_unitary = true;
    }
    return op;
}

const nqv_operator *operator_pooled_gate(pool *members, size_t qubits, const amplitude *entries,
                                         size_t controls, const char *name)
{
    size_t size = dimension_of(qubits);
    bool is_diagonal = true;
    for (size_t i = 0; i < size * size; i++)
        is_diagonal = is_diagonal && (i % (size + 1) == 0 || entries[i] == 0);
    size_t count = is_diagonal ? size : size * size;
    amplitude *copy = pool_take(members, count * sizeof *copy, sizeof *copy);
    char *title = pool_take(members, strlen(name) + 1, sizeof title);
    if (!copy || !title)
        return NULL;
    for (size_t i = 0; i < count; i++)
        copy[i] = entries[is_diagonal ? i * (size + 1) : i];
    nqv_operator *op =
        pooled(members, (nqv_operator){.form = is_diagonal ? FORM_DIAGONAL : FORM_DENSE,
                                       .qubits = qubits,
                                       .entries = copy});
    if (op && controls > 0)
        op = pooled(
            members,
            (nqv_operator){.form = FORM_CONTROLLED, .qubits = qubits + controls, .right = op});
    if (op)
        op->name = memcpy(title, name, strlen(name) + 1);
    return op;
}

const nqv_operator *operator_named(nqv_context *ctx, const nqv_operator *op, const char *name)
{
    if (!op || !name)
        return op;
    nqv_operator parts = *op;
    parts.name = string_copy(ctx, name, strlen(name));
    parts.nearest_unitary = NULL;
    return operator_from_parts(ctx, parts);
}

const nqv_operator *operator_uncertain(nqv_context *ctx, const nqv_operator *op, double uncertainty)
{
    if (!op)
        return NULL;
    nqv_operator parts = *op;
    parts.uncertainty = uncertainty;
    parts.nearest_unitary = NULL;
    return operator_from_parts(ctx, parts);
}

bool operator_is_diagonal(const nqv_operator *op)
{
    if (op->form != FORM_LOW_RANK)
        return op->form == FORM_DIAGONAL;
    for (size_t k = 0; k < op->rank; k++) {
        size_t nonzero = 0;
        for (size_t i = 0; i < dimension_of(op->qubits) && nonzero < 2; i++)
            nonzero += op->entries[(k << op->qubits) + i] != 0;
        for (size_t j = 0; j < op->rank; j++)
            nonzero += j != k && op->core[k * op->rank + j] != 0 ? 2 : 0;
        if (nonzero > 1)
            return false;
    }
    return true;
}

/* V·core. */
static const amplitude *weighted_columns(nqv_context *ctx, const nqv_operator *op)
{
    return matrix_product(ctx, matrix_of(op->entries, dimension_of(op->qubits), op->rank),
                          matrix_of(op->core, op->rank, op->rank));
}

const amplitude *flat_matrix(nqv_context *ctx, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    if (!op || op->form == FORM_DENSE)
        return scope_keep(ctx, temporaries, op ? op->entries : NULL);
    amplitude *entries = vectors_zeroed(ctx, 2 * op->qubits, 1);
    if (!entries)
        return scope_keep(ctx, temporaries, NULL);
    size_t size = dimension_of(op->qubits);
    for (size_t i = 0; i < size; i++)
        entries[i * size + i] = op->form == FORM_DIAGONAL ? op->entries[i] : op->scalar;
    if (op->rank > 0)
        matrix_accumulate(ctx, entries, 1, matrix_of(weighted_columns(ctx, op), size, op->rank),
                          adjoint_of(op->entries, size, op->rank));
    return scope_keep(ctx, temporaries, entries);
}

const amplitude *flat_diagonal(nqv_context *ctx, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    if (!op || op->form == FORM_DIAGONAL)
        return scope_keep(ctx, temporaries, op ? op->entries : NULL);
    amplitude *entries = vectors_new(ctx, op->qubits, 1);
    const amplitude *weighted = op->rank > 0 ? weighted_columns(ctx, op) : NULL;
    if (!entries || (op->rank > 0 && !weighted))
        return scope_keep(ctx, temporaries, NULL);
    size_t size = dimension_of(op->qubits);
    for (size_t i = 0; i < size; i++)
        entries[i] = op->form == FORM_DENSE ? op->entries[i * size + i] : op->scalar;
    for (size_t i = 0; i < op->rank * size; i++)
        entries[i & (size - 1)] += weighted[i] * conj(op->entries[i]);
    return scope_keep(ctx, temporaries, entries);
}
