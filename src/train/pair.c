/* The inner product and the sum of two trains, once both have the same wires linked. */
#include "linalg/tiny.h"
#include "train/train.h"

#include <string.h>

static amplitude loose_overlap(const site *a, const site *b)
{
    return amplitude_times(conj(a->loose[0]), b->loose[0]) +
           amplitude_times(conj(a->loose[1]), b->loose[1]);
}

static bool link_alike(nqv_context *ctx, train *a, train *b)
{
    for (wire at = a->order->ends[SIDE_LEFT]; at != NO_WIRE;
         at = a->order->seats[at].beside[SIDE_RIGHT])
        if (a->sites[at].linked != b->sites[at].linked &&
            !(train_link(ctx, a, at) && train_link(ctx, b, at)))
            return false;
    return context_spend(ctx, 10 * (double)a->order->all->count);
}

static amplitude contracted(nqv_context *ctx, const train *a, const train *b)
{
    size_t room = 1;
    for (wire at = a->ends[SIDE_LEFT]; at != NO_WIRE; at = a->sites[at].beside[SIDE_RIGHT]) {
        size_t widest = a->sites[at].bonds[0] > a->sites[at].bonds[1] ? a->sites[at].bonds[0]
                                                                      : a->sites[at].bonds[1];
        size_t size = 2 * widest * b->sites[at].bonds[SIDE_RIGHT];
        room = size > room ? size : room;
    }
    amplitude *bond = seating_scratch(ctx, a->order, 2 * room);
    if (!bond)
        return 0;
    bond[0] = 1;
    for (wire at = a->ends[SIDE_LEFT]; at != NO_WIRE; at = a->sites[at].beside[SIDE_RIGHT]) {
        const uint32_t *up = a->sites[at].bonds;
        const uint32_t *down = b->sites[at].bonds;
        tiny_product(ctx, bond + room, matrix_of(bond, up[0], down[0]),
                     matrix_of(train_tensor(b, at), down[0], 2 * (size_t)down[1]));
        tiny_product(ctx, bond, adjoint_of(train_tensor(a, at), 2 * (size_t)up[0], up[1]),
                     matrix_of(bond + room, 2 * (size_t)up[0], down[1]));
    }
    return bond[0];
}

amplitude train_inner(nqv_context *ctx, const train *a, const train *b)
{
    scope temporaries = scope_open(ctx);
    train *first = train_copy(ctx, a);
    train *second = train_copy(ctx, b);
    amplitude product = 0;
    if (first && second && link_alike(ctx, first, second)) {
        product = conj(a->factor) * b->factor * contracted(ctx, first, second);
        for (size_t k = 0; k < a->order->all->count; k++)
            if (!first->sites[k].linked)
                product *= loose_overlap(&first->sites[k], &second->sites[k]);
    }
    scope_close(ctx, temporaries);
    return product;
}

/* A loose wire stays loose if it points the same way in both, and `b` then takes the phase. */
static bool link_differing(nqv_context *ctx, train *a, train *b)
{
    double length = sqrt(wave_weight(&b->base));
    double spent = 0;
    for (wire at = 0; at < a->order->all->count; at++) {
        const site *up = &a->sites[at];
        const site *down = &b->sites[at];
        if (up->linked)
            continue;
        double away =
            length * sqrt(weight_of(up->loose[0] * down->loose[1] - up->loose[1] * down->loose[0]));
        if (spent + away <= WAVE_CUTOFF) {
            spent += away;
            b->factor *= loose_overlap(up, down);
            continue;
        }
        seating_gather(a->order, &at, 1);
        if (!train_link(ctx, a, at) || !train_link(ctx, b, at))
            return false;
    }
    ctx->rounding += spent + rounding_of(a->order->all->count) * length;
    return true;
}

/* The two tensors as blocks of one. The first of the chain takes the two factors. */
static bool stack(nqv_context *ctx, train *a, const train *b, wire at)
{
    bool first = at == a->ends[SIDE_LEFT];
    size_t rows = first ? 1 : a->sites[at].bonds[0] + b->sites[at].bonds[0];
    size_t columns = at == a->ends[SIDE_RIGHT] ? 1 : a->sites[at].bonds[1] + b->sites[at].bonds[1];
    amplitude *both = seating_scratch(ctx, a->order, 2 * rows * columns);
    if (!both)
        return false;
    memset(both, 0, 2 * rows * columns * sizeof *both);
    for (int second = 0; second < 2; second++) {
        const train *part = second ? b : a;
        const uint32_t *bonds = part->sites[at].bonds;
        amplitude *corner =
            second ? both + rows - bonds[0] + 2 * rows * (columns - bonds[1]) : both;
        for (size_t k = 0; k < 2 * (size_t)bonds[1]; k++)
            amplitudes_add(corner + k * rows, first ? part->factor : 1,
                           train_tensor(part, at) + k * bonds[0], bonds[0]);
    }
    return train_store(ctx, a, at, rows, columns, both);
}

void train_add(nqv_context *ctx, train *target, amplitude factor, const train *source)
{
    scope temporaries = scope_open(ctx);
    train *added = train_copy(ctx, source);
    if (added)
        added->factor *= factor;
    bool aligned = added && link_alike(ctx, target, added) && link_differing(ctx, target, added);
    if (aligned && target->centre == NO_WIRE) {
        target->factor += added->factor;
    } else if (aligned) {
        (void)train_balance(target);
        (void)train_balance(added);
        for (wire at = target->ends[SIDE_LEFT]; at != NO_WIRE && stack(ctx, target, added, at);)
            at = target->sites[at].beside[SIDE_RIGHT];
        target->factor = 1;
        if (!failed(ctx))
            (void)train_mend(ctx, target, target->ends[SIDE_LEFT], target->ends[SIDE_RIGHT],
                             SIDE_LEFT, WAVE_CUTOFF);
    }
    scope_close(ctx, temporaries);
}
