/* The syntax tree of one outermost statement. Names are resolved as they are parsed, so a mistake
 * shows also in code that never runs. Expressions have no effects: the parser moves each call and
 * measurement into a statement before them, with a variable for its result. */
#ifndef NQV_QASM_SYNTAX_H
#define NQV_QASM_SYNTAX_H

#include "qasm/dictionary.h"
#include "qasm/function.h"

#include <nqv/qasm.h>

typedef struct expression expression;
typedef struct statement statement;

typedef struct type_syntax {
    type_kind kind;
    const expression *width;
    const expression *sizes; /* of an array */
    const expression *rank;  /* of an array parameter with any sizes */
    bool is_mutable;
} type_syntax;

typedef enum symbol_kind {
    SYMBOL_CONSTANT,
    SYMBOL_VARIABLE,
    SYMBOL_QUBITS,
    SYMBOL_ALIAS,
    SYMBOL_GATE,
    SYMBOL_OPAQUE,
    SYMBOL_CALIBRATED, /* a gate that only defcal speaks of */
    SYMBOL_SUBROUTINE,
    SYMBOL_EXTERN
} symbol_kind;

typedef struct symbol {
    symbol_kind kind;
    entry *name;
    place where;
    type_syntax type;
    size_t depth;           /* of its scope; the global one has 0 */
    struct symbol *shadows; /* what the name meant before */
    struct symbol *earlier; /* the one declared before it that is still in scope */
    bool is_read;
    bool is_written; /* after its declaration */
    nqv_register_role role;

    /* A gate, a subroutine or an extern. A gate's qubits follow its parameters. */
    struct symbol *parameters;
    struct symbol *next_parameter;
    size_t parameter_count;
    size_t qubit_count;
    struct symbol *result;
    const statement *body;
    double least_steps; /* that one call takes */

    /* While the program is read. */
    const struct binding *bound;
    struct variable *instances;
} symbol;

typedef enum expression_kind {
    EXPRESSION_LITERAL,
    EXPRESSION_NAME,
    EXPRESSION_PHYSICAL,
    EXPRESSION_INDEX,   /* first[others] */
    EXPRESSION_RANGE,   /* first:step:others, any of which may be missing */
    EXPRESSION_SET,     /* {others} */
    EXPRESSION_UNARY,   /* operation first */
    EXPRESSION_CHAIN,   /* first, then each of the others after its joiner, from left to right */
    EXPRESSION_CAST,    /* type(first) */
    EXPRESSION_FUNCTION /* function(others) */
} expression_kind;

struct expression {
    expression_kind kind;
    sign operation;
    sign joiner;
    bool divides_as_reals; /* what its joiner does, though both sides are whole */
    place where;
    expression *first;
    expression *step;
    expression *others;
    expression *next;
    union {
        const datum *literal;
        symbol *named;
        entry *physical;
        const type_syntax *type;
        const builtin_function *function;
    };
};

typedef struct modifier {
    keyword kind;
    const expression *argument;
    const struct modifier *outer; /* the one written before it */
} modifier;

typedef struct switch_case {
    const expression *labels;
    const statement *body;
    const struct switch_case *earlier;
} switch_case;

/* Text in a directive that is in the language of scripts, and the names in scope there. */
typedef struct excerpt {
    const char *text;
    place where;
    symbol *visible;
} excerpt;

typedef struct claim_syntax {
    place where;
    const char *text;
    const expression *condition;
    const excerpt *members;
    const expression *probability;
} claim_syntax;

typedef enum statement_kind {
    STATEMENT_QUBITS,   /* declared */
    STATEMENT_VARIABLE, /* declared; as wide as the qubits `operands`, if there are any */
    STATEMENT_CONSTANT, /* declared = value */
    STATEMENT_ALIAS,    /* declared = value; the last of the declarations */
    STATEMENT_INPUT,    /* the caller or the adversary gives `declared` its value */
    STATEMENT_ASSIGN,   /* target = value, or target update= value */
    STATEMENT_MEASURE,  /* target = measure operands, or without a target */
    STATEMENT_RESET,    /* operands */
    STATEMENT_IDLE,     /* operands, or a value that is not used */
    STATEMENT_GATE,     /* modifiers @ called(arguments) operands, or the same with `standard` */
    STATEMENT_CALL,     /* target = called(arguments), or without a target */
    STATEMENT_BLOCK,    /* body */
    STATEMENT_IF,       /* value, body, otherwise */
    STATEMENT_SWITCH,   /* value, cases, otherwise */
    STATEMENT_FOR,      /* declared in value, body */
    STATEMENT_WHILE,    /* value, body; `script` is its invariant */
    STATEMENT_JUMP,     /* jump */
    STATEMENT_ASSERT,   /* claim */
    STATEMENT_DO,       /* script */
    STATEMENT_FAULTS,   /* value, body, which has a scope of its own */
    STATEMENT_OUTERMOST_FAULTS /* the same outside all braces, where its names stay visible */
} statement_kind;

struct statement {
    statement_kind kind;
    sign update;
    keyword jump;
    bool may_jump;          /* there is a jump in the body of this loop */
    bool *has_failed_trial; /* a note on a loop, for its next reading */
    place where;
    statement *next;
    symbol *declared;
    symbol *called;
    const struct standard_gate *standard;
    const modifier *modifiers; /* the innermost */
    const expression *target;
    const expression *value;
    const expression *arguments;
    const expression *operands;
    const statement *body;
    const statement *otherwise;
    const switch_case *cases; /* the last */
    const excerpt *script;
    const claim_syntax *claim;
    size_t ordinal; /* among the assertions */
};

static inline size_t expression_count(const expression *first)
{
    size_t count = 0;
    for (; first; first = first->next)
        count++;
    return count;
}

#endif
