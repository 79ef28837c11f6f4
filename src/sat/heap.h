/* Memory for foreign code that frees block by block, but may also be abandoned at any point. The
 * heap is an object, and takes all its blocks with it. */
#ifndef NQV_SAT_HEAP_H
#define NQV_SAT_HEAP_H

#include "base/object.h"

typedef struct block_heap block_heap;

block_heap *heap_new(nqv_context *ctx);
void *heap_take(block_heap *heap, size_t size);
void heap_give(block_heap *heap, void *block);

#endif
