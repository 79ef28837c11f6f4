/* Kets: vectors on a number of unnamed qubits, of any length. Entries must be finite. */
#ifndef NQV_KET_H
#define NQV_KET_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* The ket with these 2^qubits complex amplitudes. */
NQV_API nqv_ket *nqv_ket_new(nqv_context *ctx, size_t qubits, const double *amplitudes);

/* A product ket with one of the letters 0, 1, + and - for each qubit, as in "01+". A letter, or
 * several in parentheses, may have a count: "0^100 (10)^50 1" is on 201 qubits. Spaces are passed
 * over. Such kets, their sums and their projectors take memory linear in their qubits. */
NQV_API nqv_ket *nqv_ket_product(nqv_context *ctx, const char *letters);

/* a + b, on equally many qubits. */
NQV_API nqv_ket *nqv_ket_sum(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b);

/* (real + i·imaginary)·a. */
NQV_API nqv_ket *nqv_ket_scale(nqv_context *ctx, const nqv_ket *a, double real, double imaginary);

/* a ⊗ b, with the qubits of a first. */
NQV_API nqv_ket *nqv_ket_tensor(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b);

/* op·a, on equally many qubits. */
NQV_API nqv_ket *nqv_ket_apply(nqv_context *ctx, const nqv_operator *op, const nqv_ket *a);

/* The number of qubits. */
NQV_API size_t nqv_ket_qubit_count(const nqv_ket *ket);

/* Writes the amplitudes. `capacity` counts doubles and must be at least 2·2^qubits. */
NQV_API nqv_status nqv_ket_read(nqv_context *ctx, const nqv_ket *ket, double *amplitudes,
                                size_t capacity);

/* The ket in Dirac notation, such as "0.7071|00> + 0.7071|11>", cut short when it is long. */
NQV_API const char *nqv_ket_text(nqv_context *ctx, const nqv_ket *ket);

/* Gives up a reference. */
NQV_API void nqv_ket_release(nqv_ket *ket);

NQV_END_DECLARATIONS

#endif
