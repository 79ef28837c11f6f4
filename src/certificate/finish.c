/* What is left when all gates are taken. Blocks that one port joins form a group, and the distance
 * is at most the sum over the groups of the distance between their ports before and after R. */
#include "certificate/cancel.h"
#include "linalg/rounding.h"

#include <stdlib.h>

/* A block on one wire of each side that is farther from a unitary takes the general way. */
#define NEARLY_UNITARY 0.1

/* The entries of a block as a full matrix on its occupied rows and columns, and the inputs of a
 * group. */
#define MOST_DENSE_ENTRIES 4194304.0
#define MOST_GROUP_INPUTS 256

/* A block, or a port if `part` is NULL, and the leg that stands for its group. */
typedef struct group_item {
    size_t group;
    const block *part;
    size_t port;
} group_item;

typedef struct ending {
    cancellation *run;
    double most_terms;
    bool loses_weight; /* a contraction is thrown away, which costs the error once more */
    bool narrows;      /* so does to take V₀ for its part in the range of R† */
} ending;

static literal port_of(const cancellation *run, size_t side, size_t port)
{
    return run->sides[side].circuit->ports[port];
}

static bool reads_value(const cancellation *run, size_t side, size_t port)
{
    return port_is_classical(run->sides[side].circuit, port_of(run, side, port));
}

/* For a block on one wire of each side that its ports read alike; otherwise infinity. */
static double single_gap(const cancellation *run, const block *part, const group_item *ports,
                         size_t count)
{
    square given = block_square(part);
    square frame = square_nearest_unitary(given);
    double defect = square_distance(given, 1, frame);
    double worst = defect <= NEARLY_UNITARY ? 0 : INFINITY;
    for (size_t i = 0; i < count; i++) {
        size_t port = ports[i].port;
        literal first = port_of(run, 0, port);
        literal second = port_of(run, 1, port);
        if (first.on == NO_WIRE || second.on == NO_WIRE ||
            reads_value(run, 0, port) != reads_value(run, 1, port))
            return INFINITY;
        square aligned = first.negated == second.negated ? frame : square_flipped(frame);
        worst = fmax(worst, reads_value(run, 0, port) ? 2 * square_off_diagonal(aligned)
                                                      : square_off_identity(aligned));
    }
    return defect + worst + rounding_of(4);
}

static int by_key(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first;
    uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* A block W as Q·P†, where P is an isometry on the range of W†. Each has a row for each key. */
typedef struct factors {
    size_t rank;
    size_t rows[SIDES];
    uint64_t *keys[SIDES];
    const amplitude *entries[SIDES];
} factors;

static void list_keys(nqv_context *ctx, const block *part, size_t side, factors *found)
{
    uint64_t *keys = found->keys[side] = array_new(ctx, part->count, sizeof *keys);
    if (!keys)
        return;
    uint64_t mask = block_side_mask(part, side);
    for (size_t i = 0; i < part->count; i++)
        keys[i] = part->entries[i].key & mask;
    qsort(keys, part->count, sizeof *keys, by_key);
    for (size_t i = 0; i < part->count; i++)
        if (i == 0 || keys[i] != keys[i - 1])
            keys[found->rows[side]++] = keys[i];
}

/* Returns what is dropped. */
static double factorise(ending *end, const block *part, factors *found)
{
    nqv_context *ctx = end->run->ctx;
    *found = (factors){0};
    list_keys(ctx, part, 0, found);
    list_keys(ctx, part, 1, found);
    size_t columns = found->rows[0];
    size_t rows = found->rows[1];
    if ((double)rows * (double)columns > MOST_DENSE_ENTRIES)
        give_up(ctx, "what is left does not cancel, and is too large to compare");
    amplitude *adjoint = array_zeroed(ctx, rows * columns, sizeof *adjoint);
    uint64_t mask = block_side_mask(part, 0);
    for (size_t i = 0; adjoint && i < part->count; i++) {
        size_t at[SIDES];
        for (size_t side = 0; side < SIDES; side++) {
            uint64_t key = part->entries[i].key & (side ? ~mask : mask);
            const uint64_t *hit =
                bsearch(&key, found->keys[side], found->rows[side], sizeof key, by_key);
            at[side] = (size_t)(hit - found->keys[side]);
        }
        adjoint[at[1] * columns + at[0]] = conj(part->entries[i].value);
    }
    const spectrum *range = adjoint ? matrix_range(ctx, adjoint, columns, rows, 0) : NULL;
    while (range && found->rank < range->count && range->values[found->rank] > 0.5)
        found->rank++;
    if (!range)
        return 1;
    found->entries[0] = range->vectors;
    found->entries[1] = matrix_product(ctx, adjoint_of(adjoint, columns, rows),
                                       matrix_of(range->vectors, columns, found->rank));
    end->narrows |= found->rank < dimension_of((size_t)__builtin_popcountll(mask));
    return 2 * (found->rank < range->count ? range->values[found->rank] : 0) +
           4 * rounding_of(rows + columns);
}

/* A group that is compared in full. */
typedef struct group {
    const group_item *parts;
    size_t part_count;
    const group_item *ports;
    size_t port_count;
    factors *factored;
    size_t *picks; /* for each part, an entry of its factor */
} group;

/* Writes the legs of one part into the key of a term. */
static void write_part(const cancellation *run, const group *whole, spread *outputs, uint64_t *key,
                       size_t side, size_t index)
{
    const block *part = whole->parts[index].part;
    const factors *own = &whole->factored[index];
    uint64_t values = own->keys[side][whole->picks[index] % own->rows[side]];
    for (size_t k = 0; k < part->leg_count; k++) {
        bool is_kept = false;
        for (size_t i = 0; (values >> k & 1) && i < whole->port_count; i++) {
            if (port_of(run, side, whole->ports[i].port).on == part->legs[k].on) {
                spread_flip_port(outputs, key, i);
                is_kept = !reads_value(run, side, whole->ports[i].port);
            }
        }
        if ((values >> k & 1) && !is_kept)
            key_flip(spread_environment(outputs, key), index * MOST_LEGS + k);
    }
}

/* Adds the terms of the tensor product of one side's factors. */
static void add_terms(const cancellation *run, const group *whole, spread *outputs, size_t side)
{
    size_t count = 1;
    for (size_t k = 0; k < whole->part_count; k++)
        count *= whole->factored[k].rows[side] * whole->factored[k].rank;
    for (size_t n = 0; n < count && context_spend(run->ctx, 20 * (double)whole->part_count); n++) {
        spread_term term = {side, 0, 1};
        for (size_t k = 0, rest = n; k < whole->part_count; k++) {
            const factors *own = &whole->factored[k];
            whole->picks[k] = rest % (own->rows[side] * own->rank);
            rest /= own->rows[side] * own->rank;
            term.input = term.input * own->rank + whole->picks[k] / own->rows[side];
            term.value *= own->entries[side][whole->picks[k]];
        }
        uint64_t *key = weight_of(term.value) > 0 ? spread_add(run->ctx, outputs, term) : NULL;
        for (size_t i = 0; key && i < whole->port_count; i++)
            if (port_of(run, side, whole->ports[i].port).negated)
                spread_flip_port(outputs, key, i);
        for (size_t k = 0; key && k < whole->part_count; k++)
            write_part(run, whole, outputs, key, side, k);
    }
}

static double full_gap(ending *end, group *whole)
{
    const cancellation *run = end->run;
    nqv_context *ctx = run->ctx;
    whole->factored = array_new(ctx, whole->part_count, sizeof(factors));
    whole->picks = array_new(ctx, whole->part_count, sizeof(size_t));
    double dropped = 0;
    double inputs = 1;
    double terms[SIDES] = {1, 1};
    for (size_t k = 0; k < whole->part_count && !failed(ctx); k++) {
        dropped += factorise(end, whole->parts[k].part, &whole->factored[k]);
        inputs *= (double)whole->factored[k].rank;
        for (size_t side = 0; side < SIDES; side++)
            terms[side] *= (double)(whole->factored[k].rows[side] * whole->factored[k].rank);
    }
    if (inputs > MOST_GROUP_INPUTS || fmax(terms[0], terms[1]) > end->most_terms)
        give_up(ctx, "what is left does not cancel, and is too large to compare");
    if (failed(ctx) || inputs == 0)
        return 1;
    spread *outputs =
        spread_new(ctx, whole->port_count, whole->part_count * MOST_LEGS, (size_t)inputs);
    for (size_t i = 0; outputs && i < whole->port_count; i++)
        if (reads_value(run, 0, whole->ports[i].port) && reads_value(run, 1, whole->ports[i].port))
            key_flip(outputs->classical, i);
    for (size_t side = 0; outputs && side < SIDES; side++)
        add_terms(run, whole, outputs, side);
    gap found = spread_gap(ctx, outputs);
    return fmax(found.excess[0], found.excess[1]) + found.rounding + dropped;
}

static double group_gap(ending *end, const group_item *items, size_t count)
{
    group whole = {.parts = items};
    while (whole.part_count < count && items[whole.part_count].part)
        whole.part_count++;
    whole.ports = items + whole.part_count;
    whole.port_count = count - whole.part_count;
    const block *first = items->part;
    if (whole.part_count == 1 && first->leg_count == 2 && block_is_small(first)) {
        double single = single_gap(end->run, first, whole.ports, whole.port_count);
        if (!isinf(single))
            return single;
    }
    if (whole.port_count == 0) {
        end->loses_weight = true;
        return 0;
    }
    scope temporaries = scope_open(end->run->ctx);
    return scope_number(end->run->ctx, temporaries, full_gap(end, &whole));
}

static size_t number_of(const cancellation *run, const block *part)
{
    return (size_t)part->legs[0].on + (part->legs[0].side ? run->sides[0].circuit->wire_count : 0);
}

static size_t root_of(size_t *parents, size_t index)
{
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static int by_group(const void *first, const void *second)
{
    const group_item *a = first;
    const group_item *b = second;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (!a->part != !b->part)
        return a->part ? -1 : 1;
    return (a->port > b->port) - (a->port < b->port);
}

/* Lists the ports and the blocks. Returns how many, or SIZE_MAX if two constants differ. */
static size_t list_items(const cancellation *run, size_t *parents, group_item *items)
{
    size_t count = 0;
    for (size_t port = 0; port < run->sides[0].circuit->port_count; port++) {
        size_t roots[SIDES];
        size_t found = 0;
        for (size_t side = 0; side < SIDES; side++) {
            wire on = port_of(run, side, port).on;
            if (on != NO_WIRE)
                roots[found++] = root_of(parents, number_of(run, run->sides[side].blocks[on]));
        }
        if (found > 0) {
            parents[roots[found - 1]] = roots[0];
            items[count++] = (group_item){roots[0], NULL, port};
        } else if (port_of(run, 0, port).negated != port_of(run, 1, port).negated) {
            return SIZE_MAX;
        }
    }
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t on = 0; on < run->sides[side].circuit->wire_count; on++) {
            const block *part = run->sides[side].blocks[on];
            if (part->legs[0].side == side && part->legs[0].on == on)
                items[count++] = (group_item){number_of(run, part), part, number_of(run, part)};
        }
    }
    for (size_t i = 0; i < count; i++)
        items[i].group = root_of(parents, items[i].group);
    qsort(items, count, sizeof *items, by_group);
    return count;
}

double cancel_finish(cancellation *run, double most_terms)
{
    nqv_context *ctx = run->ctx;
    if (run->sides[0].left + run->sides[1].left > 0)
        return 1;
    scope temporaries = scope_open(ctx);
    size_t legs = run->sides[0].circuit->wire_count + run->sides[1].circuit->wire_count;
    size_t *parents = array_new(ctx, legs, sizeof *parents);
    group_item *items = array_new(ctx, legs + run->sides[0].circuit->port_count, sizeof *items);
    for (size_t i = 0; parents && i < legs; i++)
        parents[i] = i;
    size_t count = parents && items ? list_items(run, parents, items) : SIZE_MAX;
    if (count == SIZE_MAX)
        return scope_number(ctx, temporaries, 1);
    ending end = {.run = run, .most_terms = most_terms};
    double sum = 0;
    for (size_t start = 0, stop = 0; start < count && sum < 1; start = stop) {
        while (stop < count && items[stop].group == items[start].group)
            stop++;
        sum += group_gap(&end, items + start, stop - start);
    }
    /* Rounding may take a norm above 1, but by no more than is charged for it. */
    double total = sum + run->error * (1 + end.loses_weight + 2 * end.narrows);
    return scope_number(ctx, temporaries, total * (1 + total));
}
