/* Deutsch's algorithm tells a constant function on one bit from a balanced one, with one query. The
 * qubit `balanced` says which kind the oracle is, and the choice of function is an adversary's. */
#include "support/report.h"
#include "support/shorthand.h"

/* |x, y> ↦ |x, y ⊕ f(x)>. */
static nqv_program *oracle(nqv_context *ctx)
{
    nqv_program *zero = nqv_program_skip(ctx);
    nqv_program *one = gate(ctx, "X", "y");
    nqv_program *identity = gate(ctx, "CX", "x y");
    nqv_program *negation = SEQUENCE(ctx, identity, one);
    return branch_on(ctx, "balanced", CHOICE(ctx, identity, negation), CHOICE(ctx, zero, one));
}

static nqv_program *deutsch(nqv_context *ctx)
{
    nqv_program *prepare = SEQUENCE(ctx, nqv_program_init(ctx, "x y"), gate(ctx, "H", "x"),
                                    gate(ctx, "X", "y"), gate(ctx, "H", "y"));
    return SEQUENCE(ctx, prepare, oracle(ctx), gate(ctx, "H", "x"), nqv_program_measure(ctx, "x"));
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();

    nqv_assertion *right = builtin_on(ctx, "Eq01_2", "balanced x");
    triple claim = {NQV_TOTAL, nqv_assertion_constant(ctx, 1), deutsch(ctx), right};
    show_outline(ctx, "x says whether the function is balanced", decide(ctx, claim));

    nqv_context_free(ctx);
    return 0;
}
