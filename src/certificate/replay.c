/* Both circuits, run from one product input to their ends. */
#include "certificate/sparse.h"

static sparse_state *run_circuit(nqv_context *ctx, const dilation *circuit, const witness *input,
                                 size_t most_terms)
{
    sparse_state *state = sparse_new(ctx, circuit->wire_count, most_terms);
    for (wire on = 0; state && on < circuit->wire_count; on++)
        if (circuit->wires[on].input < input->inputs)
            sparse_turn(state, on, input->gates[circuit->wires[on].input]);
    for (size_t i = 0; state && i < circuit->count && !failed(ctx); i++)
        sparse_apply(state, &circuit->operations[i], NULL);
    return state;
}

bounds terms_bounds(nqv_context *ctx, const nqv_pair *pair, const twins *both, witness *input,
                    size_t most_terms)
{
    if (!both || !input)
        return no_bounds();
    sparse_state *states[SIDES];
    sparse_port *ports[SIDES];
    size_t count = pair_port_count(pair);
    for (size_t side = 0; side < SIDES; side++) {
        const dilation *circuit = both->sides[side];
        states[side] = run_circuit(ctx, circuit, input, most_terms);
        ports[side] = array_new(ctx, count, sizeof(sparse_port));
        for (size_t i = 0; ports[side] && i < count; i++)
            ports[side][i] =
                (sparse_port){circuit->ports[i], port_is_classical(circuit, circuit->ports[i])};
    }
    bool turned = false;
    const spread *outputs = failed(ctx) ? NULL : sparse_outputs(states, ports, count, &turned);
    gap found = spread_gap(ctx, outputs);
    if (failed(ctx))
        return no_bounds();
    input->outputs = turned ? NULL : object_hold(input, outputs);
    input->observed = object_hold(input, pair_ports(ctx, pair, 0));
    double distance = fmax(found.excess[0], found.excess[1]);
    double error = found.rounding + twins_error(both) + 2 * (states[0]->error + states[1]->error);
    return (bounds){distance - error, input->inputs == 0 ? distance + error : 1, twins_assume(both),
                    input};
}

bounds check_terms(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    return terms_bounds(ctx, pair, certificate_twins(ctx, pair, given),
                        certificate_input(ctx, given, pair_free_inputs(pair)), MOST_REPLAYED_TERMS);
}
