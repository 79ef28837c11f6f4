#include "qasm/gate.h"

#include "qasm/reading.h"
#include "script/nested.h"

#include <nqv/operator.h>

#include <string.h>

/* A table grows by this factor, and starts afresh, when it has missed as often as it has slots. */
#define FIRST_SLOTS 256
#define MOST_SLOTS 65536
#define GROWTH 4

#define KEY_WORDS (1 + MOST_STANDARD_PARAMETERS)

/* Holds references of the API. A statement's slot holds its operator too, whose address is in the
 * key. */
typedef struct slot {
    uint64_t key[KEY_WORDS];
    const void *objects[2];
} slot;

typedef struct slot_table {
    slot *slots;
    size_t count;
    size_t misses;
} slot_table;

struct gate_cache {
    slot_table operators;
    slot_table statements;
};

static void clear(slot *emptied)
{
    object_release(emptied->objects[0]);
    object_release(emptied->objects[1]);
    *emptied = (slot){0};
}

static void clear_all(slot_table *recent)
{
    for (size_t i = 0; i < recent->count; i++)
        clear(&recent->slots[i]);
}

static void release_slots(nqv_context *ctx, void *object)
{
    (void)ctx;
    gate_cache *cache = object;
    clear_all(&cache->operators);
    clear_all(&cache->statements);
}

gate_cache *gate_cache_new(nqv_context *ctx)
{
    gate_cache *cache = object_new(ctx, sizeof *cache);
    if (cache)
        object_finalize_with(cache, release_slots);
    return cache;
}

/* The slot with this key, which is empty unless it had the key already. NULL after a failure. */
static slot *slot_for(reading *in, slot_table *recent, const uint64_t key[KEY_WORDS])
{
    if (recent->misses >= recent->count && recent->count < MOST_SLOTS) {
        size_t count = recent->count ? GROWTH * recent->count : FIRST_SLOTS;
        slot *slots = object_hold(in->gates, array_zeroed(in->ctx, count, sizeof *slots));
        if (slots) {
            clear_all(recent);
            object_drop(in->gates, recent->slots);
            *recent = (slot_table){slots, count, 0};
        }
    }
    if (failed(in->ctx))
        return NULL;
    uint64_t hash = 0;
    for (size_t i = 0; i < KEY_WORDS; i++)
        hash = (hash ^ hash >> 32 ^ key[i]) * UINT64_C(0x9e3779b97f4a7c15);
    slot *found = &recent->slots[(hash >> 40) & (recent->count - 1)];
    if (memcmp(found->key, key, sizeof found->key) != 0) {
        recent->misses++;
        clear(found);
        memcpy(found->key, key, sizeof found->key);
    }
    return found;
}

const nqv_operator *gate_operator(reading *in, const standard_gate *gate,
                                  const double parameters[MOST_STANDARD_PARAMETERS])
{
    uint64_t key[KEY_WORDS] = {(uintptr_t)gate + in->is_version_2};
    memcpy(key + 1, parameters, MOST_STANDARD_PARAMETERS * sizeof *parameters);
    slot *found = slot_for(in, &in->gates->operators, key);
    if (found && !found->objects[0])
        found->objects[0] =
            object_publish(standard_operator(in->ctx, gate, parameters, in->is_version_2));
    return found ? found->objects[0] : NULL;
}

static const nqv_program *application(reading *in, const nqv_operator *op, const uint32_t *wires,
                                      size_t count)
{
    const char *names = emitted_qubits(in, wires, count);
    return NESTED_HANDLE(in->ctx, nqv_program_apply(in->ctx, op, names));
}

void gate_emit(reading *in, const nqv_operator *op, const uint32_t *wires, size_t count)
{
    uint64_t key[KEY_WORDS] = {(uintptr_t)op};
    if (count * sizeof *wires > sizeof key - sizeof *key) {
        emit(in, application(in, op, wires, count));
        return;
    }
    memcpy(key + 1, wires, count * sizeof *wires);
    slot *found = slot_for(in, &in->gates->statements, key);
    if (found && !found->objects[0]) {
        found->objects[0] = object_publish(application(in, op, wires, count));
        found->objects[1] = found->objects[0] ? object_publish(op) : NULL;
    }
    emit(in, found ? found->objects[0] : NULL);
}
