/* The outputs of two programs as lists of terms, and how far apart they are. A term is an amplitude
 * for one input, one value of the ports, and one value of what is thrown away. */
#ifndef NQV_CERTIFICATE_SPREAD_H
#define NQV_CERTIFICATE_SPREAD_H

#include "linalg/amplitude.h"

#include <stdint.h>

#define KEY_BITS 64

static inline bool key_has(const uint64_t *key, size_t bit)
{
    return key[bit / KEY_BITS] >> bit % KEY_BITS & 1;
}

static inline void key_flip(uint64_t *key, size_t bit)
{
    key[bit / KEY_BITS] ^= UINT64_C(1) << bit % KEY_BITS;
}

typedef struct spread_term {
    size_t side;
    size_t input;
    amplitude value;
} spread_term;

/* A term's key has three parts of `words` each: the ports that are classical on both sides, the
 * other ports, and the environment. A port that is classical on one side must also be in that
 * side's environment. */
typedef struct spread {
    size_t ports;
    size_t inputs;
    size_t words;
    uint64_t *classical;
    size_t count;
    size_t capacity;
    size_t key_capacity;
    spread_term *terms;
    uint64_t *keys;
} spread;

spread *spread_new(nqv_context *ctx, size_t ports, size_t environment_bits, size_t inputs);

/* Appends a term, and returns its key, which is zero; NULL after a failure. */
uint64_t *spread_add(nqv_context *ctx, spread *outputs, spread_term term);

static inline const uint64_t *spread_key(const spread *outputs, size_t index)
{
    return outputs->keys + 3 * outputs->words * index;
}

static inline void spread_flip_port(const spread *outputs, uint64_t *key, size_t port)
{
    key_flip(key + (key_has(outputs->classical, port) ? 0 : outputs->words), port);
}

static inline bool spread_port(const spread *outputs, const uint64_t *key, size_t port)
{
    return key_has(key, port) || key_has(key + outputs->words, port);
}

static inline uint64_t *spread_environment(const spread *outputs, uint64_t *key)
{
    return key + 2 * outputs->words;
}

/* The indices of the terms, in the order of their ports' values. */
size_t *spread_by_ports(nqv_context *ctx, const spread *outputs);

/* No event is likelier on a side than on the other by more than its excess, from any input. With
 * one input some event attains it. Both are right up to `rounding`. */
typedef struct gap {
    double excess[2];
    double rounding;
} gap;

gap spread_gap(nqv_context *ctx, const spread *outputs);

#endif
