#include "operator/ket.h"

#include "base/call.h"
#include "operator/action.h"
#include "operator/notation.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define LEAST_SHARE_OF_BULK 1e-4

/* A product that its amplitudes could hold keeps at most this many terms. */
#define FEW_TERMS 64

const nqv_ket *ket_new(nqv_context *ctx, size_t qubits, const amplitude *amplitudes)
{
    nqv_ket *ket = amplitudes ? object_new(ctx, sizeof *ket) : NULL;
    if (ket) {
        ket->qubits = qubits;
        ket->amplitudes = object_hold(ket, amplitudes);
    }
    return ket;
}

static const nqv_ket *scaled_terms(nqv_context *ctx, const product_sum *terms, amplitude factor)
{
    const product_sum *scaled = terms_combined(ctx, &terms, &factor, 1);
    if (scaled && !amplitudes_finite(scaled->factors, 2 * scaled->count * scaled->qubits))
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "the ket has an amplitude that is not a finite number");
    return ket_of_terms(ctx, scaled);
}

/* Terms that nearly cancel leave a length that only the amplitudes show. */
static const nqv_ket *normalised_terms(nqv_context *ctx, const nqv_ket *ket)
{
    double weight = creal(terms_inner(ctx, ket->terms, ket->terms));
    if (weight > LEAST_SHARE_OF_BULK * terms_bulk(ket->terms) && isnormal(weight))
        return scaled_terms(ctx, ket->terms, 1 / sqrt(weight));
    if (ket->qubits > LIMIT_INDEX_BITS && !isfinite(terms_bulk(ket->terms)))
        return fail(ctx, NQV_ERROR_ARGUMENT, "the ket is too long to be normalised");
    if (ket->qubits > LIMIT_INDEX_BITS)
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "a ket whose terms cancel to a length of %.2g cannot be normalised",
                    sqrt(fmax(weight, 0)));
    return ket_normalised(ctx, ket_new(ctx, ket->qubits, ket_amplitudes(ctx, ket)));
}

const nqv_ket *ket_normalised(nqv_context *ctx, const nqv_ket *ket)
{
    if (!ket || ket->terms)
        return ket ? normalised_terms(ctx, ket) : NULL;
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

nqv_ket *nqv_ket_product(nqv_context *ctx, const char *letters)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       call_given(ctx, letters, "the ket")
                           ? ket_of_terms(ctx, terms_of_letters(ctx, letters))
                           : NULL);
}

nqv_ket *nqv_ket_sum(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a) || !call_needs(ctx, b) ||
        !qubit_counts_match(ctx, a->qubits, b->qubits))
        return call_handle(ctx, frame, NULL);
    if (a->terms && b->terms)
        return call_handle(
            ctx, frame,
            ket_of_terms(ctx, terms_combined(ctx, (const product_sum *[]){a->terms, b->terms},
                                             (const amplitude[]){1, 1}, 2)));
    const amplitude *first = ket_amplitudes(ctx, a);
    const amplitude *second = ket_amplitudes(ctx, b);
    amplitude *sum = first && second ? amplitudes_copy(ctx, first, dimension_of(a->qubits)) : NULL;
    if (sum)
        amplitudes_add(sum, 1, second, dimension_of(a->qubits));
    return computed(ctx, frame, a->qubits, sum);
}

nqv_ket *nqv_ket_scale(nqv_context *ctx, const nqv_ket *a, double real, double imaginary)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, a))
        return call_handle(ctx, frame, NULL);
    if (a->terms)
        return call_handle(ctx, frame, scaled_terms(ctx, a->terms, amplitude_of(real, imaginary)));
    amplitude *scaled = vectors_new(ctx, a->qubits, 1);
    if (scaled)
        amplitudes_scale(scaled, amplitude_of(real, imaginary), a->amplitudes,
                         dimension_of(a->qubits));
    return computed(ctx, frame, a->qubits, scaled);
}

const nqv_ket *ket_tensor(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    size_t qubits = a->qubits + b->qubits;
    const product_sum *first = qubits > MOST_PLAIN_QUBITS ? ket_terms(ctx, a) : NULL;
    const product_sum *second = first ? ket_terms(ctx, b) : NULL;
    if (second &&
        first->count * second->count <= (qubits > LIMIT_INDEX_BITS ? MOST_KET_TERMS : FEW_TERMS))
        return qubit_count_allowed(ctx, qubits)
                   ? ket_of_terms(ctx, terms_tensor(ctx, first, second))
                   : NULL;
    if (!index_fits(ctx, qubits))
        return NULL;
    return ket_new(ctx, qubits,
                   matrix_kronecker(ctx,
                                    matrix_of(ket_amplitudes(ctx, a), dimension_of(a->qubits), 1),
                                    matrix_of(ket_amplitudes(ctx, b), dimension_of(b->qubits), 1)));
}

nqv_ket *nqv_ket_tensor(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b)
{
    call frame = call_begin(ctx);
    const nqv_ket *both = call_needs(ctx, a) && call_needs(ctx, b) ? ket_tensor(ctx, a, b) : NULL;
    if (both && both->terms && !isfinite(terms_bulk(both->terms)))
        fail(ctx, NQV_ERROR_ARGUMENT, "the ket has an amplitude that is not a finite number");
    return both && !both->terms ? computed(ctx, frame, both->qubits, both->amplitudes)
                                : call_handle(ctx, frame, both);
}

nqv_ket *nqv_ket_apply(nqv_context *ctx, const nqv_operator *op, const nqv_ket *a)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, op) || !call_needs(ctx, a) ||
        !qubit_counts_match(ctx, op->qubits, a->qubits))
        return call_handle(ctx, frame, NULL);
    return computed(ctx, frame, a->qubits, operator_times(ctx, op, ket_amplitudes(ctx, a), 1));
}

size_t nqv_ket_qubit_count(const nqv_ket *ket)
{
    return ket ? ket->qubits : 0;
}

nqv_status nqv_ket_read(nqv_context *ctx, const nqv_ket *ket, double *amplitudes, size_t capacity)
{
    call frame = call_begin(ctx);
    if (call_needs(ctx, ket) && call_given(ctx, amplitudes, "the array") &&
        index_fits(ctx, ket->qubits) &&
        amplitudes_export(ctx, NULL, dimension_of(ket->qubits), amplitudes, capacity))
        amplitudes_export(ctx, ket_amplitudes(ctx, ket), dimension_of(ket->qubits), amplitudes,
                          capacity);
    return call_status(ctx, frame);
}

const char *nqv_ket_text(nqv_context *ctx, const nqv_ket *ket)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, ket))
        return call_text(ctx, frame, NULL);
    if (!ket->text) {
        text *out = text_new(ctx);
        if (ket->terms)
            notation_terms(ctx, out, ket->terms);
        else
            notation_ket(out, ket->amplitudes, ket->qubits, 1);
        ((nqv_ket *)object_cache(ket))->text = object_hold(ket, text_string(out));
    }
    return call_text(ctx, frame, ket->text);
}

void nqv_ket_release(nqv_ket *ket)
{
    object_release(ket);
}
