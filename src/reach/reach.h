/* Reachable subspaces: a subspace pushed forward, with the span taken wherever runs meet. The cost
 * does not depend on the number of schedulers. A subspace is the span of a state's columns; it says
 * nothing about absent qubits, and dead qubits are made absent. Hints are ignored. */
#ifndef NQV_REACH_REACH_H
#define NQV_REACH_REACH_H

#include "program/program.h"
#include "state/state.h"

/* A statement with the subspaces before and after it. */
typedef struct reached {
    const nqv_program *program;
    const nqv_state *before;
    const nqv_state *after;

    /* NULL for a piece that wp can check by itself. Otherwise one for each branch, piece of a
     * sequence, or distinct round of a repeat; for a loop, its body. */
    const list *parts;

    const nqv_state *head; /* of a loop: what every round starts from */
    size_t prefix;         /* of a repeat: the parts from here on come again in turn */
} reached;

/* `before` is an orthonormal basis. `live` is the set of qubits that matter afterwards. */
const reached *reach(nqv_context *ctx, const nqv_program *program, const nqv_state *before,
                     const qubit_list *live);

/* The subspace on the live qubits alone. */
const nqv_state *reach_restrict(nqv_context *ctx, const nqv_state *space, const qubit_list *live);

/* What enters a branch of an `if`, or the body of a loop, or leaves the loop. */
const nqv_state *reach_outcome(nqv_context *ctx, const nqv_program *statement, outcome which,
                               const nqv_state *space, const qubit_list *live);

/* Whether one subspace lies within another, but for negligible amplitudes. */
bool reach_within(nqv_context *ctx, const nqv_state *inner, const nqv_state *outer);

/* If the cycle of a loop takes a subspace into itself, what leaves the loop from it; otherwise
 * NULL, without failing. To rely on that is to assume that negligible amplitudes are zero. */
const nqv_state *reach_kept(nqv_context *ctx, const nqv_program *loop, const nqv_state *space,
                            const qubit_list *live);

/* Pushes columns through a piece that has no choice, `if` or loop, without taking their span. */
const nqv_state *reach_straight(nqv_context *ctx, const nqv_program *piece,
                                const nqv_state *columns, const qubit_list *live);

/* reach/escape.c: a pure input from the subspace, and a scheduler, with which one run ends where
 * the postcondition is not certain, or aborts if the mode is total. */
typedef struct escape {
    const nqv_state *input;
    const nqv_scheduler *scheduler;
} escape;

/* Its input is NULL if there is none; or if the search is `narrow`, and keeps too few runs to find
 * one. What it makes stays in the caller's scope. */
escape reach_escape(nqv_context *ctx, nqv_mode mode, bool narrow, const nqv_state *space,
                    const nqv_program *program, const nqv_assertion *post);

#define NOT_STRAIGHT (HAS_CHOICE | HAS_LOOP | HAS_IF)

#endif
