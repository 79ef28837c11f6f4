/* Random operators, assertions and states, each as a handle and as the matrix that it must equal.
 */
#ifndef TESTS_SUPPORT_SPECIMEN_H
#define TESTS_SUPPORT_SPECIMEN_H

#include "current.h"
#include "dense.h"

typedef struct specimen {
    const dense *matrix;
    nqv_operator *handle;
} specimen;

typedef struct specimen_ket {
    const dense *column;
    nqv_ket *handle;
} specimen_ket;

typedef struct specimen_measurement {
    const dense *then_matrix;
    const dense *else_matrix;
    nqv_measurement *handle;
} specimen_measurement;

typedef struct specimen_state {
    const dense *matrix;
    nqv_state *handle;
} specimen_state;

/* The members are on the whole register. A set that only the reference made has no handle. */
#define MOST_MEMBERS 256
typedef struct specimen_set {
    size_t count;
    const dense *members[MOST_MEMBERS];
    nqv_assertion *handle;
} specimen_set;

/* From full matrices to handles, and back. */
specimen specimen_of(const dense *matrix);
specimen specimen_builtin(const char *name);
const dense *fetch_operator(const nqv_operator *op);
const dense *fetch_ket(const nqv_ket *ket);
const dense *fetch_state(const nqv_state *state, size_t qubits);
const specimen_set *fetch_assertion(nqv_assertion *assertion, size_t qubits);

/* Algebra on both sides at once. */
specimen specimen_sum(specimen a, specimen b);
specimen specimen_affine(double complex scale, specimen a, double complex shift);
specimen specimen_product(specimen a, specimen b);
specimen specimen_tensor(specimen a, specimen b);
specimen specimen_adjoint(specimen a);
specimen specimen_controlled(specimen a, size_t controls);

/* Each comes in any form that its size allows, and now and then as the full matrix of that form. */
specimen_ket draw_ket(size_t qubits);
specimen draw_operator(size_t qubits);
specimen draw_unitary(size_t qubits);
specimen draw_projector(size_t qubits);
specimen draw_predicate(size_t qubits);
specimen_measurement draw_measurement(size_t qubits);

/* A measurement that takes the `then` branch with at most that probability. */
specimen_measurement draw_weak_measurement(size_t qubits, double probability);

/* The size of an operator in a register: mostly small, sometimes nearly all of it. */
size_t draw_width(size_t qubits);

/* These are on some qubits of a register, in any order. */
specimen_state draw_state(size_t qubits);
specimen_set *draw_assertion(size_t members, size_t qubits);

specimen_set *set_empty(void);
specimen_set *specimens_add(specimen_set *set, const dense *member);
specimen_set *set_place(specimen_set *set, specimen member, const char *listed, size_t qubits);

/* The assertion of one matrix on the whole register. */
specimen_set *set_of(const dense *member);

/* Exp(ρ ⊨ Θ). */
double set_expectation(const specimen_set *set, const dense *state);

#endif
