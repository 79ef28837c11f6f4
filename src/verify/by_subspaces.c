/* Forward from a subspace: from the range of a precondition that is a projector, or as a last
 * resort from the support of any. */
#include "verify/guarantee.h"
#include "verify/method.h"
#include "wp/loop.h"

#include <math.h>

/* The share of an attempt in which most true sharp triples go through. */
#define SHORT_TRY 0.08

/* What one try may take. */
typedef struct allowance {
    double share; /* of the work of an attempt */
    double bytes;
} allowance;

static ration allow(nqv_context *ctx, const claim *triple, allowance most)
{
    return ration_begin(ctx, most.share * ration_of_work(triple->program, triple->post),
                        most.bytes);
}

/* Returns whether it ran to its end. */
static bool try_forward(nqv_context *ctx, inquiry *search, const nqv_state *range, allowance most)
{
    strategy plan = inquiry_strategy(ctx, search, inquiry_depth(1));
    ration begun = allow(ctx, &search->triple, most);
    inquiry_conclude(
        ctx, search,
        derive_forward(ctx, &plan, range, search->triple.program, search->triple.post));
    search->why = "not every run from that subspace is shown to end where the post is certain";
    return inquiry_abandon(ctx, search, begun);
}

static void try_escape(nqv_context *ctx, inquiry *search, const nqv_state *range, allowance most,
                       bool narrow)
{
    if (search->answer || failed(ctx))
        return;
    ration begun = allow(ctx, &search->triple, most);
    refute_by_escape(ctx, search, range, narrow);
    inquiry_abandon(ctx, search, begun);
}

/* The subspaces of a false triple may grow until they fill the space. So a short try comes first,
 * then a narrow search for a counterexample, and only then the full versions of the two. */
static void from_range(nqv_context *ctx, inquiry *search, bool sharp, double bytes)
{
    allowance full = {1, bytes};
    ration begun = allow(ctx, &search->triple, full);
    const nqv_state *range = sharp_range(ctx, search->triple.pre);
    if (!range && !sharp)
        range = state_above(ctx, search->triple.pre->members[0].p, NO_PROBABILITY);
    search->why = "the precondition is no projector";
    if (!inquiry_abandon(ctx, search, begun) || !range)
        return;
    bool finished = try_forward(ctx, search, range, (allowance){SHORT_TRY, bytes});
    try_escape(ctx, search, range, full, true);
    if (!search->answer && !finished && !failed(ctx))
        finished = try_forward(ctx, search, range, full);
    if (finished)
        try_escape(ctx, search, range, full, false);
}

static bool pays(const claim *triple)
{
    return has_no_hints(triple) && forward_pays(triple->program, triple->post);
}

static double cost(const claim *triple, extent size)
{
    (void)size;
    return (double)triple->program->on->count + 1;
}

static void from_projector(nqv_context *ctx, inquiry *search)
{
    from_range(ctx, search, true, ration_of_memory(search->triple.program));
}

/* A program that is certain to succeed may have far too many schedulers for wp. */
static void narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    const claim *triple = &search->triple;
    strategy plan = inquiry_strategy(ctx, search, inquiry_depth(1));
    ration begun = allow(ctx, triple, (allowance){1, ration_of_memory(triple->program)});
    guarantee_derive(ctx, search,
                     derive_forward(ctx, &plan, state_unit(ctx), triple->program, triple->post),
                     bounds);
    inquiry_abandon(ctx, search, begun);
}

const method by_subspaces = {"subspaces", pays, cost, from_projector, narrow, false};

static double last(const claim *triple, extent size)
{
    (void)size;
    (void)triple;
    return LAST_RESORT;
}

static void from_support(nqv_context *ctx, inquiry *search)
{
    from_range(ctx, search, false, INFINITY);
}

const method by_support = {"support", has_no_hints, last, from_support, NULL, false};
