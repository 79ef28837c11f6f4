/* A map from strings to objects, which it holds. NULL propagates. */
#ifndef NQV_BASE_TABLE_H
#define NQV_BASE_TABLE_H

#include "base/object.h"

typedef struct table table;

table *table_new(nqv_context *ctx);

/* The object under a key, or NULL. */
const void *table_find(const table *map, const char *key);

/* Enters an object under a key that is new, and itself an object. Returns the former. */
const void *table_add(nqv_context *ctx, table *map, const char *key, const void *object);

/* Mixes bytes into a hash, which is the same on every run. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length);

#endif
