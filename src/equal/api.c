/* The public calls that compare a pair. */
#include "base/call.h"
#include "equal/search.h"

#include <math.h>

/* All that the patient rows get once short angles explain what is left between the bounds. */
#define EXPLAINED_WORK 1e9

static const nqv_comparison *compared(nqv_context *ctx, const nqv_pair *pair, relation claimed)
{
    pair_search *search = search_new(ctx, pair, claimed);
    if (!search)
        return NULL;
    search_decide(search, PURPOSE_DECIDE);
    if (search_verdict(search) != NQV_HOLDS)
        search_advise_tolerance(search);
    budget allowed = context_budget_begin(ctx, search->result.advice ? EXPLAINED_WORK : INFINITY);
    search_decide(search, PURPOSE_DECIDE | PURPOSE_PATIENT);
    context_budget_end(ctx, allowed);
    if (failed(ctx) && context_recover(ctx) && search_verdict(search) == NQV_UNKNOWN)
        text_append(search->gave_up, "\nthe longer searches were cut short");
    if (search_verdict(search) == NQV_HOLDS)
        search->result.advice = NULL;
    if (search_verdict(search) == NQV_REFUTED)
        search_find_lines(search);
    if (search_verdict(search) != NQV_HOLDS)
        search_advise(search);
    bool is_decided = search_verdict(search) != NQV_UNKNOWN;
    if (ctx->failure.status == NQV_ERROR_TIME) {
        struct failure obstacle = ctx->failure;
        context_stop_clock(ctx);
        text_print(search->gave_up, "%sthe search stopped: %s", search->gave_up->length ? "\n" : "",
                   obstacle.message);
    }
    /* With the circuits gone there is room for the words, also at the memory limit. */
    for (size_t side = 0; side < SIDES; side++)
        for (size_t style = 0; style < STYLE_COUNT; style++)
            object_drop(search, search->circuits[side][style]);
    ctx->clock_stopped = true;
    return comparison_new(ctx, pair, search->result,
                          is_decided ? search->remark : text_string(search->gave_up));
}

static nqv_status answer(nqv_context *ctx, call frame, const nqv_pair *pair, relation claimed,
                         nqv_comparison **comparison)
{
    const nqv_comparison *found = NULL;
    if (call_needs(ctx, pair) && call_given(ctx, comparison, "the result"))
        found = compared(ctx, pair, claimed);
    if (comparison)
        *comparison = call_result(ctx, found);
    return call_status(ctx, frame);
}

nqv_status nqv_compare_equal(nqv_context *ctx, const nqv_pair *pair, nqv_comparison **comparison)
{
    return answer(ctx, call_begin(ctx), pair, RELATION_EQUAL, comparison);
}

nqv_status nqv_compare_refines(nqv_context *ctx, nqv_mode mode, const nqv_pair *pair,
                               nqv_comparison **comparison)
{
    call frame = call_begin(ctx);
    call_mode(ctx, mode);
    return answer(ctx, frame, pair, mode == NQV_TOTAL ? RELATION_TOTAL : RELATION_PARTIAL,
                  comparison);
}
