/* From a file's listing to its model. */
#include "base/limits.h"
#include "noise/tally.h"

#define WORK_PER_TARGET 5

static bool spend_on(nqv_context *ctx, const instruction *at)
{
    return context_spend(ctx, WORK_PER_TARGET * (1.0 + at->target_count));
}

/* One more than the highest detector of a list. `culprit` follows the walk. */
static size_t count_detectors(nqv_context *ctx, const listing *file, const instruction **culprit)
{
    uint64_t shift = 0;
    uint64_t count = 0;
    for (moment now = {0}; now.step < file->steps && !failed(ctx); now = moment_after(file, now)) {
        const instruction *at = &file->instructions[now.index];
        const target *targets = file->targets + at->first_target;
        *culprit = at;
        if (spend_on(ctx, at) && at->code->effect == EFFECT_SHIFT)
            shift += at->number;
        for (size_t i = 0; i < at->target_count; i++)
            if (targets[i].kind == TARGET_DETECTOR && shift + targets[i].value >= count)
                count = shift + targets[i].value + 1;
        if (count > LIMIT_DETECTORS)
            fail(ctx, NQV_ERROR_LIMIT,
                 "with the shifts so far this is past the limit of %d detectors", LIMIT_DETECTORS);
    }
    return (size_t)count;
}

static column listed_symptoms(const tally *errors, const instruction *at, size_t shift,
                              uint32_t *room)
{
    const target *targets = errors->file->targets + at->first_target;
    for (size_t i = 0; i < at->target_count; i++)
        room[i] =
            targets[i].value +
            (uint32_t)(targets[i].kind == TARGET_DETECTOR ? shift : errors->matrix->detectors);
    return (column){room, column_normalise(room, at->target_count)};
}

tally *tally_list(nqv_context *ctx, const listing *file, const instruction **culprit)
{
    scope temporaries = scope_open(ctx);
    size_t longest = 0;
    for (size_t i = 0; i < file->count; i++)
        if (file->instructions[i].target_count > longest)
            longest = file->instructions[i].target_count;
    const instruction *at = NULL;
    tally *errors = tally_new(ctx, file, count_detectors(ctx, file, &at), file->observables);
    uint32_t *room = array_new(ctx, longest, sizeof *room);
    size_t shift = 0;
    for (moment now = {0}; errors && room && now.step < file->steps && !failed(ctx);
         now = moment_after(file, now)) {
        at = &file->instructions[now.index];
        if (spend_on(ctx, at) && at->code->effect == EFFECT_SHIFT)
            shift += at->number;
        double probability = error_probability(file, at, 0);
        if (probability > 0)
            tally_error(ctx, errors, listed_symptoms(errors, at, shift, room), probability,
                        (error_site){.when = now});
    }
    if (failed(ctx))
        *culprit = at;
    return scope_keep(ctx, temporaries, errors);
}

static bool has_noise(const listing *file)
{
    for (size_t i = 0; i < file->count; i++)
        for (unsigned paulis = 0; paulis < PAIR_PAULIS; paulis++)
            if (file->instructions[i].target_count > 0 &&
                error_probability(file, &file->instructions[i], paulis) > 0)
                return true;
    return false;
}

static void require_question(nqv_context *ctx, const listing *file, const instruction **culprit)
{
    const char *whole = file->is_circuit ? "circuit" : "model";
    if (file->observables == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "the %s has no observable: name one with %s", whole,
             file->is_circuit ? "OBSERVABLE_INCLUDE" : "a target such as L0");
    else if (!has_noise(file))
        fail(ctx, NQV_ERROR_ARGUMENT, "the %s has no noise: no error has a probability above 0",
             whole);
    if (failed(ctx) && file->count > 0)
        *culprit = &file->instructions[file->count - 1];
}

nqv_error_model *model_of_listing(nqv_context *ctx, const listing *file, const char *path,
                                  const instruction **culprit)
{
    if (!file || failed(ctx))
        return NULL;
    scope temporaries = scope_open(ctx);
    context_stage(ctx, "finding the faults", -1);
    tally *errors = (file->is_circuit ? tally_circuit : tally_list)(ctx, file, culprit);
    if (errors)
        require_question(ctx, file, culprit);
    nqv_error_model *model = scope_keep(ctx, temporaries, tally_model(ctx, errors));
    if (model) {
        model->path = object_hold(model, string_print(ctx, "%s", path));
        model->file = object_hold(model, file);
        model->detector_places = object_hold(model, atlas_new(ctx, file, TARGET_DETECTOR));
        if (file->is_circuit)
            model->qubit_places = object_hold(model, atlas_new(ctx, file, TARGET_QUBIT));
    }
    return scope_keep(ctx, temporaries, model);
}
