/* The statements on bits. Each is an `if` or a `while` of the paper whose measurement is that of a
 * condition, so the logic needs no rule for them. In particular
 *
 *     b := f    is    if f then b := 0; b *= X else b := 0 end. */
#include "base/call.h"
#include "operator/builtin.h"
#include "program/program.h"

static const nqv_program *set_to(nqv_context *ctx, const qubit_list *bit, bool value)
{
    nqv_program clear = {.kind = NQV_STATEMENT_INIT, .targets = bit, .sets_bit = true};
    const nqv_program *steps[] = {program_new(ctx, clear), NULL};
    if (!value)
        return steps[0];
    nqv_program flip = {.kind = NQV_STATEMENT_APPLY, .targets = bit, .sets_bit = true};
    flip.gate = operator_builtin(ctx, "X");
    steps[1] = program_new(ctx, flip);
    return program_sequence(ctx, steps, 2);
}

static const nqv_program *guarded(nqv_context *ctx, nqv_program fields)
{
    const formula *flat = condition_formula(ctx, fields.condition);
    fields.targets = flat ? flat->bits : NULL;
    return flat ? program_new(ctx, fields) : NULL;
}

const nqv_program *program_assign(nqv_context *ctx, const qubit_list *bit,
                                  const nqv_condition *value, bool reads_qubit)
{
    if (!bit || !value)
        return NULL;
    if (condition_is_constant(value))
        return set_to(ctx, bit, value->kind == LOGIC_TRUE);
    const nqv_program *parts[] = {set_to(ctx, bit, true), set_to(ctx, bit, false)};
    return guarded(ctx, (nqv_program){.kind = NQV_STATEMENT_IF,
                                      .parts = parts,
                                      .count = 2,
                                      .condition = value,
                                      .assigned = bit,
                                      .reads_qubit = reads_qubit});
}

const nqv_program *program_test(nqv_context *ctx, const nqv_condition *condition,
                                const nqv_program *then_branch, const nqv_program *else_branch)
{
    const nqv_program *parts[] = {then_branch, else_branch};
    if (condition && condition_is_constant(condition))
        return parts[condition->kind == LOGIC_FALSE];
    return guarded(
        ctx, (nqv_program){
                 .kind = NQV_STATEMENT_IF, .parts = parts, .count = 2, .condition = condition});
}

const nqv_measurement *program_measurement(const nqv_program *statement)
{
    if (!statement->condition)
        return statement->measurement;
    return condition_measurement(object_context(statement), statement->condition);
}

nqv_program *nqv_program_assign(nqv_context *ctx, const char *bit, const nqv_condition *value)
{
    call frame = call_begin(ctx);
    const qubit_list *named =
        call_needs(ctx, value) ? qubits_parse_for(ctx, bit, 1, "a bit") : NULL;
    return call_handle(ctx, frame, program_checked(ctx, program_assign(ctx, named, value, false)));
}

nqv_program *nqv_program_measure_into(nqv_context *ctx, const char *qubit_name, const char *bit)
{
    call frame = call_begin(ctx);
    const qubit_list *source = qubits_parse_for(ctx, qubit_name, 1, "the measurement");
    const qubit_list *named = source ? qubits_parse_for(ctx, bit, 1, "a bit") : NULL;
    if (named && qubits_equal(source, named))
        fail(ctx, NQV_ERROR_ARGUMENT, "%s is measured into itself", qubits_text(ctx, named));
    const nqv_condition *value = named ? condition_bit(ctx, source->ids[0]) : NULL;
    return call_handle(ctx, frame, program_assign(ctx, named, value, true));
}

nqv_program *nqv_program_test(nqv_context *ctx, const nqv_condition *condition,
                              const nqv_program *then_branch, const nqv_program *else_branch)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, condition) || !call_needs(ctx, then_branch) ||
        !call_needs(ctx, else_branch))
        return call_handle(ctx, frame, NULL);
    return call_handle(
        ctx, frame, program_checked(ctx, program_test(ctx, condition, then_branch, else_branch)));
}

nqv_program *nqv_program_loop(nqv_context *ctx, const nqv_condition *condition,
                              const nqv_program *body)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, condition) || !call_needs(ctx, body))
        return call_handle(ctx, frame, NULL);
    if (condition_is_constant(condition))
        return call_handle(ctx, frame,
                           program_plain(ctx, condition->kind == LOGIC_TRUE ? NQV_STATEMENT_ABORT
                                                                            : NQV_STATEMENT_SKIP));
    nqv_program loop = {
        .kind = NQV_STATEMENT_WHILE, .parts = &body, .count = 1, .condition = condition};
    return call_handle(ctx, frame, program_checked(ctx, guarded(ctx, loop)));
}

nqv_condition *nqv_program_condition(const nqv_program *program)
{
    return program ? object_publish(program->condition) : NULL;
}

const char *nqv_program_assigned(nqv_context *ctx, const nqv_program *program)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame,
                     call_needs(ctx, program) ? qubits_text(ctx, program->assigned) : NULL);
}
