#include "script/names.h"

#include <string.h>

#define FIRST_SLOTS 8

/* FNV-1a. */
#define HASH_START UINT64_C(14695981039346656037)
#define HASH_FACTOR UINT64_C(1099511628211)

/* The slot that has the name, or the empty one where it belongs. */
static script_binding **slot_of(const script_names *table, const char *name, size_t length)
{
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)name[i]) * HASH_FACTOR;
    for (size_t i = (size_t)(hash ^ hash >> 32);; i++) {
        script_binding **slot = &table->slots[i & (table->slot_count - 1)];
        if (!*slot || (strncmp((*slot)->name, name, length) == 0 && (*slot)->name[length] == '\0'))
            return slot;
    }
}

static bool resize(nqv_context *ctx, script_names *table, size_t slot_count)
{
    script_binding **slots =
        object_hold(table, array_zeroed(ctx, slot_count, sizeof(script_binding *)));
    if (!slots)
        return false;
    object_drop(table, table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (size_t i = 0; i < table->bindings->count; i++) {
        script_binding *binding = object_cache(table->bindings->items[i]);
        *slot_of(table, binding->name, strlen(binding->name)) = binding;
    }
    return true;
}

script_names *names_new(nqv_context *ctx, const script_names *outer)
{
    script_names *table = object_new(ctx, sizeof *table);
    if (!table)
        return NULL;
    table->outer = outer;
    table->bindings = object_hold(table, list_new(ctx));
    return resize(ctx, table, FIRST_SLOTS) ? table : NULL;
}

const script_binding *names_find(const script_names *table, const char *name, size_t length)
{
    return *slot_of(table, name, length);
}

static script_binding *add_binding(nqv_context *ctx, script_names *table, const char *name,
                                   size_t length)
{
    if (2 * table->bindings->count >= table->slot_count)
        resize(ctx, table, 2 * table->slot_count);
    script_binding *binding = object_new(ctx, sizeof *binding + length + 1);
    if (!binding)
        return NULL;
    memcpy(binding->name, name, length + 1);
    if (!list_push(ctx, table->bindings, binding))
        return NULL;
    *slot_of(table, name, length) = binding;
    return binding;
}

static const void *held_part(value meaning)
{
    return meaning.kind == VALUE_SCOPE ? NULL : meaning.object;
}

bool names_bind(nqv_context *ctx, script_names *table, const char *name, value meaning, size_t line)
{
    if (failed(ctx))
        return false;
    scope temporaries = scope_open(ctx);
    size_t length = strlen(name);
    script_binding *binding = *slot_of(table, name, length);
    if (!binding)
        binding = add_binding(ctx, table, name, length);
    object_hold(binding, held_part(meaning));
    if (!failed(ctx)) {
        object_drop(binding, held_part(binding->meaning));
        binding->meaning = meaning;
        binding->line = line;
    }
    return scope_truth(ctx, temporaries, true);
}
