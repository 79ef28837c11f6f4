#include "program/scheduler.h"

typedef struct reader {
    const list *tokens;
    size_t next;
} reader;

/* The end of the tokens reads as the end of a loop, where every list runs out. */
static scheduler_mark peek(const reader *in)
{
    const nqv_scheduler *next = in->next < in->tokens->count ? in->tokens->items[in->next] : NULL;
    return next ? next->token : MARK_CLOSE;
}

static bool has_item(const reader *in)
{
    return peek(in) == MARK_BRANCH || peek(in) == MARK_OPEN;
}

static const nqv_program *misfit(nqv_context *ctx, const nqv_program *statement,
                                 const char *problem)
{
    return fail(ctx, NQV_ERROR_ARGUMENT, "the scheduler does not fit %s: %s",
                program_title(ctx, statement), problem);
}

static const nqv_program *resolve(nqv_context *ctx, reader *in, const nqv_program *program);

static const nqv_program *resolve_choice(nqv_context *ctx, reader *in, const nqv_program *choice)
{
    nqv_program fields = program_fields(choice);
    if (peek(in) == MARK_OPEN)
        return misfit(ctx, choice, "it has a loop's [ ] where a branch is needed");
    if (has_item(in))
        fields.picked = ((const nqv_scheduler *)in->tokens->items[in->next++])->branch;
    if (fields.picked >= choice->count)
        return fail(ctx, NQV_ERROR_ARGUMENT, "the scheduler takes branch %zu of %s, which has %zu",
                    fields.picked + 1, program_title(ctx, choice), choice->count);
    const nqv_program *branch = resolve(ctx, in, choice->parts[fields.picked]);
    fields.parts = &branch;
    fields.count = 1;
    return program_new(ctx, fields);
}

static const nqv_program *with_parts(nqv_context *ctx, const nqv_program *like, const list *parts,
                                     size_t prefix)
{
    const nqv_program **array = parts ? array_new(ctx, parts->count, sizeof(nqv_program *)) : NULL;
    if (!array)
        return NULL;
    for (size_t i = 0; i < parts->count; i++)
        array[i] = parts->items[i];
    nqv_program fields = program_fields(like);
    fields.parts = array;
    fields.count = parts->count;
    fields.prefix = prefix;
    return program_new(ctx, fields);
}

static const nqv_program *resolve_rounds(nqv_context *ctx, reader *in, const nqv_program *loop)
{
    list *rounds = list_new(ctx);
    if (peek(in) == MARK_BRANCH)
        return misfit(ctx, loop, "it has a branch where the loop's [ ] is needed");
    if (!has_item(in)) {
        list_push(ctx, rounds, resolve(ctx, in, loop->parts[0]));
        return with_parts(ctx, loop, rounds, 0);
    }
    size_t prefix = SIZE_MAX;
    in->next++;
    if (peek(in) == MARK_CYCLE) {
        prefix = 0;
        in->next++;
    }
    for (scheduler_mark mark = MARK_NEXT; mark != MARK_CLOSE; in->next++) {
        if (!list_push(ctx, rounds, resolve(ctx, in, loop->parts[0])))
            return NULL;
        mark = peek(in);
        if (has_item(in))
            return misfit(ctx, loop, "a round has more items than the body has choices");
        if (mark == MARK_CYCLE && prefix != SIZE_MAX)
            return misfit(ctx, loop, "it has two bars");
        prefix = mark == MARK_CYCLE ? rounds->count : prefix;
    }
    return with_parts(ctx, loop, rounds, prefix == SIZE_MAX ? rounds->count - 1 : prefix);
}

static const nqv_program *resolve_parts(nqv_context *ctx, reader *in, const nqv_program *program)
{
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    list *parts = list_new(ctx);
    for (size_t i = 0; i < (steps ? steps->count : program->count) && !failed(ctx); i++)
        list_push(ctx, parts, resolve(ctx, in, steps ? steps->items[i] : program->parts[i]));
    return with_parts(ctx, program, parts, 0);
}

static const nqv_program *resolve(nqv_context *ctx, reader *in, const nqv_program *program)
{
    if (!program_has(program, HAS_CHOICE))
        return program;
    scope temporaries = scope_open(ctx);
    switch (program->kind) {
    case NQV_STATEMENT_CHOICE:
        return scope_keep(ctx, temporaries, resolve_choice(ctx, in, program));
    case NQV_STATEMENT_WHILE:
    case NQV_STATEMENT_REPEAT:
        return scope_keep(ctx, temporaries, resolve_rounds(ctx, in, program));
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        return resolve(ctx, in, program->parts[0]);
    default:
        return scope_keep(ctx, temporaries, resolve_parts(ctx, in, program));
    }
}

const nqv_program *scheduler_resolve(nqv_context *ctx, const nqv_scheduler *scheduler,
                                     const nqv_program *program)
{
    scope temporaries = scope_open(ctx);
    reader in = {scheduler_tokens(ctx, scheduler), 0};
    const nqv_program *resolved = in.tokens && program ? resolve(ctx, &in, program) : NULL;
    if (resolved && in.next < in.tokens->count)
        fail(ctx, NQV_ERROR_ARGUMENT, "the scheduler has more items than the program has choices");
    return scope_keep(ctx, temporaries, resolved);
}
