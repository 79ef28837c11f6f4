/* Runs of gates on one or two qubits are multiplied out. That shows a swap however it is spelt, so
 * a routed circuit shrinks to the size that it had before. */
#include "dilation/builder.h"
#include "linalg/rounding.h"

#include <string.h>

/* Purity is 16 for a product, 8 for CX, and 4 for a swap. A gate is taken to hide a swap if undoing
 * one gains more than this, which rounding and short angles never do. */
#define SWAP_GAIN 1.0

/* A product is recognised through the rounding of the some dozens of gates that spell a swap. */
#define PRODUCT_RESIDUE 1e-13

#define WORK_PER_FUSION 60

/* The entry for entry `high` of the first qubit's matrix, and entry `low` of the second's. */
static size_t index_of(size_t high, size_t low)
{
    return (high & 2) << 2 | (low & 2) << 1 | (high & 1) << 1 | (low & 1);
}

/* Σ s⁴ over the operator Schmidt coefficients. */
static double purity(const amplitude *entries)
{
    double sum = 0;
    for (size_t a = 0; a < 4; a++) {
        for (size_t b = 0; b <= a; b++) {
            amplitude inner = 0;
            for (size_t k = 0; k < 4; k++)
                inner += amplitude_times(entries[index_of(a, k)], conj(entries[index_of(b, k)]));
            sum += (a == b ? 1 : 2) * weight_of(inner);
        }
    }
    return sum;
}

/* The distance from a product, whose factors it finds if that is small. */
static double off_product(const amplitude *entries, square factors[2])
{
    size_t best = 0;
    for (size_t i = 1; i < 16; i++)
        if (weight_of(entries[index_of(i / 4, i % 4)]) >
            weight_of(entries[index_of(best / 4, best % 4)]))
            best = i;
    amplitude undo = conj(phase_of(entries[index_of(best / 4, best % 4)]));
    for (size_t k = 0; k < 4; k++) {
        factors[0].at[k] = entries[index_of(k, best % 4)];
        factors[1].at[k] = amplitude_times(undo, entries[index_of(best / 4, k)]);
    }
    factors[0] = square_nearest_unitary(factors[0]);
    factors[1] = square_nearest_unitary(factors[1]);
    double sum = 0;
    for (size_t i = 0; i < 16; i++)
        sum += weight_of(entries[index_of(i / 4, i % 4)] -
                         amplitude_times(factors[0].at[i / 4], factors[1].at[i % 4]));
    return sqrt(sum);
}

static size_t exchanged(size_t index)
{
    return (index & 1) << 1 | (index & 2) >> 1;
}

static void exchange_places(builder *to, const size_t places[2])
{
    place_state *a = &to->places[places[0]];
    place_state *b = &to->places[places[1]];
    literal value = a->value;
    uint64_t lineage = a->lineage;
    a->value = b->value;
    a->lineage = b->lineage;
    b->value = value;
    b->lineage = lineage;
}

static void put_before_own(place_state *at, square earlier, size_t line)
{
    at->own = at->has_own ? square_product(at->own, earlier) : earlier;
    at->own_line = line;
    at->has_own = true;
}

/* Lets go of the gate that a place shares. */
static void release_shared(builder *to, size_t place)
{
    size_t other = to->places[place].shares_with;
    if (other == NO_PLACE)
        return;
    size_t places[2] = {place < other ? place : other, place < other ? other : place};
    place_state *keeper = &to->places[places[0]];
    to->places[place].shares_with = to->places[other].shares_with = NO_PLACE;
    amplitude unswapped[16];
    for (size_t i = 0; i < 16; i++)
        unswapped[i] = keeper->shared[(i & 12) | exchanged(i)];
    double plain_purity = purity(keeper->shared);
    double swapped_purity = purity(unswapped);
    bool swaps = swapped_purity > plain_purity + SWAP_GAIN;
    const amplitude *rest = swaps ? unswapped : keeper->shared;
    square factors[2];
    double off =
        fmax(plain_purity, swapped_purity) > 16 - SWAP_GAIN ? off_product(rest, factors) : 1;
    if (off <= PRODUCT_RESIDUE) {
        to->built->error += off + 2 * rounding_of(2);
        for (size_t k = 0; k < 2; k++)
            put_before_own(&to->places[places[k]], factors[k ^ swaps], keeper->shared_line);
    } else {
        builder_gate(to, (placed_gate){0, 2, places, rest, keeper->shared_line});
    }
    if (swaps)
        exchange_places(to, places);
}

void fuse_flush(builder *to, size_t place)
{
    size_t line = to->line;
    release_shared(to, place);
    place_state *at = &to->places[place];
    double off = at->has_own ? square_off_identity(at->own) : 0;
    if (off > ROUNDING_RESIDUE)
        builder_gate(to, (placed_gate){0, 1, &place, at->own.at, at->own_line});
    else
        to->built->error += off;
    at->has_own = false;
    to->line = line;
}

/* Multiplies from the left by a gate on the row bit `bit`, in the rows that have `controls`. */
static void multiply_rows(amplitude *entries, const amplitude *by, size_t bit, size_t controls)
{
    for (size_t i = 0; i < 16; i++) {
        if ((i & bit) || (i & controls) != controls)
            continue;
        amplitude low = entries[i];
        amplitude high = entries[i | bit];
        entries[i] = amplitude_times(by[0], low) + amplitude_times(by[2], high);
        entries[i | bit] = amplitude_times(by[1], low) + amplitude_times(by[3], high);
    }
}

static void multiply_whole(amplitude *entries, const amplitude *by, bool reversed)
{
    amplitude product[16] = {0};
    for (size_t i = 0; i < 16; i++)
        for (size_t k = 0; k < 4; k++)
            product[i] +=
                amplitude_times(by[reversed ? 4 * exchanged(k) + exchanged(i) : 4 * k + (i & 3)],
                                entries[(i & 12) | k]);
    memcpy(entries, product, sizeof product);
}

static void fuse_two(builder *to, placed_gate step)
{
    bool reversed = step.places[0] > step.places[1];
    size_t places[2] = {step.places[reversed], step.places[!reversed]};
    place_state *keeper = &to->places[places[0]];
    if (keeper->shares_with != places[1]) {
        for (size_t k = 0; k < 2; k++) {
            release_shared(to, places[k]);
            to->places[places[k]].shares_with = NO_PLACE;
        }
        keeper->shares_with = places[1];
        to->places[places[1]].shares_with = places[0];
        keeper->shared_line = step.line;
        for (size_t i = 0; i < 16; i++)
            keeper->shared[i] = i % 5 == 0;
    }
    for (size_t k = 0; k < 2; k++) {
        place_state *at = &to->places[places[k]];
        if (at->has_own)
            multiply_rows(keeper->shared, at->own.at, 2 - k, 0);
        at->has_own = false;
    }
    if (step.controls == 1)
        multiply_rows(keeper->shared, step.matrix, reversed ? 2 : 1, reversed ? 1 : 2);
    else
        multiply_whole(keeper->shared, step.matrix, reversed);
    to->built->error += rounding_of(4) + 2 * rounding_of(2);
}

static bool is_swap(placed_gate step)
{
    bool is_same = step.controls == 0 && step.targets == 2;
    for (size_t i = 0; is_same && i < 16; i++)
        is_same = step.matrix[i] == (i / 4 == exchanged(i) ? 1 : 0);
    return is_same;
}

void fuse_gate(builder *to, placed_gate step)
{
    size_t width = step.controls + step.targets;
    bool may_wait = to->guard_count == 0 && (to->style & STYLE_FUSED) && step.targets > 0;
    if (!context_spend(to->ctx, WORK_PER_FUSION))
        return;
    if (may_wait && width == 1) {
        place_state *at = &to->places[*step.places];
        at->own_line = at->has_own ? at->own_line : step.line;
        at->own =
            at->has_own ? square_product(square_of(step.matrix), at->own) : square_of(step.matrix);
        at->has_own = true;
        to->built->error += rounding_of(2);
    } else if (may_wait && width == 2) {
        fuse_two(to, step);
    } else {
        for (size_t i = 0; i < width; i++)
            fuse_flush(to, step.places[i]);
        if (to->guard_count == 0 && is_swap(step))
            exchange_places(to, step.places);
        else
            builder_gate(to, step);
    }
}
