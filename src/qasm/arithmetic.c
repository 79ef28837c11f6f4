/* The operators on classical values. As in C, whole numbers are widened before they are added or
 * compared, and wrap around when they are assigned. Angles and bit patterns keep their widths. */
#include "qasm/datum.h"
#include "qasm/reading.h"

#include <float.h>
#include <math.h>

static bool is_comparison(sign operation)
{
    return operation >= SIGN_EQUAL && operation <= SIGN_AT_LEAST;
}

static datum fail_operands(reading *in, const datum *a, sign operation, const datum *b)
{
    fail(in->ctx, NQV_ERROR_ARGUMENT, "there is no operation %s %s %s", type_name(in, a->type),
         sign_spelling(operation), type_name(in, b->type));
    return datum_integer(0);
}

static datum ordered(reading *in, sign operation, formula less, formula equal)
{
    switch (operation) {
    case SIGN_EQUAL:
        return datum_truth(in, equal);
    case SIGN_UNEQUAL:
        return datum_truth(in, formula_not(equal));
    case SIGN_LESS:
        return datum_truth(in, less);
    case SIGN_AT_LEAST:
        return datum_truth(in, formula_not(less));
    case SIGN_AT_MOST:
        return datum_truth(in, formula_or(in, less, equal));
    default:
        return datum_truth(in, formula_not(formula_or(in, less, equal)));
    }
}

static uint32_t wider(const datum *a, const datum *b)
{
    return a->type.width > b->type.width ? a->type.width : b->type.width;
}

/* Whether the value is known, and `whole` read with a sign is that value. */
static bool is_small(const datum *a)
{
    return a->bits.width == 0 && (a->type.kind == TYPE_INT || (int64_t)a->whole >= 0);
}

static datum compared(reading *in, const datum *a, sign operation, const datum *b)
{
    if (is_small(a) && is_small(b))
        return ordered(in, operation, (int64_t)a->whole < (int64_t)b->whole, a->whole == b->whole);
    bit_word first = datum_word(in, a, wider(a, b) + 1);
    bit_word second = datum_word(in, b, wider(a, b) + 1);
    formula differ = word_any(in, word_each(in, first, formula_xor, second));
    bool needs_order = operation != SIGN_EQUAL && operation != SIGN_UNEQUAL;
    return ordered(in, operation, needs_order ? word_less_signed(in, first, second) : FORMULA_FALSE,
                   formula_not(differ));
}

static type widened(const datum *a, const datum *b)
{
    uint32_t width = wider(a, b) > ARITHMETIC_BITS ? wider(a, b) : ARITHMETIC_BITS;
    bool is_unsigned = (a->type.kind != TYPE_INT && a->type.width == width) ||
                       (b->type.kind != TYPE_INT && b->type.width == width);
    return (type){is_unsigned ? TYPE_UINT : TYPE_INT, is_unsigned, width};
}

/* Whether both are known and signed arithmetic takes them; then `result` is theirs. */
static bool computed_directly(reading *in, int64_t a, sign operation, int64_t b, int64_t *result)
{
    bool overflows = false;
    if (operation == SIGN_PLUS)
        overflows = __builtin_add_overflow(a, b, result);
    else if (operation == SIGN_MINUS)
        overflows = __builtin_sub_overflow(a, b, result);
    else if (operation == SIGN_TIMES)
        overflows = __builtin_mul_overflow(a, b, result);
    else if (b > 0 && (operation == SIGN_DIVIDE || operation == SIGN_MODULO))
        *result = operation == SIGN_DIVIDE ? a / b : a % b;
    else
        return false;
    if (overflows)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "the result does not fit %d bits", ARITHMETIC_BITS);
    return true;
}

static datum in_type(reading *in, const datum *a, sign operation, const datum *b, type of)
{
    int64_t result = 0;
    if (of.kind == TYPE_INT && of.width == ARITHMETIC_BITS && is_small(a) && is_small(b) &&
        computed_directly(in, (int64_t)a->whole, operation, (int64_t)b->whole, &result))
        return datum_integer(result);
    bit_word first = datum_word(in, a, of.width);
    bit_word second = datum_word(in, b, of.width);
    switch (operation) {
    case SIGN_OR:
        return datum_of_word(of, word_each(in, first, formula_or, second));
    case SIGN_XOR:
        return datum_of_word(of, word_each(in, first, formula_xor, second));
    case SIGN_AND:
        return datum_of_word(of, word_each(in, first, formula_and, second));
    case SIGN_PLUS:
        return datum_of_word(of, word_add(in, first, second));
    case SIGN_MINUS:
        return datum_of_word(of, word_subtract(in, first, second));
    case SIGN_TIMES:
        return datum_of_word(of, word_multiply(in, first, second));
    default:
        if (datum_is_settled(in, b) && word_any(in, second) == FORMULA_FALSE)
            fail(in->ctx, NQV_ERROR_ARGUMENT, "this divides by zero");
        return datum_of_word(
            of, word_divide(in, first, second, of.kind == TYPE_INT, operation == SIGN_MODULO));
    }
}

static datum shifted(reading *in, const datum *a, sign operation, const datum *b)
{
    int64_t distance = datum_index(in, b, "the distance of a shift");
    if (distance < 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "the distance of a shift is negative");
    if (failed(in->ctx))
        return *a;
    type of = a->type.is_sized || a->type.kind == TYPE_ANGLE ? a->type : widened(a, a);
    bit_word bits = datum_word(in, a, of.width);
    return datum_of_word(of, word_shift(in, bits, operation == SIGN_LEFT ? distance : -distance,
                                        of.kind == TYPE_INT));
}

static datum of_numbers(reading *in, const datum *a, sign operation, const datum *b);

static datum whole_power(reading *in, const datum *a, const datum *b)
{
    int64_t exponent = datum_index(in, b, "the exponent");
    if (exponent < 0)
        return of_numbers(in, a, SIGN_POWER, b);
    datum power = datum_integer(1);
    for (datum square = *a; exponent > 0 && !failed(in->ctx); exponent /= 2) {
        if (exponent % 2)
            power = in_type(in, &power, SIGN_TIMES, &square, widened(&power, &square));
        if (exponent > 1)
            square = in_type(in, &square, SIGN_TIMES, &square, widened(&square, &square));
    }
    return power;
}

static datum of_wholes(reading *in, const datum *a, sign operation, const datum *b)
{
    if (is_comparison(operation))
        return compared(in, a, operation, b);
    if (operation == SIGN_POWER)
        return whole_power(in, a, b);
    bool are_patterns = a->type.kind <= TYPE_BITS && b->type.kind <= TYPE_BITS;
    bool are_alike = a->type.width == b->type.width &&
                     (are_patterns || (a->type.kind == b->type.kind && a->type.is_sized));
    if (operation <= SIGN_AND && are_patterns && !are_alike)
        return fail_operands(in, a, operation, b);
    return in_type(in, a, operation, b,
                   operation <= SIGN_AND && are_alike ? a->type : widened(a, b));
}

static amplitude number_result(amplitude a, sign operation, amplitude b, bool is_complex)
{
    switch (operation) {
    case SIGN_PLUS:
        return a + b;
    case SIGN_MINUS:
        return a - b;
    case SIGN_TIMES:
        return is_complex ? a * b : creal(a) * creal(b);
    case SIGN_DIVIDE:
        return is_complex ? a / b : creal(a) / creal(b);
    case SIGN_MODULO:
        return fmod(creal(a), creal(b));
    default:
        return is_complex ? cpow(a, b) : pow(creal(a), creal(b));
    }
}

/* The kind of the result, or TYPE_QUBIT if there is no such operation. */
static type_kind number_kind(type_kind a, sign operation, type_kind b)
{
    bool adds = operation == SIGN_PLUS || operation == SIGN_MINUS || is_comparison(operation);
    if (operation >= SIGN_OR && operation <= SIGN_RIGHT)
        return TYPE_QUBIT;
    if (a == TYPE_DURATION && b == TYPE_DURATION)
        return adds ? TYPE_DURATION : operation == SIGN_DIVIDE ? TYPE_FLOAT : TYPE_QUBIT;
    if (a == TYPE_DURATION || b == TYPE_DURATION)
        return operation == SIGN_TIMES || (operation == SIGN_DIVIDE && a == TYPE_DURATION)
                   ? TYPE_DURATION
                   : TYPE_QUBIT;
    if (a != TYPE_COMPLEX && b != TYPE_COMPLEX)
        return TYPE_FLOAT;
    return operation == SIGN_MODULO || (operation >= SIGN_LESS && operation <= SIGN_AT_LEAST)
               ? TYPE_QUBIT
               : TYPE_COMPLEX;
}

static datum of_numbers(reading *in, const datum *a, sign operation, const datum *b)
{
    type_kind kind = number_kind(a->type.kind, operation, b->type.kind);
    if (kind == TYPE_QUBIT)
        return fail_operands(in, a, operation, b);
    amplitude first = datum_number(in, a);
    amplitude second = datum_number(in, b);
    if (kind != TYPE_DURATION || is_comparison(operation))
        if (isnan(creal(first)) || isnan(creal(second)))
            fail(in->ctx, NQV_ERROR_ARGUMENT, "only the hardware knows how long this lasts");
    if (is_comparison(operation))
        return ordered(in, operation, creal(first) < creal(second), first == second);
    if (operation == SIGN_DIVIDE && second == 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this divides by zero");
    return datum_of_number(in, (type){kind, false, ARITHMETIC_BITS},
                           number_result(first, operation, second, kind == TYPE_COMPLEX));
}

/* A comparison could be meant of the numbers or of the angles, which differ unless the number is
 * one of the angle's values. */
static void check_comparable(reading *in, const datum *number, const datum *angle)
{
    if (number->type.kind == TYPE_ANGLE || failed(in->ctx))
        return;
    double wanted = datum_real_number(in, number);
    if (fabs(datum_real_number(in, angle) - wanted) > 8 * DBL_EPSILON * M_PI)
        fail(in->ctx, NQV_ERROR_ARGUMENT,
             "%g is not a value of %s; cast one side, to compare them as angles or as floats",
             wanted, type_name(in, angle->type));
}

static datum of_angles(reading *in, const datum *a, sign operation, const datum *b)
{
    bool both = a->type.kind == b->type.kind;
    type of =
        a->type.kind == TYPE_ANGLE && (!both || a->type.width >= b->type.width) ? a->type : b->type;
    bool by_whole = !both && type_is_whole(a->type) && type_is_whole(b->type);
    if (by_whole && operation == SIGN_DIVIDE && b->type.kind != TYPE_ANGLE &&
        datum_index(in, b, "the divisor of an angle") >= 0) {
        datum quotient = in_type(in, a, operation, b, (type){TYPE_UINT, true, ARITHMETIC_BITS});
        return datum_of_word(of, datum_word(in, &quotient, of.width));
    }
    if (by_whole && (operation == SIGN_TIMES || operation <= SIGN_AND) && !is_comparison(operation))
        return in_type(in, a, operation, b, of);
    if (operation >= SIGN_TIMES && !(both && operation == SIGN_DIVIDE))
        return of_numbers(in, a, operation, b);
    datum first = datum_convert(in, a, of, true);
    datum second = datum_convert(in, b, of, true);
    if (is_comparison(operation)) {
        check_comparable(in, a, &first);
        check_comparable(in, b, &second);
        return compared(in, &first, operation, &second);
    }
    of.kind = operation == SIGN_DIVIDE ? TYPE_UINT : TYPE_ANGLE;
    return in_type(in, &first, operation, &second, of);
}

datum datum_binary(reading *in, const datum *a, sign operation, const datum *b)
{
    if (failed(in->ctx))
        return *a;
    if (operation == SIGN_JOIN || a->type.kind > TYPE_DURATION || b->type.kind > TYPE_DURATION)
        return fail_operands(in, a, operation, b);
    if ((operation == SIGN_LEFT || operation == SIGN_RIGHT) && type_is_whole(a->type))
        return shifted(in, a, operation, b);
    if (a->type.kind > TYPE_FLOAT || b->type.kind > TYPE_FLOAT)
        return of_numbers(in, a, operation, b);
    if (a->type.kind == TYPE_ANGLE || b->type.kind == TYPE_ANGLE)
        return operation == SIGN_LEFT || operation == SIGN_RIGHT
                   ? fail_operands(in, a, operation, b)
                   : of_angles(in, a, operation, b);
    if (a->type.kind == TYPE_FLOAT || b->type.kind == TYPE_FLOAT)
        return of_numbers(in, a, operation, b);
    return of_wholes(in, a, operation, b);
}

datum datum_unary(reading *in, sign operation, const datum *a)
{
    if (operation == SIGN_NOT)
        return datum_truth(in, formula_not(datum_test(in, a)));
    if (operation == SIGN_MINUS && !type_is_whole(a->type))
        return (datum){.type = a->type,
                       .number = amplitude_of(-creal(a->number), 0 - cimag(a->number))};
    if (operation == SIGN_MINUS) {
        datum zero = datum_integer(0);
        return in_type(in, &zero, operation, a,
                       a->type.kind == TYPE_ANGLE ? a->type : widened(a, a));
    }
    if (!type_is_whole(a->type))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "there is no operation ~%s", type_name(in, a->type));
    type of = a->type;
    if (of.kind == TYPE_UINT && !of.is_sized && of.width < MACHINE_BITS)
        of.width = MACHINE_BITS;
    return datum_of_word(of, word_complement(in, datum_word(in, a, of.width)));
}
