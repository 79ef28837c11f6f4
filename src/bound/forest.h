/* A partition of numbers, as an array in which each leads to the least of its class. */
#ifndef NQV_BOUND_FOREST_H
#define NQV_BOUND_FOREST_H

#include "base/object.h"

/* Each number is alone, so this is also the array 0, 1, 2, … */
static inline uint32_t *forest_new(nqv_context *ctx, size_t count)
{
    uint32_t *parents = array_new(ctx, count, sizeof *parents);
    for (uint32_t i = 0; parents && i < count; i++)
        parents[i] = i;
    return parents;
}

static inline uint32_t forest_root(uint32_t *parents, uint32_t member)
{
    for (; parents[member] != member; member = parents[member])
        parents[member] = parents[parents[member]];
    return member;
}

static inline void forest_join(uint32_t *parents, uint32_t first, uint32_t second)
{
    uint32_t a = forest_root(parents, first);
    uint32_t b = forest_root(parents, second);
    parents[a > b ? a : b] = a > b ? b : a;
}

/* Makes each entry the least of its class. */
static inline void forest_flatten(uint32_t *parents, size_t count)
{
    for (size_t i = 0; i < count; i++)
        parents[i] = parents[parents[i]];
}

#endif
