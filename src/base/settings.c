#include "base/allowance.h"
#include "base/call.h"

#include <float.h>
#include <sched.h>

#define LEAST_EFFORT 1e-3
#define GREATEST_EFFORT 1e6
#define MOST_THREADS 64

nqv_status nqv_context_set_tolerance(nqv_context *ctx, double tolerance)
{
    call frame = call_begin(ctx);
    if (call_within(ctx, "the tolerance", tolerance, LEAST_TOLERANCE, GREATEST_TOLERANCE))
        ctx->tolerance = tolerance;
    return call_status(ctx, frame);
}

double nqv_context_tolerance(const nqv_context *ctx)
{
    return ctx ? ctx->tolerance : 0;
}

nqv_status nqv_context_set_memory_limit(nqv_context *ctx, size_t bytes)
{
    if (!ctx)
        return NQV_ERROR_MEMORY;
    ctx->memory_limit = bytes ? bytes : allowance_default_limit();
    return NQV_OK;
}

size_t nqv_context_memory_limit(const nqv_context *ctx)
{
    return ctx ? ctx->memory_limit : 0;
}

size_t nqv_context_memory_used(const nqv_context *ctx)
{
    return ctx ? ctx->memory_used : 0;
}

nqv_status nqv_context_set_time_limit(nqv_context *ctx, double seconds)
{
    call frame = call_begin(ctx);
    if (call_within(ctx, "the time limit", seconds, 0, DBL_MAX))
        ctx->time_limit = seconds;
    return call_status(ctx, frame);
}

double nqv_context_time_limit(const nqv_context *ctx)
{
    return ctx ? ctx->time_limit : 0;
}

nqv_status nqv_context_set_effort(nqv_context *ctx, double effort)
{
    call frame = call_begin(ctx);
    if (call_within(ctx, "the effort", effort, LEAST_EFFORT, GREATEST_EFFORT))
        ctx->effort = effort;
    return call_status(ctx, frame);
}

double nqv_context_effort(const nqv_context *ctx)
{
    return ctx ? ctx->effort : 0;
}

static size_t processors(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return 1;
    return (size_t)CPU_COUNT(&allowed);
}

nqv_status nqv_context_set_threads(nqv_context *ctx, size_t threads)
{
    if (!ctx)
        return NQV_ERROR_MEMORY;
    size_t wanted = threads ? threads : processors();
    ctx->threads = wanted < MOST_THREADS ? wanted : MOST_THREADS;
    return NQV_OK;
}

size_t nqv_context_threads(const nqv_context *ctx)
{
    return ctx ? ctx->threads : 0;
}

nqv_status nqv_context_set_progress(nqv_context *ctx, nqv_progress_function progress, void *user)
{
    if (!ctx)
        return NQV_ERROR_MEMORY;
    ctx->progress = progress;
    ctx->progress_user = user;
    return NQV_OK;
}
