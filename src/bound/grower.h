/* One thread's share of a search through all clusters, which can pause after any step.
 *
 * Let a first logical set, in the order of bound/terrain.h, have at most `limit` faults. It meets
 * the roots, and a symmetry turns it into a set X that has the first fault of the first orbit that
 * it meets there. A *cluster* is a part of X in the making: that fault, and then again and again
 * one on a detector that the cluster leaves *lit*. A fault is *open* while X may still have it. X
 * has a further fault on each lit detector, so the search meets X unless it meets another logical
 * set. */
#ifndef NQV_BOUND_GROWER_H
#define NQV_BOUND_GROWER_H

#include "bound/terrain.h"

typedef struct grower grower;

/* Of the clusters of some small size, it takes those whose number is `share` modulo `shares`. */
grower *grower_new(nqv_context *ctx, const terrain *ground, size_t limit, size_t share,
                   size_t shares);

/* Goes on for about that much work. It does not touch the context. */
void grower_run(grower *self, double work);

/* The work of the last run; and how many faults of the roots are behind it. */
double grower_work(const grower *self);
size_t grower_roots_done(const grower *self);

bool grower_is_done(const grower *self);

/* The faults of the logical set that ended the search; none if there is none. */
column grower_found(const grower *self);

#endif
