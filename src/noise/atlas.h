/* The coordinates that a file gives to its qubits or its detectors, with all shifts applied. */
#ifndef NQV_NOISE_ATLAS_H
#define NQV_NOISE_ATLAS_H

#include "noise/listing.h"

typedef struct atlas atlas;

typedef struct coordinates {
    const double *values; /* all finite */
    size_t count;
} coordinates;

/* `kind` is TARGET_QUBIT or TARGET_DETECTOR. The detectors must be known to be within the limit. */
const atlas *atlas_new(nqv_context *ctx, const listing *file, target_kind kind);

/* The coordinates that were last given up to a step, or else the first that are. None if there are
 * none, or if the atlas is NULL. */
coordinates atlas_find(const atlas *places, size_t subject, uint32_t step);

#endif
