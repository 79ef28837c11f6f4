/* The public functions on programs. */
#include "base/call.h"
#include "program/program.h"

static nqv_program *built(nqv_context *ctx, call frame, const nqv_program *program)
{
    return call_handle(ctx, frame, program_checked(ctx, program));
}

static bool needs_all(nqv_context *ctx, nqv_program *const *programs, size_t count)
{
    bool usable = count == 0 ? ctx != NULL : call_given(ctx, programs, "the array");
    for (size_t i = 0; usable && i < count; i++)
        usable = call_needs(ctx, programs[i]);
    return usable;
}

static const nqv_program *compound(nqv_context *ctx, nqv_program fields,
                                   const nqv_program *const *parts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!call_needs(ctx, parts[i]))
            return NULL;
    fields.parts = parts;
    fields.count = count;
    return program_new(ctx, fields);
}

nqv_program *nqv_program_skip(nqv_context *ctx)
{
    call frame = call_begin(ctx);
    return built(ctx, frame, ctx ? program_plain(ctx, NQV_STATEMENT_SKIP) : NULL);
}

nqv_program *nqv_program_abort(nqv_context *ctx)
{
    call frame = call_begin(ctx);
    return built(ctx, frame, ctx ? program_plain(ctx, NQV_STATEMENT_ABORT) : NULL);
}

nqv_program *nqv_program_init(nqv_context *ctx, const char *qubits)
{
    call frame = call_begin(ctx);
    return built(ctx, frame, program_checked_init(ctx, NQV_STATEMENT_INIT, qubits));
}

nqv_program *nqv_program_measure(nqv_context *ctx, const char *qubits)
{
    call frame = call_begin(ctx);
    return built(ctx, frame, program_checked_init(ctx, NQV_STATEMENT_MEASURE, qubits));
}

nqv_program *nqv_program_apply(nqv_context *ctx, const nqv_operator *op, const char *qubits)
{
    call frame = call_begin(ctx);
    return built(ctx, frame, program_checked_apply(ctx, op, qubits));
}

nqv_program *nqv_program_sequence(nqv_context *ctx, const nqv_program *first,
                                  const nqv_program *second)
{
    call frame = call_begin(ctx);
    const nqv_program *parts[] = {first, second};
    return built(ctx, frame,
                 compound(ctx, (nqv_program){.kind = NQV_STATEMENT_SEQUENCE}, parts, 2));
}

nqv_program *nqv_program_sequence_of(nqv_context *ctx, nqv_program *const *steps, size_t count)
{
    call frame = call_begin(ctx);
    if (!needs_all(ctx, steps, count))
        return built(ctx, frame, NULL);
    return built(ctx, frame, program_sequence(ctx, (const nqv_program *const *)steps, count));
}

nqv_program *nqv_program_choice(nqv_context *ctx, const nqv_program *first,
                                const nqv_program *second)
{
    call frame = call_begin(ctx);
    const nqv_program *parts[] = {first, second};
    return built(ctx, frame, compound(ctx, (nqv_program){.kind = NQV_STATEMENT_CHOICE}, parts, 2));
}

nqv_program *nqv_program_choice_of(nqv_context *ctx, nqv_program *const *branches, size_t count)
{
    call frame = call_begin(ctx);
    if (!needs_all(ctx, branches, count))
        return built(ctx, frame, NULL);
    if (count <= 1)
        return built(ctx, frame,
                     count ? branches[0]
                           : fail(ctx, NQV_ERROR_ARGUMENT, "a choice needs a branch"));
    return built(ctx, frame,
                 compound(ctx, (nqv_program){.kind = NQV_STATEMENT_CHOICE},
                          (const nqv_program *const *)branches, count));
}

nqv_program *nqv_program_if(nqv_context *ctx, const nqv_measurement *measurement,
                            const char *qubits, const nqv_program *then_branch,
                            const nqv_program *else_branch)
{
    call frame = call_begin(ctx);
    const nqv_program *parts[] = {then_branch, else_branch};
    nqv_program fields = program_checked_guard(ctx, NQV_STATEMENT_IF, measurement, qubits);
    return built(ctx, frame, compound(ctx, fields, parts, 2));
}

nqv_program *nqv_program_while(nqv_context *ctx, const nqv_measurement *measurement,
                               const char *qubits, const nqv_program *body)
{
    call frame = call_begin(ctx);
    nqv_program fields = program_checked_guard(ctx, NQV_STATEMENT_WHILE, measurement, qubits);
    return built(ctx, frame, compound(ctx, fields, &body, 1));
}

nqv_program *nqv_program_repeat(nqv_context *ctx, uint64_t rounds, const nqv_program *body)
{
    call frame = call_begin(ctx);
    return built(ctx, frame, call_needs(ctx, body) ? program_repeat(ctx, rounds, body) : NULL);
}

nqv_program *nqv_program_with_invariant(nqv_context *ctx, const nqv_program *loop,
                                        const nqv_assertion *invariant)
{
    call frame = call_begin(ctx);
    if (!program_is_loop(ctx, loop) || !call_needs_flat(ctx, &invariant))
        return built(ctx, frame, NULL);
    nqv_program fields = *loop;
    fields.assertion = assertion_bare(ctx, invariant);
    return built(ctx, frame, program_new(ctx, fields));
}

nqv_program *nqv_program_with_ranking(nqv_context *ctx, const nqv_program *loop,
                                      const nqv_ranking *ranking)
{
    call frame = call_begin(ctx);
    if (!program_is_loop(ctx, loop) || !call_needs(ctx, ranking))
        return built(ctx, frame, NULL);
    nqv_program fields = *loop;
    fields.ranking = ranking;
    return built(ctx, frame, program_new(ctx, fields));
}

nqv_program *nqv_program_cut(nqv_context *ctx, const nqv_assertion *assertion)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, assertion))
        return built(ctx, frame, NULL);
    return built(ctx, frame,
                 program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_CUT,
                                                .assertion = assertion_bare(ctx, assertion)}));
}

/* The union stands for its first arm, so the others get just its gates. */
static const nqv_program *checked_arm(nqv_context *ctx, nqv_program *const *arms, size_t index)
{
    const list *steps = program_steps(ctx, arms[index]);
    const nqv_program *last = steps ? steps->items[steps->count - 1] : NULL;
    if (last && last->kind != NQV_STATEMENT_CUT)
        fail(ctx, NQV_ERROR_ARGUMENT, "arm %zu of the union does not end in its postcondition",
             index + 1);
    const nqv_program *arm = program_aligned(ctx, arms[index], arms[0]);
    return arm ? arm
               : fail(ctx, NQV_ERROR_ARGUMENT,
                      "arms 1 and %zu of the union are outlines of different programs", index + 1);
}

nqv_program *nqv_program_union(nqv_context *ctx, nqv_program *const *arms, size_t count)
{
    call frame = call_begin(ctx);
    if (!needs_all(ctx, arms, count))
        return built(ctx, frame, NULL);
    if (count == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "a union needs an arm");
    const nqv_program **parts = array_new(ctx, count, sizeof(nqv_program *));
    for (size_t i = 0; parts && i < count; i++)
        parts[i] = checked_arm(ctx, arms, i);
    if (!parts || failed(ctx))
        return built(ctx, frame, NULL);
    return built(ctx, frame,
                 compound(ctx, (nqv_program){.kind = NQV_STATEMENT_UNION}, parts, count));
}

nqv_program *nqv_program_at(nqv_context *ctx, const nqv_program *program, size_t line,
                            size_t column)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, program))
        return built(ctx, frame, NULL);
    nqv_program fields = *program;
    fields.line = line;
    fields.column = column;
    return built(ctx, frame, program_new(ctx, fields));
}

nqv_statement nqv_program_statement(const nqv_program *program)
{
    if (!program)
        return NQV_STATEMENT_NONE;
    if (program->faultless)
        return NQV_STATEMENT_FAULTS;
    return program->assigned ? NQV_STATEMENT_ASSIGN : program->kind;
}

size_t nqv_program_part_count(const nqv_program *program)
{
    return program && !program_is_basic(program) ? program->count : 0;
}

nqv_program *nqv_program_part(const nqv_program *program, size_t index)
{
    if (index >= nqv_program_part_count(program))
        return NULL;
    return object_publish(program->faultless ? program->faultless : program->parts[index]);
}

nqv_operator *nqv_program_gate(const nqv_program *program)
{
    return program ? object_publish(program->gate) : NULL;
}

nqv_measurement *nqv_program_measurement(const nqv_program *program)
{
    return program ? object_publish(program->measurement) : NULL;
}

nqv_assertion *nqv_program_assertion(const nqv_program *program)
{
    return program ? object_publish(program->assertion) : NULL;
}

uint64_t nqv_program_rounds(const nqv_program *program)
{
    return program ? program->rounds : 0;
}

const char *nqv_program_targets(nqv_context *ctx, const nqv_program *program)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame,
                     call_needs(ctx, program) ? qubits_text(ctx, program->targets) : NULL);
}

const char *nqv_program_qubits(nqv_context *ctx, const nqv_program *program)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame, call_needs(ctx, program) ? qubits_text(ctx, program->on) : NULL);
}

size_t nqv_program_line(const nqv_program *program)
{
    return program ? program->line : 0;
}

size_t nqv_program_column(const nqv_program *program)
{
    return program ? program->column : 0;
}

void nqv_program_release(nqv_program *program)
{
    object_release(program);
}
