/* The spectrum of a flat hermitian operator. Numbers are NaN after a failure. */
#ifndef NQV_OPERATOR_HERMITIAN_H
#define NQV_OPERATOR_HERMITIAN_H

#include "operator/operator.h"

/* The greatest eigenvalue, the least, and the greatest size of any. */
double operator_greatest(nqv_context *ctx, const nqv_operator *op);
double operator_least(nqv_context *ctx, const nqv_operator *op);
double operator_norm(nqv_context *ctx, const nqv_operator *op);

/* Whether sign·op ⊑ bound·I, up to rounding. For a dense operator it is one Cholesky factorisation.
 */
bool operator_below(nqv_context *ctx, const nqv_operator *op, double sign, double bound);

/* An upper bound on the greatest eigenvalue: that eigenvalue, or `goal` if that is cheaper. */
double operator_bound(nqv_context *ctx, const nqv_operator *op, double goal);

/* Up to `count` leading eigenvectors, at least one. Those of a large dense operator are estimates
 * unless they must be `exact`. */
const spectrum *operator_top(nqv_context *ctx, const nqv_operator *op, size_t count, bool exact);

/* An orthonormal basis of the eigenvectors whose eigenvalues exceed `threshold`, with those. */
const spectrum *operator_above(nqv_context *ctx, const nqv_operator *op, double threshold);

/* The operator with each eigenvalue x replaced by function(x, parameter). */
typedef double (*eigenvalue_function)(double eigenvalue, double parameter);
const nqv_operator *operator_map(nqv_context *ctx, const nqv_operator *op,
                                 eigenvalue_function function, double parameter);

/* 1 above the parameter and 0 otherwise: maps an operator to a projector. */
double eigenvalue_above(double eigenvalue, double threshold);

#endif
