/* Numbers to and from text, the same in every locale. */
#ifndef NQV_BASE_FORMAT_H
#define NQV_BASE_FORMAT_H

#include <stdarg.h>
#include <stddef.h>

/* vsnprintf() and strtod() in the C locale. */
size_t format_into(char *buffer, size_t capacity, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
double number_parse(const char *string, const char **end);

#endif
