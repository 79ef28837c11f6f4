/* What the runs of a stabilizer program say about a triple. Nothing here searches or solves, so the
 * checker calls it too. */
#ifndef NQV_STABILIZER_CLAIM_H
#define NQV_STABILIZER_CLAIM_H

#include "sat/refutation.h"
#include "semantics/trial.h"
#include "stabilizer/run.h"

typedef struct stabilizer_claim {
    nqv_mode mode;
    const nqv_assertion *pre;
    const nqv_program *program;
    const nqv_assertion *post;
    size_t rounds;    /* that a loop is followed for, unless it closes by induction */
    bool cuts_cycles; /* see stabilizer/loop.c */
} stabilizer_claim;

/* With this for `rounds`, a program that is one repeat is proved by induction on its rounds, with
 * the postcondition as the invariant. A run that fails then refutes nothing. */
#define BY_INVARIANT 1

/* The body of such a repeat; NULL if the claim is of another kind. */
const nqv_program *stabilizer_round(nqv_context *ctx, stabilizer_claim claim);

/* All runs from the support of the first member of the precondition. Its error is charged. */
survey *stabilizer_survey(nqv_context *ctx, stabilizer_claim claim);

/* True in a run that fails or is not followed to its end. The claim holds if there is none. */
sign survey_doubt(const survey *all);

/* Whether the proof shows that. */
bool stabilizer_certified(nqv_context *ctx, stabilizer_claim claim, const refutation *proof);

/* run_trial() for an input that is a stabilizer state. What is still in a loop counts as success.
 */
trial stabilizer_trial(nqv_context *ctx, stabilizer_claim claim, const nqv_state *input,
                       const nqv_scheduler *scheduler);

/* stabilizer/witness.c: the run that some values of the atoms stand for. */
typedef struct witness {
    const nqv_state *input;
    const nqv_scheduler *scheduler;
    const char *story;
} witness;

witness survey_witness(survey *all, stabilizer_claim claim, const uint64_t *values);

#endif
