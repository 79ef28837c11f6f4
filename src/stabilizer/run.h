/* All runs of a stabilizer program at once: from every input, under every choice and placement of
 * faults, with every outcome. A claim of certainty holds for a space of inputs if it holds for a
 * basis, and under every scheduler if it holds on every path. */
#ifndef NQV_STABILIZER_RUN_H
#define NQV_STABILIZER_RUN_H

#include "program/program.h"
#include "stabilizer/tableau.h"

#define KNOWN_GATES 61

/* What happens at an `if`, a loop's test, a choice or the place of a fault, in order. */
typedef struct event {
    sign reached;
    sign outcome;  /* true for `then` */
    size_t number; /* the branch; or the first atom of the place */
} event;

typedef struct survey {
    nqv_context *ctx;
    workshop *shop;
    sign_table *signs;
    nqv_mode mode;
    size_t rounds;    /* that a loop is followed for */
    bool cuts_cycles; /* a run that comes to a loop in a state for the second time is not pending */
    bool replays;     /* a resolved program, whose probabilities matter */

    sign failing; /* the run aborts, in total mode, or ends outside the postcondition */
    sign pending; /* it is still in a loop */
    const tableau *start;
    const list *ends;
    event *events;
    size_t event_count;
    size_t event_capacity;

    uint32_t allowance;        /* of the innermost `faults`; 0 where no fault strikes */
    const qubit_list *counter; /* of all those around, as a set; NULL outside them */
    size_t open_loops;
    double drift; /* what the gates of the outermost loop's round are off by, beyond rounding */
    struct known_gate {
        const nqv_operator *op;
        clifford_gate gate;
    } gates[KNOWN_GATES];
} survey;

static inline size_t states_count(const survey *all, const list *states)
{
    return states && !failed(all->ctx) ? states->count : 0;
}

static inline tableau *state_at(const list *states, size_t index)
{
    return object_cache(states->items[index]);
}

/* stabilizer/run.c. Takes a list of tableaux through a program, and returns those at its end. It
 * gives up at a statement of another kind. */
list *survey_run(survey *all, const nqv_program *program, list *states);

/* Returns the runs that take `then`, and leaves the others in the list. */
list *survey_branch(survey *all, const nqv_program *guarded, list *states);

sign states_reached(survey *all, const list *states);

/* Adds other runs to a list, in the tableaux that it has where they fit. */
void states_gather(survey *all, list *states, const list *added);

/* Any Pauli on some qubits, or only X, as one fault. Letter k of Pauli number p, from 1 on, has its
 * x in bit 2k of p and its z in bit 2k + 1. Each Pauli gets an atom, in that order. */
void survey_strike(survey *all, tableau *state, const qubit *ids, size_t count, bool only_flips);

static inline size_t fault_paulis(size_t count, bool only_flips)
{
    return only_flips ? 1 : ((size_t)1 << 2 * count) - 1;
}

/* Accounts for a matrix that is taken for an exact one. */
void survey_charge(survey *all, double deviation);

/* stabilizer/loop.c */
list *survey_loop(survey *all, const nqv_program *loop, list *states);

/* stabilizer/observe.c. Each measures, and returns the sign that is true for `then`, or inside the
 * projector. */
sign survey_test(survey *all, tableau *state, const nqv_program *guarded);
sign survey_observe(survey *all, tableau *state, const nqv_operator *projector, const qubit *ids);

/* Narrows the basis states of some qubits to states that span a code's space, or a projector's. */
void survey_impose_code(survey *all, tableau *state, const stabilizer_code *code, const qubit *ids);
void survey_impose(survey *all, tableau *state, const nqv_operator *projector, const qubit *ids);

#endif
