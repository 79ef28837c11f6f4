/* Conditions: Boolean functions of named bits.
 *
 * A bit is named like a qubit, and to the logic it is a qubit that is only assigned and tested. So
 * an assertion speaks of the bit b as P0[b] or P1[b], a state has it in |0> or |1>, and it is 0
 * in a state that does not name it. One condition may stand in many others at no further cost. */
#ifndef NQV_CONDITION_H
#define NQV_CONDITION_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* True if `value` is not zero, and false otherwise. */
NQV_API nqv_condition *nqv_condition_constant(nqv_context *ctx, int value);

/* True when the bit is 1. */
NQV_API nqv_condition *nqv_condition_bit(nqv_context *ctx, const char *bit);

/* !a, a & b, a | b and a ^ b. Constants are folded. */
NQV_API nqv_condition *nqv_condition_not(nqv_context *ctx, const nqv_condition *a);
NQV_API nqv_condition *nqv_condition_and(nqv_context *ctx, const nqv_condition *a,
                                         const nqv_condition *b);
NQV_API nqv_condition *nqv_condition_or(nqv_context *ctx, const nqv_condition *a,
                                        const nqv_condition *b);
NQV_API nqv_condition *nqv_condition_xor(nqv_context *ctx, const nqv_condition *a,
                                         const nqv_condition *b);

/* True when the listed bits, the most significant first, are this number. */
NQV_API nqv_condition *nqv_condition_equals(nqv_context *ctx, const char *bits, uint64_t value);

/* 0 or 1 for a condition that has folded to a constant; -1 for any other, and for NULL. */
NQV_API int nqv_condition_value(const nqv_condition *condition);

/* The condition in the syntax of the script language. */
NQV_API const char *nqv_condition_text(nqv_context *ctx, const nqv_condition *condition);

/* Gives up a reference. */
NQV_API void nqv_condition_release(nqv_condition *condition);

NQV_END_DECLARATIONS

#endif
