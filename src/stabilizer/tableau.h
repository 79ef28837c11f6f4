/* The stabilizer states C|0…0> of all runs that share a tableau. Row 2k is C†·X_k·C and row 2k + 1
 * is C†·Z_k·C, each times −1 where its sign is true. So a gate changes only the rows of its qubits,
 * and a Pauli string has a definite value just if the product of its rows is diagonal. */
#ifndef NQV_STABILIZER_TABLEAU_H
#define NQV_STABILIZER_TABLEAU_H

#include "assertion/qubits.h"
#include "stabilizer/recognise.h"
#include "stabilizer/sign.h"

/* What all tableaux of one program share. */
typedef struct workshop {
    sign_table *signs;
    const qubit_list *on; /* a set */
    pauli_table *scratch;
    sign *coins; /* the k-th random outcome of any run */
    size_t coin_count;
    size_t coin_capacity;
} workshop;

typedef struct tableau {
    workshop *shop;
    sign reached; /* by the run */
    size_t coins; /* no run has used more */
    pauli_table *rows;
    sign signs[];
} tableau;

workshop *workshop_new(nqv_context *ctx, const qubit_list *on);

/* |0…0>, reached always; and a copy for some runs. */
tableau *tableau_new(workshop *shop);
tableau *tableau_copy(const tableau *state, sign reached);

void tableau_apply(tableau *state, const clifford_gate *gate, const qubit *ids, size_t count);

/* X or Z on a qubit, in the runs where `when` is true. */
void tableau_x(tableau *state, qubit id, sign when);
void tableau_z(tableau *state, qubit id, sign when);

/* Each measures, and returns the sign that is true for the value −1: of a string on the listed
 * qubits, and of Z. */
sign tableau_measure(tableau *state, pauli observed, const qubit *ids, size_t count);
sign tableau_measure_z(tableau *state, qubit id);

bool tableau_is_definite(const tableau *state, qubit id);

/* Keeps the runs in which a parity of free variables is false, by solving for one of them. */
void tableau_assume_false(tableau *state, sign solved);

/* The sign that is true where the two are one state, up to a phase. */
sign tableau_same(const tableau *state, const tableau *other);

/* Takes in the runs of `other`, which are none of its own, if their states differ from its own only
 * by Paulis. Returns whether it did. */
bool tableau_absorb(tableau *state, const tableau *other);

/* Writes a check of the state, up to its sign, on the listed qubits. The checks of all `owner`s
 * together fix the state. */
void tableau_check(const tableau *state, qubit owner, const qubit_list *listed, pauli check);

#endif
