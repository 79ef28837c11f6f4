/* The values of expressions and of types. None of this adds to the program. */
#include "qasm/reading.h"

#include <inttypes.h>

#define GREATEST_RANK 7
#define SINGLE_PRECISION 32

static const binding *binding_of(reading *in, const expression *name)
{
    if (!name->named->bound)
        refuse(in, name->where, "%s has no value here", name->named->name->text);
    return failed(in->ctx) ? NULL : name->named->bound;
}

static bool is_join(const expression *what)
{
    const expression *last = what->kind == EXPRESSION_CHAIN ? what->others : NULL;
    while (last && last->next)
        last = last->next;
    return last && last->joiner == SIGN_JOIN;
}

/* The right side is not looked at where the left one decides. */
static datum lazily(reading *in, const datum *left, const expression *right)
{
    formula decisive = right->joiner == SIGN_EITHER;
    formula first = datum_test(in, left);
    if (first == decisive)
        return datum_truth(in, first);
    datum value = evaluate(in, right);
    formula second = datum_test(in, &value);
    return datum_truth(in,
                       decisive ? formula_or(in, first, second) : formula_and(in, first, second));
}

static datum chain_value(reading *in, const expression *chain)
{
    datum left = evaluate(in, chain->first);
    for (const expression *next = chain->others; next && !failed(in->ctx); next = next->next) {
        if (next->joiner == SIGN_BOTH || next->joiner == SIGN_EITHER) {
            left = lazily(in, &left, next);
            continue;
        }
        datum right = evaluate(in, next);
        if (next->divides_as_reals && type_is_whole(left.type))
            left = datum_real(datum_real_number(in, &left));
        left = datum_binary(in, &left, next->joiner, &right);
    }
    return left;
}

static datum size_of_array(reading *in, const expression *array)
{
    view whole = evaluate_view(in, array);
    int64_t dimension = array->next ? evaluate_integer(in, array->next, "a dimension") : 0;
    if (dimension < 0 || (size_t)dimension >= whole.rank)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "sizeof needs an array with a dimension %" PRId64,
             dimension);
    return datum_integer(failed(in->ctx) ? 0 : (int64_t)whole.sizes[dimension]);
}

static datum function_value(reading *in, const expression *applied)
{
    if (applied->function->kind == FUNCTION_SIZE)
        return size_of_array(in, applied->others);
    datum a = evaluate(in, applied->others);
    datum b = applied->others->next ? evaluate(in, applied->others->next) : a;
    return builtin_function_apply(in, applied->function, &a, &b);
}

static datum cast_value(reading *in, const expression *cast)
{
    view shape = evaluate_type(in, cast->type);
    datum value = evaluate(in, cast->first);
    if (shape.rank > 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "nothing can be cast to an array");
    return datum_convert(in, &value, shape.type, true);
}

static datum read_value(reading *in, const expression *what)
{
    view row = evaluate_view(in, what);
    return view_read(in, &row);
}

static datum value_at(reading *in, const expression *what)
{
    switch (what->kind) {
    case EXPRESSION_LITERAL:
        return *what->literal;
    case EXPRESSION_NAME: {
        const binding *bound = binding_of(in, what);
        return bound && bound->is_datum ? bound->value : read_value(in, what);
    }
    case EXPRESSION_UNARY: {
        datum operand = evaluate(in, what->first);
        return datum_unary(in, what->operation, &operand);
    }
    case EXPRESSION_CHAIN:
        return is_join(what) ? read_value(in, what) : chain_value(in, what);
    case EXPRESSION_CAST:
        return cast_value(in, what);
    case EXPRESSION_FUNCTION:
        return function_value(in, what);
    case EXPRESSION_RANGE:
    case EXPRESSION_SET:
        fail(in->ctx, NQV_ERROR_ARGUMENT, "a single value is needed here, not a list");
        return datum_integer(0);
    default:
        return read_value(in, what);
    }
}

datum evaluate(reading *in, const expression *what)
{
    datum value = reading_nest(in) ? value_at(in, what) : datum_integer(0);
    in->nesting--;
    return blame(in, what->where) ? value : datum_integer(0);
}

static view joined_view(reading *in, const expression *chain)
{
    view left = evaluate_view(in, chain->first);
    for (const expression *next = chain->others; next && !failed(in->ctx); next = next->next) {
        if (next->joiner != SIGN_JOIN)
            refuse(in, next->where, "put what is joined by ++ in parentheses");
        view right = evaluate_view(in, next);
        left = view_join(in, &left, &right);
    }
    return left;
}

static view view_at(reading *in, const expression *what)
{
    const binding *bound = what->kind == EXPRESSION_NAME ? binding_of(in, what) : NULL;
    if (bound && !bound->is_datum)
        return bound->where;
    if (what->kind == EXPRESSION_PHYSICAL)
        return view_of_qubit(bind_physical(in, what->physical));
    if (what->kind == EXPRESSION_INDEX) {
        view whole = evaluate_view(in, what->first);
        bool is_named = what->first->kind == EXPRESSION_NAME;
        return view_index(in, &whole, what->others,
                          is_named ? what->first->named->name->text : "this");
    }
    if (is_join(what))
        return joined_view(in, what);
    datum value = evaluate(in, what);
    return view_of_datum(in, &value);
}

view evaluate_view(reading *in, const expression *what)
{
    view row = reading_nest(in) ? view_at(in, what) : (view){0};
    in->nesting--;
    return blame(in, what->where) ? row : (view){0};
}

/* Nearly every operand of a long file is a register with a number, which takes no general slicing.
 */
static const view *plainly_indexed(const expression *what)
{
    const expression *index = what->others;
    if (what->kind != EXPRESSION_INDEX || what->first->kind != EXPRESSION_NAME || !index ||
        index->kind != EXPRESSION_LITERAL || index->next || index->literal->type.kind != TYPE_INT)
        return NULL;
    const binding *bound = what->first->named->bound;
    return bound && bound->where.type.kind == TYPE_QUBITS &&
                   index->literal->whole < bound->where.count
               ? &bound->where
               : NULL;
}

view evaluate_qubits(reading *in, const expression *what)
{
    const view *whole = failed(in->ctx) ? NULL : plainly_indexed(what);
    if (whole)
        return view_of_qubit(view_item(whole, what->others->literal->whole));
    bool is_value =
        what->kind == EXPRESSION_NAME && what->named->bound && what->named->bound->is_datum;
    view row = is_value ? (view){0} : evaluate_view(in, what);
    if (row.kind != VIEW_QUBITS)
        refuse(in, what->where, "a qubit is needed here, not a classical value");
    return failed(in->ctx) ? (view){0} : row;
}

int64_t evaluate_integer(reading *in, const expression *what, const char *role)
{
    datum value = evaluate(in, what);
    int64_t integer = datum_index(in, &value, role);
    return blame(in, what->where) ? integer : 0;
}

double evaluate_real(reading *in, const expression *what)
{
    datum value = evaluate(in, what);
    double real = datum_real_number(in, &value);
    return blame(in, what->where) ? real : 0;
}

static size_t size_within(reading *in, const expression *size, int64_t least, int64_t greatest)
{
    int64_t value = evaluate_integer(in, size, "a size");
    if (value < least || value > greatest)
        fail(in->ctx, value < least ? NQV_ERROR_ARGUMENT : NQV_ERROR_LIMIT,
             "this size must be from %" PRId64 " to %" PRId64 ", not %" PRId64, least, greatest,
             value);
    return (size_t)(blame(in, size->where) ? value : least);
}

static type scalar_type(reading *in, const type_syntax *written)
{
    type_kind kind = written->kind;
    if (!written->width) {
        bool is_integer = kind == TYPE_INT || kind == TYPE_UINT;
        bool is_single = kind == TYPE_BIT || kind == TYPE_QUBIT;
        return (type){kind, false, is_single ? 1 : is_integer ? MACHINE_BITS : ARITHMETIC_BITS};
    }
    size_t width = size_within(in, written->width, kind != TYPE_BITS && kind != TYPE_QUBITS,
                               kind == TYPE_ANGLE ? ARITHMETIC_BITS : LIMIT_QUBITS);
    if ((kind == TYPE_FLOAT || kind == TYPE_COMPLEX) && width != SINGLE_PRECISION &&
        width != ARITHMETIC_BITS)
        refuse(in, written->width->where, "a float has 32 or 64 bits, not %zu", width);
    return (type){kind, true, (uint32_t)width};
}

view evaluate_type(reading *in, const type_syntax *written)
{
    view shape = {.kind = written->kind >= TYPE_QUBIT ? VIEW_QUBITS : VIEW_CELLS,
                  .type = scalar_type(in, written)};
    shape.count = view_stride(shape.type);
    shape.rank = written->rank ? size_within(in, written->rank, 1, GREATEST_RANK)
                               : expression_count(written->sizes);
    if (shape.rank > 0 && (shape.rank > GREATEST_RANK || shape.kind == VIEW_QUBITS))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "an array is classical, and has up to %d dimensions",
             GREATEST_RANK);
    size_t *sizes = written->sizes ? arena_take(in->scratch, shape.rank, sizeof *sizes) : NULL;
    shape.sizes = sizes;
    for (const expression *at = written->sizes; sizes && at; at = at->next) {
        *sizes =
            size_within(in, at, 0, LIMIT_QASM_CELLS / (int64_t)(shape.count ? shape.count : 1));
        shape.count *= *sizes++;
    }
    return failed(in->ctx) ? (view){0} : shape;
}
