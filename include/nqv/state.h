/* States: positive operators of trace at most 1 on named qubits. Every other qubit is in |0>. */
#ifndef NQV_STATE_H
#define NQV_STATE_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* The state with this density operator, which must be positive, with trace at most 1, within the
 * tolerance. */
NQV_API nqv_state *nqv_state_new(nqv_context *ctx, const nqv_operator *density, const char *qubits);

/* The pure state along a nonzero ket, which is normalised first. */
NQV_API nqv_state *nqv_state_pure(nqv_context *ctx, const nqv_ket *ket, const char *qubits);

/* The qubits that the state lives on; "" when all qubits are in |0>. */
NQV_API const char *nqv_state_qubits(nqv_context *ctx, const nqv_state *state);

/* The trace. */
NQV_API double nqv_state_trace(const nqv_state *state);

/* The density operator of the listed qubits, with all others traced out. */
NQV_API nqv_operator *nqv_state_operator(nqv_context *ctx, const nqv_state *state,
                                         const char *qubits);

/* The state in Dirac notation with its qubits, cut short when it is long. */
NQV_API const char *nqv_state_text(nqv_context *ctx, const nqv_state *state);

/* Gives up a reference. */
NQV_API void nqv_state_release(nqv_state *state);

NQV_END_DECLARATIONS

#endif
