/* Numbers, kets and operators as text for people. */
#ifndef NQV_OPERATOR_NOTATION_H
#define NQV_OPERATOR_NOTATION_H

#include "base/text.h"
#include "operator/products.h"

/* factor·(the amplitudes) in Dirac notation, cut short after the largest terms. */
void notation_ket(text *out, const amplitude *amplitudes, size_t qubits, amplitude factor);

/* The same for a sum of products, with a count for letters that repeat. */
void notation_terms(nqv_context *ctx, text *out, const product_sum *terms);

/* The form and the size, such as "diagonal on 12 qubits". */
void notation_shape(text *out, const nqv_operator *op);

/* The matrix, one row on a line, or the shape of a large one. */
void notation_matrix(nqv_context *ctx, text *out, const nqv_operator *op);

#endif
