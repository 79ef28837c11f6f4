/* The public functions on states, and states as text. */
#include "base/call.h"
#include "linalg/rounding.h"
#include "operator/code.h"
#include "operator/hermitian.h"
#include "operator/ket.h"
#include "operator/notation.h"
#include "operator/validate.h"
#include "state/state.h"

#define MOST_SHOWN_COLUMNS 4

/* A mixture with more measured qubits than this is described, not listed. */
#define MOST_SHOWN_MEASURED 6

/* The phase that makes the first of the large amplitudes positive. */
static amplitude plain_phase(const amplitude *column, size_t size)
{
    size_t best = 0;
    for (size_t i = 1; i < size; i++)
        if (weight_of(column[i]) > 2 * weight_of(column[best]))
            best = i;
    return conj(column[best]) / cabs(column[best]);
}

static void print_columns(text *out, const nqv_state *state)
{
    size_t size = dimension_of(state->on->count);
    for (size_t k = 0; k < state->count && k < MOST_SHOWN_COLUMNS; k++) {
        const amplitude *column = state->columns + k * size;
        double weight = amplitudes_weight(column, size);
        bool alone = state->count == 1 && fabs(weight - 1) < sqrt(DBL_EPSILON);
        if (!alone)
            text_print(out, "%s%.4g [", k ? " + " : "", weight);
        if (weight > 0)
            notation_ket(out, column, state->on->count, plain_phase(column, size) / sqrt(weight));
        text_append(out, alone ? "" : "]");
    }
    if (state->count > MOST_SHOWN_COLUMNS)
        text_print(out, " + … (%zu more)", state->count - MOST_SHOWN_COLUMNS);
}

static const char *described(nqv_context *ctx, const nqv_state *state)
{
    if (state->count == 0)
        return string_print(ctx, "0");
    if (state->on->count == 0 && fabs(state_trace(state) - 1) < sqrt(DBL_EPSILON))
        return string_print(ctx, "|0> on every qubit");
    if (state->on->count == 0)
        return string_print(ctx, "%.4g [|0>] on every qubit", state_trace(state));
    text *out = text_new(ctx);
    if (state->listed) {
        if (state->code)
            code_express(out, state->code, " ");
        else
            notation_terms(ctx, out, state->ket->terms);
        text_print(out, " on [%s]", qubits_text(ctx, state->listed));
        return text_string(out);
    }
    bool listed = __builtin_popcountll(state->measured) <= MOST_SHOWN_MEASURED;
    const nqv_state *plain = listed ? state_compact(ctx, state_cut(ctx, state)) : state;
    if (!plain)
        return NULL;
    print_columns(out, plain);
    text_print(out, " on [%s]", qubits_text(ctx, state->on));
    if (!listed)
        text_print(out, ", with [%s] then measured",
                   qubits_text(ctx, qubits_without(ctx, state->on, ~state->measured)));
    return text_string(out);
}

const char *state_text(nqv_context *ctx, const nqv_state *state)
{
    if (state && !state->text)
        ((nqv_state *)object_cache(state))->text = object_hold(state, described(ctx, state));
    return state && state->text ? state->text : "";
}

static const nqv_state *checked_state(nqv_context *ctx, const nqv_operator *density,
                                      const qubit_list *listed)
{
    const char *title = operator_title(density, "the density operator");
    const nqv_operator *op = listed ? operator_as_hermitian(ctx, density, title) : NULL;
    double least = operator_least(ctx, op);
    if (!op || !(least >= -ctx->tolerance))
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s is not positive: it has the eigenvalue %.1e (tolerance %g)", title, least,
                    ctx->tolerance);
    const spectrum *parts =
        index_fits(ctx, op->qubits) ? operator_above(ctx, op, DBL_EPSILON) : NULL;
    if (!parts)
        return NULL;
    size_t size = dimension_of(op->qubits);
    double trace = 0;
    for (size_t k = 0; k < parts->count; k++)
        trace += parts->values[k];
    if (trace > 1 + ctx->tolerance)
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s has the trace %.9g, above 1 by %.1e (tolerance %g)", title, trace,
                    trace - 1, ctx->tolerance);
    for (size_t k = 0; k < parts->count; k++)
        amplitudes_scale(parts->vectors + k * size, sqrt(parts->values[k] / fmax(trace, 1)),
                         parts->vectors + k * size, size);
    return state_place(ctx, listed, parts->vectors, parts->count);
}

nqv_state *nqv_state_new(nqv_context *ctx, const nqv_operator *density, const char *qubits)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, density))
        return call_handle(ctx, frame, NULL);
    const qubit_list *listed = qubits_parse_for(ctx, qubits, density->qubits,
                                                operator_title(density, "the density operator"));
    return call_handle(ctx, frame, checked_state(ctx, density, listed));
}

nqv_state *nqv_state_pure(nqv_context *ctx, const nqv_ket *ket, const char *qubits)
{
    call frame = call_begin(ctx);
    const nqv_ket *unit = call_needs(ctx, ket) ? ket_normalised(ctx, ket) : NULL;
    if (!unit)
        return call_handle(ctx, frame, NULL);
    const qubit_list *listed = qubits_parse_for(ctx, qubits, unit->qubits, "the ket");
    return call_handle(ctx, frame, state_of_ket(ctx, unit, listed));
}

const char *nqv_state_qubits(nqv_context *ctx, const nqv_state *state)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame, call_needs(ctx, state) ? qubits_text(ctx, state->on) : NULL);
}

double nqv_state_trace(const nqv_state *state)
{
    return state ? state_trace(state) : 0;
}

nqv_operator *nqv_state_operator(nqv_context *ctx, const nqv_state *state, const char *qubits)
{
    call frame = call_begin(ctx);
    const qubit_list *listed =
        call_needs_flat_state(ctx, &state) ? qubits_parse(ctx, qubits) : NULL;
    if (!listed || !qubit_count_allowed(ctx, listed->count))
        return call_handle(ctx, frame, NULL);
    const qubit_list *set = qubits_set(ctx, listed);
    const nqv_state *part = state_extend(ctx, state_keep(ctx, state, set), set, ABSENT_ZERO);
    return call_handle(ctx, frame, predicate_operator(ctx, state_predicate(ctx, part), listed));
}

const char *nqv_state_text(nqv_context *ctx, const nqv_state *state)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame, call_needs(ctx, state) ? state_text(ctx, state) : NULL);
}

nqv_status nqv_expectation(nqv_context *ctx, const nqv_state *state, const nqv_assertion *assertion,
                           double *expectation)
{
    call frame = call_begin(ctx);
    if (call_needs_flat_state(ctx, &state) && call_needs_flat(ctx, &assertion) &&
        call_given(ctx, expectation, "the result"))
        *expectation = state_satisfaction(ctx, state, assertion);
    return call_status(ctx, frame);
}

void nqv_state_release(nqv_state *state)
{
    object_release(state);
}
