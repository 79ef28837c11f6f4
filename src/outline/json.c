/* An outline as JSON. docs/proofs.md has the schema. */
#include "base/escape.h"
#include "outline/outline.h"
#include "program/scheduler.h"

#include <inttypes.h>

/* Raised when a field changes its meaning or goes away; not when one is added. */
#define FORMAT_VERSION 1

static void append_field(text *out, const char *key, const char *value)
{
    text_print(out, ", \"%s\": ", key);
    escape_json(out, value);
}

static void append_qubits(nqv_context *ctx, text *out, const char *key, const qubit_list *listed)
{
    text_print(out, ", \"%s\": [", key);
    for (size_t i = 0; listed && i < listed->count; i++) {
        text_append(out, i == 0 ? "" : ", ");
        escape_json(out, name_of(ctx, listed->ids[i]));
    }
    text_append(out, "]");
}

static void append_statement(nqv_context *ctx, text *out, const nqv_program *statement, bool whole)
{
    static const char *const kinds[] = {
        [NQV_STATEMENT_SKIP] = "skip",       [NQV_STATEMENT_ABORT] = "abort",
        [NQV_STATEMENT_INIT] = "init",       [NQV_STATEMENT_APPLY] = "apply",
        [NQV_STATEMENT_CHOICE] = "choice",   [NQV_STATEMENT_IF] = "if",
        [NQV_STATEMENT_WHILE] = "while",     [NQV_STATEMENT_REPEAT] = "repeat",
        [NQV_STATEMENT_MEASURE] = "measure", [NQV_STATEMENT_UNION] = "union"};
    text_print(out, "{\"kind\": \"%s\"", statement->assigned ? "assign" : kinds[statement->kind]);
    whole = whole && !program_is_basic(statement);
    if (statement->targets)
        append_qubits(ctx, out, "qubits", statement->targets);
    if (statement->gate)
        append_field(out, "gate", statement->gate->name);
    if (statement->measurement)
        append_field(out, "measurement", statement->measurement->name);
    if (statement->condition)
        append_field(out, "condition", condition_text(ctx, statement->condition));
    if (statement->assigned)
        append_field(out, "bit", qubits_text(ctx, statement->assigned));
    if (statement->kind == NQV_STATEMENT_REPEAT)
        text_print(out, ", \"rounds\": %" PRIu64, statement->rounds);
    if (statement->line > 0)
        text_print(out, ", \"line\": %zu, \"column\": %zu", statement->line, statement->column);
    for (size_t i = 0; whole && i < statement->count; i++) {
        text_append(out, i == 0 ? ", \"branches\": [" : ", ");
        append_statement(ctx, out, statement->parts[i], true);
    }
    text_append(out, whole && statement->count > 0 ? "]}" : "}");
}

static void append_rules(text *out, const outline_line *line)
{
    const char *separator = "";
    text_append(out, ", \"rules\": [");
    for (nqv_rule rule = NQV_RULE_SKIP; rule <= NQV_RULE_UNION; rule++) {
        if (line->rules >> rule & 1) {
            text_print(out, "%s\"%s\"", separator, nqv_rule_name(rule));
            separator = ", ";
        }
    }
    text_append(out, line->is_condition ? "], \"condition\": true" : "]");
}

static void append_ranking(text *out, const nqv_ranking *ranking)
{
    static const char *const forms[] = {[NQV_RANKING_GEOMETRIC] = "geometric",
                                        [NQV_RANKING_SUBSPACE] = "subspace",
                                        [NQV_RANKING_UNROLLED] = "unrolled"};
    append_field(out, "form", forms[ranking->form]);
    if (ranking->bound)
        text_print(out, ", \"scale\": %.17g, \"rounds\": %zu, \"rate\": %.17g", ranking->scale,
                   ranking->rounds, ranking->rate);
}

static void append_line(nqv_context *ctx, text *out, const outline_line *line)
{
    static const char *const kinds[] = {
        [LINE_ASSERTION] = "assertion", [LINE_INVARIANT] = "invariant", [LINE_RANKING] = "ranking",
        [LINE_STATEMENT] = "statement", [LINE_OPEN] = "open",           [LINE_BETWEEN] = "between",
        [LINE_CLOSE] = "close",         [LINE_REMARK] = "remark",       [LINE_FAILURE] = "failure"};
    text_print(out, "{\"kind\": \"%s\", \"depth\": %zu", kinds[line->kind], line->depth);
    if (line->members) {
        text_append(out, ", \"members\": [");
        for (size_t i = 0; i < line->members->count; i++)
            text_print(out, "%s%zu", i == 0 ? "" : ", ",
                       ((const outline_predicate *)line->members->items[i])->number - 1);
        text_append(out, "]");
    }
    if (line->kind == LINE_ASSERTION)
        append_rules(out, line);
    if (line->kind == LINE_STATEMENT || line->kind == LINE_OPEN) {
        text_append(out, ", \"statement\": ");
        append_statement(ctx, out, line->statement, line->kind == LINE_STATEMENT);
    }
    if (line->ranking)
        append_ranking(out, line->ranking);
    else if (line->words)
        append_field(out, "text", line->words);
    text_append(out, "}");
}

static void append_predicate(nqv_context *ctx, text *out, const outline_predicate *shown)
{
    text_append(out, "{\"dirac\": ");
    escape_json(out, shown->op->notation ? shown->op->notation->plain : NULL);
    append_field(out, "shape", shown->on->count > 0 ? shown->op->shape : "multiple of I");
    append_qubits(ctx, out, "qubits", shown->on);
    append_field(out, "name", shown->name);
    if (shown->name)
        append_qubits(ctx, out, "name_qubits", shown->under);
    text_append(out, "}");
}

static void append_verdict(nqv_context *ctx, text *out, const nqv_proof *proof)
{
    append_field(out, "verdict", nqv_verdict_name(proof->verdict));
    append_field(out, "mode", mode_name(proof->mode));
    text_print(out, ", \"tolerance\": %.15g", proof->tolerance);
    append_field(out, "reason", nqv_proof_reason(proof));
    if (*nqv_proof_method(proof))
        append_field(out, "method", nqv_proof_method(proof));
    if (*nqv_proof_assumption(proof))
        append_field(out, "assumption", nqv_proof_assumption(proof));
    if (proof->verdict != NQV_REFUTED)
        return;
    text_print(out, ",\n \"counterexample\": {\"pre\": %.17g, \"post\": %.17g",
               proof->pre_expectation, proof->post_expectation);
    append_field(out, "state", state_text(ctx, proof->state));
    append_field(out, "scheduler", scheduler_text(ctx, proof->scheduler));
    text_append(out, "}");
}

const char *outline_as_json(nqv_context *ctx, const nqv_outline *outline)
{
    text *out = text_new(ctx);
    text_print(out, "{\"format\": \"nqv-outline\", \"version\": %d", FORMAT_VERSION);
    append_verdict(ctx, out, outline->proof);
    append_qubits(ctx, out, "qubits", outline->qubits);
    text_append(out, ",\n \"predicates\": [");
    for (size_t i = 0; i < outline->predicates->count; i++) {
        text_append(out, i == 0 ? "\n  " : ",\n  ");
        append_predicate(ctx, out, outline->predicates->items[i]);
    }
    text_append(out, "],\n \"lines\": [");
    for (size_t i = 0; i < outline->lines->count && context_spend(ctx, 1); i++) {
        text_append(out, i == 0 ? "\n  " : ",\n  ");
        append_line(ctx, out, outline->lines->items[i]);
    }
    text_append(out, "]}\n");
    return text_string(out);
}
