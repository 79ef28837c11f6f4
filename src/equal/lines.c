/* The source lines at which two programs part: the first gates, on the wires where cancelling
 * stops, since the two sides last agreed there. */
#include "equal/order.h"
#include "equal/search.h"

#include <string.h>

/* A longer program is fused, which is quicker and loses the lines of gates on one qubit. */
#define MOST_UNFUSED_STATEMENTS 5000

/* The gates on one qubit that may spell one of the other side's. */
#define MOST_SPELLING_GATES 6

/* Beside a fused circuit, a block that is farther from I may only be a gate that comes later. */
#define MOST_FUSED_FAULT 0.05

#define LINES_WORK 2e9

static bool is_single(const ordering *pass, size_t side, size_t index)
{
    return index != NO_GATE && cancelled_gate(pass->run, side, index)->controls == 0 &&
           cancelled_gate(pass->run, side, index)->targets == 1;
}

/* Takes the next gates on a wire of the side that follows, if they bring its block back to I. */
static void catch_up(ordering *pass, wire on)
{
    size_t side = 1 - pass->lead;
    const cancelled_side *own = &pass->run->sides[side];
    square frame = block_square(own->blocks[on]);
    frame = side ? frame : square_adjoint(frame);
    size_t index = own->heads[on];
    for (size_t count = 1; count <= MOST_SPELLING_GATES && is_single(pass, side, index); count++) {
        frame = square_product(square_of(cancelled_gate(pass->run, side, index)->matrix), frame);
        index = own->follows[own->offsets[index]];
        if (square_off_identity(frame) <= pass->loose) {
            while (own->heads[on] != index && ordering_round(pass, side, own->heads[on]))
                continue;
            return;
        }
    }
}

/* Sets the lines for a wire of the leading side. Returns whether the sides disagree on it, by at
 * most `most`. */
static bool lines_on(const ordering *pass, wire on, double most, size_t lines[SIDES])
{
    wire wires[SIDES];
    wires[pass->lead] = on;
    wires[1 - pass->lead] = ordering_partner(pass, pass->lead, on);
    if (wires[1 - pass->lead] == NO_WIRE)
        return false;
    square frame = block_square(pass->run->sides[pass->lead].blocks[on]);
    bool is_read = pass->both->sides[pass->lead]->wires[on].measured &&
                   pass->run->sides[pass->lead].heads[on] == NO_GATE;
    double off = is_read ? square_off_diagonal(frame) : square_off_identity(frame);
    bool disagrees = off > pass->loose && off <= most;
    for (size_t side = 0; side < SIDES; side++) {
        size_t head = pass->run->sides[side].heads[wires[side]];
        lines[side] = disagrees ? pass->since[side][wires[side]] : 0;
        if (lines[side] == 0 && head != NO_GATE)
            lines[side] = cancelled_gate(pass->run, side, head)->line;
    }
    return disagrees;
}

/* Returns whether a round has failed. */
static bool follow_side(ordering *pass, size_t side, double most, size_t lines[SIDES])
{
    const dilation *circuit = pass->both->sides[side];
    for (size_t i = 0; i < circuit->count; i++) {
        const operation *step = &circuit->operations[i];
        if (pass->run->sides[side].taken[i])
            continue;
        bool disagrees = false;
        lines[0] = lines[1] = 0;
        for (size_t k = 0; side == pass->lead && k < operation_width(step); k++) {
            size_t own[SIDES] = {0, 0};
            bool is_apart = lines_on(pass, step->operands[k].on, most, own);
            if (!disagrees || (is_apart && own[side] < lines[side]))
                memcpy(lines, own, sizeof own);
            disagrees |= is_apart;
        }
        lines[side] = disagrees ? lines[side] : step->line;
        if (!ordering_round(pass, side, i))
            return true;
        wire partner = ordering_partner(pass, side, step->operands->on);
        if (side == pass->lead && partner != NO_WIRE && is_single(pass, side, i))
            catch_up(pass, partner);
    }
    return false;
}

static void follow(ordering *pass, double most, size_t lines[SIDES])
{
    if (follow_side(pass, pass->lead, most, lines) ||
        follow_side(pass, 1 - pass->lead, most, lines))
        return;
    for (wire on = 0; on < pass->both->sides[pass->lead]->wire_count; on++)
        if (lines_on(pass, on, INFINITY, lines))
            return;
    lines[0] = lines[1] = 0;
}

/* Without circuits, or when they cancel: the first statements that are written differently. */
static void compare_texts(nqv_context *ctx, const nqv_pair *pair, size_t lines[SIDES])
{
    const list *steps[] = {program_steps(ctx, pair->sides[0].program),
                           program_steps(ctx, pair->sides[1].program)};
    size_t same = 0;
    while (!failed(ctx) && same < steps[0]->count && same < steps[1]->count &&
           program_equal(ctx, steps[0]->items[same], steps[1]->items[same]))
        same++;
    for (size_t side = 0; side < SIDES && !failed(ctx); side++)
        if (same < steps[side]->count)
            lines[side] = ((const nqv_program *)steps[side]->items[same])->line;
}

void search_find_lines(pair_search *search)
{
    nqv_context *ctx = search->ctx;
    if (failed(ctx))
        return;
    scope temporaries = scope_open(ctx);
    budget allowed = context_budget_begin(ctx, LINES_WORK);
    size_t lead = search_shorter(search);
    size_t *lines = search->result.lines;
    recipe made = {.by_lineage = true};
    if (search->pair->sides[1 - lead].program->statements > MOST_UNFUSED_STATEMENTS)
        made.styles[1 - lead] = STYLE_FUSED;
    const twins *both = search_twins(search, made);
    ordering *pass =
        ordering_new(ctx, both, search_certificate(search, ARGUMENT_BLOCKS, made), lead, false);
    for (size_t side = 0; pass && side < SIDES; side++)
        pass->since[side] = array_zeroed(ctx, both->sides[side]->wire_count, sizeof(size_t));
    if (pass && !failed(ctx)) {
        pass->must_close = true;
        follow(pass, made.styles[1 - lead] ? MOST_FUSED_FAULT : INFINITY, lines);
    }
    context_budget_end(ctx, allowed);
    if (context_recover(ctx) && lines[0] + lines[1] == 0)
        compare_texts(ctx, search->pair, lines);
    scope_close(ctx, temporaries);
    context_recover(ctx);
}
