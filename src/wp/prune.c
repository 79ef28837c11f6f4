/* Keeping sets small. A member that lies above another changes no expectation. */
#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "wp/wp.h"

#include <stdlib.h>

/* A set this small is not worth the charge for thinning it. */
#define FEW_MEMBERS 32

static nqv_assertion *merge_member(nqv_context *ctx, nqv_assertion *set, member added,
                                   double allowed)
{
    for (size_t i = 0; i < set->count; i++)
        if (predicate_below(ctx, set->members[i].p, added.p, allowed))
            return set;
    size_t kept = 0;
    tally removals = tally_begin(ctx);
    for (size_t i = 0; i < set->count; i++) {
        member old = set->members[i];
        if (predicate_below(ctx, added.p, old.p, allowed)) {
            object_drop(set, old.p);
            object_drop(set, old.choices);
        } else {
            set->members[kept++] = old;
        }
        tally_next(ctx, &removals);
    }
    tally_end(ctx, removals);
    set->count = kept;
    return assertion_add(ctx, set, added);
}

nqv_assertion *wp_merge(nqv_context *ctx, nqv_assertion *set, const nqv_assertion *added,
                        double allowed)
{
    tally members = tally_begin(ctx);
    for (size_t i = 0; set && added && i < added->count; i++) {
        set = merge_member(ctx, set, added->members[i], allowed);
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return added && !failed(ctx) ? set : NULL;
}

typedef struct ranked {
    double least;
    size_t index;
} ranked;

static int compare_ranked(const void *first, const void *second)
{
    const ranked *a = first;
    const ranked *b = second;
    if (a->least != b->least)
        return a->least < b->least ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

/* The members with the lowest least eigenvalues. */
static nqv_assertion *lowest(nqv_context *ctx, const nqv_assertion *set, size_t count)
{
    ranked *order = array_new(ctx, set->count, sizeof *order);
    tally unused = tally_begin(ctx);
    for (size_t i = 0; order && i < set->count; i++)
        order[i] = (ranked){operator_least(ctx, set->members[i].p->op), i};
    (void)tally_take(ctx, unused);
    if (!order || failed(ctx))
        return NULL;
    qsort(order, set->count, sizeof *order, compare_ranked);
    nqv_assertion *kept = assertion_empty(ctx);
    for (size_t i = 0; i < count; i++)
        kept = assertion_add(ctx, kept, set->members[order[i].index]);
    return kept;
}

nqv_assertion *wp_collect(nqv_context *ctx, wp_run *run, nqv_assertion *set,
                          const nqv_assertion *added)
{
    set = wp_merge(ctx, set, added, 0);
    if (!set || set->count <= run->width)
        return set;
    run->approximate = true;
    if (run->side == BOUND_UPPER)
        return lowest(ctx, set, (run->width + 1) / 2);
    if (!run->may_weaken)
        return give_up(ctx, "the precondition has more than %zu members", run->width);
    const predicate *floor = predicate_scalar(ctx, fmax(assertion_least(ctx, set, NULL), 0));
    return assertion_add(ctx, assertion_empty(ctx), (member){floor, NULL});
}

bool wp_stationary(nqv_context *ctx, const nqv_assertion *before, const nqv_assertion *after,
                   double rounding)
{
    double allowed = rounding + DBL_EPSILON;
    tally unused = tally_begin(ctx);
    bool same = assertion_gap(ctx, before, after, allowed) <= allowed &&
                assertion_gap(ctx, after, before, allowed) <= allowed;
    (void)tally_take(ctx, unused);
    return same;
}

/* A member that is kept stays, so no member is further than the grain from one that stands for it.
 */
const nqv_assertion *wp_thin(nqv_context *ctx, const wp_run *run, const nqv_assertion *set)
{
    if (!set || !(run->grain > 0) || set->count <= FEW_MEMBERS)
        return set;
    nqv_assertion *net = assertion_empty(ctx);
    tally members = tally_begin(ctx);
    for (size_t i = 0; net && i < set->count; i++) {
        bool covered = false;
        for (size_t k = net->count; !covered && k-- > 0;)
            covered = predicate_below(ctx, net->members[k].p, set->members[i].p, run->grain);
        ctx->rounding += covered ? run->grain : 0;
        net = covered ? net : assertion_add(ctx, net, set->members[i]);
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return failed(ctx) ? NULL : net;
}
