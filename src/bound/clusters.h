/* Whether a model has a logical set of at most so many faults, by trying every cluster that could
 * become one. The work is shared among threads, and its result does not depend on their number. */
#ifndef NQV_BOUND_CLUSTERS_H
#define NQV_BOUND_CLUSTERS_H

#include "bound/grower.h"

/* Enough that no core waits long for the last of them. */
#define CLUSTER_SHARES 64

typedef struct clusters {
    const terrain *ground;
    size_t limit;
    grower *growers[CLUSTER_SHARES];
    size_t shares;
    double work;       /* so far */
    column found;      /* a logical set within the limit, or no faults */
    bool is_exhausted; /* there is none */
} clusters;

/* `shares` is from 1 to CLUSTER_SHARES. */
clusters *clusters_begin(nqv_context *ctx, const terrain *ground, size_t limit, size_t shares);

/* Goes on for about that much work. Returns whether the question is decided. */
bool clusters_continue(nqv_context *ctx, clusters *sweep, double work);

#endif
