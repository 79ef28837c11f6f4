/* All that ever leaves a loop, from the subspace that its rounds reach.
 *
 * On many qubits plain gates make negligible amplitudes: a search among 2^100 items starts with one
 * of 2^-50, and ends for certain. So a wide loop is not believed to trap a state. Any test states
 * may be tried for that, since finding a trap only makes the call give up. */
#include "branch/span.h"
#include "linalg/tiny.h"
#include "program/live.h"

/* A loop on more qubits than this is wide. */
#define MOST_NARROW_QUBITS 26

/* A state is seen to leave with this amplitude, which the rounding of a test state stays below. */
#define VISIBLE_AMPLITUDE (100 * NEGLIGIBLE_AMPLITUDE)

/* The state that lasts longest is looked for after 2 to this power of rounds. */
#define DOUBLINGS 32

/* A guard that the body never touches keeps its outcome exactly. */
static bool may_hide_a_leak(nqv_context *ctx, const nqv_program *loop)
{
    if (loop->on->count <= MOST_NARROW_QUBITS || !qubits_meet(loop->targets, loop->parts[0]->on))
        return false;
    const qubit_list *quantum = program_quantum(ctx, loop);
    return quantum && quantum->count > MOST_NARROW_QUBITS;
}

static bool is_visible(const list *exits, double aborted)
{
    return strands_weight(exits) + aborted > VISIBLE_AMPLITUDE * VISIBLE_AMPLITUDE;
}

/* The same as loses_weight(), under every scheduler of the body. */
static bool always_loses_weight(const closing *at, const strand *from, const list **images)
{
    nqv_context *ctx = at->run->ctx;
    engine each = *at->run;
    each.plan.spans = false;
    list *start = list_new(ctx);
    list_push(ctx, start, strand_copy(&each, from));
    const list *worlds = worlds_of(&each, at->loop->parts[0], start, at->around);
    bool loses = worlds != NULL;
    for (size_t i = 0; loses && i < worlds->count; i++) {
        const world *end = worlds->items[i];
        list *exits = list_new(ctx);
        *images = closing_entry(at, strands_copy(&each, end->strands), exits);
        loses = !failed(ctx) && is_visible(exits, end->lost);
    }
    return loses;
}

/* Whether a round from a strand is seen to leave or to abort. `images` receives what goes on. */
static bool loses_weight(const closing *at, const strand *from, const list **images)
{
    at->run->lost = 0;
    if (program_has(at->loop, HAS_CHOICE))
        return always_loses_weight(at, from, images);
    list *exits = list_new(at->run->ctx);
    *images = closing_round(at, from, exits);
    return !failed(at->run->ctx) && is_visible(exits, at->run->lost);
}

/* Gives up unless some later round from the strands loses weight. */
static void expect_leaving(const closing *whole, const list *strands)
{
    nqv_context *ctx = whole->run->ctx;
    scope temporaries = scope_open(ctx);
    closing at = *whole;
    at.faint = VISIBLE_AMPLITUDE;
    at.basis = list_new(ctx);
    bool leaves = false;
    for (size_t i = 0; strands && !leaves && !failed(ctx); i++) {
        closing_cover(&at, strands);
        if (failed(ctx) || i == at.basis->count)
            break;
        leaves = loses_weight(&at, at.basis->items[i], &strands);
    }
    if (!leaves && !failed(ctx))
        give_up(ctx, "%s is not seen to end, but on so many qubits it may end very rarely",
                program_title(ctx, at.loop));
    scope_close(ctx, temporaries);
}

/* Adds the coordinates of the strands in the basis to a column. */
static void add_coordinates(const closing *at, const list *strands, amplitude *column)
{
    for (size_t k = 0; strands && k < strands->count; k++)
        for (size_t j = 0; j < at->basis->count; j++)
            if (strands_alike(at->run, at->basis->items[j], strands->items[k]))
                column[j] += wave_inner(at->run->ctx, strand_at(at->basis, j)->state,
                                        strand_at(strands, k)->state);
}

/* The longest column of a high power of a matrix, as a unit vector; NULL if the power is zero. */
static const amplitude *lasting_column(nqv_context *ctx, amplitude *power, size_t size)
{
    amplitude *square = vectors_new(ctx, 0, size * size);
    if (!square)
        return NULL;
    for (int k = 0; k < DOUBLINGS; k++) {
        tiny_product(ctx, square, matrix_of(power, size, size), matrix_of(power, size, size));
        double length = failed(ctx) ? 0 : amplitudes_length(square, size * size);
        if (length <= VISIBLE_AMPLITUDE)
            return NULL;
        amplitudes_scale(power, 1 / length, square, size * size);
    }
    amplitude *longest = power;
    for (amplitude *column = power; column < power + size * size; column += size)
        if (amplitudes_length(column, size) > amplitudes_length(longest, size))
            longest = column;
    amplitudes_scale(longest, 1 / amplitudes_length(longest, size), longest, size);
    return longest;
}

/* The strands that have these coordinates, one for each value of the bits. */
static const list *strands_at(const closing *at, const amplitude *coordinates)
{
    nqv_context *ctx = at->run->ctx;
    list *sums = list_new(ctx);
    for (size_t j = 0; sums && j < at->basis->count; j++) {
        const strand *unit = at->basis->items[j];
        size_t k = 0;
        while (k < sums->count && !strands_alike(at->run, sums->items[k], unit))
            k++;
        if (k < sums->count) {
            wave_add(ctx, strand_at(sums, k)->state, coordinates[j], unit->state);
            continue;
        }
        wave *part = wave_copy(ctx, unit->state);
        wave_scale(ctx, part, coordinates[j]);
        list_push(ctx, sums, strand_with(at->run, unit, part));
    }
    return failed(ctx) ? NULL : sums;
}

/* A trapped state may be in the basis, or be a sum of states that each leave in part. */
static void expect_no_trap(const closing *at)
{
    nqv_context *ctx = at->run->ctx;
    engine before = *at->run;
    tally unused = tally_begin(ctx);
    size_t size = at->basis->count;
    amplitude *round =
        size > 1 && size <= MOST_DIMENSIONS ? vectors_zeroed(ctx, 0, size * size) : NULL;
    for (size_t i = 0; i < size && !failed(ctx); i++) {
        scope temporaries = scope_open(ctx);
        const list *images = NULL;
        if (!loses_weight(at, at->basis->items[i], &images))
            expect_leaving(at, images);
        if (round)
            add_coordinates(at, images, round + i * size);
        scope_close(ctx, temporaries);
    }
    const amplitude *lasting = round && !failed(ctx) ? lasting_column(ctx, round, size) : NULL;
    if (lasting)
        expect_leaving(at, strands_at(at, lasting));
    (void)tally_take(ctx, unused);
    *at->run = before;
}

list *strands_exits(engine *run, const nqv_program *loop, list *strands, const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    closing at = {run,          loop, program_live(ctx, loop, live), NULL, NEGLIGIBLE_AMPLITUDE,
                  list_new(ctx)};
    at.entering = program_live(ctx, loop->parts[0], at.around);
    list *exits = list_new(ctx);
    if (!strands || !at.entering || !exits)
        return NULL;
    context_stage(ctx, "looking for the subspace of a loop", -1);
    closing_cover(&at, strands_basis(run, closing_entry(&at, strands, exits), at.entering));
    for (size_t i = 0; i < at.basis->count && !failed(ctx); i++) {
        scope temporaries = scope_open(ctx);
        closing_cover(&at, closing_round(&at, at.basis->items[i], exits));
        scope_close(ctx, temporaries);
    }
    if (!failed(ctx) && may_hide_a_leak(ctx, loop))
        expect_no_trap(&at);
    ctx->assumed = true;
    return strands_basis(run, strands_tidy(run, exits, loop->on, live), live);
}
