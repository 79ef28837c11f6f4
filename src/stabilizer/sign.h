/* Signs that depend on the run. A sign is a parity of atoms, and an atom is a variable or the
 * conjunction of two earlier signs. Equal parities are one number, so what cancels is seen at once.
 */
#ifndef NQV_STABILIZER_SIGN_H
#define NQV_STABILIZER_SIGN_H

#include "sat/cnf.h"

/* Twice the index of a parity, plus its constant term. After a failure each new one is SIGN_NEVER.
 */
typedef uint32_t sign;

#define SIGN_NEVER 0U
#define SIGN_ALWAYS 1U

typedef enum atom_kind {
    ATOM_INPUT,
    ATOM_OUTCOME, /* a fair coin */
    ATOM_CHOICE,
    ATOM_FAULT,
    ATOM_AND
} atom_kind;

typedef struct atom {
    atom_kind kind;
    sign self;
    sign left;
    sign right;
    uint32_t allowance; /* of a fault: the innermost that it counts for */
} atom;

/* At most so many of the faults among the atoms from `first` to before `end` happen. */
typedef struct allowance {
    uint64_t most;
    size_t first;
    size_t end;
} allowance;

typedef struct parity {
    size_t start; /* of its atoms in `members`, in ascending order */
    uint32_t count;
    sign value;
} parity;

typedef struct sign_table {
    nqv_context *ctx;
    atom *atoms;
    size_t atom_count, atom_capacity;
    allowance *allowances; /* number n, from 1, is at n − 1 */
    size_t allowance_count, allowance_capacity;
    parity *parities;
    size_t parity_count, parity_capacity;
    uint32_t *members;
    size_t member_count, member_capacity;
    uint32_t *slots; /* a hash table of the parities */
    size_t slot_count;
} sign_table;

sign_table *signs_new(nqv_context *ctx);
sign sign_atom(sign_table *signs, atom fields);

/* Starts an allowance, and returns its number, which is 0 if it allows nothing; and ends one. */
uint32_t allowance_begin(sign_table *signs, uint64_t most);
void allowance_end(sign_table *signs, uint32_t number);

sign sign_xor(sign_table *signs, sign a, sign b);
sign sign_and(sign_table *signs, sign a, sign b);

static inline sign sign_or(sign_table *signs, sign a, sign b)
{
    return sign_and(signs, a ^ 1, b ^ 1) ^ 1;
}

static inline size_t sign_length(const sign_table *signs, sign of)
{
    return signs->parities[of / 2].count;
}

static inline const uint32_t *sign_members(const sign_table *signs, sign of)
{
    return signs->members + signs->parities[of / 2].start;
}

/* stabilizer/question.c. Values are words, one for each atom, so 64 runs are taken at once. */
uint64_t sign_value(const sign_table *signs, sign of, const uint64_t *values);

/* Fills in the conjunctions: all, or those that are `needed`. */
void signs_evaluate(const sign_table *signs, const bool *needed, uint64_t *values);

/* For each atom, whether the sign depends on it. */
bool *sign_cone(const sign_table *signs, sign of);

/* Clauses that have a model just if the sign can be true within the allowances. `literals` receives
 * an array with the literal of each atom. */
const cnf *sign_clauses(const sign_table *signs, sign of, const sat_literal **literals);

/* How likely the sign is if all variables are fair coins. It gives up if too many matter. */
double sign_probability(const sign_table *signs, sign of);

/* stabilizer/luck.c. A sign that is true only where some values of the coins from atom `first` on
 * make this one true. It is true in all such runs unless that formula grows large, or faults from
 * that atom on matter. */
sign sign_with_luck(sign_table *signs, sign of, size_t first);

#endif
