/* Waves as all their amplitudes, on the qubits that have left |0>. */
#include "linalg/slice.h"
#include "state/state.h"
#include "wave/wave.h"

#include <string.h>

typedef struct dense_wave {
    wave base;
    const nqv_state *state; /* with one column; copies share it, so it is never changed */
    double weight;
} dense_wave;

static const nqv_state *state_in(const wave *source)
{
    return ((const dense_wave *)source)->state;
}

static void replace(wave *target, const nqv_state *state)
{
    dense_wave *dense = (dense_wave *)target;
    if (!object_hold(dense, state))
        return;
    object_drop(dense, dense->state);
    dense->state = state;
    dense->weight = state_trace(state);
}

static wave *holding(nqv_context *ctx, const nqv_state *state)
{
    dense_wave *made = object_new(ctx, sizeof *made);
    if (!made)
        return NULL;
    made->base.medium = &dense_medium;
    replace(&made->base, state);
    return made->state ? &made->base : NULL;
}

static wave *zero(nqv_context *ctx, const qubit_list *all, size_t room)
{
    (void)all;
    (void)room;
    return holding(ctx, state_unit(ctx));
}

static wave *copy(nqv_context *ctx, const wave *source)
{
    dense_wave *made = object_new(ctx, sizeof *made);
    if (!made)
        return NULL;
    *made = *(const dense_wave *)source;
    return object_hold(made, made->state) ? &made->base : NULL;
}

static void apply(nqv_context *ctx, wave *target, const placed *steps, size_t count,
                  uint64_t rounds)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    double length = sqrt(wave_weight(target));
    replace(target, state_apply(ctx, state_in(target), steps, count, rounds, ABSENT_ZERO));
    double relative = tally_take(ctx, error);
    ctx->rounding += relative * length;
    scope_close(ctx, temporaries);
}

static void scale(nqv_context *ctx, wave *target, amplitude factor)
{
    scope temporaries = scope_open(ctx);
    const nqv_state *state = state_in(target);
    amplitude *column = vectors_new(ctx, state->on->count, 1);
    if (column)
        amplitudes_scale(column, factor, state->columns, dimension_of(state->on->count));
    replace(target, state_new(ctx, state->on, column, 1));
    ctx->rounding += DBL_EPSILON * sqrt(wave_weight(target));
    scope_close(ctx, temporaries);
}

static void add(nqv_context *ctx, wave *target, amplitude factor, const wave *source)
{
    scope temporaries = scope_open(ctx);
    const nqv_state *a = state_extend(ctx, state_in(target), state_in(source)->on, ABSENT_ZERO);
    const nqv_state *b = a ? state_extend(ctx, state_in(source), a->on, ABSENT_ZERO) : NULL;
    amplitude *sum = b ? amplitudes_copy(ctx, a->columns, dimension_of(a->on->count)) : NULL;
    ctx->rounding +=
        2 * DBL_EPSILON * (sqrt(wave_weight(target)) + cabs(factor) * sqrt(wave_weight(source)));
    if (sum) {
        amplitudes_add(sum, factor, b->columns, dimension_of(a->on->count));
        replace(target, state_new(ctx, a->on, sum, 1));
    }
    scope_close(ctx, temporaries);
}

static amplitude inner(nqv_context *ctx, const wave *first, const wave *second)
{
    scope temporaries = scope_open(ctx);
    const nqv_state *a = state_extend(ctx, state_in(first), state_in(second)->on, ABSENT_ZERO);
    const nqv_state *b = a ? state_extend(ctx, state_in(second), a->on, ABSENT_ZERO) : NULL;
    size_t size = b ? dimension_of(a->on->count) : 0;
    amplitude product =
        b && context_spend(ctx, (double)size) ? amplitudes_inner(a->columns, b->columns, size) : 0;
    scope_close(ctx, temporaries);
    return product;
}

static double weight(const wave *source)
{
    return ((const dense_wave *)source)->weight;
}

static slice half_of(const nqv_state *state, size_t flag, bool value)
{
    return (slice){slice_whole(state->on->count).free & ~flag, value ? flag : 0};
}

static void chances(nqv_context *ctx, wave *source, qubit id, double weights[2])
{
    const nqv_state *state = state_in(source);
    size_t flag = qubits_flag(state->on, id);
    (void)context_spend(ctx, (double)dimension_of(state->on->count));
    weights[0] = flag ? slice_weight(state->columns, half_of(state, flag, false)) : weight(source);
    weights[1] = flag ? slice_weight(state->columns, half_of(state, flag, true)) : 0;
}

static void take(nqv_context *ctx, wave *target, qubit id, bool value)
{
    const nqv_state *state = state_in(target);
    size_t flag = qubits_flag(state->on, id);
    if (!flag) {
        if (value)
            scale(ctx, target, 0);
        return;
    }
    scope temporaries = scope_open(ctx);
    amplitude *half = vectors_new(ctx, state->on->count - 1, 1);
    if (half)
        slice_copy(half, slice_whole(state->on->count - 1), state->columns,
                   half_of(state, flag, value));
    replace(target, state_new(ctx, qubits_without(ctx, state->on, flag), half, 1));
    scope_close(ctx, temporaries);
}

static bool release(wave *target, qubit id)
{
    return qubits_flag(state_in(target)->on, id) == 0;
}

static const nqv_state *all_columns(nqv_context *ctx, const list *waves)
{
    const qubit_list *on = qubits_none(ctx);
    for (size_t j = 0; j < waves->count; j++)
        on = qubits_union(ctx, on, state_in(waves->items[j])->on);
    amplitude *columns = on ? vectors_new(ctx, on->count, waves->count) : NULL;
    for (size_t j = 0; columns && j < waves->count; j++) {
        const nqv_state *one = state_extend(ctx, state_in(waves->items[j]), on, ABSENT_ZERO);
        if (!one)
            return NULL;
        memcpy(columns + (j << on->count), one->columns, sizeof *columns << on->count);
    }
    return state_new(ctx, on, columns, waves->count);
}

static const list *compact(nqv_context *ctx, const list *waves)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    const nqv_state *all = all_columns(ctx, waves);
    const nqv_state *fewer = state_compact(ctx, all);
    double relative = tally_take(ctx, error);
    if (!fewer || fewer->count >= waves->count)
        return scope_keep(ctx, temporaries, waves);
    ctx->rounding += relative * sqrt(state_trace(all));
    list *result = list_new(ctx);
    for (size_t k = 0; k < fewer->count; k++) {
        const amplitude *column = amplitudes_copy(ctx, fewer->columns + (k << fewer->on->count),
                                                  dimension_of(fewer->on->count));
        list_push(ctx, result, holding(ctx, state_new(ctx, fewer->on, column, 1)));
    }
    return scope_keep(ctx, temporaries, result);
}

const medium dense_medium = {zero,   copy,    apply, scale,   add,  inner,
                             weight, chances, take,  release, NULL, compact};
