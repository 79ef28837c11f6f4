/* The order in which gates are cancelled. A round starts with the next gate of the leading side,
 * and takes whichever gate widens its block least, until the block has fallen apart. */
#ifndef NQV_EQUAL_ORDER_H
#define NQV_EQUAL_ORDER_H

#include "certificate/cancel.h"

typedef struct ordering {
    nqv_context *ctx;
    const twins *both;
    cancellation *run;
    certificate *moves;
    size_t lead;
    double loose;        /* what a split may drop, when the block would otherwise widen */
    size_t most_entries; /* of a block */
    bool must_close;     /* a round fails if its block is left at the end of its wires */
    bool *frozen[SIDES]; /* gates that are not to be taken */

    block **open;
    size_t open_count;
    size_t open_capacity;

    /* If not NULL: for each wire, the line of its first gate since its block was last I. */
    size_t *since[SIDES];
} ordering;

/* With blocks that just have room for the widest gate. The moves are appended to the certificate.
 */
ordering *ordering_new(nqv_context *ctx, const twins *both, certificate *moves, size_t lead,
                       bool backward);

/* The gate that comes `position` gates from where the pass starts. */
static inline size_t ordering_gate(const ordering *pass, size_t side, size_t position)
{
    return pass->run->backward ? pass->both->sides[side]->count - 1 - position : position;
}

/* One round from a gate that is ready. Returns whether its blocks stayed within the limits. */
bool ordering_round(ordering *pass, size_t side, size_t index);

/* Rounds for all gates, as long as they succeed. Returns whether all did. */
bool ordering_all(ordering *pass);

/* Rounds for as many gates as will close. One that does not is taken back, and its gate frozen. */
void ordering_most(ordering *pass);

/* The other leg of a block that has one on each side; otherwise NO_WIRE. */
wire ordering_partner(const ordering *pass, size_t side, wire on);

/* equal/split.c. Makes a move and records it; takes a leg off its block if that is possible. */
bool ordering_move(ordering *pass, move_kind kind, uint64_t first, uint64_t second, double limit);
bool ordering_split(ordering *pass, leg at, double limit);

#endif
