/* A circuit's state as a sum of basis states, behind one gate on each wire. A product state is then
 * one term, however wide. This shares no step with the blocks or the rotations. */
#ifndef NQV_CERTIFICATE_SPARSE_H
#define NQV_CERTIFICATE_SPARSE_H

#include "certificate/certificate.h"

typedef struct sparse_state {
    nqv_context *ctx;
    size_t wires;
    size_t words;
    size_t count;
    uint64_t *keys;
    amplitude *values;
    square *frames;
    bool *has_frame;
    size_t most_terms; /* past which it gives up */
    double error;      /* in length */
} sparse_state;

/* The terms of a state in a replay. */
#define MOST_REPLAYED_TERMS 1048576

/* All wires at 0. */
sparse_state *sparse_new(nqv_context *ctx, size_t wires, size_t most_terms);

void sparse_turn(sparse_state *state, wire on, square by);

/* With `renamed`, each wire of the gate stands for that entry of it. */
void sparse_apply(sparse_state *state, const operation *step, const wire *renamed);

/* The length of the part in which some of the marked wires are 1. */
double sparse_stray(sparse_state *state, const bool *marked);

typedef struct sparse_port {
    literal value;
    bool is_classical;
} sparse_port;

/* The two states at their ports, which uses them up. To stay short it may turn both alike on some
 * ports, and then sets `turned`. */
const spread *sparse_outputs(sparse_state *const states[SIDES], sparse_port *const ports[SIDES],
                             size_t count, bool *turned);

/* certificate/replay.c. The bounds from running two circuits on a product input. */
bounds terms_bounds(nqv_context *ctx, const nqv_pair *pair, const twins *both, witness *input,
                    size_t most_terms);

#endif
