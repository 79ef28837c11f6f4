/* Sums, products and adjoints, which keep structure where it is closed under them. The operands of
 * one call have equally many qubits. */
#ifndef NQV_OPERATOR_ALGEBRA_H
#define NQV_OPERATOR_ALGEBRA_H

#include "operator/operator.h"

/* factor·op. */
const nqv_operator *operator_scale(nqv_context *ctx, const nqv_operator *op, amplitude factor);

/* a + factor·b: in a flat form, unless both are of kets. */
const nqv_operator *operator_add(nqv_context *ctx, const nqv_operator *a, amplitude factor,
                                 const nqv_operator *b);

/* op + shift·I, likewise. */
const nqv_operator *operator_shift(nqv_context *ctx, const nqv_operator *op, amplitude shift);

const nqv_operator *operator_product(nqv_context *ctx, const nqv_operator *a,
                                     const nqv_operator *b);
const nqv_operator *operator_adjoint(nqv_context *ctx, const nqv_operator *op);

/* op†·op. */
const nqv_operator *operator_gram(nqv_context *ctx, const nqv_operator *op);

/* Whether every number that the operator stores is finite. */
bool operator_is_finite(const nqv_operator *op);

#endif
