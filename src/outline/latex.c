/* An outline as a LaTeX document, in the paper's notation. Each line is a paragraph of inline
 * mathematics, so TeX breaks long lines and pages by itself. */
#include "base/escape.h"
#include "outline/outline.h"
#include "program/print.h"

#include <inttypes.h>
#include <string.h>

/* Deeper lines are indented no further, to leave room on the page. */
#define DEEPEST_INDENT 12

/* A subscript cannot be broken, so a longer list of qubits goes between brackets. */
#define LONGEST_SUBSCRIPT 40

static const char preamble[] =
    "\\documentclass{article}\n"
    "\\usepackage{amsmath}\n"
    "\\addtolength{\\textwidth}{14em}\n"
    "\\addtolength{\\oddsidemargin}{-7em}\n"
    "\\addtolength{\\textheight}{8em}\n"
    "\\addtolength{\\topmargin}{-5em}\n"
    "\\setlength{\\parindent}{0pt}\n"
    "\\setlength{\\parskip}{3pt}\n"
    "\\newcommand{\\choice}{\\mathbin{\\fboxsep=0pt\\fbox{\\phantom{\\rule{1.2ex}{1.2ex}}}}}\n"
    "\\newcommand{\\apply}{\\mathrel{{*}{=}}}\n"
    "% \\step{depth}{text}{label}: the label goes to the right margin of the last line.\n"
    "\\newcommand{\\step}[3]{{\\leftskip=\\dimexpr1.5em*#1+2em\\relax\n"
    "  \\rightskip=0pt plus 1fil\\parfillskip=0pt\\noindent\\hskip-2em\\relax#2%\n"
    "  \\nobreak\\hfill\\penalty50\\quad\\null\\nobreak\\hfill\\mbox{\\textit{#3}}\\par}}\n"
    "\\begin{document}\n"
    "\\raggedright\n";

static void append_qubits(nqv_context *ctx, text *out, const qubit_list *listed)
{
    for (size_t i = 0; i < listed->count; i++) {
        text_append(out, i == 0 ? "" : ",\\allowbreak\n  ");
        escape_latex_name(out, name_of(ctx, listed->ids[i]));
    }
}

static void append_placing(nqv_context *ctx, text *out, const qubit_list *listed)
{
    bool is_short = strlen(qubits_text(ctx, listed)) <= LONGEST_SUBSCRIPT;
    text_append(out, is_short ? "_{" : "[");
    append_qubits(ctx, out, listed);
    text_append(out, is_short ? "}" : "]");
}

static void append_named(nqv_context *ctx, text *out, const outline_predicate *shown)
{
    escape_latex_name(out, shown->name);
    append_placing(ctx, out, shown->under);
}

static void append_predicate(nqv_context *ctx, text *out, const outline_predicate *shown)
{
    const dirac *notation = shown->op->notation;
    if (!notation) {
        append_named(ctx, out, shown);
        return;
    }
    bool bare = notation->is_atom || shown->on->count == 0;
    text_print(out, "%s%s%s", bare ? "" : "\\bigl(", notation->latex, bare ? "" : "\\bigr)");
    if (shown->on->count > 0)
        append_placing(ctx, out, shown->on);
}

static void append_members(nqv_context *ctx, text *out, const outline_line *line)
{
    text_append(out, "\\bigl\\{");
    if (line->kind != LINE_ASSERTION)
        text_print(out, "\\mathbf{%s}\\colon ", line->ranking ? "rank" : "inv");
    for (size_t i = 0; i < line->members->count; i++) {
        text_append(out, i == 0 ? "" : ",\\;\\allowbreak\n  ");
        append_predicate(ctx, out, line->members->items[i]);
    }
    text_append(out, line->members->count == 0 ? "\\text{unrolled}\\bigr\\}" : "\\bigr\\}");
}

static void append_operand(nqv_context *ctx, text *out, const char *name, const nqv_operator *op)
{
    text *words = text_new(ctx);
    operator_append_name(words, name, op);
    escape_latex_name(out, text_string(words));
}

static void append_statement(nqv_context *ctx, text *out, const nqv_program *statement)
{
    if (statement->assigned) {
        append_qubits(ctx, out, statement->assigned);
        text_append(out, statement->reads_qubit ? " := \\mathbf{measure}\\ " : " := ");
        escape_latex_name(out, condition_text(ctx, statement->condition));
        return;
    }
    for (size_t i = 0; i < statement->count; i++) {
        text_append(out, i == 0 ? "" : "\\;\\choice\\;\n  ");
        append_statement(ctx, out, statement->parts[i]);
    }
    text_append(out, statement->kind == NQV_STATEMENT_SKIP ? "\\mathbf{skip}" : "");
    text_append(out, statement->kind == NQV_STATEMENT_ABORT ? "\\mathbf{abort}" : "");
    text_append(out, statement->kind == NQV_STATEMENT_MEASURE ? "\\mathbf{measure}\\ " : "");
    if (statement->targets)
        append_qubits(ctx, out, statement->targets);
    text_append(out, statement->kind == NQV_STATEMENT_INIT ? " := 0" : "");
    if (statement->gate) {
        text_append(out, " \\apply\\nobreak ");
        append_operand(ctx, out, statement->gate->name, statement->gate);
    }
}

static void append_opening(nqv_context *ctx, text *out, const nqv_program *statement)
{
    const nqv_measurement *guard = statement->measurement;
    bool is_if = statement->kind == NQV_STATEMENT_IF;
    if (statement->kind == NQV_STATEMENT_REPEAT) {
        text_print(out, "\\mathbf{repeat}\\ %" PRIu64 "\\ \\mathbf{do}", statement->rounds);
    } else if (statement->condition) {
        text_print(out, "\\mathbf{%s}\\ (", is_if ? "if" : "while");
        escape_latex_name(out, condition_text(ctx, statement->condition));
        text_print(out, ")\\ \\mathbf{%s}", is_if ? "then" : "do");
    } else if (guard) {
        text_print(out, "\\mathbf{%s}\\ ", is_if ? "if" : "while");
        append_operand(ctx, out, guard->name, guard->kraus[OUTCOME_THEN]);
        text_append(out, "[");
        append_qubits(ctx, out, statement->targets);
        text_print(out, "]\\ \\mathbf{%s}", is_if ? "then" : "do");
    } else {
        text_append(out, "\\bigl(");
    }
}

static const char *divider_of(const nqv_program *statement)
{
    if (statement->kind == NQV_STATEMENT_IF)
        return "\\mathbf{else}";
    return statement->kind == NQV_STATEMENT_CHOICE ? "\\choice" : "\\mathbf{and}";
}

static void append_formula(nqv_context *ctx, text *out, const outline_line *line)
{
    const nqv_program *statement = line->statement;
    text_append(out, "$");
    if (line->members)
        append_members(ctx, out, line);
    else if (line->kind == LINE_STATEMENT)
        append_statement(ctx, out, statement);
    else if (line->kind == LINE_OPEN)
        append_opening(ctx, out, statement);
    else if (line->kind == LINE_BETWEEN)
        text_append(out, divider_of(statement));
    else
        text_append(out, program_is_in_parentheses(statement) ? "\\bigr)" : "\\mathbf{end}");
    text_append(out, "$");
}

/* Whether the statement that ends on this line has another after it. */
static bool is_followed(const list *lines, size_t index)
{
    line_kind kind = ((const outline_line *)lines->items[index])->kind;
    if (kind != LINE_STATEMENT && kind != LINE_CLOSE)
        return false;
    while (++index < lines->count) {
        const outline_line *next = lines->items[index];
        if (next->statement)
            return next->kind == LINE_STATEMENT || next->kind == LINE_OPEN;
    }
    return false;
}

static void append_line(nqv_context *ctx, text *out, const list *lines, size_t index)
{
    const outline_line *line = lines->items[index];
    bool is_prose = line->kind == LINE_REMARK || line->kind == LINE_FAILURE;
    text_print(out, "\\step{%zu}{", line->depth < DEEPEST_INDENT ? line->depth : DEEPEST_INDENT);
    if (is_prose) {
        text_append(out, line->kind == LINE_FAILURE ? "\\textbf{Fails here:} " : "\\itshape ");
        escape_latex_prose(out, line->words);
    } else {
        append_formula(ctx, out, line);
    }
    text_append(out, is_followed(lines, index) ? ";}{" : "}{");
    escape_latex_prose(out, line->ranking ? line->words : line_label(ctx, line));
    text_append(out, "}\n");
}

static void append_shape(nqv_context *ctx, text *out, const outline_predicate *shown)
{
    text_append(out, "\\step{0}{$");
    append_named(ctx, out, shown);
    text_print(out, "$: %s}{}\n", shown->op->shape);
}

const char *outline_as_latex(nqv_context *ctx, const nqv_outline *outline)
{
    text *out = text_new(ctx);
    text_append(out, preamble);
    text_append(out, "\\textbf{");
    escape_latex_prose(out, proof_headline(ctx, outline->proof));
    text_append(out, "}\n\n");
    escape_latex_prose(out, outline->proof->reason);
    text_append(out, "\n\n\\medskip\n");
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; i < outline->lines->count && !failed(ctx); i++) {
        append_line(ctx, out, outline->lines, i);
        scope_close(ctx, temporaries);
    }
    text_append(out, "\\medskip\n");
    for (size_t i = 0; i < outline->predicates->count; i++) {
        const outline_predicate *shown = outline->predicates->items[i];
        if (!shown->op->notation)
            append_shape(ctx, out, shown);
    }
    text_append(out, "\\end{document}\n");
    return text_string(out);
}
