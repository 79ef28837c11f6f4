/* The quantum walk never reaches its absorbing vertex, in whichever order a scheduler applies the
 * two steps of each round. "Never ends" is the partial correctness of {I} walk {0}. */
#include "programs/walk.h"
#include "support/report.h"
#include "support/shorthand.h"

static nqv_proof *never_ends(nqv_context *ctx, const nqv_program *loop)
{
    nqv_program *program = nqv_program_sequence(ctx, nqv_program_init(ctx, WALKER), loop);
    return decide(ctx, (triple){NQV_PARTIAL, nqv_assertion_constant(ctx, 1), program,
                                nqv_assertion_constant(ctx, 0)});
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    quantum_walk walk = quantum_walk_new(ctx);

    nqv_program *w1 = nqv_program_apply(ctx, walk.w1, WALKER);
    nqv_program *w2 = nqv_program_apply(ctx, walk.w2, WALKER);
    nqv_program *body = CHOICE(ctx, SEQUENCE(ctx, w1, w2), SEQUENCE(ctx, w2, w1));
    nqv_program *loop = nqv_program_while(ctx, walk.walking, WALKER, body);

    nqv_program *hinted = nqv_program_with_invariant(ctx, loop, walk.invariant);
    show_outline(ctx, "the walk never ends", never_ends(ctx, hinted));
    show(ctx, "the same, with no invariant given", never_ends(ctx, loop), NQV_HOLDS);

    /* A hint that fails does not refute a true claim. */
    nqv_assertion *at_start = in_state(ctx, nqv_ket_product(ctx, "00"), WALKER);
    nqv_program *misled = nqv_program_with_invariant(ctx, loop, at_start);
    show(ctx, "the same, with too small an invariant", never_ends(ctx, misled), NQV_UNKNOWN);

    nqv_context_free(ctx);
    return 0;
}
