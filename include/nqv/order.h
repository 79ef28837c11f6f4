/* The order on assertions: Θ ⊑inf Ψ when Exp(ρ ⊨ Θ) ≤ Exp(ρ ⊨ Ψ) for every state ρ. */
#ifndef NQV_ORDER_H
#define NQV_ORDER_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* Decides lower ⊑inf upper within the tolerance. */
NQV_API nqv_status nqv_order_decide(nqv_context *ctx, const nqv_assertion *lower,
                                    const nqv_assertion *upper, nqv_order **order);

/* The verdict. */
NQV_API nqv_verdict nqv_order_verdict(const nqv_order *order);

/* The evidence for NQV_HOLDS. For each member N of upper, the weights λ of the members M of lower
 * are nonnegative, sum to 1, and make Σ λ·M ⊑ N + tolerance·I. */
NQV_API double nqv_order_weight(const nqv_order *order, size_t upper_index, size_t lower_index);

/* The evidence for NQV_REFUTED: a state whose expectation of lower exceeds that of upper by more
 * than the tolerance. NULL for the other verdicts. */
NQV_API nqv_state *nqv_order_state(const nqv_order *order);

/* For NQV_REFUTED, the amount by which it does. Otherwise a bound on that amount for all states. */
NQV_API double nqv_order_excess(const nqv_order *order);

/* Gives up a reference. */
NQV_API void nqv_order_release(nqv_order *order);

NQV_END_DECLARATIONS

#endif
