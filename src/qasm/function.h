/* The built-in functions of expressions. */
#ifndef NQV_QASM_FUNCTION_H
#define NQV_QASM_FUNCTION_H

#include "qasm/datum.h"

typedef enum function_kind {
    FUNCTION_REAL, /* of one real number, or a complex one if it has `on_complex` */
    FUNCTION_PART,
    FUNCTION_OPERATOR,
    FUNCTION_COUNT,
    FUNCTION_ROTATE,
    FUNCTION_SIZE /* of an array, so its arguments are not values */
} function_kind;

typedef struct builtin_function {
    const char *name;
    size_t arguments;
    function_kind kind;
    sign operation; /* of an operator; SIGN_LEFT for the real part and for rotl */
    double (*on_real)(double);
    amplitude (*on_complex)(amplitude);
} builtin_function;

/* The function of this name, or NULL; and each in turn, then NULL. */
const builtin_function *builtin_function_find(const char *name);
const builtin_function *builtin_function_at(size_t index);

datum builtin_function_apply(reading *in, const builtin_function *function, const datum *a,
                             const datum *b);

#endif
