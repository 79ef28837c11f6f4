#include "qasm/datum.h"

#include "base/text.h"
#include "qasm/reading.h"

#include <math.h>

#define SINGLE_PRECISION 32

const char *type_name(reading *in, type of)
{
    static const char *const names[] = {"bit",   "bit",     "int",      "uint",  "angle",
                                        "float", "complex", "duration", "qubit", "qubit"};
    const char *name = of.is_sized && of.kind != TYPE_COMPLEX
                           ? string_print(in->ctx, "%s[%u]", names[of.kind], of.width)
                           : NULL;
    return name ? name : names[of.kind];
}

datum datum_integer(int64_t integer)
{
    return (datum){.type = {TYPE_INT, false, ARITHMETIC_BITS}, .whole = (uint64_t)integer};
}

datum datum_real(double real)
{
    return (datum){.type = {TYPE_FLOAT, false, ARITHMETIC_BITS}, .number = real};
}

datum datum_unknown_duration(void)
{
    return (datum){.type = {TYPE_DURATION, false, 0}, .number = NAN};
}

datum datum_truth(reading *in, formula truth)
{
    bit_word bits = word_new(in, 1);
    if (bits.width)
        bits.bits[0] = truth;
    return datum_of_word((type){TYPE_BIT, false, 1}, bits);
}

datum datum_of_whole(type of, uint64_t whole)
{
    if (of.width < ARITHMETIC_BITS) {
        uint64_t above = UINT64_MAX << of.width;
        bool negative = of.kind == TYPE_INT && of.width > 0 && whole >> (of.width - 1) & 1;
        whole = negative ? whole | above : whole & ~above;
    }
    return (datum){.type = of, .whole = whole};
}

datum datum_of_word(type of, bit_word bits)
{
    uint64_t whole = 0;
    for (size_t i = 0; i < bits.width; i++) {
        if (i >= ARITHMETIC_BITS || !formula_is_constant(bits.bits[i]))
            return (datum){.type = of, .bits = bits};
        whole |= (uint64_t)bits.bits[i] << i;
    }
    return datum_of_whole(of, whole);
}

datum datum_of_number(reading *in, type of, amplitude number)
{
    if (of.is_sized && of.width == SINGLE_PRECISION)
        number = amplitude_of((float)creal(number), (float)cimag(number));
    if (of.kind != TYPE_DURATION && !(isfinite(creal(number)) && isfinite(cimag(number))))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "the result is not a finite number");
    return (datum){.type = of, .number = number};
}

bit_word datum_word(reading *in, const datum *a, size_t width)
{
    bool is_signed = a->type.kind == TYPE_INT;
    if (a->bits.width)
        return word_resize(in, a->bits, width, is_signed);
    bit_word bits = word_new(in, width);
    for (size_t i = 0; i < bits.width; i++)
        bits.bits[i] =
            i < ARITHMETIC_BITS ? (a->whole >> i & 1) != 0 : is_signed && (int64_t)a->whole < 0;
    return bits;
}

bool datum_is_settled(reading *in, const datum *a)
{
    for (size_t i = a->bits.width; i-- > 0 && !failed(in->ctx);)
        if (!formula_is_constant(a->bits.bits[i]))
            cell_want(in, formula_last_cell(in, a->bits.bits[i]));
    return !failed(in->ctx);
}

static void fail_as(reading *in, const datum *a, const char *wanted)
{
    fail(in->ctx, NQV_ERROR_ARGUMENT, "a value of type %s cannot be used as %s",
         type_name(in, a->type), wanted);
}

formula datum_test(reading *in, const datum *a)
{
    if (type_is_whole(a->type))
        return a->bits.width ? word_any(in, a->bits) : a->whole != 0;
    if (a->type.kind != TYPE_FLOAT)
        fail_as(in, a, "a condition");
    return a->number != 0;
}

int64_t datum_index(reading *in, const datum *a, const char *role)
{
    if (a->type.kind >= TYPE_ANGLE)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "%s must be an integer, not of type %s", role,
             type_name(in, a->type));
    if (!datum_is_settled(in, a))
        return 0;
    uint64_t whole = a->whole;
    for (size_t i = 0; i < a->bits.width && i < ARITHMETIC_BITS; i++)
        whole |= (uint64_t)a->bits.bits[i] << i;
    bool negative = (int64_t)whole < 0;
    bool fits = !negative || a->type.kind == TYPE_INT;
    for (size_t i = ARITHMETIC_BITS; i < a->bits.width; i++)
        fits = fits && a->bits.bits[i] == negative;
    if (!fits)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "%s is too large", role);
    return fits ? (int64_t)whole : 0;
}

amplitude datum_number(reading *in, const datum *a)
{
    if (!type_is_whole(a->type))
        return a->number;
    if (!datum_is_settled(in, a))
        return 0;
    bool is_signed = a->type.kind == TYPE_INT;
    double value = is_signed ? (double)(int64_t)a->whole : (double)a->whole;
    if (is_signed && a->bits.width)
        value = -(double)word_bit(a->bits, a->bits.width - 1);
    for (size_t i = a->bits.width; i-- > 0;)
        value = 2 * value + a->bits.bits[i];
    return a->type.kind == TYPE_ANGLE ? 2 * M_PI * ldexp(value, -(int)a->type.width) : value;
}

double datum_real_number(reading *in, const datum *a)
{
    if (a->type.kind > TYPE_FLOAT)
        fail_as(in, a, "a real number");
    return creal(datum_number(in, a));
}

/* The nearest angle, and of two the even one. */
static datum angle_of(double radians, type to)
{
    double turns = fmod(radians, 2 * M_PI) / (2 * M_PI);
    double steps = nearbyint(ldexp(fabs(turns), (int)to.width));
    uint64_t whole = steps < ldexp(1, ARITHMETIC_BITS) ? (uint64_t)steps : 0;
    return datum_of_whole(to, turns < 0 ? -whole : whole);
}

static datum resized(reading *in, const datum *a, type to)
{
    if (a->bits.width == 0 && to.width <= ARITHMETIC_BITS)
        return datum_of_whole(to, a->whole);
    return datum_of_word(to, datum_word(in, a, to.width));
}

static datum to_angle(reading *in, const datum *a, type to)
{
    if (a->type.kind == TYPE_ANGLE) {
        bit_word wide = datum_word(in, a, ARITHMETIC_BITS);
        wide = word_shift(in, wide, (int64_t)to.width - a->type.width, false);
        return datum_of_word(to, word_resize(in, wide, to.width, false));
    }
    if (a->type.kind == TYPE_BITS && a->type.width != to.width)
        fail_as(in, a, type_name(in, to));
    return a->type.kind == TYPE_BITS ? resized(in, a, to) : angle_of(datum_real_number(in, a), to);
}

static datum to_bits(reading *in, const datum *a, type to, bool is_cast)
{
    bool is_integer = a->type.kind == TYPE_INT || a->type.kind == TYPE_UINT;
    bool fits = a->type.width == to.width || (is_cast && a->type.kind == TYPE_BIT);
    if (is_integer && !a->type.is_sized) {
        bit_word all = datum_word(in, a, a->type.width);
        fits =
            is_cast || word_any(in, word_shift(in, all, -(int64_t)to.width, true)) == FORMULA_FALSE;
    }
    if (!fits || !type_is_whole(a->type))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this value of type %s does not fit the type %s",
             type_name(in, a->type), type_name(in, to));
    return resized(in, a, to);
}

/* A type without a width keeps the value, but that a negative one wraps around in a uint. */
static datum to_integer(reading *in, const datum *a, type to)
{
    datum from = *a;
    if (a->type.kind == TYPE_FLOAT && fabs(creal(a->number)) < ldexp(1, ARITHMETIC_BITS - 1))
        from = datum_integer((int64_t)creal(a->number));
    if (from.type.kind >= TYPE_ANGLE ||
        (from.type.kind == TYPE_BITS && to.is_sized && from.type.width > to.width))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this value of type %s does not fit the type %s",
             type_name(in, a->type), type_name(in, to));
    if (to.is_sized)
        return resized(in, &from, to);
    bool is_signed = from.type.kind == TYPE_INT;
    bool may_be_negative = is_signed && (from.bits.width ? word_bit(from.bits, from.bits.width - 1)
                                                         : (int64_t)from.whole < 0);
    if (to.kind == TYPE_INT)
        to.width = from.type.width + !is_signed;
    else
        to.width = may_be_negative ? MACHINE_BITS : from.type.width - is_signed;
    return resized(in, &from, to);
}

datum datum_convert(reading *in, const datum *a, type to, bool is_cast)
{
    if ((a->type.kind == TYPE_DURATION) != (to.kind == TYPE_DURATION) ||
        (to.kind == TYPE_BIT && a->type.kind == TYPE_BITS && a->type.width != 1 && !is_cast))
        fail_as(in, a, type_name(in, to));
    switch (to.kind) {
    case TYPE_BIT:
        return datum_truth(in, datum_test(in, a));
    case TYPE_BITS:
        return to_bits(in, a, to, is_cast);
    case TYPE_INT:
    case TYPE_UINT:
        return to_integer(in, a, to);
    case TYPE_ANGLE:
        return to_angle(in, a, to);
    case TYPE_FLOAT:
        return datum_of_number(in, to, datum_real_number(in, a));
    default:
        return datum_of_number(in, to, datum_number(in, a));
    }
}
