/* The order ⊑inf, and its evidence. For each N of the upper set, by the minimax theorem,
 *
 *     max over ρ of min_i tr((M_i − N)ρ)  =  min over weights λ of λmax(Σ λ_i M_i − N).
 *
 * Any weights bound that excess from above, and any state bounds it from below. */
#ifndef NQV_ORDER_ORDER_H
#define NQV_ORDER_ORDER_H

#include "base/list.h"
#include "state/state.h"

#include <nqv/order.h>

typedef struct share {
    size_t index; /* of a member of the lower set */
    double weight;
} share;

/* Σ weight·M ⊑ N + excess·I. */
typedef struct mixture {
    double excess;
    size_t count;
    share shares[];
} mixture;

struct nqv_order {
    const nqv_assertion *lower;
    const nqv_assertion *upper;
    list *mixtures;  /* one for each member of upper; fewer if the search stopped at a witness */
    double excess;   /* lower ⊑inf upper + excess·I, which may be negative */
    double rounding; /* of that */

    const nqv_state *witness; /* the worst state seen, if the excess is above the limit */
    size_t witness_member;    /* of upper */
    double witness_excess;

    nqv_verdict verdict; /* of nqv_order_decide() */
};

/* The search is content with an excess up to `goal`, and with a witness above `limit`. Between the
 * two it goes on as far as it can. */
typedef struct aim {
    double goal;
    double limit;
} aim;

/* order/search.c. It charges no rounding to the context. */
nqv_order *order_search(nqv_context *ctx, const nqv_assertion *lower, const nqv_assertion *upper,
                        aim wanted);

/* order/certificate.c, which uses no solver. */

/* Σ weight·M − N, or an envelope of it. */
const predicate *mixture_less(nqv_context *ctx, const mixture *mixed, const nqv_assertion *lower,
                              const predicate *upper);

/* An upper bound on its greatest eigenvalue: that eigenvalue, or `goal` if that is cheaper. */
double mixture_excess(nqv_context *ctx, const mixture *mixed, const nqv_assertion *lower,
                      const predicate *upper, double goal);

/* Whether the weights are weights and prove lower ⊑inf upper + order->excess·I, up to rounding. */
bool order_certified(nqv_context *ctx, const nqv_order *order, const nqv_assertion *lower,
                     const nqv_assertion *upper);

#endif
