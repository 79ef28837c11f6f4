/* Gates applied in place to vectors, never extended to the full space. */
#ifndef NQV_LINALG_CIRCUIT_H
#define NQV_LINALG_CIRCUIT_H

#include "base/limits.h"
#include "linalg/amplitude.h"

typedef enum gate_form {
    GATE_DENSE,    /* entries: 2^width × 2^width */
    GATE_DIAGONAL, /* entries: 2^width */
    GATE_LOW_RANK  /* scalar·I + V·core·V†; entries: V, 2^width × rank; core: rank × rank */
} gate_form;

/* Any linear map on some bits of a vector's index; it need not be unitary. The width, and the rank,
 * may be zero. */
typedef struct gate {
    gate_form form;
    unsigned char bits[LIMIT_INDEX_BITS]; /* bits[0] is the most significant of the gate's index */
    bool transposed;                      /* apply the transpose of the matrix… */
    bool conjugated;                      /* …and its complex conjugate; both make the adjoint */
    size_t width;                         /* how many `bits` there are */
    uint64_t controls;                    /* the gate acts where all these other bits are 1 */
    const amplitude *entries;
    amplitude scalar;
    size_t rank;
    const amplitude *core;
} gate;

/* Applies gates[0], gates[1], … and that `rounds` times, to each of `vector_count` vectors of
 * 2^bits amplitudes. The result does not depend on the number of threads. Returns !failed(). */
bool circuit_run(nqv_context *ctx, const gate *gates, size_t gate_count, uint64_t rounds,
                 amplitude *vectors, size_t bits, size_t vector_count);

#endif
