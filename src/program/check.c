/* The checks on a caller's statements, shared by the constructors of programs and of proofs. */
#include "base/call.h"
#include "operator/validate.h"
#include "program/program.h"

const nqv_program *program_checked(nqv_context *ctx, const nqv_program *program)
{
    if (program && program->nesting > LIMIT_NESTING)
        return fail(ctx, NQV_ERROR_LIMIT, "statements are nested more than %d deep", LIMIT_NESTING);
    if (program && program->statements > LIMIT_STATEMENTS)
        return fail(ctx, NQV_ERROR_LIMIT, "a program of %.0f statements is past the limit of %d",
                    program->statements, LIMIT_STATEMENTS);
    if (program && program->on->count > LIMIT_QUBITS)
        return fail(ctx, NQV_ERROR_LIMIT, "a program on %zu qubits is past the limit of %d",
                    program->on->count, LIMIT_QUBITS);
    return program;
}

const nqv_program *program_checked_init(nqv_context *ctx, nqv_statement kind, const char *qubits)
{
    const qubit_list *targets = qubits_parse(ctx, qubits);
    if (targets && targets->count == 0)
        return fail(ctx, NQV_ERROR_ARGUMENT, "the list of qubits is empty");
    return targets ? program_new(ctx, (nqv_program){.kind = kind, .targets = targets}) : NULL;
}

const nqv_program *program_checked_apply(nqv_context *ctx, const nqv_operator *op,
                                         const char *qubits)
{
    if (!call_needs(ctx, op))
        return NULL;
    nqv_program fields = {.kind = NQV_STATEMENT_APPLY};
    fields.targets = qubits_parse_for(ctx, qubits, op->qubits, operator_title(op, "the gate"));
    fields.gate = fields.targets ? operator_as_unitary(ctx, op) : NULL;
    return fields.gate ? program_new(ctx, fields) : NULL;
}

nqv_program program_checked_guard(nqv_context *ctx, nqv_statement kind,
                                  const nqv_measurement *measurement, const char *qubits)
{
    nqv_program fields = {.kind = kind, .measurement = measurement};
    if (call_needs(ctx, measurement))
        fields.targets =
            qubits_parse_for(ctx, qubits, measurement->kraus[0]->qubits,
                             measurement->name ? measurement->name : "the measurement");
    return fields;
}

bool program_is_loop(nqv_context *ctx, const nqv_program *program)
{
    if (!call_needs(ctx, program))
        return false;
    if (program->kind != NQV_STATEMENT_WHILE)
        fail(ctx, NQV_ERROR_ARGUMENT, "a while loop is needed, not %s",
             program_title(ctx, program));
    return !failed(ctx);
}
