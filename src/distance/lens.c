#include "distance/lens.h"

/* A lift chooses rounds for a few faults. One that takes longer is left to other witnesses. */
#define LIFT_WORK 2e6

static bool lies_inside(column detectors, const bool *is_used)
{
    for (size_t i = 0; i < detectors.count; i++)
        if (!is_used[detectors.symptoms[i]])
            return false;
    return true;
}

static const lists *sources_of(nqv_context *ctx, const view *seen)
{
    const checks *whole = seen->whole;
    bool *is_used = array_zeroed(ctx, whole->detectors + whole->observables, sizeof *is_used);
    lists *images = lists_new(ctx);
    for (size_t i = 0; is_used && i < seen->sums->length; i++)
        is_used[seen->sums->items[i]] = true;
    for (size_t fault = 0; is_used && !failed(ctx) && fault < whole->count; fault++) {
        uint32_t image = seen->images[fault];
        if (lies_inside(checks_detectors_of(whole, fault), is_used))
            lists_push(ctx, images, image == NO_COLUMN ? (uint32_t)seen->matrix->count : image);
        lists_close(ctx, images);
    }
    return failed(ctx) ? NULL : lists_transposed(ctx, images, seen->matrix->count + 1);
}

lens *lens_new(nqv_context *ctx, const checks *whole, const lists *sums)
{
    scope temporaries = scope_open(ctx);
    const view *seen = view_new(ctx, whole, sums);
    lens *through = seen ? object_new(ctx, sizeof *through) : NULL;
    if (through)
        *through = (lens){.seen = object_hold(through, seen),
                          .sources = object_hold(through, sources_of(ctx, seen))};
    return scope_keep(ctx, temporaries, through);
}

bool lens_sees(const lens *through, size_t observable)
{
    for (size_t i = 0; i < through->seen->matrix->observables; i++)
        if (view_observable(through->seen, i) == observable)
            return true;
    return false;
}

/* Takes the first source of each fault, which is right unless the view sums detectors. */
static bool lifts_at_once(nqv_context *ctx, const lens *through, ledger *book, column logical)
{
    lists *faults = lists_new(ctx);
    for (size_t i = 0; i < logical.count; i++) {
        column sources = lists_at(through->sources, logical.symptoms[i]);
        if (sources.count > 0)
            lists_push(ctx, faults, sources.symptoms[0]);
    }
    return !failed(ctx) && ledger_by_witness(ctx, book, (column){faults->items, faults->length});
}

/* Searches the model of all their sources, and of the faults that the view does not see. */
static void lift_by_clusters(nqv_context *ctx, const lens *through, ledger *book, column logical)
{
    const checks *whole = book->whole;
    checks *part = checks_new(ctx, whole->detectors, whole->observables);
    for (size_t i = 0; i <= logical.count; i++) {
        column sources =
            lists_at(through->sources,
                     i < logical.count ? logical.symptoms[i] : through->sources->count - 1);
        for (size_t k = 0; k < sources.count; k++)
            checks_enter(ctx, part, checks_column(whole, sources.symptoms[k]));
    }
    const terrain *ground = terrain_new(ctx, part, NULL, 0);
    double left = LIFT_WORK;
    for (size_t limit = logical.count; ground && limit < book->upper && limit <= 2 * logical.count;
         limit++) {
        clusters *sweep = clusters_begin(ctx, ground, limit, 1);
        if (!clusters_continue(ctx, sweep, left))
            return;
        left -= sweep->work;
        uint32_t *faults = array_new(ctx, sweep->found.count, sizeof *faults);
        for (size_t i = 0; faults && i < sweep->found.count; i++)
            faults[i] = checks_find(whole, checks_column(part, sweep->found.symptoms[i]));
        ledger_by_witness(ctx, book, (column){faults, sweep->found.count});
    }
}

void lens_lift(nqv_context *ctx, const lens *through, ledger *book, column logical)
{
    if (failed(ctx) || logical.count == 0 || logical.count >= book->upper)
        return;
    scope temporaries = scope_open(ctx);
    if (!lifts_at_once(ctx, through, book, logical))
        lift_by_clusters(ctx, through, book, logical);
    scope_close(ctx, temporaries);
}
