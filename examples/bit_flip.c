/* The bit-flip code corrects one flip, for every input state, but not two. The program is in
 * programs/bit_flip.c. */
#include "programs/bit_flip.h"

int main(void)
{
    nqv_context *ctx = nqv_context_new();

    show_outline(ctx, "one flip is corrected", decide(ctx, bit_flip_code_protects(ctx, 1)));
    show(ctx, "two flips are corrected", decide(ctx, bit_flip_code_protects(ctx, 2)), NQV_REFUTED);

    nqv_context_free(ctx);
    return 0;
}
