/* Slow and obvious algebra on full matrices, which shares no code with the library. Results live in
 * the pool. A ket is kept as the first column of a matrix. */
#ifndef TESTS_SUPPORT_DENSE_H
#define TESTS_SUPPORT_DENSE_H

#include <complex.h>
#include <stddef.h>

#define IMAGINARY_UNIT ((double complex)I)

typedef struct dense {
    size_t qubits;
    size_t size;
    double complex at[]; /* row-major */
} dense;

dense *dense_zero(size_t qubits);
dense *dense_scalar(size_t qubits, double complex value);
dense *dense_of(size_t qubits, const double complex *entries);

/* |row><column|. */
dense *dense_unit(size_t qubits, size_t row, size_t column);

/* x·a + y·b, and x·a + y·I. */
dense *dense_combine(double complex x, const dense *a, double complex y, const dense *b);
dense *dense_affine(double complex x, const dense *a, double complex y);

dense *dense_adjoint(const dense *a);
dense *dense_product(const dense *a, const dense *b);
dense *dense_tensor(const dense *a, const dense *b);
dense *dense_controlled(const dense *a, size_t controls);

/* k·a·k†. */
const dense *dense_sandwich(const dense *k, const dense *a);

/* An operator on the listed letters, extended to the first `qubits` letters. */
dense *dense_extend(const dense *a, const char *listed, size_t qubits);

/* The real parts of tr(a) and tr(a·b). */
double dense_trace(const dense *a);
double dense_pairing(const dense *a, const dense *b);

/* The greatest difference between two entries in the same place. */
double dense_distance(const dense *a, const dense *b);

/* Of hermitian matrices: the extreme eigenvalues, λmax(a − b), and f(a). */
double dense_least(const dense *a);
double dense_greatest(const dense *a);
double dense_excess(const dense *a, const dense *b);
dense *dense_function(const dense *a, double (*f)(double));

#endif
