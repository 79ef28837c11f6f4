/* Ranking assertions in their finite forms. T is the adjoint of one round under any scheduler. Each
 * form shows that the invariant lies below the probability of ending, which makes the paper's own
 * family R_i^η, the probability of ending after round i, a ranking for it. */
#ifndef NQV_RANKING_RANKING_H
#define NQV_RANKING_RANKING_H

#include "order/order.h"
#include "wp/wp.h"

#include <nqv/ranking.h>

/* What a checked ranking lets a loop rule conclude. */
typedef struct ranking_cost {
    double once;   /* the slack of the clauses, paid once */
    double rounds; /* a bound on the expected rounds; infinite if there is none */
    double drift;  /* what the slack in T^k(R) ⊑ λ·R adds up to */
    double height; /* ‖c·R‖ */
    bool assumes;  /* that a negligible amplitude is zero */
} ranking_cost;

struct nqv_ranking {
    nqv_ranking_type form;
    const nqv_assertion *tail; /* R, or the projector */
    const list *steps;         /* assertions, or NULL */

    /* The evidence, which a search fills in. */
    double scale;
    size_t rounds;
    double rate;
    size_t depth;           /* to which inner loops are unrolled */
    const nqv_order *bound; /* invariant ⊑inf ranking_ceiling() */
    ranking_cost cost;
};

struct nqv_ranking_report {
    const nqv_ranking *ranking; /* NULL if it fails */
    nqv_clause clause;
    const nqv_state *state;
    const char *reason;
};

/* ranking/ranking.c */
const nqv_ranking *ranking_new(nqv_context *ctx, nqv_ranking fields);
const nqv_ranking_report *ranking_passed(nqv_context *ctx, const nqv_ranking *ranking);
const nqv_ranking_report *ranking_failed(nqv_context *ctx, nqv_clause clause,
                                         const nqv_state *state, const char *reason);

/* ranking/check.c, which does no search. */

/* Lower bounds share·M on I − T^k(R), one M for each group of schedulers. */
typedef struct descent {
    const nqv_assertion *set;
    double share;
} descent;

/* The program whose adjoint is the T of a ranking: one round, confined to the subspace if any. */
const nqv_program *ranking_round(nqv_context *ctx, const nqv_program *loop,
                                 const nqv_ranking *ranking);

/* The R that must shrink: the tail, or I within a subspace. */
const predicate *ranking_measure(nqv_context *ctx, const nqv_ranking *ranking);

descent descent_start(nqv_context *ctx, const predicate *measure);
descent descent_step(nqv_context *ctx, const nqv_program *round, size_t depth, descent from);

/* The greatest λmax(T^k(R) − limit); and if `worst` is not NULL, a state that has it. */
double descent_excess(nqv_context *ctx, descent at, const predicate *limit,
                      const nqv_state **worst);

/* R_0: what the invariant must lie below. */
const nqv_assertion *ranking_ceiling(nqv_context *ctx, const nqv_program *loop,
                                     const nqv_ranking *ranking);

/* Checks every clause with the ranking's evidence. If they hold, the report has it with its cost.
 */
const nqv_ranking_report *ranking_check(nqv_context *ctx, const nqv_program *loop,
                                        const nqv_assertion *invariant, const nqv_ranking *ranking);

/* By how much a loop's triple may be violated, if its inductive step is by `slack` in each round.
 */
double ranking_charge(const nqv_ranking *ranking, double slack);

/* ranking/complete.c: finds the evidence for a ranking that has none, in just its own form. */
const nqv_ranking_report *ranking_complete(nqv_context *ctx, const nqv_program *loop,
                                           const nqv_assertion *invariant, nqv_ranking fields);

/* ranking/find.c. What a search for a ranking is asked. It stops at a charge that is negligible. */
typedef struct ranking_request {
    const nqv_program *loop;
    const nqv_assertion *invariant;
    const nqv_ranking *given; /* or NULL */
    size_t depth;
    double slack;      /* of the inductive step */
    double quick_work; /* unless zero, only a ranking that takes so little is wanted */
} ranking_request;

/* The work for a check on a loop that its proof can do without. */
double ranking_side_budget(const nqv_program *loop);

const nqv_ranking_report *ranking_find(nqv_context *ctx, ranking_request request);

#endif
