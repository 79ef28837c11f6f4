#include "bound/symmetry.h"

#include "bound/forest.h"

#define WORK_PER_FAULT 60

static bool is_well_formed(const checks *matrix, const lists *sums)
{
    size_t symptoms = matrix->detectors + matrix->observables;
    if (sums->count != symptoms)
        return false;
    for (size_t i = 0; i < sums->length; i++)
        if (sums->items[i] >= (i < sums->starts[matrix->detectors] ? matrix->detectors : symptoms))
            return false;
    return true;
}

static bool joins_orbits(nqv_context *ctx, const checks *matrix, const lists *sums,
                         uint32_t *orbits)
{
    const lists *uses = lists_transposed(ctx, sums, sums->count);
    uint32_t *room = array_new(ctx, sums->length, sizeof *room);
    bool *is_reached = array_zeroed(ctx, matrix->count, sizeof *is_reached);
    for (uint32_t fault = 0; fault < matrix->count; fault++) {
        if (!context_spend(ctx, WORK_PER_FAULT))
            return false;
        uint32_t image = checks_find(matrix, lists_sum(uses, checks_column(matrix, fault), room));
        if (image == NO_COLUMN || is_reached[image])
            return false;
        is_reached[image] = true;
        forest_join(orbits, fault, image);
    }
    return true;
}

const uint32_t *orbits_of(nqv_context *ctx, const checks *matrix, const list *symmetries)
{
    scope temporaries = scope_open(ctx);
    uint32_t *orbits = forest_new(ctx, matrix->count);
    for (size_t i = 0; orbits && symmetries && i < symmetries->count; i++)
        if (!is_well_formed(matrix, symmetries->items[i]) ||
            !joins_orbits(ctx, matrix, symmetries->items[i], orbits))
            fail(ctx, NQV_ERROR_PROOF, "symmetry %zu does not permute the faults of its view",
                 i + 1);
    if (orbits)
        forest_flatten(orbits, matrix->count);
    return scope_keep(ctx, temporaries, orbits);
}
