#include "base/call.h"
#include "bound/distance.h"
#include "distance/search.h"

#include <math.h>

/* At effort 1 and with no time limit: about a minute of one core. */
#define DISTANCE_WORK 6e10

static const nqv_distance *searched(distance_search *search)
{
    nqv_context *ctx = search->ctx;
    search->book = ledger_new(ctx, search->model->matrix);
    if (!search->book)
        return NULL;
    budget allowed = context_budget_begin(ctx, ctx->time_limit > 0 ? INFINITY : DISTANCE_WORK);
    search_bounds(search);
    context_budget_end(ctx, allowed);
    struct failure obstacle = ctx->failure;
    if (obstacle.status == NQV_ERROR_TIME || context_recover(ctx))
        context_stop_clock(ctx);
    return distance_new(ctx, search->model, search->book,
                        obstacle.status == NQV_OK ? NULL : obstacle.message);
}

nqv_status nqv_distance_find(nqv_context *ctx, const nqv_error_model *model, size_t at_least,
                             nqv_bounds_function listener, void *user, nqv_distance **distance)
{
    call frame = call_begin(ctx);
    distance_search search = {.ctx = ctx,
                              .model = model,
                              .at_least = at_least,
                              .listener = listener,
                              .user = user,
                              .told = {1, UNBOUNDED}};
    const nqv_distance *found = NULL;
    if (call_needs(ctx, model) && call_given(ctx, distance, "the result"))
        found = searched(&search);
    if (distance)
        *distance = call_result(ctx, found);
    return call_status(ctx, frame);
}
