#include "operator/action.h"

#include "base/list.h"
#include "linalg/rounding.h"

#include <string.h>

gate_list *gates_new(nqv_context *ctx)
{
    return object_new(ctx, sizeof(gate_list));
}

static void append_flat(nqv_context *ctx, gate_list *circuit, const nqv_operator *op,
                        const unsigned char *bits, uint64_t controls, orientation how)
{
    gate *gates =
        array_grow(ctx, circuit, circuit->gates, circuit->count, &circuit->capacity, sizeof *gates);
    if (!gates)
        return;
    circuit->gates = gates;
    gate *added = &gates[circuit->count++];
    *added = (gate){.form = GATE_LOW_RANK,
                    .width = operator_is_scalar(op) ? 0 : op->qubits,
                    .controls = controls,
                    .transposed = how != AS_GIVEN,
                    .conjugated = how == AS_ADJOINT,
                    .entries = op->entries,
                    .scalar = op->scalar,
                    .rank = op->rank,
                    .core = op->core};
    if (op->form != FORM_LOW_RANK)
        added->form = op->form == FORM_DENSE ? GATE_DENSE : GATE_DIAGONAL;
    memcpy(added->bits, bits, added->width);
    circuit->rounding += rounding_of(op->form == FORM_DIAGONAL ? 1 : dimension_of(added->width));
}

static void append_controlled(nqv_context *ctx, gate_list *circuit, const nqv_operator *op,
                              const unsigned char *bits, uint64_t controls, orientation how)
{
    if (!op->right) {
        op = operator_is_flat(op) ? op : object_hold(circuit, operator_flat(ctx, op));
        if (op)
            append_flat(ctx, circuit, op, bits, controls, how);
        return;
    }
    size_t before = op->qubits - op->right->qubits;
    if (op->left)
        append_controlled(ctx, circuit, op->left, bits, controls, how);
    for (size_t k = 0; !op->left && k < before; k++)
        controls |= UINT64_C(1) << bits[k];
    append_controlled(ctx, circuit, op->right, bits + before, controls, how);
}

void gates_append(nqv_context *ctx, gate_list *circuit, const nqv_operator *op,
                  const unsigned char *bits, orientation how)
{
    if (circuit && op)
        append_controlled(ctx, circuit, op, bits, 0, how);
}

amplitude *gates_run(nqv_context *ctx, const gate_list *circuit, uint64_t rounds,
                     amplitude *vectors, size_t bits, size_t count)
{
    if (!circuit || !vectors || failed(ctx))
        return NULL;
    ctx->rounding += (double)rounds * circuit->rounding;
    if (circuit->count == 0 || count == 0)
        return vectors;
    return circuit_run(ctx, circuit->gates, circuit->count, rounds, vectors, bits, count) ? vectors
                                                                                          : NULL;
}

amplitude *operator_times(nqv_context *ctx, const nqv_operator *op, const amplitude *columns,
                          size_t count)
{
    if (!op || !columns)
        return NULL;
    size_t size = dimension_of(op->qubits);
    if (op->form == FORM_DENSE)
        return matrix_product(ctx, matrix_of(op->entries, size, size),
                              matrix_of(columns, size, count));
    scope temporaries = scope_open(ctx);
    unsigned char bits[LIMIT_INDEX_BITS] = {0};
    for (size_t k = 0; k < op->qubits; k++)
        bits[k] = (unsigned char)(op->qubits - 1 - k);
    gate_list *circuit = gates_new(ctx);
    gates_append(ctx, circuit, op, bits, AS_GIVEN);
    amplitude *result = amplitudes_copy(ctx, columns, size * count);
    return scope_keep(ctx, temporaries, gates_run(ctx, circuit, 1, result, op->qubits, count));
}

static bool one_entry_in_each_row(const amplitude *entries, size_t size)
{
    for (size_t row = 0; row < size; row++) {
        size_t nonzero = 0;
        for (size_t column = 0; column < size; column++)
            nonzero += entries[column * size + row] != 0;
        if (nonzero > 1)
            return false;
    }
    return true;
}

static const amplitude *weights_of(nqv_context *ctx, const amplitude *entries, size_t bits)
{
    amplitude *weights = entries ? vectors_new(ctx, bits, 1) : NULL;
    for (size_t i = 0; weights && i < dimension_of(bits); i++)
        weights[i] = weight_of(entries[i]);
    return weights;
}

const nqv_operator *operator_classical(nqv_context *ctx, const nqv_operator *op)
{
    if (op->right) {
        nqv_operator parts = {.form = op->form, .qubits = op->qubits};
        parts.right = operator_classical(ctx, op->right);
        parts.left = op->left ? operator_classical(ctx, op->left) : NULL;
        return parts.right && (parts.left || !op->left) ? operator_from_parts(ctx, parts) : NULL;
    }
    if (!operator_is_flat(op))
        return NULL;
    if (operator_is_scalar(op))
        return operator_scalar(ctx, op->qubits, weight_of(op->scalar));
    if (operator_is_diagonal(op))
        return operator_diagonal(ctx, op->qubits,
                                 weights_of(ctx, operator_diagonal_of(ctx, op), op->qubits));
    if (op->form != FORM_DENSE || !one_entry_in_each_row(op->entries, dimension_of(op->qubits)))
        return NULL;
    return operator_dense(ctx, op->qubits, weights_of(ctx, op->entries, 2 * op->qubits));
}
