/* Each detector gets a *colour*, a hash of the colours of the faults on it, again and again until
 * the colours part no further. Two detectors of one colour are then marked in two copies, and so on
 * until all colours differ. Equal colours in the two copies are a guess at a permutation. */
#include "distance/symmetries.h"

#include "base/scatter.h"
#include "bound/forest.h"
#include "distance/basis.h"

#include <stdlib.h>
#include <string.h>

#define WORK_PER_SYMPTOM 3
#define WORK_PER_DETECTOR 80

/* A lattice is fixed by far fewer marks than this. */
#define MOST_MARKS 16

typedef struct shade {
    uint64_t colour;
    uint32_t detector;
} shade;

typedef struct colouring {
    const shade *shades; /* ascending */
    size_t classes;
    uint64_t digest;
} colouring;

typedef struct finder {
    nqv_context *ctx;
    const checks *matrix;
    const checks *shapes; /* the same faults without their observables */
    double last_work;
} finder;

static int by_colour(const void *first, const void *second)
{
    const shade *a = first;
    const shade *b = second;
    if (a->colour != b->colour)
        return a->colour < b->colour ? -1 : 1;
    return (a->detector > b->detector) - (a->detector < b->detector);
}

static bool has_time(const finder *f)
{
    return !failed(f->ctx) && f->ctx->work < f->last_work;
}

static colouring blended(const finder *f, uint64_t *colours, shade *shades)
{
    const checks *shapes = f->shapes;
    for (uint32_t d = 0; d < shapes->detectors; d++)
        shades[d] = (shade){colours[d], d};
    for (size_t fault = 0; fault < shapes->count; fault++) {
        column flipped = checks_column(shapes, fault);
        uint64_t colour = 0;
        for (size_t i = 0; i < flipped.count; i++)
            colour += colours[flipped.symptoms[i]];
        colour = bits_scatter(colour);
        for (size_t i = 0; i < flipped.count; i++)
            shades[flipped.symptoms[i]].colour += colour;
    }
    for (size_t d = 0; d < shapes->detectors; d++)
        colours[d] = shades[d].colour = bits_scatter(shades[d].colour);
    qsort(shades, shapes->detectors, sizeof *shades, by_colour);
    colouring made = {.shades = shades};
    for (size_t i = 0; i < shapes->detectors; i++) {
        made.classes += i == 0 || shades[i].colour != shades[i - 1].colour;
        made.digest += shades[i].colour;
    }
    context_spend(f->ctx, WORK_PER_SYMPTOM * (double)shapes->starts[shapes->count] +
                              WORK_PER_DETECTOR * (double)shapes->detectors);
    return made;
}

/* From `before` with a detector marked; or, if it has no shades, from nothing. */
static colouring refined(const finder *f, colouring before, uint32_t marked)
{
    size_t count = f->shapes->detectors;
    uint64_t *colours = array_new(f->ctx, count, sizeof *colours);
    shade *shades = array_new(f->ctx, count, sizeof *shades);
    if (!shades)
        return (colouring){0};
    for (size_t i = 0; i < count; i++)
        colours[before.shades ? before.shades[i].detector : i] =
            before.shades ? before.shades[i].colour + (before.shades[i].detector == marked) : 1;
    colouring after = blended(f, colours, shades);
    while (after.classes > before.classes && after.classes < count && has_time(f)) {
        before = after;
        after = blended(f, colours, shades);
    }
    return after;
}

/* The matrix whose detectors are all symptoms, and whose observables are those of each fault's
 * image. NULL, with no failure, if an image is no fault. */
static const checks *with_images(const finder *f, const uint32_t *images)
{
    const checks *matrix = f->matrix;
    size_t symptoms = matrix->detectors + matrix->observables;
    checks *both = checks_new(f->ctx, symptoms, matrix->observables);
    uint32_t *room = array_new(f->ctx, symptoms + matrix->observables, sizeof *room);
    for (size_t fault = 0; room && fault < matrix->count; fault++) {
        column shape = checks_column(f->shapes, fault);
        for (size_t i = 0; i < shape.count; i++)
            room[i] = images[shape.symptoms[i]];
        uint32_t image =
            checks_find(f->shapes, (column){room, column_normalise(room, shape.count)});
        if (image == NO_COLUMN)
            return NULL;
        column own = checks_column(matrix, fault);
        column theirs = checks_observables_of(matrix, image);
        memcpy(room, own.symptoms, own.count * sizeof *room);
        for (size_t i = 0; i < theirs.count; i++)
            room[own.count + i] = theirs.symptoms[i] + (uint32_t)matrix->observables;
        checks_enter(f->ctx, both, (column){room, own.count + theirs.count});
    }
    return failed(f->ctx) ? NULL : both;
}

/* The symmetry that turns the detectors of one colouring into those of the other, or NULL. */
static const lists *completed(const finder *f, colouring from, colouring to)
{
    nqv_context *ctx = f->ctx;
    size_t count = f->matrix->detectors;
    uint32_t *images = array_new(ctx, 2 * count, sizeof *images);
    for (size_t i = 0; images && i < count; i++) {
        images[from.shades[i].detector] = to.shades[i].detector;
        images[count + to.shades[i].detector] = from.shades[i].detector;
    }
    const basis *eliminated = images ? basis_of_all(ctx, with_images(f, images)) : NULL;
    lists *sums = eliminated ? lists_of_singles(ctx, (column){images + count, count}) : NULL;
    for (size_t k = 0; sums && k < f->matrix->observables; k++)
        if (!basis_explains(ctx, eliminated, k, sums) || !lists_close(ctx, sums))
            return NULL;
    return sums;
}

/* A symmetry that turns the detector at a position of one colouring into that at `other` of the
 * second, or NULL. */
static const lists *matched(const finder *f, const colouring sides[2], size_t position,
                            size_t other, size_t marks)
{
    size_t count = f->matrix->detectors;
    scope temporaries = scope_open(f->ctx);
    colouring next[2] = {refined(f, sides[0], sides[0].shades[position].detector),
                         refined(f, sides[1], sides[1].shades[other].detector)};
    const lists *found = NULL;
    if (!has_time(f) || marks > MOST_MARKS || next[0].digest != next[1].digest)
        return scope_keep(f->ctx, temporaries, NULL);
    if (next[0].classes == count)
        return scope_keep(f->ctx, temporaries, completed(f, next[0], next[1]));
    size_t first = 0;
    while (next[0].shades[first].colour != next[0].shades[first + 1].colour)
        first++;
    for (size_t i = first; !found && has_time(f) && i < count &&
                           next[1].shades[i].colour == next[0].shades[first].colour;
         i++)
        found = matched(f, next, first, i, marks + 1);
    return scope_keep(f->ctx, temporaries, found);
}

const list *symmetries_of(nqv_context *ctx, const checks *matrix, double work)
{
    scope temporaries = scope_open(ctx);
    list *all = list_new(ctx);
    checks *shapes = checks_new(ctx, matrix->detectors, 0);
    uint32_t *reached = forest_new(ctx, matrix->detectors);
    for (size_t fault = 0; fault < matrix->count; fault++)
        checks_enter(ctx, shapes, checks_detectors_of(matrix, fault));
    if (failed(ctx) || shapes->count < matrix->count)
        return scope_keep(ctx, temporaries, all);
    finder f = {ctx, matrix, shapes, ctx->work + work};
    colouring plain = refined(&f, (colouring){0}, 0);
    for (size_t first = 0, i = 1; plain.shades && has_time(&f) && i < matrix->detectors; i++) {
        if (plain.shades[i].colour != plain.shades[first].colour)
            first = i;
        if (forest_root(reached, plain.shades[first].detector) ==
            forest_root(reached, plain.shades[i].detector))
            continue;
        const lists *found = matched(&f, (colouring[]){plain, plain}, first, i, 1);
        if (found && list_push(ctx, all, found))
            for (uint32_t d = 0; d < matrix->detectors; d++)
                forest_join(reached, d, found->items[d]);
    }
    return scope_keep(ctx, temporaries, all);
}
