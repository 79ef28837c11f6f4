#include "assertion/assertion.h"

#include "assertion/compare.h"
#include "base/call.h"
#include "base/list.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "operator/validate.h"

nqv_assertion *assertion_empty(nqv_context *ctx)
{
    return object_new(ctx, sizeof(nqv_assertion));
}

nqv_assertion *assertion_add(nqv_context *ctx, nqv_assertion *set, member added)
{
    if (!set || !added.p)
        return NULL;
    member *members =
        array_grow(ctx, set, set->members, set->count, &set->capacity, sizeof *members);
    if (!members)
        return NULL;
    set->members = members;
    added = (member){object_hold(set, added.p), object_hold(set, added.choices)};
    if (failed(ctx))
        return NULL;
    members[set->count++] = added;
    return set;
}

nqv_assertion *assertion_add_all(nqv_context *ctx, nqv_assertion *set, const nqv_assertion *added)
{
    for (size_t i = 0; added && i < added->count; i++)
        set = assertion_add(ctx, set, added->members[i]);
    return added ? set : NULL;
}

const nqv_assertion *assertion_of(nqv_context *ctx, const predicate *p)
{
    return assertion_add(ctx, assertion_empty(ctx), (member){p, NULL});
}

const nqv_assertion *assertion_scalar(nqv_context *ctx, double value)
{
    return assertion_of(ctx, predicate_scalar(ctx, value));
}

const nqv_assertion *assertion_bare(nqv_context *ctx, const nqv_assertion *set)
{
    bool bare = true;
    for (size_t i = 0; set && i < set->count; i++)
        bare = bare && !set->members[i].choices;
    if (bare)
        return set;
    nqv_assertion *result = assertion_empty(ctx);
    for (size_t i = 0; i < set->count; i++)
        result = assertion_add(ctx, result, (member){set->members[i].p, NULL});
    return result;
}

const nqv_assertion *assertion_affine(nqv_context *ctx, const nqv_assertion *set, double scale,
                                      double shift)
{
    nqv_assertion *result = set ? assertion_empty(ctx) : NULL;
    for (size_t i = 0; result && i < set->count; i++)
        result = assertion_add(ctx, result,
                               (member){predicate_affine(ctx, set->members[i].p, scale, shift),
                                        set->members[i].choices});
    return result;
}

const nqv_assertion *assertion_as_projector(nqv_context *ctx, const nqv_assertion *set)
{
    if (set->count != 1)
        return fail(ctx, NQV_ERROR_ARGUMENT, "a projector must have one member, not %zu",
                    set->count);
    const predicate *p = set->members[0].p;
    const nqv_operator *op =
        operator_as_projector(ctx, p->op, operator_title(p->source.op, "the predicate"));
    return op == p->op ? set : assertion_of(ctx, predicate_new(ctx, p->on, op));
}

const qubit_list *assertion_qubits(nqv_context *ctx, const nqv_assertion *set)
{
    if (!set || set->on)
        return set ? set->on : NULL;
    const qubit_list *on = set->members[0].p->on;
    for (size_t i = 1; i < set->count; i++)
        on = qubits_union(ctx, on, set->members[i].p->on);
    ((nqv_assertion *)object_cache(set))->on = object_hold(set, on);
    return set->on;
}

double assertion_least(nqv_context *ctx, const nqv_assertion *set, size_t *index)
{
    double least = INFINITY;
    tally members = tally_begin(ctx);
    for (size_t i = 0; set && i < set->count; i++) {
        double value = operator_least(ctx, set->members[i].p->op);
        if (index && value < least)
            *index = i;
        least = fmin(least, value);
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return set && !failed(ctx) ? least : NAN;
}

/* Members of two sets that match usually have the same place, so the search starts there. */
static double member_gap(nqv_context *ctx, const nqv_assertion *lower, const predicate *upper,
                         size_t start, double enough)
{
    for (size_t i = 0; i < lower->count && !failed(ctx); i++) {
        const predicate *candidate = lower->members[(start + i) % lower->count].p;
        if (candidate == upper)
            return 0;
        if (predicate_excess_hint(ctx, candidate, upper) > enough)
            continue;
        tally attempt = tally_begin(ctx);
        double excess = predicate_excess(ctx, candidate, upper, 0);
        if (excess <= enough)
            return fmax(excess, 0);
        (void)tally_take(ctx, attempt);
    }
    return INFINITY;
}

double assertion_gap(nqv_context *ctx, const nqv_assertion *lower, const nqv_assertion *upper,
                     double enough)
{
    if (!lower || !upper)
        return INFINITY;
    double gap = 0;
    tally members = tally_begin(ctx);
    for (size_t j = 0; lower != upper && j < upper->count && gap <= enough; j++) {
        gap = fmax(gap, member_gap(ctx, lower, upper->members[j].p, j, enough));
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return gap;
}

bool assertion_is_flat(const nqv_assertion *set)
{
    for (size_t i = 0; set && i < set->count; i++)
        if (set->members[i].p->listed)
            return false;
    return true;
}

const nqv_assertion *assertion_flat(nqv_context *ctx, const nqv_assertion *set)
{
    if (assertion_is_flat(set) || set->flat)
        return set && set->flat ? set->flat : set;
    scope temporaries = scope_open(ctx);
    nqv_assertion *flat = assertion_empty(ctx);
    for (size_t i = 0; i < set->count; i++)
        flat = assertion_add(ctx, flat, (member){predicate_flat(ctx, set->members[i].p), NULL});
    ((nqv_assertion *)object_cache(set))->flat = object_hold(set, flat);
    scope_close(ctx, temporaries);
    return set->flat;
}

bool call_needs_flat(nqv_context *ctx, const nqv_assertion **set)
{
    return call_needs(ctx, *set) && (*set = assertion_flat(ctx, *set)) != NULL;
}
