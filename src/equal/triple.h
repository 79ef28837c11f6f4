/* Refinement of small programs by their sets of super-operators, and triples that refute it. */
#ifndef NQV_EQUAL_TRIPLE_H
#define NQV_EQUAL_TRIPLE_H

#include "certificate/sets.h"

#define SETS_WORK 6e9

typedef struct set_outcome {
    double upper;
    bool assumes;
    bool cut_off;            /* a loop was not followed to its end */
    const nqv_proof *triple; /* refuted for the implementation, and true of the specification */
} set_outcome;

/* If it holds, the moves for direction `side` are appended. */
set_outcome sets_compare(nqv_context *ctx, refining asked, certificate *moves, size_t side);

/* Such a triple from a product input of a set of qubits, for programs without choice; or NULL. */
const nqv_proof *product_triple(nqv_context *ctx, refining asked, const qubit_list *system,
                                const witness *input);

#endif
