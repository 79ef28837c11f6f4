#include "base/text.h"

#include <string.h>

#define FIRST_CAPACITY 64

/* Makes room for `extra` more characters and the terminator. */
static bool reserve(text *out, size_t extra)
{
    if (!out || failed(object_context(out)))
        return false;
    if (out->length + extra < out->capacity)
        return true;
    nqv_context *ctx = object_context(out);
    scope temporaries = scope_open(ctx);
    size_t capacity = 2 * (out->length + extra) + FIRST_CAPACITY;
    char *chars = object_hold(out, array_new(ctx, capacity, 1));
    if (chars) {
        if (out->chars)
            memcpy(chars, out->chars, out->length);
        chars[out->length] = '\0';
        object_drop(out, out->chars);
        out->chars = chars;
        out->capacity = capacity;
    }
    return scope_truth(ctx, temporaries, chars != NULL);
}

text *text_new(nqv_context *ctx)
{
    text *out = object_new(ctx, sizeof *out);
    return reserve(out, 0) ? out : NULL;
}

void text_append_bytes(text *out, const char *bytes, size_t length)
{
    if (!bytes || !reserve(out, length))
        return;
    memcpy(out->chars + out->length, bytes, length);
    out->length += length;
    out->chars[out->length] = '\0';
}

void text_append(text *out, const char *string)
{
    if (string)
        text_append_bytes(out, string, strlen(string));
}

__attribute__((format(printf, 2, 0))) static void print_list(text *out, const char *format,
                                                             va_list arguments)
{
    if (!reserve(out, 0))
        return;
    va_list again;
    va_copy(again, arguments);
    size_t length = format_into(NULL, 0, format, arguments);
    if (reserve(out, length))
        out->length += format_into(out->chars + out->length, length + 1, format, again);
    va_end(again);
}

void text_print(text *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_list(out, format, arguments);
    va_end(arguments);
}

const char *text_string(const text *built)
{
    return built && !failed(object_context(built)) ? built->chars : NULL;
}

const char *string_copy(nqv_context *ctx, const char *bytes, size_t length)
{
    char *copy = bytes ? array_new(ctx, length + 1, 1) : NULL;
    if (copy) {
        memcpy(copy, bytes, length);
        copy[length] = '\0';
    }
    return copy;
}

const char *string_print(nqv_context *ctx, const char *format, ...)
{
    scope temporaries = scope_open(ctx);
    text *out = text_new(ctx);
    va_list arguments;
    va_start(arguments, format);
    print_list(out, format, arguments);
    va_end(arguments);
    return scope_keep(ctx, temporaries, text_string(out));
}
