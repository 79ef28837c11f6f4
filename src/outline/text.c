/* An outline laid out like a script. */
#include "base/escape.h"
#include "outline/outline.h"
#include "program/print.h"

#include <string.h>

static void append_named(nqv_context *ctx, text *out, const outline_predicate *shown)
{
    escape_line(out, shown->name);
    text_print(out, "[%s]", qubits_text(ctx, shown->under));
}

static const char *member_text(nqv_context *ctx, const outline_predicate *shown, bool by_name)
{
    text *out = text_new(ctx);
    if (shown->op->notation && !by_name)
        dirac_append(out, shown->op->notation, qubits_text(ctx, shown->on));
    else
        append_named(ctx, out, shown);
    return text_string(out);
}

/* What stands beside a name: its Dirac notation, unless there is none or the name says as much. */
static const char *meaning_of(nqv_context *ctx, const nqv_outline *outline,
                              const outline_predicate *shown)
{
    bool helps =
        outline->names_all && shown->op->notation && (shown->on->count > 0 || shown->op->kept);
    return helps ? member_text(ctx, shown, false) : NULL;
}

static void print_explanation(printer *to, const nqv_outline *outline, const outline_line *line)
{
    nqv_context *ctx = to->ctx;
    const list *members = line->members;
    const char *label = line->words ? line->words : line_label(ctx, line);
    const char *only = members->count == 1 ? meaning_of(ctx, outline, members->items[0]) : NULL;
    if (label && only)
        label = string_print(ctx, "%s%s%s", label, *label ? ": " : "", only);
    print_comment(to, label);
    for (size_t i = 0; members->count > 1 && i < members->count; i++) {
        const char *meaning = meaning_of(ctx, outline, members->items[i]);
        const char *name = meaning ? member_text(ctx, members->items[i], true) : NULL;
        if (name)
            print_remark(to, string_print(ctx, "  %s = %s", name, meaning));
    }
}

static void print_members(printer *to, const nqv_outline *outline, const outline_line *line)
{
    static const char *const openings[] = {
        [LINE_ASSERTION] = "{ ", [LINE_INVARIANT] = "{ inv: ", [LINE_RANKING] = "{ rank: "};
    print_step(to);
    text_append(to->out, openings[line->kind]);
    for (size_t i = 0; i < line->members->count; i++) {
        const char *shown = member_text(to->ctx, line->members->items[i], outline->names_all);
        if (shown && i > 0)
            print_comma(to, strlen(shown));
        text_append(to->out, shown);
    }
    text_append(to->out, " }");
    print_explanation(to, outline, line);
}

static void print_outline_line(printer *to, const nqv_outline *outline, const outline_line *line)
{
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
        if (line->members->count > 0)
            print_members(to, outline, line);
        else
            print_remark(to, string_print(to->ctx, "rank: %s", line->words));
    }
}

static void print_shapes(printer *to, const nqv_outline *outline)
{
    scope temporaries = scope_open(to->ctx);
    for (size_t i = 0; i < outline->predicates->count; i++) {
        const outline_predicate *shown = outline->predicates->items[i];
        if (shown->op->notation)
            continue;
        text *entry = text_new(to->ctx);
        append_named(to->ctx, entry, shown);
        text_print(entry, ": %s", shown->op->shape);
        print_remark(to, text_string(entry));
        scope_close(to->ctx, temporaries);
    }
}

const char *outline_as_text(nqv_context *ctx, const nqv_outline *outline)
{
    const nqv_proof *proof = outline->proof;
    printer to = printer_new(ctx);
    print_remark(&to, proof_headline(ctx, proof));
    print_remark(&to, proof->reason);
    print_line(&to);
    text_print(to.out, "%sproof [%s] :", proof->mode == NQV_TOTAL ? "total " : "",
               qubits_text(ctx, outline->qubits));
    to.depth = 1;
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; i < outline->lines->count && !failed(ctx); i++) {
        print_outline_line(&to, outline, outline->lines->items[i]);
        scope_close(ctx, temporaries);
    }
    to.depth = 0;
    print_shapes(&to, outline);
    print_line(&to);
    return printer_finish(&to);
}
