/* Holds the library's answers against the reference. */
#ifndef TESTS_SUPPORT_AUDIT_H
#define TESTS_SUPPORT_AUDIT_H

#include "triple.h"

#define ASSERT_CLOSE(a, b, allowed) ck_assert_double_le(dense_distance(a, b), allowed)

/* Verifies a triple. A proof that is decided must pass the checker. */
nqv_proof *audit_verify(nqv_mode mode, const nqv_assertion *pre, const nqv_program *program,
                        const nqv_assertion *post);

/* A counterexample must replay in the reference, and a triple that holds must not be violated by a
 * scheduler that the reference knows. */
void audit_proof(triple claim, const nqv_proof *proof);

/* Both of those. */
nqv_proof *audit_triple(triple claim);

/* Fails with the reason and the program if the verdict is another. */
void audit_verdict(const nqv_proof *proof, nqv_verdict expected);

/* Checks the weights or the witness of lower ⊑inf upper. */
void audit_order(const nqv_order *order, const specimen_set *lower, const specimen_set *upper);

/* Each member of `upper` has one of `lower` below it. */
void audit_below(const specimen_set *lower, const specimen_set *upper, double allowed);

/* Each member of `some` is one of `all`. */
void audit_among(const specimen_set *some, const specimen_set *all, double allowed);

#endif
