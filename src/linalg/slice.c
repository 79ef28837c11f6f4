#include "linalg/slice.h"

#include <string.h>

/* Permutations look up the destination of this many index bits at a time. */
#define TABLE_BITS 10

void slice_copy(amplitude *target, slice to, const amplitude *source, slice from)
{
    size_t shared = to.free & from.free;
    size_t run = (shared + 1) & ~shared; /* entries that lie side by side in both */
    size_t to_mask = to.free & ~(run - 1);
    size_t from_mask = from.free & ~(run - 1);
    size_t i = 0;
    size_t j = 0;
    do {
        if (run == 1)
            target[i | to.fixed] = source[j | from.fixed];
        else
            memcpy(target + (i | to.fixed), source + (j | from.fixed), run * sizeof *target);
        i = mask_next(i, to_mask);
        j = mask_next(j, from_mask);
    } while (j);
}

double slice_weight(const amplitude *source, slice from)
{
    size_t run = (from.free + 1) & ~from.free; /* entries that lie side by side */
    double weight = 0;
    size_t i = 0;
    do {
        const amplitude *start = source + (i | from.fixed);
        weight += run == 1 ? weight_of(*start) : amplitudes_weight(start, run);
        i = mask_next(i, from.free & ~(run - 1));
    } while (i);
    return weight;
}

bool slices_close(const amplitude *source, slice a, slice b, double most)
{
    double weight = 0;
    size_t i = 0;
    do {
        weight += weight_of(source[i | a.fixed] - source[i | b.fixed]);
        i = mask_next(i, a.free);
    } while (i && weight <= most);
    return weight <= most;
}

static size_t moved(size_t index, const unsigned char *destinations)
{
    size_t result = 0;
    for (size_t bit = 0; index >> bit; bit++)
        result |= (index >> bit & 1) << destinations[bit];
    return result;
}

amplitude *vectors_permute(nqv_context *ctx, const amplitude *vectors, size_t bits, size_t count,
                           const unsigned char *destinations)
{
    scope temporaries = scope_open(ctx);
    size_t size = dimension_of(bits);
    size_t block = dimension_of(bits < TABLE_BITS ? bits : TABLE_BITS);
    amplitude *result = vectors ? vectors_new(ctx, bits, count) : NULL;
    size_t *low = array_new(ctx, block, sizeof *low);
    if (!result || !low)
        return scope_keep(ctx, temporaries, NULL);
    for (size_t i = 0; i < block; i++)
        low[i] = moved(i, destinations);
    for (size_t start = 0; start < count * size && context_spend(ctx, (double)block);
         start += block) {
        amplitude *target = result + start / size * size + moved(start % size, destinations);
        for (size_t i = 0; i < block; i++)
            target[low[i]] = vectors[start + i];
    }
    return scope_keep(ctx, temporaries, result);
}

amplitude *vectors_embed(nqv_context *ctx, const amplitude *vectors, size_t count, size_t kept,
                         size_t bits, bool copies)
{
    size_t old_bits = (size_t)__builtin_popcountll(kept);
    size_t added = copies ? slice_whole(bits).free & ~kept : 0;
    size_t total = copies ? count << (bits - old_bits) : count;
    amplitude *result = NULL;
    if (vectors)
        result =
            old_bits == bits ? vectors_new(ctx, bits, total) : vectors_zeroed(ctx, bits, total);
    if (!result)
        return NULL;
    amplitude *target = result;
    size_t value = 0;
    do {
        for (size_t k = 0; k < count; k++, target += dimension_of(bits))
            slice_copy(target, (slice){kept, value}, vectors + (k << old_bits),
                       slice_whole(old_bits));
        value = mask_next(value, added);
    } while (value);
    return result;
}

amplitude *vectors_split(nqv_context *ctx, const amplitude *vectors, size_t bits, size_t *count,
                         size_t cut, bool keep_bits, double negligible)
{
    scope temporaries = scope_open(ctx);
    size_t rest = slice_whole(bits).free & ~cut;
    size_t cut_bits = (size_t)__builtin_popcountll(cut);
    size_t *starts = vectors ? array_new(ctx, *count << cut_bits, sizeof *starts) : NULL;
    if (!starts || !context_spend(ctx, (double)(*count << bits)))
        return scope_keep(ctx, temporaries, NULL);
    size_t parts = 0;
    for (size_t k = 0; k < *count; k++) {
        size_t value = 0;
        do {
            if (slice_weight(vectors, (slice){rest, k << bits | value}) > negligible)
                starts[parts++] = k << bits | value;
            value = mask_next(value, cut);
        } while (value);
    }
    size_t new_bits = keep_bits ? bits : bits - cut_bits;
    amplitude *result =
        keep_bits ? vectors_zeroed(ctx, new_bits, parts) : vectors_new(ctx, new_bits, parts);
    for (size_t k = 0; result && k < parts; k++)
        slice_copy(result + (k << new_bits),
                   keep_bits ? (slice){rest, starts[k] & cut} : slice_whole(new_bits), vectors,
                   (slice){rest, starts[k]});
    *count = parts;
    return scope_keep(ctx, temporaries, result);
}

amplitude *amplitudes_join(nqv_context *ctx, const amplitude *a, size_t a_count, const amplitude *b,
                           size_t b_count)
{
    amplitude *result = a && b ? vectors_new(ctx, 0, a_count + b_count) : NULL;
    if (result) {
        memcpy(result, a, a_count * sizeof *a);
        memcpy(result + a_count, b, b_count * sizeof *b);
    }
    return result;
}

amplitude *amplitudes_scattered(nqv_context *ctx, size_t count, uint64_t seed)
{
    amplitude *result = vectors_new(ctx, 0, count);
    uint64_t start = bits_scatter(seed);
    for (size_t i = 0; result && i < count; i++) {
        uint64_t bits = bits_scatter(start + i);
        result[i] = amplitude_of((double)(bits >> 32) / UINT32_MAX - 0.5,
                                 (double)(bits & UINT32_MAX) / UINT32_MAX - 0.5);
    }
    return result;
}
