#include "base/table.h"

#include "base/scatter.h"

#include <string.h>

#define FIRST_CAPACITY 16

typedef struct slot {
    const char *key;
    const void *object;
} slot;

/* Open addressing. The capacity is a power of two, and at least twice the count. */
struct table {
    size_t count;
    size_t capacity;
    slot *slots;
};

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length)
{
    for (size_t at = 0; at < length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at,
               length - at < sizeof word ? length - at : sizeof word);
        hash = bits_scatter(hash ^ word) + at;
    }
    return bits_scatter(hash ^ length);
}

static slot *slot_for(const table *map, const char *key)
{
    size_t mask = map->capacity - 1;
    size_t at = hash_bytes(0, key, strlen(key)) & mask;
    while (map->slots[at].key && strcmp(map->slots[at].key, key) != 0)
        at = (at + 1) & mask;
    return &map->slots[at];
}

static bool resize(nqv_context *ctx, table *map, size_t capacity)
{
    table larger = {map->count, capacity,
                    object_hold(map, array_zeroed(ctx, capacity, sizeof(slot)))};
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].key)
            *slot_for(&larger, map->slots[i].key) = map->slots[i];
    object_drop(map, map->slots);
    *map = larger;
    return true;
}

table *table_new(nqv_context *ctx)
{
    table *map = object_new(ctx, sizeof *map);
    return map && resize(ctx, map, FIRST_CAPACITY) ? map : NULL;
}

const void *table_find(const table *map, const char *key)
{
    return map && key ? slot_for(map, key)->object : NULL;
}

const void *table_add(nqv_context *ctx, table *map, const char *key, const void *object)
{
    if (!object_hold(map, key) || !object_hold(map, object))
        return NULL;
    if (2 * map->count >= map->capacity && !resize(ctx, map, 2 * map->capacity))
        return NULL;
    *slot_for(map, key) = (slot){key, object};
    map->count++;
    return object;
}
