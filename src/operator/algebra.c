#include "operator/algebra.h"

#include "linalg/slice.h"
#include "operator/action.h"
#include "operator/kets.h"
#include "operator/structure.h"
#include "operator/tensor.h"

#include <string.h>

bool operator_is_finite(const nqv_operator *op)
{
    if (op->right)
        return operator_is_finite(op->right) && (!op->left || operator_is_finite(op->left));
    return amplitudes_finite(&op->scalar, 1) &&
           amplitudes_finite(op->entries, operator_entry_count(op)) &&
           amplitudes_finite(op->core, op->rank * op->rank);
}

static amplitude *scaled(nqv_context *ctx, const amplitude *entries, size_t count, amplitude factor)
{
    amplitude *result = vectors_new(ctx, 0, count);
    if (result)
        amplitudes_scale(result, factor, entries, count);
    return result;
}

const nqv_operator *operator_scale(nqv_context *ctx, const nqv_operator *op, amplitude factor)
{
    if (!op || factor == 1)
        return op;
    if (factor == 0)
        return operator_scalar(ctx, op->qubits, 0);
    if (op->form == FORM_KETS)
        return kets_sum(ctx, factor, op, 1, operator_scalar(ctx, op->qubits, 0));
    if (op->form == FORM_TENSOR)
        return operator_tensor(ctx, op->left, operator_scale(ctx, op->right, factor));
    op = operator_flat(ctx, op);
    if (!op)
        return NULL;
    if (op->form == FORM_LOW_RANK)
        return operator_low_rank(ctx, op->qubits, factor * op->scalar, op->entries, op->rank,
                                 scaled(ctx, op->core, op->rank * op->rank, factor));
    return operator_with_entries(ctx, op, op->qubits,
                                 scaled(ctx, op->entries, operator_entry_count(op), factor));
}

const nqv_operator *operator_shift(nqv_context *ctx, const nqv_operator *op, amplitude shift)
{
    if (op && op->form == FORM_KETS)
        return operator_of_kets(ctx, op->qubits, op->scalar + shift, op->kets, op->core);
    op = operator_flat(ctx, op);
    if (!op || shift == 0)
        return op;
    if (op->form == FORM_LOW_RANK)
        return operator_low_rank(ctx, op->qubits, op->scalar + shift, op->entries, op->rank,
                                 op->core);
    size_t size = dimension_of(op->qubits);
    amplitude *entries = amplitudes_copy(ctx, op->entries, operator_entry_count(op));
    for (size_t i = 0; entries && i < size; i++)
        entries[op->form == FORM_DENSE ? i * size + i : i] += shift;
    return operator_with_entries(ctx, op, op->qubits, entries);
}

static amplitude *added(nqv_context *ctx, const amplitude *a, amplitude factor, const amplitude *b,
                        size_t count)
{
    amplitude *result = a && b ? amplitudes_copy(ctx, a, count) : NULL;
    if (result)
        amplitudes_add(result, factor, b, count);
    return result;
}

/* scalar·I + a_factor·(a's columns) + b_factor·(b's columns) + Va·between·Vb†. */
static const nqv_operator *joined(nqv_context *ctx, amplitude scalar, const nqv_operator *a,
                                  amplitude a_factor, const nqv_operator *b, amplitude b_factor,
                                  const amplitude *between)
{
    size_t offset = a->entries == b->entries ? 0 : a->rank;
    size_t rank = offset + b->rank;
    amplitude *core = vectors_zeroed(ctx, 0, rank * rank);
    for (size_t j = 0; core && j < a->rank; j++)
        amplitudes_add(core + j * rank, a_factor, a->core + j * a->rank, a->rank);
    for (size_t j = 0; core && j < b->rank; j++) {
        amplitude *column = core + (offset + j) * rank;
        amplitudes_add(column + offset, b_factor, b->core + j * b->rank, b->rank);
        if (between)
            amplitudes_add(column, 1, between + j * a->rank, a->rank);
    }
    const amplitude *columns = a->entries;
    if (offset > 0)
        columns = amplitudes_join(ctx, a->entries, operator_entry_count(a), b->entries,
                                  operator_entry_count(b));
    return operator_low_rank(ctx, a->qubits, scalar, columns, rank, core);
}

static const nqv_operator *flat_sum(nqv_context *ctx, const nqv_operator *a, amplitude factor,
                                    const nqv_operator *b)
{
    if (!a || !b)
        return NULL;
    if (operator_is_scalar(b))
        return operator_shift(ctx, a, factor * b->scalar);
    if (operator_is_scalar(a))
        return operator_shift(ctx, operator_scale(ctx, b, factor), a->scalar);
    if ((a->form == FORM_DIAGONAL && operator_is_diagonal(b)) ||
        (b->form == FORM_DIAGONAL && operator_is_diagonal(a)))
        return operator_diagonal(ctx, a->qubits,
                                 added(ctx, operator_diagonal_of(ctx, a), factor,
                                       operator_diagonal_of(ctx, b), dimension_of(a->qubits)));
    if (a->form != FORM_DENSE && b->form != FORM_DENSE) {
        const nqv_operator *low_a = operator_sparse_diagonal(ctx, a);
        const nqv_operator *low_b = operator_sparse_diagonal(ctx, b);
        if (low_a && low_b && (low_a->rank == 0 || low_b->rank == 0))
            return flat_sum(ctx, low_a, factor, low_b);
        if (low_a && low_b)
            return operator_settle(ctx, joined(ctx, low_a->scalar + factor * low_b->scalar, low_a,
                                               1, low_b, factor, NULL));
    }
    return operator_dense(ctx, a->qubits,
                          added(ctx, operator_matrix(ctx, a), factor, operator_matrix(ctx, b),
                                dimension_of(2 * a->qubits)));
}

const nqv_operator *operator_add(nqv_context *ctx, const nqv_operator *a, amplitude factor,
                                 const nqv_operator *b)
{
    if (a && b && operator_is_of_kets(a) && operator_is_of_kets(b) && a->rank + b->rank > 0)
        return kets_sum(ctx, 1, a, factor, b);
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries,
                      flat_sum(ctx, operator_flat(ctx, a), factor, operator_flat(ctx, b)));
}

static const nqv_operator *low_rank_product(nqv_context *ctx, const nqv_operator *a,
                                            const nqv_operator *b)
{
    size_t size = dimension_of(a->qubits);
    const amplitude *overlap = matrix_product(ctx, adjoint_of(a->entries, size, a->rank),
                                              matrix_of(b->entries, size, b->rank));
    const amplitude *half = matrix_product(ctx, matrix_of(a->core, a->rank, a->rank),
                                           matrix_of(overlap, a->rank, b->rank));
    const amplitude *between = matrix_product(ctx, matrix_of(half, a->rank, b->rank),
                                              matrix_of(b->core, b->rank, b->rank));
    return operator_settle(ctx,
                           joined(ctx, a->scalar * b->scalar, a, b->scalar, b, a->scalar, between));
}

static const nqv_operator *flat_product(nqv_context *ctx, const nqv_operator *a,
                                        const nqv_operator *b)
{
    if (!a || !b)
        return NULL;
    if (operator_is_scalar(a) || operator_is_scalar(b))
        return operator_product(ctx, a, b);
    if (a->form == FORM_LOW_RANK && b->form == FORM_LOW_RANK)
        return low_rank_product(ctx, a, b);
    if (operator_is_diagonal(a) && operator_is_diagonal(b))
        return operator_diagonal(ctx, a->qubits,
                                 operator_times(ctx, a, operator_diagonal_of(ctx, b), 1));
    return operator_dense(ctx, a->qubits,
                          operator_times(ctx, a, operator_matrix(ctx, b), dimension_of(a->qubits)));
}

const nqv_operator *operator_product(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b)
{
    if (!a || !b)
        return NULL;
    if (operator_is_scalar(a))
        return operator_scale(ctx, b, a->scalar);
    if (operator_is_scalar(b))
        return operator_scale(ctx, a, b->scalar);
    scope temporaries = scope_open(ctx);
    const nqv_operator *product = NULL;
    if (a->form != b->form || !a->right || a->right->qubits != b->right->qubits)
        product = flat_product(ctx, operator_flat(ctx, a), operator_flat(ctx, b));
    else if (a->form == FORM_TENSOR)
        product = operator_tensor(ctx, operator_product(ctx, a->left, b->left),
                                  operator_product(ctx, a->right, b->right));
    else
        product = operator_controlled(ctx, operator_product(ctx, a->right, b->right),
                                      a->qubits - a->right->qubits);
    return scope_keep(ctx, temporaries, product);
}

const nqv_operator *operator_adjoint(nqv_context *ctx, const nqv_operator *op)
{
    if (!op)
        return NULL;
    if (op->form == FORM_CODE)
        return op;
    if (op->form == FORM_TENSOR)
        return operator_tensor(ctx, operator_adjoint(ctx, op->left),
                               operator_adjoint(ctx, op->right));
    if (op->form == FORM_CONTROLLED)
        return operator_controlled(ctx, operator_adjoint(ctx, op->right),
                                   op->qubits - op->right->qubits);
    if (operator_is_scalar(op))
        return operator_scalar(ctx, op->qubits, conj(op->scalar));
    if (op->form == FORM_KETS)
        return operator_of_kets(ctx, op->qubits, conj(op->scalar), op->kets,
                                matrix_transpose(ctx, op->core, op->rank, op->rank, true));
    if (op->form == FORM_LOW_RANK)
        return operator_low_rank(ctx, op->qubits, conj(op->scalar), op->entries, op->rank,
                                 matrix_transpose(ctx, op->core, op->rank, op->rank, true));
    size_t size = dimension_of(op->qubits);
    return operator_with_entries(
        ctx, op, op->qubits,
        matrix_transpose(ctx, op->entries, size, op->form == FORM_DENSE ? size : 1, true));
}

const nqv_operator *operator_gram(nqv_context *ctx, const nqv_operator *op)
{
    return operator_product(ctx, operator_adjoint(ctx, op), op);
}
