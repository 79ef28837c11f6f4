/* The layout of the script language, for programs, outlines and saved proofs. Qubits always stand
 * between brackets, where no word is reserved. */
#ifndef NQV_PROGRAM_PRINT_H
#define NQV_PROGRAM_PRINT_H

#include "base/text.h"
#include "program/program.h"

typedef struct printer printer;

/* How operands are written. A predicate goes with its qubits, and a ranking as a whole hint. */
typedef struct operand_style {
    void (*gate)(printer *to, const nqv_operator *op);
    void (*measurement)(printer *to, const nqv_measurement *measurement);
    void (*predicate)(printer *to, const predicate *p);
    void (*ranking)(printer *to, const nqv_ranking *ranking);
} operand_style;

struct printer {
    nqv_context *ctx;
    const operand_style *style;
    text *out;
    text *comments; /* that wait for the end of the line, since a `;` may come first */
    size_t depth;
    size_t line_start;
    bool after_step;
    bool in_faults; /* so that setting a bit must not read as a reset */
    bool on_one_line;
};

/* A printer with an empty text, that writes operands by their names. */
printer printer_new(nqv_context *ctx);

/* The text, once the last line is ended. */
const char *printer_finish(printer *to);

/* Starts the line of a step, which the caller then writes; and a line that is no step. */
void print_step(printer *to);
void print_line(printer *to);

/* A comma inside a step, and a new line if that many bytes would not fit on this one. */
void print_comma(printer *to, size_t next_length);

/* An expression, over several lines if it is long. */
void print_wrapped(printer *to, const char *expression);

/* A comment at the end of this line; comments on lines of their own. */
void print_comment(printer *to, const char *comment);
void print_remark(printer *to, const char *remark);

/* What goes before the parts of a compound statement, between two of them, and after them. */
void print_open(printer *to, const nqv_program *statement);
void print_between(printer *to, const nqv_program *statement);
void print_close(printer *to, const nqv_program *statement);

/* "{ label members }" as a step. The label is "", "inv: " or "rank: ". */
void print_assertion(printer *to, const char *label, const nqv_assertion *set);

/* The steps of a program, with its hints. A lemma appears as its program. */
void print_program(printer *to, const nqv_program *program);

/* Whether a statement is a choice or a union. */
bool program_is_in_parentheses(const nqv_program *statement);

/* Whether a statement is a choice among basic statements, which takes one line. */
bool program_is_plain_choice(const nqv_program *statement);

/* The parts that are written: an `if` leaves out `else skip`. */
size_t program_written_parts(const nqv_program *statement);

#endif
