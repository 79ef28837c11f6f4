/* Grouping steps into sweeps. */
#include "linalg/sweep.h"

#include <string.h>

/* Every tile has the lowest so many bits inside, so that memory is read in runs of 512 bytes. */
#define RUN_BITS 5

/* The search for further steps of a sweep ends after passing over this many. */
#define LOOKAHEAD 128

/* The most steps of a sweep. One tile then takes at most a few hundredths of a second. */
#define LONGEST_SWEEP 1024

/* The nanoseconds, for each amplitude, of copying a tile out and back; and how many times its usual
 * cost a step takes on top when it depends on a bit of the lanes. */
#define COST_OF_COPYING 0.6
#define LANE_PENALTY 2

/* A scattered tile falls in few sets of the cache, so it stays in place for only this many steps.
 */
#define MOST_SCATTERED_STEPS 1

static bool fits_tile(size_t targets, size_t tile_bits)
{
    return bits_count(targets) + LANE_BITS <= tile_bits &&
           bits_count(targets | (bit_mask(RUN_BITS) - 1)) <= tile_bits;
}

/* Moves to the front the steps that can go first and share a tile. Returns how many they are. */
static size_t bring_forward(step_list pending, size_t tile_bits)
{
    step passed[LOOKAHEAD];
    size_t passed_count = 0;
    size_t taken = 0;
    size_t targets = 0;
    size_t blocked = 0;
    for (size_t i = 0; i < pending.count && passed_count < LOOKAHEAD && taken < LONGEST_SWEEP;
         i++) {
        const step *next = &pending.steps[i];
        if (next->form != STEP_WIDE && (step_support(next) & blocked) == 0 &&
            fits_tile(targets | step_targets(next), tile_bits)) {
            targets |= step_targets(next);
            pending.steps[taken++] = *next;
        } else {
            blocked |= step_support(next);
            passed[passed_count++] = *next;
        }
    }
    memcpy(pending.steps + taken, passed, passed_count * sizeof *passed);
    return taken;
}

/* The member of a set on which the least cost depends. */
static size_t least_used(size_t candidates, const double *use)
{
    size_t best = bits_lowest(candidates);
    for (; candidates; candidates &= candidates - 1)
        if (use[bits_lowest(candidates)] < use[best])
            best = bits_lowest(candidates);
    return best;
}

static void choose_lanes(sweep *pass, const double *use)
{
    double in_place = 0;
    double copied = COST_OF_COPYING;
    for (size_t lane = 0; lane < LANE_BITS; lane++) {
        size_t bit = least_used(pass->inside & ~pass->lanes, use);
        pass->lanes |= bit_mask(bit);
        in_place += LANE_PENALTY * use[lane];
        copied += LANE_PENALTY * use[bit];
    }
    bool contiguous = (pass->inside & (pass->inside + 1)) == 0;
    if (in_place <= copied && (contiguous || pass->count <= MOST_SCATTERED_STEPS)) {
        pass->lanes = 0;
        pass->cost += in_place;
        return;
    }
    pass->cost += copied;
    bits_number(pass->lanes, 0, pass->positions);
    bits_number(pass->inside & ~pass->lanes, LANE_BITS, pass->positions);
}

static sweep sweep_of(const step *steps, size_t count, size_t tile_bits)
{
    sweep pass = {.steps = steps, .count = count, .inside = bit_mask(RUN_BITS) - 1};
    double use[INDEX_BITS] = {0};
    for (size_t i = 0; i < count; i++) {
        double cost = step_cost(&steps[i]);
        pass.cost += cost;
        pass.inside |= step_targets(&steps[i]);
        for (size_t rest = step_support(&steps[i]); rest; rest &= rest - 1)
            use[bits_lowest(rest)] += cost;
    }
    while (bits_count(pass.inside) < tile_bits)
        pass.inside |= pass.inside + 1;
    choose_lanes(&pass, use);
    return pass;
}

sweep_list sweeps_plan(nqv_context *ctx, step_list pending, size_t tile_bits)
{
    sweep_list plan = {array_new(ctx, pending.count, sizeof(sweep)), 0};
    while (plan.sweeps && pending.count > 0) {
        sweep pass = {.steps = pending.steps, .count = 1};
        if (pending.steps->form != STEP_WIDE)
            pass = sweep_of(pending.steps, bring_forward(pending, tile_bits), tile_bits);
        plan.sweeps[plan.count++] = pass;
        pending.steps += pass.count;
        pending.count -= pass.count;
    }
    return plan;
}
