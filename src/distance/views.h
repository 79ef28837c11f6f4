/* Guesses at views that are small and still have the model's distance. Each is given as the sums
 * for view_new(), which is sound whatever they are. */
#ifndef NQV_DISTANCE_VIEWS_H
#define NQV_DISTANCE_VIEWS_H

#include "bound/view.h"
#include "noise/atlas.h"

/* sectors.c: the symptoms, ascending, of each *sector* that has an observable. Every fault is a sum
 * of faults that lie within one sector, as a Y error is of an X and a Z error. The observables that
 * no fault flips are one sector. */
const lists *sectors_of(nqv_context *ctx, const checks *whole);

/* The rest take a view that only keeps symptoms. */

/* subgraph.c: one of its observables, and detectors around it of which no fault flips three. */
const lists *sums_of_subgraph(nqv_context *ctx, const view *sector, size_t observable);

/* echelon.c: the same checks after Gaussian elimination. NULL, with no failure, if that is unlikely
 * to help. */
const lists *sums_of_echelon(nqv_context *ctx, const view *sector);

/* fold.c: which of its detectors are one check in different rounds. `places` are those of the
 * model's detectors, or NULL. */
typedef struct history history;
const history *history_of(nqv_context *ctx, const view *sector, const atlas *places);

/* Each check summed over the rounds that are equal modulo the period. NULL, with no failure, if
 * that leaves most of the detectors. */
const lists *sums_of_fold(nqv_context *ctx, const history *past, size_t period);

#endif
