#include "program/scheduler.h"

#include "base/call.h"
#include "base/text.h"

#include <string.h>

#define PUNCTUATION "[,|]" /* in the order of the tokens */

static nqv_scheduler *scheduler_new(nqv_context *ctx, scheduler_mark token)
{
    nqv_scheduler *scheduler = object_new(ctx, sizeof *scheduler);
    if (scheduler)
        scheduler->token = token;
    return scheduler;
}

const nqv_scheduler *scheduler_token(nqv_context *ctx, scheduler_mark token)
{
    return scheduler_new(ctx, token);
}

const nqv_scheduler *scheduler_branch(nqv_context *ctx, size_t branch)
{
    nqv_scheduler *scheduler = scheduler_new(ctx, MARK_BRANCH);
    if (scheduler)
        scheduler->branch = branch;
    return scheduler;
}

const nqv_scheduler *scheduler_join(nqv_context *ctx, const nqv_scheduler *first,
                                    const nqv_scheduler *second)
{
    if (!first || !second)
        return first ? first : second;
    nqv_scheduler *both = scheduler_new(ctx, MARK_JOIN);
    if (both) {
        both->first = object_hold(both, first);
        both->second = object_hold(both, second);
    }
    return both;
}

const nqv_scheduler *scheduler_after(nqv_context *ctx, scheduler_mark token,
                                     const nqv_scheduler *items)
{
    return scheduler_join(ctx, scheduler_token(ctx, token), items);
}

const nqv_scheduler *scheduler_before(nqv_context *ctx, const nqv_scheduler *items,
                                      scheduler_mark token)
{
    return scheduler_join(ctx, items, scheduler_token(ctx, token));
}

const nqv_scheduler *scheduler_cycle(nqv_context *ctx, const nqv_scheduler *rounds)
{
    return scheduler_after(ctx, MARK_CYCLE, scheduler_before(ctx, rounds, MARK_CLOSE));
}

const nqv_scheduler *scheduler_first_branches(nqv_context *ctx, const nqv_program *program)
{
    if (!program_has(program, HAS_CHOICE) || program->first_branches)
        return program->first_branches;
    scope temporaries = scope_open(ctx);
    const nqv_scheduler *items = NULL;
    if (program->kind == NQV_STATEMENT_SEQUENCE) {
        const list *steps = program_steps(ctx, program);
        for (size_t i = 0; steps && i < steps->count; i++)
            items = scheduler_join(ctx, items, scheduler_first_branches(ctx, steps->items[i]));
    } else {
        items = scheduler_first_branches(ctx, program->parts[0]);
    }
    if (program->kind == NQV_STATEMENT_IF)
        items = scheduler_join(ctx, items, scheduler_first_branches(ctx, program->parts[1]));
    if (program->kind == NQV_STATEMENT_CHOICE)
        items = scheduler_join(ctx, scheduler_branch(ctx, 0), items);
    if (program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT)
        items = scheduler_after(ctx, MARK_OPEN, scheduler_cycle(ctx, items));
    if (!failed(ctx))
        ((nqv_program *)object_cache(program))->first_branches = object_hold(program, items);
    scope_close(ctx, temporaries);
    return program->first_branches;
}

const list *scheduler_tokens(nqv_context *ctx, const nqv_scheduler *scheduler)
{
    scope temporaries = scope_open(ctx);
    list *tokens = list_new(ctx);
    list *waiting = list_new(ctx);
    list_push(ctx, waiting, scheduler);
    while (tokens && waiting && waiting->count > 0 && context_spend(ctx, 1)) {
        const nqv_scheduler *next = waiting->items[--waiting->count];
        if (next && next->token == MARK_JOIN) {
            list_push(ctx, waiting, next->second);
            list_push(ctx, waiting, next->first);
        } else if (next) {
            const nqv_scheduler *last = tokens->count ? tokens->items[tokens->count - 1] : NULL;
            if (last && last->token == MARK_NEXT &&
                (next->token == MARK_CYCLE || next->token == MARK_CLOSE))
                tokens->count--;
            list_push(ctx, tokens, next);
        }
    }
    return scope_keep(ctx, temporaries, tokens);
}

const nqv_scheduler *scheduler_finish(nqv_context *ctx, const nqv_scheduler *scheduler)
{
    const list *tokens = scheduler_tokens(ctx, scheduler);
    size_t open = 0;
    for (size_t i = 0; tokens && i < tokens->count; i++) {
        const nqv_scheduler *next = tokens->items[i];
        open += next->token == MARK_OPEN;
        open -= next->token == MARK_CLOSE;
    }
    for (; open > 0; open--)
        scheduler = scheduler_before(ctx, scheduler, MARK_CLOSE);
    return scheduler ? scheduler : scheduler_token(ctx, MARK_JOIN);
}

static const char *written(nqv_context *ctx, const list *tokens)
{
    text *out = text_new(ctx);
    scheduler_mark last = MARK_OPEN;
    for (size_t i = 0; tokens && i < tokens->count; i++) {
        const nqv_scheduler *next = tokens->items[i];
        if (last != MARK_OPEN && next->token != MARK_NEXT && next->token != MARK_CLOSE)
            text_append(out, " ");
        if (next->token == MARK_BRANCH)
            text_print(out, "%zu", next->branch + 1);
        else
            text_append_bytes(out, &PUNCTUATION[next->token - MARK_OPEN], 1);
        last = next->token;
    }
    return text_string(out);
}

const char *scheduler_text(nqv_context *ctx, const nqv_scheduler *scheduler)
{
    if (scheduler && !scheduler->text)
        ((nqv_scheduler *)object_cache(scheduler))->text =
            object_hold(scheduler, written(ctx, scheduler_tokens(ctx, scheduler)));
    return scheduler && scheduler->text ? scheduler->text : "";
}

static const nqv_scheduler *read_branch(nqv_context *ctx, const char *notation, size_t *at)
{
    size_t start = *at;
    size_t number = 0;
    for (; notation[*at] >= '0' && notation[*at] <= '9' && number <= LIMIT_STATEMENTS; ++*at)
        number = 10 * number + (size_t)(notation[*at] - '0');
    if (number == 0 || number > LIMIT_STATEMENTS)
        return fail(
            ctx, NQV_ERROR_SYNTAX,
            "column %zu of the scheduler: expected a branch, counted from 1, or one of [ , | ]",
            start + 1);
    return scheduler_branch(ctx, number - 1);
}

static const nqv_scheduler *read_scheduler(nqv_context *ctx, const char *notation)
{
    const nqv_scheduler *items = NULL;
    size_t open = 0;
    for (size_t at = 0; !failed(ctx) && notation[at += strspn(notation + at, " \t\r\n")];) {
        const char *mark = strchr(PUNCTUATION, notation[at]);
        if (mark && *mark != '[' && open == 0)
            return fail(ctx, NQV_ERROR_SYNTAX,
                        "column %zu of the scheduler: %c is outside a loop's [ ]", at + 1, *mark);
        open += mark && *mark == '[';
        open -= mark && *mark == ']';
        at += mark != NULL;
        items = scheduler_join(
            ctx, items,
            mark ? scheduler_token(ctx, (scheduler_mark)(MARK_OPEN + (mark - PUNCTUATION)))
                 : read_branch(ctx, notation, &at));
    }
    if (open > 0)
        return fail(ctx, NQV_ERROR_SYNTAX, "the scheduler has a [ that is not closed");
    return scheduler_finish(ctx, items);
}

nqv_scheduler *nqv_scheduler_new(nqv_context *ctx, const char *notation)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       call_given(ctx, notation, "the scheduler") ? read_scheduler(ctx, notation)
                                                                  : NULL);
}

const char *nqv_scheduler_text(nqv_context *ctx, const nqv_scheduler *scheduler)
{
    call frame = call_begin(ctx);
    return call_text(ctx, frame,
                     call_needs(ctx, scheduler) ? scheduler_text(ctx, scheduler) : NULL);
}

void nqv_scheduler_release(nqv_scheduler *scheduler)
{
    object_release(scheduler);
}
