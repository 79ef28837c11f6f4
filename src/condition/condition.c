#include "condition/condition.h"

#include "base/call.h"

static const nqv_condition *condition_new(nqv_context *ctx, nqv_condition fields)
{
    nqv_condition *made = object_new(ctx, sizeof *made);
    if (made)
        *made = (nqv_condition){.kind = fields.kind,
                                .bit = object_hold(made, fields.bit),
                                .left = object_hold(made, fields.left),
                                .right = object_hold(made, fields.right)};
    return failed(ctx) ? NULL : made;
}

const nqv_condition *condition_constant(nqv_context *ctx, bool value)
{
    return condition_new(ctx, (nqv_condition){.kind = value ? LOGIC_TRUE : LOGIC_FALSE});
}

const nqv_condition *condition_bit(nqv_context *ctx, qubit bit)
{
    return condition_new(ctx, (nqv_condition){.kind = LOGIC_BIT, .bit = qubits_new(ctx, &bit, 1)});
}

const nqv_condition *condition_not(nqv_context *ctx, const nqv_condition *a)
{
    if (!a || a->kind == LOGIC_NOT)
        return a ? a->left : NULL;
    if (condition_is_constant(a))
        return condition_constant(ctx, a->kind == LOGIC_FALSE);
    return condition_new(ctx, (nqv_condition){.kind = LOGIC_NOT, .left = a});
}

static const nqv_condition *with_constant(nqv_context *ctx, connective kind,
                                          const nqv_condition *constant, const nqv_condition *other)
{
    bool value = constant->kind == LOGIC_TRUE;
    if (kind == LOGIC_XOR)
        return value ? condition_not(ctx, other) : other;
    return value == (kind == LOGIC_OR) ? constant : other;
}

const nqv_condition *condition_join(nqv_context *ctx, connective kind, const nqv_condition *a,
                                    const nqv_condition *b)
{
    if (!a || !b)
        return NULL;
    if (condition_is_constant(a))
        return with_constant(ctx, kind, a, b);
    if (condition_is_constant(b))
        return with_constant(ctx, kind, b, a);
    if (a == b)
        return kind == LOGIC_XOR ? condition_constant(ctx, false) : a;
    if ((a->kind == LOGIC_NOT && a->left == b) || (b->kind == LOGIC_NOT && b->left == a))
        return condition_constant(ctx, kind != LOGIC_AND);
    return condition_new(ctx, (nqv_condition){.kind = kind, .left = a, .right = b});
}

nqv_condition *nqv_condition_constant(nqv_context *ctx, int value)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame, ctx ? condition_constant(ctx, value != 0) : NULL);
}

nqv_condition *nqv_condition_bit(nqv_context *ctx, const char *bit)
{
    call frame = call_begin(ctx);
    const qubit_list *named = qubits_parse_for(ctx, bit, 1, "a bit");
    return call_handle(ctx, frame, named ? condition_bit(ctx, named->ids[0]) : NULL);
}

nqv_condition *nqv_condition_not(nqv_context *ctx, const nqv_condition *a)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame, call_needs(ctx, a) ? condition_not(ctx, a) : NULL);
}

static nqv_condition *joined(nqv_context *ctx, connective kind, const nqv_condition *a,
                             const nqv_condition *b)
{
    call frame = call_begin(ctx);
    bool usable = call_needs(ctx, a) && call_needs(ctx, b);
    return call_handle(ctx, frame, usable ? condition_join(ctx, kind, a, b) : NULL);
}

nqv_condition *nqv_condition_and(nqv_context *ctx, const nqv_condition *a, const nqv_condition *b)
{
    return joined(ctx, LOGIC_AND, a, b);
}

nqv_condition *nqv_condition_or(nqv_context *ctx, const nqv_condition *a, const nqv_condition *b)
{
    return joined(ctx, LOGIC_OR, a, b);
}

nqv_condition *nqv_condition_xor(nqv_context *ctx, const nqv_condition *a, const nqv_condition *b)
{
    return joined(ctx, LOGIC_XOR, a, b);
}

nqv_condition *nqv_condition_equals(nqv_context *ctx, const char *bits, uint64_t value)
{
    call frame = call_begin(ctx);
    const qubit_list *listed = qubits_parse(ctx, bits);
    const nqv_condition *all = listed ? condition_constant(ctx, true) : NULL;
    for (size_t i = all ? listed->count : 0; i-- > 0; value >>= 1) {
        const nqv_condition *bit = condition_bit(ctx, listed->ids[i]);
        all = condition_join(ctx, LOGIC_AND, all, value & 1 ? bit : condition_not(ctx, bit));
    }
    return call_handle(ctx, frame, all && value != 0 ? condition_constant(ctx, false) : all);
}

int nqv_condition_value(const nqv_condition *condition)
{
    return condition && condition_is_constant(condition) ? condition->kind == LOGIC_TRUE : -1;
}

const char *nqv_condition_text(nqv_context *ctx, const nqv_condition *condition)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame,
                     call_needs(ctx, condition) ? condition_text(ctx, condition) : NULL);
}

void nqv_condition_release(nqv_condition *condition)
{
    object_release(condition);
}
