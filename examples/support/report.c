#include "report.h"

#include <stdio.h>
#include <stdlib.h>

void require(nqv_context *ctx, nqv_status status)
{
    if (status == NQV_OK)
        return;
    (void)fprintf(stderr, "error: %s\n", nqv_context_error(ctx));
    exit(EXIT_FAILURE);
}

nqv_proof *decide(nqv_context *ctx, triple claim)
{
    nqv_proof *proof = NULL;
    if (claim.mode == NQV_TOTAL)
        require(ctx, nqv_verify_total(ctx, claim.pre, claim.program, claim.post, &proof));
    else
        require(ctx, nqv_verify_partial(ctx, claim.pre, claim.program, claim.post, &proof));
    return proof;
}

void show_verdict(const char *title, nqv_verdict verdict, const char *reason, nqv_verdict expected)
{
    printf("%s: %s\n", title, nqv_verdict_name(verdict));
    if (reason && reason[0] != '\0')
        printf("%s\n\n", reason);
    if (verdict != expected) {
        (void)fprintf(stderr, "error: the verdict should be %s\n", nqv_verdict_name(expected));
        exit(EXIT_FAILURE);
    }
}

void show(nqv_context *ctx, const char *title, const nqv_proof *proof, nqv_verdict expected)
{
    if (!proof || nqv_proof_verdict(proof) != NQV_UNKNOWN)
        require(ctx, nqv_proof_check(ctx, proof));
    show_verdict(title, nqv_proof_verdict(proof), nqv_proof_reason(proof), expected);
}

void show_outline(nqv_context *ctx, const char *title, const nqv_proof *proof)
{
    show(ctx, title, proof, NQV_HOLDS);
    const char *outline = nqv_proof_outline(ctx, proof, NQV_FORMAT_TEXT);
    if (!outline)
        require(ctx, nqv_context_status(ctx));
    printf("\n%s\n", outline);
}
