/* The script language's words for bits.
 *
 *     condition = operand, joined by "&", then "^", then "|"
 *     operand   = "!"* (NAME | "0" | "1" | "@" NUMBER | "(" ("@" NUMBER ":=" condition ";")*
 * condition ")")
 */
#ifndef NQV_SCRIPT_CONDITION_H
#define NQV_SCRIPT_CONDITION_H

#include "base/table.h"
#include "script/reader.h"

/* Whether parentheses come next, and `then` or `do` after them, where a measurement has qubits. */
bool reader_sees_condition(const reader *in);

/* Whether a 0 comes next that is not the start of a longer condition. */
bool reader_sees_zero(const reader *in);

const nqv_condition *read_condition(reader *in);

/* After "bit :=", where `target` is the first token: "measure" target, or a condition. */
const nqv_program *read_bit_value(reader *in, const token *target, const char *bit);

/* The bits of a `switch`; and that they have one of the values of a case, which must be new. */
const char *read_switched_bits(reader *in);
const nqv_condition *read_case_values(reader *in, const char *bits, table *taken);

/* The tests for a list in which each condition is followed by its program. */
const nqv_program *switch_of(nqv_context *ctx, const list *cases, const nqv_program *otherwise);

#endif
