#include "base/object.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#define INLINE_CHILDREN 3
#define FIRST_SCRATCH_CAPACITY 256

/* Objects from this size are aligned to a cache line, and the others for any C type. */
#define LINE_ALIGNED_FROM 256
#define CACHE_LINE 64
#define SMALL_ALIGNMENT 16

/* What making and freeing an object counts as work, and each of its bytes. */
#define WORK_PER_OBJECT 80
#define WORK_PER_BYTE 0.06

/* The header that lies just before each object. */
struct object {
    nqv_context *ctx;
    struct object *previous;
    struct object *next;
    void *block;
    size_t block_size;
    size_t references;
    size_t published; /* how many of the references are the caller's */
    finalizer finish;
    size_t child_count;
    size_t child_capacity;
    struct object **children;
    struct object *inline_children[INLINE_CHILDREN];
    struct object *self; /* last: the word before an object, or a pool's member, leads here */
};

static struct object *header_of(const void *object)
{
    return ((struct object *const *)object)[-1];
}

void *object_cache(const void *object)
{
    union {
        const void *given;
        void *writable;
    } same = {object};
    return same.writable;
}

void object_adopt(const void *owner, void *member)
{
    ((struct object **)member)[-1] = header_of(owner);
}

bool object_lives_with(const void *object, const void *other)
{
    return header_of(object) == header_of(other);
}

/* Doubles an array of headers. The old one is freed unless it is `embedded`. */
static bool grow(nqv_context *ctx, struct object ***items, size_t *capacity, bool embedded)
{
    size_t larger = *capacity ? 2 * *capacity : FIRST_SCRATCH_CAPACITY;
    struct object **copy = memory_take(ctx, larger * sizeof(struct object *));
    if (!copy)
        return false;
    if (*capacity)
        memcpy(copy, *items, *capacity * sizeof(struct object *));
    if (!embedded)
        memory_give(ctx, *items, *capacity * sizeof(struct object *));
    *items = copy;
    *capacity = larger;
    return true;
}

static bool scratch_has_room(nqv_context *ctx)
{
    return !failed(ctx) && (ctx->scratch_count < ctx->scratch_capacity ||
                            grow(ctx, &ctx->scratch, &ctx->scratch_capacity, false));
}

void *array_new(nqv_context *ctx, size_t count, size_t size)
{
    double bytes = (double)count * (double)size;
    if (!scratch_has_room(ctx) || !memory_admits(ctx, bytes) ||
        !context_spend(ctx, WORK_PER_OBJECT + WORK_PER_BYTE * bytes))
        return NULL;
    size_t alignment = count * size >= LINE_ALIGNED_FROM ? CACHE_LINE : SMALL_ALIGNMENT;
    /* OpenBLAS's complex kernels read one entry past the end of a vector. */
    size_t block_size = sizeof(struct object) + alignment + count * size + SMALL_ALIGNMENT;
    char *block = memory_take(ctx, block_size);
    if (!block)
        return NULL;
    char *payload = block + sizeof(struct object);
    payload += (alignment - (uintptr_t)payload % alignment) % alignment;
    struct object *header = (struct object *)(void *)payload - 1;
    *header = (struct object){.ctx = ctx,
                              .next = ctx->objects,
                              .block = block,
                              .block_size = block_size,
                              .references = 1,
                              .child_capacity = INLINE_CHILDREN,
                              .children = header->inline_children,
                              .self = header};
    if (ctx->objects)
        ctx->objects->previous = header;
    ctx->objects = header;
    ctx->scratch[ctx->scratch_count++] = header;
    return payload;
}

void *array_zeroed(nqv_context *ctx, size_t count, size_t size)
{
    void *array = array_new(ctx, count, size);
    if (array)
        memset(array, 0, count * size);
    return array;
}

void *array_held(const void *owner, size_t count, size_t size)
{
    if (!owner)
        return NULL;
    nqv_context *ctx = object_context(owner);
    scope temporaries = scope_open(ctx);
    void *array = object_hold(owner, array_zeroed(ctx, count, size));
    scope_close(ctx, temporaries);
    return array;
}

void *object_new(nqv_context *ctx, size_t size)
{
    return array_zeroed(ctx, 1, size);
}

static void free_memory_of(struct object *header)
{
    if (header->children != header->inline_children)
        memory_give(header->ctx, header->children,
                    header->child_capacity * sizeof(struct object *));
    memory_give(header->ctx, header->block, header->block_size);
}

/* Takes one reference away. With the last, the object moves from the context to `doomed`. */
static struct object *unreference(struct object *header, struct object *doomed)
{
    if (--header->references > 0)
        return doomed;
    if (header->previous)
        header->previous->next = header->next;
    else
        header->ctx->objects = header->next;
    if (header->next)
        header->next->previous = header->previous;
    header->next = doomed;
    return header;
}

/* Not recursive: a chain of holders may be as long as a program. */
static void let_go(struct object *header)
{
    struct object *doomed = unreference(header, NULL);
    while (doomed) {
        struct object *dying = doomed;
        doomed = dying->next;
        if (dying->finish)
            dying->finish(dying->ctx, dying + 1);
        for (size_t i = 0; i < dying->child_count; i++)
            doomed = unreference(dying->children[i], doomed);
        free_memory_of(dying);
    }
}

void *object_hold(const void *owner, const void *child)
{
    if (!owner || !child)
        return NULL;
    struct object *holder = header_of(owner);
    if (holder->child_count == holder->child_capacity &&
        !grow(holder->ctx, &holder->children, &holder->child_capacity,
              holder->children == holder->inline_children))
        return NULL;
    struct object *held = header_of(child);
    held->references++;
    holder->children[holder->child_count++] = held;
    return object_cache(child);
}

void object_drop(const void *owner, const void *child)
{
    if (!owner || !child)
        return;
    struct object *holder = header_of(owner);
    struct object *held = header_of(child);
    for (size_t i = holder->child_count; i-- > 0;) {
        if (holder->children[i] == held) {
            holder->children[i] = holder->children[--holder->child_count];
            let_go(held);
            return;
        }
    }
}

void object_finalize_with(const void *object, finalizer finish)
{
    header_of(object)->finish = finish;
}

nqv_context *object_context(const void *object)
{
    return header_of(object)->ctx;
}

void *object_publish(const void *object)
{
    if (!object)
        return NULL;
    struct object *header = header_of(object);
    header->references++;
    header->published++;
    return object_cache(object);
}

void object_release(const void *object)
{
    if (!object || header_of(object)->published == 0)
        return;
    header_of(object)->published--;
    let_go(header_of(object));
}

scope scope_open(const nqv_context *ctx)
{
    return (scope){ctx->scratch_count};
}

void scope_close(nqv_context *ctx, scope opened)
{
    while (ctx->scratch_count > opened.mark)
        let_go(ctx->scratch[--ctx->scratch_count]);
}

void *scope_keep(nqv_context *ctx, scope opened, const void *object)
{
    if (!object || failed(ctx)) {
        scope_close(ctx, opened);
        return NULL;
    }
    struct object *header = header_of(object);
    header->references++;
    scope_close(ctx, opened);
    if (!scratch_has_room(ctx)) {
        let_go(header);
        return NULL;
    }
    ctx->scratch[ctx->scratch_count++] = header;
    return object_cache(object);
}

double scope_number(nqv_context *ctx, scope opened, double number)
{
    scope_close(ctx, opened);
    return failed(ctx) ? NAN : number;
}

bool scope_truth(nqv_context *ctx, scope opened, bool truth)
{
    scope_close(ctx, opened);
    return truth && !failed(ctx);
}

static void free_scratch(nqv_context *ctx)
{
    memory_give(ctx, ctx->scratch, ctx->scratch_capacity * sizeof(struct object *));
    ctx->scratch = NULL;
    ctx->scratch_capacity = 0;
}

void objects_trim(nqv_context *ctx)
{
    if (ctx->scratch_capacity > FIRST_SCRATCH_CAPACITY)
        free_scratch(ctx);
}

void objects_free_all(nqv_context *ctx)
{
    while (ctx->objects) {
        struct object *header = ctx->objects;
        ctx->objects = header->next;
        free_memory_of(header);
    }
    free_scratch(ctx);
}
