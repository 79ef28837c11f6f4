#include "script/expression.h"

#include "base/limits.h"
#include "script/function.h"
#include "script/literal.h"
#include "script/nested.h"
#include "script/path.h"

#include <nqv/measurement.h>
#include <nqv/npy.h>
#include <nqv/operator.h>

static value read_load(reader *in)
{
    nqv_context *ctx = in->ctx;
    token word = reader_take(in);
    token name = in->next;
    const char *path = reader_file_path(in);
    reader_announce(in, "loading", path, &word);
    nqv_ket *ket = NULL;
    nqv_operator *op = NULL;
    nqv_measurement *measurement = NULL;
    value loaded = NO_VALUE;
    if (NESTED_STATUS(ctx, nqv_npy_load(ctx, path, &ket, &op, &measurement)))
        loaded = ket  ? value_of(VALUE_KET, nested_handle(ctx, ket))
                 : op ? value_of(VALUE_OPERATOR, nested_handle(ctx, op))
                      : value_of(VALUE_MEASUREMENT, nested_handle(ctx, measurement));
    reader_blame(in, &name);
    return loaded;
}

typedef struct argument_list {
    value *items;
    size_t count;
    size_t capacity;
} argument_list;

static value read_call(reader *in, const script_function *function)
{
    nqv_context *ctx = in->ctx;
    argument_list *given = object_new(ctx, sizeof *given);
    if (!given)
        return NO_VALUE;
    reader_take(in);
    reader_expect(in, "(");
    do {
        value argument = read_expression(in);
        value *room =
            array_grow(ctx, given, given->items, given->count, &given->capacity, sizeof *room);
        if (room) {
            given->items = room;
            room[given->count++] = argument;
        }
    } while (reader_accept(in, ","));
    if (!reader_accept(in, ")"))
        reader_fail_expecting(in, "',' or ')'", "");
    return function_apply(ctx, function, given->items, given->count);
}

/* "stabilizer" "(" STRING ("," STRING)* ")" */
static value read_stabilizer(reader *in)
{
    nqv_context *ctx = in->ctx;
    list *written = list_new(ctx);
    reader_take(in);
    reader_expect(in, "(");
    do {
        if (!reader_needs(in, TOKEN_STRING, "a Pauli string in quotes, such as \"ZZI\""))
            return NO_VALUE;
        token letters = reader_take(in);
        list_push(ctx, written, token_string(ctx, &letters));
    } while (reader_accept(in, ","));
    if (!reader_accept(in, ")"))
        reader_fail_expecting(in, "',' or ')'", "");
    const char **strings = written ? array_new(ctx, written->count, sizeof(char *)) : NULL;
    if (!strings)
        return NO_VALUE;
    for (size_t i = 0; i < written->count; i++)
        strings[i] = written->items[i];
    return value_of(VALUE_OPERATOR,
                    NESTED_HANDLE(ctx, nqv_operator_stabilizer(ctx, strings, written->count)));
}

static value read_primary(reader *in)
{
    if (in->next.kind == TOKEN_NUMBER)
        return read_number(in);
    if (in->next.kind == TOKEN_KET)
        return read_ket(in);
    if (reader_sees(in, "stabilizer") && reader_sees_second(in, "("))
        return read_stabilizer(in);
    if (in->next.kind == TOKEN_NAME) {
        const script_function *function = function_find(&in->next);
        return function && reader_sees_second(in, "(") ? read_call(in, function) : read_path(in);
    }
    if (reader_sees(in, "load"))
        return read_load(in);
    if (reader_sees(in, "["))
        return read_array(in, read_expression);
    if (!reader_accept(in, "(")) {
        reader_fail_expecting(in, "a value", "");
        return NO_VALUE;
    }
    value inside = read_expression(in);
    return reader_expect(in, ")") ? inside : NO_VALUE;
}

static value read_factor(reader *in)
{
    scope temporaries = scope_open(in->ctx);
    token first = in->next;
    bool negative = false;
    while (reader_sees(in, "-") || reader_sees(in, "+"))
        negative ^= *reader_take(in).spelling == '-';
    value factor = read_primary(in);
    if (negative)
        factor = value_negative(in->ctx, value_keep(in->ctx, temporaries, factor));
    reader_blame(in, &first);
    return value_keep(in->ctx, temporaries, factor);
}

/* Operands joined from the left by two signs. Only the result so far stays in memory. */
static value read_chain(reader *in, value (*read_part)(reader *), const char *sign,
                        const char *inverse)
{
    scope temporaries = scope_open(in->ctx);
    value result = read_part(in);
    while (reader_sees(in, sign) || reader_sees(in, inverse)) {
        token between = reader_take(in);
        value part = read_part(in);
        result = value_combine(in->ctx, result, *between.spelling, part);
        result = value_keep(in->ctx, temporaries, result);
        reader_blame(in, &between);
    }
    return result;
}

static value read_term(reader *in)
{
    return read_chain(in, read_factor, "*", "/");
}

value read_expression(reader *in)
{
    if (!reader_may_nest(in, in->open_expressions, LIMIT_EXPRESSION_NESTING, "brackets"))
        return NO_VALUE;
    in->open_expressions++;
    value result = read_chain(in, read_term, "+", "-");
    in->open_expressions--;
    return result;
}

const void *read_operand(reader *in, value_kind kind)
{
    token first = in->next;
    value operand = read_expression(in);
    const char *written = reader_quote(in, &first);
    if (value_is(in->ctx, operand, kind, written ? written : "this") && written) {
        const char *name = kind == VALUE_OPERATOR ? nqv_operator_name(operand.object)
                                                  : nqv_measurement_name(operand.object);
        if (!name)
            operand = value_named(in->ctx, operand, written);
    }
    return reader_blame(in, &first) ? operand.object : NULL;
}
