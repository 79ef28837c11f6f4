/* The surface code of distance 3 keeps its logical qubit through three rounds of errors: 18 qubits,
 * and 28^3 schedulers. With one wrong entry in the decoder's table, the counterexample names the
 * error that it mishandles. The program is in programs/surface_code.c. */
#include "programs/surface_code.h"

int main(void)
{
    nqv_context *ctx = nqv_context_new();

    show(ctx, "the logical qubit survives",
         decide(ctx, surface_code_protects(ctx, SURFACE_DECODER_RIGHT, 3)), NQV_HOLDS);
    show(ctx, "it survives a faulty decoder",
         decide(ctx, surface_code_protects(ctx, SURFACE_DECODER_FAULTY, 3)), NQV_REFUTED);

    nqv_context_free(ctx);
    return 0;
}
