#include "operator/ket.h"

#include "base/call.h"
#include "linalg/slice.h"
#include "operator/action.h"
#include "operator/notation.h"

#include <float.h>
#include <math.h>
#include <string.h>

const nqv_ket *ket_new(nqv_context *ctx, size_t qubits, const amplitude *amplitudes)
{
    nqv_ket *ket = amplitudes ? object_new(ctx, sizeof *ket) : NULL;
    if (ket) {
        ket->qubits = qubits;
        ket->amplitudes = object_hold(ket, amplitudes);
    }
    return ket;
}

const nqv_ket *ket_normalised(nqv_context *ctx, const nqv_ket *ket)
{
    size_t size = dimension_of(ket->qubits);
    double weight = amplitudes_weight(ket->amplitudes, size);
    if (!(weight >= DBL_MIN / DBL_EPSILON && weight <= DBL_MAX))
        return fail(ctx, NQV_ERROR_ARGUMENT, "a ket of length %g cannot be normalised",
                    sqrt(weight));
    if (fabs(weight - 1) <= 2 * DBL_EPSILON)
        return ket;
    amplitude *unit = vectors_new(ctx, ket->qubits, 1);
    if (unit)
        amplitudes_scale(unit, 1 / sqrt(weight), ket->amplitudes, size);
    return ket_new(ctx, ket->qubits, unit);
}

amplitude *amplitudes_import(nqv_context *ctx, const double *numbers, size_t bits)
{
    amplitude *entries = vectors_new(ctx, bits, 1);
    for (size_t i = 0; entries && i < dimension_of(bits); i++) {
        if (!isfinite(numbers[2 * i]) || !isfinite(numbers[2 * i + 1]))
            return fail(ctx, NQV_ERROR_ARGUMENT, "entry %zu is %g%+gi, not a finite number", i,
                        numbers[2 * i], numbers[2 * i + 1]);
        entries[i] = amplitude_of(numbers[2 * i], numbers[2 * i + 1]);
    }
    return entries;
}

bool amplitudes_export(nqv_context *ctx, const amplitude *entries, size_t count, double *numbers,
                       size_t capacity)
{
    if (capacity / 2 < count)
        fail(ctx, NQV_ERROR_ARGUMENT, "the array has room for %zu doubles, and %zu are needed",
             capacity, 2 * count);
    else if (entries)
        memcpy(numbers, entries, count * sizeof *entries);
    return !failed(ctx);
}

bool qubit_count_allowed(nqv_context *ctx, size_t qubits)
{
    if (!ctx)
        return false;
    if (qubits == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "an operator or a ket needs at least one qubit");
    if (qubits > LIMIT_OPERATOR_QUBITS)
        fail(ctx, NQV_ERROR_LIMIT, "an operator or a ket on %zu qubits is past the limit of %d",
             qubits, LIMIT_OPERATOR_QUBITS);
    return !failed(ctx);
}

/* Ends a constructor whose arithmetic may have overflowed. */
static nqv_ket *computed(nqv_context *ctx, call frame, size_t qubits, const amplitude *amplitudes)
{
    if (amplitudes && !amplitudes_finite(amplitudes, dimension_of(qubits)))
        fail(ctx, NQV_ERROR_ARGUMENT, "the ket has an amplitude that is not a finite number");
    return call_handle(ctx, frame, ket_new(ctx, qubits, amplitudes));
}

bool qubit_counts_match(nqv_context *ctx, size_t first, size_t second)
{
    if (first != second)
        fail(ctx, NQV_ERROR_ARGUMENT, "the operands are on %zu and %zu qubits", first, second);
    return !failed(ctx);
}

nqv_ket *nqv_ket_new(nqv_context *ctx, size_t qubits, const double *amplitudes)
{
    call frame = call_begin(ctx);
    if (!qubit_count_allowed(ctx, qubits) || !call_given(ctx, amplitudes, "the array"))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame,
                       ket_new(ctx, qubits, amplitudes_import(ctx, amplitudes, qubits)));
}

static const nqv_ket *product_ket(nqv_context *ctx, const char *letters)
{
    size_t qubits = strspn(letters, "01+-");
    if (letters[qubits] != '\0')
        return fail(ctx, NQV_ERROR_ARGUMENT, "letter %zu of the ket \"%.64s\" is not 0, 1, + or -",
                    qubits + 1, letters);
    amplitude *amplitudes =
        qubit_count_allowed(ctx, qubits) ? vectors_zeroed(ctx, qubits, 1) : NULL;
    if (!amplitudes)
        return NULL;
    slice support = {0, 0};
    size_t minus = 0;
    for (size_t k = 0; k < qubits; k++) {
        support.fixed = support.fixed << 1 | (letters[k] == '1');
        support.free = support.free << 1 | (letters[k] == '+' || letters[k] == '-');
        minus = minus << 1 | (letters[k] == '-');
    }
    double size = sqrt(ldexp(1, -__builtin_popcountll(support.free)));
    size_t i = 0;
    do {
        amplitudes[i | support.fixed] = __builtin_parityll(i & minus) ? -size : size;
        i = mask_next(i, support.free);
    } while (i);
    return ket_new(ctx, qubits, amplitudes);
}

nqv_ket *nqv_ket_product(nqv_context *ctx, const char *letters)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       call_given(ctx, letters, "the ket") ? product_ket(ctx, letters) : NULL);
}

nqv_ket *nqv_ket_sum(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) || !call_needs(ctx, b) ||
        !qubit_counts_match(ctx, a->qubits, b->qubits))
        return call_handle(ctx, frame, NULL);
    amplitude *sum = amplitudes_copy(ctx, a->amplitudes, dimension_of(a->qubits));
    if (sum)
        amplitudes_add(sum, 1, b->amplitudes, dimension_of(a->qubits));
    return computed(ctx, frame, a->qubits, sum);
}

nqv_ket *nqv_ket_scale(nqv_context *ctx, const nqv_ket *a, double real, double imaginary)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a))
        return call_handle(ctx, frame, NULL);
    amplitude *scaled = vectors_new(ctx, a->qubits, 1);
    if (scaled)
        amplitudes_scale(scaled, amplitude_of(real, imaginary), a->amplitudes,
                         dimension_of(a->qubits));
    return computed(ctx, frame, a->qubits, scaled);
}

nqv_ket *nqv_ket_tensor(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) || !call_needs(ctx, b) || !index_fits(ctx, a->qubits + b->qubits))
        return call_handle(ctx, frame, NULL);
    return computed(ctx, frame, a->qubits + b->qubits,
                    matrix_kronecker(ctx, matrix_of(a->amplitudes, dimension_of(a->qubits), 1),
                                     matrix_of(b->amplitudes, dimension_of(b->qubits), 1)));
}

nqv_ket *nqv_ket_apply(nqv_context *ctx, const nqv_operator *op, const nqv_ket *a)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, op) || !call_needs(ctx, a) ||
        !qubit_counts_match(ctx, op->qubits, a->qubits))
        return call_handle(ctx, frame, NULL);
    return computed(ctx, frame, a->qubits, operator_times(ctx, op, a->amplitudes, 1));
}

size_t nqv_ket_qubit_count(const nqv_ket *ket)
{
    return ket ? ket->qubits : 0;
}

nqv_status nqv_ket_read(nqv_context *ctx, const nqv_ket *ket, double *amplitudes, size_t capacity)
{
    call frame = call_begin(ctx);
    if (call_needs(ctx, ket) && call_given(ctx, amplitudes, "the array"))
        amplitudes_export(ctx, ket->amplitudes, dimension_of(ket->qubits), amplitudes, capacity);
    return call_status(ctx, frame);
}

const char *nqv_ket_text(nqv_context *ctx, const nqv_ket *ket)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, ket))
        return call_text(ctx, frame, NULL);
    if (!ket->text) {
        text *out = text_new(ctx);
        notation_ket(out, ket->amplitudes, ket->qubits, 1);
        ((nqv_ket *)object_cache(ket))->text = object_hold(ket, text_string(out));
    }
    return call_text(ctx, frame, ket->text);
}

void nqv_ket_release(nqv_ket *ket)
{
    object_release(ket);
}
