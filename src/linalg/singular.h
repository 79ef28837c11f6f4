/* The singular value decomposition, by one route after another until one converges. */
#ifndef NQV_LINALG_SINGULAR_H
#define NQV_LINALG_SINGULAR_H

#include "linalg/workspace.h"

/* Writes the min(rows, columns) singular values in descending order, and returns the left vectors
 * as columns. Those of a value that is zero may be anything. */
const amplitude *singular_vectors(nqv_context *ctx, const amplitude *array, size_t rows,
                                  size_t columns, double *values);

#endif
