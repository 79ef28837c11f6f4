/* A wrong measurement flips a check's detectors in two rounds, and turns each fault before it into
 * the same fault after it. So the *links* from round to round are sought among the faults with two
 * detectors: first those whose detectors are at one place, then those that are the difference of
 * the most pairs of faults. */
#include "distance/views.h"

#include <stdlib.h>

#define WORK_PER_PAIR 50

typedef struct link {
    uint32_t fault;
    uint32_t pairs;
    bool stays; /* its detectors agree in two coordinates, or in the first of two */
} link;

/* A detector's place in the history of its check. */
typedef struct descent {
    uint32_t arrival; /* the link from the round before, or NO_COLUMN */
    uint32_t before;
    uint32_t first; /* the check's detector in its first round */
    uint32_t round;
    bool is_followed;
} descent;

struct history {
    const view *sector;
    size_t checks;
    descent descents[]; /* for each detector */
};

static int likeliest_first(const void *first, const void *second)
{
    const link *a = first;
    const link *b = second;
    if (a->stays != b->stays)
        return a->stays ? -1 : 1;
    if (a->pairs != b->pairs)
        return a->pairs > b->pairs ? -1 : 1;
    return (a->fault > b->fault) - (a->fault < b->fault);
}

static uint32_t pairs_of(const checks *matrix, column row, column difference, uint32_t *sum)
{
    uint32_t pairs = 0;
    for (size_t i = 0; i < row.count; i++) {
        column other = {sum, column_add(checks_column(matrix, row.symptoms[i]), difference, sum)};
        pairs += checks_find(matrix, other) != NO_COLUMN;
    }
    return pairs;
}

static bool stays_in_place(const view *sector, const atlas *places, column ends)
{
    coordinates first = atlas_find(places, sector->sums->items[ends.symptoms[0]], 0);
    coordinates second = atlas_find(places, sector->sums->items[ends.symptoms[1]], 0);
    return first.count > 1 && first.count == second.count && first.values[0] == second.values[0] &&
           (first.count == 2 || first.values[1] == second.values[1]);
}

static size_t rank_links(nqv_context *ctx, const view *sector, const atlas *places, link *links)
{
    const checks *matrix = sector->matrix;
    const lists *rows = lists_of_rows(ctx, matrix);
    uint32_t *sum = array_new(ctx, matrix->detectors + matrix->observables, sizeof *sum);
    size_t count = 0;
    for (uint32_t fault = 0; !failed(ctx) && fault < matrix->count; fault++) {
        column ends = checks_detectors_of(matrix, fault);
        if (ends.count != 2)
            continue;
        column row = lists_at(rows, ends.symptoms[0]);
        context_spend(ctx, WORK_PER_PAIR * (double)row.count);
        links[count++] = (link){fault, pairs_of(matrix, row, checks_column(matrix, fault), sum),
                                stays_in_place(sector, places, ends)};
    }
    if (count > 0)
        qsort(links, count, sizeof *links, likeliest_first);
    return count;
}

const history *history_of(nqv_context *ctx, const view *sector, const atlas *places)
{
    const checks *matrix = sector->matrix;
    scope temporaries = scope_open(ctx);
    link *links = array_new(ctx, matrix->count, sizeof *links);
    size_t count = rank_links(ctx, sector, places, links);
    history *past = object_new(ctx, sizeof *past + matrix->detectors * sizeof(descent));
    if (!past)
        return scope_keep(ctx, temporaries, NULL);
    past->sector = object_hold(past, sector);
    descent *all = past->descents;
    for (uint32_t d = 0; d < matrix->detectors; d++)
        all[d] = (descent){.arrival = NO_COLUMN, .first = d};
    for (const link *next = links; next < links + count; next++) {
        const uint32_t *ends = checks_column(matrix, next->fault).symptoms;
        if (all[ends[1]].arrival == NO_COLUMN && (next->stays || !all[ends[0]].is_followed)) {
            all[ends[0]].is_followed = true;
            all[ends[1]].arrival = next->fault;
            all[ends[1]].before = ends[0];
        }
    }
    for (descent *one = all; one < all + matrix->detectors; one++) {
        past->checks += one->arrival == NO_COLUMN;
        if (one->arrival != NO_COLUMN) {
            one->first = all[one->before].first;
            one->round = all[one->before].round + 1;
        }
    }
    return scope_keep(ctx, temporaries, past);
}

static void add_detectors(nqv_context *ctx, lists *sums, const history *past, size_t period)
{
    size_t detectors = past->sector->matrix->detectors;
    lists *keys = lists_new(ctx);
    for (const descent *one = past->descents; one < past->descents + detectors; one++) {
        lists_push(ctx, keys, (uint32_t)(one->round % period * detectors + one->first));
        lists_close(ctx, keys);
    }
    const lists *members = lists_transposed(ctx, keys, period * detectors);
    for (size_t key = 0; members && key < members->count; key++) {
        column summed = lists_at(members, key);
        for (size_t i = 0; i < summed.count; i++)
            lists_push(ctx, sums, past->sector->sums->items[summed.symptoms[i]]);
        if (summed.count > 0)
            lists_close(ctx, sums);
    }
}

static bool flips(const checks *matrix, uint32_t fault, size_t symptom)
{
    column flipped = checks_observables_of(matrix, fault);
    for (size_t i = 0; i < flipped.count; i++)
        if (flipped.symptoms[i] == symptom)
            return true;
    return false;
}

/* An observable, plus the detectors that keep every link from flipping it. */
static void add_observable(nqv_context *ctx, lists *sums, const history *past, size_t symptom)
{
    const view *sector = past->sector;
    scope temporaries = scope_open(ctx);
    bool *is_added = array_zeroed(ctx, sector->matrix->detectors, sizeof *is_added);
    for (size_t d = 0; is_added && d < sector->matrix->detectors; d++) {
        const descent *one = &past->descents[d];
        is_added[d] = one->arrival != NO_COLUMN &&
                      is_added[one->before] != flips(sector->matrix, one->arrival, symptom);
        if (is_added[d])
            lists_push(ctx, sums, sector->sums->items[d]);
    }
    lists_push(ctx, sums, sector->sums->items[symptom]);
    lists_close(ctx, sums);
    scope_close(ctx, temporaries);
}

const lists *sums_of_fold(nqv_context *ctx, const history *past, size_t period)
{
    if (!past || 3 * period * past->checks >= 2 * past->sector->matrix->detectors)
        return NULL;
    const checks *matrix = past->sector->matrix;
    scope temporaries = scope_open(ctx);
    lists *sums = lists_new(ctx);
    add_detectors(ctx, sums, past, period);
    for (size_t k = 0; k < matrix->observables; k++)
        add_observable(ctx, sums, past, matrix->detectors + k);
    return scope_keep(ctx, temporaries, sums);
}
