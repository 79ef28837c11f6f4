/* Plain dense algebra, to make inputs and to work out the truth. Matrices are row-major. */
#ifndef BENCH_ALGEBRA_H
#define BENCH_ALGEBRA_H

#include <nqv/nqv.h>

#include <complex.h>
#include <gsl/gsl_rng.h>

/* A matrix on two qubits, the first of them the more significant. */
typedef struct pair_matrix {
    double complex at[4][4];
} pair_matrix;

/* Two different qubits. */
typedef struct qubit_pair {
    size_t first;
    size_t second;
} qubit_pair;

qubit_pair random_pair(gsl_rng *random, size_t qubits);

/* Writes so many random orthonormal rows. */
void random_rows(gsl_rng *random, double complex *rows, size_t count, size_t dimension);

pair_matrix random_gate(gsl_rng *random);

/* A hermitian matrix of full rank, for free(), with its spectrum across about scale·[1/6, 5/6]. */
double complex *random_predicate(gsl_rng *random, size_t dimension, double scale);

/* The least eigenvalue of a hermitian matrix. Its unit eigenvector is written unless NULL. */
double least_eigenvalue(const double complex *matrix, size_t dimension, double complex *vector);

/* matrix += weight·|v><v|. */
void add_outer(double complex *matrix, size_t dimension, double weight, const double complex *v);

/* The seconds of one pass over 2^qubits amplitudes, in place: what a gate costs if it is alone. */
double sweep_seconds(size_t qubits);

/* Saves a matrix as a .npy file. */
void save_matrix(const char *path, const double complex *matrix, size_t qubits);

/* [q<first> q<second>] *= gate. */
nqv_program *apply_pair(nqv_context *ctx, const pair_matrix *gate, qubit_pair pair);

/* The predicate in a .npy file, on q0, q1, … */
nqv_assertion *load_predicate(nqv_context *ctx, const char *path);

#endif
