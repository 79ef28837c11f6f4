/* The guaranteed probability: the least eigenvalue in the weakest precondition. A derivation bounds
 * it from below, and a run from above. */
#include "base/call.h"
#include "program/scheduler.h"
#include "semantics/trial.h"
#include "verify/inquiry.h"

#include <nqv/verify.h>

#include <math.h>

struct nqv_guarantee {
    double lower;
    double upper;
    const nqv_proof *proof;
    const nqv_state *state;
    const nqv_scheduler *scheduler;
};

static void raise_lower(nqv_context *ctx, const claim *triple, const nqv_proof *derivation,
                        nqv_guarantee *bounds)
{
    if (!derivation || derivation->defect)
        return;
    double lower = fmin(assertion_least(ctx, derivation->pre, NULL) - proof_error(derivation), 1);
    if (!(lower > bounds->lower))
        return;
    nqv_proof root = {.mode = triple->mode,
                      .pre = assertion_scalar(ctx, lower),
                      .program = triple->program,
                      .post = triple->post,
                      .role = NQV_OBLIGATION_PRECONDITION,
                      .condition = derivation->pre};
    const nqv_proof *proof = proof_imp(ctx, root, derivation);
    if (proof && proof->verdict == NQV_HOLDS) {
        bounds->lower = lower;
        bounds->proof = proof;
    }
}

static void lower_upper(nqv_context *ctx, const claim *triple, const nqv_state *input,
                        const nqv_scheduler *scheduler, nqv_guarantee *bounds)
{
    scheduler = scheduler_finish(ctx, scheduler);
    if (!input || !scheduler)
        return;
    double upper = 1 - run_trial(ctx, triple->mode, triple->pre, triple->program, triple->post,
                                 input, scheduler)
                           .violation;
    if (!failed(ctx) && (upper < bounds->upper || !bounds->state))
        *bounds = (nqv_guarantee){bounds->lower, fmin(upper, 1), bounds->proof, input, scheduler};
}

/* Runs the worst state of the worst member of a set whose members have their choices. */
static void run_worst(nqv_context *ctx, const claim *triple, const nqv_assertion *set,
                      nqv_guarantee *bounds)
{
    size_t worst = 0;
    if (set && assertion_least(ctx, set, &worst) <= bounds->upper + ctx->tolerance)
        lower_upper(ctx, triple, state_top(ctx, predicate_complement(ctx, set->members[worst].p)),
                    set->members[worst].choices, bounds);
}

static bool is_open(const nqv_context *ctx, const nqv_guarantee *bounds)
{
    return !failed(ctx) && (!bounds->state || bounds->upper - bounds->lower > ctx->tolerance);
}

/* A program that is certain to succeed may have far too many schedulers for wp. */
static void try_certainty(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    const claim *triple = &search->triple;
    strategy plan = inquiry_strategy(ctx, search, inquiry_depth(1));
    ration begun = ration_begin(ctx, ration_of_work(triple->program, triple->post),
                                ration_of_memory(triple->program));
    raise_lower(ctx, triple,
                derive_forward(ctx, &plan, state_unit(ctx), triple->program, triple->post), bounds);
    ration_end(ctx, begun);
    (void)context_recover(ctx);
}

static void narrow(nqv_context *ctx, inquiry *search, nqv_guarantee *bounds)
{
    const claim *triple = &search->triple;
    bool proving = true;
    bool refuting = true;
    for (size_t pass = 0; inquiry_depth(pass) && (proving || refuting) && is_open(ctx, bounds);
         pass++) {
        if (proving) {
            strategy plan = inquiry_strategy(ctx, search, inquiry_depth(pass));
            ration begun = inquiry_begin(ctx, search);
            const nqv_proof *derivation = derive(ctx, &plan, NULL, triple->program, triple->post);
            raise_lower(ctx, triple, derivation, bounds);
            if (derivation && plan.traced)
                run_worst(ctx, triple, derivation->pre, bounds);
            proving = inquiry_end(ctx, search, begun) && plan.approximate;
        }
        if (refuting && is_open(ctx, bounds)) {
            wp_run run = refuting_run(triple->mode, inquiry_depth(pass));
            ration begun = inquiry_begin(ctx, search);
            run_worst(ctx, triple,
                      wp_of(ctx, &run, triple->program, assertion_bare(ctx, triple->post)), bounds);
            refuting = inquiry_end(ctx, search, begun) && run.approximate;
        }
    }
}

static const nqv_guarantee *found_for(nqv_context *ctx, claim triple)
{
    if (!triple.pre || !triple.program)
        return NULL;
    inquiry search = inquiry_of(triple);
    nqv_guarantee bounds = {.upper = 1};
    budget allowed = inquiry_budget(ctx, &search);
    if (forward_pays(triple.program, triple.post))
        try_certainty(ctx, &search, &bounds);
    if (bounds.lower < 1 - ctx->tolerance)
        narrow(ctx, &search, &bounds);
    context_budget_end(ctx, allowed);
    if (!bounds.state && !bounds.proof && search.too_large)
        return fail(ctx, NQV_ERROR_LIMIT, "%s", search.obstacle.message);
    if (!bounds.state && !failed(ctx)) {
        ration begun = ration_begin(ctx, INFINITY, INFINITY);
        lower_upper(ctx, &triple, state_unit(ctx), NULL, &bounds);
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
        found = found_for(ctx, (claim){mode, assertion_scalar(ctx, 1),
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
