#include "noise/atlas.h"

#include "base/list.h"

#include <math.h>
#include <stdlib.h>

#define WORK_PER_ITEM 5

typedef struct landmark {
    uint32_t subject;
    uint32_t step;
    uint32_t start; /* in `values` */
    uint32_t count;
} landmark;

struct atlas {
    landmark *marks; /* by subject, and then by step */
    size_t count;
    size_t capacity;
    double *values;
    size_t value_count;
    size_t value_capacity;
};

typedef struct survey {
    nqv_context *ctx;
    const listing *file;
    atlas *places;
    double *offsets;
    size_t first_detector; /* the next of a circuit, or the shift of a list */
} survey;

/* Stores an instruction's shifted arguments. A sum that overflows ends them. */
static landmark store_values(survey *in, const instruction *at, uint32_t step)
{
    atlas *places = in->places;
    landmark mark = {.step = step, .start = (uint32_t)places->value_count};
    for (; mark.count < at->argument_count; mark.count++) {
        double value =
            in->file->arguments[at->first_argument + mark.count] + in->offsets[mark.count];
        double *values = array_grow(in->ctx, places, places->values, places->value_count,
                                    &places->value_capacity, sizeof *values);
        if (!values)
            break;
        places->values = values;
        if (!isfinite(value))
            break;
        values[places->value_count++] = value;
    }
    return mark;
}

static void add_mark(survey *in, landmark mark, size_t subject)
{
    atlas *places = in->places;
    if (mark.count == 0)
        return;
    landmark *marks =
        array_grow(in->ctx, places, places->marks, places->count, &places->capacity, sizeof *marks);
    if (!marks)
        return;
    places->marks = marks;
    mark.subject = (uint32_t)subject;
    marks[places->count++] = mark;
}

static void visit(survey *in, moment now, target_kind kind)
{
    const instruction *at = &in->file->instructions[now.index];
    const target *targets = in->file->targets + at->first_target;
    effect does = at->code->effect;
    if (does == EFFECT_SHIFT) {
        for (size_t i = 0; i < at->argument_count; i++)
            in->offsets[i] += in->file->arguments[at->first_argument + i];
        in->first_detector += at->number;
    } else if (does == EFFECT_DETECTOR && kind == TARGET_DETECTOR) {
        add_mark(in, store_values(in, at, now.step), in->first_detector++);
    } else if (does == EFFECT_LOCATE && at->target_count > 0 && targets[0].kind == kind) {
        landmark mark = store_values(in, at, now.step);
        for (size_t i = 0; i < at->target_count; i++)
            add_mark(in, mark, in->first_detector + targets[i].value);
    }
}

static int by_subject(const void *first, const void *second)
{
    const landmark *a = first;
    const landmark *b = second;
    if (a->subject != b->subject)
        return a->subject < b->subject ? -1 : 1;
    return (a->step > b->step) - (a->step < b->step);
}

const atlas *atlas_new(nqv_context *ctx, const listing *file, target_kind kind)
{
    scope temporaries = scope_open(ctx);
    size_t widest = 0;
    for (size_t i = 0; i < file->count; i++)
        if (file->instructions[i].argument_count > widest)
            widest = file->instructions[i].argument_count;
    survey in = {ctx, file, object_new(ctx, sizeof(atlas)), NULL, 0};
    in.offsets = array_zeroed(ctx, widest, sizeof(double));
    if (!in.places || !in.offsets)
        return scope_keep(ctx, temporaries, NULL);
    for (moment now = {0}; now.step < file->steps; now = moment_after(file, now)) {
        if (!context_spend(ctx,
                           WORK_PER_ITEM * (1.0 + file->instructions[now.index].argument_count)))
            break;
        visit(&in, now, kind);
    }
    if (in.places->count > 0 && !failed(ctx))
        qsort(in.places->marks, in.places->count, sizeof(landmark), by_subject);
    return scope_keep(ctx, temporaries, in.places);
}

coordinates atlas_find(const atlas *places, size_t subject, uint32_t step)
{
    if (!places)
        return (coordinates){0};
    landmark sought = {.subject = (uint32_t)subject, .step = step};
    size_t after = 0;
    for (size_t end = places->count; after < end;) {
        size_t middle = after + (end - after) / 2;
        if (by_subject(&places->marks[middle], &sought) <= 0)
            after = middle + 1;
        else
            end = middle;
    }
    size_t found = after > 0 && places->marks[after - 1].subject == subject ? after - 1 : after;
    if (found == places->count || places->marks[found].subject != subject)
        return (coordinates){0};
    return (coordinates){places->values + places->marks[found].start, places->marks[found].count};
}
