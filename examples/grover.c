/* The whole of Grover's search among 65,536 items, all 201 rounds of it. The program is in
 * programs/grover.c. */
#include "programs/grover.h"

#include <string.h>

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    const char *item = "0110100110010110";
    grover_operators operators = grover_operators_for(ctx, item);
    uint64_t rounds = grover_best_rounds(strlen(item));

    show(ctx, "the search finds the item with probability 0.9999",
         decide(ctx, grover_finds(ctx, operators, rounds, 0.9999)), NQV_HOLDS);
    show(ctx, "so does a search that goes on for ten more rounds",
         decide(ctx, grover_finds(ctx, operators, rounds + 10, 0.9999)), NQV_REFUTED);

    nqv_context_free(ctx);
    return 0;
}
