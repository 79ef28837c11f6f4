#include "algebra.h"

#include "../examples/support/report.h"
#include "../examples/support/shorthand.h"
#include "system.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static double complex gaussian(gsl_rng *random)
{
    double real = gsl_ran_gaussian_ziggurat(random, 1);
    return real + (double complex)I * gsl_ran_gaussian_ziggurat(random, 1);
}

qubit_pair random_pair(gsl_rng *random, size_t qubits)
{
    size_t first = gsl_rng_uniform_int(random, qubits);
    return (qubit_pair){first, (first + 1 + gsl_rng_uniform_int(random, qubits - 1)) % qubits};
}

void random_rows(gsl_rng *random, double complex *rows, size_t count, size_t dimension)
{
    int length = (int)dimension;
    for (size_t i = 0; i < count; i++) {
        double complex *row = rows + i * dimension;
        for (size_t j = 0; j < dimension; j++)
            row[j] = gaussian(random);
        /* The second round of Gram–Schmidt removes what rounding left of the first. */
        for (size_t j = 0; j < 2 * i; j++) {
            const double complex *earlier = rows + j % i * dimension;
            double complex overlap = 0;
            cblas_zdotc_sub(length, earlier, 1, row, 1, &overlap);
            overlap = -overlap;
            cblas_zaxpy(length, &overlap, earlier, 1, row, 1);
        }
        cblas_zdscal(length, 1 / cblas_dznrm2(length, row, 1), row, 1);
    }
}

pair_matrix random_gate(gsl_rng *random)
{
    pair_matrix gate;
    random_rows(random, (double complex *)&gate, 4, 4);
    return gate;
}

double complex *random_predicate(gsl_rng *random, size_t dimension, double scale)
{
    /* By the semicircle law the spectrum reaches 2·spread·√(2·dimension) from its centre. */
    double spread = scale / 6 / sqrt(2 * (double)dimension);
    double complex *matrix = allocate(dimension * dimension, sizeof *matrix);
    for (size_t i = 0; i < dimension; i++) {
        matrix[i * dimension + i] = scale / 2 + spread * creal(gaussian(random));
        for (size_t j = 0; j < i; j++) {
            matrix[i * dimension + j] = spread * gaussian(random);
            matrix[j * dimension + i] = conj(matrix[i * dimension + j]);
        }
    }
    return matrix;
}

double least_eigenvalue(const double complex *matrix, size_t dimension, double complex *vector)
{
    double complex *copy = allocate(dimension * dimension, sizeof *copy);
    double *values = allocate(dimension, sizeof *values);
    memcpy(copy, matrix, dimension * dimension * sizeof *copy);

    /* Read by columns the matrix is its own conjugate, and so the eigenvector comes conjugated. */
    lapack_int order = (lapack_int)dimension;
    lapack_int found = 0;
    lapack_int support[2];
    must(LAPACKE_zheevr(LAPACK_COL_MAJOR, vector ? 'V' : 'N', 'I', 'L', order, copy, order, 0, 0, 1,
                        1, 0, &found, values, vector, order, support) == 0,
         "find an eigenvalue");
    for (size_t i = 0; vector && i < dimension; i++)
        vector[i] = conj(vector[i]);

    double least = values[0];
    free(values);
    free(copy);
    return least;
}

void add_outer(double complex *matrix, size_t dimension, double weight, const double complex *v)
{
    double complex factor = weight;
    int order = (int)dimension;
    cblas_zgerc(CblasRowMajor, order, order, &factor, v, 1, v, 1, matrix, order);
}

double sweep_seconds(size_t qubits)
{
    /* OpenBLAS scales a piece this short with vector instructions, and on one thread. */
    enum {
        PIECE = 1 << 16,
        PASSES = 10
    };
    size_t count = (size_t)2 << qubits;
    size_t piece = count < PIECE ? count : PIECE;
    double *numbers = allocate(count, sizeof *numbers);
    double seconds[PASSES];
    for (size_t pass = 0; pass < PASSES; pass++) {
        double start = seconds_now();
        for (size_t i = 0; i < count; i += piece)
            cblas_dscal((int)piece, 1.0001, numbers + i, 1);
        seconds[pass] = seconds_now() - start;
    }
    free(numbers);
    return gsl_stats_min(seconds, 1, PASSES);
}

void save_matrix(const char *path, const double complex *matrix, size_t qubits)
{
    nqv_context *ctx = nqv_context_new();
    require(ctx,
            nqv_operator_save(ctx, nqv_operator_new(ctx, qubits, (const double *)matrix), path));
    nqv_context_free(ctx);
}

nqv_program *apply_pair(nqv_context *ctx, const pair_matrix *gate, qubit_pair pair)
{
    return nqv_program_apply(ctx, nqv_operator_new(ctx, 2, (const double *)gate),
                             formatted("q%zu q%zu", pair.first, pair.second).text);
}

nqv_assertion *load_predicate(nqv_context *ctx, const char *path)
{
    nqv_operator *op = nqv_operator_load(ctx, path);
    nqv_assertion *assertion =
        nqv_assertion_new(ctx, op, numbered("q", nqv_operator_qubit_count(op)).text);
    nqv_operator_release(op);
    return assertion;
}
