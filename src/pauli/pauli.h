/* Tables of Pauli strings, packed into words. A string on n qubits is i^phase·X^x·Z^z, with one bit
 * of x and one of z for each qubit. So Y is i·X·Z, and a product only counts one overlap. */
#ifndef NQV_PAULI_PAULI_H
#define NQV_PAULI_PAULI_H

#include "base/object.h"

#include <stdint.h>

#define PAULI_WORD_BITS 64

/* A view of one string: its phase, then `words` words of x, then as many of z. */
typedef struct pauli {
    uint64_t *data;
    size_t words;
} pauli;

typedef struct pauli_table {
    size_t words;
    size_t count;
    size_t capacity;
    uint64_t *data;
} pauli_table;

/* `count` identities on that many qubits. */
pauli_table *pauli_table_new(nqv_context *ctx, size_t qubits, size_t count);

/* Appends a copy of a string from another table. Views of this one end. Returns !failed(). */
bool pauli_table_push(nqv_context *ctx, pauli_table *strings, pauli added);

static inline pauli pauli_at(const pauli_table *strings, size_t index)
{
    return (pauli){strings->data + index * (1 + 2 * strings->words), strings->words};
}

static inline uint64_t *pauli_x(pauli p)
{
    return p.data + 1;
}

static inline uint64_t *pauli_z(pauli p)
{
    return p.data + 1 + p.words;
}

/* Flips the bit of a qubit in x or z. */
static inline void pauli_flip(uint64_t *part, size_t qubit_index)
{
    part[qubit_index / PAULI_WORD_BITS] ^= UINT64_C(1) << qubit_index % PAULI_WORD_BITS;
}

/* p becomes the identity; i^quarters·p; p·factor. */
void pauli_clear(pauli p);
void pauli_turn(pauli p, unsigned quarters);
void pauli_multiply(pauli p, pauli factor);

bool pauli_commutes(pauli a, pauli b);

/* Whether two strings are equal but for their phases, and a hash that agrees with that. */
bool pauli_same_letters(pauli a, pauli b);
uint64_t pauli_hash(pauli p);

/* Whether it has only the letters I and Z. */
bool pauli_is_diagonal(pauli p);

/* Whether a hermitian string is minus the product of its letters. */
bool pauli_is_negative(pauli p);

/* For a p that anticommutes with the hermitian axis: p becomes R†·p·R, with R the rotation
 * exp(−i·quarters·π/4·axis). */
void pauli_rotate(pauli p, pauli axis, unsigned quarters);

/* A Clifford gate C as the table of C†·X_k·C at index 2k and C†·Z_k·C at 2k + 1. This one is I. */
pauli_table *pauli_tableau_new(nqv_context *ctx, size_t qubits);

#endif
