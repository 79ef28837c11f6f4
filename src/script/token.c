#include "script/token.h"

#include "base/text.h"
#include "source/decode.h"

#include <string.h>

#define SYMBOLS "[]{}():;,.#+-*/!&^@"
#define COMMAND_KEYWORDS 5
#define COLON_EQUALS 0x2254
#define PRIME 0x2032
#define DOUBLE_PRIME 0x2033

/* The full-width forms of East Asian keyboards repeat ASCII from '!' to '~'. */
#define FULL_WIDTH_FIRST 0xff01
#define FULL_WIDTH_LAST 0xff5e

static const char *const keywords[] = {"def",  "example", "show",  "save",  "setting", "end",
                                       "load", "import",  "proof", "skip",  "program", "abort",
                                       "if",   "then",    "else",  "while", "do",      NULL};

/* What word processors and papers print for an ASCII sign. */
static const struct {
    uint32_t first;
    uint32_t last;
    char plain;
} lookalikes[] = {
    {0x00a0, 0x00a0, ' '},  {0x2000, 0x200f, ' '}, {0x202f, 0x202f, ' '}, {0x205f, 0x2060, ' '},
    {0x3000, 0x3000, ' '},  {0x00ab, 0x00ab, '"'}, {0x00bb, 0x00bb, '"'}, {0x201c, 0x201f, '"'},
    {0x2018, 0x201b, '\''}, {0x2010, 0x2014, '-'}, {0x2212, 0x2212, '-'}, {0x00b7, 0x00b7, '*'},
    {0x00d7, 0x00d7, '*'},  {0x2217, 0x2217, '*'}, {0x22c5, 0x22c5, '*'}, {0x2223, 0x2223, '|'},
    {0x203a, 0x203a, '>'},  {0x232a, 0x232a, '>'}, {0x27e9, 0x27e9, '>'}, {0x3009, 0x3009, '>'},
    {0x25a1, 0x25a1, '#'},
};

/* The ASCII character that the one at `*at` stands for, or '?'. Moves past it. */
static char take_plain(const char **at)
{
    uint32_t code = source_next(at);
    if (code < 0x80)
        return (char)code;
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST)
        return (char)(code - FULL_WIDTH_FIRST + '!');
    for (size_t i = 0; i < sizeof lookalikes / sizeof *lookalikes; i++)
        if (code >= lookalikes[i].first && code <= lookalikes[i].last)
            return lookalikes[i].plain;
    return '?';
}

static char peek_plain(const char *at)
{
    return take_plain(&at);
}

static bool is_among(char letter, const char *letters)
{
    return letter != '\0' && strchr(letters, letter);
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static bool is_name_letter(char letter)
{
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_' ||
           is_digit(letter);
}

/* Moves the token's start forward, counting lines and columns. */
static void move_start(token *next, const char *to)
{
    for (; next->start < to; next->start++) {
        if (*next->start == '\n') {
            next->line++;
            next->column = 1;
            next->line_start = next->start + 1;
        } else if (((unsigned char)*next->start & 0xc0) != 0x80) {
            next->column++;
        }
    }
}

/* The first character that is neither white space nor in a closed comment. */
static const char *after_space(const char *at)
{
    for (;;) {
        const char *next = at;
        if (at[0] == '/' && at[1] == '/') {
            next = at + strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            for (next = at + 2; *next != '\0' && (next[0] != '*' || next[1] != '/');)
                next++;
            if (*next == '\0')
                return at;
            next += 2;
        } else if (!is_among(take_plain(&next), " \t\n")) {
            return at;
        }
        at = next;
    }
}

/* Ends a token that is spelt as it stands. */
static void end_at(token *next, token_kind kind, const char *end)
{
    next->kind = kind;
    next->end = end;
    next->spelling = next->start;
    next->length = (int)(end - next->start);
}

static const char *after_digits(const char *at)
{
    while (is_digit(*at))
        at++;
    return at;
}

/* Letters beyond ASCII, and the primes that mark the bits of the OpenQASM reader. */
static const char *after_letters(const char *at)
{
    for (const char *next = at;; at = next) {
        uint32_t code = source_next(&next);
        if (!source_is_letter(code) && !is_digit(*at) && code != PRIME && code != DOUBLE_PRIME)
            return at;
    }
}

/* A name may have indices, as q[3] has. No list of qubits starts with a digit. */
static void scan_word(token *next)
{
    const char *at = after_letters(next->start + (*next->start == '$'));
    end_at(next, TOKEN_NAME, at);
    bool is_keyword = token_is_among(next, keywords);
    while (at[0] == '[' && is_digit(at[1]) && *after_digits(at + 1) == ']')
        at = after_digits(at + 1) + 1;
    end_at(next, is_keyword && at == next->end ? TOKEN_KEYWORD : TOKEN_NAME, at);
}

static void scan_number(token *next)
{
    const char *at = after_digits(next->start);
    if (*at == '.')
        at = after_digits(at + 1);
    if (is_among(*at, "eE")) {
        const char *exponent = at + 1;
        if (is_among(peek_plain(exponent), "+-"))
            take_plain(&exponent);
        if (is_digit(*exponent))
            at = after_digits(exponent);
    }
    if (is_among(at[0], "ij") && !is_name_letter(at[1]))
        at++;
    end_at(next, TOKEN_NUMBER, at);
}

/* Ends a token whose inside runs from `inside` to the sign at `closing`. */
static void end_enclosed(token *next, token_kind kind, const char *inside, const char *closing)
{
    next->kind = kind;
    next->spelling = inside;
    next->length = (int)(closing - inside);
    take_plain(&closing);
    next->end = closing;
}

static void scan_string(token *next, char quote, const char *inside)
{
    const char *at = inside;
    while (*at != '\0' && *at != '\n' && peek_plain(at) != quote)
        take_plain(&at);
    if (peek_plain(at) == quote)
        end_enclosed(next, TOKEN_STRING, inside, at);
    else
        end_at(next, TOKEN_OPEN_STRING, at);
}

static void scan_ket(token *next, const char *inside)
{
    const char *at = inside;
    while (is_among(peek_plain(at), "01+-"))
        take_plain(&at);
    const char *counted = at;
    while (is_among(peek_plain(counted), "0123456789+-()^ "))
        take_plain(&counted);
    if (peek_plain(counted) == '>' && memchr(at, '^', (size_t)(counted - at)))
        at = counted;
    if (at > inside && peek_plain(at) == '>')
        end_enclosed(next, TOKEN_KET, inside, at);
    else
        end_at(next, TOKEN_BAD_KET, at);
}

static void scan_symbol(token *next, char first, const char *after)
{
    const char *start = next->start;
    bool one_sign = source_next(&start) == COLON_EQUALS;
    bool two_signs = is_among(first, ":*") && peek_plain(after) == '=';
    if (two_signs)
        take_plain(&after);
    end_at(next, TOKEN_STRAY, after);
    if (one_sign || two_signs || is_among(first, SYMBOLS)) {
        next->kind = TOKEN_SYMBOL;
        next->length = one_sign || two_signs ? 2 : 1;
        next->spelling = next->length == 1 ? strchr(SYMBOLS, first) : first == '*' ? "*=" : ":=";
    }
}

token token_after(const token *previous)
{
    token next = *previous;
    move_start(&next, after_space(previous->end));
    const char *at = next.start;
    const char *after = at;
    char first = take_plain(&after);
    if (*at == '\0')
        end_at(&next, TOKEN_FINISH, at);
    else if (at[0] == '/' && at[1] == '*')
        end_at(&next, TOKEN_OPEN_COMMENT, at + strlen(at));
    else if (is_digit(at[0]) || (at[0] == '.' && is_digit(at[1])))
        scan_number(&next);
    else if (after_letters(at) > at || (at[0] == '$' && is_digit(at[1])))
        scan_word(&next);
    else if (first == '"' || first == '\'')
        scan_string(&next, first, after);
    else if (first == '|')
        scan_ket(&next, after);
    else
        scan_symbol(&next, first, after);
    return next;
}

token token_first(const char *source)
{
    token before = {.start = source, .end = source, .line_start = source, .line = 1, .column = 1};
    return token_after(&before);
}

bool token_is_word(const token *word)
{
    return word->kind == TOKEN_NAME || word->kind == TOKEN_KEYWORD;
}

bool token_is(const token *word, const char *spelling)
{
    return (token_is_word(word) || word->kind == TOKEN_SYMBOL) && *word->spelling == *spelling &&
           strncmp(word->spelling, spelling, (size_t)word->length) == 0 &&
           spelling[word->length] == '\0';
}

bool token_is_among(const token *word, const char *const *spellings)
{
    while (*spellings && !token_is(word, *spellings))
        spellings++;
    return *spellings != NULL;
}

bool token_starts_command(const token *word)
{
    for (size_t i = 0; i < COMMAND_KEYWORDS; i++)
        if (token_is(word, keywords[i]))
            return true;
    return false;
}

const char *token_keyword(size_t index)
{
    return keywords[index];
}

const char *token_string(nqv_context *ctx, const token *word)
{
    if (word->kind == TOKEN_STRING || word->kind == TOKEN_NAME)
        return string_copy(ctx, word->spelling, (size_t)word->length);
    char *plain = array_zeroed(ctx, (size_t)word->length + 1, 1);
    const char *at = word->spelling;
    for (size_t i = 0; plain && at < word->spelling + word->length; i++)
        plain[i] = take_plain(&at);
    return plain;
}
