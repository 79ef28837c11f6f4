/* The public functions on operators. */
#include "base/call.h"
#include "linalg/slice.h"
#include "operator/algebra.h"
#include "operator/kets.h"
#include "operator/notation.h"
#include "operator/structure.h"
#include "operator/tensor.h"
#include "operator/validate.h"

#include <nqv/operator.h>

#include <math.h>

/* Ends a constructor whose arithmetic may have overflowed. A result has no name, even when it is
 * one of the operands. */
static nqv_operator *computed(nqv_context *ctx, call frame, const nqv_operator *op)
{
    if (op && !operator_is_finite(op))
        fail(ctx, NQV_ERROR_ARGUMENT, "the operator has an entry that is not a finite number");
    if (op && op->name) {
        nqv_operator parts = *op;
        parts.name = NULL;
        parts.nearest_unitary = NULL;
        op = operator_from_parts(ctx, parts);
    }
    return call_handle(ctx, frame, op);
}

static bool operands_match(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b)
{
    return call_needs(ctx, a) && call_needs(ctx, b) &&
           qubit_counts_match(ctx, a->qubits, b->qubits);
}

nqv_operator *nqv_operator_new(nqv_context *ctx, size_t qubits, const double *entries)
{
    call frame = call_begin(ctx);
    if (!qubit_count_allowed(ctx, qubits) || !call_given(ctx, entries, "the array"))
        return call_handle(ctx, frame, NULL);
    amplitude *matrix_entries = amplitudes_import(ctx, entries, 2 * qubits);
    if (matrix_entries)
        matrix_transpose_square(matrix_entries, dimension_of(qubits));
    return call_handle(ctx, frame, operator_from_matrix(ctx, qubits, matrix_entries));
}

nqv_operator *nqv_operator_identity(nqv_context *ctx, size_t qubits)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       qubit_count_allowed(ctx, qubits) ? operator_scalar(ctx, qubits, 1) : NULL);
}

nqv_operator *nqv_operator_diagonal(nqv_context *ctx, const nqv_ket *entries)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, entries))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame,
                       operator_diagonal(ctx, entries->qubits, ket_amplitudes(ctx, entries)));
}

nqv_operator *nqv_operator_projector(nqv_context *ctx, const nqv_ket *ket)
{
    call frame = call_begin(ctx);
    const nqv_ket *unit = call_needs(ctx, ket) ? ket_normalised(ctx, ket) : NULL;
    if (!unit)
        return call_handle(ctx, frame, NULL);
    list *one = unit->terms ? list_new(ctx) : NULL;
    if (one && list_push(ctx, one, unit))
        return call_handle(ctx, frame, operator_span(ctx, one));
    return call_handle(ctx, frame,
                       operator_of_columns(ctx, unit->qubits, 0, unit->amplitudes, 1, NULL));
}

nqv_operator *nqv_operator_outer(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) || !call_needs(ctx, b) ||
        !qubit_counts_match(ctx, a->qubits, b->qubits))
        return call_handle(ctx, frame, NULL);
    return computed(ctx, frame, operator_outer(ctx, a, b));
}

nqv_operator *nqv_operator_span(nqv_context *ctx, nqv_ket *const *kets, size_t count)
{
    call frame = call_begin(ctx);
    list *given = call_given(ctx, kets, "the array") ? list_new(ctx) : NULL;
    if (given && count == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "a span needs a ket");
    for (size_t i = 0; given && i < count && call_needs(ctx, kets[i]); i++)
        if (qubit_counts_match(ctx, kets[0]->qubits, kets[i]->qubits))
            list_push(ctx, given, kets[i]);
    return call_handle(ctx, frame, given && !failed(ctx) ? operator_span(ctx, given) : NULL);
}

nqv_operator *nqv_operator_sum(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b)
{
    call frame = call_begin(ctx);
    return computed(ctx, frame, operands_match(ctx, a, b) ? operator_add(ctx, a, 1, b) : NULL);
}

nqv_operator *nqv_operator_scale(nqv_context *ctx, const nqv_operator *a, double real,
                                 double imaginary)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a))
        return call_handle(ctx, frame, NULL);
    return computed(ctx, frame, operator_scale(ctx, a, amplitude_of(real, imaginary)));
}

nqv_operator *nqv_operator_product(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b)
{
    call frame = call_begin(ctx);
    return computed(ctx, frame, operands_match(ctx, a, b) ? operator_product(ctx, a, b) : NULL);
}

nqv_operator *nqv_operator_tensor(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) || !call_needs(ctx, b) ||
        !qubit_count_allowed(ctx, a->qubits + b->qubits))
        return call_handle(ctx, frame, NULL);
    return computed(ctx, frame, operator_tensor(ctx, a, b));
}

nqv_operator *nqv_operator_adjoint(nqv_context *ctx, const nqv_operator *a)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame, call_needs(ctx, a) ? operator_adjoint(ctx, a) : NULL);
}

nqv_operator *nqv_operator_controlled(nqv_context *ctx, const nqv_operator *a, size_t controls)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) ||
        !qubit_count_allowed(ctx,
                             controls > LIMIT_OPERATOR_QUBITS ? controls : a->qubits + controls))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, operator_controlled(ctx, a, controls));
}

nqv_operator *nqv_operator_named(nqv_context *ctx, const nqv_operator *op, const char *name)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, op) || !name_given(ctx, name))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, operator_named(ctx, op, name));
}

const char *nqv_operator_name(const nqv_operator *op)
{
    return op ? op->name : NULL;
}

size_t nqv_operator_qubit_count(const nqv_operator *op)
{
    return op ? op->qubits : 0;
}

nqv_status nqv_operator_read(nqv_context *ctx, const nqv_operator *op, double *entries,
                             size_t capacity)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, op) || !call_given(ctx, entries, "the array") ||
        !index_fits(ctx, 2 * op->qubits))
        return call_status(ctx, frame);
    size_t size = dimension_of(op->qubits);
    if (amplitudes_export(ctx, NULL, size * size, entries, capacity))
        amplitudes_export(ctx, matrix_transpose(ctx, operator_matrix(ctx, op), size, size, false),
                          size * size, entries, capacity);
    return call_status(ctx, frame);
}

const char *nqv_operator_text(nqv_context *ctx, const nqv_operator *op)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, op))
        return call_text(ctx, frame, NULL);
    if (!op->text) {
        text *out = text_new(ctx);
        notation_matrix(ctx, out, op);
        ((nqv_operator *)object_cache(op))->text = object_hold(op, text_string(out));
    }
    return call_text(ctx, frame, op->text);
}

void nqv_operator_release(nqv_operator *op)
{
    object_release(op);
}
