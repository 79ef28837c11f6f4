/* CSDP gets the problem projected on a small subspace and a few members. Each round adds the top
 * eigenvectors of its mixture to the subspace, and the member that is lowest on its state. */
#include "order/saddle.h"

#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "order/sdp.h"

#include <string.h>

/* CSDP takes the whole space up to this size. */
#define MOST_WHOLE_QUBITS 4

/* All members start active if they are this few, and on this few qubits together. */
#define MOST_INITIAL_MEMBERS 24
#define MOST_INITIAL_QUBITS 12

#define MOST_ACTIVE_MEMBERS 64
#define VECTORS_PER_ROUND 4
#define MOST_BASIS_VECTORS 40
#define MOST_ROUNDS 100

/* About what CSDP can reach: the bounds have met when they are this close. */
#define SOLVER_ACCURACY 1e-9

/* An interior-point method leaves about this much on what should be zero. */
#define SOLVER_DUST 1e-8

mixture *mixture_new(nqv_context *ctx, size_t count)
{
    mixture *mixed = object_new(ctx, sizeof *mixed + count * sizeof(share));
    if (mixed)
        mixed->count = count;
    return mixed;
}

void contest_offer(nqv_context *ctx, contest *best, mixture *mixed, const nqv_assertion *lower,
                   const predicate *upper, double goal)
{
    if (!mixed)
        return;
    tally check = tally_begin(ctx);
    mixed->excess = mixture_excess(ctx, mixed, lower, upper, goal);
    double rounding = tally_take(ctx, check);
    if (mixed->excess < (best->mixed ? best->mixed->excess : INFINITY)) {
        best->mixed = mixed;
        best->rounding = rounding;
    }
}

bool contest_won(const contest *best, double goal)
{
    return best->mixed && best->mixed->excess <= goal + best->rounding;
}

static const amplitude *pressed(nqv_context *ctx, const nqv_state *basis, const predicate *p)
{
    size_t size = dimension_of(basis->on->count);
    const amplitude *image = predicate_times(ctx, p, basis->on, basis->columns, basis->count);
    return matrix_product(ctx, adjoint_of(basis->columns, size, basis->count),
                          matrix_of(image, size, basis->count));
}

const amplitude *saddle_project(nqv_context *ctx, const nqv_state *basis, const mixture *mixed,
                                const nqv_assertion *lower, const predicate *upper)
{
    if (!basis || !mixed)
        return NULL;
    size_t entries = basis->count * basis->count;
    amplitude *matrices = vectors_new(ctx, 0, mixed->count * entries);
    const amplitude *subtracted = pressed(ctx, basis, upper);
    for (size_t i = 0; matrices && subtracted && i < mixed->count; i++) {
        scope temporaries = scope_open(ctx);
        const amplitude *one = pressed(ctx, basis, lower->members[mixed->shares[i].index].p);
        if (one) {
            memcpy(matrices + i * entries, one, entries * sizeof *one);
            amplitudes_add(matrices + i * entries, -1, subtracted, entries);
        }
        scope_close(ctx, temporaries);
    }
    return failed(ctx) ? NULL : matrices;
}

typedef struct search {
    const nqv_assertion *lower;
    const predicate *upper;
    aim wanted;
    mixture *active;
    const nqv_state *basis;
} search;

static const qubit_list *active_qubits(nqv_context *ctx, const search *at)
{
    const qubit_list *on = at->upper->on;
    for (size_t i = 0; i < at->active->count; i++)
        on = qubits_union(ctx, on, at->lower->members[at->active->shares[i].index].p->on);
    return on;
}

static mixture *initial_members(nqv_context *ctx, const search *at, size_t first)
{
    const qubit_list *on = qubits_union(ctx, assertion_qubits(ctx, at->lower), at->upper->on);
    bool all = on && on->count <= MOST_INITIAL_QUBITS && at->lower->count <= MOST_INITIAL_MEMBERS;
    mixture *active = mixture_new(ctx, all ? at->lower->count : 1);
    for (size_t i = 0; active && i < active->count; i++)
        active->shares[i] = (share){all ? i : first, 1 / (double)active->count};
    return active;
}

/* The active members with one more, or themselves if they have it or are too many. */
static mixture *with_member(nqv_context *ctx, mixture *active, size_t index)
{
    for (size_t i = 0; i < active->count; i++)
        if (active->shares[i].index == index)
            return active;
    mixture *more = mixture_new(ctx, active->count + 1);
    size_t count = 0;
    for (size_t i = 0; more && i < active->count; i++)
        if (active->count < MOST_ACTIVE_MEMBERS || active->shares[i].weight > SOLVER_DUST)
            more->shares[count++] = active->shares[i];
    if (!more || count >= MOST_ACTIVE_MEMBERS)
        return active;
    more->shares[count] = (share){index, 0};
    more->count = count + 1;
    return more;
}

/* The state Q·ρ·Q† without its dust, and with trace 1. */
static const nqv_state *lifted(nqv_context *ctx, const nqv_state *basis, const amplitude *density)
{
    spectrum *parts = matrix_eigen(ctx, density, basis->count, true);
    if (!parts)
        return NULL;
    size_t count = 0;
    double trace = 0;
    while (count < parts->count && parts->values[count] > SOLVER_DUST)
        trace += parts->values[count++];
    for (size_t k = 0; k < count; k++)
        amplitudes_scale(parts->vectors + k * basis->count, sqrt(parts->values[k] / trace),
                         parts->vectors + k * basis->count, basis->count);
    return state_new(
        ctx, basis->on,
        matrix_product(ctx, matrix_of(basis->columns, dimension_of(basis->on->count), basis->count),
                       matrix_of(parts->vectors, basis->count, count)),
        count);
}

/* Tries a state on all members, and returns the index of the lowest. */
static size_t offer_state(nqv_context *ctx, contest *best, const search *at, const nqv_state *state)
{
    size_t lowest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < at->lower->count; i++) {
        double value = state_expectation(ctx, state, at->lower->members[i].p);
        lowest = value < least ? i : lowest;
        least = fmin(least, value);
    }
    double excess = least - state_expectation(ctx, state, at->upper);
    if (state && excess > best->witness_excess) {
        best->witness = state;
        best->witness_excess = excess;
    }
    return lowest;
}

/* The leading eigenvectors of the active mixture, and an estimate of its excess. */
static const nqv_state *leading(nqv_context *ctx, const search *at, bool exact, double *estimate)
{
    scope temporaries = scope_open(ctx);
    const predicate *difference = mixture_less(ctx, at->active, at->lower, at->upper);
    size_t count = at->lower->count > 1 ? VECTORS_PER_ROUND : 1;
    const spectrum *top = difference ? operator_top(ctx, difference->op, count, exact) : NULL;
    *estimate = top ? top->values[0] : NAN;
    return scope_keep(ctx, temporaries,
                      top ? state_new(ctx, difference->on, top->vectors, top->count) : NULL);
}

static const nqv_state *next_basis(nqv_context *ctx, const search *at, const nqv_state *old,
                                   const nqv_state *added)
{
    const qubit_list *on = active_qubits(ctx, at);
    if (on && on->count <= MOST_WHOLE_QUBITS)
        return state_extend(ctx, state_unit(ctx), on, ABSENT_ANY);
    const nqv_state *both =
        state_extend(ctx, state_join(ctx, old, added, ABSENT_ZERO), on, ABSENT_ZERO);
    return state_basis(ctx, both, ABSENT_ZERO);
}

/* Solves the projected problem: sets the active weights, and returns the state. */
static const nqv_state *solve(nqv_context *ctx, search *at)
{
    const amplitude *matrices = saddle_project(ctx, at->basis, at->active, at->lower, at->upper);
    const saddle *found =
        matrices ? sdp_minimax(ctx, matrices, at->basis->count, at->active->count) : NULL;
    mixture *weighted = found ? mixture_new(ctx, at->active->count) : NULL;
    if (!weighted)
        return NULL;
    for (size_t i = 0; i < weighted->count; i++)
        weighted->shares[i] = (share){at->active->shares[i].index, found->weights[i]};
    at->active = weighted;
    return lifted(ctx, at->basis, found->density);
}

/* Both bounds are known, so nothing is left to find. */
static bool settled(const contest *best, aim wanted)
{
    return contest_won(best, wanted.goal) || best->witness_excess > wanted.limit ||
           (best->mixed && best->mixed->excess - best->witness_excess <= SOLVER_ACCURACY);
}

static void search_alone(nqv_context *ctx, contest *best, const search *at)
{
    double estimate = 0;
    offer_state(ctx, best, at, leading(ctx, at, false, &estimate));
    if (!best->mixed && !settled(best, at->wanted))
        contest_offer(ctx, best, at->active, at->lower, at->upper, at->wanted.goal);
    if (!settled(best, at->wanted))
        offer_state(ctx, best, at, leading(ctx, at, true, &estimate));
}

void saddle_search(nqv_context *ctx, contest *best, const nqv_assertion *lower,
                   const predicate *upper, size_t first, aim wanted)
{
    search at = {lower, upper, wanted, NULL, state_null(ctx)};
    at.active = initial_members(ctx, &at, first);
    if (at.active && lower->count == 1)
        search_alone(ctx, best, &at);
    if (!at.active || lower->count == 1)
        return;
    double estimate = 0;
    bool exact = false;
    at.basis = next_basis(ctx, &at, at.basis, leading(ctx, &at, exact, &estimate));
    for (size_t round = 0; round < MOST_ROUNDS && at.basis && !failed(ctx); round++) {
        context_stage(ctx, "comparing assertions", -1);
        const nqv_state *state = solve(ctx, &at);
        size_t lowest = offer_state(ctx, best, &at, state);
        const nqv_state *top = state ? leading(ctx, &at, exact, &estimate) : NULL;
        if (!top)
            return;
        mixture *grown = with_member(ctx, at.active, lowest);
        bool whole = at.basis->count == dimension_of(at.basis->on->count);
        bool stalled = (whole && grown == at.active) || round + 1 == MOST_ROUNDS ||
                       estimate - best->witness_excess <= SOLVER_ACCURACY;
        if (stalled || estimate <= wanted.goal) {
            contest_offer(ctx, best, at.active, lower, upper, wanted.goal);
            if (exact && stalled)
                return;
            exact = true; /* if the certificate fails, the estimate missed an eigenvector */
        }
        if (settled(best, wanted))
            return;
        at.active = grown;
        bool full = at.basis->count + top->count > MOST_BASIS_VECTORS;
        at.basis = next_basis(ctx, &at, full ? state : at.basis, top);
    }
}
