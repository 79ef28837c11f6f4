/* What a run over strands says about a triple. Nothing here searches, so the checker calls it too.
 */
#ifndef NQV_BRANCH_CLAIM_H
#define NQV_BRANCH_CLAIM_H

#include "branch/branch.h"
#include "semantics/trial.h"

/* The qubits that a program may read before it sets them, for branch_precondition(). */
#define MOST_RUN_INPUTS 4

/* branch/value.c. A lower bound on wp or wlp whose members have their choices: exact, but for what
 * the loops leave pending. Its error in norm is charged. */
const nqv_assertion *branch_precondition(nqv_context *ctx, run_plan plan, nqv_mode mode,
                                         const nqv_program *program, const nqv_assertion *post);

/* run_trial() with strands. */
trial branch_trial(nqv_context *ctx, run_plan plan, nqv_mode mode, const nqv_assertion *pre,
                   const nqv_program *program, const nqv_assertion *post, const nqv_state *input,
                   const nqv_scheduler *scheduler);

/* The strands with the observed variables in their waves, bits too. */
list *strands_observed(engine *run, list *strands, const qubit_list *observed);

/* branch/sharp.c. A bound on the violation of a triple whose post has only projectors, from the
 * runs that start in the support of a member of the precondition. */
double branch_violation(nqv_context *ctx, run_plan plan, nqv_mode mode, const nqv_assertion *pre,
                        const nqv_program *program, const nqv_assertion *post);

/* Pure states that span the support of a predicate, on at least the `inputs`. It gives up if they
 * are many. */
const list *support_states(nqv_context *ctx, const predicate *p, const qubit_list *inputs);

/* The steps that make a pure state from |0…0>, and how many they are. */
const placed *state_preparation(nqv_context *ctx, const nqv_state *pure, size_t *count);

#endif
