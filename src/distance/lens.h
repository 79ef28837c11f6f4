/* A view as the search uses it: with the way back to the model's faults. */
#ifndef NQV_DISTANCE_LENS_H
#define NQV_DISTANCE_LENS_H

#include "bound/ledger.h"
#include "distance/sampler.h"

#define SAMPLERS 8

typedef struct lens {
    const view *seen;

    /* For each of its columns, and last for none: the model's faults that look so and flip no
     * detector outside the view. */
    const lists *sources;

    const terrain *ground;
    double ground_work; /* what was allowed for its clashes */
    clusters *sweep;    /* the one under way, or NULL */
    double swept;       /* the work of all of them */
    bool is_spent;      /* its own distance is reached, or it has no room */

    sampler *samplers[SAMPLERS];
    size_t sampler_count;
    double credit; /* the work that they may still do; a long trial leaves a debt */
} lens;

lens *lens_new(nqv_context *ctx, const checks *whole, const lists *sums);

bool lens_sees(const lens *through, size_t observable);

/* Offers the ledger a logical set of the model that looks like one of the view, if a short search
 * finds one below its upper bound. */
void lens_lift(nqv_context *ctx, const lens *through, ledger *book, column logical);

#endif
