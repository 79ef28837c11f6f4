/* Proofs that clauses have no model, and their checker. It shares nothing with the solver. */
#ifndef NQV_SAT_REFUTATION_H
#define NQV_SAT_REFUTATION_H

#include "sat/cnf.h"

/* In the binary DRAT format: 'a' or 'd' to add or delete a clause, its literals, and 0. A literal
 * is 2·variable + (1 if negated), in groups of seven bits, the lowest first. */
typedef struct refutation {
    size_t length;
    size_t capacity;
    unsigned char *bytes;
} refutation;

/* Whether each added clause follows by unit propagation, until the clauses contradict each other.
 * Any bytes may be given. False after a failure. */
bool refutation_holds(nqv_context *ctx, const cnf *clauses, const refutation *proof);

#endif
