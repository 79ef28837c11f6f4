/* Memory for many small things that die together, or in the reverse order of their making. */
#ifndef NQV_QASM_ARENA_H
#define NQV_QASM_ARENA_H

#include "base/object.h"

typedef struct arena_mark {
    struct chunk *chunk;
    size_t used;
} arena_mark;

typedef struct arena {
    nqv_context *ctx;
    arena_mark top; /* setting it to an earlier value lets go of all that was taken since */
} arena;

arena *arena_new(nqv_context *ctx);

/* `count` zeroed items of `size` bytes, or NULL after a failure. */
void *arena_take(arena *from, size_t count, size_t size);

/* A terminated copy of the bytes. */
char *arena_string(arena *from, const char *bytes, size_t length);

#endif
