/* Ranking assertions, which show that a loop ends. The paper defines them as infinite families;
 * these are finite descriptions of such families. Below, a round is the `then` outcome of the
 * guard followed by the body, T is the adjoint of a round under any scheduler, and the invariant is
 * the whole precondition of rule (WhileT). Each predicate is an assertion with one member. */
#ifndef NQV_RANKING_H
#define NQV_RANKING_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_ranking_report nqv_ranking_report;

typedef enum nqv_ranking_type {
    NQV_RANKING_NONE = 0,      /* of a NULL ranking */
    NQV_RANKING_GEOMETRIC = 1, /* nqv_ranking_new() and nqv_ranking_with_steps() */
    NQV_RANKING_SUBSPACE = 2,  /* nqv_ranking_subspace() */
    NQV_RANKING_UNROLLED =
        3 /* found only: the invariant is below the weight that ends in k rounds */
} nqv_ranking_type;

/* The clauses of the paper's definition. */
typedef enum nqv_clause {
    NQV_CLAUSE_NONE = 0,
    NQV_CLAUSE_BOUND = 1,    /* the invariant lies below R_0 */
    NQV_CLAUSE_DECREASE = 2, /* the R_i decrease, to zero */
    NQV_CLAUSE_STEP = 3      /* T(R_i) ⊑ R_(i+1) */
} nqv_clause;

/* A predicate R with invariant ⊑inf c·R and T^k(R) ⊑ λ·R, λ < 1. The library finds c, k and λ. If
 * there are none and R is a projector, it is tried as a subspace. */
NQV_API nqv_ranking *nqv_ranking_new(nqv_context *ctx, const nqv_assertion *tail);

/* Explicit predicates R_0, R_1, … followed by such a tail R, with T(last step) ⊑ c·R. A zero tail
 * says that the loop has ended by then. */
NQV_API nqv_ranking *nqv_ranking_with_steps(nqv_context *ctx, nqv_assertion *const *steps,
                                            size_t count, const nqv_assertion *tail);

/* A projector above the invariant, whose range no round leaves and in which no state diverges. */
NQV_API nqv_ranking *nqv_ranking_subspace(nqv_context *ctx, const nqv_assertion *projector);

/* The form, the tail R or the projector (NULL when unrolled), and the explicit steps. */
NQV_API nqv_ranking_type nqv_ranking_kind(const nqv_ranking *ranking);
NQV_API nqv_assertion *nqv_ranking_predicate(const nqv_ranking *ranking);
NQV_API size_t nqv_ranking_step_count(const nqv_ranking *ranking);
NQV_API nqv_assertion *nqv_ranking_step(const nqv_ranking *ranking, size_t index);

/* c, k and λ of a ranking that came from a report or a proof; zero for any other. */
NQV_API double nqv_ranking_scale(const nqv_ranking *ranking);
NQV_API size_t nqv_ranking_rounds(const nqv_ranking *ranking);
NQV_API double nqv_ranking_rate(const nqv_ranking *ranking);

/* Gives up a reference. */
NQV_API void nqv_ranking_release(nqv_ranking *ranking);

/* Checks a ranking for a `while` loop and an invariant. That the invariant is one is left to rule
 * (WhileT). */
NQV_API nqv_status nqv_ranking_check(nqv_context *ctx, const nqv_program *loop,
                                     const nqv_assertion *invariant, const nqv_ranking *ranking,
                                     nqv_ranking_report **report);

/* Looks for a ranking for a `while` loop and an invariant. */
NQV_API nqv_status nqv_ranking_find(nqv_context *ctx, const nqv_program *loop,
                                    const nqv_assertion *invariant, nqv_ranking_report **report);

/* NQV_HOLDS, or NQV_UNKNOWN: that a ranking fails does not show that the loop diverges. */
NQV_API nqv_verdict nqv_ranking_report_verdict(const nqv_ranking_report *report);

/* For NQV_HOLDS, the ranking with its c, k and λ; otherwise NULL. */
NQV_API nqv_ranking *nqv_ranking_report_ranking(const nqv_ranking_report *report);

/* Otherwise the clause that fails, a state on which it does (NULL when the search ran out of
 * budget), and the reason in words. */
NQV_API nqv_clause nqv_ranking_report_clause(const nqv_ranking_report *report);
NQV_API nqv_state *nqv_ranking_report_state(const nqv_ranking_report *report);
NQV_API const char *nqv_ranking_report_reason(const nqv_ranking_report *report);

/* Gives up a reference. */
NQV_API void nqv_ranking_report_release(nqv_ranking_report *report);

NQV_END_DECLARATIONS

#endif
