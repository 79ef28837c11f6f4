/* The distance of a model in which no fault flips more than two detectors.
 *
 * Such a model is a graph: a fault is an edge between its detectors, and the *boundary* stands in
 * for those that it lacks. A logical set of least size is a shortest cycle that flips an
 * observable. */
#ifndef NQV_BOUND_PATHS_H
#define NQV_BOUND_PATHS_H

#include "bound/lists.h"

bool paths_suffice(const checks *matrix);

/* The faults of a logical set of least size, as one list; or no list if there is no logical set.
 * Fails with NQV_ERROR_PROOF unless paths_suffice(). */
const lists *paths_shortest(nqv_context *ctx, const checks *matrix);

#endif
