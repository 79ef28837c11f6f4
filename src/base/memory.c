#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* From this size the default allocator asks for huge pages, which are first touched many times
 * faster than small ones. */
#define HUGE_PAGE ((size_t)2 << 20)

/* Freed blocks from this size are kept until the call ends, since the C library would hand them
 * back to the kernel. Together they stay below the second figure, unless there is only one. */
#define LEAST_SPARE ((size_t)128 << 10)
#define MOST_SPARE ((size_t)64 << 20)
#define SIZES_PER_DOUBLING ((size_t)8)

void *memory_default_allocate(void *user, size_t size)
{
    (void)user;
    if (size < HUGE_PAGE)
        return malloc(size);
    void *block = NULL;
    if (posix_memalign(&block, HUGE_PAGE, size) != 0)
        return NULL;
    (void)madvise(block, size - size % HUGE_PAGE, MADV_HUGEPAGE);
    return block;
}

void memory_default_free(void *user, void *block, size_t size)
{
    (void)user;
    (void)size;
    free(block);
}

static void free_spare(nqv_context *ctx, size_t index)
{
    if (ctx->spare[index].block)
        ctx->release(ctx->allocator_user, ctx->spare[index].block, ctx->spare[index].size);
    ctx->spare[index] = (struct spare_block){NULL, 0};
}

void memory_trim(nqv_context *ctx)
{
    for (size_t i = 0; i < SPARE_BLOCKS; i++)
        free_spare(ctx, i);
}

static size_t spare_bytes(const nqv_context *ctx)
{
    size_t total = 0;
    for (size_t i = 0; i < SPARE_BLOCKS; i++)
        total += ctx->spare[i].size;
    return total;
}

static const char *unit_of(double *bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    size_t unit = 0;
    for (; *bytes >= 1000 && unit + 1 < sizeof units / sizeof *units; unit++)
        *bytes /= 1000;
    return units[unit];
}

bool memory_admits(nqv_context *ctx, double bytes)
{
    double used = (double)ctx->memory_used;
    double limit = (double)ctx->memory_limit;
    if (used + bytes <= limit)
        return !failed(ctx);
    const char *bytes_unit = unit_of(&bytes);
    const char *used_unit = unit_of(&used);
    const char *limit_unit = unit_of(&limit);
    fail(ctx, NQV_ERROR_LIMIT,
         "this needs %.3g %s on top of the %.3g %s in use, and the memory limit is %.3g %s", bytes,
         bytes_unit, used, used_unit, limit, limit_unit);
    return false;
}

/* Large blocks come in eight sizes for each doubling, so that a spare one often fits. The pages at
 * the end that are never touched cost nothing. */
static size_t class_of(size_t size)
{
    if (size < LEAST_SPARE || size > MOST_SPARE)
        return size;
    size_t step = LEAST_SPARE / SIZES_PER_DOUBLING;
    while (2 * SIZES_PER_DOUBLING * step <= size)
        step *= 2;
    return (size + step - 1) / step * step;
}

/* Frees the oldest spare blocks, which come first, until the rest are within so many bytes. */
static void keep_spare_within(nqv_context *ctx, size_t bytes)
{
    size_t total = spare_bytes(ctx);
    for (size_t i = 0; i < SPARE_BLOCKS && total > bytes; i++) {
        total -= ctx->spare[i].size;
        free_spare(ctx, i);
    }
}

static void *take_spare(nqv_context *ctx, size_t size)
{
    for (size_t i = SPARE_BLOCKS; i-- > 0;) {
        if (ctx->spare[i].size == size) {
            void *block = ctx->spare[i].block;
            ctx->spare[i] = (struct spare_block){NULL, 0};
            return block;
        }
    }
    size_t room = ctx->memory_limit - ctx->memory_used - size;
    keep_spare_within(ctx, room < MOST_SPARE ? room : MOST_SPARE);
    return NULL;
}

void *memory_take(nqv_context *ctx, size_t size)
{
    size = class_of(size);
    if (!memory_admits(ctx, (double)size))
        return NULL;
    void *block = size >= LEAST_SPARE ? take_spare(ctx, size) : NULL;
    if (!block)
        block = ctx->allocate(ctx->allocator_user, size);
    if (!block)
        return fail(ctx, NQV_ERROR_MEMORY, "out of memory: %zu bytes could not be allocated", size);
    ctx->memory_used += size;
    return block;
}

void memory_give(nqv_context *ctx, void *block, size_t size)
{
    if (!block)
        return;
    size = class_of(size);
    ctx->memory_used -= size;
    if (size < LEAST_SPARE || ctx->call_depth == 0) {
        ctx->release(ctx->allocator_user, block, size);
        return;
    }
    keep_spare_within(ctx, size < MOST_SPARE ? MOST_SPARE - size : 0);
    size_t gap = SPARE_BLOCKS - 1;
    while (gap > 0 && ctx->spare[gap].block)
        gap--;
    free_spare(ctx, gap);
    memmove(&ctx->spare[gap], &ctx->spare[gap + 1], (SPARE_BLOCKS - 1 - gap) * sizeof *ctx->spare);
    ctx->spare[SPARE_BLOCKS - 1] = (struct spare_block){block, size};
}
