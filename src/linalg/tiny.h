/* Products and factorisations in a caller's arrays, for matrices that are mostly so small that a
 * call of BLAS or LAPACK would cost more than the arithmetic. Larger ones go to those. */
#ifndef NQV_LINALG_TINY_H
#define NQV_LINALG_TINY_H

#include "linalg/matrix.h"

/* target = a·b, for a plain b. Returns !failed(). */
bool tiny_product(nqv_context *ctx, amplitude *target, matrix a, matrix b);

/* target = the transpose of a rows × columns array. */
void tiny_transpose(amplitude *target, const amplitude *source, size_t rows, size_t columns);

/* A = Q·R + E, where Q has orthonormal columns, at least one and otherwise as few as will do. */
typedef struct tiny_factors {
    amplitude *q; /* rows × rank, with room for rows × columns */
    amplitude *r; /* rank × columns, with room for columns × columns */
    size_t rank;
    double dropped; /* the Frobenius norm of E, measured */
} tiny_factors;

/* It aims at an E no longer than `cutoff`, and overwrites A with it. Returns !failed(). */
bool tiny_factor(nqv_context *ctx, amplitude *entries, size_t rows, size_t columns, double cutoff,
                 tiny_factors *result);

#endif
