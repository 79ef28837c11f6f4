#include "notation/expression.h"

#include "linalg/bits.h"
#include "notation/simple.h"

#include <float.h>
#include <math.h>
#include <string.h>

void express_real(nqv_context *ctx, text *out, double number)
{
    scope temporaries = scope_open(ctx);
    const char *digits = string_print(ctx, "%.*g", DBL_DIG, number == 0 ? 0 : number);
    const char *end = NULL;
    if (digits && number_parse(digits, &end) != number)
        digits = string_print(ctx, "%.*g", DBL_DECIMAL_DIG, number);
    text_append(out, digits);
    scope_close(ctx, temporaries);
}

void express_number(nqv_context *ctx, text *out, amplitude number)
{
    bool mixed = creal(number) != 0 && cimag(number) != 0;
    text_append(out, mixed ? "(" : "");
    if (mixed || cimag(number) == 0)
        express_real(ctx, out, creal(number));
    text_append(out, mixed && cimag(number) > 0 ? "+" : "");
    if (cimag(number) != 0) {
        express_real(ctx, out, cimag(number));
        text_append(out, mixed ? "i)" : "i");
    }
}

void express_row(nqv_context *ctx, text *out, const amplitude *entries, size_t count, size_t stride)
{
    for (size_t i = 0; i < count; i++) {
        text_append(out, i == 0 ? "[" : ", ");
        express_number(ctx, out, entries[i * stride]);
    }
    text_append(out, "]");
}

void express_matrix(nqv_context *ctx, text *out, const nqv_operator *op, const char *gap)
{
    const amplitude *entries = operator_matrix(ctx, op);
    size_t size = dimension_of(op->qubits);
    for (size_t row = 0; entries && row < size; row++) {
        text_append(out, row == 0 ? "[" : ",");
        text_append(out, row == 0 ? "" : gap);
        express_row(ctx, out, entries + row, size, size);
    }
    text_append(out, "]");
}

static void append_sign(text *out, double value, bool first)
{
    if (value < 0 || !first)
        text_append(out, first ? "-" : value < 0 ? " - " : " + ");
}

/* A positive factor and its "*", unless it is 1. Returns the denominator, which goes last. */
static unsigned append_factor(text *out, double size, unsigned greatest_denominator)
{
    simple_number number = simple_recognise(size, greatest_denominator);
    if (number.denominator == 0) {
        text_print(out, "%.*g * ", DBL_DIG, size);
        return 1;
    }
    if (number.numerator > 1)
        text_print(out, "%u * ", number.numerator);
    if (number.radicand > 1)
        text_print(out, "sqrt(%u) * ", number.radicand);
    return number.denominator;
}

static void append_denominator(text *out, unsigned denominator)
{
    if (denominator > 1)
        text_print(out, " / %u", denominator);
}

static void append_coefficient(text *out, amplitude value, bool first)
{
    double real = simple_part(creal(value), value);
    double imaginary = simple_part(cimag(value), value);
    if (real != 0 && imaginary != 0) {
        text_print(out, "%s(%.*g%+.*gi) * ", first ? "" : " + ", DBL_DIG, real, DBL_DIG, imaginary);
        return;
    }
    bool is_real = fabs(creal(value)) > fabs(cimag(value));
    append_sign(out, is_real ? creal(value) : cimag(value), first);
    append_factor(out, cabs(value), 1);
    text_append(out, is_real ? "" : "1i * ");
}

static void append_projector(text *out, const bracket *vector, size_t qubits)
{
    double stretch = simple_stretch(vector);
    unsigned denominator = append_factor(out, fabs(vector->weight), GREATEST_DENOMINATOR);
    text_append(out, "proj(");
    for (size_t k = 0; k < vector->count; k++) {
        append_coefficient(out, stretch * vector->coefficients[k], k == 0);
        text_append(out, "|");
        for (size_t bit = qubits; bit-- > 0;)
            text_append_bytes(
                out, &"01+-"[2 * (vector->rotated >> bit & 1) + (vector->indices[k] >> bit & 1)],
                1);
        text_append(out, ">");
    }
    text_append(out, ")");
    append_denominator(out, denominator);
}

const char *express_form(nqv_context *ctx, const dirac_form *form, size_t qubits)
{
    text *out = text_new(ctx);
    if (!out)
        return NULL;
    if (fabs(form->scalar) > DIRAC_NOISE) {
        append_sign(out, form->scalar, true);
        unsigned denominator = append_factor(out, fabs(form->scalar), GREATEST_DENOMINATOR);
        if (qubits > 1)
            text_print(out, "eye(%zu)", qubits);
        else
            text_append(out, "I");
        append_denominator(out, denominator);
    }
    for (size_t k = 0; k < form->count; k++) {
        append_sign(out, form->brackets[k].weight, out->length == 0);
        append_projector(out, &form->brackets[k], qubits);
    }
    if (out->length == 0 && qubits > 1)
        text_print(out, "0 * eye(%zu)", qubits);
    text_append(out, out->length == 0 ? "Zero" : "");
    return text_string(out);
}

/* Outside parentheses, only an operator has a space beside it. */
static bool is_one_operand(const char *expression)
{
    size_t depth = 0;
    for (const char *at = expression; *at; at++) {
        if (*at == ' ' && depth == 0)
            return false;
        depth += *at == '(' || *at == '[';
        depth -= *at == ')' || *at == ']';
    }
    return *expression != '-';
}

void express_member(text *out, const char *expression, const char *qubits)
{
    if (expression && qubits)
        text_print(out, is_one_operand(expression) ? "%s[%s]" : "(%s)[%s]", expression, qubits);
}
