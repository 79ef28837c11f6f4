#include "program/program.h"

#include <math.h>
#include <string.h>

/* A repeat that would take more work than this, some minutes, is given up after a trial. */
#define MOST_REPEAT_WORK 3e11
#define TRIAL_ROUNDS 10000

#define MANY_PARTS 256

bool measurement_is_computational(const nqv_measurement *measurement)
{
    const nqv_operator *first = measurement->kraus[OUTCOME_THEN];
    const nqv_operator *second = measurement->kraus[OUTCOME_ELSE];
    if (first->qubits != 1 || first->form != FORM_DIAGONAL || second->form != FORM_DIAGONAL)
        return false;
    size_t bit = first->entries[1] == 1;
    return first->entries[bit] == 1 && first->entries[!bit] == 0 && second->entries[bit] == 0 &&
           second->entries[!bit] == 1;
}

static unsigned own_features(const nqv_program *program)
{
    switch (program->kind) {
    case NQV_STATEMENT_SKIP:
    case NQV_STATEMENT_APPLY:
    case NQV_STATEMENT_SEQUENCE:
        return 0;
    case NQV_STATEMENT_CUT:
        return HAS_HINT;
    case NQV_STATEMENT_ABORT:
        return HAS_NON_GATE | HAS_ABORT;
    case NQV_STATEMENT_CHOICE:
        return HAS_NON_GATE | (program->count > 1 ? HAS_CHOICE : 0);
    case NQV_STATEMENT_IF:
        return HAS_NON_GATE | (program->only_measures ? 0 : HAS_IF);
    case NQV_STATEMENT_WHILE:
        return HAS_NON_GATE | HAS_LOOP | (program->assertion || program->ranking ? HAS_HINT : 0);
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        return HAS_NON_GATE | HAS_HINT;
    default:
        return HAS_NON_GATE;
    }
}

/* Many parts are marked in a table, since each union would copy the set. */
static const qubit_list *qubits_of_parts(nqv_context *ctx, const nqv_program *program)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *on = program->targets ? qubits_set(ctx, program->targets) : qubits_none(ctx);
    size_t end = 0;
    for (size_t i = 0; i < program->count; i++) {
        const qubit_list *part = program->parts[i]->on;
        if (program->count < MANY_PARTS)
            on = scope_keep(ctx, temporaries, qubits_union(ctx, on, part));
        else if (part->count > 0 && part->ids[part->count - 1] >= end)
            end = part->ids[part->count - 1] + 1;
    }
    qubit *ids = end > 0 ? array_zeroed(ctx, end, sizeof *ids) : NULL;
    if (!ids)
        return on;
    for (size_t i = 0; i < program->count; i++)
        for (size_t k = 0; k < program->parts[i]->on->count; k++)
            ids[program->parts[i]->on->ids[k]] = 1;
    size_t count = 0;
    for (qubit id = 0; id < end; id++)
        if (ids[id])
            ids[count++] = id;
    return qubits_union(ctx, on, qubits_new(ctx, ids, count));
}

static void summarise(nqv_context *ctx, nqv_program *program)
{
    program->only_measures = program->kind == NQV_STATEMENT_MEASURE ||
                             (program->kind == NQV_STATEMENT_IF && program->measurement &&
                              measurement_is_computational(program->measurement) &&
                              program->parts[0]->kind == NQV_STATEMENT_SKIP &&
                              program->parts[1]->kind == NQV_STATEMENT_SKIP);
    program->features = own_features(program) | (program->condition ? HAS_BITS : 0) |
                        (program->faultless ? HAS_FAULTS : 0);
    if ((program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT) &&
        program->count > 1)
        program->features |= HAS_SCHEDULE;
    program->nesting = 0;
    program->statements = 1;
    bool alternatives = program->kind == NQV_STATEMENT_CHOICE;
    program->schedulers = alternatives ? 0 : 1;
    scope temporaries = scope_open(ctx);
    for (size_t i = 0; i < program->count; i++) {
        const nqv_program *part = program->parts[i];
        size_t nesting = part->nesting + (program->kind != NQV_STATEMENT_SEQUENCE);
        program->features |= part->features;
        program->nesting = nesting > program->nesting ? nesting : program->nesting;
        program->statements += part->statements;
        program->schedulers = alternatives ? program->schedulers + part->schedulers
                                           : program->schedulers * part->schedulers;
    }
    if (program->kind == NQV_STATEMENT_REPEAT)
        program->schedulers = pow(program->schedulers, (double)program->rounds);
    program->on = object_hold(program, qubits_of_parts(ctx, program));
    scope_close(ctx, temporaries);
}

const nqv_program *program_new(nqv_context *ctx, nqv_program fields)
{
    nqv_program *program = object_new(ctx, sizeof *program + fields.count * sizeof(nqv_program *));
    if (!program)
        return NULL;
    const nqv_program **parts = (const nqv_program **)(void *)(program + 1);
    for (size_t i = 0; i < fields.count; i++) {
        const nqv_program *part = fields.parts[i];
        parts[i] = i > 0 && part && object_lives_with(part, parts[i - 1])
                       ? part
                       : object_hold(program, part);
        if (!parts[i])
            return NULL;
    }
    *program = fields;
    program->parts = parts;
    program->steps = NULL;
    program->transience = NULL;
    program->first_branches = NULL;
    program->text = NULL;
    object_hold(program, fields.targets);
    object_hold(program, fields.gate);
    object_hold(program, fields.measurement);
    object_hold(program, fields.condition);
    object_hold(program, fields.assigned);
    object_hold(program, fields.faultless);
    object_hold(program, fields.counter);
    object_hold(program, fields.struck);
    object_hold(program, fields.assertion);
    object_hold(program, fields.ranking);
    object_hold(program, fields.lemma);
    summarise(ctx, program);
    return failed(ctx) ? NULL : program;
}

const nqv_program *program_pooled_gate(pool *members, placed applied, const qubit_list *set,
                                       size_t line, size_t column)
{
    nqv_program *program = pool_take(members, sizeof *program, _Alignof(nqv_program));
    if (program) {
        static const nqv_program blank = {
            .kind = NQV_STATEMENT_APPLY, .statements = 1, .schedulers = 1};
        memcpy(program, &blank, sizeof blank);
        program->gate = applied.op;
        program->targets = applied.targets;
        program->on = set;
        program->line = line;
        program->column = column;
    }
    return program;
}

nqv_program program_fields(const nqv_program *like)
{
    return (nqv_program){.kind = like->kind,
                         .targets = like->targets,
                         .gate = like->gate,
                         .measurement = like->measurement,
                         .condition = like->condition,
                         .assigned = like->assigned,
                         .reads_qubit = like->reads_qubit,
                         .rounds = like->rounds,
                         .line = like->line,
                         .column = like->column};
}

const nqv_program *program_like(nqv_context *ctx, const nqv_program *like,
                                const nqv_program *const *parts, size_t count)
{
    nqv_program fields = program_fields(like);
    fields.parts = parts;
    fields.count = count;
    return program_new(ctx, fields);
}

const nqv_program *program_plain(nqv_context *ctx, nqv_statement kind)
{
    return program_new(ctx, (nqv_program){.kind = kind});
}

const nqv_program *program_sequence(nqv_context *ctx, const nqv_program *const *steps, size_t count)
{
    if (count <= 1)
        return count ? steps[0] : program_plain(ctx, NQV_STATEMENT_SKIP);
    return program_new(
        ctx, (nqv_program){.kind = NQV_STATEMENT_SEQUENCE, .parts = steps, .count = count});
}

const nqv_program *program_sequence_of(nqv_context *ctx, const list *steps, size_t from, size_t to)
{
    scope temporaries = scope_open(ctx);
    const nqv_program **parts = steps ? array_new(ctx, to - from, sizeof(nqv_program *)) : NULL;
    for (size_t i = from; parts && i < to; i++)
        parts[i - from] = steps->items[i];
    return scope_keep(ctx, temporaries, parts ? program_sequence(ctx, parts, to - from) : NULL);
}

const nqv_program *program_repeat(nqv_context *ctx, uint64_t rounds, const nqv_program *body)
{
    return program_new(
        ctx,
        (nqv_program){.kind = NQV_STATEMENT_REPEAT, .parts = &body, .count = 1, .rounds = rounds});
}

const nqv_program *program_if(nqv_context *ctx, const nqv_measurement *measurement,
                              const qubit_list *targets, const nqv_program *then_branch,
                              const nqv_program *else_branch)
{
    const nqv_program *parts[] = {then_branch, else_branch};
    nqv_program fields = {.kind = NQV_STATEMENT_IF,
                          .parts = parts,
                          .count = 2,
                          .measurement = measurement,
                          .targets = targets};
    return measurement && targets ? program_new(ctx, fields) : NULL;
}

const nqv_program *program_round_of(nqv_context *ctx, const nqv_program *loop)
{
    const nqv_program *leave = program_plain(ctx, NQV_STATEMENT_ABORT);
    if (loop->condition)
        return program_test(ctx, loop->condition, loop->parts[0], leave);
    return program_if(ctx, loop->measurement, loop->targets, loop->parts[0], leave);
}

const nqv_program *program_without_hints(nqv_context *ctx, const nqv_program *program)
{
    if (!program || !program_has(program, HAS_HINT))
        return program;
    if (program->kind == NQV_STATEMENT_CUT)
        return program_plain(ctx, NQV_STATEMENT_SKIP);
    if (program->kind == NQV_STATEMENT_UNION || program->kind == NQV_STATEMENT_LEMMA)
        return program_without_hints(ctx, program->parts[0]);
    scope temporaries = scope_open(ctx);
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    size_t count = steps ? steps->count : program->count;
    const nqv_program **parts = array_new(ctx, count, sizeof(nqv_program *));
    for (size_t i = 0; parts && i < count; i++)
        parts[i] = program_without_hints(ctx, steps ? steps->items[i] : program->parts[i]);
    return scope_keep(ctx, temporaries, parts ? program_like(ctx, program, parts, count) : NULL);
}

/* Not recursive: sequences nest to any depth. */
static list *flattened(nqv_context *ctx, const nqv_program *program)
{
    list *steps = list_new(ctx);
    list *waiting = list_new(ctx);
    list_push(ctx, waiting, program);
    while (!failed(ctx) && waiting && waiting->count > 0) {
        const nqv_program *next = waiting->items[--waiting->count];
        if (next->kind != NQV_STATEMENT_SEQUENCE)
            list_push(ctx, steps, next);
        for (size_t i = next->count; next->kind == NQV_STATEMENT_SEQUENCE && i-- > 0;)
            list_push(ctx, waiting, next->parts[i]);
    }
    return steps;
}

const list *program_steps(nqv_context *ctx, const nqv_program *program)
{
    if (!program || program->steps)
        return program ? program->steps : NULL;
    scope temporaries = scope_open(ctx);
    const list *steps = scope_keep(ctx, temporaries, flattened(ctx, program));
    if (program->kind == NQV_STATEMENT_SEQUENCE)
        ((nqv_program *)object_cache(program))->steps = object_hold(program, steps);
    return failed(ctx) ? NULL : steps;
}

const nqv_program *program_body(const nqv_program *loop, uint64_t round)
{
    if (round < loop->count)
        return loop->parts[round];
    return loop->parts[loop->prefix + (round - loop->prefix) % (loop->count - loop->prefix)];
}

void program_pace(nqv_context *ctx, const nqv_program *repeat, uint64_t done, double started)
{
    double rate = (ctx->work - started) / TRIAL_ROUNDS;
    if (done == TRIAL_ROUNDS &&
        rate * (double)(repeat->rounds - done) > MOST_REPEAT_WORK * ctx->effort)
        give_up(ctx, "%s has too many rounds to follow one by one", program_title(ctx, repeat));
}
