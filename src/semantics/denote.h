/* ⟦S⟧ as the set of its outputs on a maximally entangled state. */
#ifndef NQV_SEMANTICS_DENOTE_H
#define NQV_SEMANTICS_DENOTE_H

#include "program/program.h"
#include "state/state.h"

#include <nqv/semantics.h>

struct nqv_superoperator {
    const qubit_list *system;    /* as listed */
    const qubit_list *reference; /* one qubit for each of those */
    const nqv_state *output;     /* the Choi matrix over the dimension */
    const predicate *choi;       /* the same as an operator */
    const nqv_scheduler *scheduler;
    const list *kraus;
};

struct nqv_semantics {
    const list *members;
    double pending;
};

const nqv_semantics *denote(nqv_context *ctx, const nqv_program *program, const qubit_list *system,
                            const qubit_list *reference, size_t depth);

#endif
