/* Super-operators as Kraus operators, read off a run on Σ |i>|i>: each column of the output is one
 * Kraus operator. */
#ifndef NQV_SEMANTICS_CHANNEL_H
#define NQV_SEMANTICS_CHANNEL_H

#include "base/list.h"
#include "state/state.h"

/* The Kraus operators on `system` of the output of a run on the state that entangles `reference`
 * with it. */
const list *channel_kraus(nqv_context *ctx, const nqv_state *output, const qubit_list *reference,
                          const qubit_list *system);

/* Σ K†·p·K, with each K on the listed qubits. */
const predicate *channel_adjoint(nqv_context *ctx, const list *kraus, const qubit_list *system,
                                 const predicate *p);

#endif
