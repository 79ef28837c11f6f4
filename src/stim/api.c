/* The public calls that read a Stim file. */
#include "base/call.h"
#include "noise/model.h"
#include "script/embed.h"
#include "source/decode.h"
#include "stim/parser.h"

#include <nqv/stim.h>

static void place_failure(nqv_context *ctx, const passage *whole, nqv_result **mistake)
{
    struct failure failure = ctx->failure;
    if (failure.status == NQV_ERROR_MEMORY || failure.status == NQV_ERROR_CANCELLED)
        return;
    context_stop_clock(ctx);
    if (mistake)
        *mistake =
            call_result(ctx, embedded_result(ctx, whole, failure.message, NULL, failure.status));
    fail(ctx, failure.status, "%s:%u:%u: %s", whole->file, whole->line, whole->column,
         failure.message);
}

static const nqv_error_model *read_model(nqv_context *ctx, const char *path, const char *source,
                                         nqv_result **mistake)
{
    if (!source)
        return NULL;
    context_stage(ctx, "reading the file", -1);
    scope temporaries = scope_open(ctx);
    scanner in = {.ctx = ctx, .at = source, .mark = source, .mark_column = 1, .line = 1};
    const listing *file = stim_parse(&in);
    const instruction *culprit = NULL;
    const nqv_error_model *model = model_of_listing(ctx, file, path, &culprit);
    if (model)
        return scope_keep(ctx, temporaries, model);
    passage whole = {.text = source, .file = path, .line = 1, .column = 1};
    if (culprit || !file) {
        whole.line = culprit ? culprit->line : in.line;
        whole.column = culprit ? culprit->column : scan_column(&in);
    }
    scope_close(ctx, temporaries);
    place_failure(ctx, &whole, mistake);
    return NULL;
}

static bool can_read(nqv_context *ctx, const char *path, nqv_error_model **model,
                     nqv_result **mistake)
{
    if (model)
        *model = NULL;
    if (mistake)
        *mistake = NULL;
    return call_given(ctx, model, "model") && call_given(ctx, path, "the path");
}

nqv_status nqv_stim_read_file(nqv_context *ctx, const char *path, nqv_error_model **model,
                              nqv_result **mistake)
{
    call frame = call_begin(ctx);
    if (can_read(ctx, path, model, mistake)) {
        scope open_file = scope_open(ctx);
        const char *source =
            scope_keep(ctx, open_file, source_read(ctx, file_open(ctx, path), "#"));
        *model = call_result(ctx, read_model(ctx, path, source, mistake));
    }
    return call_status(ctx, frame);
}

nqv_status nqv_stim_read_text(nqv_context *ctx, const char *bytes, size_t length, const char *path,
                              nqv_error_model **model, nqv_result **mistake)
{
    call frame = call_begin(ctx);
    if (can_read(ctx, path, model, mistake) && call_given(ctx, bytes, "the text"))
        *model = call_result(
            ctx, read_model(ctx, path, source_decode(ctx, bytes, length, path, "#"), mistake));
    return call_status(ctx, frame);
}
