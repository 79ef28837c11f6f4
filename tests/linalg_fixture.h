/* For tests of internal algebra: a context inside a call, and seeded random numbers. */
#ifndef TESTS_LINALG_FIXTURE_H
#define TESTS_LINALG_FIXTURE_H

#include "support/suite.h"

/* Check has a deprecated macro with the name of the library's function. */
#undef fail

#include "base/call.h"
#include "linalg/amplitude.h"

#include <math.h>

static nqv_context *ctx;
static call frame;
static uint64_t random_state;

static inline void open_call(void)
{
    ctx = nqv_context_new();
    frame = call_begin(ctx);
    random_state = 0;
}

static inline void close_call(void)
{
    call_status(ctx, frame);
    ck_assert_uint_eq(ctx->memory_used, ctx->scratch_capacity * sizeof(void *));
    nqv_context_free(ctx);
}

/* A case of the suite whose tests each run inside a call. */
static inline TCase *case_in_call(Suite *suite, const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, open_call, close_call);
    suite_add_tcase(suite, tests);
    return tests;
}

static inline void random_seed(int seed)
{
    random_state = (uint64_t)seed << 32;
}

/* SplitMix64. */
static inline uint64_t random_bits(void)
{
    uint64_t bits = random_state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

static inline size_t random_below(size_t bound)
{
    return (size_t)(random_bits() % bound);
}

/* In [−1, 1). */
static inline double random_real(void)
{
    return (double)(random_bits() >> 11) * 0x1p-52 - 1;
}

static inline amplitude *random_amplitudes(size_t count)
{
    amplitude *entries = vectors_new(ctx, 0, count);
    for (size_t i = 0; i < count; i++) {
        double real = random_real();
        entries[i] = amplitude_of(real, random_real());
    }
    return entries;
}

/* With its eigenvalues in about [−1, 1]. */
static inline amplitude *random_hermitian(size_t size)
{
    amplitude *entries = random_amplitudes(size * size);
    for (size_t column = 0; column < size; column++) {
        for (size_t row = column; row < size; row++) {
            amplitude entry = entries[column * size + row] * 0.6 / sqrt((double)size);
            entries[column * size + row] = row == column ? creal(entry) : entry;
            entries[row * size + column] = conj(entries[column * size + row]);
        }
    }
    return entries;
}

/* The Euclidean distance; NaN if either array has one. */
static inline double distance_between(const amplitude *a, const amplitude *b, size_t count)
{
    ck_assert(a && b);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += weight_of(a[i] - b[i]);
    return sqrt(sum);
}

#endif
