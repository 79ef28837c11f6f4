/* Two circuits cancelled against each other. With V₀ and V₁ the gates taken so far, applied to the
 * input, and R the tensor product of the blocks, up to a phase
 *
 *     ‖V₁ − R·V₀‖ ≤ error,   ‖V₀ − R†·V₁‖ ≤ error,   and each block has a norm of at most 1.
 *
 * R starts as I between partners, and as |0> or <0| on the other wires. */
#ifndef NQV_CERTIFICATE_CANCEL_H
#define NQV_CERTIFICATE_CANCEL_H

#include "certificate/block.h"
#include "certificate/certificate.h"

#define NO_GATE SIZE_MAX

typedef struct cancelled_side {
    const dilation *circuit;
    block **blocks;  /* of each wire */
    size_t *heads;   /* the next gate on each wire */
    size_t *offsets; /* of each gate in `follows` */
    size_t *follows; /* the gate after that on each of its wires */
    bool *taken;
    size_t left;
} cancelled_side;

typedef struct cancellation {
    nqv_context *ctx;
    cancelled_side sides[SIDES];
    bool backward; /* the gates are inverted, and taken from the end */
    double error;
    block_room *room;
    block **spare;
    size_t spare_count;
} cancellation;

cancellation *cancellation_new(nqv_context *ctx, const twins *both, bool backward);

static inline const operation *cancelled_gate(const cancellation *run, size_t side, size_t index)
{
    return &run->sides[side].circuit->operations[index];
}

static inline block *block_at(const cancellation *run, leg at)
{
    return run->sides[at.side].blocks[at.on];
}

/* Whether a gate is the next on all its wires. */
bool cancel_is_ready(const cancellation *run, size_t side, size_t index);

/* Makes a move of the kinds gate, twins, factor or state, if it is possible and adds no more than
 * `limit` to the error. Returns whether it has. */
bool cancel_move(cancellation *run, move next, double limit);

/* Makes those among the moves [from, to) of a certificate, or refuses it. Returns !failed(). */
bool cancel_replay(cancellation *run, const certificate *given, size_t from, size_t to);

/* certificate/finish.c. An upper bound on the distance of the two circuits, with all gates taken.
 * It gives up on blocks that do not cancel and have more terms on a side. */
#define MOST_GROUP_TERMS 1048576.0
double cancel_finish(cancellation *run, double most_terms);

#endif
