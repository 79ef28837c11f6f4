#include "certificate/cut.h"

#include <string.h>

/* Frames that differ by less are taken for equal, and that is charged. */
#define SAME_FRAME 1e-11

static void pair_if_free(wire *const partners[SIDES], wire first, wire second)
{
    if (first != NO_WIRE && second != NO_WIRE && partners[0][first] == NO_WIRE &&
        partners[1][second] == NO_WIRE) {
        partners[0][first] = second;
        partners[1][second] = first;
    }
}

const twins *twins_at_end(nqv_context *ctx, const twins *both)
{
    twins *ended = both ? object_new(ctx, sizeof *ended) : NULL;
    for (size_t side = 0; ended && side < SIDES; side++) {
        size_t count = both->sides[side]->wire_count;
        ended->sides[side] = object_hold(ended, both->sides[side]);
        ended->partners[side] = object_hold(ended, array_new(ctx, count, sizeof(wire)));
        if (!ended->partners[side])
            return NULL;
        memset(ended->partners[side], 0xff, count * sizeof(wire));
    }
    for (size_t i = 0; ended && i < both->sides[0]->port_count; i++)
        pair_if_free(ended->partners, both->sides[0]->ports[i].on, both->sides[1]->ports[i].on);
    for (wire on = 0; ended && on < both->sides[0]->wire_count; on++)
        pair_if_free(ended->partners, on, both->partners[0][on]);
    return ended;
}

static cut_edge edge_of(cut *whole, const block *part)
{
    square given = block_square(part);
    if (part->leg_count == 1) {
        whole->error += fabs(1 - sqrt(weight_of(given.at[0]) + weight_of(given.at[1])));
        return (cut_edge){NO_WIRE, whole->reference
                                       ? square_with_column(conj(given.at[0]), conj(given.at[1]))
                                       : square_with_column(given.at[0], given.at[1])};
    }
    square frame = square_nearest_unitary(given);
    whole->error += square_distance(given, 1, frame);
    return (cut_edge){part->legs[part->legs[0].side != whole->reference].on,
                      whole->reference ? square_adjoint(frame) : frame};
}

/* Notes what one pass has taken, and how it has left each wire. */
static void read_pass(nqv_context *ctx, cut *whole, const cancellation *run, phase which)
{
    const cancelled_side *own = &run->sides[whole->reference];
    const cancelled_side *other = &run->sides[1 - whole->reference];
    cut_edge *edges = whole->edges[which] =
        object_hold(whole, array_new(ctx, other->circuit->wire_count, sizeof *edges));
    wire *others = whole->others[which] =
        object_hold(whole, array_new(ctx, own->circuit->wire_count, sizeof *others));
    if (!edges || !others)
        return;
    size_t partners = 0;
    for (wire on = 0; on < other->circuit->wire_count && !failed(ctx); on++) {
        if (!block_is_small(other->blocks[on])) {
            give_up(ctx, "the circuits do not cancel around one region");
            return;
        }
        edges[on] = edge_of(whole, other->blocks[on]);
        if (edges[on].partner != NO_WIRE)
            others[edges[on].partner] = on;
        partners += edges[on].partner != NO_WIRE;
    }
    if (partners < own->circuit->wire_count)
        give_up(ctx, "the circuits do not have the same wires");
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < run->sides[side].circuit->count; i++) {
            if (run->sides[side].taken[i] && whole->phases[side][i] != PHASE_MIDDLE)
                certificate_refuse(ctx, "a gate is taken from both ends");
            whole->phases[side][i] = run->sides[side].taken[i] ? which : whole->phases[side][i];
        }
    }
    whole->error += run->error;
}

static void mark_differences(cut *whole)
{
    for (size_t side = 0; side < SIDES; side++) {
        const dilation *circuit = whole->both->sides[side];
        for (size_t i = 0; i < circuit->count; i++) {
            const operation *step = &circuit->operations[i];
            for (size_t k = 0;
                 whole->phases[side][i] == PHASE_MIDDLE && k < 2 * operation_width(step); k++) {
                wire on = step->operands[k / 2].on;
                on = side == whole->reference ? on : whole->edges[k % 2][on].partner;
                if (on != NO_WIRE)
                    whole->differs[on] = true;
            }
        }
    }
    for (size_t on = 0; on < whole->both->sides[whole->reference]->wire_count; on++) {
        wire other = whole->others[PHASE_BEFORE][on];
        double off = square_off_identity(
            square_product(square_adjoint(whole->edges[PHASE_AFTER][other].frame),
                           whole->edges[PHASE_BEFORE][other].frame));
        whole->differs[on] |= other != whole->others[PHASE_AFTER][on] || off > SAME_FRAME;
        whole->error += whole->differs[on] ? 0 : off;
    }
}

const cut *cut_new(nqv_context *ctx, const twins *both, const certificate *given)
{
    const move *turn = certificate_find(given, MOVE_TURN);
    if (!turn || *turn->numbers >= SIDES)
        return certificate_refuse(ctx, "it names no side of reference");
    scope temporaries = scope_open(ctx);
    cut *whole = both ? object_new(ctx, sizeof *whole) : NULL;
    if (!whole)
        return NULL;
    *whole = (cut){object_hold(whole, both), object_hold(whole, twins_at_end(ctx, both)),
                   *turn->numbers, .error = twins_error(both)};
    whole->differs = object_hold(
        whole, array_zeroed(ctx, both->sides[whole->reference]->wire_count, sizeof(bool)));
    for (size_t side = 0; side < SIDES; side++) {
        size_t count = both->sides[side]->count;
        whole->phases[side] = object_hold(whole, array_new(ctx, count, sizeof(phase)));
        if (!whole->phases[side] || !whole->differs)
            return scope_keep(ctx, temporaries, NULL);
        for (size_t i = 0; i < count; i++)
            whole->phases[side][i] = PHASE_MIDDLE;
    }
    size_t middle = (size_t)(turn - given->moves);
    cancellation *forward = cancellation_new(ctx, both, false);
    if (cancel_replay(forward, given, 0, middle))
        read_pass(ctx, whole, forward, PHASE_BEFORE);
    cancellation *backward = cancellation_new(ctx, whole->at_end, true);
    if (cancel_replay(backward, given, middle, given->count))
        read_pass(ctx, whole, backward, PHASE_AFTER);
    if (whole->others[PHASE_BEFORE] && whole->others[PHASE_AFTER] && whole->edges[PHASE_BEFORE] &&
        whole->edges[PHASE_AFTER] && !failed(ctx))
        mark_differences(whole);
    return scope_keep(ctx, temporaries, whole);
}
