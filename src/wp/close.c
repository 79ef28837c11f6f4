/* The search for a closure. Whatever it proposes goes through closure_check(). */
#include "linalg/rounding.h"
#include "wp/closure.h"

/* The work that one kind may take. */
#define KIND_BUDGET 1e9

/* The bend that costs a quarter of the tolerance may be too slight to show above rounding. A claim
 * with room to spare can pay for this one. */
#define ROOMY_BEND 1e-4

/* A suggested invariant is unrolled by the depth, and then once more. */
#define EXTRA_ROUNDS 2

static const nqv_state *haven_for(nqv_context *ctx, const closure_request *request)
{
    const loop_claim *claim = &request->claim;
    if (claim->mode == NQV_TOTAL)
        return NULL;
    return haven_find(ctx, claim->loop, claim->post, claim->invariant, request->depth);
}

static const closure *by_stay(nqv_context *ctx, const closure_request *request, closure evidence)
{
    if (request->claim.mode == NQV_TOTAL)
        return NULL;
    evidence.haven = haven_for(ctx, request);
    stay_find(ctx, request->claim.loop, &evidence);
    return evidence.rounds || evidence.time ? closure_check(ctx, &request->claim, evidence) : NULL;
}

static const closure *by_unrolling(nqv_context *ctx, const closure_request *request,
                                   closure evidence)
{
    const loop_claim *claim = &request->claim;
    evidence.haven = haven_for(ctx, request);
    double slack = 0;
    const nqv_assertion *bound =
        assertion_of(ctx, claim->mode == NQV_TOTAL
                              ? predicate_scalar(ctx, 0)
                              : haven_floor(ctx, claim->loop, evidence.haven, claim->post, &slack));
    wp_run run = wp_checking(claim->mode, request->depth);
    size_t most = wp_unrolled_rounds(claim->loop, request->depth) + EXTRA_ROUNDS;
    scope temporaries = scope_open(ctx);
    while (assertion_gap(ctx, claim->invariant, bound, request->enough) > request->enough) {
        if (!bound || evidence.rounds++ == most)
            return NULL;
        bound = scope_keep(ctx, temporaries, wp_cycle(ctx, &run, claim->loop, bound, claim->post));
    }
    return closure_check(ctx, claim, evidence);
}

static const closure *by_levels(nqv_context *ctx, const closure_request *request, closure evidence)
{
    const double bends[] = {0, request->enough, ctx->tolerance, fmax(ROOMY_BEND, ctx->tolerance)};
    const closure *found = NULL;
    for (size_t i = 0; !found && i < sizeof bends / sizeof *bends; i++) {
        evidence.bend = bends[i];
        found = closure_check(ctx, &request->claim, evidence);
    }
    return found;
}

static const closure *proposed(nqv_context *ctx, const closure_request *request, closure evidence)
{
    switch (evidence.kind) {
    case CLOSURE_STAY:
        return by_stay(ctx, request, evidence);
    case CLOSURE_UNROLLED:
        return by_unrolling(ctx, request, evidence);
    case CLOSURE_LEVELS:
        return by_levels(ctx, request, evidence);
    default:
        return closure_check(ctx, &request->claim, evidence);
    }
}

const closure *closure_try(nqv_context *ctx, const closure_request *request, closure_kind kind)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    budget allowed = context_budget_begin(ctx, kind == CLOSURE_SUBSPACE ? INFINITY : KIND_BUDGET);
    const closure *found = scope_keep(
        ctx, temporaries, proposed(ctx, request, (closure){.kind = kind, .depth = request->depth}));
    context_budget_end(ctx, allowed);
    (void)assumption_take(ctx, outer);
    (void)tally_take(ctx, unused);
    (void)context_recover(ctx);
    return found;
}

const closure *closure_find(nqv_context *ctx, const closure_request *request)
{
    static const closure_kind kinds[] = {CLOSURE_STAY, CLOSURE_UNROLLED, CLOSURE_LEVELS};
    const closure *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds && least > request->enough && !failed(ctx);
         i++) {
        const closure *found = closure_try(ctx, request, kinds[i]);
        if (found && closure_charge(found, request->slack) < least) {
            best = found;
            least = closure_charge(found, request->slack);
        }
    }
    return best;
}
