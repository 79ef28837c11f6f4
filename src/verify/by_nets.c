/* Claims with room to spare, under more schedulers than a set can have members. A member within a
 * grain of another is dropped, which is charged, and the room pays for that. The grain is halved
 * until the charge fits the room or the sets grow too wide. */
#include "verify/guarantee.h"
#include "verify/method.h"

#include <math.h>

/* With fewer schedulers than this, exact sets are quick. */
#define MANY_SCHEDULERS 1024
#define WIDTH 1536

#define COARSEST_GRAIN 0.125
#define HALVINGS 20

static bool applies(const claim *triple)
{
    return has_no_hints(triple) && triple->program->schedulers > MANY_SCHEDULERS;
}

static double cost(const claim *triple, extent size)
{
    (void)size;
    return 2 * (double)triple->program->on->count + log2(MANY_SCHEDULERS) - 1;
}

static const nqv_proof *derive_with_grain(nqv_context *ctx, const inquiry *search, int halvings)
{
    strategy plan = inquiry_strategy(ctx, search, inquiry_depth(1));
    plan.traced = false;
    plan.grain = ldexp(COARSEST_GRAIN, -halvings);
    plan.width = (size_t)(WIDTH * fmax(1, sqrt(ctx->effort)));
    return derive(ctx, &plan, NULL, search->triple.program, search->triple.post);
}

/* Whether a finer grain could do better. A claim that fails the members that were kept is false. */
static bool may_improve(const nqv_context *ctx, const nqv_proof *derivation, const nqv_proof *whole)
{
    return derivation && !derivation->defect && proof_error(derivation) > ctx->tolerance &&
           (!whole || !whole->pre_order || whole->pre_order->excess < 0);
}

static void attempt(nqv_context *ctx, inquiry *search)
{
    const nqv_proof *earlier = search->attempt;
    ration begun = inquiry_begin(ctx, search);
    for (int halvings = 0; halvings < HALVINGS && !search->answer; halvings++) {
        search->attempt = NULL;
        const nqv_proof *derivation = derive_with_grain(ctx, search, halvings);
        if (derivation && proof_error(derivation) < 1)
            inquiry_conclude(ctx, search, derivation);
        if (!may_improve(ctx, derivation, search->attempt))
            break;
    }
    search->attempt = earlier;
    search->why = "the claim has too little room to spare";
    inquiry_abandon(ctx, search, begun);
}

static void narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    ration begun = inquiry_begin(ctx, search);
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        const nqv_proof *derivation = derive_with_grain(ctx, search, halvings);
        guarantee_derive(ctx, search, derivation, bounds);
        if (!may_improve(ctx, derivation, NULL))
            break;
    }
    inquiry_abandon(ctx, search, begun);
}

const method by_nets = {"nets", applies, cost, attempt, narrow, false};
