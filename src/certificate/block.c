#include "certificate/block.h"

#include "linalg/rounding.h"

#include <string.h>

/* Below this the Frobenius norm of a remainder is charged, and no tighter bound is sought. */
#define NEGLIGIBLE_REMAINDER 1e-12

#define WORK_PER_ENTRY 12
#define WORK_PER_CALL 80

/* An array with room for that many items. What it held is kept only if it stays the same array. */
static void *with_room(nqv_context *ctx, const void *owner, void *array, size_t *capacity,
                       size_t count, size_t size)
{
    if (count <= *capacity || failed(ctx))
        return array;
    scope temporaries = scope_open(ctx);
    void *larger = object_hold(owner, array_new(ctx, 2 * count, size));
    if (larger) {
        object_drop(owner, array);
        *capacity = 2 * count;
    }
    scope_close(ctx, temporaries);
    return larger ? larger : array;
}

/* Returns !failed(). The entries stay. */
static bool reserve(nqv_context *ctx, block *target, size_t count)
{
    if (count > MOST_BLOCK_ENTRIES)
        give_up(ctx, "a block has more than %d entries", MOST_BLOCK_ENTRIES);
    if (count <= target->capacity || failed(ctx))
        return !failed(ctx);
    scope temporaries = scope_open(ctx);
    size_t capacity = count < 2 * target->capacity ? 2 * target->capacity : count;
    block_entry *larger = object_hold(target, array_new(ctx, capacity, sizeof *larger));
    if (larger) {
        for (size_t i = 0; i < target->count; i++)
            larger[i] = target->entries[i];
        object_drop(target, target->entries);
        target->entries = larger;
        target->capacity = capacity;
    }
    return scope_truth(ctx, temporaries, larger);
}

void block_set(nqv_context *ctx, block *target, const leg *legs, size_t count, square entries)
{
    target->count = 0;
    target->leg_count = count;
    memcpy(target->legs, legs, count * sizeof *legs);
    for (size_t i = 0; i < dimension_of(count) && reserve(ctx, target, 4); i++)
        if (weight_of(entries.at[i]) > 0)
            target->entries[target->count++] =
                (block_entry){count == 2 ? (i & 1) << 1 | i >> 1 : i, entries.at[i]};
}

square block_square(const block *given)
{
    square entries = {{0}};
    bool is_reversed = given->leg_count == 2 && given->legs[0].side == 0;
    for (size_t i = 0; i < given->count; i++) {
        uint64_t key = given->entries[i].key;
        entries.at[is_reversed ? (key & 1) << 1 | key >> 1 : key] = given->entries[i].value;
    }
    return entries;
}

size_t block_position(const block *given, leg sought)
{
    size_t i = 0;
    while (given->legs[i].on != sought.on || given->legs[i].side != sought.side)
        i++;
    return i;
}

uint64_t block_side_mask(const block *given, size_t side)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < given->leg_count; i++)
        mask |= (uint64_t)(given->legs[i].side == side) << i;
    return mask;
}

void block_merge(nqv_context *ctx, block *target, const block *other)
{
    size_t count = target->count * other->count;
    if (target->leg_count + other->leg_count > MOST_LEGS)
        give_up(ctx, "a block has more than %d wires", MOST_LEGS);
    if (!reserve(ctx, target, count) || !context_spend(ctx, WORK_PER_CALL + 3 * (double)count))
        return;
    for (size_t k = other->count; k-- > 0;) {
        block_entry factor = other->entries[k];
        for (size_t i = 0; i < target->count; i++)
            target->entries[k * target->count + i] =
                (block_entry){target->entries[i].key | factor.key << target->leg_count,
                              amplitude_times(target->entries[i].value, factor.value)};
    }
    memcpy(target->legs + target->leg_count, other->legs, other->leg_count * sizeof(leg));
    target->leg_count += other->leg_count;
    target->count = count;
}

/* Some legs as the index of a small vector, and the entries that take part. */
typedef struct selection {
    size_t count;
    uint64_t bits[MOST_TARGETS]; /* the highest of the index first */
    uint64_t mask;
    uint64_t controls;
    uint64_t wanted;
} selection;

static size_t index_in(const selection *chosen, uint64_t key)
{
    size_t index = 0;
    for (size_t k = 0; k < chosen->count; k++)
        index = 2 * index + ((key & chosen->bits[k]) != 0);
    return index;
}

static uint64_t key_of(const selection *chosen, size_t index)
{
    uint64_t key = 0;
    for (size_t k = chosen->count; k-- > 0; index /= 2)
        key |= index & 1 ? chosen->bits[k] : 0;
    return key;
}

/* Empties the table of groups for up to that many, and returns the bits of its index. */
static int clear_groups(nqv_context *ctx, block_room *room, size_t count, size_t dimension)
{
    int bits = 2;
    while (dimension_of((size_t)bits) < 2 * count)
        bits++;
    size_t slots = dimension_of((size_t)bits);
    room->slots = with_room(ctx, room, room->slots, &room->slot_capacity, slots, sizeof(uint32_t));
    room->rests = with_room(ctx, room, room->rests, &room->rest_capacity, count, sizeof(uint64_t));
    room->values = with_room(ctx, room, room->values, &room->value_capacity, count * dimension,
                             sizeof(amplitude));
    if (!failed(ctx))
        memset(room->slots, 0, slots * sizeof(uint32_t));
    return bits;
}

/* The values of the group with this key, which start at zero. */
static inline amplitude *group_of(block_room *room, int bits, uint64_t rest, size_t dimension,
                                  size_t *groups)
{
    size_t slot = (size_t)((rest * UINT64_C(0x9e3779b97f4a7c15)) >> (64 - bits));
    while (room->slots[slot] && room->rests[room->slots[slot] - 1] != rest)
        slot = (slot + 1) & (dimension_of((size_t)bits) - 1);
    if (!room->slots[slot]) {
        for (size_t i = 0; i < dimension; i++)
            room->values[*groups * dimension + i] = 0;
        room->rests[*groups] = rest;
        room->slots[slot] = (uint32_t)++ * groups;
    }
    return room->values + (room->slots[slot] - 1) * dimension;
}

/* Gathers the entries that take part into one small vector for each value of the other legs. */
static size_t gather(nqv_context *ctx, block_room *room, const block *given,
                     const selection *chosen)
{
    size_t dimension = dimension_of(chosen->count);
    size_t most = dimension_of(given->leg_count - chosen->count);
    int bits = clear_groups(ctx, room, given->count < most ? given->count : most, dimension);
    size_t groups = 0;
    if (!context_spend(ctx, WORK_PER_CALL + 2 * WORK_PER_ENTRY * (double)given->count))
        return 0;
    for (size_t i = 0; i < given->count; i++) {
        block_entry entry = given->entries[i];
        if ((entry.key & chosen->controls) == chosen->wanted)
            group_of(room, bits, entry.key & ~chosen->mask, dimension,
                     &groups)[index_in(chosen, entry.key)] = entry.value;
    }
    return groups;
}

static selection selection_for(const block *given, const operation *step, size_t side)
{
    selection chosen = {0};
    for (size_t k = 0; k < operation_width(step); k++) {
        literal operand = step->operands[k];
        uint64_t bit = UINT64_C(1) << block_position(given, (leg){(uint32_t)side, operand.on});
        if (k < step->controls) {
            chosen.controls |= bit;
            chosen.wanted |= operand.negated ? 0 : bit;
        } else {
            chosen.bits[chosen.count++] = bit;
            chosen.mask |= bit;
        }
    }
    return chosen;
}

/* A gate's matrix as it acts on a block. */
typedef struct oriented {
    const amplitude *entries;
    size_t dimension;
    bool transposed;
    bool conjugated;
} oriented;

static inline amplitude entry_at(oriented by, size_t row, size_t column)
{
    amplitude value =
        by.entries[by.transposed ? row * by.dimension + column : column * by.dimension + row];
    return by.conjugated ? conj(value) : value;
}

/* Applies a small gate in place, if it has one entry in each column. */
static bool permutes(block *target, const selection *chosen, oriented by)
{
    block_entry images[4] = {{0}};
    if (by.dimension > 4)
        return false;
    for (size_t column = 0; column < by.dimension; column++) {
        size_t found = 0;
        for (size_t row = 0; row < by.dimension; row++) {
            if (weight_of(entry_at(by, row, column)) > 0) {
                images[column] = (block_entry){key_of(chosen, row), entry_at(by, row, column)};
                found++;
            }
        }
        if (found != 1)
            return false;
    }
    for (size_t i = 0; i < target->count; i++) {
        block_entry *entry = &target->entries[i];
        if ((entry->key & chosen->controls) == chosen->wanted) {
            block_entry image = images[index_in(chosen, entry->key)];
            *entry = (block_entry){(entry->key & ~chosen->mask) | image.key,
                                   amplitude_times(entry->value, image.value)};
        }
    }
    return true;
}

/* Appends an entry unless it is only rounding. Returns the weight that is dropped. */
static inline double append(block *target, uint64_t key, amplitude value)
{
    if (weight_of(value) < ROUNDING_RESIDUE * ROUNDING_RESIDUE)
        return weight_of(value);
    target->entries[target->count++] = (block_entry){key, value};
    return 0;
}

double block_apply(nqv_context *ctx, block_room *room, block *target, const operation *step,
                   size_t side, bool inverted)
{
    selection chosen = selection_for(target, step, side);
    oriented by = {step->matrix, dimension_of(step->targets), inverted, inverted != (side == 0)};
    if (!context_spend(ctx, WORK_PER_CALL + 4 * (double)target->count) ||
        permutes(target, &chosen, by))
        return rounding_of(1);
    size_t groups = gather(ctx, room, target, &chosen);
    size_t kept = 0;
    for (size_t i = 0; chosen.controls && i < target->count; i++)
        if ((target->entries[i].key & chosen.controls) != chosen.wanted)
            target->entries[kept++] = target->entries[i];
    target->count = kept;
    if (!reserve(ctx, target, kept + groups * by.dimension) ||
        !context_spend(ctx, 2 * (double)(groups * by.dimension * by.dimension)))
        return 1;
    double dropped = 0;
    for (size_t row = 0; row < by.dimension; row++) {
        uint64_t bits = key_of(&chosen, row);
        for (size_t group = 0; group < groups; group++) {
            const amplitude *values = room->values + group * by.dimension;
            amplitude sum = 0;
            for (size_t column = 0; column < by.dimension; column++)
                sum += amplitude_times(entry_at(by, row, column), values[column]);
            dropped += append(target, room->rests[group] | bits, sum);
        }
    }
    return sqrt(dropped) + rounding_of(by.dimension);
}

/* The direction that the groups share, by one step of the power method from the largest. */
static square common_factor(const amplitude *values, size_t groups, size_t dimension)
{
    size_t best = 0;
    for (size_t i = 0; i < groups * dimension; i++)
        best = weight_of(values[i]) > weight_of(values[best]) ? i : best;
    const amplitude *largest = values + best / dimension * dimension;
    square sum = {{0}};
    for (size_t group = 0; group < groups; group++) {
        amplitude along = amplitudes_inner(values + group * dimension, largest, dimension);
        for (size_t i = 0; i < dimension; i++)
            sum.at[i] += amplitude_times(along, values[group * dimension + i]);
    }
    double length = sqrt(amplitudes_weight(sum.at, dimension));
    for (size_t i = 0; length > 0 && i < dimension; i++)
        sum.at[i] /= length;
    return dimension == 2 ? square_with_column(sum.at[0], sum.at[1]) : square_nearest_unitary(sum);
}

/* The greatest sum of sizes in a row, times that in a column, bounds the square of the norm. */
static double schur_bound(nqv_context *ctx, const block_entry *entries, size_t count,
                          uint64_t side_mask)
{
    block_room *room = object_new(ctx, sizeof *room);
    double product = 1;
    for (int side = 0; room && side < 2; side++) {
        int bits = clear_groups(ctx, room, count, 1);
        size_t groups = 0;
        double most = 0;
        for (size_t i = 0; i < count && !failed(ctx); i++) {
            uint64_t line = entries[i].key & (side ? side_mask : ~side_mask);
            amplitude *sum = group_of(room, bits, line, 1, &groups);
            *sum += size_of(entries[i].value);
            most = fmax(most, creal(*sum));
        }
        product *= most;
    }
    return sqrt(product);
}

/* The norm of what is left of the groups beside the factor, or a number above the limit. */
static double remainder_of(nqv_context *ctx, const block_room *room, const block *given,
                           const selection *chosen, size_t groups, const square *factor,
                           double limit)
{
    size_t dimension = dimension_of(chosen->count);
    block_entry *rest = NULL;
    double frobenius = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t group = 0; group < groups; group++) {
            const amplitude *values = room->values + group * dimension;
            amplitude along =
                amplitudes_inner(factor->at, values, dimension) / (double)chosen->count;
            for (size_t i = 0; i < dimension; i++) {
                amplitude left = values[i] - amplitude_times(along, factor->at[i]);
                if (weight_of(left) > limit * limit)
                    return size_of(left);
                if (rest)
                    rest[group * dimension + i] =
                        (block_entry){room->rests[group] | key_of(chosen, i), left};
                else
                    frobenius += weight_of(left);
            }
        }
        if (pass == 0 && (sqrt(frobenius) <= NEGLIGIBLE_REMAINDER ||
                          !(rest = array_new(ctx, groups * dimension, sizeof *rest))))
            return sqrt(frobenius);
    }
    return fmin(sqrt(frobenius),
                schur_bound(ctx, rest, groups * dimension, block_side_mask(given, 0)));
}

static void remove_leg(block *target, leg removed)
{
    size_t position = block_position(target, removed);
    uint64_t below = (UINT64_C(1) << position) - 1;
    for (size_t i = 0; i < target->count; i++) {
        uint64_t key = target->entries[i].key;
        target->entries[i].key = (key & below) | (key >> 1 & ~below);
    }
    target->leg_count--;
    memmove(target->legs + position, target->legs + position + 1,
            (target->leg_count - position) * sizeof(leg));
}

double block_split(nqv_context *ctx, block_room *room, block *target, const leg *legs, size_t count,
                   double limit, square *factor)
{
    selection chosen = {.count = count};
    for (size_t k = 0; k < count; k++) {
        chosen.bits[k] = UINT64_C(1) << block_position(target, legs[k]);
        chosen.mask |= chosen.bits[k];
    }
    size_t dimension = dimension_of(count);
    size_t groups = gather(ctx, room, target, &chosen);
    if (failed(ctx))
        return INFINITY;
    scope temporaries = scope_open(ctx);
    *factor = common_factor(room->values, groups, dimension);
    double moved = remainder_of(ctx, room, target, &chosen, groups, factor, limit);
    scope_close(ctx, temporaries);
    if (!(moved <= limit) || failed(ctx))
        return INFINITY;
    target->count = 0;
    double dropped = 0;
    for (size_t group = 0; group < groups; group++)
        dropped +=
            append(target, room->rests[group],
                   amplitudes_inner(factor->at, room->values + group * dimension, dimension) /
                       (double)count);
    for (size_t k = 0; k < count; k++)
        remove_leg(target, legs[k]);
    return moved + sqrt(dropped) + rounding_of(dimension);
}
