/* Waves as tensor trains (matrix product states), whose cost follows the entanglement.
 *
 * A qubit that is entangled with no other is loose, and holds its own unit vector. The others are
 * linked in a chain, each with a tensor that has a bond to either neighbour. All tensors before the
 * centre are isometries from the left, and all after it from the right. So the centre has the whole
 * length, up to one factor, and what a truncation drops there is exactly the distance that it moves
 * the wave.
 *
 * The copies of one train share the order of the chain. A qubit gets its place in that order when
 * it is first entangled, beside the qubits that it is entangled with. */
#ifndef NQV_TRAIN_TRAIN_H
#define NQV_TRAIN_TRAIN_H

#include "operator/products.h"
#include "train/medium.h"

/* The position of a qubit in the set of all. */
typedef uint32_t wire;
#define NO_WIRE UINT32_MAX

typedef enum side {
    SIDE_LEFT,
    SIDE_RIGHT
} side;

static inline side opposite(side one)
{
    return one == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
}

typedef struct seat {
    uint64_t label; /* rises along the order; zero for a qubit that has no place yet */
    uint64_t used;  /* when a gate last entangled it */
    wire beside[2];
} seat;

typedef struct seating {
    const qubit_list *all;
    size_t most_bond;
    wire ends[2];
    uint64_t clock;
    amplitude *scratch;
    size_t scratch_size;
    seat seats[];
} seating;

/* The entry for the bonds l and r and the value s is at l + bonds[LEFT]·(s + 2r). */
typedef struct site {
    bool linked;
    wire beside[2];
    uint32_t bonds[2];
    size_t offset; /* in the pool */
    size_t capacity;
    amplitude loose[2];
} site;

typedef struct train {
    wave base;
    seating *order;
    amplitude factor;
    wire centre;
    wire ends[2];
    amplitude *pool;
    size_t pool_used;
    size_t pool_size;
    site sites[];
} train;

static inline size_t site_size(const site *at)
{
    return 2 * (size_t)at->bonds[SIDE_LEFT] * at->bonds[SIDE_RIGHT];
}

static inline amplitude *train_tensor(const train *chain, wire at)
{
    return chain->pool + chain->sites[at].offset;
}

static inline uint64_t train_label(const train *chain, wire at)
{
    return chain->order->seats[at].label;
}

static inline wire train_wire(const train *chain, qubit id)
{
    return (wire)qubits_position(chain->order->all, id);
}

/* Scales the vector of a qubit to length 1, and returns the length that it had. Zero becomes |0>.
 */
static inline double train_make_unit(amplitude vector[2])
{
    double length = amplitudes_length(vector, 2);
    vector[0] = length > 0 ? vector[0] / length : 1;
    vector[1] = length > 0 ? vector[1] / length : 0;
    return length;
}

/* train/seating.c */
seating *seating_new(nqv_context *ctx, const qubit_list *all, size_t most_bond);

/* Gives the wires that have no place one beside those that have, or else at the end. */
void seating_gather(seating *order, const wire *wires, size_t count);

/* Room for that many amplitudes, until it is next asked for. */
amplitude *seating_scratch(nqv_context *ctx, seating *order, size_t count);

/* train/chain.c. Those that return bool return !failed(). */
train *train_new(nqv_context *ctx, seating *order);
train *train_copy(nqv_context *ctx, const train *source);

/* Gives a linked wire these bonds and a copy of these entries. It may move every tensor. */
bool train_store(nqv_context *ctx, train *chain, wire at, size_t left, size_t right,
                 const amplitude *entries);

/* Puts a loose wire that has a place into the chain, with no change to the wave; takes one out. */
bool train_link(nqv_context *ctx, train *chain, wire at);
void train_unlink(train *chain, wire at);

/* train/sweep.c */

/* Moves a power of two from the centre to the factor, so that the centre's length, which it
 * returns, is near 1 or is 0. Otherwise squares would underflow in a wide or faint wave. */
double train_balance(train *chain);

/* Moves the centre to its neighbour, and drops up to `cutoff` of the wave's length on the way. With
 * a cutoff of zero the chain need not be isometric. */
bool train_shift(nqv_context *ctx, train *chain, side towards, double cutoff);
bool train_centre_on(nqv_context *ctx, train *chain, wire at);

/* Lets the centre loose if it is entangled by no more than `cutoff`. A neighbour, on that side if
 * there is one, becomes the centre. Returns whether it did. */
bool train_try_loosen(nqv_context *ctx, train *chain, side towards, double cutoff);

/* Makes the chain isometric and its bonds least again, after the tensors from `first` to `last`,
 * among which is the centre, have changed. It ends with the centre at the given end. */
bool train_mend(nqv_context *ctx, train *chain, wire first, wire last, side end, double cutoff);

/* train/gate.c: applies a sum of products to the wires. */
void train_apply(nqv_context *ctx, train *chain, const product_sum *terms, const wire *wires);

/* train/operator.c: applies an operator to the qubits. */
void train_operate(nqv_context *ctx, train *chain, const nqv_operator *op, const qubit *ids);

/* train/pair.c */
amplitude train_inner(nqv_context *ctx, const train *a, const train *b);
void train_add(nqv_context *ctx, train *target, amplitude factor, const train *source);

#endif
