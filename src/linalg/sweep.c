/* Running a sweep, tile by tile. */
#include "linalg/sweep.h"

#include "linalg/pair.h"
#include "linalg/wide.h"

#define LANES (1 << LANE_BITS)

/* The work of starting one step on one tile. */
#define WORK_PER_START 30

/* The runs of a tile are too short for the processor to foresee. It is told this many lines of the
 * cache ahead, which covers the latency of memory. */
#define PREFETCH_DISTANCE 64

typedef struct sweeping {
    const sweep *pass;
    const tile *all;
} sweeping;

/* Copies a tile out of the array, from its origin there, or back. */
static inline void copy_tile(const sweep *pass, amplitude *origin, const tile *copy, bool outward)
{
    amplitude *lanes[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        lanes[lane] = origin + bits_deposit(lane, pass->lanes);
    size_t fixed = ~pass->inside | pass->lanes;
    size_t index = 0;
    size_t ahead = bits_deposit(PREFETCH_DISTANCE, ~fixed);
    amplitude *end = copy->entries + copy->length;
    for (amplitude *near = copy->entries; near < end;) {
        /* As many turns as there are lanes use up as many lines of the cache. */
#pragma GCC unroll 4
        for (size_t turn = 0; turn < LANES; turn++) {
            __builtin_prefetch(lanes[turn] + ahead);
#pragma GCC unroll 4
            for (size_t lane = 0; lane < LANES; lane++, near++) {
                amplitude *far = lanes[lane] + index;
                pair_store(outward ? near : far, pair_load(outward ? far : near));
            }
            index = bits_next_without(index, fixed);
            ahead = bits_next_without(ahead, fixed);
        }
    }
}

static step_list steps_for(const sweep *pass, const tile *part)
{
    for (size_t i = 0; i < pass->rare.count; i++)
        if (step_reaches(&pass->rare.steps[i], part))
            return pass->all;
    return pass->usual;
}

static void sweep_tile(const void *shared, size_t item, amplitude *buffer)
{
    const sweeping *job = shared;
    const sweep *pass = job->pass;
    tile part = {.inside = pass->inside,
                 .origin = bits_deposit(item, ~pass->inside),
                 .path = job->all->path};
    amplitude *origin = job->all->entries + part.origin;
    if (pass->lanes) {
        part.entries = buffer;
        part.length = dimension_of(bits_count(pass->inside));
        part.positions = pass->positions;
        copy_tile(pass, origin, &part, true);
    } else {
        part.entries = origin;
        part.length = dimension_of(bits_highest(pass->inside) + 1);
        part.holes = (part.length - 1) & ~pass->inside;
    }
    step_list chosen = steps_for(pass, &part);
    for (size_t i = 0; i < chosen.count; i++)
        step_apply(&chosen.steps[i], &part);
    if (pass->lanes)
        copy_tile(pass, origin, &part, false);
}

bool sweep_apply(nqv_context *ctx, const sweep *pass, const tile *all, crew *team)
{
    if (pass->all.steps->form == STEP_WIDE)
        return wide_apply(ctx, pass->all.steps->wide, all);
    sweeping job = {pass, all};
    size_t tiles = all->length >> bits_count(pass->inside);
    double work =
        pass->cost * (double)all->length + WORK_PER_START * (double)(tiles * pass->all.count);
    return context_spend(ctx, work) && crew_run(team, sweep_tile, &job, tiles);
}
