/* Proofs: the answer to a triple, with its evidence. One that holds is a derivation, which can be
 * walked. One that is refuted is a counterexample. One that is unknown names what was left open. */
#ifndef NQV_PROOF_H
#define NQV_PROOF_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef enum nqv_rule {
    NQV_RULE_NONE = 0, /* there is no derivation */
    NQV_RULE_SKIP = 1,
    NQV_RULE_ABORT = 2,
    NQV_RULE_ABORT_TOTAL = 3,
    NQV_RULE_INIT = 4,
    NQV_RULE_UNIT = 5,
    NQV_RULE_SEQ = 6,
    NQV_RULE_NDET = 7,
    NQV_RULE_MEAS = 8,
    NQV_RULE_WHILE = 9,
    NQV_RULE_WHILE_TOTAL = 10,
    NQV_RULE_IMP = 11,
    NQV_RULE_UNION = 12,

    /* Since 1.1: the triple is read off a forward run, and has no premises. It stands only where
     * the assertions of the paper's rules are too large to compute, or a loop has bits or is wide.
     */
    NQV_RULE_RUN = 13
} nqv_rule;

typedef enum nqv_obligation {
    NQV_OBLIGATION_NONE = 0,
    NQV_OBLIGATION_PRECONDITION = 1, /* the precondition lies below the verification condition */
    NQV_OBLIGATION_CUT = 2,       /* a cut point, an arm or a lemma implies what must follow it */
    NQV_OBLIGATION_INVARIANT = 3, /* the body of a loop keeps its invariant */
    NQV_OBLIGATION_RANKING = 4,   /* the loop has a ranking */
    NQV_OBLIGATION_ACCURACY = 5,  /* rounding and slack together stay within the tolerance */
    NQV_OBLIGATION_BUDGET = 6     /* the search ends within the effort and the time limit */
} nqv_obligation;

/* The paper's name of a rule, such as "WhileT"; "" for NQV_RULE_NONE. The string is static. */
NQV_API const char *nqv_rule_name(nqv_rule rule);

/* The verdict, and the triple that it is about. */
NQV_API nqv_verdict nqv_proof_verdict(const nqv_proof *proof);
NQV_API nqv_mode nqv_proof_mode(const nqv_proof *proof);
NQV_API nqv_assertion *nqv_proof_pre(const nqv_proof *proof);
NQV_API nqv_program *nqv_proof_program(const nqv_proof *proof);
NQV_API nqv_assertion *nqv_proof_post(const nqv_proof *proof);

/* The tolerance that the verdict was given at. A script may set its own. */
NQV_API double nqv_proof_tolerance(const nqv_proof *proof);

/* The name of the method that decided the triple, such as "subspaces"; "" if none did, and for a
 * derivation that was built rule by rule. The string is static. */
NQV_API const char *nqv_proof_method(const nqv_proof *proof);

/* What the verdict assumes beyond the model of rounding, as a phrase; "" if nothing. The one
 * assumption is that an amplitude below 1e-13 is zero in every round of a loop. The string is
 * static.
 */
NQV_API const char *nqv_proof_assumption(const nqv_proof *proof);

/* The verification condition: what the rules and the hints derive from the postcondition, before
 * the precondition is compared with it. NULL when the search did not get that far. */
NQV_API nqv_assertion *nqv_proof_condition(const nqv_proof *proof);

/* The bounds reached on the triple's worst violation: some state and scheduler violate it by at
 * least the first, and none by more than the second. Both are between 0 and 1. */
NQV_API double nqv_proof_violation_lower(const nqv_proof *proof);
NQV_API double nqv_proof_violation_upper(const nqv_proof *proof);

/* Why the triple is refuted or unknown, and what to try, in words. For a triple that holds it is
 * "", or says why a computed precondition may not be the weakest. */
NQV_API const char *nqv_proof_reason(const nqv_proof *proof);

/* For a triple that does not hold: the obligation that failed, and the statement it belongs to,
 * whose line and column say where. */
NQV_API nqv_obligation nqv_proof_obligation(const nqv_proof *proof);
NQV_API nqv_program *nqv_proof_where(const nqv_proof *proof);

/* For NQV_REFUTED, the input state of the counterexample. For NQV_UNKNOWN, a state on which the
 * obligation fails, or NULL. */
NQV_API nqv_state *nqv_proof_state(const nqv_proof *proof);

/* For NQV_REFUTED: the scheduler, the expectation of the precondition on the input state, and that
 * of the postcondition after the run. For partial correctness the latter includes the weight that
 * does not end. If a wide loop was not followed to its end, it is an upper bound, and the reason
 * says "at most". Otherwise NULL and zero. */
NQV_API nqv_scheduler *nqv_proof_scheduler(const nqv_proof *proof);
NQV_API double nqv_proof_pre_expectation(const nqv_proof *proof);
NQV_API double nqv_proof_post_expectation(const nqv_proof *proof);

/* The last rule of the derivation, and its premises. A derivation does not keep the steps that
 * follow from wp alone; they are computed here on first use, which can fail. A (Seq) over a
 * `repeat` has one premise that stands for every round. A `measure` is derived as the `if`
 * statements that it abbreviates. */
NQV_API nqv_rule nqv_proof_rule(nqv_context *ctx, const nqv_proof *proof);
NQV_API size_t nqv_proof_premise_count(nqv_context *ctx, const nqv_proof *proof);
NQV_API nqv_proof *nqv_proof_premise(nqv_context *ctx, const nqv_proof *proof, size_t index);

/* The evidence of an (Imp): pre ⊑inf the premise's pre, and the premise's post ⊑inf post. NULL for
 * other rules. */
NQV_API nqv_order *nqv_proof_pre_order(nqv_context *ctx, const nqv_proof *proof);
NQV_API nqv_order *nqv_proof_post_order(nqv_context *ctx, const nqv_proof *proof);

/* The evidence of a (WhileT), or of a (While) whose slack is charged by the round; else NULL. */
NQV_API nqv_ranking *nqv_proof_ranking(const nqv_proof *proof);

/* Checks a derivation or a counterexample again from its evidence alone, with no search and no
 * solver, at the tolerance it was made with. NQV_ERROR_PROOF says what does not check; a proof
 * whose verdict is NQV_UNKNOWN never does. */
NQV_API nqv_status nqv_proof_check(nqv_context *ctx, const nqv_proof *proof);

/* Gives up a reference. */
NQV_API void nqv_proof_release(nqv_proof *proof);

NQV_END_DECLARATIONS

#endif
