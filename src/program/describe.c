/* A scheduler in words, read off the program that it resolves. */
#include "base/call.h"
#include "base/text.h"
#include "program/scheduler.h"

#include <string.h>

/* Past this many bytes a person is better served by the notation. */
#define LONGEST_DESCRIPTION 1500

/* With more choices than this, only those that leave the first branch are told. */
#define MOST_LISTED_CHOICES 8

/* This many equal rounds in a row are counted, not listed. */
#define LEAST_COUNTED_RUN 5

typedef struct narration {
    text *out;
    size_t choices; /* told so far in this list */
    bool fresh;     /* nothing has been said since the last opening */
    const nqv_program *last;
    bool terse; /* first branches go without saying */
} narration;

static void separate(narration *tale)
{
    text_append(tale->out, tale->fresh ? "" : "; ");
    tale->fresh = false;
}

static void tell_place(narration *tale, const nqv_program *choice)
{
    separate(tale);
    tale->choices++;
    if (choice->line == 0)
        text_print(tale->out, "at choice %zu take", tale->choices);
    else if (tale->last && tale->last->line == choice->line && tale->last->column != choice->column)
        text_print(tale->out, "at line %zu, column %zu take", choice->line, choice->column);
    else
        text_print(tale->out, "at line %zu take", choice->line);
    tale->last = choice;
}

/* How many choices the program has had resolved, up to 2; a loop with any counts as 2. */
static size_t count_choices(nqv_context *ctx, const nqv_program *program, const nqv_program **found)
{
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    size_t count = program->kind == NQV_STATEMENT_CHOICE;
    if (count)
        *found = program;
    for (size_t i = 0; count < 2 && !failed(ctx) && i < (steps ? steps->count : program->count);
         i++)
        count += count_choices(ctx, steps ? steps->items[i] : program->parts[i], found);
    bool has_rounds = program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT;
    return count && has_rounds ? 2 : count;
}

static void tell(nqv_context *ctx, narration *tale, const nqv_program *program);

static void tell_round(nqv_context *ctx, narration *tale, const nqv_program *body, bool simple)
{
    const nqv_program *choice = NULL;
    if (simple && count_choices(ctx, body, &choice) == 1) {
        text_print(tale->out, "%zu", choice->picked + 1);
        return;
    }
    narration inside = {.out = tale->out, .fresh = true};
    text_append(tale->out, "(");
    tell(ctx, &inside, body);
    text_append(tale->out, ")");
}

/* How many rounds from `first` on take the same branch of their one choice, within the prefix or
 * within the cycle. */
static size_t same_rounds(nqv_context *ctx, const nqv_program *loop, size_t first)
{
    const nqv_program *choice = NULL;
    const nqv_program *later = NULL;
    size_t end = first < loop->prefix ? loop->prefix : loop->count;
    size_t next = first + 1;
    count_choices(ctx, loop->parts[first], &choice);
    while (next < end && count_choices(ctx, loop->parts[next], &later) == 1 && choice && later &&
           later->picked == choice->picked)
        next++;
    return next - first;
}

/* A round is `simple` if it has just one choice, and is then told by its branch alone. */
static void list_rounds(nqv_context *ctx, narration *tale, const nqv_program *loop, bool simple)
{
    bool endless = loop->kind == NQV_STATEMENT_WHILE;
    for (size_t i = 0; i < loop->count && (endless || i < loop->rounds); i++) {
        if (i > 0 && i == loop->prefix && (endless || i + 1 < loop->rounds))
            text_append(tale->out, endless ? ", then for ever " : ", then in every round left ");
        else if (i > 0)
            text_append(tale->out, ", ");
        tell_round(ctx, tale, loop->parts[i], simple);
        size_t same = simple ? same_rounds(ctx, loop, i) : 1;
        if (same >= LEAST_COUNTED_RUN) {
            text_print(tale->out, " (%zu times)", same);
            i += same - 1;
        }
    }
}

static void tell_rounds(nqv_context *ctx, narration *tale, const nqv_program *loop)
{
    const nqv_program *choice = NULL;
    bool simple = true;
    for (size_t i = 0; i < loop->count; i++)
        simple = simple && count_choices(ctx, loop->parts[i], &choice) == 1;
    if (!choice)
        return;
    if (simple) {
        tell_place(tale, choice);
        text_append(tale->out, " branch ");
    } else {
        separate(tale);
        text_print(tale->out, "in %s of %s: ", loop->count == 1 ? "every round" : "the rounds",
                   program_title(ctx, loop));
    }
    list_rounds(ctx, tale, loop, simple);
    if (loop->prefix == 0 && (simple || loop->count > 1))
        text_print(tale->out, "%s %s", loop->count > 1 ? " in turn" : "",
                   loop->kind == NQV_STATEMENT_WHILE ? "for ever" : "in every round");
}

/* The branches of an `if` are alternatives, so the choices in each go under its outcome. */
static void tell_branch(nqv_context *ctx, narration *tale, const nqv_program *guarded,
                        outcome which)
{
    narration inside = *tale;
    inside.out = text_new(ctx);
    inside.fresh = true;
    tell(ctx, &inside, guarded->parts[which]);
    tale->choices = inside.choices;
    tale->last = inside.last;
    if (inside.fresh || failed(ctx))
        return;
    separate(tale);
    text_print(tale->out, "when %s takes %s (%s)", program_title(ctx, guarded),
               which == OUTCOME_THEN ? "then" : "else", inside.out->chars);
}

static void tell(nqv_context *ctx, narration *tale, const nqv_program *program)
{
    if (failed(ctx) || tale->out->length > LONGEST_DESCRIPTION)
        return;
    if (program->kind == NQV_STATEMENT_REPEAT && program->rounds == 1 &&
        program_has(program, HAS_BITS)) {
        tell(ctx, tale, program->parts[0]);
        return;
    }
    if (program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT) {
        tell_rounds(ctx, tale, program);
        return;
    }
    if (program->kind == NQV_STATEMENT_IF && qubits_are_a_readers(ctx, program->targets) &&
        !program_has(program->parts[OUTCOME_ELSE], HAS_CHOICE)) {
        tell(ctx, tale, program->parts[OUTCOME_THEN]);
        return;
    }
    if (program->kind == NQV_STATEMENT_IF) {
        scope temporaries = scope_open(ctx);
        tell_branch(ctx, tale, program, OUTCOME_THEN);
        tell_branch(ctx, tale, program, OUTCOME_ELSE);
        scope_close(ctx, temporaries);
        return;
    }
    if (program->kind == NQV_STATEMENT_CHOICE && tale->terse && program->picked == 0) {
        tale->choices++;
    } else if (program->kind == NQV_STATEMENT_CHOICE) {
        tell_place(tale, program);
        text_print(tale->out, " branch %zu", program->picked + 1);
    }
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    for (size_t i = 0; i < (steps ? steps->count : program->count); i++)
        tell(ctx, tale, steps ? steps->items[i] : program->parts[i]);
}

static text *narrated(nqv_context *ctx, const nqv_program *resolved)
{
    narration tale = {.out = text_new(ctx), .fresh = true};
    if (!resolved || !tale.out)
        return NULL;
    tell(ctx, &tale, resolved);
    if (tale.choices > MOST_LISTED_CHOICES) {
        tale = (narration){.out = text_new(ctx), .fresh = true, .terse = true};
        tell(ctx, &tale, resolved);
        text_append(tale.out,
                    tale.fresh ? "take branch 1 everywhere" : "; elsewhere take branch 1");
    }
    return failed(ctx) ? NULL : tale.out;
}

const char *scheduler_describe_resolved(nqv_context *ctx, const nqv_program *resolved)
{
    const text *words = narrated(ctx, resolved);
    if (!words || words->length <= LONGEST_DESCRIPTION)
        return text_string(words);
    return string_print(ctx, "%.*s …", LONGEST_DESCRIPTION, words->chars);
}

const char *scheduler_describe(nqv_context *ctx, const nqv_scheduler *scheduler,
                               const nqv_program *program)
{
    const text *words = narrated(ctx, scheduler_resolve(ctx, scheduler, program));
    if (words && words->length == 0)
        return string_print(ctx, "there is no choice to make");
    if (!words || words->length <= LONGEST_DESCRIPTION)
        return text_string(words);
    return string_print(ctx, "the branches, in the order of the text, are %.*s%s",
                        LONGEST_DESCRIPTION, scheduler_text(ctx, scheduler),
                        strlen(scheduler_text(ctx, scheduler)) > LONGEST_DESCRIPTION ? " …" : "");
}

const char *nqv_scheduler_describe(nqv_context *ctx, const nqv_scheduler *scheduler,
                                   const nqv_program *program)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, scheduler) || !call_needs(ctx, program))
        return call_text(ctx, frame, NULL);
    nqv_scheduler *cache = object_cache(scheduler);
    object_drop(scheduler, cache->description);
    cache->description = object_hold(scheduler, scheduler_describe(ctx, scheduler, program));
    return call_text(ctx, frame, cache->description);
}
