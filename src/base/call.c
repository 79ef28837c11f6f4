#include "base/call.h"

#include "base/memory.h"

call call_begin(nqv_context *ctx)
{
    if (!ctx)
        return (call){0};
    if (ctx->call_depth++ == 0)
        context_start_clock(ctx);
    ctx->failure.status = NQV_OK;

    ctx->rounding = 0;
    call frame = {scope_open(ctx), ctx->clock_stopped};
    ctx->clock_stopped = false;
    return frame;
}

bool call_needs(nqv_context *ctx, const void *handle)
{
    if (!ctx || failed(ctx))
        return false;
    if (!handle && ctx->error.status != NQV_OK)
        ctx->failure = ctx->error;
    else if (!handle)
        fail(ctx, NQV_ERROR_ARGUMENT, "a handle is NULL");
    else if (object_context(handle) != ctx)
        fail(ctx, NQV_ERROR_ARGUMENT, "a handle belongs to another context");
    return !failed(ctx);
}

bool call_given(nqv_context *ctx, const void *pointer, const char *name)
{
    if (!ctx)
        return false;
    if (!pointer)
        fail(ctx, NQV_ERROR_ARGUMENT, "%s is NULL", name);
    return pointer && !failed(ctx);
}

bool call_within(nqv_context *ctx, const char *name, double value, double least, double greatest)
{
    if (!ctx)
        return false;
    if (!(value >= least && value <= greatest))
        fail(ctx, NQV_ERROR_ARGUMENT, "%s must be from %g to %g, not %g", name, least, greatest,
             value);
    return !failed(ctx);
}

bool call_mode(nqv_context *ctx, nqv_mode mode)
{
    if (mode != NQV_PARTIAL && mode != NQV_TOTAL)
        fail(ctx, NQV_ERROR_ARGUMENT, "the mode %d is neither partial nor total", (int)mode);
    return !failed(ctx);
}

static nqv_status call_end(nqv_context *ctx, call frame, bool returns_status)
{
    nqv_status status = ctx->failure.status;
    if (status != NQV_OK &&
        (returns_status || ctx->error.status == NQV_OK || ctx->error_reported)) {
        ctx->error = ctx->failure;
        ctx->error_reported = returns_status;
    }
    ctx->failure.status = NQV_OK;
    ctx->clock_stopped = frame.outer_clock_stopped;
    scope_close(ctx, frame.temporaries);
    if (--ctx->call_depth == 0) {
        objects_trim(ctx);
        memory_trim(ctx);
    }
    return status;
}

void *call_result(const nqv_context *ctx, const void *object)
{
    return !ctx || failed(ctx) ? NULL : object_publish(object);
}

void *call_handle(nqv_context *ctx, call frame, const void *object)
{
    void *handle = call_result(ctx, object);
    if (ctx)
        call_end(ctx, frame, false);
    return handle;
}

const char *call_text(nqv_context *ctx, call frame, const char *string)
{
    return ctx && call_end(ctx, frame, false) == NQV_OK ? string : NULL;
}

nqv_status call_status(nqv_context *ctx, call frame)
{
    return ctx ? call_end(ctx, frame, true) : NQV_ERROR_MEMORY;
}
