#include "script/reader.h"

#include "base/file.h"
#include "base/text.h"
#include "source/decode.h"

#include <string.h>

#define WORK_PER_TOKEN 50

/* The bytes of source that a message or the name of an operator repeats. */
#define LONGEST_QUOTE 60

void reader_move(reader *in, token to)
{
    in->next = to;
    in->read_up_to = to.start;
}

token reader_take(reader *in)
{
    token taken = in->next;
    if (context_spend(in->ctx, WORK_PER_TOKEN)) {
        in->next = token_after(&taken);
        in->read_up_to = taken.end;
    }
    return taken;
}

bool reader_sees(const reader *in, const char *spelling)
{
    return !failed(in->ctx) && token_is(&in->next, spelling);
}

bool reader_sees_second(const reader *in, const char *spelling)
{
    token second = token_after(&in->next);
    return !failed(in->ctx) && token_is(&second, spelling);
}

bool reader_accept(reader *in, const char *spelling)
{
    if (!reader_sees(in, spelling))
        return false;
    reader_take(in);
    return !failed(in->ctx);
}

bool reader_expect(reader *in, const char *spelling)
{
    if (!reader_accept(in, spelling))
        reader_fail_expecting(in, string_print(in->ctx, "'%s'", spelling), "");
    return !failed(in->ctx);
}

bool reader_needs(reader *in, token_kind kind, const char *what)
{
    if (in->next.kind != kind)
        reader_fail_expecting(in, what,
                              kind == TOKEN_NAME && in->next.kind == TOKEN_KEYWORD
                                  ? ", which is a reserved word"
                                  : "");
    return !failed(in->ctx);
}

/* What is wrong with a token wherever it stands, or NULL. */
static const char *defect_of(const token *found)
{
    switch (found->kind) {
    case TOKEN_BAD_KET:
        return "a ket has one of 0, 1, + and - for each qubit, and ends with '>', as in |01+>";
    case TOKEN_OPEN_STRING:
        return "this string has no closing quote on its line";
    case TOKEN_OPEN_COMMENT:
        return "this comment has no closing */, so the rest of the script was not run";
    default:
        return NULL;
    }
}

static const char *description_of(nqv_context *ctx, const token *found)
{
    const char *at = found->start;
    uint32_t first = source_next(&at);
    int length = (int)(found->end - found->start);
    if (found->kind == TOKEN_FINISH)
        return "the end of the script";
    if (found->kind == TOKEN_STRAY && first >= 0x80)
        return string_print(ctx, "'%.*s' (U+%04X); outside comments and strings, type plain ASCII",
                            length, found->start, (unsigned)first);
    if (length > LONGEST_QUOTE)
        return "a long word";
    return string_print(ctx, "'%.*s'", length, found->start);
}

void reader_fail_expecting(reader *in, const char *what, const char *advice)
{
    const char *found = description_of(in->ctx, &in->next);
    if (failed(in->ctx))
        return;
    if (defect_of(&in->next))
        fail(in->ctx, NQV_ERROR_SYNTAX, "%s", defect_of(&in->next));
    else
        fail(in->ctx, NQV_ERROR_SYNTAX, "expected %s, found %s%s", what, found, advice);
    reader_blame(in, &in->next);
}

bool reader_blame(reader *in, const token *place)
{
    if (failed(in->ctx) && !in->has_culprit) {
        in->has_culprit = true;
        in->culprit = *place;
    }
    return !failed(in->ctx);
}

bool reader_may_nest(reader *in, size_t depth, size_t limit, const char *parts)
{
    if (depth > limit)
        fail(in->ctx, NQV_ERROR_LIMIT, "%s are nested more than %zu deep", parts, limit);
    return reader_blame(in, &in->next);
}

const char *reader_quote(reader *in, const token *first)
{
    size_t length = (size_t)(in->read_up_to - first->start);
    if (failed(in->ctx) || length > LONGEST_QUOTE || memchr(first->start, '\n', length))
        return NULL;
    return string_copy(in->ctx, first->start, length);
}

const char *reader_file_path(reader *in)
{
    if (!reader_needs(in, TOKEN_STRING, "the name of a file in quotes"))
        return NULL;
    token name = reader_take(in);
    const char *written = token_string(in->ctx, &name);
    /* Scripts from Windows separate folders with backslashes. */
    for (char *at = written ? object_cache(written) : NULL; at && (at = strchr(at, '\\'));)
        *at = '/';
    return file_beside(in->ctx, in->file, written);
}

bool reader_report(reader *in, nqv_result content, const token *place)
{
    nqv_context *ctx = in->ctx;
    content.file = in->file;
    /* What the time limit cut short is still reported. It binds again from the next command. */
    ctx->clock_stopped = true;
    const nqv_result *result = script_add_result(ctx, in->script, content, place);
    if (!result || !in->run->listener)
        return !failed(ctx);
    in->run->listener(in->run->user, result);
    if (nqv_context_status(ctx) == NQV_ERROR_CANCELLED)
        fail(ctx, NQV_ERROR_CANCELLED, "%s", ctx->error.message);
    nqv_context_clear_error(ctx);
    return !failed(ctx);
}

void reader_announce(reader *in, const char *activity, const char *subject, const token *place)
{
    if (in->silent || failed(in->ctx))
        return;
    const char *note = string_print(in->ctx, "%s %s", activity, subject);
    reader_report(in, (nqv_result){.kind = NQV_RESULT_PROGRESS, .text = note}, place);
}
