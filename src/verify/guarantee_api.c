/* The public functions for the guaranteed probability. */
#include "base/call.h"
#include "verify/guarantee.h"
#include "verify/method.h"

#include <math.h>

const nqv_guarantee *guarantee_of(nqv_context *ctx, claim triple)
{
    if (!triple.pre || !triple.program || !triple.post)
        return NULL;
    inquiry search = inquiry_of(triple);
    nqv_guarantee bounds = {.upper = 1};
    inquiry_narrow(ctx, &search, &bounds);
    if (!bounds.state && !bounds.proof && search.too_large)
        return fail(ctx, NQV_ERROR_LIMIT, "%s", search.obstacle.message);
    if (!bounds.state && !failed(ctx) && assertion_is_flat(search.triple.post)) {
        ration begun = ration_begin(ctx, INFINITY, INFINITY);
        guarantee_run(ctx, &search, state_unit(ctx), NULL, &bounds);
        inquiry_end(ctx, &search, begun);
    }
    inquiry_stop_clock(ctx, &search);
    nqv_guarantee *result = object_new(ctx, sizeof *result);
    if (result)
        *result = (nqv_guarantee){
            bounds.lower, fmax(bounds.upper, bounds.lower), object_hold(result, bounds.proof),
            object_hold(result, bounds.state), object_hold(result, bounds.scheduler)};
    return result;
}

nqv_status nqv_guarantee_find(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                              const nqv_assertion *post, nqv_guarantee **guarantee)
{
    call frame = call_begin(ctx);
    const nqv_guarantee *found = NULL;
    if (call_needs(ctx, program) && call_needs(ctx, post) && call_mode(ctx, mode) &&
        call_given(ctx, guarantee, "the result"))
        found = guarantee_of(ctx, (claim){mode, assertion_scalar(ctx, 1),
                                          program_without_hints(ctx, program), post});
    if (guarantee)
        *guarantee = call_result(ctx, found);
    return call_status(ctx, frame);
}

double nqv_guarantee_lower(const nqv_guarantee *guarantee)
{
    return guarantee ? guarantee->lower : 0;
}

nqv_proof *nqv_guarantee_proof(const nqv_guarantee *guarantee)
{
    return guarantee ? object_publish(guarantee->proof) : NULL;
}

double nqv_guarantee_upper(const nqv_guarantee *guarantee)
{
    return guarantee ? guarantee->upper : 0;
}

nqv_state *nqv_guarantee_state(const nqv_guarantee *guarantee)
{
    return guarantee ? object_publish(guarantee->state) : NULL;
}

nqv_scheduler *nqv_guarantee_scheduler(const nqv_guarantee *guarantee)
{
    return guarantee ? object_publish(guarantee->scheduler) : NULL;
}

void nqv_guarantee_release(nqv_guarantee *guarantee)
{
    object_release(guarantee);
}
