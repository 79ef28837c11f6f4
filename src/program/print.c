#include "program/print.h"

#include "base/call.h"
#include "base/escape.h"
#include "notation/dirac.h"
#include "notation/structured.h"

#include <inttypes.h>
#include <string.h>

#define INDENT_WIDTH 4

/* Deeper statements are indented no further, so that the text stays linear in the program. */
#define DEEPEST_INDENT 24

#define COMMENT_COLUMN 44
#define LINE_WIDTH 80

/* By its name; else in full if it is small, or by its shape. */
static void print_operator(printer *to, const char *name, const nqv_operator *op)
{
    const char *expression = name ? NULL : express_inline(to->ctx, op);
    if (expression)
        print_wrapped(to, expression);
    else
        operator_append_name(to->out, name, op);
}

static void gate_by_name(printer *to, const nqv_operator *op)
{
    print_operator(to, op->name, op);
}

static void measurement_by_name(printer *to, const nqv_measurement *measurement)
{
    if (measurement->name) {
        escape_line(to->out, measurement->name);
        return;
    }
    for (outcome which = OUTCOME_THEN; which <= OUTCOME_ELSE; which++) {
        text_append(to->out, which == OUTCOME_THEN ? "measurement(" : ", ");
        print_operator(to, measurement->kraus[which]->name, measurement->kraus[which]);
    }
    text_append(to->out, ")");
}

/* A multiple of I is on no qubit, and may be written on any. */
static void predicate_by_name(printer *to, const predicate *p)
{
    const char *name = p->source.op ? p->source.op->name : NULL;
    const qubit_list *on = name ? p->source.targets : predicate_placed(p).targets;
    const dirac *notation = name ? NULL : dirac_of(to->ctx, p);
    const char *qubits = on->count > 0 ? qubits_text(to->ctx, on) : "q";
    if (notation) {
        text *written = text_new(to->ctx);
        express_member(written, notation->script, qubits);
        print_wrapped(to, text_string(written));
    } else {
        print_operator(to, name, p->op);
        text_print(to->out, "[%s]", qubits);
    }
}

/* This module cannot look inside a ranking. */
static void ranking_as_remark(printer *to, const nqv_ranking *ranking)
{
    (void)ranking;
    print_remark(to, "with a ranking");
}

printer printer_new(nqv_context *ctx)
{
    static const operand_style by_name = {gate_by_name, measurement_by_name, predicate_by_name,
                                          ranking_as_remark};
    return (printer){
        .ctx = ctx, .style = &by_name, .out = text_new(ctx), .comments = text_new(ctx)};
}

static void indent(text *out, size_t depth)
{
    for (size_t k = 0; k < INDENT_WIDTH * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT); k++)
        text_append(out, " ");
}

static void end_line(printer *to)
{
    if (failed(to->ctx) || to->comments->length == 0)
        return;
    const char *comments = to->comments->chars;
    size_t width = 0;
    for (const char *at = to->out->chars + to->line_start; *at; at++)
        width += (*at & 0xc0) != 0x80;
    if (*comments != '\n')
        text_print(to->out, "%*s", width < COMMENT_COLUMN ? (int)(COMMENT_COLUMN - width) : 2, "");
    text_append(to->out, comments + (to->out->length == 0));
    to->comments->length = 0;
}

const char *printer_finish(printer *to)
{
    end_line(to);
    return text_string(to->out);
}

void print_line(printer *to)
{
    to->after_step = false;
    if (to->on_one_line) {
        text_append(to->out, " ");
        return;
    }
    end_line(to);
    if (failed(to->ctx))
        return;
    text_append(to->out, to->out->length > 0 ? "\n" : "");
    to->line_start = to->out->length;
    indent(to->out, to->depth);
}

void print_step(printer *to)
{
    text_append(to->out, to->after_step ? ";" : "");
    print_line(to);
    to->after_step = true;
}

void print_comma(printer *to, size_t next_length)
{
    text_append(to->out, ",");
    if (!failed(to->ctx) && to->out->length - to->line_start + next_length >= LINE_WIDTH) {
        print_line(to);
        to->after_step = true;
        text_append(to->out, " ");
    }
    text_append(to->out, " ");
}

/* Where a line may end: before a sign between terms, or after a comma. */
static size_t piece_length(const char *at)
{
    size_t length = 1;
    while (at[length] && !(at[length] == ' ' && (at[length - 1] == ',' || at[length + 1] == '+' ||
                                                 at[length + 1] == '-')))
        length++;
    return length;
}

void print_wrapped(printer *to, const char *expression)
{
    for (const char *at = expression; at && *at && !failed(to->ctx);) {
        size_t length = piece_length(at);
        /* Room is left for what closes the step. */
        if (*at == ' ' && to->out->length - to->line_start + length + strlen(" end") > LINE_WIDTH) {
            text_append(to->out, "\n");
            to->line_start = to->out->length;
            indent(to->out, to->depth + 1);
        }
        text_append_bytes(to->out, at, length);
        at += length;
    }
}

void print_comment(printer *to, const char *comment)
{
    if (!comment || !*comment)
        return;
    text_append(to->comments, "// ");
    escape_line(to->comments, comment);
}

void print_remark(printer *to, const char *remark)
{
    scope temporaries = scope_open(to->ctx);
    while (remark && *remark) {
        size_t length = strcspn(remark, "\n");
        text_append(to->comments, "\n");
        indent(to->comments, to->depth);
        print_comment(to, string_copy(to->ctx, remark, length));
        remark += length + (remark[length] == '\n');
    }
    scope_close(to->ctx, temporaries);
}

static void print_targets(printer *to, const nqv_program *statement)
{
    text_append(to->out, "[");
    text_append(to->out, qubits_text(to->ctx, statement->targets));
    text_append(to->out, "]");
}

bool program_is_in_parentheses(const nqv_program *statement)
{
    return statement->kind == NQV_STATEMENT_CHOICE || statement->kind == NQV_STATEMENT_UNION;
}

static void print_guard(printer *to, const nqv_program *statement)
{
    if (statement->condition) {
        text_print(to->out, "(%s)", condition_text(to->ctx, statement->condition));
        return;
    }
    to->style->measurement(to, statement->measurement);
    print_targets(to, statement);
}

static void print_head(printer *to, const nqv_program *statement)
{
    bool is_if = statement->kind == NQV_STATEMENT_IF;
    if (program_is_in_parentheses(statement)) {
        text_append(to->out, "(");
    } else if (statement->kind == NQV_STATEMENT_REPEAT) {
        text_print(to->out, "repeat %" PRIu64 " do", statement->rounds);
    } else {
        text_append(to->out, is_if ? "if " : "while ");
        print_guard(to, statement);
        text_append(to->out, is_if ? " then" : " do");
    }
}

void print_open(printer *to, const nqv_program *statement)
{
    print_step(to);
    print_head(to, statement);
    to->after_step = false;
    to->depth++;
}

void print_between(printer *to, const nqv_program *statement)
{
    to->depth--;
    print_line(to);
    if (statement->kind == NQV_STATEMENT_IF)
        text_append(to->out, "else");
    else
        text_append(to->out, statement->kind == NQV_STATEMENT_CHOICE ? "#" : ",");
    to->depth++;
}

void print_close(printer *to, const nqv_program *statement)
{
    to->depth--;
    print_line(to);
    text_append(to->out, program_is_in_parentheses(statement) ? ")" : "end");
    to->after_step = true;
}

void print_assertion(printer *to, const char *label, const nqv_assertion *set)
{
    print_step(to);
    text_append(to->out, "{ ");
    text_append(to->out, label);
    for (size_t i = 0; set && i < set->count; i++) {
        if (i > 0)
            print_comma(to, 0);
        to->style->predicate(to, set->members[i].p);
    }
    text_append(to->out, " }");
}

bool program_is_plain_choice(const nqv_program *statement)
{
    bool plain = statement->kind == NQV_STATEMENT_CHOICE && !program_has(statement, HAS_HINT);
    for (size_t i = 0; plain && i < statement->count; i++)
        plain = program_is_basic(statement->parts[i]);
    return plain;
}

size_t program_written_parts(const nqv_program *statement)
{
    bool idle_else =
        statement->kind == NQV_STATEMENT_IF && statement->parts[1]->kind == NQV_STATEMENT_SKIP;
    return idle_else ? 1 : statement->count;
}

static void print_compound(printer *to, const nqv_program *statement)
{
    if (statement->assertion)
        print_assertion(to, "inv: ", statement->assertion);
    if (statement->ranking)
        to->style->ranking(to, statement->ranking);
    print_open(to, statement);
    to->on_one_line = program_is_plain_choice(statement);
    for (size_t i = 0; i < program_written_parts(statement); i++) {
        if (i > 0)
            print_between(to, statement);
        print_program(to, statement->parts[i]);
    }
    print_close(to, statement);
    to->on_one_line = false;
}

static void print_faults(printer *to, const nqv_program *statement)
{
    print_step(to);
    text_print(to->out, "faults %" PRIu64 " do", statement->most_faults);
    to->after_step = false;
    to->depth++;
    bool was_in_faults = to->in_faults;
    to->in_faults = true;
    print_program(to, statement->faultless);
    to->in_faults = was_in_faults;
    print_close(to, statement);
}

static void print_basic(printer *to, const nqv_program *statement)
{
    print_step(to);
    if (statement->sets_bit && to->in_faults) {
        print_targets(to, statement);
        text_append(to->out, statement->gate ? " := 1" : " := (0)");
        return;
    }
    if (statement->assigned) {
        text_print(to->out, "[%s] := %s%s", qubits_text(to->ctx, statement->assigned),
                   statement->reads_qubit ? "measure " : "",
                   condition_text(to->ctx, statement->condition));
        return;
    }
    if (!statement->targets) {
        text_append(to->out, statement->kind == NQV_STATEMENT_ABORT ? "abort" : "skip");
        return;
    }
    text_append(to->out, statement->kind == NQV_STATEMENT_MEASURE ? "measure " : "");
    print_targets(to, statement);
    text_append(to->out, statement->kind == NQV_STATEMENT_INIT ? " := 0" : "");
    if (statement->gate) {
        text_append(to->out, " *= ");
        to->style->gate(to, statement->gate);
    }
}

void print_program(printer *to, const nqv_program *program)
{
    scope temporaries = scope_open(to->ctx);
    const list *steps = program_steps(to->ctx, program);
    for (size_t i = 0; steps && i < steps->count && context_spend(to->ctx, 1); i++) {
        const nqv_program *step = steps->items[i];
        if (step->kind == NQV_STATEMENT_CUT)
            print_assertion(to, "", step->assertion);
        else if (step->kind == NQV_STATEMENT_LEMMA)
            print_program(to, step->parts[0]);
        else if (step->faultless)
            print_faults(to, step);
        else if (!program_is_basic(step))
            print_compound(to, step);
        else
            print_basic(to, step);
    }
    scope_close(to->ctx, temporaries);
}

const char *nqv_program_text(nqv_context *ctx, const nqv_program *program)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, program))
        return call_text(ctx, frame, NULL);
    if (!program->text) {
        printer to = printer_new(ctx);
        print_program(&to, program);
        ((nqv_program *)object_cache(program))->text = object_hold(program, printer_finish(&to));
    }
    return call_text(ctx, frame, program->text);
}
