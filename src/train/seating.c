/* The order of the qubits along the chain, as a list whose labels make any two comparable. */
#include "train/train.h"

/* Labels start this far apart, which leaves room for 40 places between any two. */
#define LABEL_STEP ((uint64_t)1 << 40)

seating *seating_new(nqv_context *ctx, const qubit_list *all, size_t most_bond)
{
    seating *order = all ? object_new(ctx, sizeof *order + all->count * sizeof(seat)) : NULL;
    if (!order)
        return NULL;
    order->all = object_hold(order, all);
    order->most_bond = most_bond;
    order->ends[SIDE_LEFT] = order->ends[SIDE_RIGHT] = NO_WIRE;
    return order;
}

static void relabel(seating *order)
{
    uint64_t label = UINT64_MAX / 4;
    for (wire at = order->ends[SIDE_LEFT]; at != NO_WIRE; at = order->seats[at].beside[SIDE_RIGHT])
        order->seats[at].label = label += LABEL_STEP;
}

static void seat_beside(seating *order, wire added, wire anchor, side where)
{
    seat *seats = order->seats;
    wire beyond = anchor == NO_WIRE ? NO_WIRE : seats[anchor].beside[where];
    seats[added].beside[where] = beyond;
    seats[added].beside[opposite(where)] = anchor;
    *(beyond == NO_WIRE ? &order->ends[where] : &seats[beyond].beside[opposite(where)]) = added;
    *(anchor == NO_WIRE ? &order->ends[opposite(where)] : &seats[anchor].beside[where]) = added;
    if (anchor == NO_WIRE) {
        relabel(order);
        return;
    }
    uint64_t from = seats[anchor].label;
    uint64_t to = where == SIDE_RIGHT ? from + 2 * LABEL_STEP : from - 2 * LABEL_STEP;
    to = beyond == NO_WIRE ? to : seats[beyond].label;
    seats[added].label = from / 2 + to / 2;
    if (seats[added].label == from || seats[added].label == to ||
        (from > to ? from - to : to - from) < 4)
        relabel(order);
}

/* A chain of gates grows outwards, and a ladder of them away from the rung that it came from. */
static side growing_side(const seating *order, const wire span[2])
{
    const seat *seats = order->seats;
    if (span[SIDE_LEFT] != span[SIDE_RIGHT])
        return seats[span[SIDE_RIGHT]].used <= seats[span[SIDE_LEFT]].used ? SIDE_RIGHT : SIDE_LEFT;
    uint64_t label = seats[span[SIDE_LEFT]].label;
    return label - seats[order->ends[SIDE_LEFT]].label <
                   seats[order->ends[SIDE_RIGHT]].label - label
               ? SIDE_LEFT
               : SIDE_RIGHT;
}

void seating_gather(seating *order, const wire *wires, size_t count)
{
    seat *seats = order->seats;
    wire span[2] = {NO_WIRE, NO_WIRE};
    for (size_t k = 0; k < count; k++) {
        uint64_t label = seats[wires[k]].label;
        if (label && (span[SIDE_LEFT] == NO_WIRE || label < seats[span[SIDE_LEFT]].label))
            span[SIDE_LEFT] = wires[k];
        if (label && (span[SIDE_RIGHT] == NO_WIRE || label > seats[span[SIDE_RIGHT]].label))
            span[SIDE_RIGHT] = wires[k];
    }
    side where = span[SIDE_LEFT] == NO_WIRE ? SIDE_RIGHT : growing_side(order, span);
    wire anchor = span[where] == NO_WIRE ? order->ends[SIDE_RIGHT] : span[where];
    order->clock++;
    for (size_t k = 0; k < count; k++) {
        if (!seats[wires[k]].label) {
            seat_beside(order, wires[k], anchor, where);
            anchor = wires[k];
        }
        seats[wires[k]].used = order->clock;
    }
}

amplitude *seating_scratch(nqv_context *ctx, seating *order, size_t count)
{
    if (count > order->scratch_size) {
        scope temporaries = scope_open(ctx);
        amplitude *larger = object_hold(order, vectors_new(ctx, 0, 2 * count));
        scope_close(ctx, temporaries);
        if (!larger)
            return NULL;
        object_drop(order, order->scratch);
        order->scratch = larger;
        order->scratch_size = 2 * count;
    }
    return failed(ctx) ? NULL : order->scratch;
}
