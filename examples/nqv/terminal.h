/* Text for people: lines that fit the terminal, in colour where that is wanted. Errors of a stream
 * are looked for once, when the session ends. */
#ifndef NQV_COMMAND_TERMINAL_H
#define NQV_COMMAND_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

typedef enum colour {
    COLOUR_PLAIN,
    COLOUR_GOOD,
    COLOUR_BAD,
    COLOUR_DOUBT,
    COLOUR_FAINT
} colour;

typedef struct terminal {
    FILE *stream;
    size_t width; /* SIZE_MAX for a file or a pipe, whose lines stay whole */
    bool coloured;
    size_t column;
} terminal;

/* COLUMNS sets the width of any stream, and NO_COLOR turns colour off. */
terminal terminal_of(FILE *stream);

/* Adds words to the line, and goes on at `indent` in a new one where they do not fit. Control
 * characters, which a file's name may have, appear as '?'. */
void terminal_say(terminal *to, colour tint, size_t indent, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void terminal_end_line(terminal *to);

/* Lines of prose, each indented. */
void terminal_paragraphs(terminal *to, size_t indent, const char *lines);

/* Lines of a script, broken so that they still read as the same script. */
void terminal_script(terminal *to, const char *lines);

/* A source line, or the part of it that fits, and a caret under a column that counts from 1. */
void terminal_excerpt(terminal *to, const char *line, size_t column);

#endif
