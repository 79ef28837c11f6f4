#include "qasm/arena.h"

#include <string.h>

#define CHUNK_BYTES 32768
#define ALIGNMENT 16

struct chunk {
    struct chunk *next;
    size_t size;
    _Alignas(ALIGNMENT) char bytes[];
};

static struct chunk *chunk_new(arena *owner, size_t size, struct chunk *next)
{
    scope temporaries = scope_open(owner->ctx);
    struct chunk *chunk = object_hold(owner, array_new(owner->ctx, 1, sizeof *chunk + size));
    scope_close(owner->ctx, temporaries);
    if (chunk) {
        chunk->next = next;
        chunk->size = size;
    }
    return chunk;
}

arena *arena_new(nqv_context *ctx)
{
    arena *made = object_new(ctx, sizeof *made);
    if (!made)
        return NULL;
    made->ctx = ctx;
    made->top.chunk = chunk_new(made, CHUNK_BYTES, NULL);
    return made->top.chunk ? made : NULL;
}

void *arena_take(arena *from, size_t count, size_t size)
{
    if (failed(from->ctx))
        return NULL;
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct chunk *chunk = from->top.chunk;
    if (bytes > chunk->size - from->top.used) {
        struct chunk *next = chunk->next;
        if (!next || next->size < bytes)
            next = chunk_new(from, bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES, next);
        if (!next)
            return NULL;
        chunk->next = next;
        from->top = (arena_mark){next, 0};
    }
    char *taken = from->top.chunk->bytes + from->top.used;
    from->top.used += bytes;
    return memset(taken, 0, bytes);
}

char *arena_string(arena *from, const char *bytes, size_t length)
{
    char *copy = bytes ? arena_take(from, length + 1, 1) : NULL;
    return copy ? memcpy(copy, bytes, length) : NULL;
}
