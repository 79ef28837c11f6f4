/* The public functions that walk a derivation. */
#include "base/call.h"
#include "derivation/derivation.h"

/* The step that a caller sees. */
static const nqv_proof *visible(nqv_context *ctx, const nqv_proof *proof)
{
    if (!call_needs(ctx, proof))
        return NULL;
    if (!proof_is_abridged(proof) || proof->expansion)
        return proof->expansion ? proof->expansion : proof;
    const nqv_proof *expansion = proof_expand(ctx, proof);
    ((nqv_proof *)object_cache(proof))->expansion =
        expansion == proof ? proof : object_hold(proof, expansion);
    return proof->expansion;
}

nqv_rule nqv_proof_rule(nqv_context *ctx, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    const nqv_proof *step = visible(ctx, proof);
    (void)call_handle(ctx, frame, NULL);
    return step ? step->rule : NQV_RULE_NONE;
}

size_t nqv_proof_premise_count(nqv_context *ctx, const nqv_proof *proof)
{
    call frame = call_begin(ctx);
    const nqv_proof *step = visible(ctx, proof);
    (void)call_handle(ctx, frame, NULL);
    return step ? proof_premise_count(step) : 0;
}

nqv_proof *nqv_proof_premise(nqv_context *ctx, const nqv_proof *proof, size_t index)
{
    call frame = call_begin(ctx);
    const nqv_proof *step = visible(ctx, proof);
    return call_handle(
        ctx, frame, step && index < proof_premise_count(step) ? proof_premise(step, index) : NULL);
}

/* A comparison that an (Imp) did not need is that of an assertion with itself. */
static nqv_order *order_of(nqv_context *ctx, const nqv_proof *proof, bool of_pre)
{
    call frame = call_begin(ctx);
    const nqv_proof *step = visible(ctx, proof);
    if (!step || step->rule != NQV_RULE_IMP)
        return call_handle(ctx, frame, NULL);
    const nqv_order *order = of_pre ? step->pre_order : step->post_order;
    const nqv_assertion *same = of_pre ? step->pre : step->post;
    return call_handle(ctx, frame,
                       order ? order : order_search(ctx, same, same, (aim){0, ctx->tolerance}));
}

nqv_order *nqv_proof_pre_order(nqv_context *ctx, const nqv_proof *proof)
{
    return order_of(ctx, proof, true);
}

nqv_order *nqv_proof_post_order(nqv_context *ctx, const nqv_proof *proof)
{
    return order_of(ctx, proof, false);
}
