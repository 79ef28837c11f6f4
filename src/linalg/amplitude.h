/* Complex numbers, and arrays of them. Inside the library every matrix is column-major. */
#ifndef NQV_LINALG_AMPLITUDE_H
#define NQV_LINALG_AMPLITUDE_H

#include "base/object.h"

#include <complex.h>

typedef double complex amplitude;

static inline amplitude amplitude_of(double real, double imaginary)
{
    return real + imaginary * (amplitude)I;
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

/* target = factor·source, which may be the same array; target += factor·source. */
void amplitudes_scale(amplitude *target, amplitude factor, const amplitude *source, size_t count);
void amplitudes_add(amplitude *target, amplitude factor, const amplitude *source, size_t count);

bool amplitudes_finite(const amplitude *entries, size_t count);

#endif
