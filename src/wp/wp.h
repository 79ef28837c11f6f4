/* wp and wlp, as in the paper's appendix. Without loops they are exact. With loops a run computes a
 * bound from one side, which is exact where the loop can be solved. Hints are ignored. */
#ifndef NQV_WP_WP_H
#define NQV_WP_WP_H

#include "program/program.h"

typedef enum wp_side {
    BOUND_LOWER,
    BOUND_UPPER /* each member is what its choices give, or more */
} wp_side;

typedef struct wp_run {
    /* Bounds a loop, for a post with one member: see wp_bounding(). A run without it takes no
     * loops. */
    const nqv_assertion *(*loops)(nqv_context *ctx, struct wp_run *run, const nqv_program *loop,
                                  const nqv_assertion *post);

    nqv_mode mode;
    wp_side side;
    size_t depth; /* the rounds that a loop with choice is unrolled */

    /* The members that a set may have. Past it an upper bound keeps the lowest, and a lower bound
     * gives up, or falls to a multiple of I if it `may_weaken`. */
    size_t width;
    bool may_weaken;

    /* The result is only a proposal for a search, so what a loop seems to do need not be checked. A
     * lower bound on wp that guesses may also be optimistic, and assume that loops end. */
    bool guesses;
    bool optimistic;

    /* A member within this of lying above another is dropped between steps, and that is charged. */
    double grain;

    bool traced;      /* members keep their choices */
    bool approximate; /* set when the result may be only a bound */
} wp_run;

/* The exact run for a program without loops, at any cost. */
static inline wp_run wp_exact(nqv_mode mode)
{
    return (wp_run){.mode = mode, .side = BOUND_LOWER, .width = SIZE_MAX};
}

const nqv_assertion *wp_of(nqv_context *ctx, wp_run *run, const nqv_program *program,
                           const nqv_assertion *post);

/* K†·A·K + K'†·B·K' for the guard of an `if` or a loop, for every pair of a member A of
 * `then_cases` and a member B of `else_cases`. With a run, the set is pruned. */
const nqv_assertion *wp_guard(nqv_context *ctx, wp_run *run, const nqv_program *guarded,
                              const nqv_assertion *then_cases, const nqv_assertion *else_cases);

/* K0†(post) + K1†(xp.body.rest), for the rounds from `first` up to `end` of a loop, the last of
 * them applied first. */
const nqv_assertion *wp_rounds(nqv_context *ctx, wp_run *run, const nqv_program *loop, size_t first,
                               size_t end, const nqv_assertion *rest, const nqv_assertion *post);

/* The members with these choices put before their own, if the run is traced. */
const nqv_assertion *wp_chosen(nqv_context *ctx, const wp_run *run, const nqv_scheduler *choices,
                               const nqv_assertion *set);

/* wp/prune.c. Adds members to a set, so that no member lies above another plus allowed·I. */
nqv_assertion *wp_merge(nqv_context *ctx, nqv_assertion *set, const nqv_assertion *added,
                        double allowed);

/* The same with nothing allowed, and within the run's width. It may return another set. */
nqv_assertion *wp_collect(nqv_context *ctx, wp_run *run, nqv_assertion *set,
                          const nqv_assertion *added);

/* The set without the members that the run's grain lets go. */
const nqv_assertion *wp_thin(nqv_context *ctx, const wp_run *run, const nqv_assertion *set);

/* Whether a step that made `after` from `before`, with this rounding, changed nothing. */
bool wp_stationary(nqv_context *ctx, const nqv_assertion *before, const nqv_assertion *after,
                   double rounding);

#endif
