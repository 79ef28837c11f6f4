/* The rules of the paper, to build a derivation by hand. Each returns a proof that holds, or NULL
 * with NQV_ERROR_PROOF and the side condition that fails. Assertions that a rule needs equal may
 * differ by rounding. A conclusion is total when all its premises are, and partial otherwise. K1
 * and K0 stand for the maps M ↦ K†MK of the `then` and the `else` operator of a measurement. */
#ifndef NQV_RULE_H
#define NQV_RULE_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* (Skip): {Ψ} skip {Ψ}, total. */
NQV_API nqv_proof *nqv_rule_skip(nqv_context *ctx, const nqv_assertion *post);

/* (Abort): {I} abort {0}, partial. */
NQV_API nqv_proof *nqv_rule_abort(nqv_context *ctx);

/* (AbortT): {0} abort {0}, total. */
NQV_API nqv_proof *nqv_rule_abort_total(nqv_context *ctx);

/* (Init): {Σ |i><0|Ψ|0><i|} qubits := 0 {Ψ}, total. */
NQV_API nqv_proof *nqv_rule_init(nqv_context *ctx, const char *qubits, const nqv_assertion *post);

/* (Unit): {U†ΨU} qubits *= U {Ψ}, total. */
NQV_API nqv_proof *nqv_rule_unit(nqv_context *ctx, const nqv_operator *op, const char *qubits,
                                 const nqv_assertion *post);

/* (Seq): one or more premises, each ending in the assertion that the next starts from. */
NQV_API nqv_proof *nqv_rule_seq(nqv_context *ctx, nqv_proof *const *premises, size_t count);

/* (NDet): one or more premises with one precondition and one postcondition. */
NQV_API nqv_proof *nqv_rule_ndet(nqv_context *ctx, nqv_proof *const *premises, size_t count);

/* (Meas): from {Θ1} S1 {Ψ} and {Θ0} S0 {Ψ}, {K1(Θ1) + K0(Θ0)} if … then S1 else S0 end {Ψ}. */
NQV_API nqv_proof *nqv_rule_meas(nqv_context *ctx, const nqv_measurement *measurement,
                                 const char *qubits, const nqv_proof *then_premise,
                                 const nqv_proof *else_premise);

/* K0(Ψ) + K1(Θ): the assertion in which the body's premise of the two loop rules must end. */
NQV_API nqv_assertion *nqv_rule_loop_invariant(nqv_context *ctx, const nqv_measurement *measurement,
                                               const char *qubits, const nqv_assertion *invariant,
                                               const nqv_assertion *post);

/* (While): from {Θ} S {K0(Ψ) + K1(Θ)}, {K0(Ψ) + K1(Θ)} while … do S end {Ψ}, partial. The body's
 * slack is paid every round, so it must be rounding, or the loop must end soon enough. */
NQV_API nqv_proof *nqv_rule_while(nqv_context *ctx, const nqv_measurement *measurement,
                                  const char *qubits, const nqv_proof *body,
                                  const nqv_assertion *post);

/* (WhileT): the same from a total premise and a ranking for K0(Ψ) + K1(Θ), total. */
NQV_API nqv_proof *nqv_rule_while_total(nqv_context *ctx, const nqv_measurement *measurement,
                                        const char *qubits, const nqv_proof *body,
                                        const nqv_assertion *post, const nqv_ranking *ranking);

/* (Imp): from pre ⊑inf Θ, {Θ} S {Ψ} and Ψ ⊑inf post, {pre} S {post}. */
NQV_API nqv_proof *nqv_rule_imp(nqv_context *ctx, const nqv_assertion *pre,
                                const nqv_proof *premise, const nqv_assertion *post);

/* (Union): one or more premises about one program; the unions of their assertions. Operators
 * may differ in the last digit, which counts as rounding, but not inside a loop. */
NQV_API nqv_proof *nqv_rule_union(nqv_context *ctx, nqv_proof *const *premises, size_t count);

/* The same triple for partial correctness, which total correctness implies. */
NQV_API nqv_proof *nqv_rule_weaken(nqv_context *ctx, const nqv_proof *proof);

NQV_END_DECLARATIONS

#endif
