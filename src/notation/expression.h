/* Numbers and small operators as expressions of the script language, which read back. */
#ifndef NQV_NOTATION_EXPRESSION_H
#define NQV_NOTATION_EXPRESSION_H

#include "base/text.h"
#include "notation/dirac_form.h"

/* With all their digits. A row is every `stride`th entry, in brackets. */
void express_real(nqv_context *ctx, text *out, double number);
void express_number(nqv_context *ctx, text *out, amplitude number);
void express_row(nqv_context *ctx, text *out, const amplitude *entries, size_t count,
                 size_t stride);

/* A matrix by its rows, with a comma and `gap` between them. */
void express_matrix(nqv_context *ctx, text *out, const nqv_operator *op, const char *gap);

/* As in "I / 2 + proj(|0> - 1i * |1>) / 4". A multiple of I is on at least one qubit. */
const char *express_form(nqv_context *ctx, const dirac_form *form, size_t qubits);

/* Such an expression as the member of an assertion. */
void express_member(text *out, const char *expression, const char *qubits);

#endif
