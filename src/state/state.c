#include "state/state.h"

#include "base/memory.h"
#include "linalg/refactor.h"
#include "linalg/rounding.h"
#include "linalg/slice.h"

#include <string.h>

#define NEGLIGIBLE_WEIGHT (NEGLIGIBLE_AMPLITUDE * NEGLIGIBLE_AMPLITUDE)

/* Above this size, columns that nearly fill the space are compacted only when they overfill it. */
#define ALWAYS_COMPACTED_SIZE 64

/* Up to this size a density matrix is affordable. */
#define MOST_CONDENSED_SIZE 2048

static const nqv_state *state_of(nqv_context *ctx, const qubit_list *on, const amplitude *columns,
                                 size_t count, size_t measured)
{
    nqv_state *state = on && columns ? object_new(ctx, sizeof *state) : NULL;
    if (state)
        *state = (nqv_state){object_hold(state, on),
                             count,
                             object_hold(state, columns),
                             measured,
                             NULL,
                             NULL,
                             NULL,
                             NULL};
    return state;
}

const nqv_state *state_new(nqv_context *ctx, const qubit_list *on, const amplitude *columns,
                           size_t count)
{
    return state_of(ctx, count || !on ? on : qubits_none(ctx), columns, count, 0);
}

const nqv_state *state_place(nqv_context *ctx, const qubit_list *listed, const amplitude *columns,
                             size_t count)
{
    const qubit_list *on = qubits_set(ctx, listed);
    unsigned char destinations[LIMIT_INDEX_BITS];
    if (on && columns && qubits_destinations(listed, on, destinations))
        columns = vectors_permute(ctx, columns, on->count, count, destinations);
    return state_new(ctx, on, columns, count);
}

const amplitude *state_columns(nqv_context *ctx, const nqv_state *state, const qubit_list *listed)
{
    state = state_cut(ctx, state);
    unsigned char back[LIMIT_INDEX_BITS];
    if (!state || !listed)
        return NULL;
    if (state->count == 0 || !qubits_origins(listed, state->on, back))
        return state->columns;
    return vectors_permute(ctx, state->columns, listed->count, state->count, back);
}

const nqv_state *state_unit(nqv_context *ctx)
{
    const amplitude one = 1;
    return state_new(ctx, qubits_none(ctx), amplitudes_copy(ctx, &one, 1), 1);
}

const nqv_state *state_null(nqv_context *ctx)
{
    return state_new(ctx, qubits_none(ctx), vectors_new(ctx, 0, 0), 0);
}

const nqv_state *state_entangled(nqv_context *ctx, const qubit_list *first,
                                 const qubit_list *second, double factor)
{
    const amplitude *identity =
        first ? operator_matrix(ctx, operator_scalar(ctx, first->count, factor)) : NULL;
    return state_place(ctx, qubits_join(ctx, first, second), identity, 1);
}

double state_trace(const nqv_state *state)
{
    if (state && state->listed)
        return 1;
    return state ? amplitudes_weight(state->columns, state->count << state->on->count) : NAN;
}

const nqv_state *state_scale(nqv_context *ctx, const nqv_state *state, double amplitude_factor)
{
    amplitude *columns = state ? vectors_new(ctx, state->on->count, state->count) : NULL;
    if (!columns)
        return NULL;
    amplitudes_scale(columns, amplitude_factor, state->columns, state->count << state->on->count);
    return state_of(ctx, state->on, columns, state->count, state->measured);
}

/* The bits of a mask on one set, as bits of another. */
static size_t mask_on(const qubit_list *to, const qubit_list *from, size_t mask)
{
    size_t result = 0;
    for (size_t i = 0; mask && i < from->count; i++)
        if (mask >> (from->count - 1 - i) & 1)
            result |= qubits_flag(to, from->ids[i]);
    return result;
}

/* The state with the measured qubits of the mask cut. */
static const nqv_state *cut_some(nqv_context *ctx, const nqv_state *state, size_t mask)
{
    if (!state || (state->measured & mask) == 0)
        return state;
    size_t count = state->count;
    const amplitude *columns = vectors_split(ctx, state->columns, state->on->count, &count,
                                             state->measured & mask, true, NEGLIGIBLE_WEIGHT);
    return state_of(ctx, state->on, columns, count, state->measured & ~mask);
}

const nqv_state *state_cut(nqv_context *ctx, const nqv_state *state)
{
    return cut_some(ctx, state, SIZE_MAX);
}

/* The state on a set that covers it, in columns of its own that the caller may change. */
static const nqv_state *copy_on(nqv_context *ctx, const nqv_state *state, const qubit_list *on,
                                absent others)
{
    if (!state || !on || !index_fits(ctx, on->count))
        return NULL;
    bool copies = others == ABSENT_ANY;
    const amplitude *columns = vectors_embed(ctx, state->columns, state->count,
                                             qubits_mask(on, state->on), on->count, copies);
    return state_of(ctx, on, columns, state->count << (copies ? on->count - state->on->count : 0),
                    mask_on(on, state->on, state->measured));
}

const nqv_state *state_extend(nqv_context *ctx, const nqv_state *state, const qubit_list *more,
                              absent others)
{
    const qubit_list *on = state ? qubits_union(ctx, state->on, more) : NULL;
    return on && (on == state->on || state->count == 0) ? state : copy_on(ctx, state, on, others);
}

/* Applies steps that lie within the set, in one pass. */
static const nqv_state *apply_on(nqv_context *ctx, const nqv_state *state, const qubit_list *on,
                                 const placed *steps, size_t count, uint64_t rounds, absent others)
{
    size_t touched = 0;
    for (size_t i = 0; state && state->measured && i < count; i++)
        touched |= qubits_mask(state->on, steps[i].targets);
    if (state && (state->measured & touched))
        state = state_compact(ctx, cut_some(ctx, state, touched));
    if (state && state->count == 0)
        return state;
    state = copy_on(ctx, state, on, others);
    gate_list *circuit = gates_new(ctx);
    if (!state)
        return NULL;
    for (size_t i = 0; i < count; i++)
        gates_place(ctx, circuit, steps[i], on, 0, AS_GIVEN);
    gates_run(ctx, circuit, rounds, object_cache(state->columns), on->count, state->count);
    return failed(ctx) ? NULL : state;
}

/* Whether the state will fit the memory limit once it has all the qubits of the steps. */
static bool will_fit(nqv_context *ctx, const nqv_state *state, const placed *steps, size_t count,
                     absent others)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *on = state->on;
    for (size_t i = 0; on && i < count; i++)
        if (!qubits_within(steps[i].targets, on))
            on = scope_keep(ctx, temporaries,
                            qubits_union(ctx, on, qubits_set(ctx, steps[i].targets)));
    size_t bits = on ? on->count + (others == ABSENT_ANY ? on->count - state->on->count : 0) : 0;
    double bytes =
        (double)state->count * sizeof(amplitude) * exp2(fmin((double)bits, DBL_MAX_EXP / 2.0));
    return scope_truth(ctx, temporaries, memory_admits(ctx, bytes));
}

/* A qubit joins the state only when a step needs it, so the steps before run on shorter vectors. */
const nqv_state *state_apply(nqv_context *ctx, const nqv_state *state, const placed *steps,
                             size_t count, uint64_t rounds, absent others)
{
    if (!state || !will_fit(ctx, state, steps, count, others))
        return NULL;
    scope temporaries = scope_open(ctx);
    for (size_t start = 0, end = 0; state && state->count > 0 && start < count; start = end) {
        const qubit_list *on = state->on;
        for (; on && end < count; end++) {
            if (end > start && rounds == 1 && !qubits_within(steps[end].targets, on))
                break;
            on = qubits_union(ctx, on, qubits_set(ctx, steps[end].targets));
        }
        state = scope_keep(ctx, temporaries,
                           apply_on(ctx, state, on, steps + start, end - start, rounds, others));
    }
    return state;
}

/* The state without the qubits of the mask, and without negligible columns. */
static const nqv_state *traced(nqv_context *ctx, const nqv_state *state, size_t mask)
{
    size_t count = state->count;
    const amplitude *columns = vectors_split(ctx, state->columns, state->on->count, &count, mask,
                                             false, NEGLIGIBLE_WEIGHT);
    const qubit_list *on = qubits_without(ctx, state->on, mask);
    if (!on || count == 0)
        return state_null(ctx);
    return state_of(ctx, on, columns, count, mask_on(on, state->on, state->measured));
}

const nqv_state *state_project(nqv_context *ctx, const nqv_state *state, placed kraus,
                               absent others)
{
    const nqv_state *image = state_apply(ctx, state, &kraus, 1, 1, others);
    if (!image || image->count == 0)
        return image;
    /* The columns are new, so they can close ranks in place. */
    size_t size = dimension_of(image->on->count);
    amplitude *columns = object_cache(image->columns);
    size_t count = 0;
    for (size_t k = 0; k < image->count; k++)
        if (amplitudes_weight(columns + k * size, size) > NEGLIGIBLE_WEIGHT)
            memmove(columns + count++ * size, columns + k * size, size * sizeof *columns);
    return count ? state_of(ctx, image->on, columns, count, image->measured) : state_null(ctx);
}

const nqv_state *state_forget(nqv_context *ctx, const nqv_state *state, const qubit_list *listed)
{
    if (!state || !listed)
        return NULL;
    size_t mask = qubits_mask(state->on, listed);
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, mask ? traced(ctx, state, mask) : state);
}

const nqv_state *state_keep(nqv_context *ctx, const nqv_state *state, const qubit_list *set)
{
    return state ? state_forget(ctx, state, qubits_minus(ctx, state->on, set)) : NULL;
}

const nqv_state *state_measure(nqv_context *ctx, const nqv_state *state, const qubit_list *listed)
{
    if (!state || !listed)
        return NULL;
    return state_of(ctx, state->on, state->columns, state->count,
                    state->measured | qubits_mask(state->on, listed));
}

const nqv_state *state_join(nqv_context *ctx, const nqv_state *a, const nqv_state *b, absent others)
{
    if (!a || !b)
        return NULL;
    if (a->count == 0 || b->count == 0)
        return a->count ? a : b;
    scope temporaries = scope_open(ctx);
    const qubit_list *on = qubits_union(ctx, a->on, b->on);
    a = state_extend(ctx, a, on, others);
    b = state_extend(ctx, b, on, others);
    size_t different = a && b ? a->measured ^ b->measured : 0;
    a = cut_some(ctx, a, different);
    b = cut_some(ctx, b, different);
    if (!a || !b)
        return scope_keep(ctx, temporaries, NULL);
    const amplitude *columns =
        amplitudes_join(ctx, a->columns, a->count << on->count, b->columns, b->count << on->count);
    return scope_keep(ctx, temporaries,
                      state_of(ctx, on, columns, a->count + b->count, a->measured));
}

static const spectrum *range_of(nqv_context *ctx, const nqv_state *state)
{
    size_t size = dimension_of(state->on->count);
    ctx->rounding += rounding_of(size);
    return matrix_range(ctx, state->columns, size, state->count, NEGLIGIBLE_AMPLITUDE);
}

const nqv_state *state_compact(nqv_context *ctx, const nqv_state *state)
{
    if (!state || state->count <= 1)
        return state;
    size_t size = dimension_of(state->on->count);
    if (size > ALWAYS_COMPACTED_SIZE && state->count > size / 2 && state->count <= 2 * size)
        return state;
    scope temporaries = scope_open(ctx);
    const spectrum *range = range_of(ctx, state);
    if (!range || range->count == 0)
        return scope_keep(ctx, temporaries, state_null(ctx));
    for (size_t k = 0; k < range->count; k++)
        amplitudes_scale(range->vectors + k * size, range->values[k], range->vectors + k * size,
                         size);
    return scope_keep(ctx, temporaries,
                      state_of(ctx, state->on, range->vectors, range->count, state->measured));
}

static bool is_crowded(const nqv_state *state)
{
    size_t size = state ? dimension_of(state->on->count) : 0;
    return size > ALWAYS_COMPACTED_SIZE && size <= MOST_CONDENSED_SIZE && state->count > size / 8;
}

const nqv_state *state_thin(nqv_context *ctx, const nqv_state *state)
{
    if (!is_crowded(state))
        return state;
    scope temporaries = scope_open(ctx);
    size_t size = dimension_of(state->on->count);
    matrix array = matrix_of(state->columns, size, state->count);
    occupied kept = occupied_for_factoring(ctx, array);
    if (state->count <= kept.count)
        return scope_keep(ctx, temporaries, state);
    size_t rank = 0;
    const amplitude *columns = matrix_refactor(ctx, array, kept, &rank);
    ctx->rounding += 2 * (double)size * DBL_EPSILON * state_trace(state);
    return scope_keep(ctx, temporaries,
                      rank ? state_of(ctx, state->on, columns, rank, state->measured)
                           : state_null(ctx));
}

const nqv_state *state_condense(nqv_context *ctx, const nqv_state *state)
{
    return is_crowded(state) ? state_thin(ctx, state) : state_compact(ctx, state);
}

const nqv_state *state_basis(nqv_context *ctx, const nqv_state *state, absent others)
{
    scope temporaries = scope_open(ctx);
    state = state_cut(ctx, state);
    const spectrum *range = state && state->count ? range_of(ctx, state) : NULL;
    if (!range || range->count == 0)
        return scope_keep(ctx, temporaries, state ? state_null(ctx) : NULL);
    if (others == ABSENT_ANY && range->count == dimension_of(state->on->count))
        return scope_keep(ctx, temporaries, state_unit(ctx));
    return scope_keep(ctx, temporaries, state_new(ctx, state->on, range->vectors, range->count));
}
