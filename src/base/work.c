/* Counting work: budgets, the time limit, cancellation and progress. */
#include "base/context.h"

#include <math.h>
#include <time.h>

/* The work between two looks at the clock: about a fifth of a millisecond. */
#define POLL_INTERVAL 2e5
#define REPORT_INTERVAL_SECONDS 0.1

static double now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void context_start_clock(nqv_context *ctx)
{
    ctx->started = now();
    ctx->next_report = ctx->started + REPORT_INTERVAL_SECONDS;
    ctx->work = 0;
    ctx->work_limit = INFINITY;
    ctx->next_poll = POLL_INTERVAL;
    context_stage(ctx, "working", -1);
}

void context_stop_clock(nqv_context *ctx)
{
    ctx->failure.status = NQV_OK;
    ctx->clock_stopped = true;
}

bool context_poll(nqv_context *ctx)
{
    ctx->next_poll = ctx->work + POLL_INTERVAL;
    if (failed(ctx))
        return false;
    double time = ctx->progress || ctx->time_limit > 0 ? now() : 0;
    if (ctx->progress && time >= ctx->next_report) {
        ctx->next_report = time + REPORT_INTERVAL_SECONDS;
        ctx->progress(ctx->progress_user, ctx->stage, ctx->fraction);
    }
    if (atomic_exchange(&ctx->cancelled, false))
        fail(ctx, NQV_ERROR_CANCELLED, "cancelled");
    if (ctx->time_limit > 0 && !ctx->clock_stopped && time - ctx->started > ctx->time_limit)
        fail(ctx, NQV_ERROR_TIME, "the time limit of %g s has passed", ctx->time_limit);
    return !failed(ctx);
}

bool context_spend(nqv_context *ctx, double work)
{
    if (failed(ctx))
        return false;
    /* Work that is refused is not counted, so what is left of a budget stays for other methods. */
    if (ctx->work + work > ctx->work_limit) {
        give_up(ctx, "the search used up its budget");
        return false;
    }
    ctx->work += work;
    return ctx->work < ctx->next_poll || context_poll(ctx);
}

void context_stage(nqv_context *ctx, const char *stage, double fraction)
{
    ctx->stage = stage;
    ctx->fraction = fraction;
}

budget context_budget_begin(nqv_context *ctx, double work)
{
    budget begun = {ctx->work_limit};
    ctx->work_limit = fmin(ctx->work_limit, ctx->work + work * ctx->effort);
    return begun;
}

void context_budget_end(nqv_context *ctx, budget begun)
{
    ctx->work_limit = begun.outer_limit;
}

void nqv_context_cancel(nqv_context *ctx)
{
    if (ctx)
        atomic_store(&ctx->cancelled, true);
}
