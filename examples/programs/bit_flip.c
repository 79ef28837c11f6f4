#include "bit_flip.h"

#include "../support/shorthand.h"

triple bit_flip_code_protects(nqv_context *ctx, uint64_t strikes)
{
    nqv_program *copy = SEQUENCE(ctx, gate(ctx, "CX", "q a"), gate(ctx, "CX", "q b"));
    nqv_program *noise = CHOICE(ctx, nqv_program_skip(ctx), gate(ctx, "X", "q"),
                                gate(ctx, "X", "a"), gate(ctx, "X", "b"));
    /* After the second copy, a and b say whether they disagree with q. If both do, q was struck. */
    nqv_program *correct = if_one(ctx, "a", if_one(ctx, "b", gate(ctx, "X", "q")));

    nqv_program *program = SEQUENCE(ctx, nqv_program_init(ctx, "a b"), copy);
    for (uint64_t i = 0; i < strikes; i++)
        program = SEQUENCE(ctx, program, noise);
    program = SEQUENCE(ctx, program, copy, correct);

    nqv_assertion *intact = in_state(ctx, bell_pair(ctx), "q reference");
    return (triple){NQV_TOTAL, intact, program, intact};
}
