/* Gates: their calls, their modifiers, and the operators that they come to. */
#ifndef NQV_QASM_GATE_H
#define NQV_QASM_GATE_H

#include "qasm/gate_cache.h"
#include "qasm/syntax.h"

/* One step of a gate under a modifier. These live in the scratch arena and the present scope. */
typedef struct operation {
    const nqv_operator *op; /* NULL for a global phase */
    double phase;
    size_t controls;
    size_t count;
    const uint32_t *wires; /* the controls first */
    const bool *is_negated;
} operation;

void run_gate(reading *in, const statement *written);

/* qasm/power.c. Raises the reading's operations from this one on, as one gate, to a power. */
void operations_raise(reading *in, size_t first, double exponent);

#endif
