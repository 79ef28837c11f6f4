/* Pure states that keep the terms of their ket. */
#include "base/call.h"
#include "operator/code.h"
#include "state/state.h"

const nqv_state *state_of_ket(nqv_context *ctx, const nqv_ket *unit, const qubit_list *listed)
{
    if (!unit || !listed || !unit->terms)
        return unit ? state_place(ctx, listed, unit->amplitudes, 1) : NULL;
    nqv_state *state = object_new(ctx, sizeof *state);
    if (state)
        *state = (nqv_state){.on = object_hold(state, qubits_set(ctx, listed)),
                             .count = 1,
                             .ket = object_hold(state, unit),
                             .listed = object_hold(state, listed)};
    return failed(ctx) ? NULL : state;
}

const nqv_state *state_of_code(nqv_context *ctx, const stabilizer_code *code,
                               const qubit_list *listed)
{
    nqv_state *state = code && listed ? object_new(ctx, sizeof *state) : NULL;
    if (state)
        *state = (nqv_state){.on = object_hold(state, qubits_set(ctx, listed)),
                             .count = 1,
                             .code = object_hold(state, code),
                             .listed = object_hold(state, listed)};
    if (!state || failed(ctx))
        return NULL;
    return listed->count > MOST_PLAIN_QUBITS ? state : state_flat(ctx, state);
}

const nqv_state *state_flat(nqv_context *ctx, const nqv_state *state)
{
    if (!state || !state->listed)
        return state;
    const amplitude *column =
        state->code ? code_vector(ctx, state->code) : ket_amplitudes(ctx, state->ket);
    return column ? state_place(ctx, state->listed, column, 1) : NULL;
}

bool call_needs_flat_state(nqv_context *ctx, const nqv_state **state)
{
    return call_needs(ctx, *state) && (*state = state_flat(ctx, *state)) != NULL;
}
