/* Each distinct word of a reading has one entry, which says what it means at present. */
#ifndef NQV_QASM_DICTIONARY_H
#define NQV_QASM_DICTIONARY_H

#include "qasm/arena.h"

typedef enum keyword {
    KEYWORD_NONE,
    KEYWORD_OPENQASM,
    KEYWORD_INCLUDE,
    KEYWORD_QREG,
    KEYWORD_CREG,
    KEYWORD_GATE,
    KEYWORD_MEASURE,
    KEYWORD_RESET,
    KEYWORD_BARRIER,
    KEYWORD_IF, /* the last that OpenQASM 2 reserves */
    KEYWORD_ELSE,
    KEYWORD_FOR,
    KEYWORD_IN,
    KEYWORD_WHILE,
    KEYWORD_SWITCH,
    KEYWORD_CASE,
    KEYWORD_DEFAULT,
    KEYWORD_BREAK,
    KEYWORD_CONTINUE,
    KEYWORD_RETURN,
    KEYWORD_END,
    KEYWORD_DEF,
    KEYWORD_EXTERN,
    KEYWORD_LET,
    KEYWORD_CONST,
    KEYWORD_INPUT,
    KEYWORD_OUTPUT,
    KEYWORD_READONLY,
    KEYWORD_MUTABLE,
    KEYWORD_QUBIT,
    KEYWORD_BOOL, /* the first of the classical types */
    KEYWORD_BIT,
    KEYWORD_INT,
    KEYWORD_UINT,
    KEYWORD_ANGLE,
    KEYWORD_FLOAT,
    KEYWORD_COMPLEX,
    KEYWORD_DURATION,
    KEYWORD_STRETCH,
    KEYWORD_ARRAY, /* the last of them */
    KEYWORD_INV,
    KEYWORD_POW,
    KEYWORD_CTRL,
    KEYWORD_NEGCTRL,
    KEYWORD_TRUE,
    KEYWORD_FALSE,
    KEYWORD_BOX,
    KEYWORD_DELAY,
    KEYWORD_DURATIONOF,
    KEYWORD_CAL,
    KEYWORD_DEFCAL,
    KEYWORD_DEFCALGRAMMAR,
    KEYWORD_PRAGMA,
    KEYWORD_VOID, /* the last that OpenQASM 3.0 reserves */
    KEYWORD_NOP,
    KEYWORD_OPAQUE
} keyword;

/* Gates and subroutines have names of their own, since files do call a register x or t. */
typedef struct entry {
    const char *text;
    size_t length;
    keyword reserved;
    const struct standard_gate *standard;
    struct symbol *datum;
    struct symbol *routine;
    uint32_t instances; /* the local variables that have had this name */
    uint32_t number;    /* one more than its physical qubit, or than the cell of a reader's bit */
} entry;

typedef struct dictionary {
    arena *memory;
    entry **slots; /* open addressing, at most half full */
    size_t capacity;
    size_t count;
} dictionary;

dictionary *dictionary_new(nqv_context *ctx);

/* Finds or makes the entry of a word. NULL after a failure. */
entry *dictionary_entry(dictionary *words, const char *text, size_t length);

/* Each keyword in turn, then NULL. */
const char *dictionary_keyword(size_t index);

#endif
