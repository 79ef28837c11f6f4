#include "linalg/amplitude.h"

#include "base/limits.h"
#include "base/memory.h"
#include "linalg/pair.h"

#include <float.h>
#include <limits.h>
#include <math.h>

/* A sum of up to this many terms is taken in two running totals: enough to hide the recursion above
 * it, and few enough to lose only a few units in the last place. */
#define SHORT_SUM 32

static void *refuse_vectors(nqv_context *ctx, size_t bits, size_t count)
{
    int exponent = bits < DBL_MAX_EXP ? (int)bits : DBL_MAX_EXP;
    double bytes = ldexp((double)count * (double)sizeof(amplitude), exponent);
    if (isfinite(bytes) && !memory_admits(ctx, bytes))
        return NULL;
    return fail(
        ctx, NQV_ERROR_LIMIT,
        "this needs %zu × 2^%zu amplitudes, and the limit is 2^%d in a vector and %d in all", count,
        bits, LIMIT_INDEX_BITS, INT_MAX);
}

amplitude *vectors_new(nqv_context *ctx, size_t bits, size_t count)
{
    if (bits > LIMIT_INDEX_BITS || count > (size_t)INT_MAX >> bits)
        return refuse_vectors(ctx, bits, count);
    return array_new(ctx, count << bits, sizeof(amplitude));
}

amplitude *vectors_zeroed(nqv_context *ctx, size_t bits, size_t count)
{
    amplitude *vectors = vectors_new(ctx, bits, count);
    if (vectors)
        memset(vectors, 0, (count << bits) * sizeof *vectors);
    return vectors;
}

amplitude *amplitudes_copy(nqv_context *ctx, const amplitude *source, size_t count)
{
    amplitude *copy = source ? array_new(ctx, count, sizeof *copy) : NULL;
    if (copy)
        memcpy(copy, source, count * sizeof *copy);
    return copy;
}

/* The four real sums behind Σ conj(a)·b. */
typedef struct overlap {
    pair straight;
    pair crossed;
} overlap;

static inline overlap overlap_with(overlap sum, const amplitude *a, const amplitude *b)
{
    sum.straight += pair_load(a) * pair_load(b);
    sum.crossed += pair_load(a) * pair_swapped(pair_load(b));
    return sum;
}

static amplitude short_dot(const amplitude *a, const amplitude *b, size_t count)
{
    overlap even = {{0, 0}, {0, 0}};
    overlap odd = even;
    for (size_t i = 0; i + 1 < count; i += 2) {
        even = overlap_with(even, a + i, b + i);
        odd = overlap_with(odd, a + i + 1, b + i + 1);
    }
    if (count % 2)
        even = overlap_with(even, a + count - 1, b + count - 1);
    pair straight = even.straight + odd.straight;
    pair crossed = even.crossed + odd.crossed;
    return amplitude_of(straight[0] + straight[1], crossed[0] - crossed[1]);
}

amplitude amplitudes_inner(const amplitude *a, const amplitude *b, size_t count)
{
    if (count <= SHORT_SUM)
        return short_dot(a, b, count);
    size_t half = count / 2;
    amplitude first = amplitudes_inner(a, b, half);
    return first + amplitudes_inner(a + half, b + half, count - half);
}

double amplitudes_weight(const amplitude *entries, size_t count)
{
    return creal(amplitudes_inner(entries, entries, count));
}

double amplitudes_length(const amplitude *entries, size_t count)
{
    const double least = DBL_MIN / DBL_EPSILON;
    double weight = amplitudes_weight(entries, count);
    if (weight >= least && weight <= DBL_MAX)
        return sqrt(weight);
    double length = 0;
    for (size_t i = 0; i < count; i++)
        length = entries[i] == 0 ? length : hypot(length, cabs(entries[i]));
    return length < least ? 0 : length;
}

void amplitudes_scale(amplitude *target, amplitude factor, const amplitude *source, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pair_store(target + i, pair_times(pair_load(source + i), factor));
}

void amplitudes_add(amplitude *target, amplitude factor, const amplitude *source, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pair_store(target + i, pair_load(target + i) + pair_times(pair_load(source + i), factor));
}

bool amplitudes_finite(const amplitude *entries, size_t count)
{
    /* Zero times a number is NaN just when the number is not finite. */
    pair sum = {0, 0};
    for (size_t i = 0; i < count; i++)
        sum += pair_load(entries + i) * 0.0;
    return !isnan(sum[0] + sum[1]);
}
