#include "program/scheduler.h"

/* Each pair of one from each list, as the branches of `like` if that is an `if`, else in sequence.
 */
static const list *paired(nqv_context *ctx, const nqv_program *like, const list *firsts,
                          const list *seconds)
{
    list *pairs = firsts && seconds ? list_new(ctx) : NULL;
    for (size_t i = 0; pairs && i < firsts->count * seconds->count; i++) {
        const nqv_program *parts[] = {firsts->items[i / seconds->count],
                                      seconds->items[i % seconds->count]};
        list_push(ctx, pairs,
                  like->kind == NQV_STATEMENT_IF ? program_like(ctx, like, parts, 2)
                                                 : program_sequence(ctx, parts, 2));
    }
    return failed(ctx) ? NULL : pairs;
}

static const list *alone(nqv_context *ctx, const nqv_program *program)
{
    list *one = list_new(ctx);
    return list_push(ctx, one, program) ? one : NULL;
}

static const list *in_turn(nqv_context *ctx, const nqv_program *program)
{
    bool repeats = program->kind == NQV_STATEMENT_REPEAT;
    const list *steps = program_steps(ctx, program);
    const list *all = steps ? alone(ctx, program_plain(ctx, NQV_STATEMENT_SKIP)) : NULL;
    for (uint64_t i = 0; all && i < (repeats ? program->rounds : steps->count); i++)
        all = paired(ctx, program, all,
                     program_resolutions(ctx, repeats ? program->parts[0] : steps->items[i]));
    return all;
}

const list *program_resolutions(nqv_context *ctx, const nqv_program *program)
{
    if (!program_has(program, HAS_CHOICE))
        return alone(ctx, program);
    if (program->kind == NQV_STATEMENT_IF)
        return paired(ctx, program, program_resolutions(ctx, program->parts[0]),
                      program_resolutions(ctx, program->parts[1]));
    if (program->kind == NQV_STATEMENT_SEQUENCE || program->kind == NQV_STATEMENT_REPEAT)
        return in_turn(ctx, program);
    list *all = list_new(ctx);
    for (size_t i = 0; i < (program->kind == NQV_STATEMENT_CHOICE ? program->count : 1); i++) {
        const list *some = program_resolutions(ctx, program->parts[i]);
        for (size_t k = 0; some && k < some->count; k++)
            list_push(ctx, all, some->items[k]);
    }
    return failed(ctx) ? NULL : all;
}
