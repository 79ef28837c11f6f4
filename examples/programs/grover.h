/* Grover's search for one marked item, on the qubits q0, q1, … */
#ifndef EXAMPLES_PROGRAMS_GROVER_H
#define EXAMPLES_PROGRAMS_GROVER_H

#include "../support/report.h"

typedef struct grover_operators {
    nqv_operator *marked;     /* the projector on the item */
    nqv_operator *oracle;     /* changes the sign of the item */
    nqv_operator *reflection; /* changes the sign of |0…0> */
} grover_operators;

/* The operators for an item such as "0110". None of them is ever a full matrix. */
grover_operators grover_operators_for(nqv_context *ctx, const char *item);

/* The claim that so many rounds find the item with at least this probability. */
triple grover_finds(nqv_context *ctx, grover_operators operators, uint64_t rounds,
                    double probability);

/* What theory says: the best number of rounds, and the probability of success after any number. */
uint64_t grover_best_rounds(size_t qubits);
double grover_probability(size_t qubits, uint64_t rounds);

#endif
