/* What a name or an expression stands for, and the arithmetic on it. After a failure every function
 * gives VALUE_NONE. */
#ifndef NQV_SCRIPT_VALUE_H
#define NQV_SCRIPT_VALUE_H

#include "linalg/amplitude.h"

typedef enum value_kind {
    VALUE_NONE,
    VALUE_NUMBER,
    VALUE_KET,
    VALUE_OPERATOR,
    VALUE_MEASUREMENT,
    VALUE_PROGRAM,
    VALUE_PROOF, /* a script_claim */
    VALUE_SCOPE  /* a script_names */
} value_kind;

typedef struct value {
    value_kind kind;
    const void *object; /* of any kind but a number */
    amplitude number;
} value;

#define NO_VALUE ((value){VALUE_NONE, NULL, 0})

/* The number, which must be finite. */
value value_number(nqv_context *ctx, amplitude number);

/* The object as a value of that kind; NULL gives none. */
value value_of(value_kind kind, const void *object);

/* scope_keep() for a value. */
value value_keep(nqv_context *ctx, scope opened, value kept);

/* "a ket", "an operator" and so on. */
const char *value_kind_name(value_kind kind);

/* Whether the value is of that kind; if not, the call fails with a message about `subject`. */
bool value_is(nqv_context *ctx, value given, value_kind kind, const char *subject);

/* The value as a real number, or as a whole one from zero up; zero after a failure. */
double value_real(nqv_context *ctx, value given, const char *subject);
uint64_t value_whole(nqv_context *ctx, value given, const char *subject);

/* An operator or a measurement under a name; any other value as it is. */
value value_named(nqv_context *ctx, value given, const char *name);

value value_negative(nqv_context *ctx, value a);

/* a + b, a − b, a·b or a/b, by the sign. */
value value_combine(nqv_context *ctx, value a, char sign, value b);

#endif
