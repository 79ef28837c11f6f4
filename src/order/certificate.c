#include "order/order.h"

#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"

const predicate *mixture_less(nqv_context *ctx, const mixture *mixed, const nqv_assertion *lower,
                              const predicate *upper)
{
    term *terms = mixed ? array_new(ctx, mixed->count + 1, sizeof *terms) : NULL;
    if (!terms)
        return NULL;
    for (size_t i = 0; i < mixed->count; i++)
        terms[i] = (term){lower->members[mixed->shares[i].index].p, mixed->shares[i].weight};
    terms[mixed->count] = (term){upper, -1};
    return predicate_envelope(ctx, terms, mixed->count + 1);
}

double mixture_excess(nqv_context *ctx, const mixture *mixed, const nqv_assertion *lower,
                      const predicate *upper, double goal)
{
    if (mixed && mixed->count == 1 && lower->members[mixed->shares[0].index].p == upper)
        return 0;
    scope temporaries = scope_open(ctx);
    const predicate *difference = mixture_less(ctx, mixed, lower, upper);
    return scope_number(ctx, temporaries,
                        difference ? operator_bound(ctx, difference->op, goal) : NAN);
}

static bool are_weights(const mixture *mixed, size_t member_count)
{
    double sum = 0;
    for (size_t i = 0; i < mixed->count; i++) {
        if (!(mixed->shares[i].weight >= 0) || mixed->shares[i].index >= member_count)
            return false;
        sum += mixed->shares[i].weight;
    }
    return fabs(sum - 1) <= rounding_of(mixed->count);
}

bool order_certified(nqv_context *ctx, const nqv_order *order, const nqv_assertion *lower,
                     const nqv_assertion *upper)
{
    if (!order || !lower || !upper || order->mixtures->count != upper->count)
        return false;
    for (size_t j = 0; j < upper->count; j++) {
        const mixture *mixed = order->mixtures->items[j];
        if (!are_weights(mixed, lower->count))
            return false;
        tally row = tally_begin(ctx);
        double excess = mixture_excess(ctx, mixed, lower, upper->members[j].p, order->excess);
        if (!(excess <= order->excess + tally_take(ctx, row)))
            return false;
    }
    return true;
}
