/* wp and wlp of loops. A `post` here has one member N. With F(X) = K0†(N) + K1†(xp.body.X), wp is
 * the least fixed point of F and wlp the greatest. */
#ifndef NQV_WP_LOOP_H
#define NQV_WP_LOOP_H

#include "wp/wp.h"

/* An eigenvalue of a probability up to this counts as zero when it decides a subspace. A direction
 * is then off by at most rounding over this, and its square is still below this. */
#define NO_PROBABILITY 1e-10

/* Projectors that come from such eigenvectors are the same if they are this close. */
#define SAME_PROJECTOR 1e-5

const nqv_assertion *wp_loop(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                             const nqv_assertion *post);

/* A run that takes loops. */
static inline wp_run wp_bounding(nqv_mode mode, wp_side side, size_t depth, size_t width)
{
    return (wp_run){.loops = wp_loop, .mode = mode, .side = side, .depth = depth, .width = width};
}

/* The lower bound that checks use, which falls to a multiple of I before it grows too wide; and the
 * same for a search. */
#define CHECKING_WIDTH 4096

static inline wp_run wp_checking(nqv_mode mode, size_t depth)
{
    wp_run run = wp_bounding(mode, BOUND_LOWER, depth, CHECKING_WIDTH);
    run.may_weaken = true;
    return run;
}

static inline wp_run wp_guessing(nqv_mode mode, size_t depth)
{
    wp_run run = wp_checking(mode, depth);
    run.guesses = true;
    return run;
}

/* F(rest), over the bodies that come again in turn. */
static inline const nqv_assertion *wp_cycle(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                                            const nqv_assertion *rest, const nqv_assertion *post)
{
    return wp_rounds(ctx, run, loop, loop->prefix, loop->count, rest, post);
}

/* The rounds that a loop is unrolled at a depth. */
size_t wp_unrolled_rounds(const nqv_program *loop, size_t depth);

/* I − P, plus I − M for each member M of F(P). */
const predicate *wp_doubt(nqv_context *ctx, wp_run *run, const nqv_program *loop,
                          const predicate *certain, const nqv_assertion *post);

/* The greatest projector P below `within` that has P ⊑inf F(P), as far as eigenvalues tell. */
const predicate *wp_certain(nqv_context *ctx, wp_run run, const nqv_program *loop,
                            const predicate *within, const nqv_assertion *post);

/* wp/solve.c: the fixed point for the cycle of a loop without choice. NULL, without failing, if the
 * loop is too large or too slow for it. Unless the run guesses, a bound on its error is charged. */
const predicate *wp_solve(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                          const predicate *post);

/* One cycle of wp for a loop without choice. NULL, without failing, if an inner loop has only
 * bounds, which are not linear. */
const predicate *wp_linear_cycle(nqv_context *ctx, wp_run run, const nqv_program *loop,
                                 const predicate *rest, const predicate *post);

/* A proposal for B + T(B) + T²(B) + …, where T is the wp of that cycle without its exits; or NULL
 * likewise. */
const predicate *wp_series(nqv_context *ctx, const wp_run *run, const nqv_program *loop,
                           const predicate *first);

/* wp/survive.c. The states that some scheduler keeps in a loop for k rounds with certainty are a
 * finite union of subspaces (Li, Yu and Ying, 2014). A level has I − Q for each of them. */

/* The projectors on the members' eigenvalues above NO_PROBABILITY, and the least of those. */
const nqv_assertion *wp_coarsen(nqv_context *ctx, const nqv_assertion *set, double *least);

/* The level at which they stop shrinking, and its number. It is {I} just when the round, which
 * aborts what leaves the loop, lets no state diverge. */
const nqv_assertion *wp_survivors(nqv_context *ctx, wp_run run, const nqv_program *round,
                                  size_t *rounds);

/* Schedulers under which some state never leaves the loop, each without its opening bracket. */
const list *wp_endless(nqv_context *ctx, wp_run run, const nqv_program *loop);

#endif
