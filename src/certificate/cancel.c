#include "certificate/cancel.h"

#include "linalg/rounding.h"

#include <string.h>

static block *spare_block(cancellation *run)
{
    if (run->spare_count > 0)
        return run->spare[--run->spare_count];
    scope temporaries = scope_open(run->ctx);
    block *made = object_hold(run, object_new(run->ctx, sizeof *made));
    scope_close(run->ctx, temporaries);
    return made;
}

static void open_block(cancellation *run, const leg *legs, size_t count, square entries)
{
    block *opened = spare_block(run);
    if (!opened)
        return;
    block_set(run->ctx, opened, legs, count, entries);
    for (size_t k = 0; k < count; k++) {
        block **blocks = run->sides[legs[k].side].blocks;
        if (blocks)
            blocks[legs[k].on] = opened;
    }
}

static bool link_side(cancellation *run, cancelled_side *own, const dilation *circuit)
{
    nqv_context *ctx = run->ctx;
    size_t operands = 0;
    for (size_t i = 0; i < circuit->count; i++)
        operands += operation_width(&circuit->operations[i]);
    *own = (cancelled_side){
        .circuit = object_hold(run, circuit),
        .blocks = object_hold(run, array_zeroed(ctx, circuit->wire_count, sizeof(block *))),
        .heads = object_hold(run, array_new(ctx, circuit->wire_count, sizeof(size_t))),
        .offsets = object_hold(run, array_new(ctx, circuit->count, sizeof(size_t))),
        .follows = object_hold(run, array_new(ctx, operands, sizeof(size_t))),
        .taken = object_hold(run, array_zeroed(ctx, circuit->count, sizeof(bool))),
        .left = circuit->count};
    if (!own->blocks || !own->heads || !own->offsets || !own->follows || !own->taken)
        return false;
    memset(own->heads, 0xff, circuit->wire_count * sizeof(size_t));
    for (size_t n = 0, offset = 0; n < circuit->count; n++) {
        size_t i = run->backward ? n : circuit->count - 1 - n;
        const operation *step = &circuit->operations[i];
        own->offsets[i] = offset;
        for (size_t k = 0; k < operation_width(step); k++) {
            own->follows[offset++] = own->heads[step->operands[k].on];
            own->heads[step->operands[k].on] = i;
        }
    }
    return true;
}

cancellation *cancellation_new(nqv_context *ctx, const twins *both, bool backward)
{
    scope temporaries = scope_open(ctx);
    cancellation *run = both ? object_new(ctx, sizeof *run) : NULL;
    if (!run)
        return NULL;
    size_t legs = both->sides[0]->wire_count + both->sides[1]->wire_count;
    *run = (cancellation){.ctx = ctx,
                          .backward = backward,
                          .room = object_hold(run, object_new(ctx, sizeof(block_room))),
                          .spare = object_hold(run, array_new(ctx, legs + 1, sizeof(block *)))};
    if (!link_side(run, &run->sides[0], both->sides[0]) ||
        !link_side(run, &run->sides[1], both->sides[1]))
        return scope_keep(ctx, temporaries, NULL);
    for (uint32_t side = 0; side < SIDES; side++) {
        for (wire on = 0; on < both->sides[side]->wire_count; on++) {
            leg pair[] = {{side, on}, {1, both->partners[side][on]}};
            if (pair[1].on == NO_WIRE || side == 0)
                open_block(run, pair, pair[1].on == NO_WIRE ? 1 : 2, square_identity());
        }
    }
    return scope_keep(ctx, temporaries, run);
}

bool cancel_is_ready(const cancellation *run, size_t side, size_t index)
{
    if (side >= SIDES || index >= run->sides[side].circuit->count)
        return false;
    const operation *step = cancelled_gate(run, side, index);
    for (size_t k = 0; k < operation_width(step); k++)
        if (run->sides[side].heads[step->operands[k].on] != index)
            return false;
    return true;
}

static void pass_gate(cancellation *run, size_t side, size_t index)
{
    cancelled_side *own = &run->sides[side];
    const operation *step = cancelled_gate(run, side, index);
    for (size_t k = 0; k < operation_width(step); k++)
        own->heads[step->operands[k].on] = own->follows[own->offsets[index] + k];
    own->taken[index] = true;
    own->left--;
}

static bool take_gate(cancellation *run, size_t side, size_t index)
{
    if (!cancel_is_ready(run, side, index))
        return false;
    const operation *step = cancelled_gate(run, side, index);
    block **blocks = run->sides[side].blocks;
    block *whole = blocks[step->operands[0].on];
    for (size_t k = 1; k < operation_width(step); k++)
        if (blocks[step->operands[k].on]->capacity > whole->capacity)
            whole = blocks[step->operands[k].on];
    for (size_t k = 0; k < operation_width(step); k++) {
        block *part = blocks[step->operands[k].on];
        if (part == whole)
            continue;
        block_merge(run->ctx, whole, part);
        if (failed(run->ctx))
            return false;
        for (size_t i = 0; i < part->leg_count; i++)
            run->sides[part->legs[i].side].blocks[part->legs[i].on] = whole;
        run->spare[run->spare_count++] = part;
        run->error += rounding_of(1);
    }
    run->error += block_apply(run->ctx, run->room, whole, step, side, run->backward);
    pass_gate(run, side, index);
    return !failed(run->ctx);
}

static bool take_factor(cancellation *run, const uint64_t *sides, const uint64_t *wires,
                        size_t count, double limit)
{
    leg legs[SIDES];
    for (size_t k = 0; k < count; k++) {
        if (sides[k] >= SIDES || wires[k] >= run->sides[sides[k]].circuit->wire_count)
            return false;
        legs[k] = (leg){(uint32_t)sides[k], (wire)wires[k]};
    }
    block *whole = block_at(run, legs[0]);
    if (whole != block_at(run, legs[count - 1]) || whole->leg_count <= count)
        return false;
    square factor;
    double moved = block_split(run->ctx, run->room, whole, legs, count, limit, &factor);
    if (isinf(moved))
        return false;
    run->error += moved;
    open_block(run, legs, count, factor);
    return !failed(run->ctx);
}

/* The block between an operand of the first gate and one of the second, or NULL. */
static const block *between(const cancellation *run, literal first, literal second)
{
    const block *found = run->sides[0].blocks[first.on];
    return found->leg_count == 2 && found == run->sides[1].blocks[second.on] ? found : NULL;
}

/* A bound on ‖h·R − R·g‖ for two gates with one target, whose wires are alone in their blocks. */
static double twin_gap(const cancellation *run, const operation *g, const operation *h)
{
    if (g->controls != h->controls || g->targets != 1 || h->targets != 1)
        return INFINITY;
    double sum = 0;
    for (size_t i = 0; i < g->controls; i++) {
        size_t k = 0;
        while (k < h->controls && !between(run, g->operands[i], h->operands[(i + k) % h->controls]))
            k++;
        if (k == h->controls)
            return INFINITY;
        literal other = h->operands[(i + k) % h->controls];
        square frame = block_square(between(run, g->operands[i], other));
        sum += 2 * square_off_diagonal(
                       other.negated == g->operands[i].negated ? frame : square_flipped(frame));
    }
    const block *target = between(run, g->operands[g->controls], h->operands[h->controls]);
    if (!target)
        return INFINITY;
    square first = square_of(g->matrix);
    square second = square_of(h->matrix);
    square frame = block_square(target);
    return sum +
           square_distance(square_product(run->backward ? square_adjoint(second) : second, frame),
                           1, square_product(frame, run->backward ? square_adjoint(first) : first));
}

static bool take_twins(cancellation *run, size_t first, size_t second, double limit)
{
    if (!cancel_is_ready(run, 0, first) || !cancel_is_ready(run, 1, second))
        return false;
    double moved = twin_gap(run, cancelled_gate(run, 0, first), cancelled_gate(run, 1, second));
    if (isinf(moved) || moved > limit)
        return false;
    run->error += moved + rounding_of(4);
    pass_gate(run, 0, first);
    pass_gate(run, 1, second);
    return true;
}

bool cancel_move(cancellation *run, move next, double limit)
{
    const uint64_t *numbers = next.numbers;
    if (failed(run->ctx))
        return false;
    if (next.kind == MOVE_GATE)
        return take_gate(run, numbers[0], numbers[1]);
    if (next.kind == MOVE_TWINS)
        return take_twins(run, numbers[0], numbers[1], limit);
    if (next.kind == MOVE_FACTOR)
        return take_factor(run, (const uint64_t[]){0, 1}, numbers, 2, limit);
    return take_factor(run, numbers, numbers + 1, 1, limit);
}

bool cancel_replay(cancellation *run, const certificate *given, size_t from, size_t to)
{
    for (size_t i = from; run && i < to && !failed(run->ctx); i++) {
        move next = given->moves[i];
        context_stage(run->ctx, "replaying cancellations", (double)i / (double)given->count);
        if (next.kind >= MOVE_GATE && next.kind <= MOVE_STATE && !cancel_move(run, next, INFINITY))
            certificate_refuse(run->ctx, "one of its moves is not possible");
    }
    return run && !failed(run->ctx);
}

bounds check_blocks(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    scope temporaries = scope_open(ctx);
    const twins *both = certificate_twins(ctx, pair, given);
    cancellation *run = cancellation_new(ctx, both, false);
    bounds found = no_bounds();
    if (cancel_replay(run, given, 0, given->count)) {
        found.upper = cancel_finish(run, MOST_GROUP_TERMS) + twins_error(both);
        found.assumes = twins_assume(both);
    }
    scope_close(ctx, temporaries);
    return found;
}
