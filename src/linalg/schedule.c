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
#define COST_OF_COPYING 0.9
#define LANE_PENALTY 2

/* A scattered tile falls in few sets of the cache, so it stays in place for only this many steps.
 */
#define MOST_SCATTERED_STEPS 1

/* A step with this many controls outside the tile reaches at most one tile in eight. */
#define RARE_CONTROLS 3

/* The work of planning one sweep. */
#define WORK_PER_SWEEP 1000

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
    if (in_place <= copied && (contiguous || pass->usual.count <= MOST_SCATTERED_STEPS)) {
        pass->lanes = 0;
        pass->cost += in_place;
        return;
    }
    pass->cost += copied;
    bits_number(pass->lanes, 0, pass->positions);
    bits_number(pass->inside & ~pass->lanes, LANE_BITS, pass->positions);
}

static size_t inside_for(step_list steps, size_t tile_bits)
{
    size_t inside = bit_mask(RUN_BITS) - 1;
    for (size_t i = 0; i < steps.count; i++)
        inside |= step_targets(&steps.steps[i]);
    while (bits_count(inside) < tile_bits)
        inside |= inside + 1;
    return inside;
}

static bool is_rare(const step *narrow, size_t inside)
{
    return bits_count(narrow->controls & ~inside) >= RARE_CONTROLS;
}

/* A rare step, such as a reflection about a basis state, keeps the steps around it from fusing. */
static void set_rare_aside(nqv_context *ctx, sweep *pass, kernel_path path)
{
    size_t rare_count = 0;
    for (size_t i = 0; i < pass->all.count; i++)
        rare_count += is_rare(&pass->all.steps[i], pass->inside);
    step *sorted = rare_count ? array_new(ctx, pass->all.count, sizeof *sorted) : NULL;
    if (!sorted)
        return;
    pass->rare = (step_list){sorted, 0};
    step_list others = {sorted + rare_count, 0};
    for (size_t i = 0; i < pass->all.count; i++) {
        step_list *kind = is_rare(&pass->all.steps[i], pass->inside) ? &pass->rare : &others;
        kind->steps[kind->count++] = pass->all.steps[i];
    }
    pass->usual = fuse_steps(ctx, others, path);
}

static sweep sweep_of(nqv_context *ctx, step_list steps, size_t tile_bits, kernel_path path)
{
    sweep pass = {.all = steps, .usual = steps, .inside = inside_for(steps, tile_bits)};
    set_rare_aside(ctx, &pass, path);
    double use[INDEX_BITS] = {0};
    for (size_t i = 0; i < pass.usual.count; i++) {
        const step *next = &pass.usual.steps[i];
        double cost = step_cost(next);
        pass.cost += cost;
        for (size_t rest = step_support(next); rest; rest &= rest - 1)
            use[bits_lowest(rest)] += cost;
    }
    choose_lanes(&pass, use);
    return pass;
}

sweep_list sweeps_plan(nqv_context *ctx, step_list pending, size_t tile_bits, kernel_path path)
{
    sweep_list plan = {array_new(ctx, pending.count, sizeof(sweep)), 0};
    while (pending.count > 0 && context_spend(ctx, WORK_PER_SWEEP)) {
        sweep pass = {.all = {pending.steps, 1}};
        if (pending.steps->form != STEP_WIDE) {
            pass.all.count = bring_forward(pending, tile_bits);
            pass = sweep_of(ctx, pass.all, tile_bits, path);
        }
        plan.sweeps[plan.count++] = pass;
        pending.steps += pass.all.count;
        pending.count -= pass.all.count;
    }
    return failed(ctx) ? (sweep_list){NULL, 0} : plan;
}
