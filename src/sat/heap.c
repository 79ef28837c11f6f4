#include "sat/heap.h"

#include <stddef.h>
#include <stdint.h>

/* Blocks of up to 2^(this − 1) bytes are cut from chunks. Larger ones are objects. */
#define SIZE_CLASSES 16
#define CHUNK_BYTES ((size_t)1 << 18)

/* It stands before each block, and keeps the alignment that C++ expects. */
typedef struct block_header {
    _Alignas(16) size_t size_class;
    struct block_header *next_free;
} block_header;

struct block_heap {
    block_header *free_blocks[SIZE_CLASSES];
    block_header *chunk;
    size_t left; /* of the chunk, in headers */
};

block_heap *heap_new(nqv_context *ctx)
{
    return object_new(ctx, sizeof(block_heap));
}

static block_header *held_array(block_heap *heap, size_t headers)
{
    nqv_context *ctx = object_context(heap);
    scope temporaries = scope_open(ctx);
    block_header *array = object_hold(heap, array_new(ctx, headers, sizeof *array));
    scope_close(ctx, temporaries);
    return array;
}

static block_header *small_block(block_heap *heap, size_t size_class)
{
    block_header *found = heap->free_blocks[size_class];
    if (found) {
        heap->free_blocks[size_class] = found->next_free;
        return found;
    }
    size_t headers = 1 + ((size_t)1 << size_class) / sizeof *found;
    if (heap->left < headers) {
        heap->chunk = held_array(heap, CHUNK_BYTES / sizeof *found);
        heap->left = heap->chunk ? CHUNK_BYTES / sizeof *found : 0;
    }
    if (!heap->chunk)
        return NULL;
    heap->left -= headers;
    return heap->chunk + heap->left;
}

void *heap_take(block_heap *heap, size_t size)
{
    size_t size_class = 4;
    while (size_class < SIZE_CLASSES && (size_t)1 << size_class < size)
        size_class++;
    block_header *header = size_class < SIZE_CLASSES ? small_block(heap, size_class)
                                                     : held_array(heap, 2 + size / sizeof *header);
    if (!header)
        return NULL;
    header->size_class = size_class;
    return header + 1;
}

void heap_give(block_heap *heap, void *block)
{
    if (!block)
        return;
    block_header *header = (block_header *)block - 1;
    if (header->size_class == SIZE_CLASSES) {
        object_drop(heap, header);
        return;
    }
    header->next_free = heap->free_blocks[header->size_class];
    heap->free_blocks[header->size_class] = header;
}
