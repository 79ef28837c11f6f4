/* Derivations and counterexamples. */
#ifndef NQV_PROOF_PROOF_H
#define NQV_PROOF_PROOF_H

#include "branch/claim.h"
#include "ranking/ranking.h"
#include "sat/refutation.h"
#include "wp/closure.h"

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
    const closure *closure; /* of a loop rule, or NULL */
    double grain;           /* of a step by wp: see wp_run */

    /* Of a (Run), or of a counterexample that was run over strands. A (Run) computes its
     * precondition, unless it starts from the support of a given one. */
    run_plan plan;
    bool from_support;
    bool cuts_cycles; /* on a tableau: see stabilizer/loop.c */

    /* Unless zero, the run is on a stabilizer tableau, and follows loops for so many rounds. A
     * (Run) then has the refutation of the clauses that say that some run fails. */
    size_t tableau_rounds;
    const refutation *refutation;

    /* Unless NULL, finds a derivation of a (Run)'s triple by the rules of the paper. */
    const nqv_proof *(*retrace)(nqv_context *ctx, const nqv_proof *run);

    /* What an (Imp) or a loop rule is for, to word its flaw. */
    nqv_obligation role;
    const nqv_program *place;

    /* The triple is violated by at most slack + rounding. The first was measured, in comparisons;
     * the second is the estimate of linalg/rounding.h. */
    double slack;
    double rounding;

    bool assumes; /* that a negligible amplitude in a loop is zero */

    size_t height; /* of the tree */
    const flaw *defect;

    /* Of an answer from a search. */
    const char *method; /* static */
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
    const char *account; /* its story, if the method has told it */

    /* Caches. */
    const nqv_proof *expansion;
    const char *outlines[3]; /* by nqv_format */
    const char *story;
};

/* proof/proof.c: the object with these fields, checking nothing. */
const nqv_proof *proof_new(nqv_context *ctx, nqv_proof fields);

/* The same for a step of a derivation, with the verdict that its error and its defect give. */
const nqv_proof *proof_judged(nqv_context *ctx, nqv_proof step);

/* The same with flat assertions, for the rules that need them. */
const nqv_proof *proof_flat(nqv_context *ctx, const nqv_proof *proof);

/* proof/replay.c: the run of a counterexample, over strands if the plan has a medium. */
trial proof_replay(nqv_context *ctx, const nqv_proof *counterexample);

/* proof/flaw.c */
const flaw *flaw_new(nqv_context *ctx, flaw fields);
flaw flaw_of_order(nqv_context *ctx, const nqv_proof *step, const nqv_order *order);
flaw flaw_of_leak(nqv_context *ctx, const nqv_proof *step, double slack);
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

/* By how much a loop's triple may be violated if its step is by `slack`, given this evidence, of
 * which either part may be NULL. */
double rule_loop_charge(nqv_mode mode, const nqv_ranking *ranking, const closure *closed,
                        double slack);

#endif
