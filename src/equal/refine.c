/* Refinement with a triple for its counterexample. */
#include "base/call.h"
#include "equal/search.h"
#include "equal/triple.h"
#include "linalg/rounding.h"
#include "proof/proof.h"

#include <nqv/verify.h>

struct nqv_refinement {
    nqv_verdict verdict;
    const char *reason;
    const nqv_proof *counterexample;
    bool assumes;
};

/* By the quick methods for pairs. A witness counts only once it has become a triple. */
static set_outcome as_pair(nqv_context *ctx, refining asked)
{
    const nqv_pair *pair = pair_of_programs(ctx, asked.implementation, asked.specification);
    pair_search *search =
        search_new(ctx, pair, asked.mode == NQV_TOTAL ? RELATION_TOTAL : RELATION_PARTIAL);
    search_decide(search, PURPOSE_PROVE | PURPOSE_REFUTE);
    set_outcome found = {.upper = 1};
    if (search_verdict(search) == NQV_HOLDS)
        return (set_outcome){.upper = search->result.found.upper,
                             .assumes = search->result.found.assumes};
    const witness *input = search ? witness_shortened(ctx, search->result.found.input) : NULL;
    if (search_verdict(search) == NQV_REFUTED && input && input->undone_count == 0) {
        budget allowed = context_budget_begin(ctx, SETS_WORK);
        found.triple = product_triple(ctx, asked, pair->sides[0].inputs, input);
        context_budget_end(ctx, allowed);
        context_recover(ctx);
    }
    return found;
}

static nqv_refinement worded(nqv_context *ctx, set_outcome found)
{
    if (found.upper <= ctx->tolerance)
        return (nqv_refinement){.verdict = NQV_HOLDS, .assumes = found.assumes};
    if (found.triple)
        return (nqv_refinement){
            NQV_REFUTED,
            string_print(ctx,
                         "the implementation fails a triple that the specification satisfies: %s",
                         found.triple->reason),
            found.triple, found.triple->assumes};
    return (nqv_refinement){
        .reason = string_print(
            ctx, "no triple tells the programs apart, but one may differ by up to %.3g, because %s",
            fmin(found.upper, 1),
            found.cut_off ? "a loop could be followed only so far"
                          : "rounding grows with the dimension")};
}

static const nqv_refinement *refinement_of(nqv_context *ctx, refining asked)
{
    if (!asked.implementation || !asked.specification)
        return NULL;
    bool searches = program_has(asked.implementation, HAS_LOOP | HAS_CHOICE) ||
                    program_has(asked.specification, HAS_LOOP | HAS_CHOICE);
    set_outcome found = {0};
    if (!only_narrows(ctx, asked.implementation, asked.specification))
        found = as_pair(ctx, asked);
    budget allowed = context_budget_begin(ctx, searches ? SETS_WORK : INFINITY);
    if (found.upper > ctx->tolerance && !found.triple && !failed(ctx))
        found = sets_compare(ctx, asked, certificate_new(ctx, RELATION_TOTAL, ARGUMENT_SETS), 0);
    context_budget_end(ctx, allowed);
    nqv_refinement fields = worded(ctx, found);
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

/* Both sides clear the counters of faults that either has, so that those tell nothing apart. */
static const nqv_program *comparable(nqv_context *ctx, const nqv_program *own,
                                     const nqv_program *other)
{
    const qubit_list *counters = programs_counters(ctx, own, other);
    own = program_without_hints(ctx, own);
    if (!counters || counters->count == 0)
        return own;
    const nqv_program *steps[] = {
        program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_INIT, .targets = counters}), own};
    return program_sequence(ctx, steps, 2);
}

nqv_status nqv_refines(nqv_context *ctx, nqv_mode mode, const nqv_program *implementation,
                       const nqv_program *specification, nqv_refinement **refinement)
{
    call frame = call_begin(ctx);
    const nqv_refinement *found = NULL;
    if (call_needs(ctx, implementation) && call_needs(ctx, specification) && call_mode(ctx, mode) &&
        call_given(ctx, refinement, "the result"))
        found = refinement_of(
            ctx, (refining){.mode = mode,
                            .implementation = comparable(ctx, implementation, specification),
                            .specification = comparable(ctx, specification, implementation)});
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
