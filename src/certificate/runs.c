/* Small programs, run as they are written, with no circuit in between. They need not end. */
#include "certificate/certificate.h"
#include "linalg/rounding.h"
#include "semantics/run.h"

/* The inputs of a Choi matrix, and the qubits of an output with the copies of those. */
#define MOST_ENTANGLED_INPUTS 7
#define MOST_RUN_QUBITS 22

typedef struct dense_runs {
    spread *outputs;
    double error;
    bool assumes;
} dense_runs;

const nqv_state *witness_state(nqv_context *ctx, const qubit_list *listed, const witness *input)
{
    if (input->inputs == 0)
        return state_unit(ctx);
    amplitude *column = vectors_new(ctx, input->inputs, 1);
    if (!column)
        return NULL;
    *column = 1;
    for (size_t k = input->inputs, size = 1; k-- > 0; size *= 2) {
        amplitudes_scale(column + size, input->gates[k].at[1], column, size);
        amplitudes_scale(column, input->gates[k].at[0], column, size);
    }
    return state_place(ctx, listed, column, 1);
}

static void add_columns(nqv_context *ctx, spread *outputs, size_t side, const amplitude *columns,
                        size_t count)
{
    size_t rows = outputs->inputs << outputs->ports;
    for (size_t i = 0; columns && i < count * rows && !failed(ctx); i++) {
        if (weight_of(columns[i]) == 0)
            continue;
        spread_term term = {side, i % rows >> outputs->ports,
                            columns[i] * sqrt((double)outputs->inputs)};
        uint64_t *key = spread_add(ctx, outputs, term);
        for (size_t port = 0; key && port < outputs->ports; port++)
            if (i >> (outputs->ports - 1 - port) & 1)
                spread_flip_port(outputs, key, port);
        if (key)
            *spread_environment(outputs, key) = i / rows;
    }
}

/* From a product input, or without one from the maximally entangled state. */
static void run_side(nqv_context *ctx, const nqv_pair *pair, size_t side, const witness *input,
                     dense_runs *found)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *inputs =
        qubits_new(ctx, pair->sides[side].inputs->ids, pair_free_inputs(pair));
    const qubit_list *copies =
        input ? qubits_none(ctx) : qubits_fresh(ctx, inputs, pair_places(ctx, pair, side));
    const qubit_list *ports = pair_ports(ctx, pair, side);
    const qubit_list *listed = qubits_join(ctx, copies, ports);
    const qubit_list *live = qubits_set(ctx, listed);
    const nqv_state *start =
        input ? witness_state(ctx, inputs, input)
              : state_entangled(ctx, copies, inputs, 1 / sqrt((double)found->outputs->inputs));
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    execution run = {0};
    const nqv_state *end =
        start && live ? run_program(ctx, &run, pair->sides[side].program, start, live) : NULL;
    end = state_extend(ctx, state_keep(ctx, end, live), live, ABSENT_ZERO);
    end = state_cut(ctx, pair->measured ? state_measure(ctx, end, ports) : end);
    if (end)
        add_columns(ctx, found->outputs, side, state_columns(ctx, end, listed), end->count);
    found->error += (double)found->outputs->inputs * (tally_take(ctx, error) + run.pending);
    found->assumes |= assumption_take(ctx, outer);
    scope_close(ctx, temporaries);
}

static bounds run_both(nqv_context *ctx, const nqv_pair *pair, relation claimed, witness *input)
{
    size_t copies = input ? 0 : pair_free_inputs(pair);
    if (copies > MOST_ENTANGLED_INPUTS || copies + pair_port_count(pair) > MOST_RUN_QUBITS ||
        copies + pair_free_inputs(pair) > MOST_RUN_QUBITS)
        give_up(ctx, "the programs have too many qubits to run in full");
    dense_runs runs = {0};
    if (!failed(ctx))
        runs.outputs = spread_new(ctx, pair_port_count(pair), 0, dimension_of(copies));
    for (size_t side = 0; runs.outputs && side < SIDES && !failed(ctx); side++)
        run_side(ctx, pair, side, input, &runs);
    gap found = spread_gap(ctx, runs.outputs);
    double excess = claimed == RELATION_EQUAL ? fmax(found.excess[0], found.excess[1])
                                              : found.excess[claimed == RELATION_TOTAL];
    double error = runs.error + found.rounding;
    if (input) {
        input->outputs = object_hold(input, runs.outputs);
        input->observed = object_hold(input, pair_ports(ctx, pair, 0));
    }
    bool covers_all = !input || input->inputs == 0;
    return (bounds){input ? excess - error : 0, covers_all ? excess + error : 1, runs.assumes,
                    input};
}

bounds check_channels(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    return run_both(ctx, pair, given->claimed, NULL);
}

bounds check_runs(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    witness *input = certificate_input(ctx, given, pair_free_inputs(pair));
    return input ? run_both(ctx, pair, given->claimed, input) : no_bounds();
}
