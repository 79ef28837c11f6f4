/* The public functions that make, free and ask a context, and those that need none. */
#include "base/allowance.h"
#include "base/memory.h"
#include "base/object.h"

#include <nqv/version.h>

#include <string.h>

#define DEFAULT_TOLERANCE 1e-7

nqv_context *nqv_context_new(void)
{
    return nqv_context_new_with_allocator(memory_default_allocate, memory_default_free, NULL);
}

nqv_context *nqv_context_new_with_allocator(nqv_allocate_function allocate,
                                            nqv_free_function release, void *user)
{
    nqv_context *ctx = allocate && release ? allocate(user, sizeof *ctx) : NULL;
    if (!ctx)
        return NULL;
    memset(ctx, 0, sizeof *ctx);
    ctx->allocate = allocate;
    ctx->release = release;
    ctx->allocator_user = user;
    ctx->memory_limit = allowance_default_limit();
    ctx->tolerance = DEFAULT_TOLERANCE;
    ctx->effort = 1;
    atomic_init(&ctx->cancelled, false);
    (void)nqv_context_set_threads(ctx, 0);
    return ctx;
}

void nqv_context_free(nqv_context *ctx)
{
    if (!ctx)
        return;
    objects_free_all(ctx);
    memory_trim(ctx);
    ctx->release(ctx->allocator_user, ctx, sizeof *ctx);
}

const char *nqv_context_error(nqv_context *ctx)
{
    if (!ctx)
        return "there is no context: memory ran out";
    ctx->error_reported = true;
    return ctx->error.message;
}

nqv_status nqv_context_status(const nqv_context *ctx)
{
    return ctx ? ctx->error.status : NQV_ERROR_MEMORY;
}

void nqv_context_clear_error(nqv_context *ctx)
{
    if (!ctx)
        return;
    ctx->error.status = NQV_OK;
    ctx->error.message[0] = '\0';
}

const char *nqv_verdict_name(nqv_verdict verdict)
{
    if (verdict == NQV_HOLDS)
        return "holds";
    return verdict == NQV_REFUTED ? "refuted" : "unknown";
}

const char *nqv_status_name(nqv_status status)
{
    static const char *const names[] = {"ok",        "argument", "memory", "limit",   "time",
                                        "cancelled", "file",     "syntax", "numeric", "proof"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

const char *nqv_version(void)
{
    return NQV_VERSION_STRING;
}

int nqv_version_number(void)
{
    return NQV_VERSION_NUMBER;
}
