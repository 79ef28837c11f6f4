/* Boolean functions of named bits, as graphs that share their parts. A graph may be as deep as a
 * register is long, so nothing walks it but condition_formula(). */
#ifndef NQV_CONDITION_CONDITION_H
#define NQV_CONDITION_CONDITION_H

#include "assertion/qubits.h"
#include "base/text.h"
#include "operator/measurement.h"

#include <nqv/condition.h>

typedef enum connective {
    LOGIC_FALSE,
    LOGIC_TRUE,
    LOGIC_BIT,
    LOGIC_NOT,
    LOGIC_AND,
    LOGIC_XOR,
    LOGIC_OR
} connective;

/* For a bit, `left` is its position in the formula's bits. Otherwise the operands are the indices
 * of earlier terms. */
typedef struct formula_term {
    connective kind;
    size_t left;
    size_t right;
} formula_term;

/* A condition as a list of terms, the last of which is its value. */
typedef struct formula {
    const qubit_list *bits; /* a set */
    size_t count;
    formula_term terms[];
} formula;

struct nqv_condition {
    connective kind;
    const qubit_list *bit; /* of LOGIC_BIT */
    const nqv_condition *left;
    const nqv_condition *right;

    /* Caches. `place` is one more than its term's index while a formula is being made. */
    size_t place;
    const formula *flat;
    const nqv_measurement *measurement;
    const char *text;
};

static inline bool condition_is_constant(const nqv_condition *condition)
{
    return condition->kind == LOGIC_FALSE || condition->kind == LOGIC_TRUE;
}

/* condition/condition.c. Constants are folded, so only a whole condition is ever one. */
const nqv_condition *condition_constant(nqv_context *ctx, bool value);
const nqv_condition *condition_bit(nqv_context *ctx, qubit bit);
const nqv_condition *condition_not(nqv_context *ctx, const nqv_condition *a);
const nqv_condition *condition_join(nqv_context *ctx, connective kind, const nqv_condition *a,
                                    const nqv_condition *b);

/* condition/formula.c */
const formula *condition_formula(nqv_context *ctx, const nqv_condition *condition);

/* The formula on 64 values of its bits at once: one word for each bit in, and room for one word for
 * each term. */
uint64_t formula_evaluate(const formula *flat, const uint64_t *bits, uint64_t *terms);

/* The word for bit `bit` of the indices first, first + 1, …, where `first` is a multiple of 64. */
#define FORMULA_LANES 64
uint64_t formula_index_bit(size_t bit, size_t first);

/* Whether two formulas are written alike. */
bool formula_equal(const formula *a, const formula *b);

/* The measurement on the formula's bits that takes its `then` outcome where the condition is true.
 * It has an entry for each of their values. The condition holds it. */
const nqv_measurement *condition_measurement(nqv_context *ctx, const nqv_condition *condition);

/* condition/print.c. The condition holds its text, which is "" after a failure. */
const char *condition_text(nqv_context *ctx, const nqv_condition *condition);

#endif
