/* Small error models of several kinds, and their distances by trying every placement of faults. */
#ifndef TESTS_DISTANCE_FIXTURE_H
#define TESTS_DISTANCE_FIXTURE_H

#include "support/core_fixture.h"

#define MOST_FAULTS 128
#define NO_DISTANCE NQV_DISTANCE_INFINITE

/* A fault is a word with a bit for each detector, and then for each observable. In a ring, moving
 * each detector on by one within its `period` turns faults into faults. */
typedef struct small_model {
    size_t detectors;
    size_t observables;
    size_t period;
    size_t count;
    size_t faults[MOST_FAULTS];
} small_model;

static inline size_t bit(size_t position)
{
    return (size_t)1 << position;
}

static inline size_t draw_word(size_t width, size_t most_ones)
{
    size_t word = 0;
    for (size_t ones = draw_between(1, most_ones); ones > 0; ones--)
        word |= bit(draw_below(width));
    return word;
}

static inline size_t draw_observables(const small_model *made)
{
    return draw_one_in(4) ? draw_word(made->observables, 2) << made->detectors : 0;
}

static inline void add_fault(small_model *made, size_t fault)
{
    ck_assert_uint_lt(made->count, MOST_FAULTS);
    made->faults[made->count++] = fault;
}

/* Some faults are sums of two others, as Y is of X and Z. */
static inline small_model draw_scattered(size_t most_ones)
{
    small_model made = {.detectors = draw_between(4, 13), .observables = draw_between(1, 3)};
    for (size_t left = made.detectors + draw_below(10); left > 0; left--)
        add_fault(&made, draw_word(made.detectors, most_ones) | draw_observables(&made));
    for (size_t left = draw_below(6); left > 0; left--) {
        size_t first = draw_below(made.count);
        add_fault(&made, made.faults[first] ^ made.faults[draw_below(made.count)]);
    }
    return made;
}

/* A long cycle with chords, which may have no fault on a single detector. */
static inline small_model draw_graph(void)
{
    small_model made = {.detectors = draw_between(3, 13), .observables = draw_between(1, 3)};
    for (size_t d = 0; d < made.detectors; d++)
        add_fault(&made, bit(d) | bit((d + 1) % made.detectors) | draw_observables(&made));
    for (size_t left = draw_below(5); left > 0; left--)
        add_fault(&made, draw_word(made.detectors, 2) | draw_observables(&made));
    return made;
}

static inline size_t turned(const small_model *ring, size_t fault)
{
    size_t moved = fault >> ring->detectors << ring->detectors;
    for (size_t d = 0; d < ring->detectors; d++)
        if (fault & bit(d))
            moved |= bit(d - d % ring->period + (d + 1) % ring->period);
    return moved;
}

static inline small_model draw_ring(void)
{
    size_t period = draw_between(3, 13);
    small_model made = {period * draw_between(1, 13 / period), 2, period, 0, {0}};
    for (size_t orbits = draw_between(2, 4); orbits > 0; orbits--) {
        size_t fault = draw_word(made.detectors, 6) | draw_below(4) << made.detectors;
        for (size_t i = 0; i < period; i++, fault = turned(&made, fault))
            add_fault(&made, fault);
    }
    return made;
}

/* A code that is measured again and again, with faults on its data and on its results. */
static inline small_model draw_rounds(void)
{
    size_t checks = draw_between(2, 4);
    size_t rounds = 14 / checks;
    small_model made = {.detectors = checks * rounds, .observables = 1};
    for (size_t left = checks + draw_between(1, 2); left > 0; left--) {
        size_t flipped = draw_word(checks, 4);
        size_t late = draw_one_in(3) ? flipped & draw_word(checks, 2) : 0;
        size_t observable = draw_below(2) << made.detectors;
        for (size_t round = 0; round + (late != 0) < rounds; round++)
            add_fault(&made, ((flipped ^ late) | late << checks) << checks * round | observable);
    }
    for (size_t d = checks; d < made.detectors; d++)
        add_fault(&made, bit(d) | bit(d - checks));
    return made;
}

static inline small_model draw_small_model(int seed)
{
    draw_seed(seed);
    switch (seed % 6) {
    case 0:
        return draw_graph();
    case 1:
        return draw_ring();
    case 2:
        return draw_rounds();
    default:
        return draw_scattered(seed % 6 == 3 ? 14 : 5);
    }
}

/* Places one more fault on each syndrome that fewer have reached. */
static inline size_t true_distance(const small_model *made)
{
    size_t mark = pool_mark();
    size_t syndromes = bit(made->detectors + made->observables);
    uint8_t *faults = pool_allocate(syndromes);
    uint32_t *queue = pool_allocate(syndromes * sizeof *queue);
    size_t least = NO_DISTANCE;
    for (size_t next = 0, count = 1; least == NO_DISTANCE && next < count; next++)
        for (size_t i = 0; i < made->count; i++) {
            size_t reached = queue[next] ^ made->faults[i];
            if (reached == 0 || faults[reached] > 0)
                continue;
            faults[reached] = (uint8_t)(faults[queue[next]] + 1);
            queue[count++] = (uint32_t)reached;
            if (reached % bit(made->detectors) == 0)
                least = faults[reached];
        }
    pool_keep(mark, NULL);
    return least;
}

/* After each fault come `padding` others, each on a detector of its own. */
static inline nqv_error_model *padded_model(const small_model *made, size_t padding)
{
    size_t added = made->count * padding;
    size_t *starts = pool_allocate((made->count + added + 1) * sizeof *starts);
    size_t *rows = pool_allocate((made->count * 64 + added) * sizeof *rows);
    size_t columns = 0;
    size_t length = 0;
    for (size_t i = 0; i < made->count; i++) {
        for (size_t row = 0; row < made->detectors + made->observables; row++)
            if (made->faults[i] & bit(row))
                rows[length++] = row < made->detectors ? row : row + added;
        starts[++columns] = length;
        for (size_t k = 0; k < padding; k++) {
            rows[length++] = made->detectors + i * padding + k;
            starts[++columns] = length;
        }
    }
    nqv_error_model *errors = nqv_error_model_from_columns(
        context, made->detectors + added, made->observables, columns, starts, rows, NULL);
    ASSERT_MADE(errors);
    return errors;
}

static inline nqv_distance *distance_of(const nqv_error_model *errors, size_t at_least)
{
    nqv_distance *found = NULL;
    ASSERT_OK(nqv_distance_find(context, errors, at_least, NULL, NULL, &found));
    return found;
}

static inline nqv_status check_text(const nqv_error_model *errors, const char *certificate,
                                    nqv_distance **found)
{
    ASSERT_MADE(certificate);
    return nqv_distance_check(context, errors, certificate, strlen(certificate), found);
}

#endif
