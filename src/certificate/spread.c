/* The difference of the Choi matrices is Δ = Z·S·Z†, where Z has a column for each side and value
 * of the environment, and S their signs. With Δ₊ its positive part, an event's excess is at most
 * the greatest eigenvalue of Δ₊ traced over the ports. Δ has a block for each classical value. */
#include "certificate/spread.h"

#include "base/list.h"
#include "linalg/matrix.h"
#include "linalg/rounding.h"

#include <stdlib.h>
#include <string.h>

/* The entries of one block of Z. */
#define MOST_ENTRIES 16777216.0

#define WORK_PER_SORTED_TERM 400

spread *spread_new(nqv_context *ctx, size_t ports, size_t environment_bits, size_t inputs)
{
    size_t words = (ports > environment_bits ? ports : environment_bits) / KEY_BITS + 1;
    spread *outputs = object_new(ctx, sizeof *outputs);
    uint64_t *classical = object_hold(outputs, array_zeroed(ctx, words, sizeof *classical));
    if (!classical)
        return NULL;
    *outputs = (spread){.ports = ports, .inputs = inputs, .words = words, .classical = classical};
    return outputs;
}

uint64_t *spread_add(nqv_context *ctx, spread *outputs, spread_term term)
{
    size_t bytes = 3 * outputs->words * sizeof(uint64_t);
    spread_term *terms =
        array_grow(ctx, outputs, outputs->terms, outputs->count, &outputs->capacity, sizeof term);
    outputs->terms = terms ? terms : outputs->terms;
    uint64_t *keys =
        array_grow(ctx, outputs, outputs->keys, outputs->count, &outputs->key_capacity, bytes);
    if (!terms || !keys)
        return NULL;
    outputs->keys = keys;
    terms[outputs->count] = term;
    return memset(keys + 3 * outputs->words * outputs->count++, 0, bytes);
}

static int compare_part(const spread *outputs, size_t a, size_t b, size_t part)
{
    size_t start = part * outputs->words;
    return memcmp(spread_key(outputs, a) + start, spread_key(outputs, b) + start,
                  outputs->words * sizeof(uint64_t));
}

static int by_row(const void *first, const void *second, void *outputs)
{
    size_t a = *(const size_t *)first;
    size_t b = *(const size_t *)second;
    int order = compare_part(outputs, a, b, 0);
    return order ? order : compare_part(outputs, a, b, 1);
}

static int by_column(const void *first, const void *second, void *user)
{
    const spread *outputs = user;
    size_t a = *(const size_t *)first;
    size_t b = *(const size_t *)second;
    int order = (int)outputs->terms[a].side - (int)outputs->terms[b].side;
    return order ? order : compare_part(outputs, a, b, 2);
}

size_t *spread_by_ports(nqv_context *ctx, const spread *outputs)
{
    size_t *order = array_new(ctx, outputs->count, sizeof *order);
    if (!order || !context_spend(ctx, WORK_PER_SORTED_TERM * (double)outputs->count))
        return NULL;
    for (size_t i = 0; i < outputs->count; i++)
        order[i] = i;
    qsort_r(order, outputs->count, sizeof *order, by_row, object_cache(outputs));
    return order;
}

/* One block of Z. A row is a value of the ports, times the inputs, and an input. */
typedef struct sector {
    size_t rows;
    size_t columns;
    size_t first_columns; /* those of the first side */
    amplitude *entries;
} sector;

static sector sector_of(nqv_context *ctx, const spread *outputs, size_t *order, size_t count,
                        size_t *row_of)
{
    sector block = {0};
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || compare_part(outputs, order[i - 1], order[i], 1) != 0)
            block.rows += outputs->inputs;
        row_of[order[i]] = block.rows - outputs->inputs + outputs->terms[order[i]].input;
    }
    qsort_r(order, count, sizeof *order, by_column, object_cache(outputs));
    for (size_t i = 0; i < count; i++) {
        block.columns += i == 0 || by_column(&order[i - 1], &order[i], object_cache(outputs)) != 0;
        block.first_columns = outputs->terms[order[i]].side ? block.first_columns : block.columns;
    }
    if ((double)block.rows * (double)block.columns > MOST_ENTRIES)
        give_up(ctx, "the outputs have too many terms to compare");
    block.entries = array_zeroed(ctx, block.rows * block.columns, sizeof(amplitude));
    for (size_t i = 0, column = 0; block.entries && i < count; i++) {
        column += i > 0 && by_column(&order[i - 1], &order[i], object_cache(outputs)) != 0;
        block.entries[column * block.rows + row_of[order[i]]] += outputs->terms[order[i]].value;
    }
    return block;
}

/* The eigenvalues of the block of Δ, through the range of Z if that is smaller. */
static const spectrum *difference(nqv_context *ctx, sector block, bool vectors)
{
    const spectrum *range = block.rows > block.columns
                                ? matrix_range(ctx, block.entries, block.rows, block.columns, 0)
                                : NULL;
    size_t size = range ? range->count : block.rows;
    const amplitude *small = block.entries;
    if (range)
        small = matrix_product(ctx, adjoint_of(range->vectors, block.rows, size),
                               matrix_of(block.entries, block.rows, block.columns));
    amplitude *delta = array_zeroed(ctx, size * size, sizeof *delta);
    for (size_t side = 0; small && delta && side < 2; side++) {
        const amplitude *own = small + side * block.first_columns * size;
        size_t count = side ? block.columns - block.first_columns : block.first_columns;
        matrix_accumulate(ctx, delta, side ? -1 : 1, matrix_of(own, size, count),
                          adjoint_of(own, size, count));
    }
    spectrum *found = matrix_eigen(ctx, delta, size, vectors);
    if (found && range && vectors)
        found->vectors = matrix_product(ctx, matrix_of(range->vectors, block.rows, size),
                                        matrix_of(found->vectors, size, size));
    return failed(ctx) ? NULL : found;
}

/* Adds the block's two parts, traced over the ports. Returns the rounding. */
static double add_parts(nqv_context *ctx, sector block, size_t inputs, amplitude *parts[2])
{
    size_t entries = block.rows * block.columns;
    double weight = amplitudes_weight(block.entries, entries);
    if (block.rows == 1) {
        double more = 2 * amplitudes_weight(block.entries, block.first_columns) - weight;
        *parts[more < 0] += fabs(more);
        return 2 * rounding_of(entries) * weight;
    }
    const spectrum *found = difference(ctx, block, inputs > 1);
    for (size_t i = 0; found && i < found->count; i++) {
        double value = found->values[i];
        const amplitude *vector = inputs > 1 ? found->vectors + i * block.rows : NULL;
        if (vector)
            matrix_accumulate(ctx, parts[value < 0], fabs(value),
                              matrix_of(vector, inputs, block.rows / inputs),
                              adjoint_of(vector, inputs, block.rows / inputs));
        else
            *parts[value < 0] += fabs(value);
    }
    return found ? 4 * rounding_of(entries) * weight * sqrt((double)found->count) : 0;
}

gap spread_gap(nqv_context *ctx, const spread *outputs)
{
    gap found = {{0, 0}, 1};
    if (!outputs)
        return found;
    scope temporaries = scope_open(ctx);
    size_t inputs = outputs->inputs;
    size_t *order = spread_by_ports(ctx, outputs);
    size_t *row_of = array_new(ctx, outputs->count, sizeof *row_of);
    amplitude *parts[2] = {array_zeroed(ctx, inputs * inputs, sizeof(amplitude)),
                           array_zeroed(ctx, inputs * inputs, sizeof(amplitude))};
    double rounding = 0;
    for (size_t start = 0, end = 0; start < outputs->count && !failed(ctx); start = end) {
        while (end < outputs->count && compare_part(outputs, order[start], order[end], 0) == 0)
            end++;
        scope own = scope_open(ctx);
        sector block = sector_of(ctx, outputs, order + start, end - start, row_of);
        if (block.entries)
            rounding += add_parts(ctx, block, inputs, parts);
        scope_close(ctx, own);
    }
    for (size_t side = 0; side < 2 && !failed(ctx); side++) {
        const spectrum *traced = inputs > 1 ? matrix_eigen(ctx, parts[side], inputs, false) : NULL;
        found.excess[side] = traced ? traced->values[0] : creal(*parts[side]);
    }
    found.rounding = failed(ctx) ? 1 : rounding + rounding_of(outputs->count);
    scope_close(ctx, temporaries);
    return found;
}
