/* A counter of two qubits runs until it shows 0. Counting up gets there, and so does counting down,
 * but a scheduler that may do either keeps the loop alive by turning round in time. Termination
 * cannot be decided by trying each branch alone. */
#include "support/report.h"
#include "support/shorthand.h"

static nqv_proof *ends(nqv_context *ctx, const nqv_program *step)
{
    nqv_measurement *nonzero =
        nqv_measurement_projective(ctx, complement(ctx, projector_on(ctx, "00")));
    nqv_proof *proof = NULL;
    require(ctx, nqv_terminates(ctx, nqv_program_while(ctx, nonzero, "high low", step), &proof));
    return proof;
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    nqv_program *carry = gate(ctx, "CX", "low high");
    nqv_program *toggle = gate(ctx, "X", "low");
    nqv_program *up = SEQUENCE(ctx, carry, toggle);
    nqv_program *down = SEQUENCE(ctx, toggle, carry);

    show(ctx, "counting up ends", ends(ctx, up), NQV_HOLDS);
    show(ctx, "counting down ends", ends(ctx, down), NQV_HOLDS);
    show(ctx, "counting either way ends", ends(ctx, CHOICE(ctx, up, down)), NQV_REFUTED);

    nqv_context_free(ctx);
    return 0;
}
