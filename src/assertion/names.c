#include "assertion/names.h"

#include "base/list.h"
#include "base/text.h"

#include <string.h>

#define BUCKETS 1024

/* Links are one more than the number of the entry, so that zero is none. */
struct name_entry {
    const char *name;
    size_t uses;
    qubit next;
};

struct name_table {
    struct name_entry *entries;
    size_t count;
    size_t capacity;
    size_t first_free; /* no entry before this one is free */
    qubit buckets[BUCKETS];
};

static qubit *bucket_of(struct name_table *table, const char *name, size_t length)
{
    size_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = 31 * hash + (unsigned char)name[i];
    return &table->buckets[hash % BUCKETS];
}

static struct name_entry *free_entry(nqv_context *ctx, struct name_table *table)
{
    while (table->first_free < table->count && table->entries[table->first_free].name)
        table->first_free++;
    if (table->first_free < table->count)
        return &table->entries[table->first_free];
    struct name_entry *entries =
        array_grow(ctx, table, table->entries, table->count, &table->capacity, sizeof *entries);
    if (!entries)
        return NULL;
    table->entries = entries;
    entries[table->count] = (struct name_entry){0};
    return &entries[table->count++];
}

bool name_acquire(nqv_context *ctx, const char *name, size_t length, qubit *id)
{
    if (!ctx->names)
        ctx->names = object_publish(object_new(ctx, sizeof *ctx->names));
    struct name_table *table = ctx->names;
    if (!table || failed(ctx))
        return false;
    qubit *bucket = bucket_of(table, name, length);
    for (qubit link = *bucket; link; link = table->entries[link - 1].next) {
        struct name_entry *entry = &table->entries[link - 1];
        if (strncmp(entry->name, name, length) == 0 && entry->name[length] == '\0') {
            entry->uses++;
            *id = link - 1;
            return true;
        }
    }
    struct name_entry *entry = free_entry(ctx, table);
    const char *copy = object_publish(string_copy(ctx, name, length));
    if (!entry || !copy)
        return false;
    *entry = (struct name_entry){copy, 1, *bucket};
    *id = (qubit)(entry - table->entries);
    *bucket = *id + 1;
    return true;
}

void name_retain(nqv_context *ctx, qubit id)
{
    ctx->names->entries[id].uses++;
}

void name_release(nqv_context *ctx, qubit id)
{
    struct name_table *table = ctx->names;
    struct name_entry *entry = &table->entries[id];
    if (--entry->uses > 0)
        return;
    qubit *link = bucket_of(table, entry->name, strlen(entry->name));
    while (*link != id + 1)
        link = &table->entries[*link - 1].next;
    *link = entry->next;
    object_release(entry->name);
    entry->name = NULL;
    if (id < table->first_free)
        table->first_free = id;
}

const char *name_of(const nqv_context *ctx, qubit id)
{
    return ctx->names->entries[id].name;
}
