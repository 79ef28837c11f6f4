/* Weakest preconditions. Hints are ignored. A result leaves out members that another member lies
 * below, which changes no expectation. */
#ifndef NQV_WP_H
#define NQV_WP_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

/* wp.S.Ψ and wlp.S.Ψ, within the tolerance. For a loop with choice the set may be infinite: when no
 * finite set is found that close, these fail with NQV_ERROR_LIMIT, and nqv_wp_bounds() serves. */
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
