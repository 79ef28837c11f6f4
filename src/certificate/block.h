/* A block is a matrix from some wires of the first side to some of the second, held as its entries
 * that are not zero. Each wire is a leg, with one bit in an entry's key. Each function that rounds
 * or drops something returns a bound on that in operator norm. */
#ifndef NQV_CERTIFICATE_BLOCK_H
#define NQV_CERTIFICATE_BLOCK_H

#include "dilation/dilation.h"
#include "dilation/small.h"

#define MOST_LEGS 62

/* About 100 MB, with the room to work on them. */
#define MOST_BLOCK_ENTRIES 2097152

typedef struct leg {
    uint32_t side;
    wire on;
} leg;

typedef struct block_entry {
    uint64_t key;
    amplitude value;
} block_entry;

typedef struct block {
    size_t leg_count;
    leg legs[MOST_LEGS];
    size_t count;
    size_t capacity;
    block_entry *entries;
} block;

/* Room in which entries are grouped by part of their keys. It starts zeroed. */
typedef struct block_room {
    uint32_t *slots;
    size_t slot_capacity;
    uint64_t *rests;
    size_t rest_capacity;
    amplitude *values;
    size_t value_capacity;
} block_room;

/* Makes it a matrix on one leg of each side, first side first; or the first column on one leg. */
void block_set(nqv_context *ctx, block *target, const leg *legs, size_t count, square entries);

/* The same matrix back, for a block of at most one leg on each side. */
square block_square(const block *given);

static inline bool block_is_small(const block *given)
{
    return given->leg_count < 2 ||
           (given->leg_count == 2 && given->legs[0].side != given->legs[1].side);
}

size_t block_position(const block *given, leg sought);
uint64_t block_side_mask(const block *given, size_t side);

/* target becomes target ⊗ other. */
void block_merge(nqv_context *ctx, block *target, const block *other);

/* Multiplies by a gate on the second side, or by its adjoint on the first. */
double block_apply(nqv_context *ctx, block_room *room, block *target, const operation *step,
                   size_t side, bool inverted);

/* Takes one leg off as a state, or one of each side as a unitary, if that moves the block by at
 * most `limit`. Otherwise it returns infinity. What is left has no greater norm. */
double block_split(nqv_context *ctx, block_room *room, block *target, const leg *legs, size_t count,
                   double limit, square *factor);

#endif
