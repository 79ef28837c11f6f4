#include "qasm/gate_cache.h"

#include "operator/validate.h"
#include "program/program.h"

#include <string.h>

/* A table starts afresh, this many times larger, when it has missed for a quarter of its slots. */
#define FIRST_SLOTS 128
#define MOST_SLOTS 65536
#define GROWTH 8

/* A key may be in any of this many slots. */
#define WAYS 4

/* Angles come again soon or never, so fewer of them are remembered. */
#define MOST_OPERATOR_SLOTS 8192

/* The qubits that fit into one word of key. */
#define KEY_WIRES 3
#define WIRE_BITS 21

/* Each slot has `words` words of key, and an object that the pool of parts keeps. */
typedef struct recent_table {
    size_t words;
    size_t most_slots;
    uint64_t *keys;
    const void **objects;
    size_t count;
    size_t misses;
} recent_table;

struct gate_cache {
    nqv_context *ctx;
    pool *statements;
    pool *parts; /* their operators and their lists of qubits */
    recent_table operators;
    recent_table targets;
};

gate_cache *gate_cache_new(nqv_context *ctx)
{
    gate_cache *cache = object_new(ctx, sizeof *cache);
    if (cache) {
        cache->ctx = ctx;
        cache->statements = object_hold(cache, pool_new(ctx));
        cache->parts = object_hold(cache->statements, pool_new(ctx));
        cache->operators = (recent_table){.words = 1 + MOST_STANDARD_PARAMETERS,
                                          .most_slots = MOST_OPERATOR_SLOTS};
        cache->targets = (recent_table){.words = 1, .most_slots = MOST_SLOTS};
    }
    return cache;
}

static bool start_afresh(gate_cache *cache, recent_table *recent)
{
    size_t count = recent->count ? GROWTH * recent->count : FIRST_SLOTS;
    uint64_t *keys =
        object_hold(cache, array_zeroed(cache->ctx, count, recent->words * sizeof *keys));
    const void **objects = object_hold(cache, array_zeroed(cache->ctx, count, sizeof(void *)));
    if (!keys || !objects)
        return false;
    object_drop(cache, recent->keys);
    object_drop(cache, recent->objects);
    *recent = (recent_table){recent->words, recent->most_slots, keys, objects, count, 0};
    return true;
}

/* The slot with this key, which is empty unless it had the key already. NULL after a failure. */
static const void **slot_for(gate_cache *cache, recent_table *recent, const uint64_t *key)
{
    if (failed(cache->ctx) || (recent->misses >= recent->count / WAYS &&
                               recent->count < recent->most_slots && !start_afresh(cache, recent)))
        return NULL;
    uint64_t hash = 0;
    for (size_t i = 0; i < recent->words; i++)
        hash = (hash ^ hash >> 32 ^ key[i]) * UINT64_C(0x9e3779b97f4a7c15);
    size_t first = (hash >> 40) * WAYS & (recent->count - 1);
    size_t taken = first + recent->misses % WAYS;
    for (size_t at = first; at < first + WAYS; at++) {
        const uint64_t *other = recent->keys + at * recent->words;
        if (*other == *key &&
            (recent->words == 1 || memcmp(other, key, recent->words * sizeof *key) == 0))
            return &recent->objects[at];
        taken = *other == 0 ? at : taken;
    }
    recent->misses++;
    memcpy(recent->keys + taken * recent->words, key, recent->words * sizeof *key);
    recent->objects[taken] = NULL;
    return &recent->objects[taken];
}

const nqv_operator *gate_cache_operator(gate_cache *cache, const standard_gate *standard,
                                        const double parameters[MOST_STANDARD_PARAMETERS],
                                        bool is_version_2)
{
    uint64_t key[1 + MOST_STANDARD_PARAMETERS] = {(uintptr_t)standard + is_version_2};
    memcpy(key + 1, parameters, MOST_STANDARD_PARAMETERS * sizeof *parameters);
    const void **slot = slot_for(cache, &cache->operators, key);
    if (slot && !*slot)
        *slot = standard_operator(cache->parts, standard, parameters, is_version_2);
    return slot ? *slot : NULL;
}

/* What is made from a member of the pool holds the pool, so only the statements may hold that. */
const nqv_operator *gate_cache_keep(gate_cache *cache, const nqv_operator *op)
{
    return object_hold(cache->statements, operator_as_unitary(cache->ctx, op));
}

/* The qubits of a gate in their order, and as a set. */
typedef struct gate_targets {
    const qubit_list *listed;
    const qubit_list *set;
} gate_targets;

static const gate_targets *targets_new(gate_cache *cache, const gate_site *site)
{
    pool *parts = cache->parts;
    gate_targets *made = pool_take(parts, sizeof *made, _Alignof(gate_targets));
    const qubit_list *listed =
        qubits_parse(cache->ctx, site->names(site->user, site->wires, site->count));
    if (made)
        *made = (gate_targets){object_hold(parts, listed),
                               object_hold(parts, qubits_set(cache->ctx, listed))};
    return failed(cache->ctx) ? NULL : made;
}

static const gate_targets *targets_of(gate_cache *cache, const gate_site *site)
{
    _Static_assert(LIMIT_QUBITS < 1 << WIRE_BITS, "a key has room for each qubit");
    uint64_t key = 0;
    for (size_t i = 0; i < site->count; i++)
        key = key << WIRE_BITS | (site->wires[i] + 1);
    const void *unshared = NULL;
    const void **slot =
        site->count <= KEY_WIRES ? slot_for(cache, &cache->targets, &key) : &unshared;
    if (slot && !*slot)
        *slot = targets_new(cache, site);
    return slot ? *slot : NULL;
}

nqv_program *gate_cache_statement(gate_cache *cache, const nqv_operator *op, const gate_site *site)
{
    const gate_targets *on = targets_of(cache, site);
    if (!on || !op)
        return NULL;
    return object_publish(program_pooled_gate(cache->statements, (placed){op, on->listed}, on->set,
                                              site->line, site->column));
}
