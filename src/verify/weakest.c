/* A triple without a precondition: the derivation itself is the answer. */
#include "verify/method.h"

/* A larger set is of no use to a caller as a precondition. */
#define WIDTH 512

/* Whether a precondition is the weakest there is, within the tolerance. */
static bool meets_upper_bound(nqv_context *ctx, inquiry *search, const nqv_assertion *pre,
                              size_t depth)
{
    ration begun = inquiry_begin(ctx, search);
    scope temporaries = scope_open(ctx);
    wp_run run = refuting_run(search->triple.mode, depth);
    run.guesses = false;
    const nqv_assertion *upper =
        wp_of(ctx, &run, search->triple.program, assertion_bare(ctx, search->triple.post));
    double gap = assertion_gap(ctx, upper, pre, ctx->tolerance);
    bool meets = scope_truth(ctx, temporaries, gap + ctx->rounding <= ctx->tolerance);
    return inquiry_end(ctx, search, begun) && meets;
}

void inquiry_weakest(nqv_context *ctx, inquiry *search)
{
    const claim *triple = &search->triple;
    budget allowed = inquiry_budget(ctx, search);
    bool settled = false;
    for (size_t pass = 0; inquiry_depth(pass) && !settled; pass++) {
        strategy plan = inquiry_strategy(ctx, search, inquiry_depth(pass));
        plan.traced = false;
        plan.width = pass > 0 ? WIDTH : plan.width;
        ration begun = inquiry_begin(ctx, search);
        const nqv_proof *derivation = derive(ctx, &plan, NULL, triple->program, triple->post);
        nqv_proof root = {.mode = triple->mode, .program = triple->program, .post = triple->post};
        root.pre = root.condition = derivation ? derivation->pre : NULL;
        const nqv_proof *proof = proof_imp(ctx, root, derivation);
        if (!inquiry_end(ctx, search, begun) || !proof)
            break;
        if (proof->verdict == NQV_HOLDS)
            search->answer = proof;
        else
            search->attempt = proof;
        bool solved =
            !program_has(triple->program, HAS_LOOP) || program_has(triple->program, HAS_HINT);
        settled =
            (solved && !plan.approximate) ||
            (proof->verdict == NQV_HOLDS && meets_upper_bound(ctx, search, proof->pre, plan.depth));
        if (!plan.approximate)
            break;
    }
    context_budget_end(ctx, allowed);
    search->method = program_has(triple->program, HAS_HINT) ? by_hints.name : by_preconditions.name;
    if (search->answer && !settled)
        search->remark = "This precondition is enough, but a loop was followed only so far, and a "
                         "weaker one may exist.";
}
