/* Operators on more, fewer or reordered qubits. A mask has one bit for each qubit, qubit 0 being
 * the highest. */
#ifndef NQV_OPERATOR_TENSOR_H
#define NQV_OPERATOR_TENSOR_H

#include "operator/operator.h"

/* a ⊗ b, kept as its factors unless it is small; and for flat operators, in a flat form. */
const nqv_operator *operator_tensor(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b);
const nqv_operator *operator_kronecker(nqv_context *ctx, const nqv_operator *a,
                                       const nqv_operator *b);

/* The rest take and give flat operators. */

/* The operator on the `kept` qubits of that many, and the identity on the others. */
const nqv_operator *operator_extend(nqv_context *ctx, const nqv_operator *op, size_t qubits,
                                    size_t kept);

/* <0|op|0> on the qubits of `removed`, as an operator on the others. */
const nqv_operator *operator_restrict(nqv_context *ctx, const nqv_operator *op, size_t removed);

/* Σ [i]·op·[i] over the basis states i of the `measured` qubits. */
const nqv_operator *operator_dephase(nqv_context *ctx, const nqv_operator *op, size_t measured);

/* The operator with index bit b moved to bit destinations[b]. */
const nqv_operator *operator_permute(nqv_context *ctx, const nqv_operator *op,
                                     const unsigned char *destinations);

/* The qubits on which a dense or diagonal operator is the identity, up to rounding. */
size_t operator_idle_qubits(nqv_context *ctx, const nqv_operator *op);

#endif
