/* A fault for people, and a model for other tools. */
#include "base/escape.h"
#include "noise/model.h"

#include <float.h>

#define WORK_PER_LINE 500

/* A description ends after this many factors, symptoms or coordinates. */
#define MOST_NAMED 12

static void describe_rounds(text *out, const listing *file, moment when, uint32_t block)
{
    text_print(out, "round %u", moment_round(file, when, block) + 1);
    for (block = file->instructions[block].block; block != NO_BLOCK;
         block = file->instructions[block].block)
        text_print(out, " of round %u", moment_round(file, when, block) + 1);
}

void moment_describe(text *out, const listing *file, moment when)
{
    uint32_t block = file->instructions[when.index].block;
    if (block == NO_BLOCK)
        return;
    text_append(out, ", ");
    describe_rounds(out, file, when, block);
}

/* Each after a space. Returns how many are left out. */
static size_t append_symptoms(text *out, const checks *matrix, size_t fault, size_t most)
{
    column flipped = checks_column(matrix, fault);
    size_t shown = flipped.count < most ? flipped.count : most;
    for (size_t i = 0; i < shown; i++) {
        size_t symptom = flipped.symptoms[i];
        bool detector = symptom < matrix->detectors;
        text_print(out, " %c%zu", detector ? 'D' : 'L',
                   detector ? symptom : symptom - matrix->detectors);
    }
    return flipped.count - shown;
}

typedef struct place_list {
    coordinates places[MOST_NAMED];
    size_t count;
    bool incomplete;
} place_list;

static void note_place(place_list *noted, coordinates place)
{
    if (place.count == 0 || noted->count == MOST_NAMED)
        noted->incomplete = true;
    else
        noted->places[noted->count++] = place;
}

/* All or none, so that they pair off with what was named. */
static void describe_places(text *out, const place_list *noted)
{
    for (size_t i = 0; i < noted->count && !noted->incomplete; i++) {
        const char *joint = i + 1 == noted->count ? " and " : ", ";
        text_append(out, i == 0 ? ", at " : joint);
        coordinates place = noted->places[i];
        for (size_t k = 0; k < place.count && k < MOST_NAMED; k++)
            text_print(out, "%c%g", k ? ',' : '(', place.values[k]);
        text_append(out, place.count > MOST_NAMED ? ",…)" : ")");
    }
}

unsigned site_letter(const listing *file, const error_site *site, size_t position)
{
    const instruction *at = &file->instructions[site->when.index];
    switch (at->code->effect) {
    case EFFECT_ERASE:
    case EFFECT_HERALD:
    case EFFECT_FLIP:
    case EFFECT_DEPOLARIZE:
    case EFFECT_CHANNEL:
        return (unsigned)site->paulis >> (LETTER_BITS * position) & LETTER_MASK;
    default:
        return file->targets[at->first_target + site->target + position].letter;
    }
}

/* The product that is applied or measured. A herald alone has I on its qubit. */
static void describe_product(text *out, const nqv_error_model *model, const error_site *site,
                             place_list *noted)
{
    const listing *file = model->file;
    group factors = group_from(file, &file->instructions[site->when.index], site->target);
    size_t named = 0;
    for (size_t i = 0; i < factors.count && named <= MOST_NAMED; i++) {
        unsigned letter = site_letter(file, site, i);
        uint32_t qubit = factors.targets[i].value;
        if (letter == LETTER_I && factors.count > 1)
            continue;
        note_place(noted, atlas_find(model->qubit_places, qubit, site->when.step));
        if (named++ == MOST_NAMED)
            text_append(out, "*…");
        else
            text_print(out, "%s%c%u", named > 1 ? "*" : "", LETTERS[letter],
                       file->qubit_names[qubit]);
    }
}

static void describe_error(text *out, const nqv_error_model *model, const error_site *site,
                           place_list *noted)
{
    const opcode *code = model->file->instructions[site->when.index].code;
    if (code->effect == EFFECT_PAD) {
        text_print(out, " a flip of result %u of ", site->target + 1);
    } else if (code->effect == EFFECT_MEASURE || code->effect == EFFECT_MEASURE_RESET) {
        text_append(out, " a flipped result for ");
        describe_product(out, model, site, noted);
        text_append(out, " of ");
    } else {
        text_append(out, effect_has_result(code->effect) ? " a herald with " : " ");
        describe_product(out, model, site, noted);
        text_append(out, " of ");
    }
    text_append(out, code->name);
}

static void describe_symptoms(text *out, const nqv_error_model *model, size_t fault,
                              place_list *noted)
{
    size_t more = append_symptoms(out, model->matrix, fault, MOST_NAMED);
    if (more > 0)
        text_print(out, " and %zu more", more);
    column detectors = checks_detectors_of(model->matrix, fault);
    for (size_t i = 0; i < detectors.count && !noted->incomplete; i++)
        note_place(noted, atlas_find(model->detector_places, detectors.symptoms[i], 0));
}

void model_describe(text *out, const nqv_error_model *model, size_t fault)
{
    const listing *file = model->file;
    const error_site *site = &model->origins[fault].first;
    place_list noted = {0};
    if (!file) {
        text_print(out, "column %u:", site->when.step);
        describe_symptoms(out, model, fault, &noted);
        return;
    }
    const instruction *at = &file->instructions[site->when.index];
    text_print(out, "line %u", at->line);
    moment_describe(out, file, site->when);
    text_append(out, ":");
    if (file->is_circuit)
        describe_error(out, model, site, &noted);
    else
        describe_symptoms(out, model, fault, &noted);
    if (at->tag != 0) {
        text_append(out, file->is_circuit ? "[" : " of error[");
        escape_line(out, file->tags + at->tag);
        text_append(out, "]");
    }
    describe_places(out, &noted);
}

/* The last detector is declared in any case, so that the count is kept. */
static void append_detector(text *out, const nqv_error_model *model, size_t detector)
{
    coordinates place = atlas_find(model->detector_places, detector, 0);
    if (place.count == 0 && detector + 1 < model->matrix->detectors)
        return;
    text_append(out, "detector");
    for (size_t k = 0; k < place.count; k++)
        text_print(out, "%s%.*g", k ? ", " : "(", DBL_DECIMAL_DIG, place.values[k]);
    text_print(out, "%s D%zu\n", place.count ? ")" : "", detector);
}

const char *model_text(nqv_context *ctx, const nqv_error_model *model)
{
    scope temporaries = scope_open(ctx);
    const checks *matrix = model->matrix;
    text *out = text_new(ctx);
    for (size_t i = 0; i < matrix->count && context_spend(ctx, WORK_PER_LINE); i++) {
        text_print(out, "error(%.*g)", DBL_DIG, model->origins[i].probability);
        append_symptoms(out, matrix, i, SIZE_MAX);
        text_append(out, "\n");
    }
    for (size_t i = 0; i < matrix->detectors && context_spend(ctx, WORK_PER_LINE); i++)
        append_detector(out, model, i);
    text_print(out, "logical_observable L%zu\n", matrix->observables - 1);
    return scope_keep(ctx, temporaries, text_string(out));
}
