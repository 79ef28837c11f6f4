/* Derivations and counterexamples. */
#ifndef NQV_PROOF_PROOF_H
#define NQV_PROOF_PROOF_H

#include "ranking/ranking.h"

#include <nqv/proof.h>

/* A side condition that fails. A derivation with one is kept, to show where and why. */
typedef struct flaw {
    nqv_obligation obligation; /* NONE if only a hand-made derivation can have this flaw */
    const nqv_program *where;
    const nqv_state *state;
    const char *reason;
} flaw;

struct nqv_proof {
    nqv_verdict verdict;
    nqv_mode mode;
    double tolerance;
    const nqv_assertion *pre;
    const nqv_program *program;
    const nqv_assertion *post;

    /* The last step of a derivation. One that is `by_wp` has no rule or premises of its own: it
     * stands for the derivation of {xp.S.Ψ} S {Ψ}, for a program without loops. */
    nqv_rule rule;
    bool by_wp;
    const list *premises;
    bool each_round;            /* a (Seq) over a repeat, whose one premise is about the body */
    const nqv_order *pre_order; /* of an (Imp); NULL where the two assertions are one object */
    const nqv_order *post_order;
    const nqv_ranking *ranking;
    bool charges_rounding; /* all of the body's rounding is paid in each round */

    /* What an (Imp) or a loop rule is for, to word its flaw. */
    nqv_obligation role;
    const nqv_program *place;

    /* The triple is violated by at most slack + rounding. The first was measured, in comparisons;
     * the second is the estimate of linalg/rounding.h. */
    double slack;
    double rounding;

    size_t height; /* of the tree */
    const flaw *defect;

    /* Of an answer from a search. */
    const nqv_assertion *condition;
    const nqv_proof *attempt; /* the derivation that did not get through, if any */
    const char *reason;
    double violation_lower;
    double violation_upper;

    /* Of a counterexample. */
    const nqv_state *state;
    const nqv_scheduler *scheduler;
    double pre_expectation;
    double post_expectation;

    /* Caches. */
    const nqv_proof *expansion;
    const char *outlines[3]; /* by nqv_format */
    const char *story;
};

/* proof/proof.c: the object with these fields, checking nothing. */
const nqv_proof *proof_new(nqv_context *ctx, nqv_proof fields);

/* The same for a step of a derivation, with the verdict that its error and its defect give. */
const nqv_proof *proof_judged(nqv_context *ctx, nqv_proof step);

/* proof/flaw.c */
const flaw *flaw_new(nqv_context *ctx, flaw fields);
flaw flaw_of_order(nqv_context *ctx, const nqv_proof *step, const nqv_order *order);
flaw flaw_of_leak(nqv_context *ctx, const nqv_proof *step, double slack);
flaw flaw_of_hidden_leak(nqv_context *ctx, const nqv_program *loop);
flaw flaw_of_mode(nqv_context *ctx, const nqv_proof *step);
flaw flaw_of_ranking(nqv_context *ctx, const nqv_program *loop, const nqv_ranking_report *report);

static inline const nqv_proof *proof_premise(const nqv_proof *proof, size_t index)
{
    return proof->premises->items[index];
}

static inline size_t proof_premise_count(const nqv_proof *proof)
{
    return proof->premises ? proof->premises->count : 0;
}

static inline double proof_error(const nqv_proof *proof)
{
    return proof->slack + proof->rounding;
}

/* proof/rule.c: applies a rule. The draft has the rule, the mode, the program, the premises and the
 * evidence; the post of an axiom or a loop rule; both assertions of an (Imp). This works out the
 * rest, and records a side condition that fails as the defect. It trusts the numbers in the
 * evidence, which proof/check.c does not. */
const nqv_proof *rule_conclude(nqv_context *ctx, nqv_proof draft);

/* The least g with a ⊑inf b + g and b ⊑inf a + g, member by member; infinite past the tolerance. */
double proof_distance(nqv_context *ctx, const nqv_assertion *a, const nqv_assertion *b);

/* What a loop pays in each round for its premise, and whether that is only rounding. */
double rule_step_slack(const nqv_proof *body, bool charges_rounding);
bool rule_step_is_exact(const nqv_proof *body);

/* proof/build.c: drafts for each rule, with the searches for their evidence. NULL propagates. */

/* `run` is a lower bound run for a program without loops; NULL for the exact one. */
const nqv_proof *proof_by_wp(nqv_context *ctx, nqv_mode mode, wp_run *run,
                             const nqv_program *program, const nqv_assertion *post);

/* (Skip), (Abort), (AbortT), (Init) or (Unit), whichever fits the statement. */
const nqv_proof *proof_axiom(nqv_context *ctx, nqv_mode mode, const nqv_program *statement,
                             const nqv_assertion *post);

/* (Seq), (NDet), (Meas) or (Union). A (Seq) or (Union) of one premise about the program is that
 * premise. */
const nqv_proof *proof_compose(nqv_context *ctx, nqv_rule rule, nqv_mode mode,
                               const nqv_program *program, const list *premises);

/* (Seq) for the premise's program repeated; it must end where it starts, unless there is one round.
 */
const nqv_proof *proof_repeat(nqv_context *ctx, nqv_mode mode, uint64_t rounds,
                              const nqv_proof *body);

/* (Imp). The draft has its mode, assertions, role and place, and may have its program. */
const nqv_proof *proof_imp(nqv_context *ctx, nqv_proof draft, const nqv_proof *premise);

/* The same for a step that the library made up itself; the premise if nothing changes. */
const nqv_proof *proof_adapt(nqv_context *ctx, const nqv_assertion *pre, const nqv_proof *premise,
                             const nqv_assertion *post);

/* (NDet) for branches with one post: each gets the union of their preconditions first. */
const nqv_proof *proof_choice(nqv_context *ctx, nqv_mode mode, const nqv_program *choice,
                              const list *branches);

/* (While) or (WhileT), with the loop's ranking or one that is found. Partial correctness needs one
 * only if the body's slack is more than rounding, or if the loop hides a leak. */
typedef struct loop_step {
    nqv_mode mode;
    const nqv_program *loop;
    const nqv_proof *body;
    const nqv_assertion *post;
    size_t depth;
} loop_step;

const nqv_proof *proof_loop(nqv_context *ctx, loop_step step);

/* proof/leak.c: whether a loop whose step is exact up to rounding still leaks some amplitude. */
bool proof_loop_leaks(nqv_context *ctx, const loop_step *step);

/* proof/expand.c: for a proof that is by_wp, the same triple by a rule of the paper, whose premises
 * may be by_wp again. Any other proof is returned as it is. Nothing is cached. */
const nqv_proof *proof_expand(nqv_context *ctx, const nqv_proof *proof);

#endif
