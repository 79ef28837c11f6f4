#include "notation/dirac_form.h"

#include "linalg/bits.h"
#include "operator/structure.h"

#include <math.h>

/* An outline asks at every step, so these keep each answer to about a millisecond. */
#define MOST_MATRIX_QUBITS 5
#define MOST_QUBITS 12
#define MOST_COLUMNS 16
#define MOST_PIVOTS 32

/* Projecting a basis vector that lies less than this in an eigenspace would magnify noise. */
#define LEAST_PIVOT_WEIGHT 1e-4

/* Columns V with V·V† the projector on what is left of an eigenspace. */
typedef struct eigenspace {
    size_t qubits;
    size_t count;
    amplitude *columns;
} eigenspace;

static bool is_seen(amplitude value)
{
    return weight_of(value) > DIRAC_NOISE * DIRAC_NOISE;
}

static size_t count_seen(const amplitude *vector, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += is_seen(vector[i]);
    return count;
}

/* The unit vector along the projection of a basis vector, unless that is too short. */
static bool project(eigenspace space, size_t pivot, amplitude *vector)
{
    size_t size = dimension_of(space.qubits);
    double weight = 0;
    for (size_t k = 0; k < space.count; k++)
        weight += weight_of(space.columns[k * size + pivot]);
    if (weight < LEAST_PIVOT_WEIGHT)
        return false;
    for (size_t i = 0; i < size; i++)
        vector[i] = 0;
    for (size_t k = 0; k < space.count; k++)
        amplitudes_add(vector, conj(space.columns[k * size + pivot]) / sqrt(weight),
                       space.columns + k * size, size);
    return true;
}

/* Takes the first of the sparsest such vectors out of the space. */
static bool take_sparsest(eigenspace space, amplitude *vector)
{
    size_t size = dimension_of(space.qubits);
    size_t pivots = space.count == 1 ? 1 : MOST_PIVOTS;
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t pivot = 0; pivot < size && pivots > 0; pivot++) {
        if (!project(space, pivot, vector))
            continue;
        size_t seen = count_seen(vector, size);
        best = seen < fewest ? pivot : best;
        fewest = seen < fewest ? seen : fewest;
        pivots--;
    }
    if (!project(space, best, vector))
        return false;
    for (amplitude *column = space.columns; column < space.columns + space.count * size;
         column += size)
        amplitudes_add(column, -amplitudes_inner(vector, column, size), vector, size);
    return true;
}

static void hadamard(amplitude *vector, size_t size, size_t bit)
{
    for (size_t i = 0; i < size; i = bits_next_without(i, bit)) {
        amplitude sum = (vector[i] + vector[i | bit]) * M_SQRT1_2;
        vector[i | bit] = (vector[i] - vector[i | bit]) * M_SQRT1_2;
        vector[i] = sum;
    }
}

/* Moves each qubit to the basis |+>, |-> if that at least halves the kets. Returns those qubits. */
static size_t rotate(amplitude *vector, size_t size)
{
    size_t rotated = 0;
    for (size_t bit = 1; bit < size; bit *= 2) {
        size_t before = count_seen(vector, size);
        hadamard(vector, size, bit);
        if (2 * count_seen(vector, size) <= before)
            rotated |= bit;
        else
            hadamard(vector, size, bit);
    }
    return rotated;
}

static bool add_bracket(dirac_form *form, double weight, amplitude *vector, size_t size)
{
    bracket added = {.weight = weight, .rotated = rotate(vector, size)};
    if (form->count == MOST_BRACKETS || count_seen(vector, size) > MOST_BRACKET_KETS)
        return false;
    amplitude phase = 0;
    for (size_t i = 0; i < size; i++) {
        if (!is_seen(vector[i]))
            continue;
        phase = added.count == 0 ? conj(vector[i]) / cabs(vector[i]) : phase;
        added.indices[added.count] = i;
        added.coefficients[added.count++] = phase * vector[i];
    }
    form->brackets[form->count++] = added;
    return true;
}

/* How many eigenvalues from this one on are equal to it. */
static size_t multiplicity(const spectrum *eigen, size_t first)
{
    size_t end = first + 1;
    while (end < eigen->count && eigen->values[first] - eigen->values[end] <= DIRAC_NOISE)
        end++;
    return end - first;
}

/* The operator has this spectrum, and the eigenvalue `scalar` on all other vectors. */
static bool form_around(nqv_context *ctx, const spectrum *eigen, size_t qubits, double scalar,
                        dirac_form *form)
{
    size_t size = dimension_of(qubits);
    amplitude *vector = vectors_new(ctx, qubits, 1);
    *form = (dirac_form){.scalar = fabs(scalar) > DIRAC_NOISE ? scalar : 0};
    for (size_t first = 0; first < eigen->count; first += multiplicity(eigen, first)) {
        double weight = eigen->values[first] - scalar;
        if (fabs(weight) <= DIRAC_NOISE)
            continue;
        eigenspace space = {qubits, multiplicity(eigen, first), NULL};
        space.columns = amplitudes_copy(ctx, eigen->vectors + first * size, space.count * size);
        if (!vector || !space.columns || form->count + space.count > MOST_BRACKETS)
            return false;
        for (size_t k = 0; k < space.count; k++)
            if (!take_sparsest(space, vector) || !add_bracket(form, weight, vector, size))
                return false;
    }
    return true;
}

/* Around 0, and around the most frequent eigenvalue. */
static size_t forms_of_matrix(nqv_context *ctx, const nqv_operator *op, dirac_form *forms)
{
    const spectrum *eigen =
        matrix_eigen(ctx, operator_matrix(ctx, op), dimension_of(op->qubits), true);
    if (!eigen)
        return 0;
    size_t common = 0;
    for (size_t k = 1; k < eigen->count; k++)
        common = multiplicity(eigen, k) > multiplicity(eigen, common) ? k : common;
    size_t count = form_around(ctx, eigen, op->qubits, 0, forms);
    if (fabs(eigen->values[common]) > DIRAC_NOISE)
        count += form_around(ctx, eigen, op->qubits, eigen->values[common], forms + count);
    return count;
}

static size_t forms_of_columns(nqv_context *ctx, const nqv_operator *op, dirac_form *forms)
{
    op = operator_sparse_diagonal(ctx, op);
    if (!op || op->form != FORM_LOW_RANK || op->rank > MOST_COLUMNS)
        return 0;
    op = operator_recompress(ctx, op);
    if (!op)
        return 0;
    double values[MOST_COLUMNS];
    for (size_t k = 0; k < op->rank; k++)
        values[k] = creal(op->scalar + op->core[k * (op->rank + 1)]);
    spectrum eigen = {op->rank, values, amplitudes_copy(ctx, op->entries, op->rank << op->qubits)};
    return !failed(ctx) && form_around(ctx, &eigen, op->qubits, creal(op->scalar), forms);
}

size_t dirac_forms(nqv_context *ctx, const nqv_operator *op, dirac_form *forms)
{
    if (operator_is_scalar(op)) {
        *forms = (dirac_form){.scalar = creal(op->scalar)};
        return 1;
    }
    if (op->qubits > MOST_QUBITS)
        return 0;
    scope temporaries = scope_open(ctx);
    size_t count = op->qubits <= MOST_MATRIX_QUBITS ? forms_of_matrix(ctx, op, forms)
                                                    : forms_of_columns(ctx, op, forms);
    scope_close(ctx, temporaries);
    return count;
}
