/* An implementation refines a specification when it satisfies all of its triples. This
 * specification swaps two qubits, and tolerates a stray Z on the first. */
#include "support/report.h"
#include "support/shorthand.h"

static void show_refinement(nqv_context *ctx, const char *title, const nqv_program *implementation,
                            const nqv_program *specification, nqv_verdict expected)
{
    nqv_refinement *result = NULL;
    require(ctx, nqv_refines(ctx, NQV_TOTAL, implementation, specification, &result));
    show_verdict(title, nqv_refinement_verdict(result), nqv_refinement_reason(result), expected);
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    nqv_program *stray = gate(ctx, "Z", "a");
    nqv_program *specification =
        SEQUENCE(ctx, gate(ctx, "SWAP", "a b"), CHOICE(ctx, nqv_program_skip(ctx), stray));

    nqv_program *two = SEQUENCE(ctx, gate(ctx, "CX", "a b"), gate(ctx, "CX", "b a"));
    nqv_program *three = SEQUENCE(ctx, two, gate(ctx, "CX", "a b"));
    show_refinement(ctx, "three CX gates refine it", three, specification, NQV_HOLDS);
    show_refinement(ctx, "two CX gates refine it", two, specification, NQV_REFUTED);

    /* Measuring is neither branch of the choice, but it is an even mixture of the two. */
    nqv_program *observed = SEQUENCE(ctx, three, nqv_program_measure(ctx, "a"));
    show_refinement(ctx, "three and a measurement refine it", observed, specification, NQV_HOLDS);

    nqv_context_free(ctx);
    return 0;
}
