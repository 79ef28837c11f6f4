/* Calls of subroutines, and the values that come from outside: inputs and the results of externs.
 */
#include "qasm/reading.h"
#include "script/nested.h"

#include <string.h>

typedef struct argument {
    view reference; /* of qubits or an array */
    datum value;
    assignment copy;
} argument;

static bool is_reference(const symbol *parameter)
{
    return parameter->type.kind >= TYPE_QUBIT || parameter->type.sizes || parameter->type.rank;
}

static argument *arguments_of(reading *in, const statement *use)
{
    argument *given = arena_take(in->scratch, use->called->parameter_count, sizeof *given);
    const symbol *parameter = use->called->parameters;
    size_t i = 0;
    for (const expression *at = use->arguments; given && at; at = at->next, i++) {
        if (parameter->type.kind >= TYPE_QUBIT)
            given[i].reference = evaluate_qubits(in, at);
        else if (is_reference(parameter))
            given[i].reference = evaluate_view(in, at);
        else
            given[i].value = evaluate(in, at);
        parameter = parameter->next_parameter;
    }
    return failed(in->ctx) ? NULL : given;
}

static bool fits(const view *given, const view *shape)
{
    if (shape->kind == VIEW_QUBITS)
        return given->count == shape->count;
    return given->rank == shape->rank && given->type.kind == shape->type.kind &&
           given->type.width == shape->type.width &&
           (!shape->sizes || memcmp(given->sizes, shape->sizes, shape->rank * sizeof(size_t)) == 0);
}

static void bind_argument(reading *in, symbol *parameter, argument *given)
{
    view shape = evaluate_type(in, &parameter->type);
    if (!is_reference(parameter)) {
        given->copy = bind_copy(in, parameter, shape.type, &given->value);
        return;
    }
    view passed = given->reference;
    if (!failed(in->ctx) && !fits(&passed, &shape))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this does not have the %s of the parameter %s",
             shape.rank ? "type and sizes" : "size", parameter->name->text);
    if (parameter->type.is_mutable)
        view_is_writable(in, &passed);
    passed.type = shape.type;
    passed.is_read_only = !parameter->type.is_mutable;
    bind_view(in, parameter, &passed);
}

static void check_distinct(reading *in, const argument *given, size_t count)
{
    in->mark++;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; given[i].reference.kind == VIEW_QUBITS && k < given[i].reference.count;
             k++)
            wire_take_once(in, view_item(&given[i].reference, k));
}

static void call_subroutine(reading *in, const statement *use, argument *given, const view *result)
{
    symbol *called = use->called;
    check_distinct(in, given, called->parameter_count);
    binding_mark entered = bindings_enter(in);
    symbol *parameter = called->parameters;
    size_t count = 0;
    for (const expression *at = use->arguments; at; at = at->next) {
        bind_argument(in, parameter, &given[count++]);
        blame(in, at->where);
        parameter = parameter->next_parameter;
    }
    for (size_t i = 0; i < count; i++)
        assignment_make(in, given[i].copy);
    if (called->result)
        bind_view(in, called->result, result);
    jump_target body;
    target_open(in, &body, KEYWORD_RETURN);
    run_block(in, called->body);
    if (called->result && flow_is_live(in) && !body.last_exit)
        refuse(in, called->where, "%s ends without returning a value", called->name->text);
    target_close(in);
    bindings_leave(in, entered);
}

/* The adversary sets each bit. */
static const nqv_program *chosen(reading *in, const view *target)
{
    block choices;
    block_open(in, &choices);
    for (size_t i = 0; i < target->count && reading_step(in, 1); i++) {
        const nqv_program *zero = emitted_assign(in, view_item(target, i), FORMULA_FALSE);
        const nqv_program *one = emitted_assign(in, view_item(target, i), FORMULA_TRUE);
        emit(in, NESTED_HANDLE(in->ctx, nqv_program_choice(in->ctx, zero, one)));
        cell_overwritten(in, view_item(target, i));
    }
    return block_seal(in);
}

typedef struct told_bits {
    formula items[LIMIT_QASM_CASE_BITS];
    size_t count;
} told_bits;

static void tell(reading *in, told_bits *told, formula bit)
{
    for (size_t i = 0; i < told->count; i++)
        if (told->items[i] == bit || told->items[i] == formula_not(bit))
            return;
    if (formula_is_constant(bit))
        return;
    if (told->count < LIMIT_QASM_CASE_BITS)
        told->items[told->count++] = bit;
    else
        fail(in->ctx, NQV_ERROR_ARGUMENT, "an extern with a result may be given %d run-time bits",
             LIMIT_QASM_CASE_BITS);
}

/* A scheduler sees no bits, only branches. So the choice stands under a test of each. */
static void call_extern(reading *in, const statement *use, const argument *given,
                        const view *result)
{
    const char *name = use->called->name->text;
    told_bits told = {0};
    for (const symbol *at = use->called->parameters; at; at = at->next_parameter, given++) {
        if (at->type.is_mutable || at->type.kind >= TYPE_QUBIT)
            refuse(in, use->where,
                   "what the extern %s does to its arguments is not known; define it with 'def'",
                   name);
        for (size_t i = 0; use->target && i < given->value.bits.width; i++)
            tell(in, &told, given->value.bits.bits[i]);
        for (size_t i = 0;
             use->target && given->reference.kind == VIEW_CELLS && i < given->reference.count; i++)
            tell(in, &told, cell_read(in, view_item(&given->reference, i)));
    }
    if (use->target && !type_is_whole(result->type))
        refuse(in, use->where,
               "the extern %s returns a %s, and an adversary cannot try every one; "
               "define it with 'def', or have it return an angle[n]",
               name, type_name(in, result->type));
    const nqv_program *choice = use->target ? chosen(in, result) : NULL;
    for (size_t i = 0; i < told.count; i++)
        choice = emitted_test(in, told.items[i], choice, choice);
    emit(in, choice);
}

void run_call(reading *in, const statement *use)
{
    argument *given = arguments_of(in, use);
    view result = use->target ? evaluate_view(in, use->target) : (view){0};
    if (!given || failed(in->ctx))
        return;
    if (use->called->kind == SYMBOL_EXTERN)
        call_extern(in, use, given, &result);
    else
        call_subroutine(in, use, given, &result);
}

static void set_input(reading *in, const view *target, const expression *value)
{
    assignment_make(in, assignment_of_expression(in, target, value));
    if (target->rank > 0 || target->type.kind >= TYPE_ANGLE)
        return;
    datum wanted = evaluate(in, value);
    datum kept = view_read(in, target);
    datum same = datum_binary(in, &wanted, SIGN_EQUAL, &kept);
    if (datum_test(in, &same) != FORMULA_TRUE)
        refuse(in, value->where, "this value does not fit the type %s",
               type_name(in, target->type));
}

void run_input(reading *in, const statement *declaration)
{
    const symbol *declared = declaration->declared;
    view target = declared->bound->where;
    for (size_t i = 0; i < in->inputs.count; i++) {
        if (in->inputs.items[i].name == declared->name) {
            set_input(in, &target, in->inputs.items[i].value);
            return;
        }
    }
    if (!type_is_whole(target.type))
        refuse(in, declared->where,
               "the input %s is a %s, and an adversary cannot try every one; "
               "give it a value with --set %s=VALUE",
               declared->name->text, type_name(in, target.type), declared->name->text);
    emit(in, chosen(in, &target));
}
