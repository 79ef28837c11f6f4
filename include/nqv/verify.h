/* The questions that the library decides. A false claim is a result, not an error. */
#ifndef NQV_VERIFY_H
#define NQV_VERIFY_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_guarantee nqv_guarantee;
typedef struct nqv_refinement nqv_refinement;

/* Decides {pre} program {post} for partial or for total correctness. Hints are followed: one that
 * fails gives NQV_REFUTED if a counterexample is found, and NQV_UNKNOWN otherwise.
 *
 * A NULL `pre` asks for the weakest precondition that the hints allow, which nqv_proof_pre() then
 * gives. A failed constructor also returns NULL, so while the context holds an error, a NULL `pre`
 * returns that error instead; see nqv_context_clear_error(). */
NQV_API nqv_status nqv_verify_partial(nqv_context *ctx, const nqv_assertion *pre,
                                      const nqv_program *program, const nqv_assertion *post,
                                      nqv_proof **proof);
NQV_API nqv_status nqv_verify_total(nqv_context *ctx, const nqv_assertion *pre,
                                    const nqv_program *program, const nqv_assertion *post,
                                    nqv_proof **proof);

/* Decides whether the program ends with probability 1 under every scheduler, from every state, or
 * from every state in the range of a projector P. The answer is a proof of total correctness of
 * {P} program {I}, made without the program's hints; one that is refuted gives the state and the
 * scheduler. */
NQV_API nqv_status nqv_terminates(nqv_context *ctx, const nqv_program *program, nqv_proof **proof);
NQV_API nqv_status nqv_terminates_from(nqv_context *ctx, const nqv_assertion *projector,
                                       const nqv_program *program, nqv_proof **proof);

/* Bounds the guaranteed probability: the largest p with {p·I} program {post}. The search stops
 * when the bounds are within the tolerance of each other, or at the end of its budget or time. */
NQV_API nqv_status nqv_guarantee_find(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                                      const nqv_assertion *post, nqv_guarantee **guarantee);

/* The lower bound, and a proof of {lower·I} program {post}, which is NULL if the search reached no
 * more than the trivial bound 0. */
NQV_API double nqv_guarantee_lower(const nqv_guarantee *guarantee);
NQV_API nqv_proof *nqv_guarantee_proof(const nqv_guarantee *guarantee);

/* The upper bound, and the state and the scheduler whose run attains it. They are NULL, and
 * the bound is 1, if no run fitted the limits. */
NQV_API double nqv_guarantee_upper(const nqv_guarantee *guarantee);
NQV_API nqv_state *nqv_guarantee_state(const nqv_guarantee *guarantee);
NQV_API nqv_scheduler *nqv_guarantee_scheduler(const nqv_guarantee *guarantee);

/* Gives up a reference. */
NQV_API void nqv_guarantee_release(nqv_guarantee *guarantee);

/* Decides whether `implementation` refines `specification`: whether every exact triple of the
 * specification, on any further qubits, is a triple of the implementation within the tolerance.
 * Programs with a choice inside a loop may get NQV_UNKNOWN. */
NQV_API nqv_status nqv_refines(nqv_context *ctx, nqv_mode mode, const nqv_program *implementation,
                               const nqv_program *specification, nqv_refinement **refinement);

/* The verdict, and the reason in words when it is not NQV_HOLDS. */
NQV_API nqv_verdict nqv_refinement_verdict(const nqv_refinement *refinement);
NQV_API const char *nqv_refinement_reason(const nqv_refinement *refinement);

/* What the verdict assumes, as nqv_proof_assumption() gives it. */
NQV_API const char *nqv_refinement_assumption(const nqv_refinement *refinement);

/* For NQV_REFUTED: a refuted triple of the implementation that the specification satisfies. It
 * may speak of one further qubit for each of the programs' own. Otherwise NULL. */
NQV_API nqv_proof *nqv_refinement_counterexample(const nqv_refinement *refinement);

/* Gives up a reference. */
NQV_API void nqv_refinement_release(nqv_refinement *refinement);

NQV_END_DECLARATIONS

#endif
