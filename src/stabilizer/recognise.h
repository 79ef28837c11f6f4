/* Matrices as Clifford gates and as stabilizer codes. Each comes with how far it is from that. */
#ifndef NQV_STABILIZER_RECOGNISE_H
#define NQV_STABILIZER_RECOGNISE_H

#include "operator/code.h"

/* A fault after a gate this wide has 255 Paulis. */
#define MOST_CLIFFORD_QUBITS 4

/* i^phase·X^x·Z^z, where the first qubit has the highest bit. */
typedef struct short_pauli {
    unsigned phase;
    size_t x;
    size_t z;
} short_pauli;

typedef struct clifford_gate {
    short_pauli images[2 * MOST_CLIFFORD_QUBITS]; /* U†·X_k·U at 2k, and U†·Z_k·U at 2k + 1 */
    double deviation; /* bounds the distance from such a gate, up to a phase; may be infinite */
} clifford_gate;

clifford_gate clifford_of(nqv_context *ctx, const nqv_operator *gate);

/* The deviation that a true Clifford gate may get from its last digits. */
double clifford_rounding(size_t qubits);

/* The code whose space some orthonormal columns span, or whose projector an operator is. NULL,
 * without failing, if there is none within the tolerance. Otherwise it adds to `deviation`. */
const stabilizer_code *code_of_columns(nqv_context *ctx, size_t qubits, const amplitude *columns,
                                       size_t count, double *deviation);
const stabilizer_code *code_of_operator(nqv_context *ctx, const nqv_operator *op,
                                        double *deviation);

#endif
