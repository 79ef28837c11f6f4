/* Gates: their calls, their modifiers, and the operators that they come to. */
#ifndef NQV_QASM_GATE_H
#define NQV_QASM_GATE_H

#include "qasm/gate_cache.h"
#include "qasm/syntax.h"

/* One step of a gate under a modifier. These live in the scratch arena and the present scope. */
typedef struct operation {
    const nqv_operator *op; /* NULL for a global phase */
    double phase;           /* or the angle of `rotation` */
    double uncertainty;     /* of a root: how far rounding may have moved it */
    size_t controls;
    size_t count;
    const uint32_t *wires; /* the controls first */
    const bool *is_negated;
    const standard_gate *rotation; /* the gate, if its powers multiply its angle */
    /* If there are rounds, the step only repeats these parts. */
    uint64_t rounds;
    struct operation **parts;
    size_t part_count;
    bool is_one_place; /* for a fault, on the wires; without this it has none */
} operation;

/* A copy of a step, with a list of its parts that may be changed. */
operation *operation_copy(reading *in, const operation *step);

void run_gate(reading *in, const statement *written);

/* qasm/root.c. Appends the power, between −1 and 1, of so many operations from this one on. */
void operations_append_root(reading *in, size_t first, size_t count, double exponent);

/* qasm/power.c. Raises the reading's operations from this one on, as one gate, to a power. */
void operations_raise(reading *in, size_t first, double exponent);

/* Replaces them by a step that has them as its parts. */
void operations_enclose(reading *in, size_t first, operation whole);

#endif
