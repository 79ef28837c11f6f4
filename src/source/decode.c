#include "source/decode.h"

#include "base/limits.h"
#include "base/text.h"

#include <string.h>

#define BYTE_ORDER_MARK 0xfeff
#define REPLACEMENT 0xfffd
#define LAST_CHARACTER 0x10ffff
#define HIGH_SURROGATES 0xd800
#define LOW_SURROGATES 0xdc00
#define SURROGATES_END 0xe000
#define LINE_SEPARATOR 0x2028
#define PARAGRAPH_SEPARATOR 0x2029
#define CONTROL_PICTURES 0x2400
#define DOS_END_OF_FILE 0x1a
#define LONGEST_SEQUENCE 4

/* U+FFFF, which Unicode keeps for a program's own use, and no language has a use for. */
#define DOUBT "\xef\xbf\xbf"

/* The bytes looked at to tell the encoding, and those converted between two polls. */
#define SAMPLE_BYTES 4096
#define BATCH_BYTES 1024
#define WORK_PER_BYTE 5

/* Even under long comments in another alphabet, one character in this many is ASCII. */
#define ASCII_ONE_IN 8

typedef struct encoded {
    const unsigned char *at;
    const unsigned char *end;
    size_t unit; /* the bytes of a code unit: 1, 2 or 4 */
    bool big_endian;
} encoded;

/* Windows-1252 from 0x80 to 0x9f. Above that it is Latin-1, and so Unicode. */
static const uint16_t windows_1252[] = {
    0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};

/* The least character that takes one, two, three and four bytes in UTF-8. */
static const uint32_t least_of_length[] = {0, 0x80, 0x800, 0x10000};

static bool is_character(uint32_t code)
{
    return code <= LAST_CHARACTER && (code < HIGH_SURROGATES || code >= SURROGATES_END);
}

/* The length of the UTF-8 sequence that starts here, or zero if it is not one. */
static size_t utf8_sequence(const unsigned char *bytes, size_t available, uint32_t *code)
{
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || length > available)
        return 0;
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3fU);
    }
    return *code >= least_of_length[length - 1] && is_character(*code) ? length : 0;
}

uint32_t source_next(const char **at)
{
    uint32_t code;
    *at += utf8_sequence((const unsigned char *)*at, LONGEST_SEQUENCE, &code);
    return code;
}

static size_t utf8_write(char *bytes, uint32_t code)
{
    size_t length = 1;
    while (length < LONGEST_SEQUENCE && code >= least_of_length[length])
        length++;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(length == 1 ? code : (0xf00U >> length & 0xff) | code);
    return length;
}

/* The next code unit, which is REPLACEMENT if the text ends inside it. */
static uint32_t peek_unit(const encoded *from)
{
    if ((size_t)(from->end - from->at) < from->unit)
        return REPLACEMENT;
    uint32_t unit = 0;
    for (size_t i = 0; i < from->unit; i++)
        unit = unit << 8 | from->at[from->big_endian ? i : from->unit - 1 - i];
    return unit;
}

static uint32_t take_unit(encoded *from)
{
    uint32_t unit = peek_unit(from);
    size_t available = (size_t)(from->end - from->at);
    from->at += available < from->unit ? available : from->unit;
    return unit;
}

static uint32_t take_character(encoded *from)
{
    uint32_t code = 0;
    size_t length =
        from->unit == 1 ? utf8_sequence(from->at, (size_t)(from->end - from->at), &code) : 0;
    from->at += length;
    if (length)
        return code;
    code = take_unit(from);
    if (from->unit == 1)
        return code < 0xa0 ? windows_1252[code - 0x80] : code;
    if (code >= HIGH_SURROGATES && code < LOW_SURROGATES && peek_unit(from) >= LOW_SURROGATES &&
        peek_unit(from) < SURROGATES_END)
        return 0x10000 + ((code - HIGH_SURROGATES) << 10) + (take_unit(from) - LOW_SURROGATES);
    return is_character(code) ? code : REPLACEMENT;
}

/* Whether the text starts with a byte-order mark in this encoding, or a fair share of its units are
 * ASCII. Read in a wrong one, next to none are. */
static bool fits(encoded sample)
{
    if (peek_unit(&sample) == BYTE_ORDER_MARK)
        return true;
    if (sample.end - sample.at > SAMPLE_BYTES)
        sample.end = sample.at + SAMPLE_BYTES;
    size_t units = (size_t)(sample.end - sample.at) / sample.unit;
    size_t plain = 0;
    while (sample.at < sample.end) {
        uint32_t unit = take_unit(&sample);
        plain += unit > 0 && unit < 0x80;
    }
    return ASCII_ONE_IN * plain > units;
}

static encoded detect(const char *bytes, size_t length)
{
    const unsigned char *start = (const unsigned char *)bytes;
    for (size_t unit = 4; unit > 1; unit /= 2) {
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            encoded guess = {start, start + length, unit, big_endian};
            if (fits(guess))
                return guess;
        }
    }
    return (encoded){start, start + length, 1, false};
}

/* Control characters become their pictures, which are safe to show in a message. */
static uint32_t take_normalised(encoded *from)
{
    uint32_t code = take_character(from);
    if (code == '\r' && peek_unit(from) == '\n')
        return take_unit(from);
    if (code == '\r' || code == '\n')
        return code;
    if (code == '\f' || code == '\v' || (code == DOS_END_OF_FILE && from->at == from->end))
        return ' ';
    if (code < ' ' && code != '\t')
        return CONTROL_PICTURES + code;
    return code >= 0x7f && code < 0xa0 ? REPLACEMENT : code;
}

static bool has_line_feed(encoded rest)
{
    if (rest.unit == 1)
        return rest.at < rest.end && memchr(rest.at, '\n', (size_t)(rest.end - rest.at));
    while (rest.at < rest.end)
        if (take_unit(&rest) == '\n')
            return true;
    return false;
}

static bool is_odd_line_end(uint32_t code)
{
    return code == '\r' || code == LINE_SEPARATOR || code == PARAGRAPH_SEPARATOR;
}

static bool has_text_before_line_feed(encoded rest)
{
    while (rest.at < rest.end) {
        uint32_t code = take_normalised(&rest);
        if (code != ' ' && code != '\t' && !is_odd_line_end(code))
            return code != '\n';
    }
    return false;
}

/* Stim and Qiskit end a comment only at an LF, and no other line at a Unicode separator. An editor
 * may show the text after it as a line of its own, so neither reading is safe. */
static void end_odd_line(text *out, uint32_t code, const char *comment, encoded rest)
{
    const char *line = out->chars + out->length;
    while (line > out->chars && line[-1] != '\n')
        line--;
    bool may_run_on =
        code == '\r' ? strstr(line, comment) != NULL : line[strspn(line, " \t")] != '\0';
    text_append(out, may_run_on && has_text_before_line_feed(rest) ? "\n" DOUBT : "\n");
}

static bool size_is_allowed(nqv_context *ctx, uint64_t size, const char *path)
{
    if (size > LIMIT_SCRIPT_BYTES)
        fail(ctx, NQV_ERROR_LIMIT, "%s has %ju bytes, and the limit for a script is %d", path,
             (uintmax_t)size, LIMIT_SCRIPT_BYTES);
    return !failed(ctx);
}

const char *source_decode(nqv_context *ctx, const char *bytes, size_t length, const char *path,
                          const char *comment)
{
    if (!size_is_allowed(ctx, length, path))
        return NULL;
    scope temporaries = scope_open(ctx);
    encoded from = detect(bytes, length);
    bool may_mix_ends = comment && has_line_feed(from);
    text *out = text_new(ctx);
    while (from.at < from.end && context_spend(ctx, WORK_PER_BYTE * BATCH_BYTES)) {
        char batch[BATCH_BYTES + LONGEST_SEQUENCE];
        size_t filled = 0;
        uint32_t odd_end = 0;
        while (filled < BATCH_BYTES && from.at < from.end && !odd_end) {
            if (from.unit == 1 && *from.at >= ' ' && *from.at < 0x7f) {
                batch[filled++] = (char)*from.at++;
                continue;
            }
            uint32_t code = take_normalised(&from);
            if (is_odd_line_end(code) && may_mix_ends)
                odd_end = code;
            else if (code != BYTE_ORDER_MARK)
                filled += utf8_write(batch + filled, is_odd_line_end(code) ? '\n' : code);
        }
        text_append_bytes(out, batch, filled);
        if (odd_end && !failed(ctx))
            end_odd_line(out, odd_end, comment, from);
    }
    return scope_keep(ctx, temporaries, text_string(out));
}

bool source_is_doubt(const char *at)
{
    return strncmp(at, DOUBT, strlen(DOUBT)) == 0;
}

const char *source_read(nqv_context *ctx, const input_file *file, const char *comment)
{
    if (!file || !size_is_allowed(ctx, file->size, file->path))
        return NULL;
    scope temporaries = scope_open(ctx);
    size_t size = (size_t)file->size;
    char *bytes = array_new(ctx, size, 1);
    bool whole = file_read(ctx, file, 0, bytes, size);
    return scope_keep(ctx, temporaries,
                      whole ? source_decode(ctx, bytes, size, file->path, comment) : NULL);
}

/* The blocks of Unicode that hold letters. */
static const uint32_t letter_blocks[][2] = {
    {0x00aa, 0x00aa}, {0x00b5, 0x00b5}, {0x00ba, 0x00ba},   {0x00c0, 0x00d6},  {0x00d8, 0x00f6},
    {0x00f8, 0x037d}, {0x037f, 0x1fff}, {0x2090, 0x209c},   {0x2100, 0x2188},  {0x2c00, 0x2dff},
    {0x3041, 0xd7ff}, {0xf900, 0xfdff}, {0x10000, 0x1efff}, {0x20000, 0x3ffff}};

bool source_is_letter(uint32_t code)
{
    if (code < 0x80)
        return ((code | 0x20) >= 'a' && (code | 0x20) <= 'z') || code == '_';
    for (size_t i = 0; i < sizeof letter_blocks / sizeof *letter_blocks; i++)
        if (code >= letter_blocks[i][0] && code <= letter_blocks[i][1])
            return true;
    return false;
}
