/* Controlled gates and tensor products, multiplied out. */
#include "linalg/slice.h"
#include "operator/code.h"
#include "operator/kets.h"
#include "operator/tensor.h"

/* The identity with `block` in its last rows and columns. */
static const nqv_operator *flat_controlled(nqv_context *ctx, size_t qubits,
                                           const nqv_operator *block)
{
    if (!block)
        return NULL;
    bool diagonal = operator_is_diagonal(block);
    const nqv_operator *identity = operator_scalar(ctx, qubits, 1);
    const amplitude *ones = diagonal ? flat_diagonal(ctx, identity) : flat_matrix(ctx, identity);
    const amplitude *inner = diagonal ? flat_diagonal(ctx, block) : flat_matrix(ctx, block);
    if (!ones || !inner)
        return NULL;
    slice last = {slice_whole(block->qubits).free,
                  dimension_of(qubits) - dimension_of(block->qubits)};
    slice_copy(object_cache(ones), diagonal ? last : slice_square(last, qubits), inner,
               slice_whole(diagonal ? block->qubits : 2 * block->qubits));
    return diagonal ? operator_diagonal(ctx, qubits, ones) : operator_dense(ctx, qubits, ones);
}

const nqv_operator *operator_flat(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || operator_is_flat(op))
        return op;
    if (op->form == FORM_KETS)
        return kets_flat(ctx, op);
    if (op->form == FORM_CODE)
        return code_flat(ctx, op->code);
    scope temporaries = scope_open(ctx);
    const nqv_operator *right = operator_flat(ctx, op->right);
    if (op->form == FORM_CONTROLLED)
        return scope_keep(ctx, temporaries, flat_controlled(ctx, op->qubits, right));
    return scope_keep(ctx, temporaries,
                      operator_kronecker(ctx, operator_flat(ctx, op->left), right));
}

const amplitude *operator_matrix(nqv_context *ctx, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, flat_matrix(ctx, operator_flat(ctx, op)));
}

const amplitude *operator_diagonal_of(nqv_context *ctx, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, flat_diagonal(ctx, operator_flat(ctx, op)));
}
