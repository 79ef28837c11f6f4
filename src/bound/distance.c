#include "bound/distance.h"

#include "base/call.h"

/* Of a longer witness only so many faults are put in words. */
#define MOST_LISTED 100

struct nqv_distance {
    const ledger *book;
    const size_t *witness;
    const char *reason;
    const char *certificate; /* made when it is first asked for */
};

static void describe_finding(text *out, const finding *found, size_t detectors)
{
    bool has_sums = found->sums->starts[found->detectors] > found->detectors;
    text_print(out, "at least %zu: by %s on %zu %sof the %zu detectors", found->least,
               found->method == BOUND_BY_PATHS ? "shortest paths" : "trying all clusters",
               found->detectors, has_sums ? "sums " : "", detectors);
}

static void describe_lower(text *out, const ledger *book)
{
    if (book->lower == UNBOUNDED)
        text_append(out, "no set of faults flips an observable and no detector");
    else if (book->lower == 1)
        text_append(out, "at least 1: without a fault nothing flips");
    else
        describe_finding(out, book->findings[book->weakest], book->whole->detectors);
}

static void describe_flips(nqv_context *ctx, text *out, const ledger *book)
{
    lists *flipped = lists_new(ctx);
    for (size_t i = 0; i < book->upper; i++)
        lists_append(ctx, flipped, checks_observables_of(book->whole, book->witness.symptoms[i]));
    size_t count = failed(ctx) ? 0 : column_normalise(flipped->items, flipped->length);
    for (size_t k = 0; k < count; k++)
        text_print(out, " L%zu", flipped->items[k] - book->whole->detectors);
}

static void describe_upper(nqv_context *ctx, text *out, const nqv_error_model *model,
                           const ledger *book)
{
    const uint32_t *faults = book->witness.symptoms;
    size_t listed = book->upper < MOST_LISTED ? book->upper : MOST_LISTED;
    text_print(out, "\nat most %zu: %s", book->upper,
               book->upper == 1 ? "this fault flips" : "these faults flip");
    describe_flips(ctx, out, book);
    text_append(out, " and no detector");
    for (size_t i = 0; i < listed; i++) {
        text_append(out, "\n  ");
        model_describe(out, model, faults[i]);
        for (size_t k = 0; k < i; k++)
            if (model_excludes(model, faults[k], faults[i]))
                text_print(out, " (counted, though no run has it with fault %zu of this list)",
                           k + 1);
    }
    if (listed < book->upper)
        text_print(out, "\n  and %zu more", book->upper - listed);
}

const nqv_distance *distance_new(nqv_context *ctx, const nqv_error_model *model, const ledger *book,
                                 const char *obstacle)
{
    if (!book || failed(ctx))
        return NULL;
    if (book->upper != UNBOUNDED &&
        (book->lower > book->upper ||
         !model_replay(ctx, model, book->witness.symptoms, book->witness.count)))
        return fail(ctx, NQV_ERROR_PROOF, "the witness of the distance does not replay");
    size_t *witness = array_new(ctx, book->witness.count, sizeof *witness);
    for (size_t i = 0; witness && i < book->witness.count; i++)
        witness[i] = book->witness.symptoms[i];
    text *out = text_new(ctx);
    describe_lower(out, book);
    if (book->upper != UNBOUNDED)
        describe_upper(ctx, out, model, book);
    if (obstacle)
        text_print(out, "\nthe search stopped: %s", obstacle);
    nqv_distance *made = object_new(ctx, sizeof *made);
    if (made)
        *made = (nqv_distance){object_hold(made, book), object_hold(made, witness),
                               object_hold(made, text_string(out)), NULL};
    return made;
}

nqv_status nqv_distance_check(nqv_context *ctx, const nqv_error_model *model, const char *bytes,
                              size_t length, nqv_distance **distance)
{
    call frame = call_begin(ctx);
    const nqv_distance *found = NULL;
    if (call_needs(ctx, model) && call_given(ctx, bytes, "the certificate") &&
        call_given(ctx, distance, "the result"))
        found = distance_new(ctx, model, ledger_replayed(ctx, model->matrix, bytes, length), NULL);
    if (distance)
        *distance = call_result(ctx, found);
    return call_status(ctx, frame);
}

size_t nqv_distance_lower(const nqv_distance *distance)
{
    return distance ? distance->book->lower : 0;
}

size_t nqv_distance_upper(const nqv_distance *distance)
{
    return distance ? distance->book->upper : NQV_DISTANCE_INFINITE;
}

nqv_verdict nqv_distance_verdict(const nqv_distance *distance, size_t at_least)
{
    if (distance && distance->book->lower >= at_least)
        return NQV_HOLDS;
    return nqv_distance_upper(distance) < at_least ? NQV_REFUTED : NQV_UNKNOWN;
}

const size_t *nqv_distance_witness(const nqv_distance *distance)
{
    return nqv_distance_upper(distance) != NQV_DISTANCE_INFINITE ? distance->witness : NULL;
}

const char *nqv_distance_method(const nqv_distance *distance)
{
    const finding *found = distance ? distance->book->findings[distance->book->weakest] : NULL;
    return found ? bound_method_name(found->method) : "";
}

const char *nqv_distance_reason(const nqv_distance *distance)
{
    return distance ? distance->reason : "";
}

const char *nqv_distance_certificate(nqv_context *ctx, const nqv_distance *distance)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, distance))
        return call_text(ctx, frame, NULL);
    nqv_distance *cache = object_cache(distance);
    if (!cache->certificate)
        cache->certificate = object_hold(distance, ledger_text(ctx, distance->book));
    return call_text(ctx, frame, distance->certificate);
}

void nqv_distance_release(nqv_distance *distance)
{
    object_release(distance);
}
