#include "bound/terrain.h"

/* The lists must be ascending, or else they take more blocks. */
static sparse_sets sets_of(nqv_context *ctx, const terrain *owner, const lists *all)
{
    lists *places = lists_new(ctx);
    for (size_t i = 0; !failed(ctx) && i < all->count; i++) {
        column members = lists_at(all, i);
        for (size_t k = 0; k < members.count; k++)
            if (k == 0 || members.symptoms[k] / BLOCK_BITS != members.symptoms[k - 1] / BLOCK_BITS)
                lists_push(ctx, places, members.symptoms[k] / BLOCK_BITS);
        lists_close(ctx, places);
    }
    fault_block *blocks = places ? array_zeroed(ctx, places->length, sizeof *blocks) : NULL;
    if (!blocks || !object_hold(owner, blocks) || !object_hold(owner, places))
        return (sparse_sets){0};
    for (size_t i = 0; i < all->count; i++) {
        column members = lists_at(all, i);
        for (size_t k = 0, at = places->starts[i]; k < members.count; k++) {
            at += members.symptoms[k] / BLOCK_BITS != places->items[at];
            blocks_toggle(blocks + at, members.symptoms[k] % BLOCK_BITS);
        }
    }
    return (sparse_sets){places->starts, places->items, blocks};
}

static size_t longest(const uint32_t *starts, size_t count)
{
    size_t most = 0;
    for (size_t i = 0; i < count; i++)
        if (starts[i + 1] - starts[i] > most)
            most = starts[i + 1] - starts[i];
    return most;
}

static size_t most_detectors_of(const checks *matrix)
{
    size_t most = 0;
    for (size_t fault = 0; fault < matrix->count; fault++)
        if (checks_detectors_of(matrix, fault).count > most)
            most = checks_detectors_of(matrix, fault).count;
    return most;
}

/* The orbits in which a fault flips an observable, one after the other. */
static void find_roots(nqv_context *ctx, terrain *ground)
{
    const checks *matrix = ground->matrix;
    const lists *members = lists_transposed(
        ctx, lists_of_singles(ctx, (column){ground->orbits, matrix->count}), matrix->count);
    lists *roots = object_hold(ground, lists_new(ctx));
    for (size_t first = 0; !failed(ctx) && first < matrix->count; first++) {
        column orbit = lists_at(members, first);
        size_t quiet = 0;
        while (quiet < orbit.count &&
               checks_observables_of(matrix, orbit.symptoms[quiet]).count == 0)
            quiet++;
        if (quiet < orbit.count && lists_append(ctx, roots, orbit))
            lists_close(ctx, roots);
    }
    ground->roots = roots;
}

const terrain *terrain_new(nqv_context *ctx, const checks *matrix, const list *symmetries,
                           double work)
{
    scope temporaries = scope_open(ctx);
    const lists *rows = lists_of_rows(ctx, matrix);
    terrain *ground = rows ? object_new(ctx, sizeof *ground) : NULL;
    if (!ground)
        return scope_keep(ctx, temporaries, NULL);
    *ground = (terrain){.matrix = object_hold(ground, matrix),
                        .rows = object_hold(ground, rows),
                        .symmetries = object_hold(ground, symmetries),
                        .orbits = object_hold(ground, orbits_of(ctx, matrix, symmetries)),
                        .blocks = matrix->count / BLOCK_BITS + 1,
                        .longest_column = longest(matrix->starts, matrix->count),
                        .most_detectors = most_detectors_of(matrix),
                        .longest_row = longest(rows->starts, matrix->detectors),
                        .count_overlaps = overlap_counter_of(kernel_best_path())};
    if (!failed(ctx)) {
        find_roots(ctx, ground);
        ground->row_sets = sets_of(ctx, ground, rows);
        const lists *clashes = terrain_clashes(ctx, ground, work);
        ground->clashes = sets_of(ctx, ground, clashes);
        ground->clash_count = clashes ? clashes->length : 0;
    }
    if (!failed(ctx)) {
        ground->most_clash_blocks = longest(ground->clashes.starts, matrix->count);
        ground->row_blocks =
            ground->row_sets.starts[matrix->detectors] / (matrix->detectors + 1) + 1;
    }
    return scope_keep(ctx, temporaries, ground);
}
