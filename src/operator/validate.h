/* The checks on a caller's operators. One that is valid within the tolerance is replaced by the
 * nearest valid one, so that no defect is left to grow in a loop. Any other fails the call. */
#ifndef NQV_OPERATOR_VALIDATE_H
#define NQV_OPERATOR_VALIDATE_H

#include "operator/operator.h"

/* The operator's name for a message, or `otherwise`. */
const char *operator_title(const nqv_operator *op, const char *otherwise);

/* Whether the call can go on with a name that a caller gave. */
bool name_given(nqv_context *ctx, const char *name);

const nqv_operator *operator_as_unitary(nqv_context *ctx, const nqv_operator *op);

/* These give flat operators, but for a predicate of kets, and a projector of kets that no array
 * could hold. `title` names the operator in a message. */
const nqv_operator *operator_as_hermitian(nqv_context *ctx, const nqv_operator *op,
                                          const char *title);
const nqv_operator *operator_as_predicate(nqv_context *ctx, const nqv_operator *op,
                                          const char *title);
const nqv_operator *operator_as_projector(nqv_context *ctx, const nqv_operator *op,
                                          const char *title);

/* ‖P² − P‖ for a hermitian operator, or a bound on it if that is negligible. */
double operator_projector_defect(nqv_context *ctx, const nqv_operator *op);

/* Moves the operators K to the nearest with Σ K†K = I, if they are within the tolerance of that.
 * Returns ‖Σ K†K − I‖ as it was. */
double operators_complete(nqv_context *ctx, const nqv_operator **kraus, size_t count);

/* What to do about a deviation that looks like lost digits, to end a message; or "". */
const char *precision_advice(double deviation);

#endif
