#include "equal/triple.h"

#include "assertion/compare.h"
#include "assertion/transform.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "semantics/run.h"
#include "verify/inquiry.h"

/* The weights of a mixture are written as whole numbers, in this unit. */
#define WEIGHT_UNIT DBL_EPSILON

/* The qubits up to which a product input is extended by a further qubit for each. */
#define MOST_DOUBLED_QUBITS 8

/* The triple of the specification whose postcondition is the event, or for partial correctness its
 * complement, if the implementation fails it on the input. The counters of faults end at 0, and the
 * triple does not speak of them. */
static const nqv_proof *failed_triple(nqv_context *ctx, refining asked, const predicate *event,
                                      const nqv_state *input, const nqv_scheduler *choices)
{
    const qubit_list *counters = programs_counters(ctx, asked.implementation, asked.specification);
    if (event && counters && counters->count > 0)
        event = predicate_reset(ctx, event, counters);
    double scale = event ? 1 / operator_greatest(ctx, event->op) : 0;
    const nqv_assertion *post =
        assertion_of(ctx, asked.mode == NQV_TOTAL ? predicate_affine(ctx, event, scale, 0)
                                                  : predicate_affine(ctx, event, -scale, 1));
    inquiry allowed = inquiry_of((claim){asked.mode, NULL, asked.specification, post});
    if (post)
        inquiry_weakest(ctx, &allowed);
    if (!allowed.answer)
        return NULL;
    inquiry search =
        inquiry_of((claim){asked.mode, allowed.answer->pre, asked.implementation, post});
    refute_by_run(ctx, &search, input, choices);
    if (search.answer && allowed.answer->assumes) {
        nqv_proof fields = *search.answer;
        fields.assumes = true;
        search.answer = proof_new(ctx, fields);
    }
    return search.answer ? inquiry_answer(ctx, &search) : NULL;
}

/* The order's witness is an event that the specification meets better than the implementation
 * does, from the maximally entangled input. */
static const nqv_proof *entangled_triple(nqv_context *ctx, refining asked, const choi_sets *sets,
                                         const nqv_order *order)
{
    const nqv_state *input =
        state_entangled(ctx, sets->reference, sets->system, exp2(-(double)sets->system->count / 2));
    return failed_triple(ctx, asked, state_predicate(ctx, order->witness), input,
                         order->upper->members[order->witness_member].choices);
}

const nqv_proof *product_triple(nqv_context *ctx, refining asked, const qubit_list *system,
                                const witness *input)
{
    const nqv_state *start = witness_state(ctx, system, input);
    term outputs[2];
    for (size_t k = 0; k < 2; k++) {
        const nqv_program *program = k ? asked.specification : asked.implementation;
        const nqv_state *end =
            start ? run_program(ctx, &(execution){0}, program, start, system) : NULL;
        outputs[k] = (term){state_predicate(ctx, state_extend(ctx, end, system, ABSENT_ZERO)),
                            (asked.mode == NQV_TOTAL) == k ? 1 : -1};
    }
    const predicate *gain = failed(ctx) ? NULL : predicate_envelope(ctx, outputs, 2);
    const nqv_state *event = state_above(ctx, gain, NEGLIGIBLE_AMPLITUDE);
    if (!event || event->count == 0)
        return NULL;
    if (system->count <= MOST_DOUBLED_QUBITS)
        start = state_extend(ctx, start, qubits_set(ctx, qubits_fresh(ctx, system, system)),
                             ABSENT_ZERO);
    return failed_triple(ctx, asked, state_predicate(ctx, event), start, NULL);
}

static void add_shares(nqv_context *ctx, certificate *moves, const nqv_order *order)
{
    for (size_t i = 0; i < order->mixtures->count; i++) {
        const mixture *mixed = order->mixtures->items[i];
        for (size_t k = 0; k < mixed->count; k++)
            if (certificate_add(ctx, moves, MOVE_SHARE, i, mixed->shares[k].index))
                moves->moves[moves->count - 1].numbers[2] =
                    (uint64_t)nearbyint(fmax(mixed->shares[k].weight, 0) / WEIGHT_UNIT);
    }
}

/* The moves are those of a certificate's direction `side`, and are taken back unless they prove. */
static set_outcome at_depths(nqv_context *ctx, refining asked, bool is_core, certificate *moves,
                             size_t side)
{
    set_outcome found = {.upper = 1};
    if (!moves)
        return found;
    size_t start = moves->count;
    for (size_t depth = FIRST_DEPTH; depth <= LAST_DEPTH && !failed(ctx); depth *= 2) {
        choi_sets sets = sets_denote(ctx, asked, depth);
        const nqv_order *order =
            sets.upper ? order_search(ctx, sets.lower, sets.upper, (aim){0, 2 * ctx->tolerance})
                       : NULL;
        if (!order)
            break;
        found = (set_outcome){sets.factor * (fmax(order->excess, 0) + order->rounding) + sets.error,
                              sets.assumes, sets.cut_off, NULL};
        if (found.upper <= ctx->tolerance && certificate_add(ctx, moves, MOVE_DEPTH, side, depth)) {
            moves->moves[start].numbers[2] = is_core;
            add_shares(ctx, moves, order);
            found.upper =
                sets_bound(ctx, &sets, moves->moves + start + 1, moves->moves + moves->count);
            moves->count = found.upper <= ctx->tolerance ? moves->count : start;
        }
        if (found.upper > ctx->tolerance && !is_core && order->witness && order->witness_excess > 0)
            found.triple = entangled_triple(ctx, asked, &sets, order);
        if (found.upper <= ctx->tolerance || found.triple || !found.cut_off)
            break;
    }
    return failed(ctx) ? (set_outcome){.upper = 1} : found;
}

set_outcome sets_compare(nqv_context *ctx, refining asked, certificate *moves, size_t side)
{
    if (only_narrows(ctx, asked.implementation, asked.specification))
        return (set_outcome){0};
    set_outcome found = {.upper = 1};
    refining core = differing_parts(ctx, asked);
    if (core.implementation != asked.implementation && !failed(ctx))
        found = at_depths(ctx, core, true, moves, side);
    if (found.upper > ctx->tolerance && context_recover(ctx))
        found = at_depths(ctx, asked, false, moves, side);
    return found;
}
