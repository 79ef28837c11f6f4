#include "stim/scanner.h"

#include "base/format.h"
#include "source/decode.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define DECIMAL 10

/* The bytes of a word that a message repeats. */
#define MOST_QUOTED 40

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

uint32_t scan_column(const scanner *in)
{
    uint32_t column = in->mark_column;
    for (const char *at = in->mark; at < in->at; at++)
        column += !continues_character(*at);
    return column;
}

/* What text that was copied from a page has in place of a space. */
static bool is_wide_space(uint32_t code)
{
    return code == 0xa0 || (code >= 0x2000 && code <= 0x200a) || code == 0x202f || code == 0x3000;
}

bool scan_spaces(scanner *in)
{
    const char *start = in->at;
    for (;;) {
        while (*in->at == ' ' || *in->at == '\t')
            in->at++;
        const char *after = in->at;
        if ((unsigned char)*after < 0x80 || !is_wide_space(source_next(&after)))
            return in->at != start;
        in->at = after;
    }
}

bool scan_to_instruction(scanner *in)
{
    for (;;) {
        scan_spaces(in);
        if (*in->at == '#')
            in->at += strcspn(in->at, "\n");
        if (*in->at != '\n')
            break;
        in->mark = ++in->at;
        in->mark_column = 1;
        in->line++;
    }
    in->mark_column = scan_column(in);
    in->mark = in->at;
    return *in->at != '\0';
}

bool scan_at_line_end(const scanner *in)
{
    return *in->at == '\n' || *in->at == '#' || *in->at == '\0';
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool scan_accept(scanner *in, const char *expected)
{
    size_t length = 0;
    for (; expected[length]; length++)
        if (lower(in->at[length]) != expected[length])
            return false;
    in->at += length;
    return true;
}

static bool is_letter(char c)
{
    return lower(c) >= 'a' && lower(c) <= 'z';
}

size_t scan_name_length(const scanner *in)
{
    size_t length = 0;
    while (is_letter(in->at[length]) ||
           (length > 0 && (is_digit(in->at[length]) || in->at[length] == '_')))
        length++;
    return length;
}

void scan_expected(scanner *in, const char *expected)
{
    size_t length = 1;
    if (scan_at_line_end(in)) {
        fail(in->ctx, NQV_ERROR_SYNTAX, "expected %s, but the line ends", expected);
        return;
    }
    if (source_is_doubt(in->at)) {
        fail(in->ctx, NQV_ERROR_SYNTAX, SOURCE_DOUBT_MESSAGE);
        return;
    }
    while (continues_character(in->at[length]) ||
           (length < MOST_QUOTED && !strchr(" \t\n#,)", in->at[length])))
        length++;
    fail(in->ctx, NQV_ERROR_SYNTAX, "expected %s, but found '%.*s'", expected, (int)length, in->at);
}

uint64_t scan_whole(scanner *in, const char *what, uint64_t limit)
{
    const char *at = in->at;
    uint64_t number = 0;
    if (!is_digit(*at))
        scan_expected(in, what);
    for (; is_digit(*at); at++) {
        if (number > limit / DECIMAL || number * DECIMAL + (uint64_t)(*at - '0') > limit) {
            fail(in->ctx, NQV_ERROR_LIMIT, "%s can be at most %ju", what, (uintmax_t)limit);
            return 0;
        }
        number = number * DECIMAL + (uint64_t)(*at - '0');
    }
    in->at = at;
    return number;
}

double scan_real(scanner *in)
{
    const char *end = in->at;
    double number = 0;
    /* Most coordinates are short whole numbers, which need no change of locale. */
    for (; is_digit(*end) && end - in->at < DBL_DIG; end++)
        number = number * DECIMAL + (*end - '0');
    if (end > in->at && (*end == ',' || *end == ')')) {
        in->at = end;
        return number;
    }
    size_t length = strspn(in->at, DIGITS "+-.eE");
    if (length > 0)
        number = number_parse(in->at, &end);
    if (length == 0 || end != in->at + length || !isfinite(number)) {
        scan_expected(in, "a finite decimal number");
        return 0;
    }
    if (number == 0 && is_digit(in->at[strspn(in->at, "+-.0")]))
        number = copysign(DBL_MIN, number);
    in->at = end;
    return number;
}
