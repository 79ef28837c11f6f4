/* Boolean formulas over cells, which are the bits of classical variables. Equal formulas have one
 * number, and constants are folded. After a failure every function gives FORMULA_FALSE. */
#ifndef NQV_QASM_FORMULA_H
#define NQV_QASM_FORMULA_H

#include "base/object.h"

#include <nqv/condition.h>

typedef struct reading reading;

/* Twice the number of a node, and one more for its negation. */
typedef uint32_t formula;

#define FORMULA_FALSE ((formula)0)
#define FORMULA_TRUE ((formula)1)

typedef struct formula_table formula_table;

formula_table *formula_table_new(nqv_context *ctx);

static inline bool formula_is_constant(formula a)
{
    return a <= FORMULA_TRUE;
}

static inline formula formula_not(formula a)
{
    return a ^ 1;
}

formula formula_cell(reading *in, uint32_t index);
formula formula_and(reading *in, formula a, formula b);
formula formula_or(reading *in, formula a, formula b);
formula formula_xor(reading *in, formula a, formula b);
formula formula_select(reading *in, formula test, formula yes, formula no);

/* The last cell that a formula reads, which must not be constant. */
uint32_t formula_last_cell(const reading *in, formula a);

/* Whether what is known now makes the formula false. Cells written since the clock showed `since`
 * count as unknown. */
bool formula_is_refuted(reading *in, formula a, uint32_t since);

/* The least and the greatest `position` among the cells that a formula reads and that carry the
 * present mark; first > last if there are none. */
typedef struct position_range {
    uint32_t first;
    uint32_t last;
} position_range;

position_range formula_positions(reading *in, formula a);

/* The same as a condition of the API, which the table holds. */
const nqv_condition *formula_condition(reading *in, formula a);

#endif
