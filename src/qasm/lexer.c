#include "qasm/lexer.h"

#include "source/decode.h"
#include "source/spelling.h"

#include <string.h>

static const char *const spellings[] = {
    [SIGN_OPEN_ROUND] = "(",   [SIGN_CLOSE_ROUND] = ")", [SIGN_OPEN_SQUARE] = "[",
    [SIGN_CLOSE_SQUARE] = "]", [SIGN_OPEN_BRACE] = "{",  [SIGN_CLOSE_BRACE] = "}",
    [SIGN_COMMA] = ",",        [SIGN_SEMICOLON] = ";",   [SIGN_COLON] = ":",
    [SIGN_AT] = "@",           [SIGN_HASH] = "#",        [SIGN_ARROW] = "->",
    [SIGN_IMPLIES] = "==>",    [SIGN_ASSIGN] = "=",      [SIGN_UPDATE] = "",
    [SIGN_JOIN] = "++",        [SIGN_NOT] = "!",         [SIGN_COMPLEMENT] = "~",
    [SIGN_EITHER] = "||",      [SIGN_BOTH] = "&&",       [SIGN_EQUAL] = "==",
    [SIGN_UNEQUAL] = "!=",     [SIGN_LESS] = "<",        [SIGN_AT_MOST] = "<=",
    [SIGN_GREATER] = ">",      [SIGN_AT_LEAST] = ">=",   [SIGN_OR] = "|",
    [SIGN_XOR] = "^",          [SIGN_AND] = "&",         [SIGN_LEFT] = "<<",
    [SIGN_RIGHT] = ">>",       [SIGN_PLUS] = "+",        [SIGN_MINUS] = "-",
    [SIGN_TIMES] = "*",        [SIGN_DIVIDE] = "/",      [SIGN_MODULO] = "%",
    [SIGN_POWER] = "**"};

/* The signs that start no longer one, which are most of a file's. */
static const sign lone_signs[128] = {
    ['('] = SIGN_OPEN_ROUND,   [')'] = SIGN_CLOSE_ROUND, ['['] = SIGN_OPEN_SQUARE,
    [']'] = SIGN_CLOSE_SQUARE, [','] = SIGN_COMMA,       [';'] = SIGN_SEMICOLON};

const char *sign_spelling(sign kind)
{
    return spellings[kind];
}

const char *lexer_directive_word(size_t index)
{
    static const char *const words[] = {"requires", "ensures", "assert", "partial", "invariant",
                                        "qubit",    "def",     "do",     "faults",  NULL};
    return words[index];
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static bool is_letter(uint32_t code)
{
    return ((code | 0x20) >= 'a' && (code | 0x20) <= 'z') || (code > '9' && source_is_letter(code));
}

static bool is_wide_space(uint32_t code)
{
    return code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x202f || code == 0x3000 ||
           code == 0xfeff;
}

static uint32_t take_code(const char **at)
{
    return (unsigned char)**at < 0x80 ? (unsigned char)*(*at)++ : source_next(at);
}

const char *lexer_name_end(const char *at)
{
    if (is_digit(*at))
        return at;
    for (const char *next = at;; at = next)
        if (!is_letter(take_code(&next)) && !is_digit(*at))
            return at;
}

const char *lexer_braces_end(const char *at)
{
    for (size_t open = 0; *at; at++) {
        open += *at == '{';
        if (*at == '}' && --open == 0)
            return at + 1;
    }
    return NULL;
}

bool lexeme_is(const lexeme *word, const char *spelling)
{
    size_t length = (size_t)(word->end - word->start);
    return word->kind == SIGN_WORD && strncmp(word->start, spelling, length) == 0 &&
           spelling[length] == '\0';
}

static bool starts_directive(const char *at)
{
    lexeme word = {.kind = SIGN_WORD, .start = at + strspn(at, " \t")};
    word.end = lexer_name_end(word.start);
    for (size_t i = 0; lexer_directive_word(i); i++)
        if (lexeme_is(&word, lexer_directive_word(i)))
            return true;
    return lexeme_is(&word, "end") && strncmp(word.end + strspn(word.end, " \t"), "faults", 6) == 0;
}

/* A tag such as //@author is a plain comment, unless it looks like a slip for a directive. */
static bool is_directive(const char *comment)
{
    if (comment[2] != '@')
        return false;
    const char *tag = comment + 3;
    spelling_search search = {.word = tag, .length = (size_t)(lexer_name_end(tag) - tag)};
    spelling_consider_all(&search, lexer_directive_word);
    return search.length == 0 || search.best || starts_directive(tag);
}

/* The first character that is neither white space nor in a closed, plain comment. */
static const char *after_space(const char *at)
{
    for (;;) {
        const char *next = at;
        if (*at == ' ' || *at == '\n' || *at == '\t') {
            next++;
        } else if (at[0] == '/' && at[1] == '/' && !is_directive(at)) {
            next += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            next = strstr(at + 2, "*/");
            if (!next)
                return at;
            next += 2;
        } else if ((unsigned char)*at < 0x80 || !is_wide_space(source_next(&next))) {
            return at;
        }
        at = next;
    }
}

static const char *directive_end(const char *at)
{
    for (;;) {
        at += strcspn(at, "\n");
        const char *next = *at ? at + 1 + strspn(at + 1, " \t") : at;
        if (strncmp(next, "//@", 3) != 0 || starts_directive(next + 3))
            return at;
        at = next;
    }
}

static const char *digits_end(const char *at)
{
    while (is_digit(*at) || (*at == '_' && is_digit(at[1])))
        at++;
    return at;
}

/* The digits alone: a unit after them is a word of its own. */
static const char *number_end(const char *at)
{
    if (at[0] == '0' && at[1] != '\0' && strchr("xXbBo", at[1]))
        return lexer_name_end(at + 1);
    at = digits_end(at);
    if (*at == '.')
        at = digits_end(at + 1);
    if (*at != 'e' && *at != 'E')
        return at;
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
    return is_digit(*exponent) ? digits_end(exponent) : at;
}

static void scan_string(lexeme *next)
{
    const char *close =
        next->start + 1 + strcspn(next->start + 1, *next->start == '"' ? "\"\n" : "'\n");
    bool closed = *close == *next->start;
    next->kind = closed ? SIGN_STRING : SIGN_OPEN_STRING;
    next->end = close + closed;
}

static void scan_sign(lexeme *next)
{
    size_t longest = 0;
    next->kind = SIGN_STRAY;
    for (sign kind = SIGN_OPEN_ROUND; kind <= SIGN_POWER; kind++) {
        size_t length = *spellings[kind] == *next->start ? strlen(spellings[kind]) : 0;
        if (length > longest && strncmp(next->start, spellings[kind], length) == 0) {
            longest = length;
            next->kind = kind;
        }
    }
    next->end = next->start + longest;
    if (longest == 0) {
        take_code(&next->end);
    } else if (next->kind >= SIGN_OR && *next->end == '=') {
        next->update = next->kind;
        next->kind = SIGN_UPDATE;
        next->end++;
    }
}

static void end_as(lexeme *next, sign kind, const char *end)
{
    next->kind = kind;
    next->end = end;
}

static void scan(lexeme *next)
{
    const char *at = next->start;
    unsigned char first = (unsigned char)*at;
    if (first < 0x80 && lone_signs[first]) {
        end_as(next, lone_signs[first], at + 1);
        return;
    }
    const char *name_end = first ? lexer_name_end(at) : at;
    if (first == '\0')
        end_as(next, SIGN_FINISH, at);
    else if (name_end > at)
        end_as(next, SIGN_WORD, name_end);
    else if (is_digit(*at) || (*at == '.' && is_digit(at[1])))
        end_as(next, SIGN_NUMBER, number_end(at));
    else if (*at == '$' && is_digit(at[1]))
        end_as(next, SIGN_PHYSICAL, at + 1 + strspn(at + 1, "0123456789"));
    else if (at[0] == '/' && at[1] == '/')
        end_as(next, SIGN_DIRECTIVE, directive_end(at));
    else if (at[0] == '/' && at[1] == '*')
        end_as(next, SIGN_OPEN_COMMENT, at + strlen(at));
    else if (*at == '"' || *at == '\'')
        scan_string(next);
    else
        scan_sign(next);
}

void lexeme_seek(lexeme *next, const char *from)
{
    const char *start = after_space(from);
    place where = next->where;
    for (const char *at = next->start; at < start; at++) {
        where.line += *at == '\n';
        where.column = *at == '\n' ? 1 : where.column + (((unsigned char)*at & 0xc0) != 0x80);
    }
    next->where = where;
    next->start = start;
    scan(next);
}

lexeme lexeme_first(const char *text, place where)
{
    lexeme first = {.start = text, .where = where};
    lexeme_seek(&first, text);
    return first;
}
