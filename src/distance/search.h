/* The search that moves the two bounds of a distance towards each other. */
#ifndef NQV_DISTANCE_SEARCH_H
#define NQV_DISTANCE_SEARCH_H

#include "base/list.h"
#include "distance/lens.h"
#include "noise/model.h"

#include <nqv/distance.h>

typedef struct distance_search {
    nqv_context *ctx;
    const nqv_error_model *model;
    ledger *book;
    size_t at_least; /* the question; or 0, for the distance itself */
    list *lenses;    /* for the methods that take turns */
    bool has_whole;  /* one of them keeps every symptom */

    nqv_bounds_function listener;
    void *user;
    size_t told[2]; /* the bounds that it has last heard */
} distance_search;

/* Whether the search should go on. It also tells the listener of bounds that have moved. */
bool search_goes_on(distance_search *search);

/* Whether a higher bound on one of the view's observables, or a witness on it, could matter. */
bool search_needs(const distance_search *search, const view *seen);

/* driver.c: runs until the question is answered or the call fails, as it does past a limit. */
void search_bounds(distance_search *search);

/* by_paths.c: what shortest paths give in a sector, from below and from above. */
void bound_by_paths(distance_search *search, const lens *sector);

/* by_rank.c: any witness, or the observables that have none. */
void bound_by_rank(distance_search *search, const lens *sector);

/* by_clusters.c and by_samples.c: a turn of about that much work. */
void bound_by_clusters(distance_search *search, lens *through, double work);
void bound_by_samples(distance_search *search, lens *through, double work);

#endif
