/* A wrong measurement flips a check's detectors in two rounds, and turns each fault before it into
 * the same fault after it. So the *links* from round to round are sought among the faults with two
 * detectors: first those whose detectors are at one place, then those that are the difference of
 * the most pairs of faults. */
#include "distance/views.h"

#include "bound/forest.h"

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
    uint32_t round; /* counted from 1 */
} descent;

struct history {
    const view *sector;
    size_t checks;
    uint32_t *order;    /* of the detectors, each after the one before it */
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

/* The links that are believed: a forest. Unless it stays, a link is the only one forward from its
 * first detector, and the only one back from its second. */
static const lists *believed_links(nqv_context *ctx, const view *sector, const atlas *places)
{
    const checks *matrix = sector->matrix;
    link *links = array_new(ctx, matrix->count, sizeof *links);
    size_t count = rank_links(ctx, sector, places, links);
    uint32_t *trees = forest_new(ctx, matrix->detectors);
    bool(*is_linked)[2] = array_zeroed(ctx, matrix->detectors, sizeof *is_linked);
    bool *is_believed = array_zeroed(ctx, matrix->count, sizeof *is_believed);
    for (size_t i = 0; is_believed && i < count; i++) {
        const uint32_t *ends = checks_column(matrix, links[i].fault).symptoms;
        if (forest_root(trees, ends[0]) == forest_root(trees, ends[1]) ||
            (!links[i].stays && (is_linked[ends[0]][0] || is_linked[ends[1]][1])))
            continue;
        forest_join(trees, ends[0], ends[1]);
        is_believed[links[i].fault] = is_linked[ends[0]][0] = is_linked[ends[1]][1] = true;
    }
    lists *believed = lists_new(ctx);
    for (size_t fault = 0; is_believed && fault < matrix->count; fault++) {
        if (is_believed[fault])
            lists_append(ctx, believed, checks_detectors_of(matrix, fault));
        lists_close(ctx, believed);
    }
    return failed(ctx) ? NULL : lists_transposed(ctx, believed, matrix->detectors);
}

/* Walks the tree of a check from its first detector. Returns how many are in the order then. */
static size_t descend(history *past, const lists *links, uint32_t first, size_t count)
{
    past->checks++;
    past->descents[first] = (descent){NO_COLUMN, first, first, 1};
    past->order[count] = first;
    for (size_t next = count++; next < count; next++) {
        uint32_t d = past->order[next];
        column own = lists_at(links, d);
        for (const uint32_t *fault = own.symptoms; fault < own.symptoms + own.count; fault++) {
            const uint32_t *ends = checks_column(past->sector->matrix, *fault).symptoms;
            uint32_t other = ends[0] ^ ends[1] ^ d;
            if (other == past->descents[d].before)
                continue;
            past->descents[other] = (descent){*fault, d, first, past->descents[d].round + 1};
            past->order[count++] = other;
        }
    }
    return count;
}

const history *history_of(nqv_context *ctx, const view *sector, const atlas *places)
{
    size_t detectors = sector->matrix->detectors;
    scope temporaries = scope_open(ctx);
    const lists *links = believed_links(ctx, sector, places);
    history *past = object_new(ctx, sizeof *past + detectors * sizeof(descent));
    if (past) {
        past->sector = object_hold(past, sector);
        past->order = array_held(past, detectors, sizeof *past->order);
    }
    for (size_t d = 0, count = 0; past && !failed(ctx) && d < detectors; d++)
        if (past->descents[d].round == 0)
            count = descend(past, links, (uint32_t)d, count);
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
    for (size_t i = 0; is_added && i < sector->matrix->detectors; i++) {
        const descent *one = &past->descents[past->order[i]];
        is_added[past->order[i]] =
            one->arrival != NO_COLUMN &&
            is_added[one->before] != flips(sector->matrix, one->arrival, symptom);
    }
    for (size_t d = 0; is_added && d < sector->matrix->detectors; d++)
        if (is_added[d])
            lists_push(ctx, sums, sector->sums->items[d]);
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
