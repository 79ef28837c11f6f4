/* Operators and kets to and from GSL's complex matrices and vectors, views with strides included.
 * This header is optional and all inline: libnqv does not link GSL. The functions follow the
 * conventions of nqv/types.h. Strided data passes through a copy from malloc(); if that fails, so
 * does the call, as if the data were NULL. Names with "private" in them are not for callers. */
#ifndef NQV_GSL_H
#define NQV_GSL_H

#include <nqv/ket.h>
#include <nqv/operator.h>

#include <gsl/gsl_matrix_complex_double.h>
#include <gsl/gsl_vector_complex_double.h>
#include <stdlib.h>
#include <string.h>

/* Rows of doubles, `stride` apart. A vector has one complex number in each row. All is zero for a
 * matrix or a vector whose shape suits no number of qubits. */
typedef struct nqv_gsl_private_rows {
    double *data;
    size_t qubits;
    size_t count;
    size_t width;
    size_t stride;
} nqv_gsl_private_rows;

static inline nqv_gsl_private_rows nqv_gsl_private_layout(double *data, size_t count,
                                                          size_t columns, size_t stride)
{
    nqv_gsl_private_rows rows = {NULL, 0, 0, 0, 0};
    if (!data || count == 0 || (count & (count - 1)) != 0)
        return rows;
    rows.data = data;
    while (count >> rows.qubits > 1)
        rows.qubits++;
    rows.count = count;
    rows.width = 2 * columns;
    rows.stride = 2 * stride;
    return rows;
}

static inline nqv_gsl_private_rows nqv_gsl_private_matrix(const gsl_matrix_complex *matrix)
{
    if (!matrix || matrix->size1 != matrix->size2)
        return nqv_gsl_private_layout(NULL, 0, 0, 0);
    return nqv_gsl_private_layout(matrix->data, matrix->size1, matrix->size2, matrix->tda);
}

static inline nqv_gsl_private_rows nqv_gsl_private_vector(const gsl_vector_complex *vector)
{
    if (!vector)
        return nqv_gsl_private_layout(NULL, 0, 0, 0);
    return nqv_gsl_private_layout(vector->data, vector->size, 1, vector->stride);
}

/* The rows with no gaps between them: the data itself if it has none, and otherwise a copy. */
static inline double *nqv_gsl_private_pack(nqv_gsl_private_rows rows)
{
    if (rows.stride == rows.width)
        return rows.data;
    double *packed = (double *)malloc(rows.count * rows.width * sizeof(double));
    for (size_t i = 0; packed && i < rows.count; i++)
        memcpy(packed + i * rows.width, rows.data + i * rows.stride, rows.width * sizeof(double));
    return packed;
}

/* Frees a copy, after writing it back to the rows if asked to. */
static inline void nqv_gsl_private_unpack(nqv_gsl_private_rows rows, double *packed, int write)
{
    if (rows.stride == rows.width)
        return;
    for (size_t i = 0; write && packed && i < rows.count; i++)
        memcpy(rows.data + i * rows.stride, packed + i * rows.width, rows.width * sizeof(double));
    free(packed);
}

/* The operator with the entries of a 2^n × 2^n matrix. Any other shape is NQV_ERROR_ARGUMENT. */
static inline nqv_operator *nqv_operator_from_gsl(nqv_context *ctx,
                                                  const gsl_matrix_complex *matrix)
{
    nqv_gsl_private_rows rows = nqv_gsl_private_matrix(matrix);
    double *packed = nqv_gsl_private_pack(rows);
    nqv_operator *op = nqv_operator_new(ctx, rows.qubits, packed);
    nqv_gsl_private_unpack(rows, packed, 0);
    return op;
}

/* Writes an operator into a matrix of just its size. Any other shape is NQV_ERROR_ARGUMENT. */
static inline nqv_status nqv_operator_to_gsl(nqv_context *ctx, const nqv_operator *op,
                                             gsl_matrix_complex *matrix)
{
    nqv_gsl_private_rows rows = nqv_gsl_private_matrix(matrix);
    size_t capacity = rows.qubits == nqv_operator_qubit_count(op) ? rows.count * rows.width : 0;
    double *packed = nqv_gsl_private_pack(rows);
    nqv_status status = nqv_operator_read(ctx, op, packed, capacity);
    nqv_gsl_private_unpack(rows, packed, status == NQV_OK);
    return status;
}

/* The ket with the 2^n entries of a vector. Any other size is NQV_ERROR_ARGUMENT. */
static inline nqv_ket *nqv_ket_from_gsl(nqv_context *ctx, const gsl_vector_complex *vector)
{
    nqv_gsl_private_rows rows = nqv_gsl_private_vector(vector);
    double *packed = nqv_gsl_private_pack(rows);
    nqv_ket *ket = nqv_ket_new(ctx, rows.qubits, packed);
    nqv_gsl_private_unpack(rows, packed, 0);
    return ket;
}

/* Writes a ket into a vector of just its size. Any other size is NQV_ERROR_ARGUMENT. */
static inline nqv_status nqv_ket_to_gsl(nqv_context *ctx, const nqv_ket *ket,
                                        gsl_vector_complex *vector)
{
    nqv_gsl_private_rows rows = nqv_gsl_private_vector(vector);
    size_t capacity = rows.qubits == nqv_ket_qubit_count(ket) ? rows.count * rows.width : 0;
    double *packed = nqv_gsl_private_pack(rows);
    nqv_status status = nqv_ket_read(ctx, ket, packed, capacity);
    nqv_gsl_private_unpack(rows, packed, status == NQV_OK);
    return status;
}

#endif
