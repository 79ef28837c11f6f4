/* Predicates as text for people. As in the paper, [v] stands for |v><v|, whatever the length of v.
 */
#ifndef NQV_NOTATION_DIRAC_H
#define NQV_NOTATION_DIRAC_H

#include "assertion/assertion.h"
#include "base/text.h"

/* An operator in Dirac notation, without its qubits. */
typedef struct dirac {
    const char *plain;
    const char *latex;  /* for math mode */
    const char *script; /* an expression that reads back, up to DIRAC_NOISE */
    bool is_atom;       /* one bracket with no factor, which needs no parentheses */
} dirac;

/* NULL, without failing, if the notation is not short. */
const dirac *dirac_of(nqv_context *ctx, const predicate *p);

/* Appends "[|0>] on [q]". `qubits` is "" for a multiple of I. */
void dirac_append(text *out, const dirac *notation, const char *qubits);

/* Appends an operator's name, or "<its shape>" if it has none. */
void operator_append_name(text *out, const char *name, const nqv_operator *op);

/* "{ … }" with each member, in Dirac notation if that is short; "" after a failure. The assertion
 * holds the text. */
const char *assertion_text(nqv_context *ctx, const nqv_assertion *set);

#endif
