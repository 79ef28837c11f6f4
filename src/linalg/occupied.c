#include "linalg/occupied.h"

#include "linalg/panel.h"

#include <string.h>

/* The rows that are looked at together, one column after another. */
#define STRIP 512

/* Writes the occupied rows among `count` from `first`, and returns how many there are. */
static size_t scan_strip(matrix array, size_t first, size_t count, size_t *rows)
{
    bool used[STRIP];
    memset(used, 0, count * sizeof *used);
    size_t found = 0;
    for (size_t column = 0; column < array.columns && found < count; column++) {
        const amplitude *entries = array.entries + column * array.rows + first;
        for (size_t i = 0; i < count; i++) {
            if (entries[i] != 0 && !used[i]) {
                used[i] = true;
                found++;
            }
        }
    }
    size_t listed = 0;
    for (size_t i = 0; listed < found; i++)
        if (used[i])
            rows[listed++] = first + i;
    return found;
}

occupied occupied_rows(nqv_context *ctx, matrix array, size_t most)
{
    occupied all = {array.rows, NULL};
    scope temporaries = scope_open(ctx);
    size_t capacity = size_min(array.rows, STRIP);
    occupied found = {0, array_new(ctx, capacity, sizeof(size_t))};
    for (size_t first = 0; first < array.rows && found.count <= most; first += STRIP) {
        size_t count = size_min(STRIP, array.rows - first);
        if (found.rows && found.count + count > capacity) {
            capacity *= 2;
            size_t *larger = array_new(ctx, capacity, sizeof *larger);
            if (larger)
                memcpy(larger, found.rows, found.count * sizeof *larger);
            found.rows = scope_keep(ctx, temporaries, larger);
        }
        if (!found.rows || !context_spend(ctx, WORK_PER_ENTRY * (double)(count * array.columns)))
            return all;
        found.count += scan_strip(array, first, count, found.rows + found.count);
    }
    if (found.count <= most)
        return found;
    scope_close(ctx, temporaries);
    return all;
}

occupied occupied_for_factoring(nqv_context *ctx, matrix array)
{
    return occupied_rows(ctx, array, array.rows - array.rows / 4);
}

void occupied_gather(amplitude *target, matrix array, occupied kept)
{
    if (!kept.rows) {
        memcpy(target, array.entries, array.rows * array.columns * sizeof *target);
        return;
    }
    for (size_t column = 0; column < array.columns; column++)
        for (size_t i = 0; i < kept.count; i++)
            *target++ = array.entries[column * array.rows + kept.rows[i]];
}
