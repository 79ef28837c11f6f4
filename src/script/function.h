/* The functions of expressions, such as proj() and kron(). */
#ifndef NQV_SCRIPT_FUNCTION_H
#define NQV_SCRIPT_FUNCTION_H

#include "script/token.h"
#include "script/value.h"

typedef struct script_function script_function;

/* The function of that name, or NULL. */
const script_function *function_find(const token *name);

/* The name of each function in turn, then NULL. */
const char *function_name(size_t index);

value function_apply(nqv_context *ctx, const script_function *function, const value *arguments,
                     size_t count);

#endif
