/* The order in which the methods are tried. */
#include "verify/inquiry.h"
#include "wp/loop.h"

#include <math.h>

/* With this few schedulers no repeat skips rounds, so wp has already tried the worst one. */
#define ALWAYS_ON_RECORD 65536

/* The share of an attempt in which most true sharp triples go through. */
#define SHORT_TRY 0.08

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

/* What one try at the forward method may take. */
typedef struct allowance {
    double share; /* of the work of an attempt */
    double bytes;
} allowance;

static ration allow(nqv_context *ctx, const claim *triple, allowance most)
{
    return ration_begin(ctx, most.share * ration_of_work(triple->program, triple->post),
                        most.bytes);
}

/* Returns whether it ran to its end. Another method may yet decide, so it leaves no obstacle. */
static bool try_forward(nqv_context *ctx, inquiry *search, const nqv_state *range, allowance most)
{
    strategy plan = inquiry_strategy(ctx, search, inquiry_depth(1));
    ration begun = allow(ctx, &search->triple, most);
    conclude(ctx, search,
             derive_forward(ctx, &plan, range, search->triple.program, search->triple.post));
    ration_end(ctx, begun);
    return !failed(ctx) || !context_recover(ctx);
}

static void try_escape(nqv_context *ctx, inquiry *search, const nqv_state *range, allowance most,
                       bool narrow)
{
    if (search->answer || failed(ctx))
        return;
    ration begun = allow(ctx, &search->triple, most);
    refute_by_escape(ctx, search, range, narrow);
    ration_end(ctx, begun);
    (void)context_recover(ctx);
}

/* The subspaces of a false triple may grow until they fill the space. So a short try comes first,
 * then a narrow search for a counterexample, and only then the full versions of the two. Unless the
 * triple must be `sharp`, it starts from the support of any precondition. */
static void decide_forward(nqv_context *ctx, inquiry *search, bool sharp, double bytes)
{
    allowance full = {1, bytes};
    ration begun = allow(ctx, &search->triple, full);
    const nqv_state *range = sharp_range(ctx, search->triple.pre);
    if (!range && !sharp)
        range = state_above(ctx, search->triple.pre->members[0].p, NO_PROBABILITY);
    ration_end(ctx, begun);
    if (!context_recover(ctx) || !range)
        return;
    bool finished = try_forward(ctx, search, range, (allowance){SHORT_TRY, bytes});
    try_escape(ctx, search, range, full, true);
    if (!search->answer && !finished && !failed(ctx))
        finished = try_forward(ctx, search, range, full);
    if (finished)
        try_escape(ctx, search, range, full, false);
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
static void narrow(nqv_context *ctx, inquiry *search, bool refuting)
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

static void decide_unhinted(nqv_context *ctx, inquiry *search)
{
    if (forward_pays(search->triple.program, search->triple.post))
        decide_forward(ctx, search, true, ration_of_memory(search->triple.program));
    narrow(ctx, search, true);
    if (!search->answer && search->obstacle.status != NQV_OK && !failed(ctx))
        decide_forward(ctx, search, false, INFINITY);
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
