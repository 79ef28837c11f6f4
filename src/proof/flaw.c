/* The words for a side condition that fails, and what to try. */
#include "base/text.h"
#include "proof/proof.h"

const flaw *flaw_new(nqv_context *ctx, flaw fields)
{
    flaw *found = fields.reason ? object_new(ctx, sizeof *found) : NULL;
    if (found)
        *found = (flaw){fields.obligation, object_hold(found, fields.where),
                        object_hold(found, fields.state), object_hold(found, fields.reason)};
    return found;
}

static const char *amount_of(nqv_context *ctx, const nqv_order *order)
{
    if (order->witness && order->witness_excess > 0)
        return string_print(ctx, "it fails by %.3g on %s", order->witness_excess,
                            state_text(ctx, order->witness));
    return string_print(ctx, "it is only shown to within %.3g", order->excess);
}

flaw flaw_of_order(nqv_context *ctx, const nqv_proof *step, const nqv_order *order)
{
    const nqv_program *where = step->place ? step->place : step->program;
    const char *title = program_title(ctx, where);
    const char *amount = amount_of(ctx, order);
    flaw found = {step->role, where, order->witness, NULL};
    if (!amount)
        return found;
    if (step->role == NQV_OBLIGATION_PRECONDITION)
        found.reason = string_print(
            ctx, "the precondition does not imply the verification condition: %s", amount);
    else if (step->role == NQV_OBLIGATION_CUT)
        found.reason =
            string_print(ctx, "%s does not imply what must hold after it: %s", title, amount);
    else if (step->role == NQV_OBLIGATION_INVARIANT)
        found.reason =
            string_print(ctx, "the body of %s does not keep the invariant: %s", title, amount);
    else
        found.reason = string_print(ctx, "(Imp): %s: %s",
                                    order == step->pre_order
                                        ? "the precondition does not imply that of the premise"
                                        : "the premise's postcondition does not imply this one",
                                    amount);
    return found;
}

flaw flaw_of_leak(nqv_context *ctx, const nqv_proof *step, double slack)
{
    const nqv_order *order = proof_premise(step, 0)->pre_order;
    const nqv_state *state = order ? order->witness : NULL;
    return (flaw){
        NQV_OBLIGATION_INVARIANT, step->program, state,
        string_print(ctx,
                     "the body of %s keeps the invariant only to within %.3g%s%s. That may be lost "
                     "in every round, and the rounds could not be bounded",
                     program_title(ctx, step->program), slack, state ? " on " : "",
                     state_text(ctx, state))};
}

flaw flaw_of_mode(nqv_context *ctx, const nqv_proof *step)
{
    return (flaw){
        step->role, step->program, NULL,
        string_print(ctx,
                     "%s rests on a proof of partial correctness, which does not show that it ends",
                     program_title(ctx, step->program))};
}

flaw flaw_of_ranking(nqv_context *ctx, const nqv_program *loop, const nqv_ranking_report *report)
{
    const char *title = program_title(ctx, loop);
    return (flaw){
        NQV_OBLIGATION_RANKING, loop, report->state,
        loop->ranking
            ? string_print(ctx, "the ranking of %s fails clause %d of the definition: %s", title,
                           (int)report->clause, report->reason)
            : string_print(ctx, "no ranking was found for %s: %s", title, report->reason)};
}
