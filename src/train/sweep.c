/* Moving the centre along the chain, which is also where bonds are cut. */
#include "linalg/tiny.h"
#include "train/train.h"

#include <string.h>

/* The length of the wave that a length of 1 in the centre stands for. */
static double unit_of(const train *chain)
{
    return sqrt(weight_of(chain->factor));
}

double train_balance(train *chain)
{
    amplitude *tensor = train_tensor(chain, chain->centre);
    size_t size = site_size(&chain->sites[chain->centre]);
    double length = amplitudes_length(tensor, size);
    if (length == 0 || (length >= 0.5 && length <= 2))
        return length;
    double power = ldexp(1, ilogb(length));
    amplitudes_scale(tensor, 1 / power, tensor, size);
    chain->factor *= power;
    return length / power;
}

/* Multiplies a neighbour by a matrix on the bond that leads to it, and makes it the centre. From
 * the left the matrix is size × bond, and from the right bond × size. */
static bool absorb(nqv_context *ctx, train *chain, wire next, side towards,
                   const amplitude *entries, size_t size, amplitude *room)
{
    size_t bond = chain->sites[next].bonds[opposite(towards)];
    size_t far = chain->sites[next].bonds[towards];
    const amplitude *tensor = train_tensor(chain, next);
    chain->centre = next;
    if (towards == SIDE_RIGHT)
        return tiny_product(ctx, room, matrix_of(entries, size, bond),
                            matrix_of(tensor, bond, 2 * far)) &&
               train_store(ctx, chain, next, size, far, room);
    return tiny_product(ctx, room, matrix_of(tensor, 2 * far, bond),
                        matrix_of(entries, bond, size)) &&
           train_store(ctx, chain, next, far, size, room);
}

bool train_shift(nqv_context *ctx, train *chain, side towards, double cutoff)
{
    wire at = chain->centre;
    wire next = chain->sites[at].beside[towards];
    size_t back = chain->sites[at].bonds[opposite(towards)];
    size_t bond = chain->sites[at].bonds[towards];
    size_t size = 2 * back * bond;
    amplitude *entries = seating_scratch(
        ctx, chain->order, 2 * size + 2 * bond * bond + site_size(&chain->sites[next]));
    if (!entries)
        return false;
    tiny_factors parts = {.q = entries + size, .r = entries + 2 * size};
    amplitude *turned = parts.r + bond * bond;
    double length = train_balance(chain);
    if (towards == SIDE_RIGHT)
        memcpy(entries, train_tensor(chain, at), size * sizeof *entries);
    else
        tiny_transpose(entries, train_tensor(chain, at), bond, 2 * back);
    double unit = unit_of(chain);
    if (!tiny_factor(ctx, entries, 2 * back, bond,
                     fmax(DBL_EPSILON * length, unit > 0 ? cutoff / unit : 0), &parts))
        return false;
    ctx->rounding += unit * (parts.dropped + length * rounding_of(2 * back));
    if (cutoff > 0 && parts.rank > chain->order->most_bond)
        return give_up(ctx, "the state is too entangled: a bond has passed %zu",
                       chain->order->most_bond) != NULL;
    if (towards == SIDE_RIGHT)
        return train_store(ctx, chain, at, back, parts.rank, parts.q) &&
               absorb(ctx, chain, next, towards, parts.r, parts.rank, turned + bond * bond);
    tiny_transpose(entries, parts.q, 2 * back, parts.rank);
    tiny_transpose(turned, parts.r, parts.rank, bond);
    return train_store(ctx, chain, at, parts.rank, back, entries) &&
           absorb(ctx, chain, next, towards, turned, parts.rank, turned + bond * bond);
}

bool train_centre_on(nqv_context *ctx, train *chain, wire at)
{
    side towards =
        train_label(chain, at) > train_label(chain, chain->centre) ? SIDE_RIGHT : SIDE_LEFT;
    while (chain->centre != at && train_shift(ctx, chain, towards, WAVE_CUTOFF))
        continue;
    return !failed(ctx);
}

/* The unit vector that the qubit of a tensor has if it is not entangled, and how far it is from so.
 * The tensor is then that vector times `rest`, a matrix on the two bonds. */
static double nearest_product(const site *at, const amplitude *tensor, amplitude vector[2],
                              amplitude *rest)
{
    size_t left = at->bonds[SIDE_LEFT];
    size_t right = at->bonds[SIDE_RIGHT];
    double weights[2] = {0, 0};
    amplitude cross = 0;
    for (size_t r = 0; r < right; r++) {
        for (const amplitude *x = tensor + 2 * left * r, *end = x + left; x < end; x++) {
            weights[0] += weight_of(x[0]);
            weights[1] += weight_of(x[left]);
            cross += amplitude_times(conj(x[0]), x[left]);
        }
    }
    vector[0] = weights[0] >= weights[1] ? weights[0] : conj(cross);
    vector[1] = weights[0] >= weights[1] ? cross : weights[1];
    (void)train_make_unit(vector);
    double away = 0;
    for (size_t r = 0; r < right; r++) {
        for (const amplitude *x = tensor + 2 * left * r, *end = x + left; x < end; x++) {
            *rest++ =
                amplitude_times(conj(vector[0]), x[0]) + amplitude_times(conj(vector[1]), x[left]);
            away +=
                weight_of(amplitude_times(vector[0], x[left]) - amplitude_times(vector[1], x[0]));
        }
    }
    return sqrt(away);
}

bool train_try_loosen(nqv_context *ctx, train *chain, side towards, double cutoff)
{
    wire at = chain->centre;
    site *centre = &chain->sites[at];
    towards = centre->beside[towards] == NO_WIRE ? opposite(towards) : towards;
    wire next = centre->beside[towards];
    size_t size = centre->bonds[opposite(towards)];
    size_t half = site_size(centre) / 2;
    amplitude *rest = seating_scratch(
        ctx, chain->order,
        half + (next == NO_WIRE ? 0 : 2 * size * chain->sites[next].bonds[towards]));
    if (!rest)
        return false;
    amplitude vector[2];
    double length = train_balance(chain);
    double unit = unit_of(chain);
    double away = unit * nearest_product(centre, train_tensor(chain, at), vector, rest);
    if (away > cutoff && next != NO_WIRE)
        return false;
    ctx->rounding += away + 2 * DBL_EPSILON * unit * length;
    train_unlink(chain, at);
    centre->loose[0] = vector[0];
    centre->loose[1] = vector[1];
    if (next != NO_WIRE)
        return absorb(ctx, chain, next, towards, rest, size, rest + half);
    chain->factor *= rest[0];
    chain->centre = NO_WIRE;
    return true;
}

bool train_mend(nqv_context *ctx, train *chain, wire first, wire last, side end, double cutoff)
{
    const wire ends[2] = {first, last};
    chain->centre = ends[end];
    while (chain->centre != ends[opposite(end)] && train_shift(ctx, chain, opposite(end), 0))
        continue;
    for (bool done = false; !done && !failed(ctx);) {
        done = chain->centre == ends[end];
        if (!train_try_loosen(ctx, chain, end, cutoff) && !done)
            (void)train_shift(ctx, chain, end, cutoff);
    }
    if (!failed(ctx) && chain->centre != NO_WIRE &&
        chain->ends[SIDE_LEFT] == chain->ends[SIDE_RIGHT])
        (void)train_try_loosen(ctx, chain, end, cutoff);
    return !failed(ctx);
}
