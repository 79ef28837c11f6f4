/* Strings, built and read the same in every locale. */
#ifndef NQV_BASE_TEXT_H
#define NQV_BASE_TEXT_H

#include "base/format.h"
#include "base/object.h"

/* A growing string. `chars` is an object, always terminated. Appending to NULL does nothing. */
typedef struct text {
    size_t length;
    size_t capacity;
    char *chars;
} text;

text *text_new(nqv_context *ctx);
void text_append(text *out, const char *string);
void text_append_bytes(text *out, const char *bytes, size_t length);
void text_print(text *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The characters as an object, or NULL after a failure. */
const char *text_string(const text *built);

/* New strings, as objects. */
const char *string_copy(nqv_context *ctx, const char *bytes, size_t length);
const char *string_print(nqv_context *ctx, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
