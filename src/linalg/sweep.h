/* Sweeps: many steps in one pass over memory. The array is cut into tiles that fit the cache and
 * have inside all the bits that the steps mix, and each tile takes all the steps in turn. */
#ifndef NQV_LINALG_SWEEP_H
#define NQV_LINALG_SWEEP_H

#include "linalg/bits.h"
#include "linalg/crew.h"
#include "linalg/fusion.h"

/* The bits of the largest tile, which fits the second-level cache; and of the smallest, which has
 * room for any narrow step beside the lanes or a run of memory. */
#define LARGEST_TILE_BITS 14
#define SMALLEST_TILE_BITS 10

/* Narrow steps with their tiles, or else one wide step. */
typedef struct sweep {
    step_list all;
    step_list rare;  /* those whose controls rule out most tiles */
    step_list usual; /* the others, fused again, for a tile that no rare step reaches */
    double cost;     /* the work for each amplitude */
    size_t inside;
    size_t lanes; /* the bits that go lowest in a tile's copy; none if tiles stay in place */
    unsigned char positions[INDEX_BITS];
} sweep;

typedef struct sweep_list {
    sweep *sweeps;
    size_t count;
} sweep_list;

/* Groups the steps, which it reorders where they commute, for tiles of `tile_bits`.
 * Takes linear time. The sweeps live in the current scope; none after a failure. */
sweep_list sweeps_plan(nqv_context *ctx, step_list pending, size_t tile_bits, kernel_path path);

/* Applies a sweep to a whole array. The crew's buffers must hold a tile. Returns !failed(). */
bool sweep_apply(nqv_context *ctx, const sweep *pass, const tile *all, crew *team);

#endif
