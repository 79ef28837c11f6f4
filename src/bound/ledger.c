#include "bound/ledger.h"

#include "bound/paths.h"

#include <string.h>

ledger *ledger_new(nqv_context *ctx, const checks *whole)
{
    scope temporaries = scope_open(ctx);
    ledger *book = whole ? object_new(ctx, sizeof *book) : NULL;
    if (book)
        *book = (ledger){.whole = object_hold(book, whole),
                         .findings = object_hold(
                             book, array_zeroed(ctx, whole->observables, sizeof(const finding *))),
                         .lower = 1,
                         .upper = UNBOUNDED};
    return scope_keep(ctx, temporaries, book);
}

size_t ledger_lower_of(const ledger *book, size_t observable)
{
    return book->findings[observable] ? book->findings[observable]->least : 1;
}

static void enter(nqv_context *ctx, ledger *book, const view *seen, bound_method method,
                  size_t least, const list *symmetries)
{
    scope temporaries = scope_open(ctx);
    finding *found = object_new(ctx, sizeof *found);
    if (found)
        *found = (finding){method, least, object_hold(found, seen->sums),
                           object_hold(found, symmetries), seen->matrix->detectors};
    if (scope_truth(ctx, temporaries, object_hold(book, found) != NULL)) {
        for (size_t i = 0; i < seen->matrix->observables; i++)
            if (least > ledger_lower_of(book, view_observable(seen, i)))
                book->findings[view_observable(seen, i)] = found;
        for (size_t k = book->whole->observables; k-- > 0;)
            if (ledger_lower_of(book, k) <= ledger_lower_of(book, book->weakest))
                book->weakest = k;
        book->lower = ledger_lower_of(book, book->weakest);
    }
}

const lists *ledger_by_paths(nqv_context *ctx, ledger *book, const view *seen)
{
    const lists *shortest = seen ? paths_shortest(ctx, seen->matrix) : NULL;
    if (shortest)
        enter(ctx, book, seen, BOUND_BY_PATHS, shortest->count ? shortest->length : UNBOUNDED,
              NULL);
    return failed(ctx) ? NULL : shortest;
}

void ledger_by_clusters(nqv_context *ctx, ledger *book, const view *seen, const clusters *sweep)
{
    if (!failed(ctx) && sweep->is_exhausted && sweep->ground->matrix == seen->matrix)
        enter(ctx, book, seen, BOUND_BY_CLUSTERS, sweep->limit + 1, sweep->ground->symmetries);
}

static bool is_logical(nqv_context *ctx, const checks *whole, column faults)
{
    lists *flipped = lists_new(ctx);
    for (size_t i = 0; i < faults.count; i++) {
        if (faults.symptoms[i] >= whole->count)
            return false;
        lists_append(ctx, flipped, checks_column(whole, faults.symptoms[i]));
    }
    return !failed(ctx) && column_normalise(flipped->items, flipped->length) > 0 &&
           flipped->items[0] >= whole->detectors;
}

bool ledger_by_witness(nqv_context *ctx, ledger *book, column faults)
{
    scope temporaries = scope_open(ctx);
    uint32_t *sorted = faults.count > 0 ? array_new(ctx, faults.count, sizeof *sorted) : NULL;
    if (!sorted)
        return false;
    memcpy(sorted, faults.symptoms, faults.count * sizeof *sorted);
    column set = {sorted, column_normalise(sorted, faults.count)};
    bool passes = is_logical(ctx, book->whole, set);
    if (passes && set.count < book->upper && object_hold(book, sorted)) {
        book->witness = set;
        book->upper = set.count;
    }
    return scope_truth(ctx, temporaries, passes);
}
