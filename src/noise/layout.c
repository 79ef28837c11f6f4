#include "noise/layout.h"

#include <math.h>
#include <stdlib.h>

#define WORK_PER_SUBJECT 100
#define HALF_WORD 32

/* Coordinates are cut off here, so that their differences are finite. */
#define FARTHEST 1e100

static point point_of(coordinates place)
{
    double y = place.count > 1 ? place.values[1] : 0;
    return (point){fmax(-FARTHEST, fmin(place.values[0], FARTHEST)),
                   fmax(-FARTHEST, fmin(y, FARTHEST))};
}

point layout_point(const layout *plan, size_t subject, uint32_t step)
{
    coordinates place = atlas_find(plan->places, subject, step);
    return place.count > 0 ? point_of(place) : plan->homes[subject];
}

void layout_include(layout *plan, point included)
{
    plan->least = (point){fmin(plan->least.x, included.x), fmin(plan->least.y, included.y)};
    plan->greatest =
        (point){fmax(plan->greatest.x, included.x), fmax(plan->greatest.y, included.y)};
}

static int ascending(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first;
    uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* A square grid in the order of the names, spaced like the subjects above it. Each of `homeless`
 * is a name in its high half, and a subject in its low. */
static void put_on_grid(layout *plan, uint64_t *homeless, size_t count)
{
    size_t placed = plan->count - count;
    size_t columns = (size_t)ceil(sqrt((double)count));
    point corner = {0, 0};
    double spacing = 1;
    if (placed > 0) {
        double side = fmax(plan->greatest.x - plan->least.x, plan->greatest.y - plan->least.y);
        spacing = side > 0 ? side / sqrt((double)placed) : 1;
        corner = (point){plan->least.x, plan->greatest.y + 2 * spacing};
    }
    qsort(homeless, count, sizeof *homeless, ascending);
    for (size_t i = 0; i < count; i++) {
        size_t row = i / columns;
        point home = {corner.x + spacing * (double)(i % columns), corner.y + spacing * (double)row};
        plan->homes[(uint32_t)homeless[i]] = home;
        layout_include(plan, home);
    }
}

layout *layout_new(nqv_context *ctx, const nqv_error_model *model)
{
    scope temporaries = scope_open(ctx);
    bool of_qubits = model->file && model->file->is_circuit;
    size_t count = of_qubits ? model->file->qubits : model->matrix->detectors;
    layout *plan = object_new(ctx, sizeof *plan);
    point *homes = object_hold(plan, array_new(ctx, count, sizeof *homes));
    uint64_t *homeless = array_new(ctx, count, sizeof *homeless);
    if (!plan || !homes || !homeless)
        return scope_keep(ctx, temporaries, NULL);
    *plan = (layout){.places = of_qubits ? model->qubit_places : model->detector_places,
                     .count = count,
                     .homes = homes,
                     .least = {INFINITY, INFINITY},
                     .greatest = {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < count && context_spend(ctx, WORK_PER_SUBJECT); i++) {
        coordinates place = atlas_find(plan->places, i, 0);
        if (place.count > 0) {
            homes[i] = point_of(place);
            layout_include(plan, homes[i]);
        } else {
            homeless[plan->on_grid++] =
                (uint64_t)(of_qubits ? model->file->qubit_names[i] : i) << HALF_WORD | i;
        }
    }
    if (count == 0)
        layout_include(plan, (point){0, 0});
    if (plan->on_grid > 0 && !failed(ctx))
        put_on_grid(plan, homeless, plan->on_grid);
    return scope_keep(ctx, temporaries, plan);
}
