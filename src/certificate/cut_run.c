/* Running the two middles of a cut. */
#include "certificate/cut.h"
#include "certificate/sparse.h"
#include "dilation/prune.h"

#include <string.h>

/* Whether a port reads partners on the two sides; and with `whole`, without measuring them. */
static bool is_matched(const cut *given, size_t port, bool whole)
{
    const twins *both = given->at_end;
    literal first = both->sides[0]->ports[port];
    literal second = both->sides[1]->ports[port];
    if (first.on == NO_WIRE || second.on == NO_WIRE || both->partners[0][first.on] != second.on ||
        first.negated != second.negated)
        return false;
    return !whole || (!port_is_classical(both->sides[0], first) &&
                      !port_is_classical(both->sides[1], second));
}

static bool can_observe(const cut *given, size_t port)
{
    const dilation *circuit = given->both->sides[given->reference];
    if (port != ALL_PORTS)
        return port < circuit->port_count && is_matched(given, port, false);
    size_t matched = 0;
    for (size_t i = 0; i < circuit->port_count; i++)
        matched += is_matched(given, i, true);
    return matched == circuit->wire_count;
}

/* If a gate touches a marked wire, marks all of its wires. */
static bool spreads(const operation *step, bool *marked)
{
    bool touches = false;
    for (size_t k = 0; k < operation_width(step); k++)
        touches |= marked[step->operands[k].on];
    for (size_t k = 0; touches && k < operation_width(step); k++)
        marked[step->operands[k].on] = true;
    return touches;
}

/* Of the gates that the port feels, those that follow the middle are run. The others commute with
 * the middle, and so count as `early`, like Before. */
static void choose_later(cut_view *view, const dilation *circuit, interest *wires, bool *early)
{
    const phase *phases = view->whole->phases[view->whole->reference];
    wires[circuit->ports[view->port].on] = INTEREST_VALUE;
    for (size_t i = circuit->count; i-- > 0;)
        if (phases[i] == PHASE_AFTER)
            early[i] = operation_is_felt(&circuit->operations[i], wires);
    for (size_t i = 0; i < circuit->count; i++) {
        if (phases[i] == PHASE_AFTER && early[i] &&
            spreads(&circuit->operations[i], view->involved)) {
            early[i] = false;
            view->later[view->later_count++] = i;
        }
    }
}

/* The early gates that lead to the involved wires. None may touch a wire that must start at 0. */
static bool choose_undone(cut_view *view, const dilation *circuit, const bool *early, bool *cone)
{
    memcpy(cone, view->involved, circuit->wire_count * sizeof *cone);
    for (size_t i = circuit->count; i-- > 0;) {
        const operation *step = &circuit->operations[i];
        if (!early[i] || !spreads(step, cone))
            continue;
        view->undone[view->undone_count++] = i;
        for (size_t k = 0; k < operation_width(step); k++)
            if (circuit->wires[step->operands[k].on].input == NO_INPUT)
                return false;
    }
    return true;
}

const cut_view *cut_view_new(nqv_context *ctx, const cut *whole, size_t port)
{
    if (!whole || !can_observe(whole, port))
        return NULL;
    scope temporaries = scope_open(ctx);
    const dilation *circuit = whole->both->sides[whole->reference];
    cut_view *view = object_new(ctx, sizeof *view);
    bool *involved = object_hold(view, array_new(ctx, circuit->wire_count, sizeof(bool)));
    size_t *later = object_hold(view, array_new(ctx, circuit->count, sizeof(size_t)));
    size_t *undone = object_hold(view, array_new(ctx, circuit->count, sizeof(size_t)));
    bool *early = array_new(ctx, circuit->count, sizeof *early);
    bool *cone = array_new(ctx, circuit->wire_count, sizeof *cone);
    interest *wires = array_zeroed(ctx, circuit->wire_count, sizeof *wires);
    if (!context_spend(ctx, 30 * (double)circuit->count))
        return scope_keep(ctx, temporaries, NULL);
    memcpy(involved, whole->differs, circuit->wire_count * sizeof *involved);
    *view = (cut_view){object_hold(view, whole), port, involved, 0, later, 0, undone};
    for (size_t i = 0; i < circuit->count; i++)
        early[i] = whole->phases[whole->reference][i] == PHASE_BEFORE;
    if (port != ALL_PORTS)
        choose_later(view, circuit, wires, early);
    bool is_possible = (port == ALL_PORTS || involved[circuit->ports[port].on]) &&
                       choose_undone(view, circuit, early, cone);
    return scope_keep(ctx, temporaries, is_possible ? view : NULL);
}

/* The input that gives the involved wires their states at the cut. */
static witness *input_for(nqv_context *ctx, const nqv_pair *pair, const cut_view *view,
                          const witness *at_cut, bool in_other)
{
    const cut *whole = view->whole;
    const dilation *circuit = whole->both->sides[whole->reference];
    witness *input = certificate_input(ctx, &(certificate){0}, pair_free_inputs(pair));
    if (!input)
        return NULL;
    for (size_t on = 0; on < circuit->wire_count; on++) {
        square frame = whole->edges[PHASE_BEFORE][whole->others[PHASE_BEFORE][on]].frame;
        if (view->involved[on] && circuit->wires[on].input < input->inputs)
            input->gates[circuit->wires[on].input] =
                in_other ? square_product(square_adjoint(frame), at_cut->gates[on])
                         : at_cut->gates[on];
    }
    input->circuit = object_hold(input, circuit);
    input->undone = object_hold(input, view->undone);
    input->undone_count = view->undone_count;
    return input;
}

static void run_middle(const cut *whole, size_t side, sparse_state *state)
{
    const dilation *circuit = whole->both->sides[side];
    context_spend(state->ctx, (double)circuit->count);
    for (size_t i = 0; i < circuit->count && !failed(state->ctx); i++)
        if (whole->phases[side][i] == PHASE_MIDDLE)
            sparse_apply(state, &circuit->operations[i], NULL);
}

/* Takes both states through the middle. Returns the length of the part of the other one in which a
 * wire without a partner is not in the state that After needs. */
static double cross(const cut_view *view, const witness *input, sparse_state *own,
                    sparse_state *other, bool *alone)
{
    const cut *whole = view->whole;
    const dilation *circuit = whole->both->sides[whole->reference];
    for (wire on = 0; on < own->wires; on++) {
        if (view->involved[on] && circuit->wires[on].input < input->inputs) {
            sparse_turn(own, on, input->gates[circuit->wires[on].input]);
            sparse_turn(other, whole->others[PHASE_BEFORE][on],
                        input->gates[circuit->wires[on].input]);
        }
    }
    for (wire on = 0; on < other->wires; on++)
        sparse_turn(other, on, whole->edges[PHASE_BEFORE][on].frame);
    run_middle(whole, whole->reference, own);
    run_middle(whole, 1 - whole->reference, other);
    for (wire on = 0; on < other->wires; on++) {
        sparse_turn(other, on, square_adjoint(whole->edges[PHASE_AFTER][on].frame));
        alone[on] = whole->edges[PHASE_AFTER][on].partner == NO_WIRE;
    }
    for (size_t i = 0; i < view->later_count && !failed(own->ctx); i++) {
        sparse_apply(own, &circuit->operations[view->later[i]], NULL);
        sparse_apply(other, &circuit->operations[view->later[i]], whole->others[PHASE_AFTER]);
    }
    return sparse_stray(other, alone);
}

/* Lists what is compared, with the names that the first program's ports give it. */
static size_t list_ports(const nqv_pair *pair, const cut_view *view,
                         sparse_port *const ports[SIDES], qubit *names)
{
    const cut *whole = view->whole;
    const dilation *circuit = whole->both->sides[whole->reference];
    size_t count = 0;
    for (size_t i = 0; i < circuit->port_count; i++) {
        literal read = circuit->ports[i];
        if (view->port == ALL_PORTS ? !is_matched(whole, i, true) || !view->involved[read.on]
                                    : i != view->port)
            continue;
        ports[whole->reference][count] = (sparse_port){read, view->port != ALL_PORTS};
        read.on = whole->others[PHASE_AFTER][read.on];
        ports[1 - whole->reference][count] = (sparse_port){read, view->port != ALL_PORTS};
        names[count++] = pair_port(pair, 0, i);
    }
    return count;
}

bounds cut_bounds(nqv_context *ctx, const nqv_pair *pair, const cut_view *view,
                  const witness *at_cut, bool in_other, size_t most_terms)
{
    if (!view || !at_cut)
        return no_bounds();
    const cut *whole = view->whole;
    sparse_state *states[SIDES];
    sparse_port *ports[SIDES];
    for (size_t side = 0; side < SIDES; side++) {
        states[side] = sparse_new(ctx, whole->both->sides[side]->wire_count, most_terms);
        ports[side] = array_new(ctx, pair_port_count(pair), sizeof(sparse_port));
    }
    qubit *names = array_new(ctx, pair_port_count(pair), sizeof *names);
    bool *alone =
        array_new(ctx, whole->both->sides[1 - whole->reference]->wire_count, sizeof *alone);
    witness *input = input_for(ctx, pair, view, at_cut, in_other);
    if (failed(ctx))
        return no_bounds();
    double stray =
        cross(view, input, states[whole->reference], states[1 - whole->reference], alone);
    size_t count = list_ports(pair, view, ports, names);
    bool turned = false;
    const spread *outputs = sparse_outputs(states, ports, count, &turned);
    gap found = spread_gap(ctx, outputs);
    input->outputs = turned ? NULL : object_hold(input, outputs);
    input->observed = object_hold(input, qubits_new(ctx, names, count));
    input->at_cut = view->port == ALL_PORTS;
    double error =
        found.rounding + 2 * (whole->error + 2 * stray + states[0]->error + states[1]->error);
    return (bounds){fmax(found.excess[0], found.excess[1]) - error, 1, twins_assume(whole->both),
                    input};
}

bounds check_cut(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    const cut *whole = cut_new(ctx, certificate_twins(ctx, pair, given), given);
    const move *observed = certificate_find(given, MOVE_OBSERVE);
    const cut_view *view = observed ? cut_view_new(ctx, whole, observed->numbers[0] - 1) : NULL;
    if (!view) {
        certificate_refuse(ctx, "what it observes cannot be reached from an input");
        return no_bounds();
    }
    const witness *at_cut =
        certificate_input(ctx, given, whole->both->sides[whole->reference]->wire_count);
    return cut_bounds(ctx, pair, view, at_cut, observed->numbers[1] != 0, MOST_REPLAYED_TERMS);
}
