/* Two programs, and which of their qubits and bits stand for each other. */
#ifndef NQV_DILATION_PAIR_H
#define NQV_DILATION_PAIR_H

#include "program/program.h"

#include <nqv/equal.h>

/* Arrays of two are indexed by the side: 0 for the first program, and 1 for the second. */
#define SIDES 2

typedef struct pair_side {
    const nqv_program *program; /* without hints */
    const qubit_list *qubits;   /* as a layout numbers them */
    const qubit_list *inputs;   /* start alike on both sides, and all else starts at 0 */
    const qubit_list *outputs;  /* qubits and then bits; all else is thrown away */
} pair_side;

struct nqv_pair {
    pair_side sides[SIDES];
    size_t output_qubits;
    bool from_zero;
    bool bits_only;
    bool measured; /* every output is measured at the end */

    size_t angle_digits;      /* the fewest of either file, or zero */
    const char *layout_note;  /* where the layout came from, or NULL */
    const char *declarations; /* of the first program's qubits in OpenQASM, or NULL */
};

/* A pair with the given fields, which it holds. */
const nqv_pair *pair_new(nqv_context *ctx, nqv_pair fields);

/* The pair in which qubits are matched by name, and only the counters of faults are scratch. */
const nqv_pair *pair_of_programs(nqv_context *ctx, const nqv_program *first,
                                 const nqv_program *second);

/* The first `wanted` of `count` numbers, as members of a list. `title` is for a message. */
const qubit_list *layout_qubits(nqv_context *ctx, const qubit_list *numbered, const size_t *numbers,
                                size_t count, size_t wanted, const char *title);

/* Replaces the qubits among the outputs, and keeps the bits. */
void pair_set_outputs(nqv_context *ctx, nqv_pair *fields, const qubit_list *first,
                      const qubit_list *second);

/* The number of inputs that may be other than 0. */
static inline size_t pair_free_inputs(const nqv_pair *pair)
{
    return pair->from_zero ? 0 : pair->sides[0].inputs->count;
}

/* The outputs that count are called ports. These give their number, and the qubit of one. */
static inline size_t pair_port_count(const nqv_pair *pair)
{
    return pair->sides[0].outputs->count - (pair->bits_only ? pair->output_qubits : 0);
}

static inline qubit pair_port(const nqv_pair *pair, size_t side, size_t index)
{
    return pair->sides[side].outputs->ids[index + (pair->bits_only ? pair->output_qubits : 0)];
}

const qubit_list *pair_ports(nqv_context *ctx, const nqv_pair *pair, size_t side);

/* The set of all that one side acts on, takes or gives. */
const qubit_list *pair_places(nqv_context *ctx, const nqv_pair *pair, size_t side);

static inline bool pair_has(const nqv_pair *pair, unsigned features)
{
    return program_has(pair->sides[0].program, features) ||
           program_has(pair->sides[1].program, features);
}

#endif
