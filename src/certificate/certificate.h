/* What a search hands over, and the checker that turns it into bounds. Any list of moves gives true
 * bounds or is refused, so a mistake in a search can only lose a verdict.
 *
 * The distance of two programs is the most by which the probability of an event at their ports can
 * differ, over all inputs, entangled with anything. */
#ifndef NQV_CERTIFICATE_CERTIFICATE_H
#define NQV_CERTIFICATE_CERTIFICATE_H

#include "certificate/spread.h"
#include "dilation/dilation.h"
#include "dilation/small.h"

typedef enum relation {
    RELATION_EQUAL,
    RELATION_TOTAL, /* the first refines the second */
    RELATION_PARTIAL,
    RELATION_COUNT
} relation;

typedef enum argument {
    ARGUMENT_TEXT,      /* one is the other with branches left out: sets.c */
    ARGUMENT_BLOCKS,    /* cancel.c */
    ARGUMENT_ROTATIONS, /* rotations.c */
    ARGUMENT_CHANNELS,  /* runs.c, from an entangled input */
    ARGUMENT_SETS,      /* sets.c */
    ARGUMENT_TERMS,     /* replay.c */
    ARGUMENT_RUNS,      /* runs.c, from a product input */
    ARGUMENT_TRAINS,    /* trains.c */
    ARGUMENT_CUT,       /* cut.c */
    ARGUMENT_COUNT
} argument;

typedef enum move_kind {
    MOVE_STYLE,   /* side, dilation_style */
    MOVE_LINEAGE, /* wires that start at 0 may be partners */
    MOVE_RESOLVE, /* the resolution of the second program */
    MOVE_GATE,    /* side, index */
    MOVE_TWINS,   /* the indices of two gates that cancel */
    MOVE_FACTOR,  /* the two wires of a factor */
    MOVE_STATE,   /* side, the wire of a factor */
    MOVE_SNAP,    /* angles within 2^−this of a Clifford gate's are rounded to it */
    MOVE_MERGE,   /* the numbers of a rotation, and of the earlier one that it joins */
    MOVE_TURN,    /* the side of reference; the moves that follow go backward from the end */
    MOVE_OBSERVE, /* a port and one, or zero for all; the side whose frame has the input */
    MOVE_INPUT,   /* an input or a wire, its product_state */
    MOVE_DEPTH, /* the side that refines, the rounds of a loop, whether shared steps are left out */
    MOVE_SHARE, /* for the last depth: a member of each set, and the weight of the second */
    MOVE_COUNT
} move_kind;

#define MOVE_NUMBERS 3

typedef struct move {
    move_kind kind;
    uint64_t numbers[MOVE_NUMBERS];
} move;

typedef struct certificate {
    relation claimed;
    argument kind;
    size_t count;
    size_t capacity;
    move *moves;
} certificate;

/* |0>, |1>, |+>, |−>, |+i> and |−i>. */
typedef enum product_state {
    STATE_ZERO,
    STATE_ONE,
    STATE_PLUS,
    STATE_MINUS,
    STATE_PLUS_I,
    STATE_MINUS_I,
    STATE_COUNT
} product_state;

/* An input: each qubit is made from 0 by its gate, and then the `undone` gates are inverted, in
 * the order of that list. All their wires are inputs. */
typedef struct witness {
    size_t inputs;
    square *gates;
    const dilation *circuit;
    size_t undone_count;
    size_t *undone;

    const spread *outputs;      /* or NULL */
    const qubit_list *observed; /* what the ports of those stand for */
    bool at_cut;                /* they are taken where the programs part, not at their end */
} witness;

typedef struct bounds {
    double lower;
    double upper;
    bool assumes;
    const witness *input; /* that attains the lower bound; in the caller's scope */
} bounds;

static inline bounds no_bounds(void)
{
    return (bounds){.upper = 1};
}

/* certificate/certificate.c */
certificate *certificate_new(nqv_context *ctx, relation claimed, argument kind);
bool certificate_add(nqv_context *ctx, certificate *made, move_kind kind, uint64_t first,
                     uint64_t second);

/* The first move of a kind, or NULL. */
const move *certificate_find(const certificate *given, move_kind kind);

/* Fails the call because the certificate is wrong. Returns NULL. */
void *certificate_refuse(nqv_context *ctx, const char *why);

/* The two circuits that it names. */
const twins *certificate_twins(nqv_context *ctx, const nqv_pair *pair, const certificate *given);

/* The product input that it names for that many qubits, which are otherwise 0. */
witness *certificate_input(nqv_context *ctx, const certificate *given, size_t count);

/* A unitary that makes the state from |0>. */
square product_state_gate(product_state state);

/* The bounds that it proves. */
bounds certificate_check(nqv_context *ctx, const nqv_pair *pair, const certificate *given);

/* certificate/format.c */
const char *certificate_text(nqv_context *ctx, const certificate *given);
const certificate *certificate_read(nqv_context *ctx, const char *bytes, size_t length);
const char *argument_name(argument kind);
const char *relation_name(relation claimed);

/* certificate/runs.c. A product input as a state of the listed qubits. */
const nqv_state *witness_state(nqv_context *ctx, const qubit_list *listed, const witness *input);

/* One for each argument. */
bounds check_blocks(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_rotations(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_channels(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_sets(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_terms(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_runs(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_trains(nqv_context *ctx, const nqv_pair *pair, const certificate *given);
bounds check_cut(nqv_context *ctx, const nqv_pair *pair, const certificate *given);

#endif
