/* Finite sets of predicates. A set is filled once, by the function that makes it. */
#ifndef NQV_ASSERTION_ASSERTION_H
#define NQV_ASSERTION_ASSERTION_H

#include "assertion/predicate.h"

#include <nqv/assertion.h>

typedef struct member {
    const predicate *p;
    const nqv_scheduler *choices; /* in a precondition, those that produced it; NULL for none */
} member;

struct nqv_assertion {
    size_t count;
    size_t capacity;
    member *members;
    const nqv_assertion *flat; /* a cache */
    const qubit_list *on;      /* a cache */
    const char *text;          /* a cache */
};

nqv_assertion *assertion_empty(nqv_context *ctx);

/* Each returns the set, or NULL if it or what is added is NULL. */
nqv_assertion *assertion_add(nqv_context *ctx, nqv_assertion *set, member added);
nqv_assertion *assertion_add_all(nqv_context *ctx, nqv_assertion *set, const nqv_assertion *added);

const nqv_assertion *assertion_of(nqv_context *ctx, const predicate *p);
const nqv_assertion *assertion_scalar(nqv_context *ctx, double value);

/* Whether no member keeps a caller's structure; the set with all made flat;
 * and call_needs() for an assertion, which it replaces by that. */
bool assertion_is_flat(const nqv_assertion *set);
const nqv_assertion *assertion_flat(nqv_context *ctx, const nqv_assertion *set);
bool call_needs_flat(nqv_context *ctx, const nqv_assertion **set);

/* The same predicates with no choices. */
const nqv_assertion *assertion_bare(nqv_context *ctx, const nqv_assertion *set);

/* scale·M + shift·I for each member M. */
const nqv_assertion *assertion_affine(nqv_context *ctx, const nqv_assertion *set, double scale,
                                      double shift);

/* A caller's assertion, checked to be one projector, and made an exact one. */
const nqv_assertion *assertion_as_projector(nqv_context *ctx, const nqv_assertion *set);

/* The set of the qubits that its members live on. */
const qubit_list *assertion_qubits(nqv_context *ctx, const nqv_assertion *set);

/* The least eigenvalue of any member, and which member has it. */
double assertion_least(nqv_context *ctx, const nqv_assertion *set, size_t *index);

/* The least g ≥ 0 for which each member of `upper` has a member of `lower` below it plus g·I, so
 * that lower ⊑inf upper + g·I. It settles for any g up to `enough`, and gives infinity beyond. */
double assertion_gap(nqv_context *ctx, const nqv_assertion *lower, const nqv_assertion *upper,
                     double enough);

#endif
