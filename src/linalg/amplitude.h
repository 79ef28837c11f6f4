/* Complex numbers, and arrays of them. Inside the library every matrix is column-major. */
#ifndef NQV_LINALG_AMPLITUDE_H
#define NQV_LINALG_AMPLITUDE_H

#include "base/object.h"

#include <complex.h>

typedef double complex amplitude;

static inline amplitude amplitude_of(double real, double imaginary)
{
    return __builtin_complex(real, imaginary);
}

/* a·b for hot loops: the operator * also tests its result for NaN, to recover infinities. */
static inline amplitude amplitude_times(amplitude a, amplitude b)
{
    return amplitude_of(creal(a) * creal(b) - cimag(a) * cimag(b),
                        creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double weight_of(amplitude a)
{
    return creal(a) * creal(a) + cimag(a) * cimag(a);
}

static inline size_t dimension_of(size_t qubits)
{
    return (size_t)1 << qubits;
}

/* `count` vectors of 2^bits amplitudes, one after the other: not initialised, or zero. Any number
 * of bits may be asked for; too many are refused with the size they would need. */
amplitude *vectors_new(nqv_context *ctx, size_t bits, size_t count);
amplitude *vectors_zeroed(nqv_context *ctx, size_t bits, size_t count);

amplitude *amplitudes_copy(nqv_context *ctx, const amplitude *source, size_t count);

/* Σ |a|² over the entries. */
double amplitudes_weight(const amplitude *entries, size_t count);

/* Its root, also where the squares would underflow or overflow. It is 0 where a division by it
 * could not give a vector of length 1. */
double amplitudes_length(const amplitude *entries, size_t count);

/* Σ conj(a)·b over the entries. Like the weight it is summed in pairs, so that rounding grows only
 * with the logarithm of the count. */
amplitude amplitudes_inner(const amplitude *a, const amplitude *b, size_t count);

/* target = factor·source, which may be the same array; target += factor·source. */
void amplitudes_scale(amplitude *target, amplitude factor, const amplitude *source, size_t count);
void amplitudes_add(amplitude *target, amplitude factor, const amplitude *source, size_t count);

bool amplitudes_finite(const amplitude *entries, size_t count);

#endif
