/* Numbered lists of numbers in one array, and their transposition. */
#ifndef NQV_BOUND_LISTS_H
#define NQV_BOUND_LISTS_H

#include "noise/checks.h"

typedef struct lists {
    size_t count;
    size_t length;    /* of all lists, the open one too */
    uint32_t *starts; /* count + 1 positions in `items` */
    uint32_t *items;
    size_t start_capacity;
    size_t item_capacity;
} lists;

lists *lists_new(nqv_context *ctx);

/* A list for each of these items. */
lists *lists_of_singles(nqv_context *ctx, column items);

/* Append to the open list; close it and open the next. They return !failed(). */
bool lists_push(nqv_context *ctx, lists *all, uint32_t item);
bool lists_append(nqv_context *ctx, lists *all, column items);
bool lists_close(nqv_context *ctx, lists *all);

static inline column lists_at(const lists *all, size_t index)
{
    const uint32_t *start = all->starts + index;
    return (column){all->items + start[0], start[1] - start[0]};
}

/* The sum over GF(2) of the lists with these numbers. `room` has space for all their items. */
column lists_sum(const lists *all, column numbers, uint32_t *room);

/* For each item below `range`, the lists that have it, ascending. */
const lists *lists_transposed(nqv_context *ctx, const lists *all, size_t range);

/* For each symptom, the faults that flip it. */
const lists *lists_of_rows(nqv_context *ctx, const checks *matrix);

#endif
