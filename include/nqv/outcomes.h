/* The distribution of some bits at the end of a program that starts with everything at 0. Each
 * probability has two bounds, between which it lies under every scheduler, up to the tolerance.
 * Since 1.1. */
#ifndef NQV_OUTCOMES_H
#define NQV_OUTCOMES_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

typedef struct nqv_outcomes nqv_outcomes;

/* Finds the likeliest values of the listed bits, at most `most` of them. A qubit in the list is
 * measured at the end. Hints are ignored. */
NQV_API nqv_status nqv_outcomes_find(nqv_context *ctx, const nqv_program *program, const char *bits,
                                     size_t most, nqv_outcomes **outcomes);

/* The values, the likeliest first. Each has a letter 0 or 1 for each bit, in the order of the list.
 */
NQV_API size_t nqv_outcomes_count(const nqv_outcomes *outcomes);
NQV_API const char *nqv_outcomes_value(const nqv_outcomes *outcomes, size_t index);

/* In place of an index: ending with a value that is not listed, and never ending. */
#define NQV_OUTCOMES_REST (SIZE_MAX - 1)
#define NQV_OUTCOMES_ENDLESS SIZE_MAX

/* The least and the greatest probability. They are equal if the program has no choice. */
NQV_API double nqv_outcomes_least(const nqv_outcomes *outcomes, size_t index);
NQV_API double nqv_outcomes_greatest(const nqv_outcomes *outcomes, size_t index);

/* By how much those bounds may be wider than the schedulers make them. It is within the tolerance
 * unless a search ran out of its budget. */
NQV_API double nqv_outcomes_doubt(const nqv_outcomes *outcomes);

/* A bound on the probability of any one value that is not listed. */
NQV_API double nqv_outcomes_unlisted(const nqv_outcomes *outcomes);

/* What the bounds assume about a loop, as nqv_proof_assumption() says it; "" if nothing. */
NQV_API const char *nqv_outcomes_assumption(const nqv_outcomes *outcomes);

/* Gives up a reference. */
NQV_API void nqv_outcomes_release(nqv_outcomes *outcomes);

NQV_END_DECLARATIONS

#endif
