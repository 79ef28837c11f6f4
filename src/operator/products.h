/* Vectors and operators as short sums of tensor products, with one factor for each qubit. */
#ifndef NQV_OPERATOR_PRODUCTS_H
#define NQV_OPERATOR_PRODUCTS_H

#include "operator/operator.h"

/* The entries of a factor: those of a vector, or of a column-major matrix. */
typedef enum factor_width {
    FACTOR_VECTOR = 2,
    FACTOR_MATRIX = 4
} factor_width;

typedef struct product_sum {
    size_t qubits;
    size_t count;
    factor_width width;
    amplitude factors[];
} product_sum;

/* With factors that are all zero. */
product_sum *products_new(nqv_context *ctx, size_t qubits, size_t count, factor_width width);

static inline size_t products_offset(const product_sum *sum, size_t which, size_t qubit_index)
{
    return (which * sum->qubits + qubit_index) * sum->width;
}

static inline const amplitude *products_factor(const product_sum *sum, size_t which,
                                               size_t qubit_index)
{
    return sum->factors + products_offset(sum, which, qubit_index);
}

/* A vector of 2^qubits amplitudes; NULL, without failing, if it takes more than `most` terms. */
const product_sum *products_of_vector(nqv_context *ctx, const amplitude *entries, size_t qubits,
                                      size_t most);

/* An operator, which keeps the result. It gives up if that takes too many terms. */
const product_sum *operator_products(nqv_context *ctx, const nqv_operator *op);

#endif
