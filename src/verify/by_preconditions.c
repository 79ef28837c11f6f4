/* Backward: a derivation from a lower bound on the weakest precondition, and a counterexample from
 * an upper one, at growing depth. */
#include "verify/guarantee.h"
#include "verify/method.h"

#include <math.h>

/* With this few schedulers no repeat skips rounds, so wp has already tried the worst one. */
#define ALWAYS_ON_RECORD 65536

/* Returns whether a greater depth might do more. */
static bool try_backward(nqv_context *ctx, inquiry *search, size_t depth)
{
    const claim *triple = &search->triple;
    strategy plan = inquiry_strategy(ctx, search, depth);
    ration begun = inquiry_begin(ctx, search);
    bool hinted = program_has(triple->program, HAS_HINT);
    inquiry_conclude(
        ctx, search,
        derive(ctx, &plan, hinted ? triple->pre : NULL, triple->program, triple->post));
    if (!inquiry_end(ctx, search, begun))
        return false;
    const nqv_order *failure =
        search->answer || !search->attempt ? NULL : search->attempt->pre_order;
    if (failure && plan.traced) {
        begun = ration_begin(ctx, INFINITY, INFINITY);
        refute_by_order(ctx, search, failure);
        inquiry_end(ctx, search, begun);
    } else if (failure && !hinted && failure->witness_excess > ctx->tolerance) {
        /* No choices are on record, but there may be none, or the first branches may do. */
        begun = inquiry_begin(ctx, search);
        refute_by_run(ctx, search, failure->witness, NULL);
        inquiry_end(ctx, search, begun);
    }
    return plan.approximate;
}

static bool try_bound(nqv_context *ctx, inquiry *search, size_t depth)
{
    ration begun = inquiry_begin(ctx, search);
    bool more = refute_by_bound(ctx, search, depth);
    return inquiry_end(ctx, search, begun) && more;
}

/* Deepens the bounds from both sides in turn, each for as long as it may get further. */
void deepen(nqv_context *ctx, inquiry *search, bool refuting)
{
    bool proving = true;
    for (size_t pass = 0;
         inquiry_depth(pass) && (proving || refuting) && !search->answer && !failed(ctx); pass++) {
        proving = proving && try_backward(ctx, search, inquiry_depth(pass));
        bool exact = !program_has(search->triple.program, HAS_LOOP) &&
                     (search->too_large ||
                      (search->attempt && search->triple.program->schedulers <= ALWAYS_ON_RECORD));
        refuting =
            refuting && !search->answer && !exact && try_bound(ctx, search, inquiry_depth(pass));
    }
}

static void attempt(nqv_context *ctx, inquiry *search)
{
    deepen(ctx, search, true);
    if (!search->why)
        search->why = "its bounds on the weakest precondition leave the claim open";
}

static void narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    const claim *triple = &search->triple;
    bool proving = true;
    bool refuting = true;
    for (size_t pass = 0;
         inquiry_depth(pass) && (proving || refuting) && guarantee_is_open(ctx, bounds); pass++) {
        if (proving) {
            strategy plan = inquiry_strategy(ctx, search, inquiry_depth(pass));
            ration begun = inquiry_begin(ctx, search);
            const nqv_proof *derivation = derive(ctx, &plan, NULL, triple->program, triple->post);
            guarantee_derive(ctx, search, derivation, bounds);
            if (derivation && plan.traced)
                guarantee_run_worst(ctx, search, derivation->pre, bounds);
            proving = inquiry_end(ctx, search, begun) && plan.approximate;
        }
        if (refuting && guarantee_is_open(ctx, bounds)) {
            wp_run run = refuting_run(triple->mode, inquiry_depth(pass));
            ration begun = inquiry_begin(ctx, search);
            guarantee_run_worst(
                ctx, search, wp_of(ctx, &run, triple->program, assertion_bare(ctx, triple->post)),
                bounds);
            refuting = inquiry_end(ctx, search, begun) && run.approximate;
        }
    }
}

static double cost(const claim *triple, extent size)
{
    (void)size;
    return 2 * (double)triple->program->on->count +
           log2(fmin(triple->program->schedulers, ALWAYS_ON_RECORD)) + 2;
}

const method by_preconditions = {"preconditions", has_no_hints, cost, attempt, narrow, false};
