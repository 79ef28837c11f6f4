/* The nearest claim that holds. Each is proved before it is named. */
#include "equal/order.h"
#include "equal/search.h"

#define ADVICE_WORK 1e7
#define WORK_PER_STATEMENT 1e5

/* Angles with more digits than this are as exact as any. */
#define MOST_SHORT_DIGITS 12

/* The bound that the quick methods reach for a variant at a tolerance. */
static double quick_bound(const pair_search *search, nqv_pair fields, double tolerance)
{
    nqv_context *ctx = search->ctx;
    scope temporaries = scope_open(ctx);
    double outer_tolerance = ctx->tolerance;
    double statements = fields.sides[0].program->statements + fields.sides[1].program->statements;
    budget allowed = context_budget_begin(ctx, ADVICE_WORK + WORK_PER_STATEMENT * statements);
    ctx->tolerance = tolerance;
    pair_search *variant = search_new(ctx, pair_new(ctx, fields), search->result.claimed);
    search_decide(variant, PURPOSE_PROVE);
    double upper = variant ? variant->result.found.upper : 1;
    ctx->tolerance = outer_tolerance;
    context_budget_end(ctx, allowed);
    scope_close(ctx, temporaries);
    context_recover(ctx);
    return upper;
}

static bool holds(const pair_search *search, nqv_pair fields)
{
    return !failed(search->ctx) &&
           quick_bound(search, fields, search->ctx->tolerance) <= search->ctx->tolerance;
}

/* A small distance also tightens the upper bound of the result. */
static const char *wider_tolerance(pair_search *search)
{
    const nqv_pair *pair = search->pair;
    bounds *found = &search->result.found;
    if (found->lower > GREATEST_TOLERANCE)
        return NULL;
    found->upper = fmin(found->upper, quick_bound(search, *pair, GREATEST_TOLERANCE));
    double statements = pair->sides[0].program->statements + pair->sides[1].program->statements;
    if (pair->angle_digits == 0 || pair->angle_digits > MOST_SHORT_DIGITS ||
        found->upper > statements * pow(10, 1 - (double)pair->angle_digits))
        return NULL;
    int first = (int)ceil(log10(fmax(found->upper, search->ctx->tolerance)));
    for (int exponent = first; pow(10, exponent) <= GREATEST_TOLERANCE; exponent++)
        if (quick_bound(search, *pair, pow(10, exponent)) <= pow(10, exponent))
            return string_print(search->ctx,
                                "some angles are printed with only %zu digits, which can explain "
                                "this; it holds with --tolerance 1e%d",
                                pair->angle_digits, exponent);
    return NULL;
}

/* Where cancelling leaves each output qubit of the first program among the qubits of the second. */
static const qubit_list *cancelled_layout(pair_search *search)
{
    nqv_context *ctx = search->ctx;
    const qubit_list *others = search->pair->sides[1].qubits;
    const twins *both = twins_of(ctx, search_circuit(search, 0, STYLE_FUSED),
                                 circuit_with_all_ports(ctx, search->pair, 1), true);
    certificate *moves = search_certificate(search, ARGUMENT_BLOCKS, (recipe){0});
    ordering *pass = ordering_new(ctx, both, moves, search_shorter(search), false);
    size_t count = search->pair->output_qubits;
    size_t *numbers = array_new(ctx, count, sizeof *numbers);
    bool *is_taken = array_zeroed(ctx, others->count, sizeof *is_taken);
    if (!is_taken || !ordering_all(pass))
        return NULL;
    for (size_t i = 0; i < count && context_spend(ctx, (double)others->count); i++) {
        wire own = both->sides[0]->ports[i].on;
        wire partner = own == NO_WIRE ? NO_WIRE : ordering_partner(pass, 0, own);
        size_t number = 0;
        while (number < others->count &&
               (is_taken[number] || both->sides[1]->ports[number].on != partner))
            number++;
        if (number == others->count)
            return NULL;
        is_taken[numbers[i] = number] = true;
    }
    return failed(ctx) ? NULL : layout_qubits(ctx, others, numbers, count, count, "the layout");
}

static const char *other_layout(pair_search *search)
{
    nqv_context *ctx = search->ctx;
    nqv_pair fields = *search->pair;
    const qubit_list *own = fields.sides[0].qubits;
    const qubit_list *matched = qubits_new(ctx, fields.sides[0].outputs->ids, fields.output_qubits);
    if (fields.bits_only || !matched || !qubits_equal(own, matched))
        return NULL;
    const qubit_list *final = cancelled_layout(search);
    if (!context_recover(ctx) || !final)
        return NULL;
    pair_set_outputs(ctx, &fields, own, final);
    if (failed(ctx) || qubits_equal(fields.sides[1].outputs, search->pair->sides[1].outputs) ||
        !holds(search, fields))
        return NULL;
    return string_print(
        ctx, "they differ only by a permutation of their outputs; it holds with --final %s",
        final_layout_text(ctx, &fields));
}

static const char *less_to_compare(const pair_search *search)
{
    nqv_context *ctx = search->ctx;
    const nqv_pair *pair = search->pair;
    bool has_bits = pair->sides[0].outputs->count > pair->output_qubits;
    nqv_pair fields = *pair;
    fields.measured = true;
    if (!pair->bits_only && holds(search, fields))
        return string_print(
            ctx, "they differ only by phases that a final measurement would not see; %s",
            has_bits ? "it holds with --bits-only" : "it holds once both measure their qubits");
    fields = *pair;
    fields.bits_only = has_bits;
    if (has_bits && !pair->bits_only && holds(search, fields))
        return string_print(ctx, "they differ only in their qubits; it holds with --bits-only");
    fields = *pair;
    fields.from_zero = true;
    if (!pair->from_zero && holds(search, fields))
        return string_print(ctx,
                            "they agree when all qubits start at 0; it holds with --from-zero");
    fields.bits_only = has_bits;
    if (has_bits && !pair->from_zero && !pair->bits_only && holds(search, fields))
        return string_print(ctx, "their bits agree when all qubits start at 0; it holds with "
                                 "--from-zero --bits-only");
    return NULL;
}

void search_advise_tolerance(pair_search *search)
{
    nqv_context *ctx = search->ctx;
    if (failed(ctx))
        return;
    scope temporaries = scope_open(ctx);
    double upper = search->result.found.upper;
    search->result.advice = object_hold(search, wider_tolerance(search));
    /* A bound that has no certificate must not decide. */
    if (search->result.found.upper <= ctx->tolerance)
        search->result.found.upper = upper;
    scope_close(ctx, temporaries);
    context_recover(ctx);
}

void search_advise(pair_search *search)
{
    nqv_context *ctx = search->ctx;
    if (failed(ctx) || search->result.advice)
        return;
    scope temporaries = scope_open(ctx);
    const char *advice = other_layout(search);
    advice = advice || failed(ctx) ? advice : less_to_compare(search);
    search->result.advice = object_hold(search, advice);
    scope_close(ctx, temporaries);
    context_recover(ctx);
}
