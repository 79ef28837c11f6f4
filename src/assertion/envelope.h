/* Sums of predicates whose greatest eigenvalue is wanted. */
#ifndef NQV_ASSERTION_ENVELOPE_H
#define NQV_ASSERTION_ENVELOPE_H

#include "assertion/predicate.h"

typedef struct term {
    const predicate *p;
    double weight;
} term;

/* The weighted sum; or, where that would be a large matrix, an operator of low rank that lies above
 * it and has the same greatest eigenvalue, if that is positive. */
const predicate *predicate_envelope(nqv_context *ctx, const term *terms, size_t count);

#endif
