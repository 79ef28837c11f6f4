#include "terminal.h"

#include "allocated.h"
#include "utf8.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* A width below this is taken for a mistake. */
#define LEAST_WIDTH 20
#define USUAL_WIDTH 80
#define EXCERPT_INDENT 4
#define HANGING_INDENT 4

static size_t width_of(int descriptor)
{
    const char *columns = getenv("COLUMNS");
    long asked = columns ? strtol(columns, NULL, 10) : 0;
    struct winsize window;
    if (asked >= LEAST_WIDTH)
        return (size_t)asked;
    if (!isatty(descriptor))
        return SIZE_MAX;
    bool known = ioctl(descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col >= LEAST_WIDTH;
    return known ? window.ws_col : USUAL_WIDTH;
}

terminal terminal_of(FILE *stream)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    bool refused = (no_colour && *no_colour) || (kind && strcmp(kind, "dumb") == 0);
    return (terminal){.stream = stream,
                      .width = width_of(fileno(stream)),
                      .coloured = !refused && isatty(fileno(stream))};
}

static void put(terminal *to, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        bool is_control = ((unsigned char)bytes[i] < ' ' && bytes[i] != '\t') || bytes[i] == 0x7f;
        (void)fputc(is_control ? '?' : bytes[i], to->stream);
    }
    to->column += utf8_count(bytes, length);
}

static void pad_to(terminal *to, size_t column)
{
    while (to->column < column)
        put(to, " ", 1);
}

static void set_colour(const terminal *to, colour tint, bool on)
{
    static const char *const codes[] = {[COLOUR_GOOD] = "1;32",
                                        [COLOUR_BAD] = "1;31",
                                        [COLOUR_DOUBT] = "1;33",
                                        [COLOUR_FAINT] = "2"};
    if (to->coloured && tint != COLOUR_PLAIN)
        (void)fprintf(to->stream, "\033[%sm", on ? codes[tint] : "0");
}

void terminal_end_line(terminal *to)
{
    (void)fputc('\n', to->stream);
    to->column = 0;
}

/* How a line goes on after a break: at this column, after this text. */
typedef struct margin {
    size_t indent;
    const char *lead;
} margin;

/* Breaks at spaces, though not inside a string in quotes. */
static void flow(terminal *to, colour tint, margin next, const char *at, const char *end)
{
    next.indent = next.indent < to->width / 2 ? next.indent : to->width / 2;
    set_colour(to, tint, true);
    while (at < end) {
        const char *word = at;
        while (word < end && *word == ' ')
            word++;
        const char *after = word;
        for (bool quoted = false; after < end && (quoted || *after != ' '); after++)
            quoted ^= *after == '"';
        if (word > at && to->column > next.indent + strlen(next.lead) &&
            to->column + utf8_count(at, (size_t)(after - at)) > to->width) {
            terminal_end_line(to);
            pad_to(to, next.indent);
            put(to, next.lead, strlen(next.lead));
            at = word;
        }
        put(to, at, (size_t)(after - at));
        at = after;
    }
    set_colour(to, tint, false);
}

void terminal_say(terminal *to, colour tint, size_t indent, const char *format, ...)
{
    char *words = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&words, format, arguments);
    va_end(arguments);
    words = allocated(length < 0 ? NULL : words);
    flow(to, tint, (margin){indent, ""}, words, words + length);
    free(words);
}

void terminal_paragraphs(terminal *to, size_t indent, const char *lines)
{
    for (const char *at = lines; at && *at; at += *at == '\n') {
        const char *end = strchrnul(at, '\n');
        pad_to(to, indent);
        flow(to, COLOUR_PLAIN, (margin){indent + strspn(at, " ") + HANGING_INDENT, ""}, at, end);
        terminal_end_line(to);
        at = end;
    }
}

static const char *comment_in(const char *at, const char *end)
{
    for (bool quoted = false; at < end; at++) {
        quoted ^= *at == '"';
        if (!quoted && at[0] == '/' && at[1] == '/')
            break;
    }
    return at;
}

/* A comment that does not fit in its column moves left, and then to the next line. */
static void put_script_line(terminal *to, const char *line, const char *end)
{
    size_t indent = strspn(line, " ");
    const char *comment = comment_in(line, end);
    const char *code_end = comment;
    while (code_end > line && code_end[-1] == ' ')
        code_end--;
    flow(to, COLOUR_PLAIN, (margin){indent + HANGING_INDENT, ""}, line, code_end);
    size_t length = utf8_count(comment, (size_t)(end - comment));
    size_t column = utf8_count(line, (size_t)(comment - line));
    if (length > 0 && code_end > line && column + length > to->width) {
        bool fits = to->column + 1 + length <= to->width;
        column = fits ? to->width - length : indent;
        if (!fits)
            terminal_end_line(to);
    }
    pad_to(to, length > 0 ? column : 0);
    if (length > 0)
        flow(to, COLOUR_FAINT, (margin){indent, "// "}, comment, end);
    terminal_end_line(to);
}

void terminal_script(terminal *to, const char *lines)
{
    for (const char *at = lines; at && *at; at += *at == '\n') {
        const char *end = strchrnul(at, '\n');
        put_script_line(to, at, end);
        at = end;
    }
}

void terminal_excerpt(terminal *to, const char *line, size_t column)
{
    size_t room = to->width - EXCERPT_INDENT;
    size_t length = utf8_count(line, strlen(line));
    bool is_marked = column > 0 && column <= length + 1;
    size_t skipped = is_marked && column > room ? column - room / 2 : 0;
    const char *start = utf8_skip(line, skipped);
    pad_to(to, EXCERPT_INDENT);
    put(to, start, (size_t)(utf8_skip(start, room) - start));
    terminal_end_line(to);
    if (!is_marked)
        return;
    pad_to(to, EXCERPT_INDENT);
    const char *mark = utf8_skip(line, column - 1);
    for (const char *at = start; at < mark; at = utf8_skip(at, 1))
        put(to, *at == '\t' ? "\t" : " ", 1);
    terminal_say(to, COLOUR_GOOD, 0, "^");
    terminal_end_line(to);
}
