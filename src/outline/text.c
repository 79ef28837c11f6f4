/* An outline as a script. After the definitions of the gates that it names, it reads back as the
 * same triple, with the assertions as cut points. What could not be read back is a comment. */
#include "base/escape.h"
#include "notation/expression.h"
#include "outline/outline.h"
#include "program/print.h"

#include <string.h>

static void append_named(nqv_context *ctx, text *out, const outline_predicate *shown)
{
    text *name = text_new(ctx);
    escape_line(name, shown->name);
    express_member(out, text_string(name), qubits_text(ctx, shown->under));
}

static const char *member_text(nqv_context *ctx, const nqv_outline *outline,
                               const outline_predicate *shown)
{
    text *out = text_new(ctx);
    const qubit_list *on =
        shown->on->count > 0 ? shown->on : qubits_new(ctx, outline->qubits->ids, 1);
    if (shown->op->notation && !outline->names_all && on)
        express_member(out, shown->op->notation->script, qubits_text(ctx, on));
    else if (shown->name)
        append_named(ctx, out, shown);
    return text_string(out);
}

static bool has_variable_name(const outline_predicate *shown)
{
    return shown->op->is_variable && shown->name == shown->op->name;
}

static bool ends_an_arm(const outline_line *next)
{
    return (next->kind == LINE_BETWEEN || next->kind == LINE_CLOSE) &&
           next->statement->kind == NQV_STATEMENT_UNION;
}

/* The triple's own two assertions, and those that end the arms of a union, cannot be left out. */
static bool is_comment(const nqv_outline *outline, size_t index)
{
    const outline_line *line = outline->lines->items[index];
    if (line->is_aside)
        return true;
    if (line->kind == LINE_ASSERTION && (index == 0 || index + 1 == outline->lines->count ||
                                         ends_an_arm(outline->lines->items[index + 1])))
        return false;
    for (size_t i = 0; i < line->members->count; i++) {
        const outline_predicate *shown = line->members->items[i];
        if (has_variable_name(shown) && !shown->op->expression)
            return true;
    }
    return false;
}

static void print_members(printer *to, const nqv_outline *outline, const outline_line *line)
{
    static const char *const openings[] = {
        [LINE_ASSERTION] = "{ ", [LINE_INVARIANT] = "{ inv: ", [LINE_RANKING] = "{ rank: "};
    print_step(to);
    text_append(to->out, openings[line->kind]);
    for (size_t i = 0; i < line->members->count; i++) {
        const char *shown = member_text(to->ctx, outline, line->members->items[i]);
        if (shown && i > 0)
            print_comma(to, strlen(shown) + strlen("  };"));
        print_wrapped(to, shown);
    }
    text_append(to->out, " }");
    print_comment(to, line->words ? line->words : line_label(to->ctx, line));
}

static void print_assertion_line(printer *to, const nqv_outline *outline, size_t index)
{
    const outline_line *line = outline->lines->items[index];
    if (line->members->count == 0) {
        print_remark(to, string_print(to->ctx, "rank: %s", line->words));
    } else if (is_comment(outline, index)) {
        printer aside = printer_new(to->ctx);
        print_members(&aside, outline, line);
        print_remark(to, printer_finish(&aside));
    } else {
        print_members(to, outline, line);
    }
}

static void print_outline_line(printer *to, const nqv_outline *outline, size_t index)
{
    const outline_line *line = outline->lines->items[index];
    switch (line->kind) {
    case LINE_STATEMENT:
        print_program(to, line->statement);
        break;
    case LINE_OPEN:
        print_open(to, line->statement);
        break;
    case LINE_BETWEEN:
        print_between(to, line->statement);
        break;
    case LINE_CLOSE:
        print_close(to, line->statement);
        break;
    case LINE_REMARK:
        print_remark(to, line->words);
        break;
    case LINE_FAILURE:
        print_remark(to, string_print(to->ctx, "FAILS HERE: %s", line->words));
        break;
    default:
        print_assertion_line(to, outline, index);
    }
}

/* Each VARn that has an expression is defined once. Large predicates are told by shape. */
static void print_legend(printer *to, const nqv_outline *outline)
{
    table *defined = table_new(to->ctx);
    scope temporaries = scope_open(to->ctx);
    for (size_t i = 0; i < outline->predicates->count && !failed(to->ctx); i++) {
        const outline_predicate *shown = outline->predicates->items[i];
        if (!shown->op->expression) {
            text *entry = text_new(to->ctx);
            append_named(to->ctx, entry, shown);
            text_print(entry, ": %s", shown->op->shape);
            print_remark(to, text_string(entry));
        } else if (has_variable_name(shown) && !table_find(defined, shown->name)) {
            table_add(to->ctx, defined, shown->name, shown);
            print_line(to);
            text_print(to->out, "def %s := ", shown->name);
            print_wrapped(to, shown->op->expression);
            text_append(to->out, " end");
        }
        scope_close(to->ctx, temporaries);
    }
}

const char *outline_as_text(nqv_context *ctx, const nqv_outline *outline)
{
    const nqv_proof *proof = outline->proof;
    printer to = printer_new(ctx);
    print_remark(&to, proof_headline(ctx, proof));
    print_remark(&to, proof->reason);
    print_legend(&to, outline);
    print_line(&to);
    text_print(to.out, "example := %sproof [%s] :", proof->mode == NQV_TOTAL ? "total " : "",
               qubits_text(ctx, outline->qubits));
    to.depth = 1;
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; i < outline->lines->count && !failed(ctx); i++) {
        print_outline_line(&to, outline, i);
        scope_close(ctx, temporaries);
    }
    to.depth = 0;
    print_line(&to);
    text_append(to.out, "end");
    print_line(&to);
    return printer_finish(&to);
}
