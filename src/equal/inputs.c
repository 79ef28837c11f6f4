/* Product inputs to try, the same on every run. One qubit in superposition shows a wrong phase, and
 * the others at 1 make a gate with many controls act. */
#include "base/scatter.h"
#include "equal/search.h"

/* Up to this many qubits, all basis states are tried. */
#define EXHAUSTED_QUBITS 4
#define BASIS_CANDIDATES (1 << EXHAUSTED_QUBITS)
#define MIXED_CANDIDATES 48
#define CANDIDATES_PER_QUBIT 8

/* The qubits that are in superposition, on average, in two kinds of random input. */
#define FEW_SUPERPOSED 2
#define MANY_SUPERPOSED 8

size_t input_candidates(size_t qubits)
{
    return qubits == 0 ? 1 : BASIS_CANDIDATES + MIXED_CANDIDATES + CANDIDATES_PER_QUBIT * qubits;
}

static product_state state_for(size_t number, size_t position, size_t qubits)
{
    uint64_t random = bits_scatter(bits_scatter(number) + position);
    product_state basis = random & 1 ? STATE_ONE : STATE_ZERO;
    product_state superposed = (product_state)(STATE_PLUS + (random >> 1) % 4);
    if (qubits == 0 || (number < BASIS_CANDIDATES && qubits <= EXHAUSTED_QUBITS))
        return number >> position & 1 ? STATE_ONE : STATE_ZERO;
    if (number < BASIS_CANDIDATES)
        return number < 2 ? (product_state)number : basis;
    size_t kind = (number - BASIS_CANDIDATES) % 4;
    bool is_singled_out = (number - BASIS_CANDIDATES) / 4 % qubits == position;
    if (kind == 0)
        return is_singled_out ? STATE_PLUS : STATE_ONE;
    if (kind == 1)
        return is_singled_out ? superposed : basis;
    return (random >> 8) % qubits < (kind == 2 ? FEW_SUPERPOSED : MANY_SUPERPOSED) ? superposed
                                                                                   : basis;
}

void input_propose(nqv_context *ctx, certificate *made, size_t number, size_t count,
                   const bool *chosen)
{
    size_t qubits = 0;
    for (size_t i = 0; i < count; i++)
        qubits += !chosen || chosen[i];
    for (size_t i = 0, position = 0; i < count; i++) {
        product_state state =
            !chosen || chosen[i] ? state_for(number, position++, qubits) : STATE_ZERO;
        if (state != STATE_ZERO)
            certificate_add(ctx, made, MOVE_INPUT, i, state);
    }
}
