/* Runs any bytes as a script, and checks each verdict again. */
#include "limited.h"

#include <string.h>

static void examine(void *user, const nqv_result *result)
{
    nqv_context *ctx = user;
    promise(ctx, nqv_result_line(result) > 0 && nqv_result_column(result) > 0, "it has a place");
    promise(ctx, !strchr(nqv_result_source_line(result), '\n'), "a source line is one line");
    promise(ctx, *nqv_result_text(result) != '\0', "a result has a text");
    promise(ctx, strcmp(nqv_result_text(result), "a handle is NULL") != 0,
            "the first error is kept");
    nqv_proof *proof = nqv_result_proof(result);
    if (nqv_proof_verdict(proof) != NQV_UNKNOWN)
        promise(ctx, nqv_proof_check(ctx, proof) != NQV_ERROR_PROOF, "a verdict checks");
    nqv_proof_release(proof);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    nqv_context *ctx = limited_context();
    double tolerance = nqv_context_tolerance(ctx);
    nqv_script *script = NULL;
    nqv_status status =
        nqv_script_run_text(ctx, (const char *)bytes, length, "input.nqpv", examine, ctx, &script);
    promise(ctx, (status == NQV_OK) == (script != NULL), "a run has a script or an error");
    promise(ctx, nqv_context_tolerance(ctx) == tolerance, "settings end with the script");
    nqv_script_release(script);
    nqv_context_free(ctx);
    return 0;
}
