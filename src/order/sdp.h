/* The one semidefinite program of the library, solved by CSDP. */
#ifndef NQV_ORDER_SDP_H
#define NQV_ORDER_SDP_H

#include "linalg/amplitude.h"

/* A proposal, not a certificate: CSDP's status is ignored. */
typedef struct saddle {
    double *weights;    /* finite, nonnegative, and summing to 1 */
    amplitude *density; /* finite, hermitian, of trace 1, and positive up to rounding */
} saddle;

/* For `count` hermitian size × size matrices A_i, one after the other, looks for the weights λ and
 * the state ρ of  min over λ of λmax(Σ λ_i A_i) = max over ρ of min_i tr(A_i ρ). */
saddle *sdp_minimax(nqv_context *ctx, const amplitude *matrices, size_t size, size_t count);

#endif
