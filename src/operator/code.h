/* Operators of the form FORM_CODE: the projector on all that Pauli errors of a bounded weight make
 * of the common +1 space of some Pauli strings. */
#ifndef NQV_OPERATOR_CODE_H
#define NQV_OPERATOR_CODE_H

#include "base/text.h"
#include "operator/operator.h"
#include "pauli/pauli.h"

typedef struct stabilizer_code {
    size_t qubits;
    size_t radius;             /* the greatest weight of an error */
    const pauli_table *checks; /* hermitian, commuting and independent */
} stabilizer_code;

static inline bool word_bit(const uint64_t *words, size_t index)
{
    return words[index / PAULI_WORD_BITS] >> index % PAULI_WORD_BITS & 1;
}

const stabilizer_code *code_new(nqv_context *ctx, stabilizer_code fields);
const nqv_operator *operator_of_code(nqv_context *ctx, const stabilizer_code *code);

/* Gives a string the phase that makes it the product of its letters, or minus that. */
void check_set_sign(pauli check, bool negative);

/* The expression of a script for it, with `gap` after each comma. */
void code_express(text *out, const stabilizer_code *code, const char *gap);

bool code_equal(const stabilizer_code *a, const stabilizer_code *b);

/* operator/code_space.c. The syndromes of the errors within the radius, each once. Bit i of a
 * syndrome says that check i has the value −1. */
typedef struct syndrome_set {
    size_t words;
    size_t count;
    size_t capacity;
    uint64_t *data;
} syndrome_set;

const syndrome_set *code_syndromes(nqv_context *ctx, const stabilizer_code *code);

const nqv_operator *code_flat(nqv_context *ctx, const stabilizer_code *code);

/* The unit vector of a code with as many checks as qubits. */
const amplitude *code_vector(nqv_context *ctx, const stabilizer_code *code);

#endif
