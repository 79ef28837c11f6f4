/* Where a picture puts a circuit's qubits, or else a model's detectors: its *subjects*. */
#ifndef NQV_NOISE_LAYOUT_H
#define NQV_NOISE_LAYOUT_H

#include "noise/model.h"

typedef struct point {
    double x;
    double y;
} point;

typedef struct layout {
    const atlas *places;
    size_t count;
    point *homes; /* each subject's first coordinates, or its place on a grid below all those */
    size_t on_grid;
    point least;
    point greatest;
} layout;

layout *layout_new(nqv_context *ctx, const nqv_error_model *model);

/* Where a subject is at a step. */
point layout_point(const layout *plan, size_t subject, uint32_t step);

/* Widens the bounds to have a point within them. */
void layout_include(layout *plan, point included);

#endif
