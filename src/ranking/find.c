/* Which ranking to try. */
#include "base/call.h"
#include "base/text.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "ranking/ranking.h"
#include "reach/reach.h"
#include "wp/loop.h"

/* The work that one candidate may take. */
#define CANDIDATE_BUDGET 1e9

/* For a loop with few levels nested in it. Each level costs several passes over the next, so the
 * outer loops of a deep nest get less. */
#define SIDE_BUDGET 2e8
#define FREE_LEVELS 3

/* The depths to which the public functions unroll inner loops. */
#define FIRST_DEPTH 4
#define LAST_DEPTH 16

/* A candidate has the form NQV_RANKING_NONE if it does not apply. */
typedef nqv_ranking (*proposal)(nqv_context *ctx, const ranking_request *request);

double ranking_side_budget(const nqv_program *loop)
{
    return SIDE_BUDGET / fmax(1, pow((double)loop->nesting / FREE_LEVELS, 3));
}

static nqv_ranking candidate(nqv_context *ctx, nqv_ranking_type form, const predicate *tail)
{
    const nqv_assertion *set = assertion_of(ctx, tail);
    return (nqv_ranking){.form = set ? form : NQV_RANKING_NONE, .tail = set};
}

static nqv_ranking as_given(nqv_context *ctx, const ranking_request *request)
{
    (void)ctx;
    return *request->given;
}

static nqv_ranking given_as_subspace(nqv_context *ctx, const ranking_request *request)
{
    const nqv_ranking *given = request->given;
    bool applies = given->form == NQV_RANKING_GEOMETRIC && !given->steps &&
                   predicate_is_projector(ctx, given->tail->members[0].p);
    return candidate(ctx, NQV_RANKING_SUBSPACE, applies ? given->tail->members[0].p : NULL);
}

/* If T^k(I) shrinks, then so does any R with no zero eigenvalue, at some larger k. */
static nqv_ranking given_as_identity(nqv_context *ctx, const ranking_request *request)
{
    const nqv_ranking *given = request->given;
    bool applies = given->form == NQV_RANKING_GEOMETRIC &&
                   assertion_least(ctx, given->tail, NULL) > NO_PROBABILITY;
    nqv_ranking fields =
        candidate(ctx, NQV_RANKING_GEOMETRIC, applies ? predicate_scalar(ctx, 1) : NULL);
    fields.steps = given->steps;
    return fields;
}

static nqv_ranking everywhere(nqv_context *ctx, const ranking_request *request)
{
    (void)request;
    return candidate(ctx, NQV_RANKING_GEOMETRIC, predicate_scalar(ctx, 1));
}

/* All that the loop reaches from the support of the invariant's first member. */
static nqv_ranking reachable(nqv_context *ctx, const ranking_request *request)
{
    const nqv_state *support = state_above(ctx, request->invariant->members[0].p, NO_PROBABILITY);
    const reached *loop = support ? reach(ctx, request->loop, support, support->on) : NULL;
    const predicate *head = loop ? state_predicate(ctx, loop->head) : NULL;
    return candidate(ctx, NQV_RANKING_SUBSPACE, head && !predicate_is_scalar(head) ? head : NULL);
}

/* The states from which some scheduler may leave the loop. */
static const predicate *escaping(nqv_context *ctx, const ranking_request *request)
{
    const nqv_assertion *never = assertion_scalar(ctx, 0);
    wp_run run = wp_guessing(NQV_PARTIAL, request->depth);
    return never ? predicate_complement(
                       ctx, wp_certain(ctx, run, request->loop, predicate_scalar(ctx, 1), never))
                 : NULL;
}

static nqv_ranking where_escaping(nqv_context *ctx, const ranking_request *request)
{
    const predicate *part = escaping(ctx, request);
    return candidate(ctx, NQV_RANKING_GEOMETRIC, part && !predicate_is_scalar(part) ? part : NULL);
}

/* With E those states and Z = Σ T^i(E) the time spent in them, T(E + Z/‖Z‖) ⊑ E + (Z − E)/‖Z‖. */
static nqv_ranking expected_time(nqv_context *ctx, const ranking_request *request)
{
    wp_run run = wp_guessing(NQV_TOTAL, request->depth);
    const predicate *part = program_has(request->loop, HAS_CHOICE) ? NULL : escaping(ctx, request);
    const predicate *time = wp_series(ctx, &run, request->loop, part);
    double longest = time ? operator_greatest(ctx, time->op) : 0;
    const predicate *mean =
        longest > 0 ? predicate_add(ctx, predicate_affine(ctx, part, 0.5, 0), 0.5 / longest, time)
                    : NULL;
    return candidate(ctx, NQV_RANKING_GEOMETRIC, mean);
}

static nqv_ranking by_unrolling(nqv_context *ctx, const ranking_request *request)
{
    (void)ctx;
    (void)request;
    return (nqv_ranking){.form = NQV_RANKING_UNROLLED};
}

/* NULL, without failing, if the candidate does not apply or passes a limit. */
static const nqv_ranking_report *try_one(nqv_context *ctx, const ranking_request *request,
                                         proposal propose)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    budget allowed =
        context_budget_begin(ctx, request->quick_work > 0 ? request->quick_work : CANDIDATE_BUDGET);
    nqv_ranking fields = propose(ctx, request);
    fields.depth = request->depth;
    bool applies = fields.form != NQV_RANKING_NONE;
    const nqv_ranking_report *report = scope_keep(
        ctx, temporaries,
        applies ? ranking_complete(ctx, request->loop, request->invariant, fields) : NULL);
    context_budget_end(ctx, allowed);
    (void)assumption_take(ctx, outer);
    (void)tally_take(ctx, unused);
    (void)context_recover(ctx);
    return report;
}

const nqv_ranking_report *ranking_find(nqv_context *ctx, ranking_request request)
{
    static const proposal hinted[] = {as_given, given_as_subspace, given_as_identity, NULL};
    static const proposal unhinted[] = {everywhere,    reachable,    where_escaping,
                                        expected_time, by_unrolling, NULL};
    if (failed(ctx) || !request.invariant)
        return NULL;
    scope temporaries = scope_open(ctx);
    const nqv_ranking_report *best = NULL;
    double least = INFINITY;
    for (const proposal *next = request.given ? hinted : unhinted; *next && !failed(ctx); next++) {
        const nqv_ranking_report *report = try_one(ctx, &request, *next);
        double charge =
            report && report->ranking ? ranking_charge(report->ranking, request.slack) : INFINITY;
        if (charge < least || (!best && report && !report->ranking)) {
            best = report;
            least = charge;
        }
        if (least <= NEGLIGIBLE_SHARE * ctx->tolerance || (request.quick_work > 0 && isinf(least)))
            break;
    }
    if (!best)
        best = ranking_failed(ctx, NQV_CLAUSE_DECREASE, NULL,
                              string_print(ctx, "no rate below 1 was found within the budget"));
    return scope_keep(ctx, temporaries, best);
}

/* A ranking whose own slack adds up to more than the tolerance shows nothing. */
static const nqv_ranking_report *decided(nqv_context *ctx, ranking_request request)
{
    const nqv_ranking_report *report = NULL;
    for (request.depth = FIRST_DEPTH; request.depth <= LAST_DEPTH; request.depth *= 4) {
        report = ranking_find(ctx, request);
        if (!report || report->ranking || !program_has(request.loop->parts[0], HAS_LOOP))
            break;
    }
    if (ctx->failure.status == NQV_ERROR_TIME) {
        context_stop_clock(ctx);
        return ranking_failed(ctx, NQV_CLAUSE_NONE, NULL,
                              string_print(ctx, "the time limit passed"));
    }
    double charge = report && report->ranking ? ranking_charge(report->ranking, 0) : 0;
    if (charge > ctx->tolerance)
        return ranking_failed(
            ctx, NQV_CLAUSE_DECREASE, NULL,
            string_print(ctx, "the ranking shrinks so slowly that rounding adds up to %.2g",
                         charge));
    return report;
}

static nqv_status answer(nqv_context *ctx, call frame, ranking_request request,
                         nqv_ranking_report **report)
{
    const nqv_ranking_report *found = NULL;
    if (program_is_loop(ctx, request.loop) && call_needs_flat(ctx, &request.invariant) &&
        call_given(ctx, report, "the result"))
        found = decided(ctx, request);
    if (report)
        *report = call_result(ctx, found);
    return call_status(ctx, frame);
}

nqv_status nqv_ranking_check(nqv_context *ctx, const nqv_program *loop,
                             const nqv_assertion *invariant, const nqv_ranking *ranking,
                             nqv_ranking_report **report)
{
    call frame = call_begin(ctx);
    (void)call_needs(ctx, ranking);
    return answer(ctx, frame,
                  (ranking_request){.loop = loop, .invariant = invariant, .given = ranking},
                  report);
}

nqv_status nqv_ranking_find(nqv_context *ctx, const nqv_program *loop,
                            const nqv_assertion *invariant, nqv_ranking_report **report)
{
    return answer(ctx, call_begin(ctx), (ranking_request){.loop = loop, .invariant = invariant},
                  report);
}
