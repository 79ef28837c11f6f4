/* The order in which the methods are tried. */
#include "verify/inquiry.h"
#include "wp/loop.h"

#include <math.h>

/* Puts the claimed precondition in front of a derivation, and takes note of the result. */
static void conclude(nqv_context *ctx, inquiry *search, const nqv_proof *derivation)
{
    const claim *triple = &search->triple;
    context_stage(ctx, "comparing assertions", -1);
    nqv_proof root = {.mode = triple->mode,
                      .pre = triple->pre,
                      .program = triple->program,
                      .post = triple->post,
                      .role = NQV_OBLIGATION_PRECONDITION,
                      .condition = derivation ? derivation->pre : NULL};
    const nqv_proof *proof = proof_imp(ctx, root, derivation);
    if (!proof || !derivation)
        return;
    double excess = proof->pre_order ? proof->pre_order->excess + proof->pre_order->rounding : 0;
    search->violation_upper =
        fmin(search->violation_upper, fmax(proof_error(derivation) + excess, 0));
    if (proof->verdict == NQV_HOLDS)
        search->answer = proof;
    else
        search->attempt = proof;
}

/* The forward method, and if it fails, the run that it suggests. A first try leaves no obstacle. */
static void try_forward(nqv_context *ctx, inquiry *search, bool first)
{
    const claim *triple = &search->triple;
    strategy plan = inquiry_strategy(ctx, search, inquiry_depth(1));
    inquiry untouched = *search;
    ration begun = ration_begin(ctx, ration_of_work(triple->program, triple->post),
                                first ? ration_of_memory(triple->program) : INFINITY);
    const nqv_state *range = sharp_range(ctx, triple->pre);
    if (!range && !first)
        range = state_above(ctx, triple->pre->members[0].p, NO_PROBABILITY);
    const nqv_proof *derivation =
        range ? derive_forward(ctx, &plan, range, triple->program, triple->post) : NULL;
    if (derivation)
        conclude(ctx, search, derivation);
    else if (range)
        refute_by_escape(ctx, search, range);
    if (!inquiry_end(ctx, search, begun) && first && !failed(ctx))
        *search = untouched;
}

/* Returns whether a greater depth might do more. */
static bool try_backward(nqv_context *ctx, inquiry *search, size_t depth)
{
    const claim *triple = &search->triple;
    strategy plan = inquiry_strategy(ctx, search, depth);

    ration begun = inquiry_begin(ctx, search);
    bool hinted = program_has(triple->program, HAS_HINT);
    conclude(ctx, search,
             derive(ctx, &plan, hinted ? triple->pre : NULL, triple->program, triple->post));
    if (!inquiry_end(ctx, search, begun))
        return false;
    if (!search->answer && plan.traced && search->attempt) {
        begun = ration_begin(ctx, INFINITY, INFINITY);
        refute_by_order(ctx, search, search->attempt->pre_order);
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
static void narrow(nqv_context *ctx, inquiry *search, bool refuting)
{
    bool proving = true;

    for (size_t pass = 0;
         inquiry_depth(pass) && (proving || refuting) && !search->answer && !failed(ctx); pass++) {
        proving = proving && try_backward(ctx, search, inquiry_depth(pass));
        bool exact = !program_has(search->triple.program, HAS_LOOP) &&
                     (search->attempt || search->too_large);
        refuting =
            refuting && !search->answer && !exact && try_bound(ctx, search, inquiry_depth(pass));
    }
}

static void decide_unhinted(nqv_context *ctx, inquiry *search)
{
    if (forward_pays(search->triple.program, search->triple.post))
        try_forward(ctx, search, true);
    narrow(ctx, search, true);
    if (!search->answer && search->obstacle.status != NQV_OK && !failed(ctx))
        try_forward(ctx, search, false);
}

/* A hint that fails proves nothing either way, so the triple is then decided without the hints. */
static void decide_hinted(nqv_context *ctx, inquiry *search)
{
    budget allowed = inquiry_budget(ctx, search);
    narrow(ctx, search, false);
    context_budget_end(ctx, allowed);
    if (search->answer || failed(ctx))
        return;
    claim plain = search->triple;
    plain.program = program_without_hints(ctx, plain.program);
    inquiry second = inquiry_of(plain);
    if (plain.program)
        inquiry_decide(ctx, &second);
    search->violation_lower = second.violation_lower;
    search->violation_upper = fmin(search->violation_upper, second.violation_upper);
    if (second.answer && second.answer->verdict == NQV_REFUTED)
        search->answer = second.answer;
    else if (second.answer)
        search->remark = "The triple holds without the hints, so mend them or leave them out.";
}

void inquiry_decide(nqv_context *ctx, inquiry *search)
{
    if (program_has(search->triple.program, HAS_HINT)) {
        decide_hinted(ctx, search);
        return;
    }
    budget allowed = inquiry_budget(ctx, search);
    decide_unhinted(ctx, search);
    context_budget_end(ctx, allowed);
}
