#include "specimen.h"

#include "draw.h"
#include "pool.h"

#include <math.h>

specimen specimen_of(const dense *matrix)
{
    return (specimen){matrix,
                      nqv_operator_new(current, matrix->qubits, (const double *)matrix->at)};
}

specimen specimen_builtin(const char *name)
{
    nqv_operator *handle = nqv_operator_builtin(current, name);
    return (specimen){fetch_operator(handle), handle};
}

const dense *fetch_operator(const nqv_operator *op)
{
    dense *matrix = dense_zero(nqv_operator_qubit_count(op));
    ASSERT_OK(
        nqv_operator_read(current, op, (double *)matrix->at, 2 * matrix->size * matrix->size));
    return matrix;
}

const dense *fetch_ket(const nqv_ket *ket)
{
    dense *row = dense_zero(nqv_ket_qubit_count(ket));
    dense *column = dense_zero(row->qubits);
    ASSERT_OK(nqv_ket_read(current, ket, (double *)row->at, 2 * row->size));
    for (size_t i = 0; i < row->size; i++)
        column->at[i * row->size] = row->at[i];
    return column;
}

const dense *fetch_state(const nqv_state *state, size_t qubits)
{
    return fetch_operator(nqv_state_operator(current, state, register_of(qubits)));
}

const specimen_set *fetch_assertion(nqv_assertion *assertion, size_t qubits)
{
    ASSERT_MADE(assertion);
    specimen_set *set = set_empty();
    set->handle = assertion;
    for (size_t i = 0; i < nqv_assertion_count(assertion); i++)
        specimens_add(set, fetch_operator(
                               nqv_assertion_operator(current, assertion, i, register_of(qubits))));
    return set;
}

specimen specimen_sum(specimen a, specimen b)
{
    return (specimen){dense_combine(1, a.matrix, 1, b.matrix),
                      nqv_operator_sum(current, a.handle, b.handle)};
}

specimen specimen_affine(double complex scale, specimen a, double complex shift)
{
    nqv_operator *handle = nqv_operator_scale(current, a.handle, creal(scale), cimag(scale));
    nqv_operator *identity = nqv_operator_identity(current, a.matrix->qubits);
    if (shift != 0)
        handle = nqv_operator_sum(
            current, handle, nqv_operator_scale(current, identity, creal(shift), cimag(shift)));
    return (specimen){dense_affine(scale, a.matrix, shift), handle};
}

specimen specimen_product(specimen a, specimen b)
{
    return (specimen){dense_product(a.matrix, b.matrix),
                      nqv_operator_product(current, a.handle, b.handle)};
}

specimen specimen_tensor(specimen a, specimen b)
{
    return (specimen){dense_tensor(a.matrix, b.matrix),
                      nqv_operator_tensor(current, a.handle, b.handle)};
}

specimen specimen_adjoint(specimen a)
{
    return (specimen){dense_adjoint(a.matrix), nqv_operator_adjoint(current, a.handle)};
}

specimen specimen_controlled(specimen a, size_t controls)
{
    return (specimen){dense_controlled(a.matrix, controls),
                      nqv_operator_controlled(current, a.handle, controls)};
}

specimen_set *set_empty(void)
{
    return pool_allocate(sizeof(specimen_set));
}

specimen_set *specimens_add(specimen_set *set, const dense *member)
{
    ck_assert_uint_lt(set->count, MOST_MEMBERS);
    set->members[set->count++] = member;
    return set;
}

specimen_set *set_place(specimen_set *set, specimen member, const char *listed, size_t qubits)
{
    nqv_assertion *added = nqv_assertion_new(current, member.handle, listed);
    set->handle = set->handle ? nqv_assertion_union(current, set->handle, added) : added;
    ASSERT_MADE(set->handle);
    return specimens_add(set, dense_extend(member.matrix, listed, qubits));
}

specimen_set *set_of(const dense *member)
{
    return set_place(set_empty(), specimen_of(member), register_of(member->qubits), member->qubits);
}

double set_expectation(const specimen_set *set, const dense *state)
{
    double least = HUGE_VAL;
    for (size_t i = 0; i < set->count; i++)
        least = fmin(least, dense_pairing(set->members[i], state));
    return least;
}
