#include "noise/symptoms.h"

#include "base/limits.h"

#include <string.h>

#define LEAST_CAPACITY 4
#define CHUNK_SYMPTOMS 8192

symptom_store *symptom_store_new(nqv_context *ctx)
{
    symptom_store *store = object_new(ctx, sizeof *store);
    if (store)
        store->ctx = ctx;
    return store;
}

/* Gives a set new, empty room. Capacities double, so less is abandoned than is in use. */
static bool enlarge(symptom_store *store, symptom_set *set, size_t needed)
{
    size_t capacity = LEAST_CAPACITY;
    while (capacity < needed)
        capacity *= 2;
    if (capacity > store->room_left) {
        scope temporaries = scope_open(store->ctx);
        size_t size = capacity > CHUNK_SYMPTOMS ? capacity : CHUNK_SYMPTOMS;
        uint32_t *chunk = object_hold(store, array_new(store->ctx, size, sizeof *chunk));
        scope_close(store->ctx, temporaries);
        if (!chunk)
            return false;
        store->room = chunk;
        store->room_left = size;
    }
    *set = (symptom_set){store->room, 0, (uint32_t)capacity};
    store->room += capacity;
    store->room_left -= capacity;
    return true;
}

void set_assign_sum(symptom_store *store, symptom_set *set, column first, column second)
{
    size_t most = first.count + second.count;
    if (most > set->capacity && !enlarge(store, set, most))
        return;
    set->count = (uint32_t)column_add(first, second, set->items);
    store->handled += most;
    if (set->count <= LIMIT_ERROR_SYMPTOMS)
        return;
    set->count = 0;
    fail(store->ctx, NQV_ERROR_LIMIT,
         "an error here would flip more than %d detectors and observables, the limit",
         LIMIT_ERROR_SYMPTOMS);
}

void set_add(symptom_store *store, symptom_set *set, column added)
{
    if (added.count == 0)
        return;
    set_assign_sum(store, &store->sum, set_column(set), added);
    uint32_t count = store->sum.count;
    if (count > set->capacity && !enlarge(store, set, count))
        return;
    if (count > 0)
        memcpy(set->items, store->sum.items, count * sizeof(uint32_t));
    set->count = count;
}
