/* Vectors on unnamed qubits. */
#ifndef NQV_OPERATOR_KET_H
#define NQV_OPERATOR_KET_H

#include "base/text.h"
#include "operator/products.h"

#include <nqv/ket.h>

struct nqv_ket {
    size_t qubits;
    const amplitude *amplitudes; /* or else, on more than MOST_PLAIN_QUBITS: */
    const product_sum *terms;
    const char *text; /* a cache */
};

/* Holds the array, which must be an object with finite entries. */
const nqv_ket *ket_new(nqv_context *ctx, size_t qubits, const amplitude *amplitudes);

const nqv_ket *ket_tensor(nqv_context *ctx, const nqv_ket *a, const nqv_ket *b);

/* operator/ket_terms.c. A ket with more terms than this holds its amplitudes. */
#define MOST_KET_TERMS 4096

const nqv_ket *ket_of_terms(nqv_context *ctx, const product_sum *terms);

/* Either form of any ket. Its terms are NULL, without failing, if they are many. */
const amplitude *ket_amplitudes(nqv_context *ctx, const nqv_ket *ket);
const product_sum *ket_terms(nqv_context *ctx, const nqv_ket *ket);

/* One product, from letters as nqv_ket_product() takes them. */
const product_sum *terms_of_letters(nqv_context *ctx, const char *written);

/* Appends such letters for the factors of a term, from `from` up to the first that has none, which
 * it returns. It multiplies `coefficient` by what the letters leave out. */
size_t term_letters(text *out, const product_sum *terms, size_t which, size_t from,
                    amplitude *coefficient);

/* Σ factor·part, and a ⊗ b. */
const product_sum *terms_combined(nqv_context *ctx, const product_sum *const *parts,
                                  const amplitude *factors, size_t count);
const product_sum *terms_tensor(nqv_context *ctx, const product_sum *a, const product_sum *b);

/* The same sum, where terms that are exact multiples of each other are one. */
const product_sum *terms_merged(nqv_context *ctx, const product_sum *terms);

/* <a|b>; and the weight of the terms one by one, which the rounding of that follows. */
amplitude terms_inner(nqv_context *ctx, const product_sum *a, const product_sum *b);
double terms_bulk(const product_sum *terms);

/* A column for each term, in an orthonormal basis of them all. Unlike overlaps, these show what is
 * left where terms cancel. Its entries are NULL after a failure. */
matrix terms_coordinates(nqv_context *ctx, const product_sum *terms);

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
