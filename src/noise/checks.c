#include "noise/checks.h"

#include "base/list.h"
#include "base/scatter.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_SLOTS 64
#define HALF_WORD 32

/* Up to this many symptoms, sorting by insertion beats qsort(). */
#define SHORT_COLUMN 32

static uint32_t hash_of(column hashed)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < hashed.count; i++)
        hash = (hash + hashed.symptoms[i] + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return (uint32_t)bits_scatter(hash);
}

checks *checks_new(nqv_context *ctx, size_t detectors, size_t observables)
{
    scope temporaries = scope_open(ctx);
    checks *matrix = object_new(ctx, sizeof *matrix);
    if (matrix)
        *matrix =
            (checks){.detectors = detectors,
                     .observables = observables,
                     .starts = object_hold(matrix, array_zeroed(ctx, 1, sizeof(uint32_t))),
                     .symptoms = object_hold(matrix, array_new(ctx, 1, sizeof(uint32_t))),
                     .start_capacity = 1,
                     .symptom_capacity = 1,
                     .slots = object_hold(matrix, array_zeroed(ctx, FIRST_SLOTS, sizeof(uint64_t))),
                     .slot_count = FIRST_SLOTS};
    return scope_keep(ctx, temporaries, matrix);
}

/* The slot that holds the column, or else the free one where it belongs. */
static size_t slot_of(const checks *matrix, column sought, uint32_t hash)
{
    size_t slot = hash & (matrix->slot_count - 1);
    for (; matrix->slots[slot] != 0; slot = (slot + 1) & (matrix->slot_count - 1)) {
        if (matrix->slots[slot] >> HALF_WORD != hash)
            continue;
        column held = checks_column(matrix, (uint32_t)matrix->slots[slot] - 1);
        if (held.count == sought.count &&
            memcmp(held.symptoms, sought.symptoms, held.count * sizeof(uint32_t)) == 0)
            break;
    }
    return slot;
}

uint32_t checks_find(const checks *matrix, column sought)
{
    return (uint32_t)matrix->slots[slot_of(matrix, sought, hash_of(sought))] - 1;
}

static void double_slots(nqv_context *ctx, checks *matrix)
{
    scope temporaries = scope_open(ctx);
    size_t count = 2 * matrix->slot_count;
    uint64_t *slots = object_hold(matrix, array_zeroed(ctx, count, sizeof *slots));
    for (size_t i = 0; slots && i < matrix->slot_count; i++) {
        if (matrix->slots[i] == 0)
            continue;
        size_t slot = (matrix->slots[i] >> HALF_WORD) & (count - 1);
        while (slots[slot] != 0)
            slot = (slot + 1) & (count - 1);
        slots[slot] = matrix->slots[i];
    }
    if (slots) {
        object_drop(matrix, matrix->slots);
        matrix->slots = slots;
        matrix->slot_count = count;
    }
    scope_close(ctx, temporaries);
}

/* Makes room for one more column of `length` symptoms. */
static bool make_room(nqv_context *ctx, checks *matrix, size_t length)
{
    size_t needed = matrix->starts[matrix->count] + length;
    if (needed >= UINT32_MAX) {
        fail(ctx, NQV_ERROR_LIMIT, "the faults flip more than %u detectors in all", UINT32_MAX - 1);
        return false;
    }
    while (matrix->symptom_capacity < needed) {
        uint32_t *symptoms = array_grow(ctx, matrix, matrix->symptoms, matrix->symptom_capacity,
                                        &matrix->symptom_capacity, sizeof *symptoms);
        if (!symptoms)
            return false;
        matrix->symptoms = symptoms;
    }
    uint32_t *starts = array_grow(ctx, matrix, matrix->starts, matrix->count + 1,
                                  &matrix->start_capacity, sizeof *starts);
    if (starts)
        matrix->starts = starts;
    return starts != NULL;
}

uint32_t checks_enter(nqv_context *ctx, checks *matrix, column entered)
{
    if (!matrix || entered.count == 0 || failed(ctx))
        return NO_COLUMN;
    uint32_t hash = hash_of(entered);
    size_t slot = slot_of(matrix, entered, hash);
    if (matrix->slots[slot] != 0)
        return (uint32_t)matrix->slots[slot] - 1;
    if (!make_room(ctx, matrix, entered.count))
        return NO_COLUMN;
    uint32_t fault = (uint32_t)matrix->count++;
    memcpy(matrix->symptoms + matrix->starts[fault], entered.symptoms,
           entered.count * sizeof(uint32_t));
    matrix->starts[fault + 1] = matrix->starts[fault] + (uint32_t)entered.count;
    matrix->slots[slot] = (uint64_t)hash << HALF_WORD | (fault + 1);
    if (2 * matrix->count > matrix->slot_count)
        double_slots(ctx, matrix);
    return failed(ctx) ? NO_COLUMN : fault;
}

size_t column_add(column first, column second, uint32_t *sum)
{
    size_t count = 0;
    size_t i = 0;
    size_t j = 0;
    while (i < first.count && j < second.count) {
        uint32_t a = first.symptoms[i];
        uint32_t b = second.symptoms[j];
        if (a != b)
            sum[count++] = a < b ? a : b;
        i += a <= b;
        j += b <= a;
    }
    while (i < first.count)
        sum[count++] = first.symptoms[i++];
    while (j < second.count)
        sum[count++] = second.symptoms[j++];
    return count;
}

static int ascending(const void *first, const void *second)
{
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

size_t column_normalise(uint32_t *symptoms, size_t count)
{
    if (count > SHORT_COLUMN)
        qsort(symptoms, count, sizeof *symptoms, ascending);
    for (size_t i = 1; i < count; i++) {
        uint32_t moved = symptoms[i];
        size_t at = i;
        for (; at > 0 && symptoms[at - 1] > moved; at--)
            symptoms[at] = symptoms[at - 1];
        symptoms[at] = moved;
    }
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        if (left > 0 && symptoms[left - 1] == symptoms[i])
            left--;
        else
            symptoms[left++] = symptoms[i];
    }
    return left;
}
