#include "noise/tally.h"

#include "base/limits.h"
#include "base/list.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#define WORK_PER_ERROR 40
#define WORK_PER_SYMPTOM 3

tally *tally_new(nqv_context *ctx, const listing *file, size_t detectors, size_t observables)
{
    scope temporaries = scope_open(ctx);
    tally *errors = object_new(ctx, sizeof *errors);
    if (errors)
        *errors = (tally){.file = file,
                          .matrix = object_hold(errors, checks_new(ctx, detectors, observables))};
    return scope_keep(ctx, temporaries, errors);
}

/* Time first. Within an application the order of `paulis` puts errors on one qubit early. */
static int site_order(const error_site *first, const error_site *second)
{
    if (first->when.step != second->when.step)
        return first->when.step < second->when.step ? -1 : 1;
    if (first->target != second->target)
        return first->target < second->target ? -1 : 1;
    return first->paulis - second->paulis;
}

/* The step of a site, or of the start of its chain. */
static uint32_t choosing_step(const listing *file, const error_site *site)
{
    const instruction *at = &file->instructions[site->when.index];
    return site->when.step - (at->code->effect == EFFECT_OTHERWISE ? at->number : 0);
}

static bool are_alternatives(const listing *file, const error_site *first, const error_site *second)
{
    return file && first->target == second->target &&
           choosing_step(file, first) == choosing_step(file, second);
}

bool model_excludes(const nqv_error_model *model, size_t first, size_t second)
{
    const fault_origin *a = &model->origins[first];
    const fault_origin *b = &model->origins[second];
    return first != second && !a->recurs && !b->recurs &&
           are_alternatives(model->file, &a->first, &b->first);
}

static void merge(const listing *file, fault_origin *known, double probability, error_site site)
{
    double odd = known->probability * (1 - probability) + probability * (1 - known->probability);
    known->probability = odd > DBL_MIN ? odd : DBL_MIN;
    known->recurs = known->recurs || !are_alternatives(file, &known->first, &site);
    if (site_order(&site, &known->first) < 0)
        known->first = site;
}

void tally_error(nqv_context *ctx, tally *errors, column flipped, double probability,
                 error_site site)
{
    if (!context_spend(ctx, WORK_PER_ERROR + WORK_PER_SYMPTOM * (double)flipped.count))
        return;
    size_t known = errors->matrix->count;
    uint32_t fault = checks_enter(ctx, errors->matrix, flipped);
    if (fault == NO_COLUMN)
        return;
    if (fault < known) {
        merge(errors->file, &errors->origins[fault], probability, site);
        return;
    }
    if (errors->matrix->starts[known + 1] > LIMIT_MODEL_SYMPTOMS)
        fail(ctx, NQV_ERROR_LIMIT, "the faults flip more than %d detectors in all, the limit",
             LIMIT_MODEL_SYMPTOMS);
    fault_origin *origins =
        array_grow(ctx, errors, errors->origins, known, &errors->capacity, sizeof *origins);
    if (!origins)
        return;
    errors->origins = origins;
    origins[fault] = (fault_origin){probability > DBL_MIN ? probability : DBL_MIN, site, false};
}

static int earlier(const void *first, const void *second)
{
    return site_order(&(*(const fault_origin *const *)first)->first,
                      &(*(const fault_origin *const *)second)->first);
}

/* Moves column order[i] to position i, with arrays that have no room to spare. */
static void permute_columns(nqv_context *ctx, checks *matrix, const uint32_t *order)
{
    size_t total = matrix->starts[matrix->count];
    uint32_t *position = array_new(ctx, matrix->count, sizeof *position);
    uint32_t *starts = object_hold(matrix, array_new(ctx, matrix->count + 1, sizeof *starts));
    uint32_t *symptoms = object_hold(matrix, array_new(ctx, total + 1, sizeof *symptoms));
    if (!position || !starts || !symptoms)
        return;
    starts[0] = 0;
    for (uint32_t i = 0; i < matrix->count; i++) {
        column moved = checks_column(matrix, order[i]);
        memcpy(symptoms + starts[i], moved.symptoms, moved.count * sizeof *symptoms);
        starts[i + 1] = starts[i] + (uint32_t)moved.count;
        position[order[i]] = i;
    }
    for (size_t i = 0; i < matrix->slot_count; i++) {
        uint32_t held = (uint32_t)matrix->slots[i];
        if (held != 0)
            matrix->slots[i] ^= held ^ (position[held - 1] + 1);
    }
    object_drop(matrix, matrix->starts);
    object_drop(matrix, matrix->symptoms);
    matrix->starts = starts;
    matrix->symptoms = symptoms;
    matrix->start_capacity = matrix->count + 1;
    matrix->symptom_capacity = total + 1;
}

/* Puts the faults in the order of their sites, and returns their origins. */
static const fault_origin *sort_faults(nqv_context *ctx, tally *errors)
{
    scope temporaries = scope_open(ctx);
    size_t count = errors->matrix->count;
    const fault_origin **sorted = array_new(ctx, count, sizeof(const fault_origin *));
    uint32_t *order = array_new(ctx, count, sizeof *order);
    fault_origin *origins = array_new(ctx, count, sizeof *origins);
    if (!sorted || !order || !origins)
        return scope_keep(ctx, temporaries, NULL);
    for (size_t i = 0; i < count; i++)
        sorted[i] = &errors->origins[count - 1 - i];
    qsort(sorted, count, sizeof(const fault_origin *), earlier);
    for (size_t i = 0; i < count; i++) {
        origins[i] = *sorted[i];
        order[i] = (uint32_t)(sorted[i] - errors->origins);
    }
    object_drop(errors, errors->origins);
    errors->origins = NULL;
    permute_columns(ctx, errors->matrix, order);
    return scope_keep(ctx, temporaries, origins);
}

nqv_error_model *tally_model(nqv_context *ctx, tally *errors)
{
    scope temporaries = scope_open(ctx);
    nqv_error_model *model = object_new(ctx, sizeof *model);
    if (!model || !errors)
        return scope_keep(ctx, temporaries, NULL);
    bool came_backward = errors->file && errors->file->is_circuit;
    model->origins = object_hold(model, came_backward ? sort_faults(ctx, errors) : errors->origins);
    model->matrix = object_hold(model, errors->matrix);
    return scope_keep(ctx, temporaries, model);
}
