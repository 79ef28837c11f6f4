#include "base/format.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* Switches this thread to the C locale, which is built in and needs no memory. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t host)
{
    locale_t used = uselocale(host);
    if (used != host)
        freelocale(used);
}

size_t format_into(char *buffer, size_t capacity, const char *format, va_list arguments)
{
    locale_t host = enter_c_locale();
    int length = vsnprintf(buffer, capacity, format, arguments);
    leave_c_locale(host);
    return length < 0 ? 0 : (size_t)length;
}

double number_parse(const char *string, const char **end)
{
    char *stop = NULL;
    locale_t host = enter_c_locale();
    double number = strtod(string, &stop);
    leave_c_locale(host);
    *end = stop;
    return number;
}
