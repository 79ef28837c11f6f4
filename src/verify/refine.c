/* Refinement. With J the Choi matrix over the dimension d, T refines S for total correctness just
 * when {J(E) : E ∈ ⟦S⟧} ⊑inf {J(F) : F ∈ ⟦T⟧}, and for partial correctness with I − J in place of
 * J. What exceeds is a positive operator P, and it moves a triple by at most d·tr(P). */
#include "base/call.h"
#include "base/text.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "semantics/denote.h"
#include "verify/inquiry.h"

#include <nqv/verify.h>

/* Loops with choice are cut off at these depths in turn. */
#define FIRST_DEPTH 4
#define LAST_DEPTH 64

#define BUDGET 6e9

struct nqv_refinement {
    nqv_verdict verdict;
    const char *reason;
    const nqv_proof *counterexample;
    bool assumes;
};

typedef struct comparison {
    nqv_mode mode;
    const nqv_program *implementation;
    const nqv_program *specification;
    const qubit_list *system;
    const qubit_list *reference;
    size_t depth;

    /* What the last try reached. */
    double bound; /* on the violation of any triple */
    bool cut_off;
    bool assumes;
    const nqv_order *order;
} comparison;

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

static void compare(nqv_context *ctx, comparison *pair)
{
    pair->system = qubits_union(ctx, pair->implementation->on, pair->specification->on);
    pair->reference = qubits_fresh(ctx, pair->system, pair->system);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    const nqv_semantics *allowed =
        denote(ctx, pair->specification, pair->system, pair->reference, pair->depth);
    const nqv_semantics *made =
        denote(ctx, pair->implementation, pair->system, pair->reference, pair->depth);
    double rounding = tally_take(ctx, error);
    pair->assumes = assumption_take(ctx, outer);
    size_t rank = 0;
    const nqv_assertion *lower = choi_set(ctx, pair->mode, allowed, &rank);
    const nqv_assertion *upper = choi_set(ctx, pair->mode, made, &rank);
    if (!lower || !upper)
        return;
    double dimension = ldexp(1, (int)pair->system->count);
    double factor = dimension * fmin(dimension, (double)rank);
    pair->order = order_search(ctx, lower, upper, (aim){0, 2 * ctx->tolerance});
    pair->cut_off = allowed->pending + made->pending > ctx->tolerance / 2;
    if (pair->order)
        pair->bound = factor * (fmax(pair->order->excess, 0) + pair->order->rounding) +
                      dimension * rounding + allowed->pending + made->pending;
}

/* The programs without the steps that both start or end with. If what is left of one refines what
 * is left of the other, so do the wholes. */
static comparison differing_parts(nqv_context *ctx, comparison whole)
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

/* Whether ⟦T⟧ ⊆ ⟦S⟧ can be read off the text: T is S with some branches of its choices left out. */
static bool only_narrows(nqv_context *ctx, const nqv_program *t, const nqv_program *s)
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
    comparison rest = differing_parts(ctx, (comparison){.implementation = t, .specification = s});
    return rest.implementation != t && only_narrows(ctx, rest.implementation, rest.specification);
}

/* The witness, scaled to a predicate, is a postcondition that the specification meets better than
 * the implementation does, from the maximally entangled input. */
static const nqv_proof *distinguishing_triple(nqv_context *ctx, const comparison *pair)
{
    const predicate *witness = state_predicate(ctx, pair->order->witness);
    double scale = witness ? 1 / operator_greatest(ctx, witness->op) : 0;
    const nqv_assertion *post =
        assertion_of(ctx, pair->mode == NQV_TOTAL ? predicate_affine(ctx, witness, scale, 0)
                                                  : predicate_affine(ctx, witness, -scale, 1));
    inquiry allowed = inquiry_of((claim){pair->mode, NULL, pair->specification, post, 0});
    if (post)
        inquiry_weakest(ctx, &allowed);
    if (!allowed.answer)
        return NULL;
    inquiry search =
        inquiry_of((claim){pair->mode, allowed.answer->pre, pair->implementation, post, 0});
    const nqv_state *input =
        state_entangled(ctx, pair->reference, pair->system, exp2(-(double)pair->system->count / 2));
    refute_by_run(ctx, &search, input,
                  pair->order->upper->members[pair->order->witness_member].choices);
    if (search.answer && allowed.answer->assumes) {
        nqv_proof fields = *search.answer;
        fields.assumes = true;
        search.answer = proof_new(ctx, fields);
    }
    return search.answer ? inquiry_answer(ctx, &search) : NULL;
}

static nqv_refinement decided(nqv_context *ctx, comparison pair, bool may_refute)
{
    pair.bound = 1;
    for (pair.depth = FIRST_DEPTH; pair.depth <= LAST_DEPTH && !failed(ctx); pair.depth *= 2) {
        compare(ctx, &pair);
        if (pair.bound <= ctx->tolerance && !failed(ctx))
            return (nqv_refinement){.verdict = NQV_HOLDS, .assumes = pair.assumes};
        bool differs = may_refute && !failed(ctx) && pair.order && pair.order->witness &&
                       pair.order->witness_excess > 0;
        const nqv_proof *triple = differs ? distinguishing_triple(ctx, &pair) : NULL;
        if (triple)
            return (nqv_refinement){
                NQV_REFUTED,
                string_print(
                    ctx, "the implementation fails a triple that the specification satisfies: %s",
                    triple->reason),
                triple, triple->assumes};
        if (!pair.cut_off)
            break;
    }
    return (nqv_refinement){
        .reason = string_print(
            ctx, "no triple tells the programs apart, but one may differ by up to %.3g, because %s",
            fmin(pair.bound, 1),
            pair.cut_off ? "a loop could be followed only so far"
                         : "rounding grows with the dimension")};
}

static const nqv_refinement *refinement_of(nqv_context *ctx, comparison pair)
{
    if (!pair.implementation || !pair.specification)
        return NULL;
    bool searches = program_has(pair.implementation, HAS_LOOP | HAS_CHOICE) ||
                    program_has(pair.specification, HAS_LOOP | HAS_CHOICE);
    budget allowed = context_budget_begin(ctx, searches ? BUDGET : INFINITY);
    nqv_refinement fields = {
        only_narrows(ctx, pair.implementation, pair.specification) ? NQV_HOLDS : NQV_UNKNOWN, NULL,
        NULL, false};
    comparison core = differing_parts(ctx, pair);
    if (fields.verdict != NQV_HOLDS && core.implementation != pair.implementation && !failed(ctx))
        fields = decided(ctx, core, false);
    if (fields.verdict != NQV_HOLDS && context_recover(ctx))
        fields = decided(ctx, pair, true);
    context_budget_end(ctx, allowed);
    if (ctx->failure.status == NQV_ERROR_TIME ||
        (ctx->failure.status == NQV_ERROR_LIMIT && ctx->over_budget)) {
        struct failure obstacle = ctx->failure;
        context_stop_clock(ctx);
        fields = (nqv_refinement){
            .reason = string_print(ctx, "the search stopped: %s", obstacle.message)};
    }
    nqv_refinement *result = object_new(ctx, sizeof *result);
    if (result)
        *result = (nqv_refinement){fields.verdict, object_hold(result, fields.reason),
                                   object_hold(result, fields.counterexample), fields.assumes};
    return result;
}

nqv_status nqv_refines(nqv_context *ctx, nqv_mode mode, const nqv_program *implementation,
                       const nqv_program *specification, nqv_refinement **refinement)
{
    call frame = call_begin(ctx);
    const nqv_refinement *found = NULL;
    if (call_needs(ctx, implementation) && call_needs(ctx, specification) && call_mode(ctx, mode) &&
        call_given(ctx, refinement, "the result"))
        found = refinement_of(
            ctx, (comparison){.mode = mode,
                              .implementation = program_without_hints(ctx, implementation),
                              .specification = program_without_hints(ctx, specification)});
    if (refinement)
        *refinement = call_result(ctx, found);
    return call_status(ctx, frame);
}

nqv_verdict nqv_refinement_verdict(const nqv_refinement *refinement)
{
    return refinement ? refinement->verdict : NQV_UNKNOWN;
}

const char *nqv_refinement_reason(const nqv_refinement *refinement)
{
    if (!refinement)
        return NULL;
    return refinement->reason ? refinement->reason : "";
}

const char *nqv_refinement_assumption(const nqv_refinement *refinement)
{
    if (!refinement)
        return NULL;
    return refinement->assumes ? ASSUMPTION_TEXT : "";
}

nqv_proof *nqv_refinement_counterexample(const nqv_refinement *refinement)
{
    return refinement ? object_publish(refinement->counterexample) : NULL;
}

void nqv_refinement_release(nqv_refinement *refinement)
{
    object_release(refinement);
}
