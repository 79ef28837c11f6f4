/* The public functions that decide triples. */
#include "base/call.h"
#include "verify/method.h"

#include <nqv/verify.h>

/* `pre` is NULL for the weakest precondition. Any failure of the call so far stands. */
static nqv_status answer(nqv_context *ctx, call frame, claim triple, nqv_proof **proof)
{
    const nqv_proof *found = NULL;
    if (call_needs(ctx, triple.program) && call_needs(ctx, triple.post) &&
        call_given(ctx, proof, "the result") && context_poll(ctx)) {
        inquiry search = inquiry_of(triple);
        if (triple.pre)
            inquiry_decide(ctx, &search);
        else if (call_needs_flat(ctx, &search.triple.post))
            inquiry_weakest(ctx, &search);
        found = inquiry_answer(ctx, &search);
    }
    if (proof)
        *proof = call_result(ctx, found);
    return call_status(ctx, frame);
}

static nqv_status verify(nqv_context *ctx, claim triple, nqv_proof **proof)
{
    call frame = call_begin(ctx);
    if (triple.pre || nqv_context_status(ctx) != NQV_OK)
        (void)call_needs(ctx, triple.pre);
    return answer(ctx, frame, triple, proof);
}

nqv_status nqv_verify_partial(nqv_context *ctx, const nqv_assertion *pre,
                              const nqv_program *program, const nqv_assertion *post,
                              nqv_proof **proof)
{
    return verify(ctx, (claim){NQV_PARTIAL, pre, program, post}, proof);
}

nqv_status nqv_verify_total(nqv_context *ctx, const nqv_assertion *pre, const nqv_program *program,
                            const nqv_assertion *post, nqv_proof **proof)
{
    return verify(ctx, (claim){NQV_TOTAL, pre, program, post}, proof);
}

static nqv_status terminates(nqv_context *ctx, call frame, const nqv_assertion *projector,
                             const nqv_program *program, nqv_proof **proof)
{
    claim triple = {NQV_TOTAL, projector, NULL, NULL};
    if (call_needs(ctx, program)) {
        triple.program = program_without_hints(ctx, program);
        triple.post = assertion_scalar(ctx, 1);
    }
    return answer(ctx, frame, triple, proof);
}

nqv_status nqv_terminates(nqv_context *ctx, const nqv_program *program, nqv_proof **proof)
{
    call frame = call_begin(ctx);
    return terminates(ctx, frame, ctx ? assertion_scalar(ctx, 1) : NULL, program, proof);
}

nqv_status nqv_terminates_from(nqv_context *ctx, const nqv_assertion *projector,
                               const nqv_program *program, nqv_proof **proof)
{
    call frame = call_begin(ctx);
    return terminates(ctx, frame,
                      call_needs_flat(ctx, &projector) ? assertion_as_projector(ctx, projector)
                                                       : NULL,
                      program, proof);
}
