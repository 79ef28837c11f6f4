/* A growing list of objects, which it holds. */
#ifndef NQV_BASE_LIST_H
#define NQV_BASE_LIST_H

#include "base/object.h"

typedef struct list {
    size_t count;
    size_t capacity;
    const void **items;
} list;

list *list_new(nqv_context *ctx);

/* Appends an item, which may be NULL. After a failure it appends nothing. Returns !failed(). */
bool list_push(nqv_context *ctx, list *items, const void *item);

/* Room for one more item of `size` bytes in an array that `owner` holds: the array itself, or a
 * larger copy that replaces it. NULL on failure, and the array then stays as it is. */
void *array_grow(nqv_context *ctx, const void *owner, const void *array, size_t count,
                 size_t *capacity, size_t size);

#endif
