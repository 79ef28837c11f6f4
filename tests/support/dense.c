#include "dense.h"

#include "pool.h"

#include <check.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <string.h>

/* OpenBLAS, which GSL calls, reads one step past the end of a column. So there is a spare row. */
dense *dense_zero(size_t qubits)
{
    size_t size = (size_t)1 << qubits;
    dense *zero = pool_allocate(sizeof *zero + (size + 1) * size * sizeof *zero->at);
    zero->qubits = qubits;
    zero->size = size;
    return zero;
}

dense *dense_scalar(size_t qubits, double complex value)
{
    dense *scalar = dense_zero(qubits);
    for (size_t i = 0; i < scalar->size; i++)
        scalar->at[i * scalar->size + i] = value;
    return scalar;
}

dense *dense_of(size_t qubits, const double complex *entries)
{
    dense *copy = dense_zero(qubits);
    memcpy(copy->at, entries, copy->size * copy->size * sizeof *entries);
    return copy;
}

dense *dense_unit(size_t qubits, size_t row, size_t column)
{
    dense *unit = dense_zero(qubits);
    unit->at[row * unit->size + column] = 1;
    return unit;
}

dense *dense_combine(double complex x, const dense *a, double complex y, const dense *b)
{
    dense *sum = dense_zero(a->qubits);
    for (size_t i = 0; i < a->size * a->size; i++)
        sum->at[i] = x * a->at[i] + y * b->at[i];
    return sum;
}

dense *dense_affine(double complex x, const dense *a, double complex y)
{
    dense *sum = dense_scalar(a->qubits, y);
    for (size_t i = 0; i < a->size * a->size; i++)
        sum->at[i] += x * a->at[i];
    return sum;
}

dense *dense_adjoint(const dense *a)
{
    dense *adjoint = dense_zero(a->qubits);
    for (size_t i = 0; i < a->size; i++)
        for (size_t j = 0; j < a->size; j++)
            adjoint->at[i * a->size + j] = conj(a->at[j * a->size + i]);
    return adjoint;
}

/* Passing over the zeros of `a` makes an extended gate cheap. */
dense *dense_product(const dense *a, const dense *b)
{
    size_t size = a->size;
    dense *product = dense_zero(a->qubits);
    for (size_t i = 0; i < size; i++)
        for (size_t k = 0; k < size; k++) {
            double complex factor = a->at[i * size + k];
            if (factor == 0)
                continue;
            for (size_t j = 0; j < size; j++)
                product->at[i * size + j] += factor * b->at[k * size + j];
        }
    return product;
}

dense *dense_tensor(const dense *a, const dense *b)
{
    dense *tensor = dense_zero(a->qubits + b->qubits);
    for (size_t i = 0; i < tensor->size; i++)
        for (size_t j = 0; j < tensor->size; j++)
            tensor->at[i * tensor->size + j] = a->at[i / b->size * a->size + j / b->size] *
                                               b->at[i % b->size * b->size + j % b->size];
    return tensor;
}

dense *dense_controlled(const dense *a, size_t controls)
{
    size_t ones = ((size_t)1 << controls) - 1;
    const dense *change = dense_tensor(dense_unit(controls, ones, ones), dense_affine(1, a, -1));
    return dense_affine(1, change, 1);
}

const dense *dense_sandwich(const dense *k, const dense *a)
{
    size_t mark = pool_mark();
    return pool_keep(mark, dense_adjoint(dense_product(k, dense_adjoint(dense_product(k, a)))));
}

/* Takes the listed qubits out of an index, and returns them as an index of their own. */
static size_t extract(size_t *index, const char *listed, size_t qubits)
{
    size_t local = 0;
    for (const char *letter = listed; *letter; letter++) {
        if (*letter == ' ')
            continue;
        size_t bit = (size_t)1 << (qubits - 1 - (size_t)(*letter - 'a'));
        local = 2 * local + ((*index & bit) != 0);
        *index &= ~bit;
    }
    return local;
}

dense *dense_extend(const dense *a, const char *listed, size_t qubits)
{
    dense *full = dense_zero(qubits);
    for (size_t i = 0; i < full->size; i++) {
        size_t row_rest = i;
        size_t row = extract(&row_rest, listed, qubits);
        for (size_t j = 0; j < full->size; j++) {
            size_t column_rest = j;
            size_t column = extract(&column_rest, listed, qubits);
            if (row_rest == column_rest)
                full->at[i * full->size + j] = a->at[row * a->size + column];
        }
    }
    return full;
}

double dense_trace(const dense *a)
{
    double trace = 0;
    for (size_t i = 0; i < a->size; i++)
        trace += creal(a->at[i * a->size + i]);
    return trace;
}

double dense_pairing(const dense *a, const dense *b)
{
    double trace = 0;
    for (size_t i = 0; i < a->size; i++)
        for (size_t j = 0; j < a->size; j++)
            trace += creal(a->at[i * a->size + j] * b->at[j * a->size + i]);
    return trace;
}

double dense_distance(const dense *a, const dense *b)
{
    if (a->size != b->size)
        return HUGE_VAL;
    double greatest = 0;
    for (size_t i = 0; i < a->size * a->size; i++) {
        double difference = cabs(a->at[i] - b->at[i]);
        greatest = isnan(difference) ? HUGE_VAL : fmax(greatest, difference);
    }
    return greatest;
}

/* The eigenvalues; and the eigenvectors as columns, unless `vectors` is NULL. GSL's test for
 * convergence is relative, so the spectrum is moved away from zero. */
static gsl_vector_view spectrum(const dense *a, dense *vectors)
{
    const double shift = M_PI;
    gsl_matrix_complex_view matrix =
        gsl_matrix_complex_view_array((double *)dense_affine(1, a, shift)->at, a->size, a->size);
    gsl_vector_view values =
        gsl_vector_view_array(pool_allocate(a->size * sizeof(double)), a->size);
    if (vectors) {
        gsl_matrix_complex_view columns =
            gsl_matrix_complex_view_array((double *)vectors->at, a->size, a->size);
        gsl_eigen_hermv_workspace *workspace = gsl_eigen_hermv_alloc(a->size);
        gsl_eigen_hermv(&matrix.matrix, &values.vector, &columns.matrix, workspace);
        gsl_eigen_hermv_free(workspace);
    } else {
        gsl_eigen_herm_workspace *workspace = gsl_eigen_herm_alloc(a->size);
        gsl_eigen_herm(&matrix.matrix, &values.vector, workspace);
        gsl_eigen_herm_free(workspace);
    }
    gsl_vector_add_constant(&values.vector, -shift);
    return values;
}

double dense_excess(const dense *a, const dense *b)
{
    size_t mark = pool_mark();
    gsl_vector_view values = spectrum(dense_combine(1, a, -1, b), NULL);
    double greatest = gsl_vector_max(&values.vector);
    pool_keep(mark, NULL);
    ck_assert(isfinite(greatest));
    return greatest;
}

double dense_least(const dense *a)
{
    return -dense_excess(dense_zero(a->qubits), a);
}

double dense_greatest(const dense *a)
{
    return dense_excess(a, dense_zero(a->qubits));
}

dense *dense_function(const dense *a, double (*f)(double))
{
    dense *vectors = dense_zero(a->qubits);
    dense *diagonal = dense_zero(a->qubits);
    gsl_vector_view values = spectrum(a, vectors);
    for (size_t i = 0; i < a->size; i++)
        diagonal->at[i * a->size + i] = f(gsl_vector_get(&values.vector, i));
    return dense_product(vectors, dense_product(diagonal, dense_adjoint(vectors)));
}
