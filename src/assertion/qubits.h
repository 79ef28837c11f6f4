/* Lists of named qubits. A set is a list in ascending order. A list is also the index of a vector:
 * its first qubit is the highest bit. */
#ifndef NQV_ASSERTION_QUBITS_H
#define NQV_ASSERTION_QUBITS_H

#include "assertion/names.h"

typedef struct qubit_list {
    size_t count;
    const char *text; /* a cache */
    qubit ids[];
} qubit_list;

const qubit_list *qubits_new(nqv_context *ctx, const qubit *ids, size_t count);
const qubit_list *qubits_none(nqv_context *ctx);

/* Reads a caller's list, which may be empty. */
const qubit_list *qubits_parse(nqv_context *ctx, const char *names);

/* The same for a list that must have `count` qubits, for the thing with this title. */
const qubit_list *qubits_parse_for(nqv_context *ctx, const char *names, size_t count,
                                   const char *title);

/* The names, separated by spaces. The list holds the text. */
const char *qubits_text(nqv_context *ctx, const qubit_list *listed);

/* For each qubit a new one, named after it and not in the set `taken`. */
const qubit_list *qubits_fresh(nqv_context *ctx, const qubit_list *listed, const qubit_list *taken);

/* a's qubits, then b's. */
const qubit_list *qubits_join(nqv_context *ctx, const qubit_list *a, const qubit_list *b);

const qubit_list *qubits_set(nqv_context *ctx, const qubit_list *listed);

/* The set of some qubits that may repeat. It sorts the array. */
const qubit_list *qubits_distinct(nqv_context *ctx, qubit *ids, size_t count);

/* On sets. Each returns `a` itself when that is the result. */
const qubit_list *qubits_union(nqv_context *ctx, const qubit_list *a, const qubit_list *b);
const qubit_list *qubits_minus(nqv_context *ctx, const qubit_list *a, const qubit_list *b);
const qubit_list *qubits_common(nqv_context *ctx, const qubit_list *a, const qubit_list *b);

/* The set without the qubits whose bits are in the mask. */
const qubit_list *qubits_without(nqv_context *ctx, const qubit_list *set, size_t mask);

/* Whether these are all bits that a reader keeps for itself, of which the user need not hear. */
bool qubits_are_a_readers(const nqv_context *ctx, const qubit_list *named);

bool qubits_equal(const qubit_list *a, const qubit_list *b);

bool qubits_have(const qubit_list *set, qubit id);

/* Whether some, or all, of the listed qubits are in the set. */
bool qubits_meet(const qubit_list *listed, const qubit_list *set);
bool qubits_within(const qubit_list *listed, const qubit_list *set);

/* The position of the first qubit of a set that is not below `id`. */
size_t qubits_position(const qubit_list *set, qubit id);

/* The bit of a qubit in the index of a set that has it. */
unsigned char qubits_bit(const qubit_list *set, qubit id);

/* As a mask, the bit of one qubit, or the bits of several. Qubits outside the set have none. */
size_t qubits_flag(const qubit_list *set, qubit id);
size_t qubits_mask(const qubit_list *set, const qubit_list *listed);

/* For each bit of a list's index, the bit of that qubit in its set's; and the other way round.
 * Each returns whether any bit moves. */
bool qubits_origins(const qubit_list *listed, const qubit_list *set, unsigned char *origins);
bool qubits_destinations(const qubit_list *listed, const qubit_list *set,
                         unsigned char *destinations);

#endif
