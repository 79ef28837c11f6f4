/* Building derivations: each function drafts a step, searches for its evidence, and has the rules
 * conclude it. NULL propagates. */
#ifndef NQV_DERIVATION_DERIVATION_H
#define NQV_DERIVATION_DERIVATION_H

#include "proof/proof.h"

/* `run` is a lower bound run for a program without loops; NULL for the exact one. */
const nqv_proof *proof_by_wp(nqv_context *ctx, nqv_mode mode, wp_run *run,
                             const nqv_program *program, const nqv_assertion *post);

/* (Skip), (Abort), (AbortT), (Init) or (Unit), whichever fits the statement. */
const nqv_proof *proof_axiom(nqv_context *ctx, nqv_mode mode, const nqv_program *statement,
                             const nqv_assertion *post);

/* (Seq), (NDet), (Meas) or (Union). A (Seq) or (Union) of one premise about the program is that
 * premise. */
const nqv_proof *proof_compose(nqv_context *ctx, nqv_rule rule, nqv_mode mode,
                               const nqv_program *program, const list *premises);

/* (Seq) for the premise's program repeated; it must end where it starts, unless there is one round.
 */
const nqv_proof *proof_repeat(nqv_context *ctx, nqv_mode mode, uint64_t rounds,
                              const nqv_proof *body);

/* (Imp). The draft has its mode, assertions, role and place, and may have its program. */
const nqv_proof *proof_imp(nqv_context *ctx, nqv_proof draft, const nqv_proof *premise);

/* The same for a step that the library made up itself; the premise if nothing changes. */
const nqv_proof *proof_adapt(nqv_context *ctx, const nqv_assertion *pre, const nqv_proof *premise,
                             const nqv_assertion *post);

/* (NDet) for branches with one post: each gets the union of their preconditions first. */
const nqv_proof *proof_choice(nqv_context *ctx, nqv_mode mode, const nqv_program *choice,
                              const list *branches);

/* derivation/loop.c: (While) or (WhileT), with the loop's ranking or one that is found, and a
 * closure where that does not bound the error of the step. */
typedef struct loop_step {
    nqv_mode mode;
    const nqv_program *loop;
    const nqv_proof *body;
    const nqv_assertion *post;
    size_t depth;
} loop_step;

const nqv_proof *proof_loop(nqv_context *ctx, loop_step step);

static inline bool proof_is_abridged(const nqv_proof *proof)
{
    return proof->by_wp || proof->rule == NQV_RULE_RUN;
}

/* derivation/expand.c: for a proof that is by_wp, or a (Run) that wp can retrace, the same triple
 * by a rule of the paper, whose premises may be by_wp again. Any other proof is returned as it is.
 * Nothing is cached. */
const nqv_proof *proof_expand(nqv_context *ctx, const nqv_proof *proof);

#endif
