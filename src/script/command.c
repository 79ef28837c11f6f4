#include "script/command.h"

#include "base/limits.h"
#include "base/text.h"
#include "script/claim.h"
#include "script/expression.h"
#include "script/nested.h"
#include "script/path.h"
#include "script/recovery.h"
#include "script/save.h"
#include "script/show.h"
#include "script/variable.h"
#include "script/warning.h"
#include "source/decode.h"
#include "source/spelling.h"

#include <math.h>
#include <string.h>

/* What proofs and scopes are called when they have no name. */
#define ANONYMOUS "example"

static void run_commands(reader *in, bool in_nested_scope);

static bool has_room_for_scope(reader *in)
{
    return reader_may_nest(in, in->run->scope_depth, LIMIT_SCOPE_NESTING, "scopes and imports");
}

static value read_scope(reader *in, const char *name, const token *command)
{
    nqv_context *ctx = in->ctx;
    reader inner = *in;
    inner.names = has_room_for_scope(in) ? script_scope(ctx, in->script, in->names) : NULL;
    inner.scope_path = string_print(ctx, "%s%s.", in->scope_path, name);
    if (failed(ctx))
        return NO_VALUE;
    run_commands(&inner, true);
    reader_move(in, inner.next);
    in->run_up_to = inner.next.start;
    if (in->next.kind == TOKEN_FINISH)
        fail(ctx, NQV_ERROR_SYNTAX, "the scope that this command opens has no 'end'");
    return reader_blame(in, command) ? value_of(VALUE_SCOPE, inner.names) : NO_VALUE;
}

static value read_import(reader *in)
{
    token word = reader_take(in);
    token name = in->next;
    const char *path = reader_file_path(in);
    reader_announce(in, "importing", path, &word);
    const script_names *imported = has_room_for_scope(in) ? run_file(in->run, path) : NULL;
    reader_blame(in, &name);
    return value_of(VALUE_SCOPE, imported);
}

/* The value of a command, and the `end` after it. */
static value read_value(reader *in, const char *name, const token *command)
{
    value found;
    if (failed(in->ctx))
        return NO_VALUE;
    if (token_starts_command(&in->next))
        found = read_scope(in, name, command);
    else if (reader_sees(in, "import"))
        found = read_import(in);
    else if (reader_sees(in, "program"))
        found = read_program(in);
    else if (reader_sees(in, "proof") ||
             (reader_sees(in, "total") && reader_sees_second(in, "proof")))
        found = read_claim(in, name, command);
    else
        found = read_expression(in);
    return reader_expect(in, "end") ? found : NO_VALUE;
}

static void run_def(reader *in, const token *command)
{
    if (!reader_needs(in, TOKEN_NAME, "a name"))
        return;
    token word = reader_take(in);
    const char *name = token_string(in->ctx, &word);
    variable_reserve(in->script, &word);
    reader_expect(in, ":=");
    value named = value_named(in->ctx, read_value(in, name, command), name);
    names_bind(in->ctx, in->names, name, named, word.line);
}

/* A script for NQPV may show a predicate that only NQPV generates. No verdict depends on that. */
static bool skips_missing_variable(reader *in)
{
    token name = in->next;
    if (!variable_is_generated(&name) || !reader_sees_second(in, "end") ||
        path_is_visible(in, &name) || variable_find(in, &name))
        return false;
    warn(in, &name,
         string_print(in->ctx, "no outline here has a %.*s, so it is not shown; " VARIABLE_NOTE,
                      name.length, name.spelling));
    reader_take(in);
    return reader_expect(in, "end");
}

static void run_show(reader *in, const token *command)
{
    if (skips_missing_variable(in))
        return;
    value shown = read_value(in, ANONYMOUS, command);
    const script_claim *claim = shown.kind == VALUE_PROOF ? shown.object : NULL;
    nqv_result result = {.kind = NQV_RESULT_OUTPUT,
                         .text = show_value(in, shown),
                         .shown = claim ? claim->proof : NULL};
    reader_report(in, result, command);
}

static bool read_truth(reader *in)
{
    bool truth = reader_accept(in, "true");
    if (!truth && !reader_accept(in, "false"))
        reader_fail_expecting(in, "'true' or 'false'", "");
    return truth;
}

typedef enum setting {
    SETTING_EPS,
    SETTING_SDP_PRECISION,
    SETTING_SILENT
} setting;

/* Only the first and the third have an effect. The last two are true or false as well. */
static const char *setting_name(size_t index)
{
    static const char *const names[] = {
        "EPS", "SDP_PRECISION", "SILENT", "IDENTICAL_VAR_CHECK", "OPT_PRESERVING", NULL};
    return names[index];
}

static size_t read_setting_name(reader *in)
{
    for (size_t which = 0; setting_name(which); which++)
        if (reader_accept(in, setting_name(which)))
            return which;
    token word = in->next;
    spelling_search search = token_spelling(&word);
    spelling_consider_all(&search, setting_name);
    reader_fail_expecting(in, "a setting, such as EPS or SILENT",
                          spelling_advice(in->ctx, &search));
    return SETTING_EPS;
}

/* NQPV takes any positive EPS. */
static void set_tolerance(reader *in, double asked, const token *place)
{
    double used = fmin(fmax(asked, LEAST_TOLERANCE), GREATEST_TOLERANCE);
    if (used != asked)
        warn(in, place,
             string_print(in->ctx, "EPS is %g instead of %g, so %s", used, asked,
                          used > asked ? "a proof that holds may be violated by that much: "
                                         "double precision can promise no less"
                                       : "a proof that is violated by more than that is refuted"));
    (void)NESTED_STATUS(in->ctx, nqv_context_set_tolerance(in->ctx, used));
}

static void run_setting(reader *in)
{
    nqv_context *ctx = in->ctx;
    size_t which = read_setting_name(in);
    reader_expect(in, ":=");
    token first = in->next;
    if (which >= SETTING_SILENT) {
        bool truth = read_truth(in);
        if (reader_expect(in, "end") && which == SETTING_SILENT)
            in->silent = truth;
        return;
    }
    double number = value_real(ctx, read_expression(in), setting_name(which));
    if (number <= 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "%s must be positive, not %g", setting_name(which), number);
    if (reader_expect(in, "end") && which == SETTING_EPS)
        set_tolerance(in, number, &first);
    reader_blame(in, &first);
}

static void run_command(reader *in, const token *command)
{
    if (reader_accept(in, "def")) {
        run_def(in, command);
    } else if (reader_accept(in, "example")) {
        reader_expect(in, ":=");
        read_value(in, ANONYMOUS, command);
    } else if (reader_accept(in, "show")) {
        run_show(in, command);
    } else if (reader_accept(in, "save")) {
        run_save(in, command);
    } else if (reader_accept(in, "setting")) {
        run_setting(in);
    } else {
        spelling_search search = token_spelling(command);
        spelling_consider_all(&search, token_keyword);
        reader_fail_expecting(in, "a command (def, example, show, save or setting)",
                              spelling_advice(in->ctx, &search));
    }
}

/* At least one command, up to the end of the file or of the scope. Their settings end there too. */
static void run_commands(reader *in, bool in_nested_scope)
{
    nqv_context *ctx = in->ctx;
    double tolerance = nqv_context_tolerance(ctx);
    scope temporaries = scope_open(ctx);
    in->run->scope_depth++;
    do {
        token command = in->next;
        context_stage(ctx, "running the script", -1);
        ctx->clock_stopped = false;
        if (context_poll(ctx))
            run_command(in, &command);
        scope_close(ctx, temporaries);
        if (failed(ctx))
            recover_from_command(in, &command, in_nested_scope);
        scope_close(ctx, temporaries);
    } while (!failed(ctx) && in->next.kind != TOKEN_FINISH &&
             !(in_nested_scope && reader_sees(in, "end")));
    in->run->scope_depth--;
    ctx->tolerance = tolerance;
}

const script_names *run_source(script_run *run, const char *path, const char *source)
{
    nqv_context *ctx = object_context(run->script);
    reader in = {.ctx = ctx, .script = run->script, .run = run, .scope_path = "", .silent = true};
    in.file = string_print(ctx, "%s", path);
    in.names = script_file_scope(ctx, run->script, path);
    if (failed(ctx))
        return NULL;
    if (!run->script->top)
        run->script->top = in.names;
    reader_move(&in, token_first(source));
    in.run_up_to = source;
    token first = in.next;
    /* A file means the same whoever imports it. */
    double tolerance = nqv_context_tolerance(ctx);
    ctx->tolerance = run->caller_tolerance;
    run_commands(&in, false);
    ctx->tolerance = tolerance;
    if (run->script->top == in.names && run->script->claims->count == 0 &&
        run->script->error_count == 0)
        warn(&in, &first, string_print(ctx, "this script has no proof, so nothing was verified"));
    return failed(ctx) ? NULL : in.names;
}

const script_names *run_file(script_run *run, const char *path)
{
    nqv_context *ctx = object_context(run->script);
    scope open_file = scope_open(ctx);
    const input_file *file = file_open(ctx, path);
    const char *identity = file_identity(ctx, file);
    if (!identity)
        return NULL;
    const script_binding *earlier = names_find(run->imports, identity, strlen(identity));
    if (earlier && earlier->meaning.kind == VALUE_NONE)
        return fail(ctx, NQV_ERROR_ARGUMENT, "%s imports itself, directly or through others", path);
    if (earlier)
        return earlier->meaning.object;
    if (run->imports->bindings->count > LIMIT_IMPORTS)
        return fail(ctx, NQV_ERROR_LIMIT, "a script may import %d files", LIMIT_IMPORTS);
    const char *source = source_read(ctx, file, NULL);
    object_hold(source, identity);
    source = scope_keep(ctx, open_file, source);
    if (!names_bind(ctx, run->imports, identity, NO_VALUE, 0))
        return NULL;
    const script_names *names = run_source(run, path, source);
    return names_bind(ctx, run->imports, identity, value_of(VALUE_SCOPE, names), 0) ? names : NULL;
}
