#include "base/escape.h"

#include <string.h>

#define REPLACEMENT 0xfffdU
#define REPLACEMENT_BYTES "\xef\xbf\xbd"
#define LAST_CHARACTER 0x10ffffU

/* LaTeX may break a word after this many characters, which fit any line. */
#define LONGEST_WORD 24

/* The character at `*at`. Moves past it, or past one byte that starts none. */
static uint32_t next_character(const char **at)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*at)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return REPLACEMENT;
    size_t more = 1U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x3fU >> more);
    for (size_t k = 1; k <= more; k++) {
        if ((bytes[k] & 0xc0) != 0x80)
            return REPLACEMENT;
        code = code << 6 | (bytes[k] & 0x3fU);
    }
    if (code < least[more] || code > LAST_CHARACTER || (code >= 0xd800 && code <= 0xdfff))
        return REPLACEMENT;
    *at += more;
    return code;
}

/* The two separators of Unicode count, since some readers end a line at them. */
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

static void append_character(text *out, uint32_t code, const char *start, const char *end)
{
    if (code == REPLACEMENT)
        text_append(out, REPLACEMENT_BYTES);
    else
        text_append_bytes(out, start, (size_t)(end - start));
}

void escape_line(text *out, const char *string)
{
    while (string && *string) {
        const char *start = string;
        uint32_t code = next_character(&string);
        if (is_control(code))
            text_append(out, " ");
        else
            append_character(out, code, start, string);
    }
}

void escape_json(text *out, const char *string)
{
    text_append(out, string ? "\"" : "null");
    while (string && *string) {
        const char *start = string;
        uint32_t code = next_character(&string);
        if (code == '\n')
            text_append(out, "\\n");
        else if (code == '"' || code == '\\')
            text_print(out, "\\%c", *start);
        else if (is_control(code))
            text_print(out, "\\u%04x", code);
        else
            append_character(out, code, start, string);
    }
    text_append(out, string ? "\"" : "");
}

/* The signs of the library's own messages, and the letters that are common in names. */
static const char *math_symbol(uint32_t code)
{
    static const struct {
        uint32_t code;
        const char *symbol;
    } symbols[] = {{'|', "|"},          {'<', "<"},         {'>', ">"},
                   {0xb7, "\\cdot"},    {0x398, "\\Theta"}, {0x3a8, "\\Psi"},
                   {0x3b1, "\\alpha"},  {0x3b2, "\\beta"},  {0x3b8, "\\theta"},
                   {0x3bb, "\\lambda"}, {0x3c0, "\\pi"},    {0x3c1, "\\rho"},
                   {0x3c6, "\\varphi"}, {0x3c8, "\\psi"},   {0x2020, "\\dagger"},
                   {0x2026, "\\ldots"}, {0x2212, "-"},      {0x2291, "\\sqsubseteq"},
                   {0x2297, "\\otimes"}};
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++)
        if (symbols[i].code == code)
            return symbols[i].symbol;
    return NULL;
}

/* Only the upright typewriter font has all of ASCII in its place. Braces keep dashes from joining.
 */
static void append_latex(text *out, uint32_t code)
{
    const char *symbol = math_symbol(code);
    if (symbol)
        text_print(out, "$%s$", symbol);
    else if (is_control(code))
        text_append(out, " ");
    else if (code >= 0x80)
        text_print(out, "\\texttt{<U+%04X>}", code);
    else if (code == '-')
        text_append(out, "{-}");
    else if (code == '_')
        text_append(out, "\\_");
    else if (strchr("\"#$%&\\^`{}~", (int)code))
        text_print(out, "{\\upshape\\ttfamily\\symbol{%u}}", code);
    else
        text_append_bytes(out, &(char){(char)code}, 1);
}

void escape_latex_name(text *out, const char *string)
{
    text_append(out, "\\textit{");
    for (size_t count = 0; string && *string; count++) {
        if (count > 0 && count % LONGEST_WORD == 0)
            text_append(out, "}\\allowbreak\n\\textit{");
        append_latex(out, next_character(&string));
    }
    text_append(out, "}");
}

void escape_latex_prose(text *out, const char *string)
{
    for (size_t word = 0, line = 0; string && *string; line++) {
        uint32_t code = next_character(&string);
        word = code == ' ' || code == '\n' ? 0 : word + 1;
        if (word > 0 && word % LONGEST_WORD == 0)
            text_append(out, "\\allowbreak\n");
        if (code == '\n') {
            text_append(out, "\\newline\n");
        } else if (code == ' ' && line >= LONGEST_WORD) {
            text_append(out, " %\n");
            line = 0;
        } else {
            append_latex(out, code);
        }
    }
}
