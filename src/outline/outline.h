/* An outline is a list of lines that keep no large predicate. Each format is a view of that list.
 */
#ifndef NQV_OUTLINE_OUTLINE_H
#define NQV_OUTLINE_OUTLINE_H

#include "base/table.h"
#include "notation/dirac.h"
#include "outline/summary.h"

#include <nqv/outline.h>

#define FORMAT_COUNT 3

/* What equal operators share, on whichever qubits they stand. */
typedef struct outline_operator {
    amplitude fingerprint;
    const char *name;                    /* that of a known operator, or VARn once it needs one */
    const nqv_operator *kept;            /* to hand over, or NULL */
    bool is_variable;                    /* whether the name is VARn */
    const dirac *notation;               /* or NULL */
    const char *expression;              /* for a script, or NULL */
    const char *shape;                   /* NULL until a predicate has this operator */
    const struct outline_operator *next; /* with a fingerprint nearby */
} outline_operator;

/* A predicate of the outline. Equal predicates are one object. */
typedef struct outline_predicate {
    outline_operator *op;
    const qubit_list *on;
    const char *name;        /* a caller's, or else the operator's; NULL if it needs none */
    const qubit_list *under; /* the qubits that go with the name */
    size_t number;           /* in the order of reading, from 1 */
    size_t stamp;            /* of the last assertion that it was seen in */
} outline_predicate;

typedef enum line_kind {
    LINE_ASSERTION,
    LINE_INVARIANT,
    LINE_RANKING,
    LINE_STATEMENT, /* a basic one, or a choice among such */
    LINE_OPEN,
    LINE_BETWEEN,
    LINE_CLOSE,
    LINE_REMARK,
    LINE_FAILURE
} line_kind;

typedef struct outline_line {
    line_kind kind;
    unsigned rules;    /* a bit for each nqv_rule that arrives at this assertion */
    bool is_condition; /* the verification condition */
    bool is_aside;     /* it holds in one round of a repeat, and so is no cut point */
    size_t depth;
    const list *members; /* outline_predicate; for a ranking its steps, and then its tail */
    const nqv_program *statement;
    const nqv_ranking *ranking;
    const char *words; /* of a remark or a failure; a ranking's numbers */
} outline_line;

struct nqv_outline {
    const nqv_proof *proof;
    bool names_all; /* also the predicates that have a Dirac notation */
    const qubit_list *qubits;
    list *lines;
    list *predicates; /* in the order of reading */
    list *variables;  /* the operators named VARn, or NULL for one that was not kept */
    const char *texts[FORMAT_COUNT];
};

/* outline/names.c: the predicates met so far. */
typedef struct catalogue {
    nqv_operator *const *known;
    size_t known_count;
    uint64_t known_sizes; /* a bit for each number of qubits whose known operators are entered */
    table *operators;
    table *predicates;
    double room; /* the bytes left for kept operators */
} catalogue;

catalogue catalogue_new(nqv_context *ctx, const nqv_outline *outline, nqv_operator *const *known,
                        size_t count);
outline_predicate *catalogue_enter(nqv_context *ctx, catalogue *seen, const predicate *p);

/* Gives each member an expression if it can, even a long one: a script cannot do without these. */
void catalogue_spell_out(nqv_context *ctx, catalogue *seen, const nqv_assertion *set);

/* Numbers and names the predicates of the finished lines. */
void outline_name_predicates(nqv_context *ctx, nqv_outline *outline, size_t first);

/* outline/lines.c */
list *outline_lines(nqv_context *ctx, const nqv_proof *proof, catalogue *seen);

/* outline/lines.c: the rules of a line, such as "(Unit)", and whether it is the condition. */
const char *line_label(nqv_context *ctx, const outline_line *line);

/* outline/text.c, outline/latex.c and outline/json.c */
const char *outline_as_text(nqv_context *ctx, const nqv_outline *outline);
const char *outline_as_latex(nqv_context *ctx, const nqv_outline *outline);
const char *outline_as_json(nqv_context *ctx, const nqv_outline *outline);

#endif
