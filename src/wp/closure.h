/* What keeps the error of a loop's inductive step from adding up without bound.
 *
 * A step that is off by ε shows only  invariant ⊑inf F(invariant) + ε·I,  and a loop may take any
 * number of rounds. A closure is the evidence that the invariant lies below the loop's precondition
 * all the same, up to a charge. docs/guarantees.md has the argument for each kind. */
#ifndef NQV_WP_CLOSURE_H
#define NQV_WP_CLOSURE_H

#include "state/state.h"
#include "wp/loop.h"

typedef struct loop_claim {
    nqv_mode mode;
    const nqv_program *loop;
    const nqv_assertion *inside;    /* Θ, when the body starts; NULL if it is not known */
    const nqv_assertion *invariant; /* before the guard */
    const nqv_assertion *post;
} loop_claim;

typedef enum closure_kind {
    CLOSURE_SUBSPACE, /* Θ is a subspace that the rounds keep, amplitude by amplitude */
    CLOSURE_LEVELS,   /* each round keeps a state's value exactly, or moves it by enough to pay */
    CLOSURE_STAY,     /* the expected rounds outside a haven are bounded */
    CLOSURE_UNROLLED  /* some rounds from a floor reach the invariant, with no induction */
} closure_kind;

typedef struct closure {
    closure_kind kind;
    size_t depth;           /* to which inner loops are unrolled */
    size_t rounds;          /* that are unrolled, or that bound the stay */
    const nqv_state *haven; /* or NULL for none */
    const predicate *time;  /* bounds the stay in place of rounds; or NULL */
    double bend;            /* of CLOSURE_LEVELS */

    /* What the check finds: the charge is once + times·ε, and then a logarithm for a haven. */
    double once;
    double times;
    bool assumes; /* that a negligible amplitude is zero */
} closure;

/* wp/closure.c, which does no search. The closure with what it costs; NULL, without failing, if the
 * evidence shows nothing. */
const closure *closure_check(nqv_context *ctx, const loop_claim *claim, closure evidence);
double closure_charge(const closure *checked, double slack);

/* Whether it shows that the step has no error at all. Total correctness then still needs a ranking.
 */
static inline bool closure_is_exact_step(const closure *checked)
{
    return checked->kind == CLOSURE_SUBSPACE || checked->kind == CLOSURE_LEVELS;
}

/* wp/sharp.c and wp/levels.c: by how much the claim is from one whose step is exact, or infinity.
 */
double sharp_step_error(nqv_context *ctx, const loop_claim *claim, size_t depth);
double level_step_error(nqv_context *ctx, const loop_claim *claim, double bend);

/* wp/haven.c. A haven is a subspace that no round leaves, and from which all that ends meets the
 * post for certain. With P its projector and m the least eigenvalue in the post, its floor
 * m + (1 − m)·P lies below wlp. */

/* The floor, and in `slack` how far it may lie above wlp; NULL, without failing, if a round leaves
 * the subspace. A NULL haven has the floor m. */
const predicate *haven_floor(nqv_context *ctx, const nqv_program *loop, const nqv_state *haven,
                             const nqv_assertion *post, double *slack);

/* As large a haven as can be found, or NULL. `hint`, unless NULL, is close to wlp. */
const nqv_state *haven_find(nqv_context *ctx, const nqv_program *loop, const nqv_assertion *post,
                            const nqv_assertion *hint, size_t depth);

/* wp/stay.c. With Q the complement of a haven, a stay bounds Σ T^i(Q), the expected rounds outside.
 */

/* The bound that the evidence shows, or infinity. */
double stay_bound(nqv_context *ctx, const nqv_program *loop, const closure *evidence);

/* Fills in the rounds or the time for the haven that the evidence has. */
void stay_find(nqv_context *ctx, const nqv_program *loop, closure *evidence);

/* wp/close.c: the search. */
typedef struct closure_request {
    loop_claim claim;
    size_t depth;
    double slack;  /* of the step */
    double enough; /* a charge that is not worth lowering */
} closure_request;

/* The closure of one kind, or the cheapest of any that suits the mode; NULL if there is none. */
const closure *closure_try(nqv_context *ctx, const closure_request *request, closure_kind kind);
const closure *closure_find(nqv_context *ctx, const closure_request *request);

#endif
