/* The public calls that run a script. */
#include "base/call.h"
#include "script/command.h"
#include "script/nested.h"
#include "source/decode.h"

/* Runs `length` bytes, or the file if there are none. */
static const nqv_script *run_script(nqv_context *ctx, const char *bytes, size_t length,
                                    const char *path, script_run run)
{
    held_error earlier = nested_begin(ctx);
    run.caller_tolerance = nqv_context_tolerance(ctx);
    run.script = script_new(ctx);
    run.imports = names_new(ctx, NULL);
    if (!failed(ctx) && bytes)
        run_source(&run, path, source_decode(ctx, bytes, length, path, NULL));
    else if (!failed(ctx))
        run_file(&run, path);
    /* That the time ran out in a command is the last of the results. */
    if (run.ended && ctx->failure.status == NQV_ERROR_TIME)
        ctx->failure.status = NQV_OK;
    nested_end(ctx, &earlier);
    return run.script;
}

static bool can_run(nqv_context *ctx, const char *path, nqv_script **script)
{
    if (script)
        *script = NULL;
    return call_given(ctx, script, "script") && call_given(ctx, path, "the path");
}

nqv_status nqv_script_run_file(nqv_context *ctx, const char *path, nqv_result_function listener,
                               void *user, nqv_script **script)
{
    call frame = call_begin(ctx);
    script_run run = {.listener = listener, .user = user};
    if (can_run(ctx, path, script))
        *script = call_result(ctx, run_script(ctx, NULL, 0, path, run));
    return call_status(ctx, frame);
}

nqv_status nqv_script_run_text(nqv_context *ctx, const char *bytes, size_t length, const char *path,
                               nqv_result_function listener, void *user, nqv_script **script)
{
    call frame = call_begin(ctx);
    script_run run = {.listener = listener, .user = user};
    if (can_run(ctx, path, script) && call_given(ctx, bytes, "the text"))
        *script = call_result(ctx, run_script(ctx, bytes, length, path, run));
    return call_status(ctx, frame);
}
