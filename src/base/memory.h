/* Raw blocks from the context's allocator, under its limit. */
#ifndef NQV_BASE_MEMORY_H
#define NQV_BASE_MEMORY_H

#include "base/context.h"

void *memory_default_allocate(void *user, size_t size);
void memory_default_free(void *user, void *block, size_t size);

/* Whether `bytes` more would stay within the limit; if not, the call fails with the size. */
bool memory_admits(nqv_context *ctx, double bytes);

void *memory_take(nqv_context *ctx, size_t size);
void memory_give(nqv_context *ctx, void *block, size_t size);

/* Frees the large blocks that were kept for reuse. */
void memory_trim(nqv_context *ctx);

#endif
