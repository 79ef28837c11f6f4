#include "comparison/comparison.h"

#include "base/call.h"
#include "linalg/rounding.h"

#define BOUND_DIGITS 3

/* Rounded outward to the digits that are printed. */
static double rounded(double bound, double (*toward)(double))
{
    if (bound < DBL_EPSILON * DBL_EPSILON || bound >= 1)
        return bound;
    double unit = pow(10, floor(log10(bound)) + 1 - BOUND_DIGITS);
    return toward(bound / unit) * unit;
}

static const char *reason_of(nqv_context *ctx, const nqv_pair *pair, const nqv_comparison *fields,
                             const char *remarks)
{
    text *out = text_new(ctx);
    text_append(out, "the distance is ");
    if (fields->verdict != NQV_HOLDS)
        text_print(out, "at least %.*g and ", BOUND_DIGITS, rounded(fields->found.lower, floor));
    text_print(out, "at most %.*g, and the tolerance is %g", BOUND_DIGITS,
               rounded(fields->found.upper, ceil), ctx->tolerance);
    if (pair->layout_note)
        text_print(out, "\n%s", pair->layout_note);
    if (pair->bits_only && pair_port_count(pair) == 0)
        text_append(out, "\nthey have no bit in common, so only whether they end is compared");
    if (out && fields->verdict == NQV_REFUTED && fields->found.input) {
        witness_describe_input(out, pair, fields->found.input, fields->found.lower);
        if (!fields->counterexample)
            witness_describe_outputs(out, fields->found.input, fields->found.lower);
    }
    if (remarks)
        text_print(out, "\n%s", remarks);
    return text_string(out);
}

const nqv_comparison *comparison_new(nqv_context *ctx, const nqv_pair *pair, nqv_comparison fields,
                                     const char *remarks)
{
    nqv_comparison *made = object_new(ctx, sizeof *made);
    if (!made)
        return NULL;
    fields.verdict = bounds_verdict(ctx, fields.found);
    if (fields.verdict == NQV_REFUTED) {
        fields.found.input = witness_shortened(ctx, fields.found.input);
        fields.preparation = object_hold(made, witness_program(ctx, pair, fields.found.input));
    }
    fields.reason = object_hold(made, reason_of(ctx, pair, &fields, remarks));
    fields.found.input = NULL;
    object_hold(made, fields.evidence);
    object_hold(made, fields.counterexample);
    object_hold(made, fields.advice);
    *made = fields;
    return made;
}

static const nqv_comparison *replayed(nqv_context *ctx, const nqv_pair *pair,
                                      const certificate *given)
{
    bounds found = certificate_check(ctx, pair, given);
    if (failed(ctx))
        return NULL;
    if (bounds_verdict(ctx, found) == NQV_UNKNOWN)
        return fail(ctx, NQV_ERROR_PROOF,
                    "the certificate decides nothing: it puts the distance between %.3g and %.3g, "
                    "and the tolerance is %g",
                    found.lower, found.upper, ctx->tolerance);
    return comparison_new(ctx, pair,
                          (nqv_comparison){.claimed = given->claimed,
                                           .found = found,
                                           .method = argument_name(given->kind),
                                           .evidence = given},
                          NULL);
}

nqv_status nqv_compare_check(nqv_context *ctx, const nqv_pair *pair, const char *bytes,
                             size_t length, nqv_comparison **comparison)
{
    call frame = call_begin(ctx);
    const nqv_comparison *found = NULL;
    if (call_needs(ctx, pair) && call_given(ctx, bytes, "the certificate") &&
        call_given(ctx, comparison, "the result"))
        found = replayed(ctx, pair, certificate_read(ctx, bytes, length));
    if (comparison)
        *comparison = call_result(ctx, found);
    return call_status(ctx, frame);
}

const char *nqv_comparison_claim(const nqv_comparison *comparison)
{
    return comparison ? relation_name(comparison->claimed) : NULL;
}

nqv_verdict nqv_comparison_verdict(const nqv_comparison *comparison)
{
    return comparison ? comparison->verdict : NQV_UNKNOWN;
}

double nqv_comparison_lower(const nqv_comparison *comparison)
{
    return comparison ? comparison->found.lower : 0;
}

double nqv_comparison_upper(const nqv_comparison *comparison)
{
    return comparison ? comparison->found.upper : 1;
}

static const char *or_empty(const char *string)
{
    return string ? string : "";
}

const char *nqv_comparison_method(const nqv_comparison *comparison)
{
    return comparison ? or_empty(comparison->method) : NULL;
}

const char *nqv_comparison_reason(const nqv_comparison *comparison)
{
    return comparison ? comparison->reason : NULL;
}

const char *nqv_comparison_advice(const nqv_comparison *comparison)
{
    return comparison ? or_empty(comparison->advice) : NULL;
}

const char *nqv_comparison_assumption(const nqv_comparison *comparison)
{
    return comparison ? or_empty(comparison->found.assumes ? ASSUMPTION_TEXT : NULL) : NULL;
}

size_t nqv_comparison_line(const nqv_comparison *comparison, size_t side)
{
    return comparison && side < SIDES ? comparison->lines[side] : 0;
}

const char *nqv_comparison_witness(const nqv_comparison *comparison)
{
    return comparison ? or_empty(comparison->preparation) : NULL;
}

const char *nqv_comparison_certificate(nqv_context *ctx, const nqv_comparison *comparison)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, comparison))
        return call_text(ctx, frame, NULL);
    nqv_comparison *cache = object_cache(comparison);
    if (comparison->evidence && !comparison->evidence_text)
        cache->evidence_text = object_hold(cache, certificate_text(ctx, comparison->evidence));
    return call_text(ctx, frame, or_empty(comparison->evidence_text));
}

nqv_proof *nqv_comparison_counterexample(const nqv_comparison *comparison)
{
    return comparison ? object_publish(comparison->counterexample) : NULL;
}

void nqv_comparison_release(nqv_comparison *comparison)
{
    object_release(comparison);
}
