#include "certificate/sparse.h"

#include "base/scatter.h"
#include "linalg/rounding.h"

#include <string.h>

/* The ports whose frames are multiplied out even if the two sides share them. */
#define MOST_PLAIN_PORTS 8

#define WORK_PER_GATE 100
#define WORK_PER_TERM 40

sparse_state *sparse_new(nqv_context *ctx, size_t wires, size_t most_terms)
{
    sparse_state *state = object_new(ctx, sizeof *state);
    size_t words = wires / KEY_BITS + 1;
    if (!state)
        return NULL;
    *state = (sparse_state){.ctx = ctx,
                            .wires = wires,
                            .words = words,
                            .count = 1,
                            .keys = object_hold(state, array_zeroed(ctx, words, sizeof(uint64_t))),
                            .values = object_hold(state, vectors_new(ctx, 0, 1)),
                            .frames = object_hold(state, array_new(ctx, wires, sizeof(square))),
                            .has_frame = object_hold(state, array_zeroed(ctx, wires, sizeof(bool))),
                            .most_terms = most_terms};
    if (failed(ctx))
        return NULL;
    *state->values = 1;
    return state;
}

void sparse_turn(sparse_state *state, wire on, square by)
{
    state->frames[on] = state->has_frame[on] ? square_product(by, state->frames[on]) : by;
    state->has_frame[on] = true;
    state->error += rounding_of(2);
}

static wire wire_of(const operation *step, size_t operand, const wire *renamed)
{
    return renamed ? renamed[step->operands[operand].on] : step->operands[operand].on;
}

/* The gate's column for a term, or SIZE_MAX if its controls are false. */
static size_t column_for(const operation *step, const wire *renamed, const uint64_t *key)
{
    size_t column = 0;
    for (size_t k = 0; k < operation_width(step); k++) {
        bool value = key_has(key, wire_of(step, k, renamed));
        if (k < step->controls && value == step->operands[k].negated)
            return SIZE_MAX;
        column = k < step->controls ? 0 : 2 * column + value;
    }
    return column;
}

static void flip_targets(const operation *step, const wire *renamed, uint64_t *key, size_t flips)
{
    for (size_t k = operation_width(step); flips > 0; flips /= 2)
        if (k--, flips & 1)
            key_flip(key, wire_of(step, k, renamed));
}

/* The most entries in a column. */
static size_t branching(const operation *step)
{
    size_t dimension = dimension_of(step->targets);
    size_t most = 0;
    for (size_t column = 0; column < dimension; column++) {
        size_t count = 0;
        for (size_t row = 0; row < dimension; row++)
            count += weight_of(step->matrix[column * dimension + row]) > 0;
        most = count > most ? count : most;
    }
    return most;
}

static void permute(sparse_state *state, const operation *step, const wire *renamed)
{
    size_t dimension = dimension_of(step->targets);
    for (size_t i = 0; i < state->count; i++) {
        uint64_t *key = state->keys + i * state->words;
        size_t column = column_for(step, renamed, key);
        if (column == SIZE_MAX)
            continue;
        size_t row = 0;
        while (row + 1 < dimension && weight_of(step->matrix[column * dimension + row]) == 0)
            row++;
        flip_targets(step, renamed, key, row ^ column);
        state->values[i] =
            amplitude_times(state->values[i], step->matrix[column * dimension + row]);
    }
}

/* Terms in the making, with a table that finds them by their keys. */
typedef struct sum_of_terms {
    size_t words;
    size_t count;
    uint64_t *keys;
    amplitude *values;
    size_t *slots;
    size_t slot_count;
} sum_of_terms;

/* Adds to the term whose key has been written after the last. */
static void add_written(sum_of_terms *sum, amplitude value)
{
    const uint64_t *key = sum->keys + sum->count * sum->words;
    uint64_t hash = 0;
    for (size_t i = 0; i < sum->words; i++)
        hash = bits_scatter(hash ^ key[i]);
    size_t slot = hash & (sum->slot_count - 1);
    while (sum->slots[slot] && memcmp(sum->keys + (sum->slots[slot] - 1) * sum->words, key,
                                      sum->words * sizeof *key) != 0)
        slot = (slot + 1) & (sum->slot_count - 1);
    if (!sum->slots[slot]) {
        sum->values[sum->count] = 0;
        sum->slots[slot] = ++sum->count;
    }
    sum->values[sum->slots[slot] - 1] += value;
}

/* The state takes the terms that are more than rounding. */
static void adopt(sparse_state *state, const sum_of_terms *sum)
{
    double dropped = 0;
    size_t kept = 0;
    for (size_t i = 0; i < sum->count; i++) {
        if (weight_of(sum->values[i]) < ROUNDING_RESIDUE * ROUNDING_RESIDUE) {
            dropped += weight_of(sum->values[i]);
            continue;
        }
        memmove(sum->keys + kept * sum->words, sum->keys + i * sum->words,
                sum->words * sizeof(uint64_t));
        sum->values[kept++] = sum->values[i];
    }
    object_drop(state, state->keys);
    object_drop(state, state->values);
    state->keys = object_hold(state, sum->keys);
    state->values = object_hold(state, sum->values);
    state->count = failed(state->ctx) ? 0 : kept;
    state->error += sqrt(dropped);
    if (kept > state->most_terms)
        give_up(state->ctx, "a state has more than %zu terms", state->most_terms);
}

static void branch(sparse_state *state, const operation *step, const wire *renamed, size_t ways)
{
    nqv_context *ctx = state->ctx;
    scope temporaries = scope_open(ctx);
    size_t most = state->count * ways + 1;
    sum_of_terms sum = {.words = state->words, .slot_count = 4};
    while (sum.slot_count < 2 * most)
        sum.slot_count *= 2;
    sum.keys = array_new(ctx, most * sum.words, sizeof(uint64_t));
    sum.values = vectors_new(ctx, 0, most);
    sum.slots = array_zeroed(ctx, sum.slot_count, sizeof(size_t));
    size_t dimension = dimension_of(step->targets);
    bool may_go = context_spend(ctx, WORK_PER_TERM * (double)most);
    for (size_t i = 0; may_go && i < state->count; i++) {
        const uint64_t *key = state->keys + i * sum.words;
        size_t column = column_for(step, renamed, key);
        for (size_t row = 0; row < (column == SIZE_MAX ? 1 : dimension); row++) {
            amplitude factor = column == SIZE_MAX ? 1 : step->matrix[column * dimension + row];
            if (weight_of(factor) == 0)
                continue;
            uint64_t *image =
                memcpy(sum.keys + sum.count * sum.words, key, sum.words * sizeof *key);
            flip_targets(step, renamed, image, column == SIZE_MAX ? 0 : row ^ column);
            add_written(&sum, amplitude_times(factor, state->values[i]));
        }
    }
    if (may_go)
        adopt(state, &sum);
    scope_close(ctx, temporaries);
}

static void multiply(sparse_state *state, const operation *step, const wire *renamed)
{
    size_t ways = branching(step);
    state->error += rounding_of(ways);
    if (!context_spend(state->ctx, WORK_PER_GATE + 10 * (double)state->count))
        return;
    if (ways == 1)
        permute(state, step, renamed);
    else
        branch(state, step, renamed, ways);
}

/* Multiplies a wire's frame out. */
static void settle(sparse_state *state, wire on)
{
    if (!state->has_frame[on])
        return;
    state->has_frame[on] = false;
    square frame = state->frames[on];
    for (size_t i = 0; i < 4; i++) {
        if (size_of(frame.at[i]) < ROUNDING_RESIDUE) {
            state->error += size_of(frame.at[i]);
            frame.at[i] = 0;
        }
    }
    multiply(state, &(operation){0, 1, &(literal){on, false}, frame.at, 0}, NULL);
}

void sparse_apply(sparse_state *state, const operation *step, const wire *renamed)
{
    if (step->controls == 0 && step->targets == 1) {
        sparse_turn(state, wire_of(step, 0, renamed), square_of(step->matrix));
        context_spend(state->ctx, WORK_PER_TERM);
        return;
    }
    for (size_t k = 0; k < operation_width(step); k++)
        settle(state, wire_of(step, k, renamed));
    multiply(state, step, renamed);
}

double sparse_stray(sparse_state *state, const bool *marked)
{
    for (wire on = 0; on < state->wires; on++)
        if (marked[on])
            settle(state, on);
    double weight = 0;
    for (size_t i = 0; i < state->count; i++) {
        bool strays = false;
        for (size_t on = 0; on < state->wires && !strays; on++)
            strays = marked[on] && key_has(state->keys + i * state->words, on);
        weight += strays ? weight_of(state->values[i]) : 0;
    }
    return sqrt(weight);
}

static void add_outputs(spread *outputs, const sparse_state *state, const sparse_port *ports,
                        size_t side)
{
    for (size_t i = 0; i < state->count && context_spend(state->ctx, (double)outputs->ports); i++) {
        const uint64_t *values = state->keys + i * state->words;
        uint64_t *key = spread_add(state->ctx, outputs, (spread_term){side, 0, state->values[i]});
        if (!key)
            return;
        uint64_t *environment = spread_environment(outputs, key);
        memcpy(environment, values, state->words * sizeof *values);
        for (size_t port = 0; port < outputs->ports; port++) {
            literal read = ports[port].value;
            bool is_set = read.on != NO_WIRE && key_has(values, read.on);
            if (is_set != read.negated)
                spread_flip_port(outputs, key, port);
            if (is_set && !ports[port].is_classical)
                key_flip(environment, read.on);
        }
    }
}

const spread *sparse_outputs(sparse_state *const states[SIDES], sparse_port *const ports[SIDES],
                             size_t count, bool *turned)
{
    size_t wires = states[states[0]->wires < states[1]->wires]->wires;
    spread *outputs = spread_new(states[0]->ctx, count, wires, 1);
    for (size_t i = 0, spreading = 0; outputs && i < count; i++) {
        wire on[SIDES] = {ports[0][i].value.on, ports[1][i].value.on};
        if (ports[0][i].is_classical && ports[1][i].is_classical)
            key_flip(outputs->classical, i);
        if (!ports[0][i].is_classical && !ports[1][i].is_classical && states[0]->has_frame[on[0]]) {
            square frame = states[0]->frames[on[0]];
            double off =
                fmin(square_off_diagonal(frame), square_off_diagonal(square_flipped(frame)));
            if (off > ROUNDING_RESIDUE && ++spreading > MOST_PLAIN_PORTS) {
                sparse_turn(states[1], on[1], square_adjoint(frame));
                states[0]->has_frame[on[0]] = false;
                *turned = true;
            }
        }
        for (size_t side = 0; side < SIDES; side++)
            if (on[side] != NO_WIRE)
                settle(states[side], on[side]);
    }
    for (size_t side = 0; outputs && side < SIDES; side++)
        add_outputs(outputs, states[side], ports[side], side);
    return failed(states[0]->ctx) ? NULL : outputs;
}
