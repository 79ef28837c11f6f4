/* The methods that propose derivations. Whatever they propose goes through the rules of
 * proof/rule.c, so a mistake here can only lose a proof. */
#ifndef NQV_VERIFY_DERIVE_H
#define NQV_VERIFY_DERIVE_H

#include "derivation/derivation.h"

typedef struct strategy {
    nqv_mode mode;
    size_t depth; /* to which loops with choice are unrolled */
    size_t width; /* the members that a set may have */

    double grain; /* outside loops: see wp_run */

    bool traced; /* a precondition that comes from wp alone keeps its choices */

    bool approximate; /* set when a greater depth might give a weaker precondition */
} strategy;

/* verify/backward.c: a derivation for the program and the post, with as weak a precondition as the
 * hints allow. `known`, unless NULL, is a precondition that would be enough. */
const nqv_proof *derive(nqv_context *ctx, strategy *plan, const nqv_assertion *known,
                        const nqv_program *program, const nqv_assertion *post);

/* verify/invariant.c: a Θ for rule (While), for a post with one member. An `optimistic` one assumes
 * that the loop ends. */
const nqv_assertion *suggest_invariant(nqv_context *ctx, strategy *plan, bool optimistic,
                                       const nqv_program *loop, const nqv_assertion *post);

/* verify/forward.c */

/* Whether reachable subspaces are likely to cost less than wp. */
bool forward_pays(const nqv_program *program, const nqv_assertion *post);

/* The range of the first member that is a projector; NULL, without failing, if none is. */
const nqv_state *sharp_range(nqv_context *ctx, const nqv_assertion *pre);

/* A derivation from the projector on the subspace; NULL, without failing, if that gives none that
 * holds. Hints are ignored. */
const nqv_proof *derive_forward(nqv_context *ctx, const strategy *plan, const nqv_state *range,
                                const nqv_program *program, const nqv_assertion *post);

/* verify/focus.c: for a program without loops or hints whose wp would be a large matrix, a
 * derivation through a post of low rank. NULL, without failing, if that does not apply. */
const nqv_proof *derive_focused(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                const nqv_assertion *post);

/* verify/ration.c. A first try at a method gets little memory, so that it cannot spend long on
 * arrays that another method would not need. */
typedef struct ration {
    budget work;
    size_t memory_limit;
} ration;

ration ration_begin(nqv_context *ctx, double work, double bytes);
void ration_end(nqv_context *ctx, ration begun);

/* About two seconds. */
#define BASE_WORK 2e9

/* The work that one attempt at a triple may take: a base, and some passes over its vectors. */
double ration_of_work(const nqv_program *program, const nqv_assertion *post);

/* The bytes that a first try may take. */
double ration_of_memory(const nqv_program *program);

#endif
