#include "dilation/dilation.h"

#include <stdlib.h>
#include <string.h>

/* The circuit with an idle input for each choice that only the other one has. */
static const dilation *with_choices_of(nqv_context *ctx, const dilation *circuit,
                                       const dilation *other)
{
    if (circuit->choices >= other->choices)
        return circuit;
    size_t missing = other->choices - circuit->choices;
    dilation *wider = object_new(ctx, sizeof *wider);
    wire_role *wires =
        object_hold(wider, array_new(ctx, circuit->wire_count + missing, sizeof *wires));
    if (!wires || !object_hold(wider, circuit))
        return NULL;
    *wider = *circuit;
    wider->wires = memcpy(wires, circuit->wires, circuit->wire_count * sizeof *wires);
    for (size_t i = other->wire_count; missing > 0 && i-- > 0;) {
        if (other->wires[i].input != NO_INPUT) {
            wires[wider->wire_count++] = other->wires[i];
            missing--;
        }
    }
    return wider;
}

typedef struct ranked_wire {
    size_t input;
    uint64_t lineage; /* zero for an input */
    wire index;
} ranked_wire;

static int by_origin(const ranked_wire *a, const ranked_wire *b)
{
    if (a->input != b->input)
        return a->input < b->input ? -1 : 1;
    return (a->lineage > b->lineage) - (a->lineage < b->lineage);
}

static int by_origin_and_index(const void *first, const void *second)
{
    const ranked_wire *a = first;
    const ranked_wire *b = second;
    int order = by_origin(a, b);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

static const ranked_wire *ranked(nqv_context *ctx, const dilation *circuit)
{
    ranked_wire *wires = array_new(ctx, circuit->wire_count, sizeof *wires);
    if (!wires)
        return NULL;
    for (size_t i = 0; i < circuit->wire_count; i++) {
        wire_role role = circuit->wires[i];
        wires[i] = (ranked_wire){role.input, role.input == NO_INPUT ? role.lineage : 0, (wire)i};
    }
    qsort(wires, circuit->wire_count, sizeof *wires, by_origin_and_index);
    return wires;
}

const twins *twins_of(nqv_context *ctx, const dilation *first, const dilation *second,
                      bool by_lineage)
{
    scope temporaries = scope_open(ctx);
    twins *both = first && second ? object_new(ctx, sizeof *both) : NULL;
    const ranked_wire *order[SIDES] = {NULL, NULL};
    for (size_t side = 0; both && side < SIDES; side++) {
        const dilation *own = object_hold(both, side ? with_choices_of(ctx, second, first)
                                                     : with_choices_of(ctx, first, second));
        wire *partners = own ? array_new(ctx, own->wire_count, sizeof(wire)) : NULL;
        if (!own || !object_hold(both, partners))
            return scope_keep(ctx, temporaries, NULL);
        both->sides[side] = own;
        both->partners[side] = memset(partners, 0xff, own->wire_count * sizeof(wire));
        order[side] = ranked(ctx, own);
    }
    for (size_t i = 0, k = 0; order[0] && order[1] && i < both->sides[0]->wire_count &&
                              k < both->sides[1]->wire_count;) {
        int sign = by_origin(&order[0][i], &order[1][k]);
        if (sign == 0 && (by_lineage || order[0][i].input != NO_INPUT)) {
            both->partners[0][order[0][i].index] = order[1][k].index;
            both->partners[1][order[1][k].index] = order[0][i].index;
        }
        i += sign <= 0;
        k += sign >= 0;
    }
    return scope_keep(ctx, temporaries, both);
}
