/* States as sums Σ |v><v| of columns, which keeps small amplitudes exact where a density matrix
 * would lose them. The span of the columns also stands for a subspace. */
#ifndef NQV_STATE_STATE_H
#define NQV_STATE_STATE_H

#include "assertion/assertion.h"
#include "operator/ket.h"

#include <nqv/state.h>

struct nqv_state {
    const qubit_list *on; /* a set */
    size_t count;
    const amplitude *columns;
    size_t measured;  /* a mask of qubits that were measured, and whose columns are not yet cut */
    const char *text; /* a cache */

    /* In place of the one column, for a state that only runs over strands and text take. */
    const nqv_ket *ket;
    const struct stabilizer_code *code; /* or this, with a check for each qubit */
    const qubit_list *listed;
};

/* What a qubit that is not in `on` is taken to be. */
typedef enum absent {
    ABSENT_ZERO, /* |0>, in a state */
    ABSENT_ANY   /* anything, in a subspace */
} absent;

const nqv_state *state_new(nqv_context *ctx, const qubit_list *on, const amplitude *columns,
                           size_t count);

/* Columns on listed qubits; and back, for a list of just the state's qubits. */
const nqv_state *state_place(nqv_context *ctx, const qubit_list *listed, const amplitude *columns,
                             size_t count);
const amplitude *state_columns(nqv_context *ctx, const nqv_state *state, const qubit_list *listed);

/* state/wide.c. The state of a unit ket, which keeps its terms; any state with columns; and
 * call_needs() for a state, which it replaces by that. */
const nqv_state *state_of_ket(nqv_context *ctx, const nqv_ket *unit, const qubit_list *listed);
const nqv_state *state_of_code(nqv_context *ctx, const struct stabilizer_code *code,
                               const qubit_list *listed);
const nqv_state *state_flat(nqv_context *ctx, const nqv_state *state);
bool call_needs_flat_state(nqv_context *ctx, const nqv_state **state);

/* On no qubit, with weight 1; with weight 0. */
const nqv_state *state_unit(nqv_context *ctx);
const nqv_state *state_null(nqv_context *ctx);

/* Σ |i>|i> on two lists of equal length, scaled by `factor`. */
const nqv_state *state_entangled(nqv_context *ctx, const qubit_list *first,
                                 const qubit_list *second, double factor);

double state_trace(const nqv_state *state);
const nqv_state *state_scale(nqv_context *ctx, const nqv_state *state, double amplitude_factor);

/* The state on the union of its qubits and a set. */
const nqv_state *state_extend(nqv_context *ctx, const nqv_state *state, const qubit_list *more,
                              absent others);

/* The steps applied in order, `rounds` times. */
const nqv_state *state_apply(nqv_context *ctx, const nqv_state *state, const placed *steps,
                             size_t count, uint64_t rounds, absent others);

/* KρK†, without the columns that K has made negligible. */
const nqv_state *state_project(nqv_context *ctx, const nqv_state *state, placed kraus,
                               absent others);

/* The partial trace over the listed qubits, or over all but a set. */
const nqv_state *state_forget(nqv_context *ctx, const nqv_state *state, const qubit_list *listed);
const nqv_state *state_keep(nqv_context *ctx, const nqv_state *state, const qubit_list *set);

/* Measures the listed qubits, at no cost until their columns are needed; cuts those columns now. */
const nqv_state *state_measure(nqv_context *ctx, const nqv_state *state, const qubit_list *listed);
const nqv_state *state_cut(nqv_context *ctx, const nqv_state *state);

/* a + b, with all the columns of both. */
const nqv_state *state_join(nqv_context *ctx, const nqv_state *a, const nqv_state *b,
                            absent others);

/* The same state with fewer columns, where that pays; an orthonormal basis of its span. */
const nqv_state *state_compact(nqv_context *ctx, const nqv_state *state);
const nqv_state *state_basis(nqv_context *ctx, const nqv_state *state, absent others);

/* state_compact() for a state whose probabilities matter, but not its faint amplitudes. It is much
 * faster when the columns fill the space. */
const nqv_state *state_condense(nqv_context *ctx, const nqv_state *state);

/* The same, but only for a wide state with more columns than occupied rows, as a measurement leaves
 * one that filled the space. Any other is returned as it is. */
const nqv_state *state_thin(nqv_context *ctx, const nqv_state *state);

/* Σ |v><v| as a predicate on the state's own qubits. */
const predicate *state_predicate(nqv_context *ctx, const nqv_state *state);

/* The eigenvectors of a predicate above a threshold, as an orthonormal basis. */
const nqv_state *state_above(nqv_context *ctx, const predicate *p, double threshold);

/* A pure state on which the hermitian operator is greatest. */
const nqv_state *state_top(nqv_context *ctx, const predicate *p);

/* tr(pρ), and Exp(ρ ⊨ Θ). */
double state_expectation(nqv_context *ctx, const nqv_state *state, const predicate *p);
double state_satisfaction(nqv_context *ctx, const nqv_state *state, const nqv_assertion *set);

/* The state for people to read; "" after a failure. The state holds the text. */
const char *state_text(nqv_context *ctx, const nqv_state *state);

#endif
