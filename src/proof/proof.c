/* The proof object, and the public functions that read it. */
#include "proof/proof.h"

#include "linalg/rounding.h"

#include <string.h>

const nqv_proof *proof_new(nqv_context *ctx, nqv_proof fields)
{
    nqv_proof *proof = fields.program && fields.post ? object_new(ctx, sizeof *proof) : NULL;
    if (!proof)
        return NULL;
    *proof = fields;
    proof->tolerance = ctx->tolerance;
    proof->expansion = NULL;
    proof->story = NULL;
    memset(proof->outlines, 0, sizeof proof->outlines);
    const void *held[] = {fields.pre,       fields.program,    fields.post,    fields.premises,
                          fields.pre_order, fields.post_order, fields.ranking, fields.place,
                          fields.defect,    fields.condition,  fields.attempt, fields.reason,
                          fields.state,     fields.scheduler,  fields.closure, fields.refutation,
                          fields.account};
    for (size_t i = 0; i < sizeof held / sizeof *held; i++)
        object_hold(proof, held[i]);
    return failed(ctx) ? NULL : proof;
}

const nqv_proof *proof_judged(nqv_context *ctx, nqv_proof step)
{
    if (step.defect || isnan(proof_error(&step)))
        step.slack = INFINITY;
    step.verdict = proof_error(&step) <= ctx->tolerance ? NQV_HOLDS : NQV_UNKNOWN;
    step.violation_upper = fmin(proof_error(&step), 1);
    return step.pre ? proof_new(ctx, step) : NULL;
}

/* An assertion keeps its flat form, so two that were one object still are. */
const nqv_proof *proof_flat(nqv_context *ctx, const nqv_proof *proof)
{
    if (!proof || (assertion_is_flat(proof->pre) && assertion_is_flat(proof->post)))
        return proof;
    nqv_proof fields = *proof;
    fields.pre = assertion_flat(ctx, proof->pre);
    fields.post = assertion_flat(ctx, proof->post);
    list *premises = proof->premises ? list_new(ctx) : NULL;
    for (size_t i = 0; premises && i < proof->premises->count; i++)
        list_push(ctx, premises, proof_flat(ctx, proof_premise(proof, i)));
    fields.premises = premises;
    double tolerance = ctx->tolerance;
    ctx->tolerance = proof->tolerance;
    const nqv_proof *flat = proof_new(ctx, fields);
    ctx->tolerance = tolerance;
    return flat;
}

const char *nqv_rule_name(nqv_rule rule)
{
    static const char *const names[] = {"",     "Skip", "Abort", "AbortT", "Init", "Unit",  "Seq",
                                        "NDet", "Meas", "While", "WhileT", "Imp",  "Union", "Run"};
    return (size_t)rule < sizeof names / sizeof *names ? names[rule] : "";
}

nqv_verdict nqv_proof_verdict(const nqv_proof *proof)
{
    return proof ? proof->verdict : NQV_UNKNOWN;
}

nqv_mode nqv_proof_mode(const nqv_proof *proof)
{
    return proof ? proof->mode : NQV_PARTIAL;
}

nqv_assertion *nqv_proof_pre(const nqv_proof *proof)
{
    return proof ? object_publish(proof->pre) : NULL;
}

nqv_program *nqv_proof_program(const nqv_proof *proof)
{
    return proof ? object_publish(proof->program) : NULL;
}

nqv_assertion *nqv_proof_post(const nqv_proof *proof)
{
    return proof ? object_publish(proof->post) : NULL;
}

double nqv_proof_tolerance(const nqv_proof *proof)
{
    return proof ? proof->tolerance : 0;
}

const char *nqv_proof_method(const nqv_proof *proof)
{
    if (!proof)
        return NULL;
    return proof->method ? proof->method : "";
}

const char *nqv_proof_assumption(const nqv_proof *proof)
{
    if (!proof)
        return NULL;
    return proof->assumes && proof->verdict != NQV_UNKNOWN ? ASSUMPTION_TEXT : "";
}

nqv_assertion *nqv_proof_condition(const nqv_proof *proof)
{
    if (proof && !proof->condition && proof->verdict == NQV_HOLDS)
        return object_publish(proof->pre);
    return proof ? object_publish(proof->condition) : NULL;
}

double nqv_proof_violation_lower(const nqv_proof *proof)
{
    return proof ? proof->violation_lower : 0;
}

double nqv_proof_violation_upper(const nqv_proof *proof)
{
    return proof ? proof->violation_upper : 0;
}

const char *nqv_proof_reason(const nqv_proof *proof)
{
    if (!proof)
        return NULL;
    return proof->reason ? proof->reason : "";
}

nqv_obligation nqv_proof_obligation(const nqv_proof *proof)
{
    return proof && proof->defect ? proof->defect->obligation : NQV_OBLIGATION_NONE;
}

nqv_program *nqv_proof_where(const nqv_proof *proof)
{
    return proof && proof->defect ? object_publish(proof->defect->where) : NULL;
}

nqv_state *nqv_proof_state(const nqv_proof *proof)
{
    if (proof && !proof->state && proof->defect)
        return object_publish(proof->defect->state);
    return proof ? object_publish(proof->state) : NULL;
}

nqv_scheduler *nqv_proof_scheduler(const nqv_proof *proof)
{
    return proof ? object_publish(proof->scheduler) : NULL;
}

double nqv_proof_pre_expectation(const nqv_proof *proof)
{
    return proof ? proof->pre_expectation : 0;
}

double nqv_proof_post_expectation(const nqv_proof *proof)
{
    return proof ? proof->post_expectation : 0;
}

nqv_ranking *nqv_proof_ranking(const nqv_proof *proof)
{
    return proof ? object_publish(proof->ranking) : NULL;
}

void nqv_proof_release(nqv_proof *proof)
{
    object_release(proof);
}
