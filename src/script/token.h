/* The words and signs of a script. Each token leads to the next, so looking ahead is free. */
#ifndef NQV_SCRIPT_TOKEN_H
#define NQV_SCRIPT_TOKEN_H

#include "base/object.h"
#include "source/spelling.h"

typedef enum token_kind {
    TOKEN_FINISH, /* the end of the script */
    TOKEN_NAME,
    TOKEN_KEYWORD, /* only NQPV's words are reserved; the later ones are names */
    TOKEN_SYMBOL,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_KET,
    TOKEN_STRAY, /* a character with no meaning */
    TOKEN_BAD_KET,
    TOKEN_OPEN_STRING,
    TOKEN_OPEN_COMMENT
} token_kind;

typedef struct token {
    token_kind kind;
    int length;
    const char *spelling; /* a symbol in ASCII; the inside of a string or a ket; else the source */
    const char *start;
    const char *end;
    const char *line_start;
    uint32_t line;
    uint32_t column;
} token;

/* The first token of decoded text, and the one after a token. */
token token_first(const char *source);
token token_after(const token *previous);

/* Whether the token is this name, keyword or symbol; or one of these, which end with NULL. */
bool token_is(const token *word, const char *spelling);
bool token_is_among(const token *word, const char *const *spellings);

/* Whether it is a name or a keyword. Either can name a qubit between brackets. */
bool token_is_word(const token *word);

/* Whether it is a keyword that starts a command. */
bool token_starts_command(const token *word);

/* Each reserved word in turn, then NULL. */
const char *token_keyword(size_t index);

/* The spelling as a new string: in ASCII, unless the token is a string or a name. */
const char *token_string(nqv_context *ctx, const token *word);

/* The search for what a token was meant to be. It finds nothing unless the token is a word. */
static inline spelling_search token_spelling(const token *word)
{
    return (spelling_search){.word = word->spelling,
                             .length = token_is_word(word) ? (size_t)word->length : 0};
}

#endif
