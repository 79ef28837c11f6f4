/* The paper's proof that the quantum walk never ends, rule by rule and with no search. A rule whose
 * side condition fails returns NULL, and so does every rule after it. N is the invariant. */
#include "programs/walk.h"
#include "support/report.h"
#include "support/shorthand.h"

static nqv_proof *seq(nqv_context *ctx, nqv_proof *first, nqv_proof *second)
{
    nqv_proof *premises[] = {first, second};
    return nqv_rule_seq(ctx, premises, 2);
}

/* {pre} first; second {post}, by (Unit) twice from the back, (Seq) and (Imp). */
static nqv_proof *two_steps(nqv_context *ctx, const nqv_assertion *pre, const nqv_operator *first,
                            const nqv_operator *second, const nqv_assertion *post)
{
    nqv_proof *later = nqv_rule_unit(ctx, second, WALKER, post);
    nqv_proof *earlier = nqv_rule_unit(ctx, first, WALKER, nqv_proof_pre(later));
    return nqv_rule_imp(ctx, pre, seq(ctx, earlier, later), post);
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    quantum_walk walk = quantum_walk_new(ctx);
    nqv_assertion *always = nqv_assertion_constant(ctx, 1);
    nqv_assertion *never = nqv_assertion_constant(ctx, 0);

    /* {N} body {K0(0) + K1(N)} for each order of the steps, and so by (NDet) for the choice. */
    nqv_assertion *head = nqv_rule_loop_invariant(ctx, walk.walking, WALKER, walk.invariant, never);
    nqv_proof *orders[] = {two_steps(ctx, walk.invariant, walk.w1, walk.w2, head),
                           two_steps(ctx, walk.invariant, walk.w2, walk.w1, head)};
    nqv_proof *body = nqv_rule_ndet(ctx, orders, 2);

    /* {K0(0) + K1(N)} while … end {0}, by (While). */
    nqv_proof *loop = nqv_rule_while(ctx, walk.walking, WALKER, body, never);

    /* {I} [a b] := 0; while … end {0}, by (Init), (Seq) and (Imp). */
    nqv_proof *start = nqv_rule_init(ctx, WALKER, head);
    nqv_proof *proof = nqv_rule_imp(ctx, always, seq(ctx, start, loop), never);

    /* This calls nqv_proof_check(), which trusts none of the above. */
    show_outline(ctx, "the walk never ends", proof);

    nqv_context_free(ctx);
    return 0;
}
