/* Choosing how to run a circuit: gate by gate, as a power of its matrix, or fused and in sweeps. */
#include "linalg/circuit_path.h"

#include "linalg/panel.h"
#include "linalg/sweep.h"
#include "linalg/wide.h"

#include <math.h>
#include <string.h>

/* Up to this many entries and rounds, planning would cost more than it saves. */
#define MOST_DIRECT_ENTRIES (1 << SMALLEST_TILE_BITS)
#define MOST_DIRECT_ROUNDS 8

/* The work of a typical gate: to start it, and for each amplitude. */
#define WORK_PER_GATE 50
#define WORK_PER_AMPLITUDE 0.4

/* A circuit that runs once is planned so many gates at a time, which bounds the plan's memory. */
#define WINDOW 4096

/* Short rounds are written out up to this many steps, so that sweeps reach across their ends. */
#define UNROLLED_STEPS 512

/* A thread pays for its start with this much work, and for each wake-up with this many tiles. */
#define WORK_PER_THREAD 2e5
#define TILES_PER_THREAD 2

/* From this much work, a run names itself to the progress callback. */
#define LONG_RUN 1e8

/* A circuit on more bits is never turned into its matrix; nor one of fewer rounds. */
#define WIDEST_POWER 10
#define LEAST_POWER 16

typedef struct circuit {
    const gate *gates;
    size_t count;
    uint64_t rounds;
} circuit;

typedef struct runner {
    nqv_context *ctx;
    tile all;
    crew *team;
    bool reporting;
    double done;  /* the share of the run that is over… */
    double share; /* …and that of one step on one amplitude */
} runner;

static double work_of(circuit whole, size_t length)
{
    return (double)whole.rounds * (double)whole.count *
           (WORK_PER_GATE + WORK_PER_AMPLITUDE * (double)length);
}

static bool apply_step(nqv_context *ctx, const step *next, const tile *all)
{
    if (next->form == STEP_WIDE)
        return wide_apply(ctx, next->wide, all);
    if (!context_spend(ctx, WORK_PER_GATE + step_cost(next) * (double)all->length))
        return false;
    step_apply(next, all);
    return true;
}

static void run_directly(nqv_context *ctx, circuit whole, const tile *all)
{
    amplitude room[STEP_ENTRIES];
    scope temporaries = scope_open(ctx);
    for (uint64_t round = 0; round < whole.rounds; round++) {
        for (const gate *next = whole.gates; next < whole.gates + whole.count; next++) {
            step ready = next->width <= KERNEL_WIDTH ? step_of_gate(next, room)
                                                     : (step){.form = STEP_WIDE,
                                                              .controls = gate_support(next),
                                                              .wide = wide_prepare(ctx, next)};
            if (!scope_truth(ctx, temporaries, apply_step(ctx, &ready, all)))
                return;
        }
    }
}

static void advance(runner *run, size_t steps, size_t length)
{
    run->done += run->share * (double)steps * (double)length;
    if (run->reporting)
        context_stage(run->ctx, "applying gates", fmin(run->done, 1));
}

static void run_untiled(runner *run, step_list fused, uint64_t rounds, const tile *part)
{
    for (uint64_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < fused.count; i++)
            if (!apply_step(run->ctx, &fused.steps[i], part))
                return;
        advance(run, fused.count, part->length);
    }
}

/* Plans `copies` rounds as one, and runs that `repeats` times. */
static void run_unrolled(runner *run, step_list fused, size_t copies, uint64_t repeats,
                         const tile *part, size_t tile_bits)
{
    nqv_context *ctx = run->ctx;
    scope temporaries = scope_open(ctx);
    step_list unrolled = {array_new(ctx, copies * fused.count, sizeof(step)), copies * fused.count};
    for (size_t i = 0; unrolled.steps && i < copies; i++)
        memcpy(unrolled.steps + i * fused.count, fused.steps, fused.count * sizeof(step));
    sweep_list plan = sweeps_plan(ctx, unrolled, tile_bits, part->path);
    for (uint64_t repeat = 0; repeat < repeats && !failed(ctx); repeat++)
        for (size_t i = 0; i < plan.count && sweep_apply(ctx, &plan.sweeps[i], part, run->team);
             i++)
            advance(run, plan.sweeps[i].all.count, part->length);
    scope_close(ctx, temporaries);
}

static void run_tiled(runner *run, step_list fused, uint64_t rounds, const tile *part,
                      size_t tile_bits)
{
    size_t copies = size_max(UNROLLED_STEPS / fused.count, 1);
    if (rounds >= copies)
        run_unrolled(run, fused, copies, rounds / copies, part, tile_bits);
    if (rounds % copies > 0)
        run_unrolled(run, fused, (size_t)(rounds % copies), 1, part, tile_bits);
}

/* A tile may span several short vectors; those left over are then run with smaller tiles. */
static void run_steps(runner *run, step_list fused, uint64_t rounds)
{
    tile rest = run->all;
    while (rest.length > MOST_DIRECT_ENTRIES) {
        size_t tile_bits = size_min(bits_highest(rest.length), LARGEST_TILE_BITS);
        tile part = rest;
        part.length = rest.length >> tile_bits << tile_bits;
        run_tiled(run, fused, rounds, &part, tile_bits);
        rest.entries += part.length;
        rest.length -= part.length;
    }
    if (rest.length > 0)
        run_untiled(run, fused, rounds, &rest);
}

static crew *crew_for(nqv_context *ctx, double work, size_t length)
{
    size_t tile_length = size_min(length, dimension_of(LARGEST_TILE_BITS));
    size_t most = size_min(ctx->threads, length / tile_length / TILES_PER_THREAD);
    size_t size = (size_t)fmin((double)most, work / WORK_PER_THREAD);
    return crew_start(ctx, size_max(size, 1), tile_length);
}

static void run_planned(nqv_context *ctx, circuit whole, const tile *all)
{
    double work = work_of(whole, all->length);
    runner run = {ctx, *all, crew_for(ctx, work, all->length), work >= LONG_RUN, 0, 0};
    const char *outer_stage = ctx->stage;
    double outer_fraction = ctx->fraction;
    advance(&run, 0, 0);
    size_t window = whole.rounds == 1 ? WINDOW : whole.count;
    scope temporaries = scope_open(ctx);
    for (size_t first = 0; first < whole.count && !failed(ctx); first += window) {
        size_t count = size_min(window, whole.count - first);
        step_list fused = fuse_gates(ctx, whole.gates + first, count, all->path);
        if (fused.count > 0) {
            double applications = (double)whole.rounds * (double)fused.count * (double)all->length;
            run.share = (double)count / (double)whole.count / applications;
            run_steps(&run, fused, whole.rounds);
        }
        scope_close(ctx, temporaries);
    }
    context_stage(ctx, outer_stage, outer_fraction);
    crew_finish(run.team);
}

static void repeat_passes(nqv_context *ctx, circuit whole, const tile *all)
{
    if (all->length <= MOST_DIRECT_ENTRIES && whole.rounds <= MOST_DIRECT_ROUNDS)
        run_directly(ctx, whole, all);
    else
        run_planned(ctx, whole, all);
}

/* The matrix of one round, on the bits of its support. */
static const amplitude *matrix_of_round(nqv_context *ctx, circuit whole, size_t support,
                                        kernel_path path)
{
    size_t width = bits_count(support);
    size_t rows = dimension_of(width);
    gate *moved = array_new(ctx, whole.count, sizeof *moved);
    amplitude *columns = vectors_zeroed(ctx, width, rows);
    if (!moved || !columns)
        return NULL;
    unsigned char positions[INDEX_BITS];
    bits_number(support, 0, positions);
    for (size_t i = 0; i < whole.count; i++) {
        moved[i] = whole.gates[i];
        moved[i].controls = bits_moved((size_t)moved[i].controls, positions);
        for (size_t k = 0; k < moved[i].width; k++)
            moved[i].bits[k] = positions[moved[i].bits[k]];
    }
    for (size_t i = 0; i < rows; i++)
        columns[i * (rows + 1)] = 1;
    tile all = tile_of_all(columns, rows * rows, path);
    repeat_passes(ctx, (circuit){moved, whole.count, 1}, &all);
    return columns;
}

static const amplitude *power_of(nqv_context *ctx, const amplitude *base, size_t rows,
                                 uint64_t exponent)
{
    if (exponent == 1)
        return base;
    scope temporaries = scope_open(ctx);
    matrix root = matrix_of(power_of(ctx, base, rows, exponent / 2), rows, rows);
    const amplitude *power = matrix_product(ctx, root, root);
    if (exponent % 2)
        power = matrix_product(ctx, matrix_of(power, rows, rows), matrix_of(base, rows, rows));
    return scope_keep(ctx, temporaries, power);
}

static void run_as_power(nqv_context *ctx, circuit whole, size_t support, const tile *all)
{
    scope temporaries = scope_open(ctx);
    gate power = {.form = GATE_DENSE};
    for (size_t rest = support; rest; rest ^= bit_mask(bits_highest(rest)))
        power.bits[power.width++] = (unsigned char)bits_highest(rest);
    power.entries = power_of(ctx, matrix_of_round(ctx, whole, support, all->path),
                             dimension_of(power.width), whole.rounds);
    if (!failed(ctx))
        repeat_passes(ctx, (circuit){&power, 1, 1}, all);
    scope_close(ctx, temporaries);
}

static bool power_pays(circuit whole, size_t width, size_t length)
{
    if (width > WIDEST_POWER)
        return false;
    size_t rows = dimension_of(width);
    double products = 2 * log2((double)whole.rounds);
    double terms = (double)rows * (products * (double)(rows * rows) + (double)length);
    double building = work_of((circuit){whole.gates, whole.count, 1}, rows * rows);
    return building + WORK_PER_PRODUCT_TERM * terms < work_of(whole, length);
}

bool circuit_run_with(nqv_context *ctx, const gate *gates, size_t gate_count, uint64_t rounds,
                      amplitude *vectors, size_t bits, size_t vector_count, kernel_path path)
{
    if (failed(ctx) || !gates || !vectors || gate_count == 0 || rounds == 0 || vector_count == 0)
        return !failed(ctx);
    circuit whole = {gates, gate_count, rounds};
    tile all = tile_of_all(vectors, vector_count << bits, path);
    size_t support = 0;
    for (size_t i = 0; rounds >= LEAST_POWER && i < gate_count; i++)
        support |= gate_support(&gates[i]);
    if (rounds >= LEAST_POWER && power_pays(whole, bits_count(support), all.length))
        run_as_power(ctx, whole, support, &all);
    else
        repeat_passes(ctx, whole, &all);
    return !failed(ctx);
}

bool circuit_run(nqv_context *ctx, const gate *gates, size_t gate_count, uint64_t rounds,
                 amplitude *vectors, size_t bits, size_t vector_count)
{
    return circuit_run_with(ctx, gates, gate_count, rounds, vectors, bits, vector_count,
                            kernel_best_path());
}
