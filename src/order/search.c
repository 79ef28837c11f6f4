#include "assertion/compare.h"
#include "base/call.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "order/saddle.h"

/* Up to this size a comparison is cheap enough to be exact, and to be made for every member. */
#define MOST_CHEAP_QUBITS 6

static void offer_member(nqv_context *ctx, contest *best, const nqv_assertion *lower, size_t index,
                         const predicate *upper, double goal)
{
    mixture *alone = mixture_new(ctx, 1);
    if (!alone)
        return;
    alone->shares[0] = (share){index, 1};
    const predicate *p = lower->members[index].p;
    if (p == upper ||
        (p->on->count <= MOST_CHEAP_QUBITS && upper->on->count <= MOST_CHEAP_QUBITS)) {
        contest_offer(ctx, best, alone, lower, upper, goal);
        return;
    }
    /* A large matrix that fails the factorisation is left to the search for a witness. */
    scope temporaries = scope_open(ctx);
    tally check = tally_begin(ctx);
    const predicate *difference = mixture_less(ctx, alone, lower, upper);
    if (difference && difference->op->form != FORM_DENSE)
        alone->excess = operator_greatest(ctx, difference->op);
    else
        alone->excess =
            difference && operator_below(ctx, difference->op, 1, goal) ? goal : INFINITY;
    double rounding = tally_take(ctx, check);
    if (scope_truth(ctx, temporaries,
                    alone->excess < (best->mixed ? best->mixed->excess : INFINITY)))
        *best = (contest){alone, rounding, best->witness, best->witness_excess};
}

/* Tries single members, from `start` on. Returns the most promising. */
static size_t try_members(nqv_context *ctx, contest *best, const nqv_assertion *lower,
                          const predicate *upper, size_t start, double goal)
{
    size_t promising = 0;
    double least = INFINITY;
    for (size_t i = 0; i < lower->count && !contest_won(best, goal) && !failed(ctx); i++) {
        size_t index = (start + i) % lower->count;
        const predicate *p = lower->members[index].p;
        double hint =
            lower->count > 1 && p != upper ? predicate_excess_hint(ctx, p, upper) : -INFINITY;
        promising = hint < least ? index : promising;
        least = fmin(least, hint);
        if (hint <= goal)
            offer_member(ctx, best, lower, index, upper, goal);
    }
    return promising;
}

/* Decides one member of upper. Returns whether to go on to the next. */
static bool add_row(nqv_context *ctx, nqv_order *order, size_t j, aim wanted)
{
    const predicate *upper = order->upper->members[j].p;
    contest best = {.witness_excess = -INFINITY};
    size_t first = try_members(ctx, &best, order->lower, upper, j, wanted.goal);
    bool adds_nothing = best.mixed && best.mixed->excess <= order->witness_excess;
    bool exact = best.mixed && order->lower->count == 1 && best.mixed->excess <= ctx->tolerance / 2;
    if (!contest_won(&best, wanted.goal) && !adds_nothing && !exact)
        saddle_search(ctx, &best, order->lower, upper, first, wanted);
    if (!contest_won(&best, fmax(wanted.goal, 0)))
        saddle_polish(ctx, &best, order->lower, upper);
    if (best.witness && best.witness_excess > order->witness_excess &&
        !contest_won(&best, wanted.goal)) {
        object_drop(order, order->witness);
        order->witness = object_hold(order, best.witness);
        order->witness_member = j;
        order->witness_excess = best.witness_excess;
    }
    order->excess = fmax(order->excess, best.mixed ? best.mixed->excess : 1);
    order->rounding = fmax(order->rounding, best.rounding);
    if (!best.mixed || !list_push(ctx, order->mixtures, best.mixed))
        return false;
    return !order->witness || order->witness_excess <= wanted.limit ||
           order->witness->on->count <= MOST_CHEAP_QUBITS;
}

/* The witness was found against one member of upper, and may do worse on another. */
static void find_lowest_member(nqv_context *ctx, nqv_order *order)
{
    if (!order->witness || order->upper->count == 1)
        return;
    double above = state_satisfaction(ctx, order->witness, order->lower);
    for (size_t j = 0; j < order->upper->count && !failed(ctx); j++) {
        double excess = above - state_expectation(ctx, order->witness, order->upper->members[j].p);
        if (excess > order->witness_excess + rounding_of(1)) {
            order->witness_member = j;
            order->witness_excess = excess;
        }
    }
}

nqv_order *order_search(nqv_context *ctx, const nqv_assertion *lower, const nqv_assertion *upper,
                        aim wanted)
{
    nqv_order *order = lower && upper ? object_new(ctx, sizeof *order) : NULL;
    if (!order)
        return NULL;
    *order = (nqv_order){.lower = object_hold(order, lower),
                         .upper = object_hold(order, upper),
                         .mixtures = object_hold(order, list_new(ctx)),
                         .excess = -INFINITY,
                         .witness_excess = -INFINITY};
    tally unused = tally_begin(ctx);
    bool going = !failed(ctx);
    for (size_t j = 0; going && j < upper->count; j++) {
        scope temporaries = scope_open(ctx);
        going = scope_truth(ctx, temporaries, add_row(ctx, order, j, wanted));
    }
    find_lowest_member(ctx, order);
    (void)tally_take(ctx, unused);
    if (failed(ctx))
        return NULL;
    /* No predicate exceeds another by more than 1. */
    if (order->mixtures->count < upper->count)
        order->excess = fmax(order->excess, 1);
    if (order->excess + order->rounding <= ctx->tolerance)
        order->verdict = NQV_HOLDS;
    else if (order->witness &&
             order->witness_excess >
                 ctx->tolerance + rounding_of(dimension_of(order->witness->on->count)))
        order->verdict = NQV_REFUTED;
    return order;
}

nqv_status nqv_order_decide(nqv_context *ctx, const nqv_assertion *lower,
                            const nqv_assertion *upper, nqv_order **order)
{
    call frame = call_begin(ctx);
    const nqv_order *found = NULL;
    if (call_needs_flat(ctx, &lower) && call_needs_flat(ctx, &upper) &&
        call_given(ctx, order, "the result")) {
        found = order_search(ctx, lower, upper, (aim){ctx->tolerance / 2, ctx->tolerance * 2});
        if (ctx->failure.status == NQV_ERROR_TIME) {
            context_stop_clock(ctx);
            nqv_order *open = object_new(ctx, sizeof *open);
            if (open)
                open->excess = 1;
            found = open;
        }
    }
    if (order)
        *order = call_result(ctx, found);
    return call_status(ctx, frame);
}

nqv_verdict nqv_order_verdict(const nqv_order *order)
{
    return order ? order->verdict : NQV_UNKNOWN;
}

double nqv_order_weight(const nqv_order *order, size_t upper_index, size_t lower_index)
{
    if (!order || !order->mixtures || upper_index >= order->mixtures->count)
        return 0;
    const mixture *mixed = order->mixtures->items[upper_index];
    for (size_t i = 0; i < mixed->count; i++)
        if (mixed->shares[i].index == lower_index)
            return mixed->shares[i].weight;
    return 0;
}

nqv_state *nqv_order_state(const nqv_order *order)
{
    return nqv_order_verdict(order) == NQV_REFUTED ? object_publish(order->witness) : NULL;
}

double nqv_order_excess(const nqv_order *order)
{
    if (!order)
        return 0;
    return order->verdict == NQV_REFUTED ? order->witness_excess : order->excess + order->rounding;
}

void nqv_order_release(nqv_order *order)
{
    object_release(order);
}
