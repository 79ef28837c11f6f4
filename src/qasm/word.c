#include "qasm/word.h"

#include "qasm/reading.h"

bit_word word_new(reading *in, size_t width)
{
    formula *bits = arena_take(in->scratch, width, sizeof *bits);
    return (bit_word){context_spend(in->ctx, (double)width) && bits ? width : 0, bits};
}

static formula sign_of(bit_word a, bool is_signed)
{
    return is_signed ? word_bit(a, a.width - 1) : FORMULA_FALSE;
}

bit_word word_resize(reading *in, bit_word a, size_t width, bool is_signed)
{
    if (width <= a.width)
        return (bit_word){width, a.bits};
    bit_word wider = word_new(in, width);
    for (size_t i = 0; i < wider.width; i++)
        wider.bits[i] = i < a.width ? a.bits[i] : sign_of(a, is_signed);
    return wider;
}

bit_word word_shift(reading *in, bit_word a, int64_t distance, bool is_signed)
{
    bit_word moved = word_new(in, a.width);
    for (size_t i = 0; i < moved.width; i++) {
        uint64_t from = i - (uint64_t)distance;
        moved.bits[i] = from < a.width ? a.bits[from] : sign_of(a, is_signed && distance < 0);
    }
    return moved;
}

bit_word word_rotate(reading *in, bit_word a, int64_t distance)
{
    bit_word moved = word_new(in, a.width);
    int64_t width = (int64_t)moved.width;
    for (int64_t i = 0; i < width; i++)
        moved.bits[(i + distance % width + width) % width] = a.bits[i];
    return moved;
}

bit_word word_complement(reading *in, bit_word a)
{
    bit_word flipped = word_new(in, a.width);
    for (size_t i = 0; i < flipped.width; i++)
        flipped.bits[i] = formula_not(a.bits[i]);
    return flipped;
}

bit_word word_each(reading *in, bit_word a, formula (*combine)(reading *, formula, formula),
                   bit_word b)
{
    bit_word both = word_new(in, a.width);
    for (size_t i = 0; i < both.width; i++)
        both.bits[i] = combine(in, a.bits[i], word_bit(b, i));
    return both;
}

/* sum += addend + carry, where the addend is b, or its complement if `flip` is true. */
static formula accumulate(reading *in, bit_word sum, bit_word b, formula flip, formula carry)
{
    context_spend(in->ctx, (double)sum.width);
    for (size_t i = 0; i < sum.width && !failed(in->ctx); i++) {
        formula addend = formula_xor(in, word_bit(b, i), flip);
        formula one = formula_xor(in, sum.bits[i], addend);
        formula two = formula_and(in, sum.bits[i], addend);
        sum.bits[i] = formula_xor(in, one, carry);
        carry = formula_or(in, two, formula_and(in, one, carry));
    }
    return carry;
}

static bit_word copy_of(reading *in, bit_word a)
{
    return word_shift(in, a, 0, false);
}

bit_word word_add(reading *in, bit_word a, bit_word b)
{
    bit_word sum = copy_of(in, a);
    accumulate(in, sum, b, FORMULA_FALSE, FORMULA_FALSE);
    return sum;
}

bit_word word_subtract(reading *in, bit_word a, bit_word b)
{
    bit_word difference = copy_of(in, a);
    accumulate(in, difference, b, FORMULA_TRUE, FORMULA_TRUE);
    return difference;
}

static bool is_narrow_enough(reading *in, bit_word a)
{
    if (a.width > LIMIT_QASM_PRODUCT_BITS)
        fail(in->ctx, NQV_ERROR_LIMIT, "products and quotients may have %d bits, not %zu",
             LIMIT_QASM_PRODUCT_BITS, a.width);
    return !failed(in->ctx);
}

bit_word word_multiply(reading *in, bit_word a, bit_word b)
{
    bit_word product = word_new(in, a.width);
    bit_word row = word_new(in, a.width);
    for (size_t shift = 0; shift < row.width && is_narrow_enough(in, a); shift++) {
        for (size_t i = 0; i < row.width; i++)
            row.bits[i] =
                i < shift ? FORMULA_FALSE : formula_and(in, a.bits[i - shift], word_bit(b, shift));
        accumulate(in, product, row, FORMULA_FALSE, FORMULA_FALSE);
    }
    return product;
}

static bit_word negated_if(reading *in, bit_word a, formula negative)
{
    bit_word result = word_new(in, a.width);
    accumulate(in, result, a, negative, negative);
    return result;
}

/* Without the leading bits that are always zero. */
static bit_word trimmed(bit_word a)
{
    while (a.width > 0 && a.bits[a.width - 1] == FORMULA_FALSE)
        a.width--;
    return a;
}

bit_word word_divide(reading *in, bit_word a, bit_word b, bool is_signed, bool remainder)
{
    formula negative = sign_of(a, is_signed);
    bit_word dividend = trimmed(negated_if(in, a, negative));
    bit_word divisor = trimmed(negated_if(in, b, sign_of(b, is_signed)));
    bit_word quotient = word_new(in, a.width);
    bit_word rest = word_new(in, divisor.width + 1);
    for (size_t i = dividend.width; i-- > 0 && is_narrow_enough(in, a);) {
        rest = word_shift(in, rest, 1, false);
        if (rest.width == 0 || i >= quotient.width)
            break;
        rest.bits[0] = dividend.bits[i];
        bit_word less = copy_of(in, rest);
        quotient.bits[i] = accumulate(in, less, divisor, FORMULA_TRUE, FORMULA_TRUE);
        for (size_t k = 0; k < less.width; k++)
            rest.bits[k] = formula_select(in, quotient.bits[i], less.bits[k], rest.bits[k]);
    }
    if (remainder)
        return negated_if(
            in, word_resize(in, word_resize(in, rest, divisor.width, false), a.width, false),
            negative);
    return negated_if(in, quotient, formula_xor(in, negative, sign_of(b, is_signed)));
}

static bit_word lower_half(bit_word a)
{
    return (bit_word){a.width / 2, a.bits};
}

static bit_word upper_half(bit_word a)
{
    return (bit_word){a.width - a.width / 2, a.bits + a.width / 2};
}

/* These go by halves, so that a wide register gives a shallow formula. */
formula word_any(reading *in, bit_word a)
{
    if (a.width <= 1)
        return word_bit(a, 0);
    formula lower = word_any(in, lower_half(a));
    return formula_or(in, lower, word_any(in, upper_half(a)));
}

/* Whether a < b without signs; `same` receives whether they are equal. */
static formula is_less(reading *in, bit_word a, bit_word b, formula *same)
{
    if (a.width <= 1) {
        *same = formula_not(formula_xor(in, word_bit(a, 0), word_bit(b, 0)));
        return formula_and(in, formula_not(word_bit(a, 0)), word_bit(b, 0));
    }
    formula same_above = FORMULA_FALSE;
    formula below = is_less(in, lower_half(a), lower_half(b), same);
    formula above = is_less(in, upper_half(a), upper_half(b), &same_above);
    *same = formula_and(in, *same, same_above);
    return formula_or(in, above, formula_and(in, same_above, below));
}

formula word_less_signed(reading *in, bit_word a, bit_word b)
{
    if (failed(in->ctx))
        return FORMULA_FALSE;
    formula same = FORMULA_FALSE;
    formula signs_differ = formula_xor(in, sign_of(a, true), sign_of(b, true));
    return formula_xor(in, is_less(in, a, b, &same), signs_differ);
}

/* A running sum, so that a run can add each bit as soon as it has it. */
bit_word word_count(reading *in, bit_word a)
{
    if (a.width <= 1)
        return a;
    bit_word sum = {1, a.bits};
    for (size_t i = 1; i < a.width; i++) {
        bool grows = (i & (i + 1)) == 0;
        sum =
            word_add(in, word_resize(in, sum, sum.width + grows, false), (bit_word){1, a.bits + i});
    }
    return sum;
}
