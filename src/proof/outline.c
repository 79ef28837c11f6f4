/* Outlines: the verdict and the triple. */
#include "assertion/dirac.h"
#include "base/call.h"
#include "base/text.h"
#include "proof/proof.h"

#include <nqv/outline.h>

struct nqv_outline {
    const nqv_proof *proof;
};

const char *nqv_proof_outline(nqv_context *ctx, const nqv_proof *proof, nqv_format format)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, proof))
        return call_text(ctx, frame, NULL);
    if (format != NQV_FORMAT_TEXT)
        return call_text(ctx, frame, fail(ctx, NQV_ERROR_ARGUMENT, "the format is not supported"));
    text *out = text_new(ctx);
    text_print(out, "%s\n%s\n", nqv_verdict_name(proof->verdict), assertion_text(ctx, proof->pre));
    text_append(out, nqv_program_text(ctx, proof->program));
    text_print(out, "\n%s\n", assertion_text(ctx, proof->post));
    return call_text(ctx, frame, object_hold(proof, text_string(out)));
}

nqv_outline *nqv_outline_new(nqv_context *ctx, const nqv_proof *proof, nqv_operator *const *known,
                             size_t count, size_t first)
{
    (void)known;
    (void)count;
    (void)first;
    call frame = call_begin(ctx);
    nqv_outline *outline = call_needs(ctx, proof) ? object_new(ctx, sizeof *outline) : NULL;
    if (outline)
        outline->proof = object_hold(outline, proof);
    return call_handle(ctx, frame, outline);
}

const char *nqv_outline_text(nqv_context *ctx, const nqv_outline *outline, nqv_format format)
{
    return nqv_proof_outline(ctx, outline ? outline->proof : NULL, format);
}

size_t nqv_outline_operator_count(const nqv_outline *outline)
{
    (void)outline;
    return 0;
}

nqv_operator *nqv_outline_operator(const nqv_outline *outline, size_t index)
{
    (void)outline;
    (void)index;
    return NULL;
}

void nqv_outline_release(nqv_outline *outline)
{
    object_release(outline);
}

nqv_status nqv_proof_save(nqv_context *ctx, const nqv_proof *proof, const char *folder,
                          const char *name)
{
    call frame = call_begin(ctx);
    if (call_needs(ctx, proof) && call_given(ctx, folder, "the folder") &&
        call_given(ctx, name, "the name"))
        fail(ctx, NQV_ERROR_ARGUMENT, "saving proofs is not supported");
    return call_status(ctx, frame);
}
