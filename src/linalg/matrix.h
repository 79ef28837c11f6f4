/* Dense algebra from BLAS and LAPACK. Inputs are left alone, results are new objects, dimensions
 * may be zero, and each function counts its work before it starts. NULL propagates. */
#ifndef NQV_LINALG_MATRIX_H
#define NQV_LINALG_MATRIX_H

#include "linalg/amplitude.h"

/* A view of a column-major array as a factor of a product. */
typedef struct matrix {
    const amplitude *entries;
    size_t rows;
    size_t columns;
    bool adjoint; /* stands for the adjoint of the rows × columns array */
} matrix;

static inline matrix matrix_of(const amplitude *entries, size_t rows, size_t columns)
{
    return (matrix){entries, rows, columns, false};
}

static inline matrix adjoint_of(const amplitude *entries, size_t rows, size_t columns)
{
    return (matrix){entries, rows, columns, true};
}

/* a·b. */
amplitude *matrix_product(nqv_context *ctx, matrix a, matrix b);

/* target += factor·a·b. Returns !failed(). */
bool matrix_accumulate(nqv_context *ctx, amplitude *target, amplitude factor, matrix a, matrix b);

/* The transpose of a rows × columns array, conjugated if asked. */
amplitude *matrix_transpose(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns,
                            bool conjugate);

/* Transposes a square array in place. */
void matrix_transpose_square(amplitude *entries, size_t size);

/* a ⊗ b, for plain views. */
amplitude *matrix_kronecker(nqv_context *ctx, matrix a, matrix b);

/* The shortest x that minimises |A·x − b|, for a real rows × columns A. Singular values below
 * `cutoff` times the largest count as zero. `least`, unless NULL, receives the least of the rest,
 * or a lower bound on it. */
double *matrix_least_squares(nqv_context *ctx, const double *a, size_t rows, size_t columns,
                             const double *b, double cutoff, double *least);

/* Vectors with a number each, the numbers in descending order. The object holds both arrays, which
 * are objects themselves. */
typedef struct spectrum {
    size_t count;
    double *values;
    amplitude *vectors; /* `count` orthonormal columns; NULL if they were not asked for */
} spectrum;

/* All eigenvalues of a hermitian matrix, with or without eigenvectors. */
spectrum *matrix_eigen(nqv_context *ctx, const amplitude *hermitian, size_t size, bool vectors);

/* The `count` greatest eigenvalues, at most `size`, with their eigenvectors. */
spectrum *matrix_eigen_top(nqv_context *ctx, const amplitude *hermitian, size_t size, size_t count);

/* Estimates of the same from a Krylov space, far cheaper for a large matrix: for search, never for
 * a certificate. Each value is the Rayleigh quotient of its vector. The same on every run. */
spectrum *matrix_eigen_estimate(nqv_context *ctx, const amplitude *hermitian, size_t size,
                                size_t count);

/* The singular values above `cutoff` of a rows × columns array, with their left vectors. Values are
 * accurate to rounding times the largest, also when they are tiny: they are not square roots. */
spectrum *matrix_range(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns,
                       double cutoff);

/* Whether shift·I + sign·A has a Cholesky factorisation, for a hermitian A. */
bool matrix_positive(nqv_context *ctx, const amplitude *hermitian, size_t size, double sign,
                     double shift);

/* Picks columns that span the others up to `cutoff`, each time the one with the largest remainder
 * (QR with pivoting). Writes their indices to `picked`, and returns how many. */
size_t matrix_pick_columns(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns,
                           double cutoff, size_t *picked);

#endif
