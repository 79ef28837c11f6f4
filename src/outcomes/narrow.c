/* The least probability of an event is a guaranteed one. The greatest is 1 less the guaranteed
 * probability of its opposite, where a run that does not end counts too. */
#include "base/text.h"
#include "operator/builtin.h"
#include "outcomes/outcomes.h"
#include "verify/guarantee.h"

/* The work for all rows together. */
#define NARROWING_WORK 8e9

static void narrow_range(nqv_context *ctx, nqv_outcomes *table, chance_range *range,
                         const nqv_program *program, const nqv_assertion *event, nqv_mode mode)
{
    const nqv_assertion *one = assertion_scalar(ctx, 1);
    const nqv_guarantee *low = guarantee_of(ctx, (claim){mode, one, program, event});
    const nqv_guarantee *high =
        low ? guarantee_of(ctx, (claim){mode == NQV_TOTAL ? NQV_PARTIAL : NQV_TOTAL, one, program,
                                        assertion_affine(ctx, event, -1, 1)})
            : NULL;
    if (!high)
        return;
    table->assumes |= (low->proof && low->proof->assumes) || (high->proof && high->proof->assumes);
    range->least = fmax(range->least, low->lower);
    range->greatest = fmax(fmin(range->greatest, 1 - high->lower), range->least);
    range->doubt =
        fmin(range->doubt, fmax(low->upper - range->least, range->greatest - (1 - high->upper)));
}

static void narrow_condition(nqv_context *ctx, nqv_outcomes *table, chance_range *range,
                             const nqv_program *program, const qubit_list *flag,
                             const nqv_condition *event)
{
    scope temporaries = scope_open(ctx);
    const nqv_program *steps[] = {program, program_assign(ctx, flag, event, false)};
    const nqv_program *flagged =
        range->doubt > ctx->tolerance ? program_sequence(ctx, steps, 2) : NULL;
    if (flagged)
        narrow_range(ctx, table, range, flagged,
                     assertion_of(ctx, predicate_place(ctx, operator_builtin(ctx, "P1"), flag)),
                     NQV_TOTAL);
    scope_close(ctx, temporaries);
}

static const nqv_condition *has_value(nqv_context *ctx, const qubit_list *bits, const char *value)
{
    const nqv_condition *all = condition_constant(ctx, true);
    for (size_t k = 0; k < bits->count; k++) {
        const nqv_condition *bit = condition_bit(ctx, bits->ids[k]);
        all = condition_join(ctx, LOGIC_AND, all, value[k] == '1' ? bit : condition_not(ctx, bit));
    }
    return all;
}

void outcomes_narrow(nqv_context *ctx, nqv_outcomes *table, const nqv_program *program,
                     const qubit_list *bits)
{
    const qubit_list *flag = qubits_fresh(ctx, qubits_parse(ctx, "event"), program->on);
    const nqv_condition *listed = condition_constant(ctx, false);
    budget allowed = context_budget_begin(ctx, NARROWING_WORK);
    if (table->endless.doubt > ctx->tolerance)
        narrow_range(ctx, table, &table->endless, program, assertion_scalar(ctx, 0), NQV_PARTIAL);
    for (size_t k = 0; k < table->rows->count && !failed(ctx); k++) {
        outcome_row *row = object_cache(table->rows->items[k]);
        const nqv_condition *event = has_value(ctx, bits, row->value);
        narrow_condition(ctx, table, &row->chance, program, flag, event);
        listed = condition_join(ctx, LOGIC_OR, listed, event);
    }
    narrow_condition(ctx, table, &table->rest, program, flag, condition_not(ctx, listed));
    table->unlisted = fmin(table->unlisted, table->rest.greatest);
    context_budget_end(ctx, allowed);
    if (ctx->failure.status == NQV_ERROR_TIME)
        context_stop_clock(ctx);
    (void)context_recover(ctx);
}
