/* Any operator as an expression of the script language. It reads back as the same operator up to
 * rounding, in its structure. */
#ifndef NQV_NOTATION_STRUCTURED_H
#define NQV_NOTATION_STRUCTURED_H

#include "notation/expression.h"
#include "operator/products.h"

/* Where the kets and matrices go that are too large for a script. Each function returns the name of
 * the file to load. Without them, `room` more numbers may be written out. */
typedef struct operator_store {
    nqv_context *ctx;
    const char *(*ket)(const struct operator_store *store, const amplitude *ket, size_t qubits);
    const char *(*matrix)(const struct operator_store *store, const nqv_operator *op);
    struct archive *files;
    double room;
    const char *gap; /* between the terms of a sum, and between rows */
} operator_store;

void express_operator(operator_store *store, text *out, const nqv_operator *op);

void express_terms_of(nqv_context *ctx, text *out, const product_sum *terms);

/* The expression on one line and with no file; NULL, without failing, if it would be too long. */
const char *express_inline(nqv_context *ctx, const nqv_operator *op);

#endif
