/* The search for weights and a state, for one member of the upper set. */
#ifndef NQV_ORDER_SADDLE_H
#define NQV_ORDER_SADDLE_H

#include "order/order.h"

/* The best of each that was found. */
typedef struct contest {
    const mixture *mixed; /* NULL if the search stopped at a witness before it had any */
    double rounding;      /* of the mixture's excess */
    const nqv_state *witness;
    double witness_excess;
} contest;

mixture *mixture_new(nqv_context *ctx, size_t count);

/* Fills in the mixture's excess, and makes it the contest's if it is better. */
void contest_offer(nqv_context *ctx, contest *best, mixture *mixed, const nqv_assertion *lower,
                   const predicate *upper, double goal);

/* Whether the contest's mixture reaches the goal, as far as rounding lets one tell. */
bool contest_won(const contest *best, double goal);

/* Improves the contest, starting from one member. What it finds stays in the caller's scope. */
void saddle_search(nqv_context *ctx, contest *best, const nqv_assertion *lower,
                   const predicate *upper, size_t first, aim wanted);

/* Refines weights whose excess is nearly zero until it is zero up to rounding, if it can be. */
void saddle_polish(nqv_context *ctx, contest *best, const nqv_assertion *lower,
                   const predicate *upper);

/* Q†(M − N)Q for the basis Q and the member M of each share, one after the other. */
const amplitude *saddle_project(nqv_context *ctx, const nqv_state *basis, const mixture *mixed,
                                const nqv_assertion *lower, const predicate *upper);

#endif
