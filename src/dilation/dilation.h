/* A program as a unitary circuit on wires. Each wire starts as an input or at 0. At the end some
 * are measured, some are read by ports, and the rest are thrown away.
 *
 * A measured wire is only ever used as a control, so its measurement can wait until the end. A
 * reset moves a qubit to a new wire, a swap renames two, a loop becomes one gate, and a choice is a
 * test of a further input. */
#ifndef NQV_DILATION_DILATION_H
#define NQV_DILATION_DILATION_H

#include "dilation/pair.h"

typedef uint32_t wire;
#define NO_WIRE UINT32_MAX
#define NO_INPUT SIZE_MAX

/* The targets of one gate. Its matrix then has 4^this entries. */
#define MOST_TARGETS 10

/* The value of a wire, or its negation. Without a wire it is the constant `negated`. */
typedef struct literal {
    wire on;
    bool negated;
} literal;

/* A matrix on the targets, where all the controls are true. The first target is the highest bit. */
typedef struct operation {
    uint32_t controls;
    uint32_t targets;
    const literal *operands; /* the controls, then the targets */
    const amplitude *matrix;
    size_t line;
} operation;

static inline size_t operation_width(const operation *step)
{
    return (size_t)step->controls + step->targets;
}

/* Whether the gate commutes with Z on its operand with this index. */
bool operation_keeps(const operation *step, size_t operand);

typedef struct wire_role {
    size_t input;     /* the pair's inputs come first, and then the choices; or NO_INPUT */
    uint64_t lineage; /* how it came about: a guess at its twin on the other side, no more */
    bool measured;
} wire_role;

typedef struct dilation {
    size_t wire_count;
    wire_role *wires;
    size_t count;
    operation *operations;
    size_t port_count;
    literal *ports;
    size_t choices;
    double error; /* its distance from the program */
    bool assumes; /* see linalg/rounding.h */
} dilation;

static inline bool port_is_classical(const dilation *circuit, literal port)
{
    return port.on == NO_WIRE || circuit->wires[port.on].measured;
}

typedef enum dilation_style {
    STYLE_FUSED = 1,     /* runs of gates on two qubits become one gate */
    STYLE_SIMPLIFIED = 2 /* gates on known values are evaluated, and those that no port feels go */
} dilation_style;

/* One side's circuit. With a `resolution` from 1 on, the digits of resolution − 1 make its choices.
 * It gives up on a program that may not end, or has a loop that is wide or has a choice. */
const dilation *dilation_of(nqv_context *ctx, const nqv_pair *pair, size_t side, unsigned style,
                            uint64_t resolution);

/* dilation/twins.c. Two circuits with the same inputs. */
typedef struct twins {
    const dilation *sides[SIDES];
    wire *partners[SIDES]; /* of each wire, the one that starts as it does; or NO_WIRE */
} twins;

/* Inputs are partners. With `by_lineage` so are wires that start at 0 and came about alike. */
const twins *twins_of(nqv_context *ctx, const dilation *first, const dilation *second,
                      bool by_lineage);

static inline double twins_error(const twins *both)
{
    return both->sides[0]->error + both->sides[1]->error;
}

static inline bool twins_assume(const twins *both)
{
    return both->sides[0]->assumes || both->sides[1]->assumes;
}

#endif
