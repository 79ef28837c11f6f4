/* With J the Choi matrix over the dimension d, T refines S for total correctness just when
 * {J(E) : E ∈ ⟦S⟧} ⊑inf {J(F) : F ∈ ⟦T⟧}, and for partial correctness with I − J in place of J.
 * What exceeds is a positive operator P, and it moves a triple by at most d·tr(P). */
#include "certificate/sets.h"

#include "linalg/rounding.h"
#include "order/order.h"
#include "semantics/denote.h"

static const nqv_assertion *choi_set(nqv_context *ctx, nqv_mode mode,
                                     const nqv_semantics *semantics, size_t *rank)
{
    nqv_assertion *set = semantics ? assertion_empty(ctx) : NULL;
    for (size_t i = 0; set && i < semantics->members->count; i++) {
        const nqv_superoperator *map = semantics->members->items[i];
        set = assertion_add(
            ctx, set,
            (member){mode == NQV_TOTAL ? map->choi : predicate_complement(ctx, map->choi),
                     map->scheduler});
        *rank += map->kraus->count;
    }
    return set;
}

choi_sets sets_denote(nqv_context *ctx, refining asked, size_t depth)
{
    choi_sets sets = {.system =
                          qubits_union(ctx, asked.implementation->on, asked.specification->on)};
    sets.reference = qubits_fresh(ctx, sets.system, sets.system);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    const nqv_semantics *allowed =
        denote(ctx, asked.specification, sets.system, sets.reference, depth);
    const nqv_semantics *made =
        denote(ctx, asked.implementation, sets.system, sets.reference, depth);
    double rounding = tally_take(ctx, error);
    sets.assumes = assumption_take(ctx, outer);
    size_t rank = 0;
    sets.lower = choi_set(ctx, asked.mode, allowed, &rank);
    sets.upper = choi_set(ctx, asked.mode, made, &rank);
    if (failed(ctx))
        return (choi_sets){0};
    double dimension = ldexp(1, (int)sets.system->count);
    sets.factor = dimension * fmin(dimension, (double)rank);
    sets.cut_off = allowed->pending + made->pending > ctx->tolerance / 2;
    sets.error = dimension * rounding + allowed->pending + made->pending;
    return sets;
}

refining differing_parts(nqv_context *ctx, refining whole)
{
    const list *first = program_steps(ctx, whole.implementation);
    const list *second = program_steps(ctx, whole.specification);
    size_t shorter = 0;
    if (first && second)
        shorter = first->count < second->count ? first->count : second->count;
    size_t start = 0;
    size_t end = 0;
    while (start < shorter && program_equal(ctx, first->items[start], second->items[start]))
        start++;
    while (start + end < shorter && program_equal(ctx, first->items[first->count - 1 - end],
                                                  second->items[second->count - 1 - end]))
        end++;
    if (start + end > 0) {
        whole.implementation = program_sequence_of(ctx, first, start, first->count - end);
        whole.specification = program_sequence_of(ctx, second, start, second->count - end);
    }
    return whole;
}

static bool same_guard(nqv_context *ctx, const nqv_program *a, const nqv_program *b)
{
    return a->kind == b->kind && a->count == 1 && b->count == 1 &&
           (a->kind == NQV_STATEMENT_WHILE || a->kind == NQV_STATEMENT_REPEAT) &&
           program_equal(ctx, program_like(ctx, a, b->parts, 1), b);
}

bool only_narrows(nqv_context *ctx, const nqv_program *t, const nqv_program *s)
{
    if (!t || !s || failed(ctx))
        return false;
    if (program_equal(ctx, t, s))
        return true;
    if (t->kind == NQV_STATEMENT_CHOICE) {
        bool all = true;
        for (size_t i = 0; all && i < t->count; i++)
            all = only_narrows(ctx, t->parts[i], s);
        return all;
    }
    for (size_t i = 0; s->kind == NQV_STATEMENT_CHOICE && i < s->count; i++)
        if (only_narrows(ctx, t, s->parts[i]))
            return true;
    if (same_guard(ctx, t, s))
        return only_narrows(ctx, t->parts[0], s->parts[0]);
    refining rest = differing_parts(ctx, (refining){.implementation = t, .specification = s});
    return rest.implementation != t && only_narrows(ctx, rest.implementation, rest.specification);
}

/* The shares that follow a move for one member of the upper set, scaled to a sum of 1. */
static const mixture *mixture_for(nqv_context *ctx, const choi_sets *sets, const move **next,
                                  const move *end, size_t upper)
{
    size_t count = 0;
    while (*next + count < end && (*next)[count].kind == MOVE_SHARE &&
           (*next)[count].numbers[0] == upper)
        count++;
    mixture *mixed = object_new(ctx, sizeof *mixed + count * sizeof(share));
    double sum = 0;
    for (size_t i = 0; mixed && i < count; i++, ++*next) {
        if ((*next)->numbers[1] >= sets->lower->count)
            return certificate_refuse(ctx, "it mixes a super-operator that there is not");
        mixed->shares[mixed->count++] = (share){(*next)->numbers[1], (double)(*next)->numbers[2]};
        sum += mixed->shares[i].weight;
    }
    if (!mixed || sum == 0)
        return certificate_refuse(ctx, "a super-operator has no mixture");
    for (size_t i = 0; i < count; i++)
        mixed->shares[i].weight /= sum;
    return mixed;
}

double sets_bound(nqv_context *ctx, const choi_sets *sets, const move *first, const move *end)
{
    double worst = 0;
    for (size_t i = 0; sets->upper && !failed(ctx) && i < sets->upper->count; i++) {
        scope temporaries = scope_open(ctx);
        const mixture *mixed = mixture_for(ctx, sets, &first, end, i);
        tally error = tally_begin(ctx);
        double excess = mixture_excess(ctx, mixed, sets->lower, sets->upper->members[i].p, 0);
        double rounding = tally_take(ctx, error);
        worst = isnan(excess) ? 1 : fmax(worst, fmax(excess, 0) + rounding);
        scope_close(ctx, temporaries);
    }
    return failed(ctx) ? 1 : sets->factor * worst + sets->error;
}

/* The bound for one side as the implementation. Without a depth it is read off the text. */
static bounds direction_bound(nqv_context *ctx, refining asked, const certificate *given,
                              size_t side)
{
    for (size_t i = 0; i < given->count; i++) {
        const move *at = &given->moves[i];
        if (at->kind != MOVE_DEPTH || at->numbers[0] != side)
            continue;
        if (at->numbers[1] > LAST_DEPTH)
            certificate_refuse(ctx, "it follows a loop too far");
        asked = at->numbers[2] ? differing_parts(ctx, asked) : asked;
        if (failed(ctx))
            return no_bounds();
        choi_sets sets = sets_denote(ctx, asked, at->numbers[1]);
        return (bounds){.upper = sets_bound(ctx, &sets, at + 1, given->moves + given->count),
                        .assumes = sets.assumes};
    }
    return (bounds){.upper = only_narrows(ctx, asked.implementation, asked.specification) ? 0 : 1};
}

bounds check_sets(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    scope temporaries = scope_open(ctx);
    refining asked = pair_closed(ctx, pair, given->claimed, NULL);
    bounds found = {0};
    for (size_t side = 0; side < relation_directions(given->claimed) && !failed(ctx); side++) {
        bounds own = direction_bound(ctx, side ? refining_reversed(asked) : asked, given, side);
        found.upper = fmax(found.upper, own.upper);
        found.assumes |= own.assumes;
    }
    scope_close(ctx, temporaries);
    return found;
}
