/* Lists of JSON records, written as they come. */
#ifndef NQV_COMMAND_JSON_H
#define NQV_COMMAND_JSON_H

#include <stdio.h>

typedef struct json_list {
    FILE *stream;
    size_t count;
} json_list;

/* Opens the next record. The line and the column are 0 for a whole file. */
void json_open(json_list *records, const char *kind, const char *file, size_t line, size_t column);

/* Fields of the open record. A string may be any bytes, and a NULL one is left out. The value of
 * json_value() is JSON already. */
void json_string(json_list *records, const char *key, const char *string);
void json_number(json_list *records, const char *key, double number);
void json_value(json_list *records, const char *key, const char *value);

void json_close(json_list *records);

/* Any bytes as a string with its quotes. */
void json_quote(FILE *out, const char *string);

#endif
