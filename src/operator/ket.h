/* Vectors on unnamed qubits. */
#ifndef NQV_OPERATOR_KET_H
#define NQV_OPERATOR_KET_H

#include "base/text.h"
#include "linalg/amplitude.h"

#include <nqv/ket.h>

struct nqv_ket {
    size_t qubits;
    const amplitude *amplitudes;
    const char *text; /* a cache */
};

/* Holds the array, which must be an object with finite entries. */
const nqv_ket *ket_new(nqv_context *ctx, size_t qubits, const amplitude *amplitudes);

/* The ket scaled to length 1; a zero ket fails. */
const nqv_ket *ket_normalised(nqv_context *ctx, const nqv_ket *ket);

/* A caller's interleaved doubles as amplitudes; one that is not finite fails. */
amplitude *amplitudes_import(nqv_context *ctx, const double *numbers, size_t bits);

/* Writes amplitudes to a caller's array of `capacity` doubles. Returns !failed(). */
bool amplitudes_export(nqv_context *ctx, const amplitude *entries, size_t count, double *numbers,
                       size_t capacity);

/* Whether a caller's operator or ket may have that many qubits. */
bool qubit_count_allowed(nqv_context *ctx, size_t qubits);

/* Whether two operands have equally many qubits. */
bool qubit_counts_match(nqv_context *ctx, size_t first, size_t second);

#endif
