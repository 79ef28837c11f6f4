#include "equal/order.h"

/* What a split may drop at any time. It is above the rounding of a long round, and so far below any
 * tolerance in use that a true rotation of this size may be dropped from both sides. */
#define STRICT_SPLIT 2e-13

/* A looser split is tried at this many limits, each this many times the one before. */
#define LOOSE_GRADES 3
#define GRADE_FACTOR 1e3

/* Up to six qubits, to widen a block costs little. */
#define MOST_PATIENT_LEGS 12

/* A block has room for all of six qubits, and for this many entries in each column of a gate. */
#define FEWEST_ENTRIES 4096
#define ENTRIES_PER_COLUMN 64

/* Gates with this many controls are first tried as twins. */
#define TWIN_CONTROLS 3

/* A block this close to I is one in which the sides agree. */
#define AGREEMENT 1e-9

/* The cost of a gate that would make a block too large. */
#define TOO_WIDE 1000

ordering *ordering_new(nqv_context *ctx, const twins *both, certificate *moves, size_t lead,
                       bool backward)
{
    scope temporaries = scope_open(ctx);
    ordering *pass = both && moves ? object_new(ctx, sizeof *pass) : NULL;
    if (!pass)
        return NULL;
    *pass = (ordering){.ctx = ctx,
                       .both = both,
                       .run = object_hold(pass, cancellation_new(ctx, both, backward)),
                       .moves = moves,
                       .lead = lead,
                       .loose = ctx->tolerance / 2,
                       .most_entries = FEWEST_ENTRIES};
    for (size_t side = 0; side < SIDES; side++) {
        const dilation *circuit = both->sides[side];
        pass->frozen[side] = object_hold(pass, array_zeroed(ctx, circuit->count, sizeof(bool)));
        for (size_t i = 0; i < circuit->count; i++) {
            double columns = exp2((double)operation_width(&circuit->operations[i]));
            double wanted = fmin(ENTRIES_PER_COLUMN * columns, MOST_BLOCK_ENTRIES / 2.0);
            if (columns <= wanted && wanted > (double)pass->most_entries)
                pass->most_entries = (size_t)wanted;
        }
    }
    return scope_keep(ctx, temporaries, pass);
}

wire ordering_partner(const ordering *pass, size_t side, wire on)
{
    const block *own = pass->run->sides[side].blocks[on];
    if (own->leg_count != 2 || !block_is_small(own))
        return NO_WIRE;
    return own->legs[own->legs[0].side == side].on;
}

static void note_line(ordering *pass, size_t side, const operation *step)
{
    for (size_t k = 0; pass->since[side] && k < operation_width(step); k++) {
        wire on = step->operands[k].on;
        wire partner = ordering_partner(pass, side, on);
        if (partner != NO_WIRE &&
            square_off_identity(block_square(pass->run->sides[side].blocks[on])) < AGREEMENT)
            pass->since[side][on] = pass->since[1 - side][partner] = 0;
        if (pass->since[side][on] == 0)
            pass->since[side][on] = step->line;
    }
}

/* The legs that a gate would add to a block. A wire that has a state of its own is free. */
static size_t widening(const ordering *pass, const block *whole, size_t side, size_t index)
{
    const operation *step = cancelled_gate(pass->run, side, index);
    block *const *blocks = pass->run->sides[side].blocks;
    size_t cost = 0;
    size_t legs = 0;
    double entries = 1;
    for (size_t k = 0; k < operation_width(step) && legs <= MOST_LEGS; k++) {
        const block *part = blocks[step->operands[k].on];
        size_t first = 0;
        while (blocks[step->operands[first].on] != part)
            first++;
        if (first == k) {
            legs += part->leg_count;
            entries *= (double)part->count;
            cost += part == whole || part->leg_count == 1 ? 0 : part->leg_count;
        }
    }
    return legs > MOST_LEGS || entries > (double)pass->most_entries ? TOO_WIDE : cost;
}

/* The first gate on a wire that has other wires too. */
static size_t next_shared_gate(const ordering *pass, size_t side, wire on)
{
    const cancelled_side *own = &pass->run->sides[side];
    size_t index = own->heads[on];
    while (index != NO_GATE && operation_width(cancelled_gate(pass->run, side, index)) == 1)
        index = own->follows[own->offsets[index]];
    return index;
}

static bool take_twins(ordering *pass, size_t side, size_t index)
{
    const operation *step = cancelled_gate(pass->run, side, index);
    size_t other = 1 - side;
    wire partner = ordering_partner(pass, side, step->operands[0].on);
    size_t twin = partner == NO_WIRE ? NO_GATE : next_shared_gate(pass, other, partner);
    if (twin == NO_GATE || pass->frozen[other][twin] ||
        cancelled_gate(pass->run, other, twin)->controls != step->controls)
        return false;
    const operation *match = cancelled_gate(pass->run, other, twin);
    for (size_t k = 0; k < operation_width(match); k++) {
        const size_t *head = &pass->run->sides[other].heads[match->operands[k].on];
        while (operation_width(cancelled_gate(pass->run, other, *head)) == 1 &&
               !pass->frozen[other][*head] &&
               ordering_move(pass, MOVE_GATE, other, *head, INFINITY))
            continue;
    }
    return ordering_move(pass, MOVE_TWINS, side ? twin : index, side ? index : twin, pass->loose);
}

static bool take(ordering *pass, size_t side, size_t index)
{
    const operation *step = cancelled_gate(pass->run, side, index);
    note_line(pass, side, step);
    if (step->controls >= TWIN_CONTROLS && take_twins(pass, side, index))
        return true;
    /* A wide gate that meets only small blocks has nothing to cancel against yet. */
    bool may_split = operation_width(step) == 2;
    for (size_t k = 0; k < operation_width(step); k++)
        may_split |= !block_is_small(pass->run->sides[side].blocks[step->operands[k].on]);
    if (widening(pass, NULL, side, index) == TOO_WIDE ||
        !ordering_move(pass, MOVE_GATE, side, index, INFINITY))
        return false;
    block *whole = pass->run->sides[side].blocks[step->operands[0].on];
    for (size_t k = 0; may_split && operation_width(step) > 1 && k < operation_width(step); k++)
        ordering_split(pass, (leg){(uint32_t)side, step->operands[k].on}, STRICT_SPLIT);
    if (!block_is_small(whole) &&
        (pass->open_count == 0 || pass->open[pass->open_count - 1] != whole)) {
        pass->open = array_grow(pass->ctx, pass, pass->open, pass->open_count, &pass->open_capacity,
                                sizeof(block *));
        if (pass->open)
            pass->open[pass->open_count++] = whole;
    }
    return whole->count <= pass->most_entries && !failed(pass->ctx);
}

/* A gate that is ready and must come before this one, or this one itself. */
static size_t ready_ancestor(const ordering *pass, size_t side, size_t index)
{
    const size_t *heads = pass->run->sides[side].heads;
    for (size_t k = 0; k < operation_width(cancelled_gate(pass->run, side, index));) {
        size_t head = heads[cancelled_gate(pass->run, side, index)->operands[k].on];
        k = head == index ? k + 1 : 0;
        index = head;
    }
    return index;
}

typedef struct candidate {
    size_t cost;
    double progress;
    size_t side;
    size_t index;
    bool unblocks; /* it only stands before a gate that is free */
} candidate;

/* Among gates that are free, the side that follows goes first. Otherwise the one that lags does. */
static candidate best_gate(const ordering *pass, const block *whole)
{
    candidate best = {SIZE_MAX, 0, 0, NO_GATE, false};
    for (size_t k = 0; k < whole->leg_count; k++) {
        size_t side = whole->legs[k].side;
        size_t wanted = pass->run->sides[side].heads[whole->legs[k].on];
        if (wanted == NO_GATE || pass->frozen[side][wanted])
            continue;
        candidate own = {widening(pass, whole, side, wanted), 0, side,
                         ready_ancestor(pass, side, wanted), false};
        own.unblocks = own.cost == 0;
        if (own.index != wanted)
            own.cost += 1 + widening(pass, whole, side, own.index);
        own.progress =
            (double)ordering_gate(pass, side, wanted) / (double)pass->both->sides[side]->count;
        own.progress += own.cost == 0 && side == pass->lead;
        if (!pass->frozen[side][own.index] &&
            (own.cost < best.cost || (own.cost == best.cost && own.progress < best.progress)))
            best = own;
    }
    return best;
}

/* What drops least goes first. While a gate that may cancel the block is only kept waiting, a small
 * block is not taken for noise. */
static bool splits_loosely(ordering *pass, const block *whole, bool may_yet_cancel)
{
    int grades = may_yet_cancel && whole->leg_count <= MOST_PATIENT_LEGS ? 1 : LOOSE_GRADES;
    for (int grade = 0; grade < grades; grade++) {
        double limit = pass->loose * pow(GRADE_FACTOR, grade + 1 - LOOSE_GRADES);
        for (size_t k = 0; limit > STRICT_SPLIT && k < whole->leg_count; k++)
            if (ordering_split(pass, whole->legs[k], limit))
                return true;
    }
    return false;
}

bool ordering_round(ordering *pass, size_t side, size_t index)
{
    pass->open_count = 0;
    bool goes_on = take(pass, side, index);
    while (goes_on && pass->open_count > 0) {
        const block *whole = pass->open[pass->open_count - 1];
        if (block_is_small(whole) || block_at(pass->run, whole->legs[0]) != whole) {
            pass->open_count--;
            continue;
        }
        candidate next = best_gate(pass, whole);
        if (next.cost > 0 && splits_loosely(pass, whole, next.unblocks))
            continue;
        if (next.index == NO_GATE)
            pass->open_count--;
        goes_on = next.index == NO_GATE ? !pass->must_close : take(pass, next.side, next.index);
    }
    return goes_on;
}

static void report(const ordering *pass)
{
    const cancelled_side *sides = pass->run->sides;
    context_stage(pass->ctx, "cancelling gates",
                  1 - (double)(sides[0].left + sides[1].left) /
                          (double)(sides[0].circuit->count + sides[1].circuit->count));
}

bool ordering_all(ordering *pass)
{
    for (size_t turn = 0; pass && turn < SIDES; turn++) {
        size_t side = pass->lead ^ turn;
        for (size_t n = 0; n < pass->both->sides[side]->count; n++) {
            size_t index = ordering_gate(pass, side, n);
            report(pass);
            if (!pass->run->sides[side].taken[index] && !ordering_round(pass, side, index))
                return false;
        }
    }
    return pass != NULL;
}

/* Starts afresh, and makes the moves [from, to) again. */
static void take_back(ordering *pass, size_t from, size_t to)
{
    scope temporaries = scope_open(pass->ctx);
    cancellation *again = cancellation_new(pass->ctx, pass->both, pass->run->backward);
    pass->moves->count = to;
    if (cancel_replay(again, pass->moves, from, to) && object_hold(pass, again)) {
        object_drop(pass, pass->run);
        pass->run = again;
    }
    scope_close(pass->ctx, temporaries);
}

void ordering_most(ordering *pass)
{
    size_t first_move = pass->moves->count;
    pass->must_close = true;
    for (size_t turn = 0; turn < SIDES; turn++) {
        size_t side = pass->lead ^ turn;
        for (size_t n = 0; n < pass->both->sides[side]->count && !failed(pass->ctx); n++) {
            size_t index = ordering_gate(pass, side, n);
            size_t moves_before = pass->moves->count;
            report(pass);
            if (pass->frozen[side][index] || !cancel_is_ready(pass->run, side, index) ||
                ordering_round(pass, side, index))
                continue;
            pass->frozen[side][index] = true;
            if (pass->moves->count > moves_before)
                take_back(pass, first_move, moves_before);
        }
    }
}
