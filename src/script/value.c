#include "script/value.h"

#include "script/nested.h"

#include <nqv/ket.h>
#include <nqv/measurement.h>
#include <nqv/operator.h>

#include <math.h>

/* Up to here a double holds every whole number. */
#define GREATEST_WHOLE 9007199254740992.0

value value_number(nqv_context *ctx, amplitude number)
{
    if (!isfinite(creal(number)) || !isfinite(cimag(number)))
        fail(ctx, NQV_ERROR_ARGUMENT, "this number is too large");
    /* Adding zero clears the sign of −0, which would pick the other square root of −1. */
    amplitude plain = amplitude_of(creal(number) + 0.0, cimag(number) + 0.0);
    return failed(ctx) ? NO_VALUE : (value){VALUE_NUMBER, NULL, plain};
}

value value_of(value_kind kind, const void *object)
{
    return object ? (value){kind, object, 0} : NO_VALUE;
}

value value_keep(nqv_context *ctx, scope opened, value kept)
{
    scope_keep(ctx, opened, kept.object);
    return failed(ctx) ? NO_VALUE : kept;
}

const char *value_kind_name(value_kind kind)
{
    static const char *const names[] = {"no value",      "a number",  "a ket",   "an operator",
                                        "a measurement", "a program", "a proof", "a scope"};
    return names[kind];
}

bool value_is(nqv_context *ctx, value given, value_kind kind, const char *subject)
{
    const char *advice = "";
    if (given.kind == VALUE_KET && kind == VALUE_OPERATOR)
        advice = "; proj(…) gives the projector on a ket";
    if (given.kind == VALUE_OPERATOR && kind == VALUE_MEASUREMENT)
        advice = "; measurement(…) makes one from a projector";
    if (given.kind == VALUE_OPERATOR && kind == VALUE_PROGRAM)
        advice = "; a gate follows its qubits, as in q *= H";
    if (given.kind != kind && !failed(ctx))
        fail(ctx, NQV_ERROR_ARGUMENT, "%s is %s, not %s%s", subject, value_kind_name(given.kind),
             value_kind_name(kind), advice);
    return !failed(ctx);
}

double value_real(nqv_context *ctx, value given, const char *subject)
{
    if (value_is(ctx, given, VALUE_NUMBER, subject) && cimag(given.number) != 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "%s must be real, and has the imaginary part %g", subject,
             cimag(given.number));
    return failed(ctx) ? 0 : creal(given.number);
}

uint64_t value_whole(nqv_context *ctx, value given, const char *subject)
{
    double number = value_real(ctx, given, subject);
    if (number < 0 || number > GREATEST_WHOLE || number != floor(number))
        fail(ctx, NQV_ERROR_ARGUMENT, "%s must be a whole number from 0 to 2^53, not %.16g",
             subject, number);
    return failed(ctx) ? 0 : (uint64_t)number;
}

value value_named(nqv_context *ctx, value given, const char *name)
{
    const void *object = given.object;
    if (given.kind == VALUE_OPERATOR)
        return value_of(given.kind, NESTED_HANDLE(ctx, nqv_operator_named(ctx, object, name)));
    if (given.kind == VALUE_MEASUREMENT)
        return value_of(given.kind, NESTED_HANDLE(ctx, nqv_measurement_named(ctx, object, name)));
    return given;
}

static bool is_linear(value a)
{
    return a.kind == VALUE_NUMBER || a.kind == VALUE_KET || a.kind == VALUE_OPERATOR;
}

static value scaled(nqv_context *ctx, amplitude factor, value a)
{
    double real = creal(factor);
    double imaginary = cimag(factor);
    if (a.kind == VALUE_NUMBER)
        return value_number(ctx, factor * a.number);
    if (a.kind == VALUE_KET)
        return value_of(a.kind, NESTED_HANDLE(ctx, nqv_ket_scale(ctx, a.object, real, imaginary)));
    return value_of(a.kind, NESTED_HANDLE(ctx, nqv_operator_scale(ctx, a.object, real, imaginary)));
}

static value sum(nqv_context *ctx, value a, value b)
{
    if (a.kind == VALUE_NUMBER)
        return value_number(ctx, a.number + b.number);
    if (a.kind == VALUE_KET)
        return value_of(a.kind, NESTED_HANDLE(ctx, nqv_ket_sum(ctx, a.object, b.object)));
    return value_of(a.kind, NESTED_HANDLE(ctx, nqv_operator_sum(ctx, a.object, b.object)));
}

/* An operator times an operator or a ket. */
static value applied(nqv_context *ctx, const nqv_operator *op, value b)
{
    if (b.kind == VALUE_KET)
        return value_of(b.kind, NESTED_HANDLE(ctx, nqv_ket_apply(ctx, op, b.object)));
    return value_of(b.kind, NESTED_HANDLE(ctx, nqv_operator_product(ctx, op, b.object)));
}

static value quotient(nqv_context *ctx, value a, amplitude divisor)
{
    if (divisor == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "this divides by zero");
    if (failed(ctx))
        return NO_VALUE;
    return a.kind == VALUE_NUMBER ? value_number(ctx, a.number / divisor)
                                  : scaled(ctx, 1 / divisor, a);
}

value value_negative(nqv_context *ctx, value a)
{
    if (!is_linear(a))
        fail(ctx, NQV_ERROR_ARGUMENT, "%s has no negative", value_kind_name(a.kind));
    return failed(ctx) ? NO_VALUE : scaled(ctx, -1, a);
}

static value refuse(nqv_context *ctx, value a, char sign, value b)
{
    const char *advice = "";
    if ((a.kind == VALUE_NUMBER && b.kind == VALUE_OPERATOR && sign != '/') ||
        (a.kind == VALUE_OPERATOR && b.kind == VALUE_NUMBER))
        advice = "; multiply the number by eye(qubits)";
    if (a.kind == VALUE_KET && b.kind == VALUE_KET && sign == '*')
        advice = "; use kron(a, b) or outer(a, b)";
    fail(ctx, NQV_ERROR_ARGUMENT, "there is no '%c' between %s and %s%s", sign,
         value_kind_name(a.kind), value_kind_name(b.kind), advice);
    return NO_VALUE;
}

value value_combine(nqv_context *ctx, value a, char sign, value b)
{
    if (!is_linear(a) || !is_linear(b))
        return refuse(ctx, a, sign, b);
    if (sign == '+' && a.kind == b.kind)
        return sum(ctx, a, b);
    if (sign == '-' && a.kind == b.kind)
        return sum(ctx, a, value_negative(ctx, b));
    if (sign == '/' && b.kind == VALUE_NUMBER)
        return quotient(ctx, a, b.number);
    if (sign == '*' && a.kind == VALUE_NUMBER)
        return scaled(ctx, a.number, b);
    if (sign == '*' && b.kind == VALUE_NUMBER)
        return scaled(ctx, b.number, a);
    if (sign == '*' && a.kind == VALUE_OPERATOR)
        return applied(ctx, a.object, b);
    return refuse(ctx, a, sign, b);
}
