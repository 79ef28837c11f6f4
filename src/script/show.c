#include "script/show.h"

#include "base/text.h"
#include "script/nested.h"
#include "script/variable.h"

#include <nqv/ket.h>
#include <nqv/measurement.h>
#include <nqv/operator.h>
#include <nqv/program.h>
#include <nqv/proof.h>

static void show_number(text *out, amplitude number)
{
    if (cimag(number) == 0)
        text_print(out, "%.15g", creal(number));
    else if (creal(number) == 0)
        text_print(out, "%.15gi", cimag(number));
    else
        text_print(out, "%.15g%+.15gi", creal(number), cimag(number));
}

static void trim_end(text *out)
{
    while (out->length > 0 && out->chars[out->length - 1] == '\n')
        out->chars[--out->length] = '\0';
}

static void show_outcome(nqv_context *ctx, text *out, const char *label, const nqv_operator *op)
{
    text_append(out, label);
    text_append(out, NESTED_TEXT(ctx, nqv_operator_text(ctx, op)));
    trim_end(out);
}

static void show_measurement(nqv_context *ctx, text *out, const nqv_measurement *measurement)
{
    show_outcome(ctx, out, "then:\n", NESTED_HANDLE(ctx, nqv_measurement_then(measurement)));
    show_outcome(ctx, out, "\nelse:\n", NESTED_HANDLE(ctx, nqv_measurement_else(measurement)));
}

static void show_binding(text *out, const script_binding *binding)
{
    value meaning = binding->meaning;
    text_print(out, "%s: %s", binding->name, value_kind_name(meaning.kind));
    size_t qubits = meaning.kind == VALUE_OPERATOR ? nqv_operator_qubit_count(meaning.object)
                    : meaning.kind == VALUE_KET    ? nqv_ket_qubit_count(meaning.object)
                                                   : 0;
    if (qubits)
        text_print(out, " on %zu qubit%s", qubits, qubits == 1 ? "" : "s");
    if (meaning.kind == VALUE_PROOF) {
        const script_claim *claim = meaning.object;
        text_print(out, " (%s)", nqv_verdict_name(nqv_proof_verdict(claim->proof)));
    }
    text_append(out, "\n");
}

static void show_scope(text *out, const script_names *table)
{
    for (size_t i = 0; i < table->bindings->count; i++)
        show_binding(out, table->bindings->items[i]);
    if (table->is_global)
        show_scope(out, table->outer);
    if (table->bindings->count == 0)
        text_append(out, "no names");
}

static const char *outline_text(const reader *in, const script_claim *claim)
{
    nqv_context *ctx = in->ctx;
    const nqv_outline *outline = variable_outline(ctx, in->script, in->names, claim);
    return NESTED_TEXT(ctx, nqv_outline_text(ctx, outline, NQV_FORMAT_TEXT));
}

const char *show_value(const reader *in, value shown)
{
    nqv_context *ctx = in->ctx;
    text *out = text_new(ctx);
    if (!out)
        return NULL;
    switch (shown.kind) {
    case VALUE_NUMBER:
        show_number(out, shown.number);
        break;
    case VALUE_KET:
        text_append(out, NESTED_TEXT(ctx, nqv_ket_text(ctx, shown.object)));
        break;
    case VALUE_OPERATOR:
        text_append(out, NESTED_TEXT(ctx, nqv_operator_text(ctx, shown.object)));
        break;
    case VALUE_MEASUREMENT:
        show_measurement(ctx, out, shown.object);
        break;
    case VALUE_PROGRAM:
        text_append(out, NESTED_TEXT(ctx, nqv_program_text(ctx, shown.object)));
        break;
    case VALUE_PROOF:
        text_append(out, outline_text(in, shown.object));
        break;
    case VALUE_SCOPE:
        show_scope(out, shown.object);
        break;
    case VALUE_NONE:
        break;
    }
    trim_end(out);
    return text_string(out);
}
