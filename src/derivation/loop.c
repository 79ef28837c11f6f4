/* The evidence for (While) and (WhileT): what bounds the error of the step over all rounds. What
 * needs no assumption is preferred, where it is as good and quick to find. */
#include "derivation/derivation.h"
#include "linalg/rounding.h"

/* A loop whose step is exact gets only this small a try at doing without the assumption. */
#define GLANCES_PER_SIDE_BUDGET 50

typedef struct search {
    const loop_step *step;
    closure_request request;
    nqv_proof *draft;
} search;

static double charge_of(const search *at, const nqv_ranking *ranking, const closure *closed)
{
    return rule_loop_charge(at->step->mode, ranking, closed, at->request.slack);
}

static bool is_settled(const search *at)
{
    return charge_of(at, at->draft->ranking, at->draft->closure) <= at->request.enough;
}

static const nqv_ranking_report *find_ranking(nqv_context *ctx, const search *at, double work)
{
    const closure *closed = at->draft->closure;
    bool total = at->step->mode == NQV_TOTAL;
    const nqv_ranking_report *report =
        ranking_find(ctx, (ranking_request){.loop = at->step->loop,
                                            .invariant = at->step->body->post,
                                            .given = total ? at->step->loop->ranking : NULL,
                                            .depth = at->step->depth,
                                            .slack = total && closed ? 0 : at->request.slack,
                                            .quick_work = work});
    if (report && report->ranking)
        at->draft->ranking = report->ranking;
    return report;
}

static void find_closure(nqv_context *ctx, const search *at)
{
    const nqv_ranking *ranking = at->draft->ranking;
    const closure *found = is_settled(at) ? NULL : closure_find(ctx, &at->request);
    if (found && charge_of(at, ranking, found) < charge_of(at, ranking, at->draft->closure))
        at->draft->closure = found;
}

static void for_total(nqv_context *ctx, const search *at)
{
    const nqv_ranking_report *report = find_ranking(ctx, at, 0);
    if (report && !report->ranking)
        at->draft->defect = flaw_new(ctx, flaw_of_ranking(ctx, at->step->loop, report));
    else
        find_closure(ctx, at);
}

static void for_partial(nqv_context *ctx, const search *at)
{
    const closure *sharp = at->draft->closure;
    if (sharp && !sharp->assumes && is_settled(at))
        return;
    double side = ranking_side_budget(at->step->loop);
    (void)find_ranking(ctx, at, is_settled(at) ? side / GLANCES_PER_SIDE_BUDGET : side);
    find_closure(ctx, at);
    if (charge_of(at, at->draft->ranking, at->draft->closure) > ctx->tolerance &&
        at->request.slack > MOST_INDUCTIVE_ROUNDING)
        (void)find_ranking(ctx, at, 0);
}

/* Leaves out what the charge does not need. */
static void trim(const search *at)
{
    nqv_proof *draft = at->draft;
    double both = fmax(charge_of(at, draft->ranking, draft->closure), at->request.enough);
    if (charge_of(at, draft->ranking, NULL) <= both &&
        (!draft->closure || draft->closure->assumes || at->step->mode == NQV_TOTAL))
        draft->closure = NULL;
    else if (at->step->mode == NQV_PARTIAL && charge_of(at, NULL, draft->closure) <= both)
        draft->ranking = NULL;
}

static void find_evidence(nqv_context *ctx, const loop_step *step, nqv_proof *draft)
{
    const nqv_proof *body = step->body;
    search at = {step,
                 {{step->mode, step->loop, body->pre, body->post, step->post},
                  step->depth,
                  proof_error(body) + DBL_EPSILON,
                  NEGLIGIBLE_SHARE * ctx->tolerance},
                 draft};
    draft->closure = closure_try(ctx, &at.request, CLOSURE_SUBSPACE);
    if (step->mode == NQV_TOTAL)
        for_total(ctx, &at);
    else
        for_partial(ctx, &at);
    trim(&at);
}

const nqv_proof *proof_loop(nqv_context *ctx, loop_step step)
{
    if (!step.body || !step.post || !step.loop)
        return NULL;
    scope temporaries = scope_open(ctx);
    list *premises = list_new(ctx);
    list_push(ctx, premises, step.body);
    nqv_proof draft = {.rule = step.mode == NQV_TOTAL ? NQV_RULE_WHILE_TOTAL : NQV_RULE_WHILE,
                       .mode = step.mode,
                       .program = step.loop,
                       .post = step.post,
                       .premises = premises};
    if (!step.body->defect)
        find_evidence(ctx, &step, &draft);
    return scope_keep(ctx, temporaries, rule_conclude(ctx, draft));
}
