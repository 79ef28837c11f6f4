#include "script/recovery.h"

#include "base/text.h"

/* The name that a command sets out to define, even if `def` is misspelt or missing. */
static bool defined_name(const token *command, token *name)
{
    token second = token_after(command);
    token third = token_after(&second);
    bool lacks_def = command->kind == TOKEN_NAME && token_is(&second, ":=");
    *name = lacks_def ? *command : second;
    return name->kind == TOKEN_NAME &&
           (lacks_def || token_is(command, "def") || token_is(&third, ":="));
}

/* The closing bracket of a list of qubits, in which keywords are names; else the token itself. */
static token past_qubits(const token *first)
{
    if (!token_is(first, "["))
        return *first;
    token at = token_after(first);
    while (token_is_word(&at) || token_is(&at, ","))
        at = token_after(&at);
    return token_is(&at, "]") ? at : *first;
}

/* Whether a keyword stands where a name was meant. */
static bool is_used_as_name(const token *previous, const token *word)
{
    if (word->kind != TOKEN_KEYWORD)
        return false;
    token next = token_after(word);
    return token_is(&next, "*=") || (token_is(previous, "def") && token_is(&next, ":="));
}

static bool opens_block(const token *word)
{
    token next = token_after(word);
    return token_is(word, "if") || token_is(word, "do") ||
           (token_is(word, "switch") && token_is(&next, "["));
}

/* Whether what follows an `end` shows that it closed no command. */
static bool goes_on(const token *next, bool end_is_stray)
{
    static const char *const inside_steps[] = {";", ")", "#", ",", "else", NULL};
    return token_is_among(next, inside_steps) || (end_is_stray && token_is(next, "end"));
}

/* What is open in the text that is being passed over. */
typedef struct open_parts {
    size_t scopes;
    bool command; /* one that is not a scope */
    size_t blocks;
} open_parts;

static void close_innermost(open_parts *open, const token *end, bool in_nested_scope)
{
    token next = token_after(end);
    if (open->command && open->blocks > 0)
        open->blocks--;
    else if (open->command)
        open->command = goes_on(&next, !in_nested_scope && open->scopes == 0);
    else
        open->scopes--;
}

/* The token after the `end` of a command or, if that is missing, where the next command starts. */
static token after_command(const token *command, bool in_nested_scope)
{
    open_parts open = {.command = true};
    token previous = *command;
    token at = token_is(command, "end") ? *command : token_after(command);
    while (at.kind != TOKEN_FINISH && at.kind != TOKEN_OPEN_COMMENT &&
           (open.command || open.scopes > 0)) {
        if (is_used_as_name(&previous, &at)) {
            /* It opens and closes nothing. */
        } else if (token_starts_command(&at)) {
            bool opens_scope = token_is(&previous, ":=") || token_is(&previous, "show");
            if (!opens_scope && open.scopes == 0)
                break;
            open = (open_parts){.scopes = open.scopes + opens_scope, .command = true};
        } else if (opens_block(&at)) {
            open.blocks++;
        } else if (token_is(&at, "end")) {
            close_innermost(&open, &at, in_nested_scope);
        }
        previous = past_qubits(&at);
        at = token_after(&previous);
    }
    return at;
}

static void skip_command(reader *in, const token *command, bool in_nested_scope)
{
    token next = after_command(command, in_nested_scope);
    /* The commands of a scope that has been entered do not run a second time. */
    if (next.start < in->run_up_to)
        next = in->next;
    if (next.kind == TOKEN_OPEN_COMMENT && next.start == in->culprit.start)
        next = token_after(&next);
    reader_move(in, next);
}

/* Turns the failure into a result. Its command's name is taken first, since nothing may use it. */
static void report_failure(reader *in, const token *command)
{
    nqv_context *ctx = in->ctx;
    struct failure failure = ctx->failure;
    context_stop_clock(ctx);
    token name;
    if (defined_name(command, &name))
        names_bind(ctx, in->names, token_string(ctx, &name), NO_VALUE, name.line);
    bool is_last = failure.status == NQV_ERROR_TIME;
    const char *message = string_print(ctx, "%s%s", failure.message,
                                       is_last ? ", so the rest of the script was not run" : "");
    reader_report(in,
                  (nqv_result){.kind = NQV_RESULT_ERROR, .status = failure.status, .text = message},
                  &in->culprit);
    if (is_last && !failed(ctx))
        ctx->failure = failure;
}

void recover_from_command(reader *in, const token *command, bool in_nested_scope)
{
    nqv_status status = in->ctx->failure.status;
    reader_blame(in, command);
    if (!in->run->ended && status != NQV_ERROR_MEMORY && status != NQV_ERROR_CANCELLED)
        report_failure(in, command);
    in->run->ended = failed(in->ctx);
    if (!in->run->ended)
        skip_command(in, command, in_nested_scope);
    in->has_culprit = false;
}
