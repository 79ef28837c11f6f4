/* The place in a text that is being parsed, and what the parts of the grammar share. After a
 * failure no lexeme matches, so every loop ends, and new nodes are a spare one that is never run.
 */
#ifndef NQV_QASM_PARSER_H
#define NQV_QASM_PARSER_H

#include "qasm/reading.h"

typedef struct parser {
    reading *in;
    nqv_context *ctx;
    lexeme next;
    entry *word;             /* of the next lexeme, if that is a word */
    const char *taken_up_to; /* the end of the lexeme before it */
    place taken_at;          /* and where that starts */
    statement **tail;        /* where the next statement goes */
    size_t nesting;          /* of statements and brackets */
    size_t depth;            /* of the present scope */
    size_t open_loops;       /* in the present gate, subroutine or file */
    size_t jumps;
    symbol *routine;          /* the gate or subroutine that is being defined */
    const excerpt *invariant; /* for the loop that must follow */
    const excerpt *inside;    /* the text whose names to use, in the place of the present ones */
    statement *opened;        /* a `faults` whose body is about to be parsed */
    size_t faults_nesting;    /* the bodies that are being parsed */
    size_t faults_depth;      /* of the innermost */
    bool in_claim;
    bool in_gate_parameter;
    union {
        expression as_expression;
        statement as_statement;
        symbol as_symbol;
        datum as_datum;
    } spare;
} parser;

void parser_start(parser *from, reading *in, const char *source, place where);

/* Moves on to the first lexeme from `at` on; or past the next one, whose place it returns. */
void parser_seek(parser *from, const char *at);
place parser_take(parser *from);

static inline bool parser_sees(const parser *from, sign kind)
{
    return from->next.kind == kind && !failed(from->ctx);
}

/* The kind of the lexeme after the next. */
sign parser_second(const parser *from);

/* The keyword that comes next, unless the file has made that word a name. */
keyword parser_keyword(const parser *from);

/* Moves past the next lexeme if it is this one. The last fails if it is not. */
bool parser_accept(parser *from, sign kind);
bool parser_accept_keyword(parser *from, keyword word);
bool parser_expect(parser *from, sign kind);

/* The same for a semicolon, which is missed at the end of its own line. */
bool parser_expect_semicolon(parser *from);

/* Fails at the next lexeme with "expected WHAT, found …", and the advice. */
void parser_fail_expecting(parser *from, const char *what, const char *advice);

/* Counts one more level of nesting, which the caller takes back. Returns !failed(). */
bool parser_nest(parser *from);

/* A zeroed node that is no larger than the spare one. */
void *parser_node(parser *from, size_t size);
expression *parser_expression(parser *from, expression_kind kind, place where);

/* A new statement after those so far. */
statement *parser_statement(parser *from, statement_kind kind, place where);

/* Until parser_close(), statements go into `first` and names into a new scope. */
typedef struct outer_scope {
    statement **tail;
    symbol *visible;
} outer_scope;

outer_scope parser_open(parser *from, statement **first);
void parser_close(parser *from, outer_scope outer);

/* qasm/symbol.c. Takes the name that is declared, without entering it; enters it in the scope. */
symbol *symbol_parse(parser *from, symbol_kind kind);
void symbol_enter(parser *from, symbol *declared);

/* A variable of the reader's own, for one result, with the statement that declares it. */
statement *symbol_temporary(parser *from, entry *name, type_syntax of, place where);

/* What the next word stands for as a value, or NULL. The second fails if there is nothing. */
symbol *symbol_find(const parser *from);
symbol *symbol_take(parser *from);

/* Fails at the next word, which is no gate or subroutine. */
void symbol_fail_routine(parser *from);

/* Declares pi and the other constants. */
void symbol_enter_constants(reading *in);

/* qasm/parse_literal.c. A number with its unit, or a string of bits. */
expression *parse_literal(parser *from);
expression *literal_of(parser *from, datum value, place where);

/* qasm/parse_expression.c. */
expression *parse_expression(parser *from);
expression *expression_naming(parser *from, symbol *named, place where);

/* An expression where a real number is wanted, in which 3/5 is not 0. */
expression *parse_real(parser *from);

/* An expression or a list in braces; expressions up to a closing sign, which it takes. */
expression *parse_initialiser(parser *from);
expression *parse_list(parser *from, expression *(*item)(parser *from), sign closer);

/* A name with its indices, or a physical qubit; and any number of these. */
expression *parse_operand(parser *from);
expression *parse_operands(parser *from);

/* An expression, or a range. */
expression *parse_range(parser *from);

/* Notes that what an expression names may be written. */
void expression_mark_written(const expression *target);

/* qasm/parse_declaration.c. Whether a classical type comes next; that type. */
bool parser_sees_type(const parser *from);
type_syntax parse_type(parser *from);

/* What stands in brackets, if they come next; else NULL. */
const expression *parse_width(parser *from);

/* `bit[2] c` or `creg c[2]`, not yet entered in the scope. */
symbol *parse_typed_name(parser *from);

/* Parses the declaration that the keyword starts, if it starts one. */
bool parse_declaration(parser *from, keyword word);

/* qasm/parse_routine.c. The same for gates, subroutines and calibrations. */
bool parse_definition(parser *from, keyword word);

/* The call of the subroutine or extern that comes next. Returns its result, or NULL for none. */
expression *parse_call(parser *from, bool is_statement);

/* The standard gate that the next word names in this file, or NULL. */
const struct standard_gate *parser_standard_gate(const parser *from);

/* A gate with its modifiers and operands. */
void parse_gate_call(parser *from);

/* qasm/parse_statement.c. One statement, which may come to several or none. */
void parse_statement(parser *from);

/* Statements in braces, in the present scope. */
void parse_braces(parser *from);

/* What follows `=`, up to the semicolon, as statements in a block. */
void parse_assigned(parser *from, const expression *target, sign update, place where);

/* Whether the statement may stand here; if not, fails. */
bool parser_is_global(parser *from, const char *what);
bool parser_is_outside_gate(parser *from, const char *what);

/* Fails if an invariant still waits for its loop. */
bool parser_has_no_loose_hint(parser *from);

/* qasm/parse_directive.c. The //@ comment that comes next. */
void parse_directive(parser *from);

/* A directive of the caller's: before the file if it sets an input, and otherwise after it. */
void parse_given_directive(reading *in, const source_file *given, bool is_before);

#endif
