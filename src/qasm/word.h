/* Whole numbers as formulas for their bits, the least significant first. They live in the scratch
 * arena. After a failure a word may have no bits at all. */
#ifndef NQV_QASM_WORD_H
#define NQV_QASM_WORD_H

#include "qasm/formula.h"

typedef struct bit_word {
    size_t width;
    formula *bits;
} bit_word;

/* All zero. */
bit_word word_new(reading *in, size_t width);

/* Zero past the end. */
static inline formula word_bit(bit_word a, size_t index)
{
    return index < a.width ? a.bits[index] : FORMULA_FALSE;
}

/* Cut short, or filled up with its sign or with zeros. */
bit_word word_resize(reading *in, bit_word a, size_t width, bool is_signed);

/* Towards the higher bits, or for a negative distance towards the lower ones. */
bit_word word_shift(reading *in, bit_word a, int64_t distance, bool is_signed);
bit_word word_rotate(reading *in, bit_word a, int64_t distance);

/* These take words of one width, and wrap around. */
bit_word word_complement(reading *in, bit_word a);
bit_word word_each(reading *in, bit_word a, formula (*combine)(reading *, formula, formula),
                   bit_word b);
bit_word word_add(reading *in, bit_word a, bit_word b);
bit_word word_subtract(reading *in, bit_word a, bit_word b);
bit_word word_multiply(reading *in, bit_word a, bit_word b);

/* The quotient, rounded towards zero, or the remainder. */
bit_word word_divide(reading *in, bit_word a, bit_word b, bool is_signed, bool remainder);

formula word_any(reading *in, bit_word a);
formula word_less_signed(reading *in, bit_word a, bit_word b);

/* The number of bits that are 1. */
bit_word word_count(reading *in, bit_word a);

#endif
