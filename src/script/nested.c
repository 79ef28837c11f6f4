#include "script/nested.h"

held_error nested_begin(nqv_context *ctx)
{
    held_error earlier = {ctx->error, ctx->error_reported};
    nqv_context_clear_error(ctx);
    return earlier;
}

void nested_end(nqv_context *ctx, const held_error *earlier)
{
    ctx->error = earlier->error;
    ctx->error_reported = earlier->reported;
}

static void *take_error(nqv_context *ctx)
{
    if (ctx->error.status == NQV_OK)
        return fail(ctx, NQV_ERROR_ARGUMENT, "there is no result");
    fail(ctx, ctx->error.status, "%s", ctx->error.message);
    nqv_context_clear_error(ctx);
    return NULL;
}

void *nested_handle(nqv_context *ctx, const void *handle)
{
    if (!handle)
        return take_error(ctx);
    void *kept = scope_keep(ctx, scope_open(ctx), handle);
    object_release(handle);
    return kept;
}

const char *nested_text(nqv_context *ctx, const char *string)
{
    return string ? string : take_error(ctx);
}

bool nested_status(nqv_context *ctx, nqv_status status)
{
    if (status != NQV_OK)
        take_error(ctx);
    return !failed(ctx);
}
