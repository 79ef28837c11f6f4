/* The search for symmetries, such as the translations of a code on a torus. */
#ifndef NQV_DISTANCE_SYMMETRIES_H
#define NQV_DISTANCE_SYMMETRIES_H

#include "bound/symmetry.h"

/* Some of a matrix's, for orbits_of(), as far as that much work finds them. */
const list *symmetries_of(nqv_context *ctx, const checks *matrix, double work);

#endif
