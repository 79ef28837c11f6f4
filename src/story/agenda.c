#include "program/live.h"
#include "story/story.h"

static const agenda *agenda_new(nqv_context *ctx, agenda fields)
{
    agenda *made = fields.statement && fields.live ? object_new(ctx, sizeof *made) : NULL;
    if (!made)
        return NULL;
    *made = fields;
    object_hold(made, fields.statement);
    object_hold(made, fields.live);
    object_hold(made, fields.rest);
    return failed(ctx) ? NULL : made;
}

const agenda *agenda_push(nqv_context *ctx, const agenda *rest, const nqv_program *program,
                          const qubit_list *live)
{
    const list *steps = program_steps(ctx, program);
    const list *liveness = program_liveness(ctx, steps, live);
    for (size_t to = liveness ? steps->count : 0, from = 0; to > 0 && !failed(ctx); to = from) {
        from = program_run_start(steps, to, HAS_NON_GATE);
        from -= from == to;
        rest = agenda_new(ctx, (agenda){program_sequence_of(ctx, steps, from, to), 0,
                                        live_after(liveness, to - 1), rest});
    }
    return rest;
}

const agenda *agenda_next_round(nqv_context *ctx, const agenda *loop)
{
    return agenda_new(ctx, (agenda){loop->statement, loop->round + 1, loop->live, loop->rest});
}

const nqv_program *agenda_top(nqv_context *ctx, const agenda *todo)
{
    const nqv_program *loop = todo->statement;
    if (todo->round == 0)
        return loop;
    nqv_program fields = program_fields(loop);
    fields.rounds -= loop->kind == NQV_STATEMENT_REPEAT ? todo->round : 0;
    fields.prefix = loop->prefix > todo->round ? loop->prefix - todo->round : 0;
    fields.count = fields.prefix + loop->count - loop->prefix;
    const nqv_program **bodies = array_new(ctx, fields.count, sizeof(nqv_program *));
    for (size_t i = 0; bodies && i < fields.count; i++)
        bodies[i] = program_body(loop, todo->round + i);
    fields.parts = bodies;
    return bodies ? program_new(ctx, fields) : NULL;
}

const nqv_program *agenda_program(nqv_context *ctx, const agenda *todo)
{
    list *steps = list_new(ctx);
    while (todo && list_push(ctx, steps, agenda_top(ctx, todo)))
        todo = todo->rest;
    return failed(ctx) ? NULL : program_sequence_of(ctx, steps, 0, steps->count);
}
