/* Finding the cheapest form of an operator. */
#ifndef NQV_OPERATOR_STRUCTURE_H
#define NQV_OPERATOR_STRUCTURE_H

#include "operator/operator.h"

/* A caller's full matrix, which must be finite, in the best form that fits it up to rounding. */
const nqv_operator *operator_from_matrix(nqv_context *ctx, size_t qubits, const amplitude *entries);

/* A diagonal operator as a scalar plus the entries that differ from it, or NULL, without failing,
 * if those are too many. Any other operator is returned as it is. */
const nqv_operator *operator_sparse_diagonal(nqv_context *ctx, const nqv_operator *op);

/* scalar·I + A, where A is the matrix less that scalar, pressed onto the span of the `count`
 * columns of `first` and of `second`. */
const nqv_operator *operator_on_span(nqv_context *ctx, size_t qubits, const amplitude *entries,
                                     amplitude scalar, const amplitude *first,
                                     const amplitude *second, size_t count);

/* A low-rank operator with orthonormal columns. */
const nqv_operator *operator_orthonormalise(nqv_context *ctx, const nqv_operator *op);

/* A flat hermitian operator with needless columns dropped, or in a cheaper form. */
const nqv_operator *operator_tidy(nqv_context *ctx, const nqv_operator *hermitian);

/* A low-rank hermitian operator with orthonormal columns and a diagonal core. */
const nqv_operator *operator_recompress(nqv_context *ctx, const nqv_operator *hermitian);

#endif
