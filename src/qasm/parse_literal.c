/* Numbers and strings of bits. */
#include "base/format.h"
#include "qasm/parser.h"

#include <math.h>
#include <string.h>

/* A shorter number, such as the 0.5 of 0.5*pi, was meant exactly. */
#define LEAST_ROUNDED_DIGITS 3

/* Up to here digits and powers of ten are exact as doubles, so one division rounds correctly. */
#define EXACT_DIGITS 15
#define EXACT_POWER 22

expression *literal_of(parser *from, datum value, place where)
{
    datum *kept = parser_node(from, sizeof *kept);
    *kept = value;
    expression *made = parser_expression(from, EXPRESSION_LITERAL, where);
    made->literal = kept;
    return made;
}

static unsigned digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return (unsigned)(digit - '0');
    return (digit | 0x20) >= 'a' && (digit | 0x20) <= 'f' ? (unsigned)(digit | 0x20) - 'a' + 10
                                                          : 16;
}

/* For the numbers that OpenQASM 2 compares wide registers with. */
static datum wide_integer(parser *from, const char *start, const char *end, unsigned base)
{
    if (end - start > LIMIT_QASM_DIGITS)
        fail(from->ctx, NQV_ERROR_LIMIT, "a number may have %d digits", LIMIT_QASM_DIGITS);
    bit_word made = {0, arena_take(from->in->syntax, 4 * (size_t)(end - start), sizeof(formula))};
    for (const char *at = start; made.bits && at < end; at++) {
        unsigned carry = digit_value(*at);
        for (size_t i = 0; *at != '_' && (i < made.width || carry); i++) {
            carry += base * made.bits[i];
            made.bits[i] = carry % 2;
            carry /= 2;
            made.width = i < made.width ? made.width : i + 1;
        }
    }
    return datum_of_word((type){TYPE_UINT, false, (uint32_t)made.width}, made);
}

static datum integer_of(parser *from, const char *start, const char *end, unsigned base)
{
    int64_t value = 0;
    bool is_wide = false;
    bool has_digit = false;
    for (const char *at = start; at < end; at++) {
        if (*at == '_' && has_digit && at + 1 < end && at[1] != '_')
            continue;
        has_digit = digit_value(*at) < base;
        if (!has_digit)
            break;
        is_wide = is_wide || __builtin_mul_overflow(value, base, &value) ||
                  __builtin_add_overflow(value, digit_value(*at), &value);
    }
    if (!has_digit)
        refuse(from->in, from->next.where, "this is not a number in base %u", base);
    return is_wide && has_digit ? wide_integer(from, start, end, base) : datum_integer(value);
}

static double real_of(parser *from, const char *start, const char *end)
{
    char *plain = arena_take(from->in->syntax, (size_t)(end - start) + 1, 1);
    size_t length = 0;
    size_t digits = 0;
    size_t decimals = 0;
    double mantissa = 0;
    double scale = 1;
    bool after_point = false;
    bool in_exponent = false;
    for (const char *at = start; plain && at < end; at++) {
        if (*at != '_')
            plain[length++] = *at;
        after_point = after_point || *at == '.';
        in_exponent = in_exponent || (*at | 0x20) == 'e';
        if (in_exponent || digit_value(*at) > 9)
            continue;
        digits += digits > 0 || *at != '0';
        decimals += after_point;
        mantissa = 10 * mantissa + digit_value(*at);
        scale *= after_point ? 10 : 1;
    }
    size_t *fewest = &from->in->angle_digits;
    if (from->in_gate_parameter && digits >= LEAST_ROUNDED_DIGITS && (!*fewest || digits < *fewest))
        *fewest = digits;
    if (!plain || (!in_exponent && digits <= EXACT_DIGITS && decimals <= EXACT_POWER))
        return mantissa / scale;
    return number_parse(plain, &end);
}

static datum number_of(parser *from, const char *start, const char *end)
{
    const char *prefix = start[0] == '0' && end - start > 1 ? strchr("xXbBo", start[1]) : NULL;
    if (prefix)
        return integer_of(from, start + 2, end,
                          *prefix == 'o'            ? 8
                          : (*prefix | 0x20) == 'x' ? 16
                                                    : 2);
    for (const char *at = start; at < end; at++)
        if (*at == '.' || (*at | 0x20) == 'e')
            return datum_of_number(from->in, datum_real(0).type, real_of(from, start, end));
    return integer_of(from, start, end, 10);
}

/* The value times the unit that follows it on its line, if one does. */
static datum with_unit(parser *from, datum value, place number)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"dt", NAN},  {"ns", 1e-9}, {"us", 1e-6}, {"µs", 1e-6},
                 {"μs", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    if (!parser_sees(from, SIGN_WORD) || from->next.where.line != number.line)
        return value;
    double size = creal(datum_number(from->in, &value));
    if (lexeme_is(&from->next, "im") && parser_accept(from, SIGN_WORD))
        return (datum){.type = {TYPE_COMPLEX, false, 0}, .number = amplitude_of(0, size)};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (lexeme_is(&from->next, units[i].name) && parser_accept(from, SIGN_WORD))
            return (datum){.type = {TYPE_DURATION, false, 0}, .number = size * units[i].seconds};
    return value;
}

static datum bits_of(parser *from, const char *start, const char *end)
{
    bit_word made = {0, arena_take(from->in->syntax, (size_t)(end - start), sizeof(formula))};
    bool is_valid = end > start && end - start <= 2 * (ptrdiff_t)LIMIT_QUBITS;
    for (const char *at = end; made.bits && is_valid && at-- > start;) {
        is_valid = digit_value(*at) < 2 || *at == '_';
        if (*at != '_')
            made.bits[made.width++] = *at == '1';
    }
    if (!is_valid || made.width == 0)
        parser_fail_expecting(from, "a string of bits, such as \"0110\"", "");
    return datum_of_word((type){TYPE_BITS, true, (uint32_t)made.width}, made);
}

expression *parse_literal(parser *from)
{
    bool is_string = parser_sees(from, SIGN_STRING);
    datum value = is_string ? bits_of(from, from->next.start + 1, from->next.end - 1)
                            : number_of(from, from->next.start, from->next.end);
    blame(from->in, from->next.where);
    place where = parser_take(from);
    return literal_of(from, is_string ? value : with_unit(from, value, where), where);
}
