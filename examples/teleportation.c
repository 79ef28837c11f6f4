/* Teleportation moves every state from `message` to `bob`, in whichever order Alice's two bits
 * arrive. If one of them may be lost, it is right only half of the time. */
#include "support/report.h"
#include "support/shorthand.h"

static triple delivers(nqv_context *ctx, double probability, nqv_program *corrections)
{
    nqv_program *share = SEQUENCE(ctx, nqv_program_init(ctx, "alice bob"), gate(ctx, "H", "alice"),
                                  gate(ctx, "CX", "alice bob"));
    nqv_program *send = SEQUENCE(ctx, gate(ctx, "CX", "message alice"), gate(ctx, "H", "message"),
                                 nqv_program_measure(ctx, "message alice"));
    nqv_operator *pair = nqv_operator_projector(ctx, bell_pair(ctx));
    return (triple){
        NQV_TOTAL,
        nqv_assertion_new(ctx, nqv_operator_scale(ctx, pair, probability, 0), "message reference"),
        SEQUENCE(ctx, share, send, corrections),
        nqv_assertion_new(ctx, pair, "bob reference"),
    };
}

int main(void)
{
    nqv_context *ctx = nqv_context_new();
    nqv_program *fix_bit = if_one(ctx, "alice", gate(ctx, "X", "bob"));
    nqv_program *fix_phase = if_one(ctx, "message", gate(ctx, "Z", "bob"));

    nqv_program *any_order =
        CHOICE(ctx, SEQUENCE(ctx, fix_bit, fix_phase), SEQUENCE(ctx, fix_phase, fix_bit));
    show(ctx, "every state arrives", decide(ctx, delivers(ctx, 1, any_order)), NQV_HOLDS);

    nqv_program *lossy = CHOICE(ctx, any_order, fix_bit, fix_phase);
    show(ctx, "with a bit lost, half of the time", decide(ctx, delivers(ctx, 0.5, lossy)),
         NQV_HOLDS);
    show(ctx, "with a bit lost, more often", decide(ctx, delivers(ctx, 0.51, lossy)), NQV_REFUTED);

    nqv_context_free(ctx);
    return 0;
}
