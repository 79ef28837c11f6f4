#include "bound/paths.h"
#include "distance/search.h"
#include "distance/views.h"

static void settle_graph(distance_search *search, const lens *through)
{
    const lists *shortest = ledger_by_paths(search->ctx, search->book, through->seen);
    if (shortest && shortest->count > 0)
        lens_lift(search->ctx, through, search->book, lists_at(shortest, 0));
}

/* The shortest logical set among the model's faults that flip at most two detectors in all. */
static void walk_small_faults(distance_search *search, const lens *sector)
{
    nqv_context *ctx = search->ctx;
    const checks *whole = search->book->whole;
    scope temporaries = scope_open(ctx);
    checks *small = checks_new(ctx, whole->detectors, whole->observables);
    for (size_t i = 0; i < sector->sources->length; i++)
        if (checks_detectors_of(whole, sector->sources->items[i]).count <= 2)
            checks_enter(ctx, small, checks_column(whole, sector->sources->items[i]));
    const lists *shortest = paths_shortest(ctx, small);
    uint32_t *faults = shortest ? array_new(ctx, shortest->length, sizeof *faults) : NULL;
    for (size_t i = 0; faults && i < shortest->length; i++)
        faults[i] = checks_find(whole, checks_column(small, shortest->items[i]));
    if (faults)
        ledger_by_witness(ctx, search->book, (column){faults, shortest->length});
    scope_close(ctx, temporaries);
}

void bound_by_paths(distance_search *search, const lens *sector)
{
    nqv_context *ctx = search->ctx;
    const view *seen = sector->seen;
    bool is_graph = paths_suffice(seen->matrix);
    context_stage(ctx, "following shortest paths", -1);
    if (is_graph)
        settle_graph(search, sector);
    if (search_goes_on(search) && search_needs(search, seen))
        walk_small_faults(search, sector);
    for (size_t k = 0; !is_graph && k < seen->matrix->observables && search_goes_on(search); k++) {
        scope temporaries = scope_open(ctx);
        ledger_by_paths(ctx, search->book,
                        view_new(ctx, seen->whole, sums_of_subgraph(ctx, seen, k)));
        scope_close(ctx, temporaries);
    }
}
