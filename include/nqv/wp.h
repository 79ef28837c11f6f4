/* Weakest preconditions. Hints are ignored. A result leaves out members that another member lies
 * below, which changes no expectation. */
#ifndef NQV_WP_H
#define NQV_WP_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* wp.S.Ψ and wlp.S.Ψ, within the tolerance. They fail with NQV_ERROR_LIMIT when no set is shown
 * to be that close: a loop with choice may need infinitely many members, and a loop that leaves
 * very rarely magnifies rounding. nqv_wp_bounds() then serves. All three take an amplitude below
 * 1e-13 in a loop to be zero. */
NQV_API nqv_status nqv_wp(nqv_context *ctx, const nqv_program *program, const nqv_assertion *post,
                          nqv_assertion **pre);
NQV_API nqv_status nqv_wlp(nqv_context *ctx, const nqv_program *program, const nqv_assertion *post,
                           nqv_assertion **pre);

/* Assertions with lower ⊑inf xp.S.Ψ ⊑inf upper within the tolerance, where xp is wp for NQV_TOTAL
 * and wlp for NQV_PARTIAL. Loops that cannot be solved exactly are unrolled `depth` times. */
NQV_API nqv_status nqv_wp_bounds(nqv_context *ctx, nqv_mode mode, const nqv_program *program,
                                 const nqv_assertion *post, size_t depth, nqv_assertion **lower,
                                 nqv_assertion **upper);

NQV_END_DECLARATIONS

#endif
