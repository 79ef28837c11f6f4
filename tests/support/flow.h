/* Super-operators as terms over Kraus operators on the full space. They live in the pool. */
#ifndef TESTS_SUPPORT_FLOW_H
#define TESTS_SUPPORT_FLOW_H

#include "dense.h"

/* A loop on at most this many qubits is summed as a matrix, and may be slow or diverge. A larger
 * one is iterated, and must lose a good share of every state in each round. */
#define FLOW_SOLVED_QUBITS 3

typedef struct flow flow;

/* ρ ↦ KρK†; first and then second; their sum; and Σ over n of n rounds and then the exit. */
const flow *flow_kraus(const dense *kraus);
const flow *flow_then(const flow *first, const flow *second);
const flow *flow_plus(const flow *first, const flow *second);
const flow *flow_loop(const flow *round, const flow *exit);

/* Measures each listed letter, and leaves the outcome |1> as |image>: 0 for `:= 0`, else 1. */
const flow *flow_collapse(const char *listed, size_t qubits, size_t image);

/* E(ρ) and E†(M). */
const dense *flow_forward(const flow *map, const dense *state);
const dense *flow_backward(const flow *map, const dense *predicate);

#endif
