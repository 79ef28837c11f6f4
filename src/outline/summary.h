/* What outlines and saved scripts both say about a proof. */
#ifndef NQV_OUTLINE_SUMMARY_H
#define NQV_OUTLINE_SUMMARY_H

#include "proof/proof.h"

static inline const char *mode_name(nqv_mode mode)
{
    return mode == NQV_TOTAL ? "total" : "partial";
}

/* The qubits that a proof speaks of, as a set that is never empty. A multiple of I that needs a
 * qubit goes on the first. */
const qubit_list *proof_qubits(nqv_context *ctx, const nqv_proof *proof);

/* The verdict, the mode and the tolerance as a sentence. */
const char *proof_headline(nqv_context *ctx, const nqv_proof *proof);

/* The explicit steps of a ranking that has a tail, and then that tail. */
const nqv_assertion *ranking_predicates(nqv_context *ctx, const nqv_ranking *ranking);

#endif
