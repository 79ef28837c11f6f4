/* One elimination of a whole sector. It gives a first witness, or shows that there is none: an
 * observable that is a sum of detectors has a view in which no fault shows. */
#include "distance/basis.h"
#include "distance/search.h"

static void settle_safe(distance_search *search, const view *seen, const basis *eliminated)
{
    nqv_context *ctx = search->ctx;
    lists *sums = lists_new(ctx);
    for (size_t k = 0; !failed(ctx) && k < seen->matrix->observables; k++) {
        size_t start = sums->length;
        if (!basis_explains(ctx, eliminated, k, sums) ||
            !lists_push(ctx, sums, (uint32_t)(seen->matrix->detectors + k)))
            continue;
        for (size_t i = start; i < sums->length; i++)
            sums->items[i] = seen->sums->items[sums->items[i]];
        lists_close(ctx, sums);
    }
    if (!failed(ctx) && sums->count > 0)
        ledger_by_paths(ctx, search->book, view_new(ctx, seen->whole, sums));
}

void bound_by_rank(distance_search *search, const lens *sector)
{
    nqv_context *ctx = search->ctx;
    scope temporaries = scope_open(ctx);
    const basis *eliminated = basis_of_all(ctx, sector->seen->matrix);
    if (eliminated) {
        lens_lift(ctx, sector, search->book, (column){eliminated->found, eliminated->found_count});
        settle_safe(search, sector->seen, eliminated);
    }
    scope_close(ctx, temporaries);
}
