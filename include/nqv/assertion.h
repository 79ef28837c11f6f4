/* Assertions: finite, nonempty sets of predicates, each on its own named qubits. A predicate is a
 * hermitian operator between 0 and I, and acts as the identity on all other qubits. */
#ifndef NQV_ASSERTION_H
#define NQV_ASSERTION_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* The assertion with one member. The operator must be a predicate within the tolerance; the nearest
 * predicate is what the assertion then holds. */
NQV_API nqv_assertion *nqv_assertion_new(nqv_context *ctx, const nqv_operator *op,
                                         const char *qubits);

/* The assertion whose one member is probability·I, for a probability from 0 to 1. */
NQV_API nqv_assertion *nqv_assertion_constant(nqv_context *ctx, double probability);

/* The members of a, then those of b. */
NQV_API nqv_assertion *nqv_assertion_union(nqv_context *ctx, const nqv_assertion *a,
                                           const nqv_assertion *b);

/* The number of members. */
NQV_API size_t nqv_assertion_count(const nqv_assertion *assertion);

/* One member, as an assertion. */
NQV_API nqv_assertion *nqv_assertion_member(nqv_context *ctx, const nqv_assertion *assertion,
                                            size_t index);

/* The qubits that the members live on, which leaves out those where all act as the identity. It is
 * "" when all members are multiples of I. */
NQV_API const char *nqv_assertion_qubits(nqv_context *ctx, const nqv_assertion *assertion);

/* One member as an operator on the listed qubits, which must include those it lives on. */
NQV_API nqv_operator *nqv_assertion_operator(nqv_context *ctx, const nqv_assertion *assertion,
                                             size_t index, const char *qubits);

/* The assertion as text: small members in Dirac notation, the others by name or shape. */
NQV_API const char *nqv_assertion_text(nqv_context *ctx, const nqv_assertion *assertion);

/* Exp(ρ ⊨ Θ): the least tr(Mρ) over the members M. */
NQV_API nqv_status nqv_expectation(nqv_context *ctx, const nqv_state *state,
                                   const nqv_assertion *assertion, double *expectation);

/* Gives up a reference. */
NQV_API void nqv_assertion_release(nqv_assertion *assertion);

NQV_END_DECLARATIONS

#endif
