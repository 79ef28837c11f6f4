#include "specimen.h"

#include "draw.h"
#include "pool.h"

#include <math.h>
#include <string.h>

typedef specimen (*specimen_source)(size_t qubits);
typedef double complex (*entry_source)(void);

static double complex draw_bit(void)
{
    return (double)draw_below(2);
}

static double complex draw_fraction(void)
{
    return draw_uniform();
}

static dense *draw_gaussian_matrix(size_t qubits)
{
    dense *matrix = dense_zero(qubits);
    for (size_t i = 0; i < matrix->size * matrix->size; i++)
        matrix->at[i] = draw_gaussian() / sqrt((double)matrix->size);
    return matrix;
}

/* Takes from row i its part along row k, or normalises it if they are the same. */
static void reduce_row(dense *matrix, size_t i, size_t k)
{
    double complex *row = matrix->at + i * matrix->size;
    const double complex *other = matrix->at + k * matrix->size;
    double complex overlap = 0;
    for (size_t j = 0; j < matrix->size; j++)
        overlap += conj(other[j]) * row[j];
    for (size_t j = 0; j < matrix->size; j++)
        row[j] = i == k ? row[j] / sqrt(creal(overlap)) : row[j] - overlap * other[j];
}

/* Gram-Schmidt, twice over for each row to be exact up to rounding. */
static const dense *draw_haar(size_t qubits)
{
    dense *matrix = draw_gaussian_matrix(qubits);
    for (size_t i = 0; i < matrix->size; i++)
        for (size_t k = 0; k < 2 * (i + 1); k++)
            reduce_row(matrix, i, k % (i + 1));
    return matrix;
}

static specimen_ket draw_product_ket(size_t qubits)
{
    static const double amplitudes[][2] = {
        {1, 0}, {0, 1}, {M_SQRT1_2, M_SQRT1_2}, {M_SQRT1_2, -M_SQRT1_2}};
    char *letters = pool_allocate(qubits + 1);
    const dense *column = dense_scalar(0, 1);
    size_t kinds = draw_one_in(2) ? 2 : 4;
    for (size_t i = 0; i < qubits; i++) {
        size_t kind = draw_below(kinds);
        letters[i] = "01+-"[kind];
        column = dense_tensor(column, dense_of(1, (double complex[]){amplitudes[kind][0], 0,
                                                                     amplitudes[kind][1], 0}));
    }
    return (specimen_ket){column, nqv_ket_product(current, letters)};
}

static specimen_ket draw_ket_of(size_t qubits, entry_source entry)
{
    dense *column = dense_zero(qubits);
    double complex *amplitudes = pool_allocate(column->size * sizeof *amplitudes);
    for (size_t i = 0; i < column->size; i++)
        column->at[i * column->size] = amplitudes[i] = entry();
    return (specimen_ket){column, nqv_ket_new(current, qubits, (const double *)amplitudes)};
}

specimen_ket draw_ket(size_t qubits)
{
    return draw_one_in(2) ? draw_product_ket(qubits) : draw_ket_of(qubits, draw_gaussian);
}

static specimen draw_diagonal(size_t qubits, entry_source entry)
{
    specimen_ket entries = draw_ket_of(qubits, entry);
    dense *matrix = dense_zero(qubits);
    for (size_t i = 0; i < matrix->size; i++)
        matrix->at[i * matrix->size + i] = entries.column->at[i * matrix->size];
    return (specimen){matrix, nqv_operator_diagonal(current, entries.handle)};
}

static const dense *ray_of(const dense *column)
{
    const dense *outer = dense_product(column, dense_adjoint(column));
    return dense_affine(1 / dense_trace(outer), outer, 0);
}

static specimen draw_ray(size_t qubits)
{
    specimen_ket ket = draw_ket(qubits);
    return (specimen){ray_of(ket.column), nqv_operator_projector(current, ket.handle)};
}

static specimen draw_outer(size_t qubits)
{
    specimen_ket a = draw_ket(qubits);
    specimen_ket b = draw_ket(qubits);
    return (specimen){dense_product(a.column, dense_adjoint(b.column)),
                      nqv_operator_outer(current, a.handle, b.handle)};
}

static specimen draw_rotated(size_t qubits, entry_source eigenvalue)
{
    const dense *basis = draw_haar(qubits);
    return specimen_of(dense_sandwich(basis, draw_diagonal(qubits, eigenvalue).matrix));
}

static specimen draw_tensor(size_t qubits, specimen_source factor)
{
    if (qubits == 1)
        return factor(1);
    size_t first = draw_between(1, qubits - 1);
    specimen left = factor(first);
    return specimen_tensor(left, factor(qubits - first));
}

static specimen draw_controlled(size_t qubits, specimen_source target)
{
    if (qubits == 1)
        return target(1);
    size_t controls = draw_between(1, qubits - 1);
    return specimen_controlled(target(qubits - controls), controls);
}

static specimen draw_named_gate(size_t qubits)
{
    static const char *const single[] = {"X", "H", "Z", "Y", "S", "T", "I", "H", "X"};
    static const char *const pairs[] = {"CX", "CZ", "SWAP", "CH", "CY"};
    if (qubits == 1)
        return specimen_builtin(single[draw_below(sizeof single / sizeof *single)]);
    if (qubits == 2)
        return specimen_builtin(pairs[draw_below(sizeof pairs / sizeof *pairs)]);
    return qubits == 3 ? specimen_builtin("CCX") : draw_tensor(qubits, draw_named_gate);
}

/* The forms that keep unitaries, projectors and predicates what they are. */
static specimen draw_common(size_t qubits, specimen_source source, entry_source eigenvalue)
{
    switch (draw_below(5)) {
    case 0:
        return draw_rotated(qubits, eigenvalue);
    case 1:
        return draw_diagonal(qubits, eigenvalue);
    case 2:
        return draw_tensor(qubits, source);
    case 3:
        return draw_controlled(qubits, source);
    default:
        return specimen_of(source(qubits).matrix);
    }
}

specimen draw_operator(size_t qubits)
{
    switch (draw_below(8)) {
    case 0:
        return specimen_of(draw_gaussian_matrix(qubits));
    case 1:
        return draw_outer(qubits);
    case 2:
        return specimen_affine(0.5, draw_outer(qubits), 0.3 - 0.7 * IMAGINARY_UNIT);
    case 3:
        return draw_predicate(qubits);
    default:
        return draw_common(qubits, draw_operator, draw_gaussian);
    }
}

specimen draw_unitary(size_t qubits)
{
    if (draw_one_in(3))
        return draw_named_gate(qubits);
    if (!draw_one_in(qubits > 3 ? 2 : 6))
        return draw_common(qubits, draw_unitary, draw_phase);
    double complex along = draw_one_in(2) ? -1 : draw_phase();
    double complex across = draw_one_in(2) ? 1 : draw_phase();
    return specimen_affine(along - across, draw_ray(qubits), across);
}

specimen draw_projector(size_t qubits)
{
    switch (draw_below(5)) {
    case 0:
    case 1:
        return draw_ray(qubits);
    case 2:
        return specimen_affine(-1, draw_ray(qubits), 1);
    default:
        return draw_common(qubits, draw_projector, draw_bit);
    }
}

specimen draw_predicate(size_t qubits)
{
    if (draw_one_in(4))
        return draw_projector(qubits);
    if (draw_one_in(2))
        return draw_common(qubits, draw_predicate, draw_fraction);
    specimen sum = specimen_affine(0.4, draw_ray(qubits), 0.3);
    for (size_t more = draw_below(3); more > 0; more--)
        sum = specimen_sum(sum, specimen_affine(more == 1 ? -0.3 : 0.3, draw_ray(qubits), 0));
    return sum;
}

static specimen_measurement measurement_of(specimen then_operator, specimen else_operator)
{
    return (specimen_measurement){
        then_operator.matrix, else_operator.matrix,
        nqv_measurement_new(current, then_operator.handle, else_operator.handle)};
}

/* U·(√p·P + √q·(I − P)) and V·(√(1 − p)·P + √(1 − q)·(I − P)). */
specimen_measurement draw_weak_measurement(size_t qubits, double probability)
{
    specimen projector = draw_projector(qubits);
    double inside = draw_one_in(2) ? probability : probability * draw_uniform();
    double outside = draw_one_in(2) ? 0 : probability * draw_uniform();
    specimen outcomes[] = {
        specimen_affine(sqrt(inside) - sqrt(outside), projector, sqrt(outside)),
        specimen_affine(sqrt(1 - inside) - sqrt(1 - outside), projector, sqrt(1 - outside))};
    for (size_t i = 0; i < 2; i++)
        if (draw_one_in(2))
            outcomes[i] = specimen_product(draw_unitary(qubits), outcomes[i]);
    return measurement_of(outcomes[0], outcomes[1]);
}

specimen_measurement draw_measurement(size_t qubits)
{
    if (draw_one_in(3))
        return draw_weak_measurement(qubits, 1);
    specimen projector = draw_projector(qubits);
    return (specimen_measurement){projector.matrix, dense_affine(-1, projector.matrix, 1),
                                  nqv_measurement_projective(current, projector.handle)};
}

size_t draw_width(size_t qubits)
{
    if (qubits > 2 && draw_one_in(4))
        return qubits - draw_below(2);
    return draw_between(1, qubits < 2 ? 1 : 2);
}

/* An operator on the listed qubits, with every other qubit in |0>. */
static const dense *padded(const dense *density, const char *listed, size_t qubits)
{
    const dense *full = dense_extend(density, listed, qubits);
    for (size_t i = 0; i < qubits; i++) {
        char letter[] = {(char)('a' + i), '\0'};
        if (!strstr(listed, letter))
            full = dense_product(dense_extend(dense_unit(1, 0, 0), letter, qubits), full);
    }
    return full;
}

specimen_state draw_state(size_t qubits)
{
    size_t width = draw_one_in(2) ? qubits : draw_between(1, qubits);
    const char *listed = draw_qubits(width, qubits);
    if (draw_one_in(2)) {
        specimen_ket ket = draw_ket(width);
        return (specimen_state){padded(ray_of(ket.column), listed, qubits),
                                nqv_state_pure(current, ket.handle, listed)};
    }
    specimen density = draw_predicate(width);
    double weight = draw_one_in(2) ? 1 : draw_uniform();
    density = specimen_affine(weight / fmax(dense_trace(density.matrix), 1), density, 0);
    return (specimen_state){padded(density.matrix, listed, qubits),
                            nqv_state_new(current, density.handle, listed)};
}

specimen_set *draw_assertion(size_t members, size_t qubits)
{
    specimen_set *set = set_empty();
    while (set->count < members) {
        size_t width = draw_one_in(2) ? qubits : draw_width(qubits);
        specimen member = draw_predicate(width);
        set_place(set, member, draw_qubits(width, qubits), qubits);
    }
    return set;
}
