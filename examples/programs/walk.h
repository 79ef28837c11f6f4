/* The parts of the paper's quantum walk on a circle of four vertices:
 *
 *     [a b] := 0;
 *     while Walking[a b] do ( [a b] *= W1; [a b] *= W2 # [a b] *= W2; [a b] *= W1 ) end */
#ifndef EXAMPLES_PROGRAMS_WALK_H
#define EXAMPLES_PROGRAMS_WALK_H

#include <nqv/nqv.h>

#define WALKER "a b"

typedef struct quantum_walk {
    nqv_operator *w1;
    nqv_operator *w2;
    nqv_measurement *walking; /* leaves the loop at the vertex |10> */
    nqv_assertion *invariant; /* the span of |00> and |01> + |11>, which both orders keep */
} quantum_walk;

quantum_walk quantum_walk_new(nqv_context *ctx);

#endif
