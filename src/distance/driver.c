/* The order in which the methods are tried, and the work that each gets. */
#include "bound/forest.h"
#include "distance/search.h"
#include "distance/views.h"

#include <math.h>

/* The methods take turns, which grow from the first length to the last. */
#define FIRST_TURN 2e5
#define LAST_TURN 2e8
#define TURN_GROWTH 1.5

/* Of a fold. A small logical set seldom spans more rounds. */
#define LONGEST_PERIOD 3

/* What the search for witnesses gets, beside the search for a lower bound. */
#define SAMPLING_SHARE 0.25

static lens *lens_at(const distance_search *search, size_t index)
{
    return object_cache(search->lenses->items[index]);
}

static const lens *add_lens(distance_search *search, const lists *sums)
{
    const checks *whole = search->book->whole;
    const lens *added = lens_new(search->ctx, whole, sums);
    if (!added || !list_push(search->ctx, search->lenses, added))
        return NULL;
    search->has_whole |= sums->count == whole->detectors + whole->observables;
    return added;
}

static void survey(distance_search *search)
{
    nqv_context *ctx = search->ctx;
    const lists *sectors = sectors_of(ctx, search->book->whole);
    for (size_t i = 0; sectors && i < sectors->count && search_goes_on(search); i++) {
        const lens *sector = add_lens(search, lists_of_singles(ctx, lists_at(sectors, i)));
        if (sector)
            bound_by_paths(search, sector);
    }
    for (size_t i = 0; sectors && i < sectors->count && search_goes_on(search); i++) {
        const lens *sector = lens_at(search, i);
        if (!search_needs(search, sector->seen))
            continue;
        bound_by_rank(search, sector);
        add_lens(search, sums_of_echelon(ctx, sector->seen));
        const history *past = history_of(ctx, sector->seen, search->model->detector_places);
        for (size_t period = 1; period <= LONGEST_PERIOD; period++)
            add_lens(search, sums_of_fold(ctx, past, period));
    }
}

static void add_whole(distance_search *search)
{
    const checks *whole = search->book->whole;
    size_t count = whole->detectors + whole->observables;
    const uint32_t *symptoms = forest_new(search->ctx, count);
    const lens *added =
        symptoms ? add_lens(search, lists_of_singles(search->ctx, (column){symptoms, count}))
                 : NULL;
    if (added)
        bound_by_rank(search, added);
}

/* Lenses of one size take turns. */
static bool is_sharper(const lens *one, const lens *other)
{
    size_t faults = one->seen->matrix->count;
    size_t others = other->seen->matrix->count;
    return faults != others ? faults < others : one->swept < other->swept;
}

/* The smallest lens that may yet raise the lower bound, or NULL. */
static lens *sharpest(const distance_search *search)
{
    lens *best = NULL;
    for (size_t i = 0; i < search->lenses->count; i++) {
        lens *other = lens_at(search, i);
        if (!other->is_spent && lens_sees(other, search->book->weakest) &&
            (!best || is_sharper(other, best)))
            best = other;
    }
    return best;
}

static void take_turns(distance_search *search, double work)
{
    nqv_context *ctx = search->ctx;
    lens *through = sharpest(search);
    double before = ctx->work;
    if (through)
        bound_by_clusters(search, through, work);
    else if (!search->has_whole)
        add_whole(search);
    else
        give_up(ctx, "no method is left");
    double share = SAMPLING_SHARE * fmax(ctx->work - before, FIRST_TURN);
    size_t needed = 0;
    for (size_t i = 0; i < search->lenses->count; i++)
        needed += search_needs(search, lens_at(search, i)->seen);
    for (size_t i = 0; i < search->lenses->count && search_goes_on(search); i++)
        if (search_needs(search, lens_at(search, i)->seen))
            bound_by_samples(search, lens_at(search, i), share / (double)needed);
}

void search_bounds(distance_search *search)
{
    nqv_context *ctx = search->ctx;
    scope temporaries = scope_open(ctx);
    search->lenses = list_new(ctx);
    if (search_goes_on(search))
        survey(search);
    double work = FIRST_TURN;
    while (search_goes_on(search)) {
        take_turns(search, work);
        work = fmin(TURN_GROWTH * work, LAST_TURN);
    }
    scope_close(ctx, temporaries);
}
