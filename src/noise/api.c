/* The public calls on error models. */
#include "base/call.h"
#include "base/limits.h"
#include "noise/tally.h"

#define UNSTATED_PROBABILITY 0.5

static bool count_is_allowed(nqv_context *ctx, const char *things, size_t count, size_t limit)
{
    if (count > limit)
        fail(ctx, NQV_ERROR_LIMIT, "there are %zu %s, and the limit is %zu", count, things, limit);
    return !failed(ctx);
}

static void tally_column(nqv_context *ctx, tally *errors, uint32_t number, const size_t *rows,
                         size_t count, double probability)
{
    scope temporaries = scope_open(ctx);
    size_t height = errors->matrix->detectors + errors->matrix->observables;
    uint32_t *symptoms = array_new(ctx, count, sizeof *symptoms);
    for (size_t i = 0; symptoms && i < count; i++) {
        if (rows[i] >= height)
            fail(ctx, NQV_ERROR_ARGUMENT, "column %u names row %zu, and there are only %zu rows",
                 number, rows[i], height);
        symptoms[i] = (uint32_t)rows[i];
    }
    if (!(probability >= 0 && probability <= 1))
        fail(ctx, NQV_ERROR_ARGUMENT, "the probability of column %u must be from 0 to 1, not %g",
             number, probability);
    if (symptoms && probability > 0)
        tally_error(ctx, errors, (column){symptoms, column_normalise(symptoms, count)}, probability,
                    (error_site){.when.step = number});
    scope_close(ctx, temporaries);
}

static bool starts_ascend(nqv_context *ctx, const size_t *starts, size_t columns)
{
    for (size_t j = 0; j < columns && !failed(ctx); j++)
        if (starts[j + 1] < starts[j])
            fail(ctx, NQV_ERROR_ARGUMENT, "column %zu starts at %zu, after its end at %zu", j,
                 starts[j], starts[j + 1]);
    return count_is_allowed(ctx, "entries", starts[columns] - starts[0], LIMIT_MODEL_SYMPTOMS);
}

nqv_error_model *nqv_error_model_from_columns(nqv_context *ctx, size_t detectors,
                                              size_t observables, size_t columns,
                                              const size_t *starts, const size_t *rows,
                                              const double *probabilities)
{
    call frame = call_begin(ctx);
    if (!call_given(ctx, starts, "starts") || !call_given(ctx, rows, "rows") ||
        !count_is_allowed(ctx, "detectors", detectors, LIMIT_DETECTORS) ||
        !count_is_allowed(ctx, "observables", observables, LIMIT_OBSERVABLES) ||
        !count_is_allowed(ctx, "columns", columns, LIMIT_MODEL_SYMPTOMS) ||
        !starts_ascend(ctx, starts, columns))
        return call_handle(ctx, frame, NULL);
    if (observables == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "the model has no observable");
    tally *errors = tally_new(ctx, NULL, detectors, observables);
    for (uint32_t j = 0; errors && j < columns && !failed(ctx); j++)
        tally_column(ctx, errors, j, rows + starts[j], starts[j + 1] - starts[j],
                     probabilities ? probabilities[j] : UNSTATED_PROBABILITY);
    return call_handle(ctx, frame, tally_model(ctx, errors));
}

size_t nqv_error_model_detector_count(const nqv_error_model *model)
{
    return model ? model->matrix->detectors : 0;
}

size_t nqv_error_model_observable_count(const nqv_error_model *model)
{
    return model ? model->matrix->observables : 0;
}

size_t nqv_error_model_fault_count(const nqv_error_model *model)
{
    return model ? model->matrix->count : 0;
}

static size_t copy_out(column flipped, size_t first, size_t *numbers, size_t capacity)
{
    for (size_t i = 0; numbers && i < flipped.count && i < capacity; i++)
        numbers[i] = flipped.symptoms[i] - first;
    return flipped.count;
}

size_t nqv_error_model_fault_detectors(const nqv_error_model *model, size_t fault, size_t *numbers,
                                       size_t capacity)
{
    if (!model || fault >= model->matrix->count)
        return 0;
    return copy_out(checks_detectors_of(model->matrix, fault), 0, numbers, capacity);
}

size_t nqv_error_model_fault_observables(const nqv_error_model *model, size_t fault,
                                         size_t *numbers, size_t capacity)
{
    if (!model || fault >= model->matrix->count)
        return 0;
    return copy_out(checks_observables_of(model->matrix, fault), model->matrix->detectors, numbers,
                    capacity);
}

size_t nqv_error_model_fault_line(const nqv_error_model *model, size_t fault)
{
    if (!model || fault >= model->matrix->count)
        return 0;
    moment when = model->origins[fault].first.when;
    return model->file ? model->file->instructions[when.index].line : (size_t)when.step + 1;
}

static bool has_fault(nqv_context *ctx, const nqv_error_model *model, size_t fault)
{
    if (fault >= model->matrix->count)
        fail(ctx, NQV_ERROR_ARGUMENT, "there is no fault %zu: the model has %zu", fault,
             model->matrix->count);
    return !failed(ctx);
}

/* Has the model hold a string in place of the one in a slot of its own. */
static const char *show(const nqv_error_model *model, const char **slot, const char *string)
{
    if (!object_hold(model, string))
        return NULL;
    if (*slot)
        object_drop(model, *slot);
    *slot = string;
    return string;
}

const char *nqv_error_model_fault_text(nqv_context *ctx, const nqv_error_model *model, size_t fault)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, model) || !has_fault(ctx, model, fault))
        return call_text(ctx, frame, NULL);
    nqv_error_model *cache = object_cache(model);
    text *out = text_new(ctx);
    model_describe(out, model, fault);
    return call_text(ctx, frame, show(model, &cache->shown_fault, text_string(out)));
}

const char *nqv_error_model_text(nqv_context *ctx, const nqv_error_model *model)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, model))
        return call_text(ctx, frame, NULL);
    nqv_error_model *cache = object_cache(model);
    if (!cache->shown_text)
        show(model, &cache->shown_text, model_text(ctx, model));
    return call_text(ctx, frame, cache->shown_text);
}

const char *nqv_error_model_picture(nqv_context *ctx, const nqv_error_model *model,
                                    const size_t *faults, size_t count)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, model) || (count > 0 && !call_given(ctx, faults, "faults")))
        return call_text(ctx, frame, NULL);
    for (size_t i = 0; i < count; i++)
        if (!has_fault(ctx, model, faults[i]))
            return call_text(ctx, frame, NULL);
    nqv_error_model *cache = object_cache(model);
    return call_text(ctx, frame,
                     show(model, &cache->shown_picture, model_picture(ctx, model, faults, count)));
}

void nqv_error_model_release(nqv_error_model *model)
{
    object_release(model);
}
