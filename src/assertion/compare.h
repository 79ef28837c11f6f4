/* The Löwner order on predicates, with no search. */
#ifndef NQV_ASSERTION_COMPARE_H
#define NQV_ASSERTION_COMPARE_H

#include "assertion/envelope.h"

/* An upper bound on λmax(a − b): that eigenvalue, or `goal` if that is cheaper. */
double predicate_excess(nqv_context *ctx, const predicate *a, const predicate *b, double goal);

/* Whether a ⊑ b + allowed·I up to rounding. It charges that rounding only if so. */
bool predicate_below(nqv_context *ctx, const predicate *a, const predicate *b, double allowed);

/* A lower bound on λmax(a − b) from a few fixed states, which are tried once for each predicate. */
double predicate_excess_hint(nqv_context *ctx, const predicate *a, const predicate *b);

#endif
