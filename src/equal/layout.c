/* The final layout of a pair, as its last measurements tell it. */
#include "base/text.h"
#include "equal/search.h"

#include <string.h>

const dilation *circuit_with_all_ports(nqv_context *ctx, const nqv_pair *pair, size_t side)
{
    nqv_pair fields = *pair;
    fields.bits_only = false;
    pair_set_outputs(ctx, &fields, pair->sides[side].qubits, pair->sides[side].qubits);
    fields.sides[0] = fields.sides[side];
    return failed(ctx) ? NULL : dilation_of(ctx, &fields, 0, STYLE_FUSED, 0);
}

static size_t index_in(const qubit *ids, size_t count, qubit id)
{
    size_t index = 0;
    while (index < count && ids[index] != id)
        index++;
    return index;
}

const char *final_layout_text(nqv_context *ctx, const nqv_pair *pair)
{
    const pair_side *second = &pair->sides[1];
    text *out = text_new(ctx);
    for (size_t i = 0; i < pair->output_qubits && context_spend(ctx, (double)second->qubits->count);
         i++) {
        size_t number =
            index_in(second->qubits->ids, second->qubits->count, second->outputs->ids[i]);
        text_print(out, "%s%zu", i ? "," : "", number);
    }
    return text_string(out);
}

/* The first port in [from, to) that reads the same measured wire; or `to`. */
static size_t port_like(const dilation *circuit, size_t port, size_t from, size_t to)
{
    wire read = circuit->ports[port].on;
    if (read == NO_WIRE || !circuit->wires[read].measured)
        return to;
    while (from < to && circuit->ports[from].on != read)
        from++;
    return from;
}

/* For each qubit and then each matched bit of a side, the port of the other kind that has the same
 * measurement; or SIZE_MAX. */
typedef struct readout {
    size_t qubits;
    size_t ports;
    size_t *partners;
} readout;

/* The measurements after which nothing touches their qubit or their bit. */
static void read_from_text(nqv_context *ctx, const nqv_pair *pair, size_t side, readout *found)
{
    const pair_side *own = &pair->sides[side];
    const qubit_list *on = own->program->on;
    const list *steps = program_steps(ctx, own->program);
    bool *is_touched = array_zeroed(ctx, on->count, sizeof *is_touched);
    for (size_t i = steps && is_touched ? steps->count : 0; i-- > 0 && !failed(ctx);) {
        const nqv_program *step = steps->items[i];
        bool is_last = step->reads_qubit;
        for (size_t k = 0; k < step->on->count; k++) {
            bool *touched = &is_touched[qubits_position(on, step->on->ids[k])];
            is_last = is_last && !*touched;
            *touched = true;
        }
        if (!context_spend(ctx, (double)(is_last ? found->ports : step->on->count)) || !is_last)
            continue;
        size_t measured = index_in(own->qubits->ids, found->qubits, *step->targets->ids);
        size_t bit = found->qubits + index_in(own->outputs->ids + pair->output_qubits,
                                              found->ports - found->qubits, *step->assigned->ids);
        if (measured < found->qubits && bit < found->ports) {
            found->partners[measured] = bit;
            found->partners[bit] = measured;
        }
    }
}

/* The circuit also follows an outcome through swaps and copies, unless its value is known. */
static void read_from_circuit(nqv_context *ctx, const nqv_pair *pair, size_t side, readout *found)
{
    const dilation *circuit = circuit_with_all_ports(ctx, pair, side);
    for (size_t port = 0; port < found->ports && context_spend(ctx, (double)found->ports); port++) {
        size_t end = port < found->qubits ? found->ports : found->qubits;
        size_t like = port_like(circuit, port, port < found->qubits ? found->qubits : 0, end);
        if (found->partners[port] == SIZE_MAX && like < end)
            found->partners[port] = like;
    }
}

static readout readout_of(nqv_context *ctx, const nqv_pair *pair, size_t side)
{
    const pair_side *own = &pair->sides[side];
    readout found = {own->qubits->count,
                     own->qubits->count + own->outputs->count - pair->output_qubits, NULL};
    found.partners = array_new(ctx, found.ports, sizeof *found.partners);
    if (!found.partners)
        return found;
    for (size_t port = 0; port < found.ports; port++)
        found.partners[port] = SIZE_MAX;
    read_from_text(ctx, pair, side, &found);
    if (!failed(ctx)) {
        read_from_circuit(ctx, pair, side, &found);
        (void)context_recover(ctx);
    }
    return found;
}

/* The second file's qubit that is measured into the same bit as each of the first's; or NULL. */
static const qubit_list *measured_alike(nqv_context *ctx, const nqv_pair *pair)
{
    readout first = readout_of(ctx, pair, 0);
    readout second = readout_of(ctx, pair, 1);
    size_t *numbers = array_new(ctx, first.qubits, sizeof *numbers);
    bool *is_taken = array_zeroed(ctx, second.qubits, sizeof *is_taken);
    if (!first.partners || !second.partners || !numbers || !is_taken)
        return NULL;
    for (size_t i = 0; i < first.qubits; i++) {
        size_t bit = first.partners[i];
        numbers[i] = bit == SIZE_MAX ? bit : second.partners[bit - first.qubits + second.qubits];
        if (numbers[i] == SIZE_MAX || is_taken[numbers[i]])
            return NULL;
        is_taken[numbers[i]] = true;
    }
    return layout_qubits(ctx, pair->sides[1].qubits, numbers, first.qubits, first.qubits,
                         "the layout");
}

void pair_follow_measurements(nqv_context *ctx, nqv_pair *fields)
{
    const pair_side *sides = fields->sides;
    size_t count = sides[0].qubits->count;
    if (fields->output_qubits < count || sides[0].outputs->count < 2 * count)
        return;
    const qubit_list *final = measured_alike(ctx, fields);
    if (!context_recover(ctx) || !final ||
        memcmp(final->ids, sides[1].outputs->ids, count * sizeof(qubit)) == 0)
        return;
    pair_set_outputs(ctx, fields, sides[0].qubits, final);
    if (!failed(ctx))
        fields->layout_note = string_print(ctx, "the measurements tell the layout --final %s",
                                           final_layout_text(ctx, fields));
}
