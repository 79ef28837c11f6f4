#include "bound/view.h"

#define WORK_PER_SYMPTOM 12

static bool has_observable(const checks *whole, column sum)
{
    return sum.count > 0 && sum.symptoms[sum.count - 1] >= whole->detectors;
}

static bool is_well_formed(const checks *whole, column sum)
{
    for (size_t i = 0; i + 1 < sum.count; i++)
        if (sum.symptoms[i] >= sum.symptoms[i + 1] || sum.symptoms[i] >= whole->detectors)
            return false;
    return sum.count > 0 && sum.symptoms[sum.count - 1] < whole->detectors + whole->observables;
}

static size_t detectors_of(nqv_context *ctx, const checks *whole, const lists *sums)
{
    size_t detectors = 0;
    for (size_t i = 0; i < sums->count; i++) {
        column sum = lists_at(sums, i);
        if (!is_well_formed(whole, sum))
            fail(ctx, NQV_ERROR_PROOF, "sum %zu of a view is not one of the model's detectors",
                 i + 1);
        else if (!has_observable(whole, sum) && detectors++ != i)
            fail(ctx, NQV_ERROR_PROOF, "sum %zu of a view is a detector after an observable",
                 i + 1);
    }
    return detectors;
}

const view *view_new(nqv_context *ctx, const checks *whole, const lists *sums)
{
    if (!whole || !sums)
        return NULL;
    scope temporaries = scope_open(ctx);
    size_t detectors = detectors_of(ctx, whole, sums);
    const lists *uses = lists_transposed(ctx, sums, whole->detectors + whole->observables);
    checks *matrix = checks_new(ctx, detectors, sums->count - detectors);
    uint32_t *images = array_new(ctx, whole->count, sizeof *images);
    uint32_t *image = array_new(ctx, sums->length, sizeof *image);
    view *seen = object_new(ctx, sizeof *seen);
    for (size_t fault = 0; seen && fault < whole->count; fault++) {
        column flipped = checks_column(whole, fault);
        if (!context_spend(ctx, WORK_PER_SYMPTOM * (double)flipped.count))
            break;
        images[fault] = checks_enter(ctx, matrix, lists_sum(uses, flipped, image));
    }
    if (seen)
        *seen = (view){.whole = object_hold(seen, whole),
                       .sums = object_hold(seen, sums),
                       .matrix = object_hold(seen, matrix),
                       .images = object_hold(seen, images)};
    return scope_keep(ctx, temporaries, seen);
}

size_t view_observable(const view *seen, size_t index)
{
    column sum = lists_at(seen->sums, seen->matrix->detectors + index);
    return sum.symptoms[sum.count - 1] - seen->whole->detectors;
}
