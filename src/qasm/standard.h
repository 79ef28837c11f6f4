/* The gates that need no definition: U and gphase, those of stdgates.inc and of Qiskit's
 * qelib1.inc, and those of Amazon Braket, whose files include nothing. */
#ifndef NQV_QASM_STANDARD_H
#define NQV_QASM_STANDARD_H

#include "base/pool.h"
#include "linalg/amplitude.h"

#include <nqv/types.h>

#define MOST_STANDARD_PARAMETERS 4

typedef enum gate_shape {
    SHAPE_BUILTIN, /* the library's operator `builtin` */
    SHAPE_IDLE,
    SHAPE_GLOBAL_PHASE,
    SHAPE_PHASE,
    SHAPE_RX,
    SHAPE_RY,
    SHAPE_RZ,
    SHAPE_SX,
    SHAPE_SXDG,
    SHAPE_U,
    SHAPE_U2,
    SHAPE_U3,
    SHAPE_EULER, /* Qiskit's U, times the phase of a fourth parameter */
    SHAPE_GPI,
    SHAPE_GPI2,
    SHAPE_PRX,
    SHAPE_RXX, /* this and all below it are on two qubits */
    SHAPE_RYY,
    SHAPE_RZZ,
    SHAPE_RCCX,
    SHAPE_RC3X,
    SHAPE_ISWAP,
    SHAPE_PSWAP,
    SHAPE_XY,
    SHAPE_ECR,
    SHAPE_MS,
    SHAPE_PHASE00,
    SHAPE_PHASE01,
    SHAPE_PHASE10
} gate_shape;

typedef struct standard_gate {
    const char *name;
    gate_shape shape;
    unsigned char parameters;
    unsigned char qubits;
    unsigned char controls; /* the qubits before those of the shape */
    bool is_braket;
    const char *builtin;
} standard_gate;

/* The gate of this name, or NULL; and each gate in turn, then NULL. */
const standard_gate *standard_find(const char *name);
const standard_gate *standard_at(size_t index);

/* The operator of any gate but gphase, which the pool keeps. Parameters that it does not have must
 * be zero. The two versions of the language give U, u2 and u3 different phases. */
const nqv_operator *standard_operator(pool *members, const standard_gate *gate,
                                      const double parameters[MOST_STANDARD_PARAMETERS],
                                      bool is_version_2);

/* exp(i·angle), which is exact where the angle is the double nearest to a small multiple of π/2. */
amplitude standard_turn(double angle);

#endif
