#include "base/context.h"

#include "base/format.h"

__attribute__((format(printf, 4, 0))) static void
record(nqv_context *ctx, nqv_status status, bool over_budget, const char *format, va_list arguments)
{
    if (failed(ctx))
        return;
    format_into(ctx->failure.message, MESSAGE_CAPACITY, format, arguments);
    ctx->failure.status = status;
    ctx->over_budget = over_budget;
}

void *fail(nqv_context *ctx, nqv_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(ctx, status, false, format, arguments);
    va_end(arguments);
    return NULL;
}

void *give_up(nqv_context *ctx, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(ctx, NQV_ERROR_LIMIT, true, format, arguments);
    va_end(arguments);
    return NULL;
}

bool context_recover(nqv_context *ctx)
{
    if (ctx->failure.status == NQV_ERROR_LIMIT || ctx->failure.status == NQV_ERROR_NUMERIC)
        ctx->failure.status = NQV_OK;
    return !failed(ctx);
}
