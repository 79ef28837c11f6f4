/* Single strands, and splitting them on a measured qubit. */
#include "base/scatter.h"
#include "branch/branch.h"

#include <string.h>

#define MOST_STRANDS 65536

static size_t notes_size(const engine *run)
{
    return run->all->count * sizeof(uint32_t);
}

strand *strand_with(const engine *run, const strand *like, wave *state)
{
    strand *made = state ? object_new(run->ctx, sizeof *made + notes_size(run)) : NULL;
    if (!made)
        return NULL;
    if (like) {
        made->hash = like->hash;
        memcpy(made->notes, like->notes, notes_size(run));
    }
    made->state = object_hold(made, state);
    return made;
}

strand *strand_copy(const engine *run, const strand *source)
{
    return strand_with(run, source, wave_copy(run->ctx, source->state));
}

list *strands_start(const engine *run, const placed *steps, size_t count)
{
    wave *state = run ? wave_copy(run->ctx, run->zero) : NULL;
    if (!state)
        return NULL;
    wave_apply(run->ctx, state, steps, count, 1);
    list *strands = list_new(run->ctx);
    return list_push(run->ctx, strands, strand_with(run, NULL, state)) ? strands : NULL;
}

list *strands_copy(const engine *run, const list *strands)
{
    list *copies = strands ? list_new(run->ctx) : NULL;
    scope temporaries = scope_open(run->ctx);
    for (size_t i = 0; copies && i < strands->count; i++)
        list_push(run->ctx, copies, strand_copy(run, strands->items[i]));
    return scope_truth(run->ctx, temporaries, true) ? copies : NULL;
}

static uint64_t hash_of(size_t position, uint32_t note)
{
    return note == NOTE_PLAIN ? 0 : bits_scatter((uint64_t)position << 32 | note);
}

void strand_note(strand *noted, size_t position, uint32_t note)
{
    noted->hash ^= hash_of(position, noted->notes[position]) ^ hash_of(position, note);
    noted->compact = noted->compact && noted->notes[position] == note;
    noted->notes[position] = note;
}

bool strands_alike(const engine *run, const strand *a, const strand *b)
{
    return a->hash == b->hash && memcmp(a->notes, b->notes, notes_size(run)) == 0;
}

double strands_weight(const list *strands)
{
    double weight = 0;
    for (size_t i = 0; strands && i < strands->count; i++)
        weight += wave_weight(strand_at(strands, i)->state);
    return weight;
}

list *strands_join(const engine *run, list *strands, const list *more)
{
    for (size_t i = 0; strands && more && i < more->count; i++)
        list_push(run->ctx, strands, more->items[i]);
    return more && !failed(run->ctx) ? strands : NULL;
}

static void settle(const engine *run, strand *half, size_t position, bool value, bool kept)
{
    nqv_context *ctx = run->ctx;
    if (!half || failed(ctx))
        return;
    run->plan.medium->take(ctx, half->state, run->all->ids[position], value);
    if (value && kept)
        wave_apply(ctx, half->state,
                   &(placed){run->flip, qubits_new(ctx, &run->all->ids[position], 1)}, 1, 1);
    half->compact = false;
    if (half->notes[position] != NOTE_MEASURED)
        return;
    strand_note(half, position, NOTE_PLAIN);
    for (size_t k = 0; k < run->all->count; k++)
        if (half->notes[k] == NOTE_COPY + position)
            strand_note(half, k, value ? NOTE_ONE : NOTE_PLAIN);
}

void strand_split(const engine *run, strand *whole, size_t position, bool kept, strand *halves[2])
{
    nqv_context *ctx = run->ctx;
    double weights[2] = {0, 0};
    if (!failed(ctx))
        run->plan.medium->chances(ctx, whole->state, run->all->ids[position], weights);
    for (size_t value = 0; value < 2; value++) {
        bool faint = weights[value] <= WAVE_CUTOFF * WAVE_CUTOFF;
        ctx->rounding += faint ? sqrt(weights[value]) : 0;
        halves[value] = faint ? NULL : whole;
    }
    if (halves[0] && halves[1])
        halves[1] = strand_copy(run, whole);
    settle(run, halves[0], position, false, kept);
    settle(run, halves[1], position, true, kept);
    if (failed(ctx))
        halves[0] = halves[1] = NULL;
}

/* The measured qubit that a variable waits for, or SIZE_MAX. */
static size_t awaited(const strand *noted, size_t position)
{
    uint32_t note = noted->notes[position];
    if (note >= NOTE_COPY)
        return note - NOTE_COPY;
    return note == NOTE_MEASURED ? position : SIZE_MAX;
}

static list *resolve_one(const engine *run, list *strands, size_t position, const qubit_list *live)
{
    size_t first = 0;
    while (first < strands->count && awaited(strands->items[first], position) == SIZE_MAX)
        first++;
    if (first == strands->count)
        return strands;
    list *resolved = list_new(run->ctx);
    for (size_t i = 0; i < strands->count && strands_fit(run, resolved); i++) {
        scope temporaries = scope_open(run->ctx);
        strand *halves[2] = {strand_at(strands, i), NULL};
        size_t measured = awaited(halves[0], position);
        if (measured != SIZE_MAX)
            strand_split(run, halves[0], measured, qubits_have(live, run->all->ids[measured]),
                         halves);
        for (size_t value = 0; value < 2; value++)
            if (halves[value])
                list_push(run->ctx, resolved, halves[value]);
        scope_close(run->ctx, temporaries);
    }
    return failed(run->ctx) ? NULL : resolved;
}

list *strands_resolve(const engine *run, list *strands, const qubit_list *listed,
                      const qubit_list *live)
{
    if (!listed || !live)
        return NULL;
    for (size_t k = 0; strands && k < listed->count; k++)
        strands = resolve_one(run, strands, engine_position(run, listed->ids[k]), live);
    return strands;
}

bool strands_fit(const engine *run, const list *strands)
{
    if (strands && strands->count > MOST_STRANDS)
        give_up(run->ctx, "the run has more than %d branches", MOST_STRANDS);
    return strands && !failed(run->ctx);
}
