#include "linalg/fusion.h"

#include "linalg/panel.h"
#include "linalg/wide.h"

#include <string.h>

/* The work of trying to fuse one gate. */
#define WORK_PER_GATE 300

typedef struct fuser {
    nqv_context *ctx;
    kernel_path path;
    step_list made;            /* a step that has moved on leaves a gap, without entries */
    size_t latest[INDEX_BITS]; /* for each bit, the steps up to the last that depends on it */
    amplitude phase;           /* a factor of the whole that no step has yet */
} fuser;

static bool is_gap(const step *slot)
{
    return !slot->entries && !slot->wide;
}

/* The step, with entries of its own. */
static step stored(nqv_context *ctx, step narrow)
{
    narrow.entries = amplitudes_copy(ctx, narrow.entries, step_entry_count(&narrow));
    return narrow;
}

/* `first` and then `second`, on the bits `inside`; they share the controls outside. */
static step product_of(const step *first, const step *second, size_t inside, kernel_path path,
                       amplitude *room)
{
    step product = {.width = bits_count(inside),
                    .controls = first->controls & ~inside,
                    .pattern = first->pattern & ~inside};
    size_t rows = dimension_of(product.width);
    unsigned char positions[INDEX_BITS];
    bits_number(inside, 0, positions);
    for (size_t rest = inside, i = product.width; rest; rest &= rest - 1)
        product.bits[--i] = (unsigned char)bits_lowest(rest);
    memset(room, 0, rows * rows * sizeof *room);
    for (size_t i = 0; i < rows; i++)
        room[i * (rows + 1)] = 1;
    tile columns = {room, rows * rows, 0, inside, product.pattern, positions, path};
    step_apply(first, &columns);
    step_apply(second, &columns);
    step_simplify(&product, room);
    return product;
}

/* Writes the product of two steps, if that is cheaper than both. It may replace either. */
static bool fuse(fuser *state, const step *first, const step *second, step *fused)
{
    if (first->form == STEP_WIDE || second->form == STEP_WIDE || failed(state->ctx))
        return false;
    size_t shared = first->controls & second->controls & ~(first->pattern ^ second->pattern);
    size_t inside = (step_support(first) | step_support(second)) & ~shared;
    size_t width = bits_count(inside);
    step_form likely = first->form > second->form ? first->form : second->form;
    double apart = step_cost(first) + step_cost(second);
    if (width > KERNEL_WIDTH || step_form_cost(likely, width, bits_count(shared)) > apart)
        return false;
    amplitude room[STEP_ENTRIES];
    step product = product_of(first, second, inside, state->path, room);
    if (step_cost(&product) > apart)
        return false;
    *fused = stored(state->ctx, product);
    return true;
}

static size_t latest_among(const fuser *state, size_t support)
{
    size_t latest = 0;
    for (; support; support &= support - 1)
        latest = size_max(latest, state->latest[bits_lowest(support)]);
    return latest;
}

static void note_latest(fuser *state, size_t support, size_t latest)
{
    for (; support; support &= support - 1)
        state->latest[bits_lowest(support)] = latest;
}

/* Takes into `next` the steps on its bits that nothing has followed yet. */
static void absorb_earlier(fuser *state, step *next)
{
    for (size_t rest = step_support(next); rest; rest &= rest - 1) {
        size_t latest = state->latest[bits_lowest(rest)];
        step *earlier = latest ? &state->made.steps[latest - 1] : NULL;
        if (earlier && !is_gap(earlier) && latest_among(state, step_support(earlier)) == latest &&
            fuse(state, earlier, next, next))
            earlier->entries = NULL;
    }
}

/* A step commutes with all after the last that shares a bit with it, so it can join that one. */
static void add_step(fuser *state, step next)
{
    if (!state->made.steps)
        return;
    size_t support = step_support(&next);
    size_t latest = latest_among(state, support);
    step *earlier = latest ? &state->made.steps[latest - 1] : NULL;
    if (earlier && fuse(state, earlier, &next, earlier)) {
        note_latest(state, support, latest);
        return;
    }
    if (next.form != STEP_WIDE)
        next = stored(state->ctx, next);
    absorb_earlier(state, &next);
    state->made.steps[state->made.count++] = next;
    note_latest(state, step_support(&next), state->made.count);
}

static void add_wide(fuser *state, const gate *source, amplitude *room)
{
    wide_gate *wide = wide_prepare(state->ctx, source);
    if (!wide)
        return;
    size_t controls = (size_t)source->controls;
    amplitude phase = wide_extract_phase(state->ctx, wide);
    if (controls == 0)
        state->phase = amplitude_times(state->phase, phase);
    else if (phase != 1)
        add_step(state, step_of_factor(&phase, controls, controls));
    step next = {.form = STEP_WIDE, .controls = gate_support(&wide->source), .wide = wide};
    (void)wide_as_factor(wide, &next, room);
    add_step(state, next);
}

/* Closes the gaps, and fuses neighbours whether or not they share a bit. */
static void join_neighbours(fuser *state)
{
    step *steps = state->made.steps;
    size_t count = 0;
    for (size_t i = 0; i < state->made.count; i++) {
        if (is_gap(&steps[i]))
            continue;
        if (count == 0 || !fuse(state, &steps[count - 1], &steps[i], &steps[count - 1]))
            steps[count++] = steps[i];
    }
    state->made.count = count;
}

static void place_phase(fuser *state)
{
    step factor = step_of_factor(&state->phase, 0, 0);
    for (size_t i = 0; i < state->made.count; i++)
        if (fuse(state, &state->made.steps[i], &factor, &state->made.steps[i]))
            return;
    state->made.steps[state->made.count++] = stored(state->ctx, factor);
}

static fuser fuser_new(nqv_context *ctx, size_t capacity, kernel_path path)
{
    step_list made = {array_new(ctx, capacity, sizeof(step)), 0};
    return (fuser){.ctx = ctx, .path = path, .made = made, .phase = 1};
}

static step_list finish(fuser *state)
{
    join_neighbours(state);
    if (state->phase != 1 && !failed(state->ctx))
        place_phase(state);
    return failed(state->ctx) ? (step_list){NULL, 0} : state->made;
}

step_list fuse_gates(nqv_context *ctx, const gate *gates, size_t count, kernel_path path)
{
    /* A wide gate may leave a phase as a second step. */
    size_t capacity = count;
    for (size_t i = 0; i < count; i++)
        capacity += gates[i].width > KERNEL_WIDTH;
    fuser state = fuser_new(ctx, capacity, path);
    amplitude room[STEP_ENTRIES];
    for (size_t i = 0; i < count && context_spend(ctx, WORK_PER_GATE); i++) {
        if (gates[i].width > KERNEL_WIDTH)
            add_wide(&state, &gates[i], room);
        else
            add_step(&state, step_of_gate(&gates[i], room));
    }
    return finish(&state);
}

step_list fuse_steps(nqv_context *ctx, step_list narrow, kernel_path path)
{
    fuser state = fuser_new(ctx, narrow.count, path);
    for (size_t i = 0; i < narrow.count && context_spend(ctx, WORK_PER_GATE); i++)
        add_step(&state, narrow.steps[i]);
    return finish(&state);
}
