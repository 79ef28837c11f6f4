/* Collecting errors into faults. */
#ifndef NQV_NOISE_TALLY_H
#define NQV_NOISE_TALLY_H

#include "noise/model.h"

typedef struct tally {
    const listing *file; /* or NULL */
    checks *matrix;
    fault_origin *origins;
    size_t capacity;
} tally;

tally *tally_new(nqv_context *ctx, const listing *file, size_t detectors, size_t observables);

/* Counts an error of nonzero probability, which is independent of those so far. */
void tally_error(nqv_context *ctx, tally *errors, column flipped, double probability,
                 error_site site);

/* A model with a matrix and origins, and nothing else. It uses up the tally. */
nqv_error_model *tally_model(nqv_context *ctx, tally *errors);

/* The errors of a circuit, and of a list. They set `culprit` as model_of_listing() does. */
tally *tally_circuit(nqv_context *ctx, const listing *file, const instruction **culprit);
tally *tally_list(nqv_context *ctx, const listing *file, const instruction **culprit);

#endif
