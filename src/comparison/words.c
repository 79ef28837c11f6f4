/* A witness for people: its input, and a few terms of each output. */
#include "comparison/comparison.h"

#include <string.h>

#define SHOWN_VALUES 4
#define SHOWN_INPUTS 24

/* Of more ports than this, only those in which the shown values differ are named. */
#define SHOWN_PORTS 16

/* States that differ by less are given one name. */
#define SAME_STATE 1e-12

product_state product_state_of(square made)
{
    for (product_state state = STATE_ZERO; state < STATE_COUNT; state++)
        if (size_of(square_product(square_adjoint(product_state_gate(state)), made).at[1]) <
            SAME_STATE)
            return state;
    return STATE_COUNT;
}

static void print_amplitude(text *out, amplitude value, int digits)
{
    double least = pow(10, -digits - 1);
    if (fabs(cimag(value)) < least)
        text_print(out, "%.*g", digits, creal(value));
    else if (fabs(creal(value)) < least)
        text_print(out, "%.*gi", digits, cimag(value));
    else
        text_print(out, "(%.*g%+.*gi)", digits, creal(value), digits, cimag(value));
}

static int digits_for(double distance)
{
    return 3 - (int)ceil(log10(distance));
}

void witness_describe_input(text *out, const nqv_pair *pair, const witness *input, double distance)
{
    static const char *const kets[STATE_COUNT] = {"|0>", "|1>", "|+>", "|->", "|+i>", "|-i>"};
    if (input->undone_count > 0) {
        text_print(out, "\ninput: what the witness prepares, by undoing %zu gates",
                   input->undone_count);
        return;
    }
    size_t counts[STATE_COUNT + 1] = {0};
    for (size_t i = 0; i < input->inputs; i++)
        counts[product_state_of(input->gates[i])]++;
    product_state usual = counts[STATE_ONE] > counts[STATE_ZERO] ? STATE_ONE : STATE_ZERO;
    size_t others = input->inputs - counts[usual];
    text_append(out, "\ninput: ");
    for (size_t i = 0, shown = 0; i < input->inputs && shown < SHOWN_INPUTS; i++) {
        product_state state = product_state_of(input->gates[i]);
        if (state == usual)
            continue;
        text_print(out, "%s%s = %s", shown++ ? ", " : "",
                   name_of(object_context(out), pair->sides[0].inputs->ids[i]),
                   state < STATE_COUNT ? kets[state] : "");
        for (size_t k = 0; state == STATE_COUNT && k < 2; k++) {
            print_amplitude(out, input->gates[i].at[k], digits_for(distance));
            text_append(out, k ? "|1>" : "|0> + ");
        }
    }
    if (others > SHOWN_INPUTS)
        text_append(out, ", and the rest as the witness prepares them");
    else if (others == 0 || others < input->inputs)
        text_print(out, others ? ", and the others %s" : "all qubits %s", kets[usual]);
}

/* One value of the ports. */
typedef struct shown_value {
    const uint64_t *key;
    double weights[SIDES];
    amplitude amplitudes[SIDES];
} shown_value;

typedef struct summary {
    size_t count;
    shown_value values[SHOWN_VALUES + 1];
    size_t totals[SIDES];
    bool is_mixed[SIDES];
} summary;

/* Values come first whose probabilities differ, and then those that are likely. */
static double interest_in(const shown_value *value)
{
    return fabs(value->weights[0] - value->weights[1]) +
           SAME_STATE * (value->weights[0] + value->weights[1]);
}

static void consider(summary *kept, shown_value value)
{
    size_t at = kept->count;
    for (; at > 0 && interest_in(&kept->values[at - 1]) < interest_in(&value); at--)
        kept->values[at] = kept->values[at - 1];
    kept->values[at] = value;
    kept->count += kept->count < SHOWN_VALUES;
    for (size_t side = 0; side < SIDES; side++)
        kept->totals[side] += value.weights[side] > SAME_STATE * SAME_STATE;
}

static summary summary_of(nqv_context *ctx, const spread *outputs)
{
    summary kept = {0};
    const size_t *order = spread_by_ports(ctx, outputs);
    size_t bytes = outputs->words * sizeof(uint64_t);
    const uint64_t *environments[SIDES] = {NULL, NULL};
    shown_value value = {0};
    for (size_t i = 0; order && i < outputs->count; i++) {
        const uint64_t *key = spread_key(outputs, order[i]);
        spread_term term = outputs->terms[order[i]];
        if (value.key && memcmp(value.key, key, 2 * bytes) != 0) {
            consider(&kept, value);
            value = (shown_value){0};
        }
        value.key = key;
        value.weights[term.side] += weight_of(term.value);
        value.amplitudes[term.side] += term.value;
        const uint64_t **first = &environments[term.side];
        *first = *first ? *first : key + 2 * outputs->words;
        kept.is_mixed[term.side] |= memcmp(*first, key + 2 * outputs->words, bytes) != 0;
    }
    if (value.key)
        consider(&kept, value);
    return kept;
}

static bool is_named(const spread *outputs, const summary *kept, size_t port)
{
    bool differs = outputs->ports <= SHOWN_PORTS;
    for (size_t i = 1; i < kept->count; i++)
        differs |= spread_port(outputs, kept->values[i].key, port) !=
                   spread_port(outputs, kept->values[0].key, port);
    return differs;
}

static void print_ket(text *out, const spread *outputs, const summary *kept, const uint64_t *key)
{
    text_append(out, "|");
    for (size_t port = 0; port < outputs->ports; port++)
        if (is_named(outputs, kept, port))
            text_append(out, spread_port(outputs, key, port) ? "1" : "0");
    text_append(out, ">");
}

static void describe_side(text *out, const spread *outputs, const summary *kept, size_t side,
                          int digits)
{
    text_print(out, "\n  the %s gives ", side ? "second" : "first");
    size_t shown = 0;
    amplitude undo = 0;
    for (size_t i = 0; i < kept->count; i++) {
        const shown_value *value = &kept->values[i];
        if (value->weights[side] <= SAME_STATE * SAME_STATE)
            continue;
        undo = shown ? undo : conj(phase_of(value->amplitudes[side]));
        if (shown++)
            text_append(out, kept->is_mixed[side] ? ", " : " + ");
        if (!kept->is_mixed[side] && fabs(value->weights[side] - 1) > SAME_STATE)
            print_amplitude(out, undo * value->amplitudes[side], digits);
        print_ket(out, outputs, kept, value->key);
        if (kept->is_mixed[side])
            text_print(out, " with probability %.*g", digits, value->weights[side]);
    }
    if (shown < kept->totals[side])
        text_print(out, "%s%zu other values", shown ? ", and " : "", kept->totals[side] - shown);
    else if (shown == 0)
        text_append(out, "nothing, since it does not end");
}

void witness_describe_outputs(text *out, const witness *input, double distance)
{
    nqv_context *ctx = object_context(out);
    const spread *outputs = input->outputs;
    if (!outputs || !input->observed) {
        text_append(
            out,
            "\nthe outputs are too long to list; some event tells them apart by the lower bound");
        return;
    }
    summary kept = summary_of(ctx, outputs);
    text_append(out, input->at_cut ? "\nwhere they part, on" : "\nat the end, on");
    for (size_t port = 0; port < outputs->ports; port++)
        if (is_named(outputs, &kept, port))
            text_print(out, " %s", name_of(ctx, input->observed->ids[port]));
    text_append(out, outputs->ports > SHOWN_PORTS ? " from left to right, with the others alike:"
                                                  : " from left to right:");
    for (size_t side = 0; side < SIDES; side++)
        describe_side(out, outputs, &kept, side, digits_for(distance));
    const double *weights = kept.values[0].weights;
    if ((kept.is_mixed[0] || kept.is_mixed[1]) && fabs(weights[0] - weights[1]) < SAME_STATE)
        text_append(out, "\n  these probabilities agree, but the phases between the values do not");
}
