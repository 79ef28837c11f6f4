/* Sets of faults as bits, in blocks of one cache line. A sparse set lists only its blocks that are
 * not empty. */
#ifndef NQV_BOUND_BLOCK_H
#define NQV_BOUND_BLOCK_H

#include "linalg/kernel.h"
#include "noise/checks.h"

#define BLOCK_WORDS 8
#define BLOCK_BITS ((size_t)64 * BLOCK_WORDS)

typedef struct fault_block {
    uint64_t words[BLOCK_WORDS];
} fault_block;

/* Set i has the blocks from starts[i] to starts[i + 1], and block k stands at places[k]. */
typedef struct sparse_sets {
    const uint32_t *starts;
    const uint32_t *places;
    const fault_block *blocks;
} sparse_sets;

static inline bool blocks_have(const fault_block *set, uint32_t fault)
{
    return set[fault / BLOCK_BITS].words[fault / 64 % BLOCK_WORDS] >> fault % 64 & 1;
}

static inline void blocks_toggle(fault_block *set, uint32_t fault)
{
    set[fault / BLOCK_BITS].words[fault / 64 % BLOCK_WORDS] ^= UINT64_C(1) << fault % 64;
}

/* Overlaps are counted up to this. */
#define MOST_OVERLAP 6

/* The *overlap* of a fault is the number of the `lit` detectors that it flips. For each of those,
 * `most` receives the greatest overlap of an `open` fault in its row, or 0 if there is none.
 * `counters` has MOST_OVERLAP blocks for each of `open`, and is zero before and after. */
typedef void overlap_counter(const sparse_sets *rows, column lit, const fault_block *open,
                             fault_block *counters, uint8_t *most);

overlap_counter *overlap_counter_of(kernel_path path);

#endif
