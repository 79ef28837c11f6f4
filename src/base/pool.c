#include "base/pool.h"

/* Blocks double from the first size to the second, which with a header fills two huge pages. */
#define FIRST_BLOCK_BYTES 2048
#define LARGEST_BLOCK_BYTES ((4 << 20) - 512)

struct pool {
    char *free;
    size_t left;
    size_t block_bytes;
};

pool *pool_new(nqv_context *ctx)
{
    return object_new(ctx, sizeof(pool));
}

static bool add_block(pool *members, size_t least)
{
    nqv_context *ctx = object_context(members);
    scope temporaries = scope_open(ctx);
    size_t bytes = members->block_bytes ? 2 * members->block_bytes : FIRST_BLOCK_BYTES;
    bytes = bytes < LARGEST_BLOCK_BYTES ? bytes : LARGEST_BLOCK_BYTES;
    bytes = bytes > least ? bytes : least;
    char *block = object_hold(members, array_new(ctx, bytes, 1));
    if (block)
        *members = (pool){block, bytes, bytes};
    return scope_truth(ctx, temporaries, block != NULL);
}

void *pool_take(pool *members, size_t size, size_t alignment)
{
    size_t most = sizeof(void *) + alignment + size;
    if (!members || failed(object_context(members)) ||
        (members->left < most && !add_block(members, most)))
        return NULL;
    char *member = members->free + sizeof(void *);
    member += -(uintptr_t)member & (alignment - 1);
    members->left -= (size_t)(member + size - members->free);
    members->free = member + size;
    object_adopt(members, member);
    return member;
}
