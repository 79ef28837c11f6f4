#include "json.h"

#include "utf8.h"

#include <math.h>

void json_open(json_list *records, const char *kind, const char *file, size_t line, size_t column)
{
    (void)fprintf(records->stream, "%s\n  {\"kind\": \"%s\"", records->count++ ? "," : "", kind);
    json_string(records, "file", file);
    (void)fprintf(records->stream, ", \"line\": %zu, \"column\": %zu", line, column);
}

/* The name of a file need not be UTF-8, which JSON must be. Stray bytes count as Latin-1. */
void json_quote(FILE *out, const char *string)
{
    (void)fputc('"', out);
    for (const char *at = string; *at;) {
        unsigned char first = (unsigned char)*at;
        size_t length = utf8_length(at);
        if (first == '"' || first == '\\' || first == '\n')
            (void)fprintf(out, "\\%c", first == '\n' ? 'n' : first);
        else if (first < ' ' || (first > '~' && length == 1))
            (void)fprintf(out, "\\u%04x", first);
        else
            (void)fwrite(at, 1, length, out);
        at += length;
    }
    (void)fputc('"', out);
}

void json_string(json_list *records, const char *key, const char *string)
{
    if (!string)
        return;
    (void)fprintf(records->stream, ", \"%s\": ", key);
    json_quote(records->stream, string);
}

void json_number(json_list *records, const char *key, double number)
{
    if (isfinite(number))
        (void)fprintf(records->stream, ", \"%s\": %.15g", key, number);
    else
        json_value(records, key, "null");
}

void json_value(json_list *records, const char *key, const char *value)
{
    (void)fprintf(records->stream, ", \"%s\": %s", key, value);
}

void json_close(json_list *records)
{
    (void)fputc('}', records->stream);
}
