/* Operators of the form FORM_KETS: scalar·I + V·core·V†, where the columns of V are kets that are
 * short sums of products. Nothing here costs 2^qubits. */
#ifndef NQV_OPERATOR_KETS_H
#define NQV_OPERATOR_KETS_H

#include "base/list.h"
#include "operator/ket.h"
#include "operator/operator.h"

/* It holds the list of product_sum, and the core. */
const nqv_operator *operator_of_kets(nqv_context *ctx, size_t qubits, amplitude scalar,
                                     const list *kets, const amplitude *core);

/* |a><b|, in the form that suits the kets. */
const nqv_operator *operator_outer(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b);

/* Whether the form is FORM_KETS, or a multiple of I, which is that with no column. */
static inline bool operator_is_of_kets(const nqv_operator *op)
{
    return op->form == FORM_KETS || operator_is_scalar(op);
}

/* Whether some factor has that form. */
bool operator_has_kets(const nqv_operator *op);

/* a_factor·a + b_factor·b, for two such operators. */
const nqv_operator *kets_sum(nqv_context *ctx, amplitude a_factor, const nqv_operator *a,
                             amplitude b_factor, const nqv_operator *b);

/* The same operator in low rank. */
const nqv_operator *kets_flat(nqv_context *ctx, const nqv_operator *op);

/* The operator on an orthonormal basis of its columns, and on some directions beside them, where it
 * is the scalar. Whatever is a function of the operator can be done on that small one. */
typedef struct kets_picture {
    const nqv_operator *small;
    const list *basis;
} kets_picture;

kets_picture kets_shrunk(nqv_context *ctx, const nqv_operator *op);
const nqv_operator *kets_grown(nqv_context *ctx, size_t qubits, kets_picture picture);

/* Orthonormal kets that span the eigenvalues above a threshold, of a hermitian one. It gives up if
 * the scalar is above that. */
const list *kets_above(nqv_context *ctx, const nqv_operator *op, double threshold);

/* The projector on the span of some kets, in the form that suits them. */
const nqv_operator *operator_span(nqv_context *ctx, const list *kets);

#endif
