/* What an inquiry has reached, as a proof with its reason. */
#include "base/text.h"
#include "program/live.h"
#include "program/scheduler.h"
#include "verify/inquiry.h"

#include <math.h>

void inquiry_stop_clock(nqv_context *ctx, inquiry *search)
{
    if (ctx->failure.status != NQV_ERROR_TIME)
        return;
    search->obstacle = ctx->failure;
    search->too_large = false;
    context_stop_clock(ctx);
}

static const char *advice_for(nqv_obligation obligation, const nqv_program *program)
{
    switch (obligation) {
    case NQV_OBLIGATION_CUT:
        return "Strengthen that assertion, or leave it out.";
    case NQV_OBLIGATION_INVARIANT:
        return "Mend the invariant, or leave it for the library to find.";
    case NQV_OBLIGATION_RANKING:
        return "Give a ranking that shrinks in every round, or claim partial correctness.";
    case NQV_OBLIGATION_ACCURACY:
        return "Raise the tolerance, or claim a little less.";
    case NQV_OBLIGATION_BUDGET:
        return "Raise the effort or the limit, or add cut points and invariants.";
    default:
        if (program_has(program, HAS_HINT))
            return "The hints may be too strong or too weak.";
        return program_has(program, HAS_LOOP)
                   ? "Give the loop an invariant, raise the effort, or claim a little less."
                   : "The claim is probably false, but no run confirmed that: claim a little less.";
    }
}

/* The obligation that is open. */
static const flaw *open_obligation(nqv_context *ctx, const inquiry *search)
{
    const nqv_proof *attempt = search->attempt;
    bool timed_out = search->obstacle.status == NQV_ERROR_TIME;
    if (attempt && attempt->defect && attempt->defect->obligation != NQV_OBLIGATION_NONE &&
        !timed_out)
        return attempt->defect;
    flaw found = {NQV_OBLIGATION_ACCURACY, search->triple.program, NULL, NULL};
    if (!attempt || timed_out) {
        found.obligation = NQV_OBLIGATION_BUDGET;
        found.reason =
            string_print(ctx, "the search stopped: %s",
                         search->obstacle.status ? search->obstacle.message : "no method applies");
    } else if (attempt->defect) {
        found.reason = attempt->defect->reason;
    } else {
        found.reason = string_print(
            ctx, "slack and rounding add up to %.3g, which is more than the tolerance of %g",
            proof_error(attempt), ctx->tolerance);
    }
    return flaw_new(ctx, found);
}

/* Names the hints that a run can meet first, since the verification condition comes from those. */
static void name_first_hints(nqv_context *ctx, text *out, const nqv_program *program)
{
    if (program->kind == NQV_STATEMENT_WHILE && program->assertion) {
        text_print(out, "\nThat condition comes from the hint inv of %s, which may be too strong.",
                   program_title(ctx, program));
    } else if (program->kind == NQV_STATEMENT_CUT || program->kind == NQV_STATEMENT_LEMMA) {
        text_print(out, "\nThat condition comes from %s, which may ask too much.",
                   program_title(ctx, program));
    } else if (program->kind == NQV_STATEMENT_SEQUENCE) {
        const list *steps = program_steps(ctx, program);
        size_t first = steps ? program_run_end(steps, 0, HAS_HINT) : 0;
        if (steps && first < steps->count)
            name_first_hints(ctx, out, steps->items[first]);
    } else {
        for (size_t i = 0; i < program->count && program_has(program, HAS_HINT); i++)
            name_first_hints(ctx, out, program->parts[i]);
    }
}

static void explain_unknown(nqv_context *ctx, const inquiry *search, nqv_proof *fields)
{
    fields->defect = open_obligation(ctx, search);
    if (!fields->defect)
        return;
    text *out = text_new(ctx);
    text_append(out, fields->defect->reason);
    if (fields->defect->obligation == NQV_OBLIGATION_PRECONDITION)
        name_first_hints(ctx, out, search->triple.program);
    if (search->gave_up && !program_has(search->triple.program, HAS_HINT))
        text_print(out, "\nEach method gave up:%s", search->gave_up);
    else if (search->obstacle.status != NQV_OK &&
             fields->defect->obligation != NQV_OBLIGATION_BUDGET)
        text_print(out, "\nA further search stopped: %s.", search->obstacle.message);
    if (search->triple.pre && !search->remark)
        text_print(out,
                   "\nNo counterexample was found. The worst violation is between %.3g and %.3g.",
                   search->violation_lower, search->violation_upper);
    text_print(out, "\n%s",
               search->remark ? search->remark
                              : advice_for(fields->defect->obligation, search->triple.program));
    fields->reason = text_string(out);
}

static void explain_refuted(nqv_context *ctx, const inquiry *search, nqv_proof *fields)
{
    const nqv_program *program = search->triple.program;
    text *out = text_new(ctx);
    text_print(out, "this run violates the triple by %s%.3g\ninput state: %s",
               fields->plan.spent > 0 ? "at least " : "",
               fields->pre_expectation - fields->post_expectation, state_text(ctx, fields->state));
    if (program_has(program, HAS_CHOICE) &&
        !(fields->account && program_has(program, HAS_FAULTS))) {
        text_append(out, "\nscheduler: ");
        text_append(out, scheduler_describe(ctx, fields->scheduler, program));
    }
    text_print(
        out, "\nexpectation of the precondition: %.9g\nexpectation of the postcondition: %s%.9g",
        fields->pre_expectation, fields->plan.spent > 0 ? "at most " : "",
        fabs(fields->post_expectation) < ctx->tolerance / 1e6 ? 0 : fields->post_expectation);
    if (program_has(program, MAY_LOSE_WEIGHT))
        text_append(out, fields->mode == NQV_TOTAL ? " (a run that does not end counts as 0)"
                                                   : " (a run that does not end counts as 1)");
    fields->reason = text_string(out);
    const flaw *known = search->attempt ? search->attempt->defect : NULL;
    fields->defect = known && known->obligation != NQV_OBLIGATION_NONE
                         ? known
                         : flaw_new(ctx, (flaw){NQV_OBLIGATION_PRECONDITION, program, fields->state,
                                                fields->reason});
}

const nqv_proof *inquiry_answer(nqv_context *ctx, inquiry *search)
{
    inquiry_stop_clock(ctx, search);
    if (failed(ctx))
        return NULL;
    context_stop_clock(ctx);
    if (!search->answer && !search->attempt && search->too_large &&
        !program_has(search->triple.program, HAS_BITS) && assertion_is_flat(search->triple.pre) &&
        assertion_is_flat(search->triple.post))
        return fail(ctx, NQV_ERROR_LIMIT, "%s", search->obstacle.message);
    const claim *triple = &search->triple;
    nqv_proof fields =
        search->answer ? *search->answer : (nqv_proof){.mode = triple->mode, .pre = triple->pre};
    fields.program = triple->program;
    fields.post = triple->post;
    fields.violation_lower = search->violation_lower;
    fields.method = search->answer ? search->method : NULL;
    if (fields.verdict == NQV_HOLDS) {
        fields.reason = search->remark ? string_print(ctx, "%s", search->remark) : NULL;
        return proof_new(ctx, fields);
    }
    fields.violation_upper = fmax(search->violation_upper, search->violation_lower);
    fields.attempt = search->attempt;
    fields.condition = search->attempt ? search->attempt->condition : NULL;
    if (fields.verdict == NQV_REFUTED)
        explain_refuted(ctx, search, &fields);
    else
        explain_unknown(ctx, search, &fields);
    return proof_new(ctx, fields);
}
