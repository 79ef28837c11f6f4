/* A model seen through fewer detectors.
 *
 * A set of faults is *logical* if it flips an observable and no detector. Each detector of a view
 * is a sum of the model's detectors, and each of its observables is one of the model's plus such a
 * sum. So a logical set that flips one of those observables is logical in the view too, and the
 * view's distance is a lower bound for them. */
#ifndef NQV_BOUND_VIEW_H
#define NQV_BOUND_VIEW_H

#include "bound/lists.h"

typedef struct view {
    const checks *whole;
    const lists *sums;      /* of the model's symptoms, for each symptom of the view */
    const checks *matrix;   /* the faults as the view sees them */
    const uint32_t *images; /* for each of the model's faults, its column there or NO_COLUMN */
} view;

/* The sums must be ascending, with the detectors first. Otherwise, or if one has two observables,
 * the call fails with NQV_ERROR_PROOF. */
const view *view_new(nqv_context *ctx, const checks *whole, const lists *sums);

/* The model's number of an observable of the view. */
size_t view_observable(const view *seen, size_t index);

#endif
