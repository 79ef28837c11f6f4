/* Small logical sets by information sets. A *trial* gives faults to a basis in a random order. It
 * takes only those within a *window* of consecutive detectors: these are usually a few rounds,
 * which hold a small logical set if any rounds do, among far fewer faults. */
#ifndef NQV_DISTANCE_SAMPLER_H
#define NQV_DISTANCE_SAMPLER_H

#include "bound/lists.h"

typedef struct sampler sampler;

/* `rows` are those of the matrix. The same seed gives the same trials. */
sampler *sampler_new(nqv_context *ctx, const checks *matrix, const lists *rows, uint64_t seed);

/* Makes trials for about that much work, and at least one. It does not touch the context. */
void sampler_run(sampler *self, double work);

/* The work of the last run, and the smallest logical set that it met, if any. */
double sampler_work(const sampler *self);
column sampler_found(const sampler *self);

#endif
