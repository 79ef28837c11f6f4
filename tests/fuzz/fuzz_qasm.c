/* Reads any bytes as OpenQASM, and checks the verdict of its first claims again. */
#include "limited.h"

#include <string.h>

#define MOST_CLAIMS 2

static void examine_claims(nqv_context *ctx, const nqv_qasm *qasm)
{
    for (size_t i = 0; i < nqv_qasm_claim_count(qasm) && i < MOST_CLAIMS; i++) {
        nqv_result *result = NULL;
        (void)nqv_qasm_verify(ctx, qasm, i, &result);
        nqv_proof *proof = nqv_result_proof(result);
        if (nqv_proof_verdict(proof) != NQV_UNKNOWN)
            promise(ctx, nqv_proof_check(ctx, proof) != NQV_ERROR_PROOF, "a verdict checks");
        if (proof)
            (void)nqv_qasm_outline(ctx, qasm, proof);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    nqv_context *ctx = limited_context();
    nqv_qasm *qasm = NULL;
    nqv_result *mistake = NULL;
    const char *const directives[] = {"offer t = 0.5", NULL};
    nqv_status status = nqv_qasm_read_text(ctx, (const char *)bytes, length, "input.qasm",
                                           directives, &qasm, &mistake);
    promise(ctx, (status == NQV_OK) == (qasm != NULL), "a reading has a file or an error");
    promise(ctx, !mistake || strcmp(nqv_result_text(mistake), "a handle is NULL") != 0,
            "the first error is kept");
    if (status == NQV_ERROR_SYNTAX || status == NQV_ERROR_ARGUMENT)
        promise(ctx, nqv_result_line(mistake) > 0 && nqv_result_column(mistake) > 0,
                "it has a place");
    examine_claims(ctx, qasm);
    nqv_context_free(ctx);
    return 0;
}
