#include "distance/search.h"

bool search_goes_on(distance_search *search)
{
    const ledger *book = search->book;
    if (search->listener && (book->lower != search->told[0] || book->upper != search->told[1]))
        search->listener(search->user, book->lower, book->upper);
    search->told[0] = book->lower;
    search->told[1] = book->upper;
    if (failed(search->ctx) || book->lower >= book->upper)
        return false;
    return search->at_least == 0 ||
           (book->lower < search->at_least && search->at_least <= book->upper);
}

bool search_needs(const distance_search *search, const view *seen)
{
    size_t goal = search->at_least > 0 ? search->at_least : search->book->upper;
    for (size_t i = 0; i < seen->matrix->observables; i++)
        if (ledger_lower_of(search->book, view_observable(seen, i)) < goal)
            return true;
    return false;
}
