/* The adjoints of the basic statements, on one predicate. */
#ifndef NQV_ASSERTION_TRANSFORM_H
#define NQV_ASSERTION_TRANSFORM_H

#include "assertion/predicate.h"
#include "operator/measurement.h"

/* U†·p·U, where U applies the unitary steps in order, `rounds` times. Steps outside the predicate's
 * light cone cost nothing. */
const predicate *predicate_conjugate(nqv_context *ctx, const predicate *p, const placed *steps,
                                     size_t count, uint64_t rounds);

/* K†·p·K, for any K. */
const predicate *predicate_sandwich(nqv_context *ctx, const predicate *p, placed kraus);

/* P·p·P, for a projector P. */
const predicate *predicate_press(nqv_context *ctx, const predicate *p, const predicate *projector);

/* K†·then_case·K for the `then` operator, plus the same for the `else` operator. */
const predicate *predicate_measure(nqv_context *ctx, const nqv_measurement *measurement,
                                   const qubit_list *targets, const predicate *then_case,
                                   const predicate *else_case);

/* Σ |i><0|·p·|0><i| and Σ |i><i|·p·|i><i|, over the basis states of the listed qubits. */
const predicate *predicate_reset(nqv_context *ctx, const predicate *p, const qubit_list *targets);
const predicate *predicate_dephase(nqv_context *ctx, const predicate *p, const qubit_list *targets);

#endif
