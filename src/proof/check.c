/* The checker. It believes no number that a search recorded: each step is concluded again from its
 * premises, each comparison from its weights, each ranking from its c, k and λ, each closure
 * from its subspace and its rounds, and each
 * counterexample by running the program. */
#include "base/call.h"
#include "linalg/rounding.h"
#include "proof/proof.h"

/* The checker's own rounding may differ a little from the search's, as when gates fuse otherwise.
 */
#define RECOMPUTATION_FACTOR 4

static void *reject(nqv_context *ctx, const nqv_proof *step, const char *problem)
{
    return fail(ctx, NQV_ERROR_PROOF, "the proof does not check at %s: %s",
                program_title(ctx, step->program), problem);
}

static void check_order(nqv_context *ctx, const nqv_proof *step, const nqv_order *order,
                        const nqv_assertion *lower, const nqv_assertion *upper)
{
    if (order && !order_certified(ctx, order, lower, upper))
        reject(ctx, step, "the weights of an (Imp) do not show its comparison");
}

static const nqv_ranking *checked_ranking(nqv_context *ctx, const nqv_proof *step)
{
    if (step->program->kind != NQV_STATEMENT_WHILE)
        return reject(ctx, step, "a ranking belongs to a loop");
    const nqv_ranking_report *report = ranking_check(ctx, step->program, step->pre, step->ranking);
    if (report && !report->ranking)
        return reject(ctx, step, report->reason);
    return report ? report->ranking : NULL;
}

static const closure *checked_closure(nqv_context *ctx, const nqv_proof *step)
{
    if (step->program->kind != NQV_STATEMENT_WHILE || proof_premise_count(step) != 1)
        return reject(ctx, step, "a closure belongs to a loop");
    const nqv_proof *body = proof_premise(step, 0);
    loop_claim claim = {step->mode, step->program, body->pre, body->post, step->post};
    const closure *checked = closure_check(ctx, &claim, *step->closure);
    return checked ? checked : reject(ctx, step, "nothing bounds the error of the loop's step");
}

/* The step as its rule concludes it from premises that are checked already. */
static const nqv_proof *concluded_again(nqv_context *ctx, const nqv_proof *step,
                                        const list *premises)
{
    nqv_proof draft = {.rule = step->rule,
                       .by_wp = step->by_wp,
                       .each_round = step->each_round,
                       .grain = step->grain,
                       .plan = step->plan,
                       .tableau_rounds = step->tableau_rounds,
                       .cuts_cycles = step->cuts_cycles,
                       .refutation = step->refutation,
                       .from_support = step->from_support,
                       .mode = step->mode,
                       .program = step->program,
                       .pre = step->pre,
                       .post = step->post,
                       .premises = premises,
                       .pre_order = step->pre_order,
                       .post_order = step->post_order};
    if (step->rule == NQV_RULE_IMP && premises->count == 1) {
        check_order(ctx, step, step->pre_order, step->pre, proof_premise(step, 0)->pre);
        check_order(ctx, step, step->post_order, proof_premise(step, 0)->post, step->post);
    }
    draft.ranking = step->ranking ? checked_ranking(ctx, step) : NULL;
    draft.closure = step->closure ? checked_closure(ctx, step) : NULL;
    return rule_conclude(ctx, draft);
}

/* Returns the step with the error that the checker itself arrives at. */
static const nqv_proof *check_step(nqv_context *ctx, const nqv_proof *step)
{
    scope temporaries = scope_open(ctx);
    list *premises = list_new(ctx);
    for (size_t i = 0; i < proof_premise_count(step) && !failed(ctx); i++)
        list_push(ctx, premises, check_step(ctx, proof_premise(step, i)));
    const nqv_proof *again = failed(ctx) ? NULL : concluded_again(ctx, step, premises);
    if (!again || again->defect)
        return scope_keep(ctx, temporaries,
                          again ? reject(ctx, step, again->defect->reason) : NULL);
    if (again->assumes && !step->assumes)
        return scope_keep(ctx, temporaries, reject(ctx, step, "it hides an assumption"));
    /* What rounding alone explains is in the estimate already. */
    tally comparison = tally_begin(ctx);
    double distance =
        proof_distance(ctx, step->pre, again->pre) + proof_distance(ctx, step->post, again->post);
    double unexplained =
        distance - RECOMPUTATION_FACTOR * (again->rounding + tally_take(ctx, comparison));
    if (!(unexplained <= 0))
        return scope_keep(ctx, temporaries,
                          reject(ctx, step, "an assertion is not the one that the rule gives"));
    nqv_proof *checked = object_new(ctx, sizeof *checked);
    if (checked)
        *checked = (nqv_proof){.rule = step->rule,
                               .by_wp = step->by_wp,
                               .mode = step->mode,
                               .pre = step->pre,
                               .program = step->program,
                               .post = step->post,
                               .assumes = again->assumes,
                               .slack = again->slack,
                               .rounding = fmax(again->rounding, distance)};
    return scope_keep(ctx, temporaries, checked);
}

static void check_derivation(nqv_context *ctx, const nqv_proof *proof)
{
    const nqv_proof *checked = check_step(ctx, proof);
    if (checked && !(proof_error(checked) <= ctx->tolerance))
        fail(ctx, NQV_ERROR_PROOF,
             "the proof does not check: its steps are off by %.2g together (tolerance %g)",
             proof_error(checked), ctx->tolerance);
}

static void check_counterexample(nqv_context *ctx, const nqv_proof *proof)
{
    if (!proof->state || !proof->scheduler || !(state_trace(proof->state) <= 1 + ctx->tolerance)) {
        fail(ctx, NQV_ERROR_PROOF,
             "the counterexample has no state of trace at most 1, or no scheduler");
        return;
    }
    trial run = proof_replay(ctx, proof);
    if (ctx->failure.status == NQV_ERROR_ARGUMENT)
        ctx->failure.status = NQV_ERROR_PROOF; /* the scheduler does not fit */
    if (!(run.violation > ctx->tolerance))
        fail(ctx, NQV_ERROR_PROOF,
             "the counterexample does not check: its run takes %.9g to %.9g (tolerance %g)",
             run.pre, run.post, ctx->tolerance);
    if (!(fabs(run.pre - proof->pre_expectation) + fabs(run.post - proof->post_expectation) <=
          ctx->tolerance))
        fail(ctx, NQV_ERROR_PROOF,
             "the counterexample does not check: its run takes %.9g to %.9g, not %.9g to %.9g",
             run.pre, run.post, proof->pre_expectation, proof->post_expectation);
}

nqv_status nqv_proof_check(nqv_context *ctx, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, proof))
        return call_status(ctx, frame);
    double tolerance = ctx->tolerance;
    ctx->tolerance = proof->tolerance;
    if (proof->verdict == NQV_HOLDS)
        check_derivation(ctx, proof);
    else if (proof->verdict == NQV_REFUTED)
        check_counterexample(ctx, proof);
    else
        fail(ctx, NQV_ERROR_PROOF, "there is nothing to check: the verdict is unknown");
    ctx->tolerance = tolerance;
    return call_status(ctx, frame);
}
