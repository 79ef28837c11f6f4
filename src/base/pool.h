/* Very many small objects that live and die together. A member of a pool costs eight bytes more
 * than its contents, and can be used like any object: what holds it holds the whole pool, and what
 * it holds, the pool does. So members of one pool must not hold each other, and none is finalized.
 */
#ifndef NQV_BASE_POOL_H
#define NQV_BASE_POOL_H

#include "base/object.h"

typedef struct pool pool;

pool *pool_new(nqv_context *ctx);

/* A member of `size` bytes, not initialised and in no scope. `alignment` is 8 or 16. NULL after a
 * failure. */
void *pool_take(pool *members, size_t size, size_t alignment);

#endif
