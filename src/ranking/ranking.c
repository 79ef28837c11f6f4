#include "ranking/ranking.h"

#include "base/call.h"

const nqv_ranking *ranking_new(nqv_context *ctx, nqv_ranking fields)
{
    nqv_ranking *ranking = object_new(ctx, sizeof *ranking);
    if (!ranking)
        return NULL;
    *ranking = fields;
    object_hold(ranking, fields.tail);
    object_hold(ranking, fields.steps);
    object_hold(ranking, fields.bound);
    return failed(ctx) ? NULL : ranking;
}

const nqv_ranking_report *ranking_passed(nqv_context *ctx, const nqv_ranking *ranking)
{
    nqv_ranking_report *report = ranking ? object_new(ctx, sizeof *report) : NULL;
    if (report)
        report->ranking = object_hold(report, ranking);
    return report;
}

const nqv_ranking_report *ranking_failed(nqv_context *ctx, nqv_clause clause,
                                         const nqv_state *state, const char *reason)
{
    nqv_ranking_report *report = reason ? object_new(ctx, sizeof *report) : NULL;
    if (report)
        *report = (nqv_ranking_report){NULL, clause, object_hold(report, state),
                                       object_hold(report, reason)};
    return report;
}

static bool is_single(nqv_context *ctx, const nqv_assertion *part)
{
    if (!call_needs(ctx, part))
        return false;
    if (part->count != 1)
        fail(ctx, NQV_ERROR_ARGUMENT, "a predicate of a ranking must have one member, not %zu",
             part->count);
    return !failed(ctx);
}

nqv_ranking *nqv_ranking_new(nqv_context *ctx, const nqv_assertion *tail)
{
    return nqv_ranking_with_steps(ctx, NULL, 0, tail);
}

nqv_ranking *nqv_ranking_with_steps(nqv_context *ctx, nqv_assertion *const *steps, size_t count,
                                    const nqv_assertion *tail)
{
    call frame = call_begin(ctx);
    if (!is_single(ctx, tail) || (count > 0 && !call_given(ctx, steps, "the array")))
        return call_handle(ctx, frame, NULL);
    tail = assertion_flat(ctx, tail);
    list *given = count ? list_new(ctx) : NULL;
    for (size_t i = 0; i < count && is_single(ctx, steps[i]); i++)
        list_push(ctx, given, assertion_flat(ctx, steps[i]));
    return call_handle(
        ctx, frame,
        ranking_new(ctx,
                    (nqv_ranking){.form = NQV_RANKING_GEOMETRIC, .tail = tail, .steps = given}));
}

nqv_ranking *nqv_ranking_subspace(nqv_context *ctx, const nqv_assertion *projector)
{
    call frame = call_begin(ctx);
    const nqv_assertion *exact =
        call_needs_flat(ctx, &projector) ? assertion_as_projector(ctx, projector) : NULL;
    if (!exact)
        return call_handle(ctx, frame, NULL);
    return call_handle(
        ctx, frame, ranking_new(ctx, (nqv_ranking){.form = NQV_RANKING_SUBSPACE, .tail = exact}));
}

nqv_ranking_type nqv_ranking_kind(const nqv_ranking *ranking)
{
    return ranking ? ranking->form : NQV_RANKING_NONE;
}

nqv_assertion *nqv_ranking_predicate(const nqv_ranking *ranking)
{
    return ranking ? object_publish(ranking->tail) : NULL;
}

size_t nqv_ranking_step_count(const nqv_ranking *ranking)
{
    return ranking && ranking->steps ? ranking->steps->count : 0;
}

nqv_assertion *nqv_ranking_step(const nqv_ranking *ranking, size_t index)
{
    return index < nqv_ranking_step_count(ranking) ? object_publish(ranking->steps->items[index])
                                                   : NULL;
}

double nqv_ranking_scale(const nqv_ranking *ranking)
{
    return ranking ? ranking->scale : 0;
}

size_t nqv_ranking_rounds(const nqv_ranking *ranking)
{
    return ranking ? ranking->rounds : 0;
}

double nqv_ranking_rate(const nqv_ranking *ranking)
{
    return ranking ? ranking->rate : 0;
}

void nqv_ranking_release(nqv_ranking *ranking)
{
    object_release(ranking);
}

nqv_verdict nqv_ranking_report_verdict(const nqv_ranking_report *report)
{
    return report && report->ranking ? NQV_HOLDS : NQV_UNKNOWN;
}

nqv_ranking *nqv_ranking_report_ranking(const nqv_ranking_report *report)
{
    return report ? object_publish(report->ranking) : NULL;
}

nqv_clause nqv_ranking_report_clause(const nqv_ranking_report *report)
{
    return report ? report->clause : NQV_CLAUSE_NONE;
}

nqv_state *nqv_ranking_report_state(const nqv_ranking_report *report)
{
    return report ? object_publish(report->state) : NULL;
}

const char *nqv_ranking_report_reason(const nqv_ranking_report *report)
{
    if (!report)
        return NULL;
    return report->reason ? report->reason : "";
}

void nqv_ranking_report_release(nqv_ranking_report *report)
{
    object_release(report);
}
