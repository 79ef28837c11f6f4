/* The words and signs of OpenQASM. A character with no meaning is a token too, so that only the
 * parser refuses anything. */
#ifndef NQV_QASM_LEXER_H
#define NQV_QASM_LEXER_H

#include "base/object.h"

typedef struct source_file {
    const char *path;
    const char *text;
    bool is_main;
} source_file;

typedef struct place {
    const source_file *file;
    uint32_t line;
    uint32_t column;
} place;

typedef enum sign {
    SIGN_FINISH, /* the end of the text */
    SIGN_WORD,
    SIGN_PHYSICAL, /* $3 */
    SIGN_NUMBER,
    SIGN_STRING,
    SIGN_DIRECTIVE, /* a //@ comment, with the lines that continue it */
    SIGN_STRAY,
    SIGN_OPEN_STRING,
    SIGN_OPEN_COMMENT,
    SIGN_OPEN_ROUND,
    SIGN_CLOSE_ROUND,
    SIGN_OPEN_SQUARE,
    SIGN_CLOSE_SQUARE,
    SIGN_OPEN_BRACE,
    SIGN_CLOSE_BRACE,
    SIGN_COMMA,
    SIGN_SEMICOLON,
    SIGN_COLON,
    SIGN_AT,
    SIGN_HASH,
    SIGN_ARROW,
    SIGN_IMPLIES,
    SIGN_ASSIGN,
    SIGN_UPDATE, /* += and its like */
    SIGN_JOIN,
    SIGN_NOT,
    SIGN_COMPLEMENT,
    SIGN_EITHER,
    SIGN_BOTH,
    SIGN_EQUAL,
    SIGN_UNEQUAL,
    SIGN_LESS,
    SIGN_AT_MOST,
    SIGN_GREATER,
    SIGN_AT_LEAST,
    SIGN_OR, /* this and all below it can update */
    SIGN_XOR,
    SIGN_AND,
    SIGN_LEFT,
    SIGN_RIGHT,
    SIGN_PLUS,
    SIGN_MINUS,
    SIGN_TIMES,
    SIGN_DIVIDE,
    SIGN_MODULO,
    SIGN_POWER
} sign;

typedef struct lexeme {
    sign kind;
    sign update; /* the operation of SIGN_UPDATE */
    const char *start;
    const char *end;
    place where;
} lexeme;

/* The first lexeme of decoded text that starts at this place. */
lexeme lexeme_first(const char *text, place where);

/* Makes a lexeme the first one from `from` on, which is not before its start. */
void lexeme_seek(lexeme *next, const char *from);

/* How a sign from SIGN_OPEN_ROUND on is written. */
const char *sign_spelling(sign kind);

/* Whether the lexeme is this word. */
bool lexeme_is(const lexeme *word, const char *spelling);

/* The end of the name that starts here, or `at` if none does. */
const char *lexer_name_end(const char *at);

/* The end of the braces that open here, or NULL if they are never closed. */
const char *lexer_braces_end(const char *at);

/* Each word that starts a directive in turn, then NULL. */
const char *lexer_directive_word(size_t index);

#endif
