/* Memory for the reference algebra, given back a scope at a time. For one thread only. */
#ifndef TESTS_SUPPORT_POOL_H
#define TESTS_SUPPORT_POOL_H

#include <stddef.h>

/* Zeroed bytes. The test fails if there are none. */
void *pool_allocate(size_t bytes);

const char *pool_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Frees what was allocated since the mark, but for `kept`, which it returns. */
size_t pool_mark(void);
const void *pool_keep(size_t mark, const void *kept);

#endif
