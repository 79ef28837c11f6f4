/* The operators that have a name from the start. */
#ifndef NQV_OPERATOR_BUILTIN_H
#define NQV_OPERATOR_BUILTIN_H

#include "operator/operator.h"

const nqv_operator *operator_builtin(nqv_context *ctx, const char *name);

#endif
