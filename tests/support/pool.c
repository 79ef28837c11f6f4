#include "pool.h"

#include <check.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BLOCKS (1 << 20)

static void *blocks[MOST_BLOCKS];
static size_t block_count;

void *pool_allocate(size_t bytes)
{
    if (block_count == MOST_BLOCKS)
        ck_abort_msg("the pool is full");
    blocks[block_count] = calloc(1, bytes);
    if (!blocks[block_count])
        ck_abort_msg("no memory for %zu bytes", bytes);
    return blocks[block_count++];
}

const char *pool_print(const char *format, ...)
{
    char *printed = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&printed, format, arguments);
    va_end(arguments);
    if (length < 0)
        ck_abort_msg("no memory for a string");
    const char *copy = memcpy(pool_allocate((size_t)length + 1), printed, (size_t)length + 1);
    free(printed);
    return copy;
}

size_t pool_mark(void)
{
    return block_count;
}

const void *pool_keep(size_t mark, const void *kept)
{
    size_t end = block_count;
    block_count = mark;
    for (size_t i = mark; i < end; i++) {
        if (blocks[i] == kept)
            blocks[block_count++] = blocks[i];
        else
            free(blocks[i]);
    }
    return kept;
}
