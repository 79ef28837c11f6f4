#include "base/list.h"

#include <string.h>

#define FIRST_CAPACITY 8

void *array_grow(nqv_context *ctx, const void *owner, const void *array, size_t count,
                 size_t *capacity, size_t size)
{
    if (failed(ctx))
        return NULL;
    if (count < *capacity)
        return object_cache(array);
    scope temporaries = scope_open(ctx);
    size_t larger = count ? 2 * count : FIRST_CAPACITY;
    void *copy = object_hold(owner, array_new(ctx, larger, size));
    if (copy) {
        if (count)
            memcpy(copy, array, count * size);
        object_drop(owner, array);
        *capacity = larger;
    }
    scope_close(ctx, temporaries);
    return copy;
}

list *list_new(nqv_context *ctx)
{
    return object_new(ctx, sizeof(list));
}

bool list_push(nqv_context *ctx, list *items, const void *item)
{
    if (!items)
        return false;
    const void **room =
        array_grow(ctx, items, items->items, items->count, &items->capacity, sizeof(const void *));
    if (!room)
        return false;
    items->items = room;
    const void *held = object_hold(items, item);
    if (failed(ctx))
        return false;
    items->items[items->count++] = held;
    return true;
}
