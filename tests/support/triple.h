/* Random triples, near the threshold between true and false. */
#ifndef TESTS_SUPPORT_TRIPLE_H
#define TESTS_SUPPORT_TRIPLE_H

#include "model.h"

/* The library's default; what two ways to compute a number may differ by; and a violation that is
 * small enough to be rounding. */
#define TOLERANCE 1e-7
#define AGREEMENT 1e-9
#define ROUNDING 1e-12

/* Enough for what is decided at once, and a quick end to the search for what is not. */
#define DEMONIC_EFFORT 0.01

typedef struct triple {
    nqv_mode mode;
    const specimen_set *pre;
    const model *program;
    const specimen_set *post;
    const meaning *maps;
} triple;

/* Either mode, a program of the family and a postcondition; the precondition is left to fill in. */
triple draw_triple(model_family family);

/* Fills in a precondition of one predicate that is violated by that much, under the schedulers that
 * the reference knows. False if it would not be a predicate. */
bool triple_violate(triple *claim, double violation);
triple draw_violated(model_family family, double violation);

/* A projector before, and mostly the span of what is reached after, or of the greater part of it.
 */
triple draw_sharp(model_family family);

#endif
