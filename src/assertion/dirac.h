/* Predicates as text for people. */
#ifndef NQV_ASSERTION_DIRAC_H
#define NQV_ASSERTION_DIRAC_H

#include "assertion/assertion.h"

/* "{ … }" with each member; "" after a failure. The assertion holds the text. */
const char *assertion_text(nqv_context *ctx, const nqv_assertion *set);

#endif
