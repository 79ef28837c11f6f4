/* The tables on which clusters grow. */
#ifndef NQV_BOUND_TERRAIN_H
#define NQV_BOUND_TERRAIN_H

#include "bound/block.h"
#include "bound/symmetry.h"

/* Order the logical sets by size, and then by Σ 3^orbit over their faults. A symmetry keeps a set's
 * place in that order. Two faults *clash* if one fault, or an earlier pair, flips the same as they
 * do. No two faults of a *first* logical set clash, since the exchange would give an earlier one.
 */
typedef struct terrain {
    const checks *matrix;
    const lists *rows;    /* for each symptom, its faults */
    sparse_sets row_sets; /* the same */
    sparse_sets clashes;  /* for each fault, some of those that it clashes with */
    const list *symmetries;
    const uint32_t *orbits;
    const lists *roots;       /* the orbits in which a fault flips an observable */
    size_t blocks;            /* of a set of all faults */
    size_t longest_column;    /* in symptoms */
    size_t most_detectors;    /* of a fault */
    size_t row_blocks;        /* of a row, on average */
    size_t longest_row;       /* of a detector */
    size_t most_clash_blocks; /* of one fault */
    size_t clash_count;
    overlap_counter *count_overlaps;
} terrain;

/* Finding clashes takes about `work` at most, and more of them make a deep search quicker. */
const terrain *terrain_new(nqv_context *ctx, const checks *matrix, const list *symmetries,
                           double work);

/* clashes.c, for terrain_new(): for each fault, ascending. */
const lists *terrain_clashes(nqv_context *ctx, const terrain *ground, double work);

#endif
