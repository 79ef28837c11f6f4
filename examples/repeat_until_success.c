/* A repeat-until-success circuit makes the gate diag(1, (3 + 4i)/5) from H, S and Toffoli gates. An
 * attempt succeeds with probability 5/8, and otherwise applies Z, which is undone. The library
 * proves that the loop ends and applies that gate, with no invariant and no ranking given. */
#include "support/report.h"
#include "support/shorthand.h"

#include <math.h>

/* It has succeeded if a and b are then both 0. */
static nqv_program *attempt(nqv_context *ctx)
{
    nqv_program *spread = SEQUENCE(ctx, gate(ctx, "H", "a"), gate(ctx, "H", "b"));
    nqv_program *toffoli = gate(ctx, "CCX", "a b q");
    return SEQUENCE(ctx, nqv_program_init(ctx, "a b"), spread, toffoli, gate(ctx, "S", "q"),
                    toffoli, spread);
}

static nqv_program *until_success(nqv_context *ctx)
{
    nqv_operator *not_both_zero = complement(ctx, projector_on(ctx, "00"));
    nqv_measurement *failed =
        nqv_measurement_named(ctx, nqv_measurement_projective(ctx, not_both_zero), "Failed");
    nqv_program *retry = SEQUENCE(ctx, gate(ctx, "Z", "q"), attempt(ctx));
    return SEQUENCE(ctx, attempt(ctx), nqv_program_while(ctx, failed, "a b", retry));
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();

    nqv_operator *wanted = nqv_operator_tensor(ctx, nqv_operator_phase(ctx, atan2(4, 3)),
                                               nqv_operator_identity(ctx, 1));
    nqv_assertion *before = in_state(ctx, bell_pair(ctx), "q reference");
    nqv_assertion *after = in_state(ctx, nqv_ket_apply(ctx, wanted, bell_pair(ctx)), "q reference");
    triple claim = {NQV_TOTAL, before, until_success(ctx), after};
    show_outline(ctx, "the loop ends, and has applied the gate", decide(ctx, claim));

    nqv_context_free(ctx);
    return 0;
}
