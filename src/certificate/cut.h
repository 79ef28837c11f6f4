/* A lower bound for wide circuits that differ in one region. Cancelling from the start and from the
 * end shows that the other circuit is the reference with its middle replaced:
 *
 *     reference = After·Middle·Before,    other ≈ After·(R₂†·Middle′·R₁)·Before.
 *
 * So undoing Before prepares any state at the cut, and only the two middles are run. If After is
 * unitary and all of it is read, it changes no distance. Otherwise one port is measured, and the
 * gates through which it feels the middle are run too. */
#ifndef NQV_CERTIFICATE_CUT_H
#define NQV_CERTIFICATE_CUT_H

#include "certificate/cancel.h"

typedef enum phase {
    PHASE_BEFORE,
    PHASE_AFTER,
    PHASE_MIDDLE
} phase;

/* A wire of the other side at one edge of the middle: its partner, or none if it has a state of its
 * own; and the gate that takes the partner's state, or |0>, to its own. */
typedef struct cut_edge {
    wire partner;
    square frame;
} cut_edge;

typedef struct cut {
    const twins *both;
    const twins *at_end;
    size_t reference;
    phase *phases[SIDES]; /* of each gate */
    cut_edge *edges[2];   /* by phase */
    wire *others[2];      /* by phase, the partner of each wire of the reference */
    bool *differs;        /* for each wire of the reference */
    double error;
} cut;

/* The two circuits with the partners that they have at their ends. */
const twins *twins_at_end(nqv_context *ctx, const twins *both);

/* From the moves of a certificate. It gives up unless both passes end with small blocks. */
const cut *cut_new(nqv_context *ctx, const twins *both, const certificate *given);

/* What is run to observe one port, or with ALL_PORTS the whole state. */
#define ALL_PORTS SIZE_MAX

typedef struct cut_view {
    const cut *whole;
    size_t port;
    bool *involved; /* for each wire of the reference, whether it gets an input at the cut */
    size_t later_count;
    size_t *later; /* the gates of After that are run */
    size_t undone_count;
    size_t *undone;
} cut_view;

/* NULL, without failing, if the port cannot be observed or the input cannot be prepared. */
const cut_view *cut_view_new(nqv_context *ctx, const cut *whole, size_t port);

/* For the state that `at_cut` gives the reference's wires, or with `in_other` their partners. */
bounds cut_bounds(nqv_context *ctx, const nqv_pair *pair, const cut_view *view,
                  const witness *at_cut, bool in_other, size_t most_terms);

#endif
