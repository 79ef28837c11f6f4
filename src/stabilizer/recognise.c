#include "stabilizer/recognise.h"

#include "linalg/bits.h"
#include "linalg/rounding.h"
#include "operator/algebra.h"
#include "operator/hermitian.h"
#include "operator/validate.h"

#include <math.h>

/* A projector is searched for its checks up to these sizes, in low rank and otherwise. */
#define MOST_SPANNED_QUBITS 20
#define MOST_SEARCHED_QUBITS 7

static const amplitude quarters[] = {1, I, -1, -I};

static unsigned nearest_quarter(amplitude value)
{
    if (fabs(creal(value)) > fabs(cimag(value)))
        return creal(value) > 0 ? 0 : 2;
    return cimag(value) > 0 ? 1 : 3;
}

/* What the string multiplies a basis state by. */
static amplitude factor_of(short_pauli p, size_t index)
{
    return quarters[(p.phase + 2 * (unsigned)__builtin_parityl(p.z & index)) % 4];
}

/* An entry of U†·p·U. */
static amplitude conjugated(const amplitude *gate, size_t size, short_pauli p, size_t row,
                            size_t column)
{
    amplitude sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += conj(gate[row * size + (i ^ p.x)]) * factor_of(p, i) * gate[column * size + i];
    return sum;
}

static short_pauli image_of(const amplitude *gate, size_t size, short_pauli p, double *deviation)
{
    short_pauli image = {0};
    for (size_t row = 0; row < size; row++)
        image.x = weight_of(conjugated(gate, size, p, row, 0)) > 0.5 ? row : image.x;
    image.phase = nearest_quarter(conjugated(gate, size, p, image.x, 0));
    for (size_t bit = 1; bit < size; bit *= 2)
        if (nearest_quarter(conjugated(gate, size, p, image.x ^ bit, bit)) != image.phase)
            image.z |= bit;
    double weight = 0;
    for (size_t row = 0; row < size; row++)
        for (size_t column = 0; column < size; column++)
            weight += weight_of(conjugated(gate, size, p, row, column) -
                                (row == (column ^ image.x) ? factor_of(image, column) : 0));
    *deviation += sqrt(weight);
    return image;
}

clifford_gate clifford_of(nqv_context *ctx, const nqv_operator *gate)
{
    scope temporaries = scope_open(ctx);
    const amplitude *entries =
        gate->qubits <= MOST_CLIFFORD_QUBITS ? operator_matrix(ctx, gate) : NULL;
    clifford_gate found = {.deviation = entries ? 0 : INFINITY};
    for (size_t k = 0; entries && k < 2 * gate->qubits; k++) {
        size_t bit = dimension_of(gate->qubits - 1 - k / 2);
        short_pauli p = {0, k % 2 ? 0 : bit, k % 2 ? bit : 0};
        found.images[k] = image_of(entries, dimension_of(gate->qubits), p, &found.deviation);
    }
    scope_close(ctx, temporaries);
    return found;
}

double clifford_rounding(size_t qubits)
{
    return 2 * (double)qubits * sqrt((double)dimension_of(qubits)) * rounding_of(1);
}

/* A projector Π = V·V†, and the affine space of the basis states that it does not annihilate: the
 * origin, and for each pivot bit a direction that has no other pivot. */
typedef struct space {
    size_t qubits;
    const amplitude *columns;
    size_t count;
    size_t origin;
    size_t directions[MOST_SPANNED_QUBITS];
} space;

static amplitude entry_of(const space *of, size_t row, size_t column)
{
    amplitude sum = 0;
    for (size_t k = 0; k < of->count; k++)
        sum += of->columns[(k << of->qubits) + row] * conj(of->columns[(k << of->qubits) + column]);
    return sum;
}

static void add_direction(size_t *directions, size_t qubits, size_t added)
{
    for (size_t bit = 0; bit < qubits; bit++)
        added ^= added >> bit & 1 ? directions[bit] : 0;
    if (!added)
        return;
    size_t pivot = (size_t)__builtin_ctzl(added);
    for (size_t bit = 0; bit < qubits; bit++)
        directions[bit] ^= directions[bit] >> pivot & 1 ? added : 0;
    directions[pivot] = added;
}

/* The check with this X part has Π[i ⊕ x, i] = factor(i)·Π[i, i] on the whole affine space. */
static short_pauli spreading_check(const space *of, size_t x)
{
    unsigned first = nearest_quarter(entry_of(of, of->origin ^ x, of->origin));
    short_pauli check = {.x = x};
    for (size_t bit = 0; bit < of->qubits; bit++) {
        size_t index = of->origin ^ of->directions[bit];
        check.z |= (size_t)(nearest_quarter(entry_of(of, index ^ x, index)) != first) << bit;
    }
    check.phase = (first + 2 * (unsigned)__builtin_parityl(check.z & of->origin)) % 4;
    return check;
}

/* The parity that fixes a bit which is no pivot. */
static short_pauli diagonal_check(const space *of, size_t fixed)
{
    short_pauli check = {.z = dimension_of(fixed)};
    for (size_t bit = 0; bit < of->qubits; bit++)
        check.z |= (of->directions[bit] >> fixed & 1) << bit;
    check.phase = 2 * (unsigned)__builtin_parityl(check.z & of->origin);
    return check;
}

/* Writes the check into a row, and returns how far it moves the columns. */
static double store_check(const space *of, short_pauli check, pauli row)
{
    row.data[0] = check.phase;
    for (size_t k = 0; k < of->qubits; k++) {
        pauli_x(row)[0] |= (check.x >> (of->qubits - 1 - k) & 1) << k;
        pauli_z(row)[0] |= (check.z >> (of->qubits - 1 - k) & 1) << k;
    }
    double weight = 0;
    for (size_t i = 0; i < of->count << of->qubits; i++)
        weight += weight_of(of->columns[i ^ check.x] - factor_of(check, i) * of->columns[i]);
    return sqrt(weight);
}

/* Independent checks that fix the columns, and leave no more dimensions, have just their span. */
const stabilizer_code *code_of_columns(nqv_context *ctx, size_t qubits, const amplitude *columns,
                                       size_t count, double *deviation)
{
    if (qubits > MOST_SPANNED_QUBITS || count == 0 ||
        !context_spend(ctx, 10 * (double)((qubits * count) << qubits)))
        return NULL;
    space of = {qubits, columns, count, 0, {0}};
    size_t spreads[MOST_SPANNED_QUBITS] = {0};
    double faint = 0.5 / (double)dimension_of(qubits);
    while (of.origin + 1 < dimension_of(qubits) &&
           creal(entry_of(&of, of.origin, of.origin)) < faint)
        of.origin++;
    for (size_t i = 0; i < dimension_of(qubits); i++) {
        if (creal(entry_of(&of, i, i)) > faint)
            add_direction(of.directions, qubits, i ^ of.origin);
        if (weight_of(entry_of(&of, i, of.origin)) > faint * faint)
            add_direction(spreads, qubits, i ^ of.origin);
    }
    pauli_table *checks = pauli_table_new(ctx, qubits, 2 * qubits);
    size_t found = 0;
    double moved = 0;
    for (size_t bit = 0; checks && bit < qubits; bit++) {
        if (spreads[bit])
            moved +=
                store_check(&of, spreading_check(&of, spreads[bit]), pauli_at(checks, found++));
        if (!of.directions[bit])
            moved += store_check(&of, diagonal_check(&of, bit), pauli_at(checks, found++));
    }
    if (!checks || !(moved <= ctx->tolerance) || count << found != dimension_of(qubits))
        return NULL;
    checks->count = found;
    *deviation += moved;
    return code_new(ctx, (stabilizer_code){qubits, 0, checks});
}

const stabilizer_code *code_of_operator(nqv_context *ctx, const nqv_operator *op, double *deviation)
{
    if (op->form == FORM_CODE)
        return op->code;
    bool is_low = (op->form == FORM_LOW_RANK || op->form == FORM_KETS) && op->scalar == 0;
    if (op->qubits > (is_low ? MOST_SPANNED_QUBITS : MOST_SEARCHED_QUBITS))
        return NULL;
    scope temporaries = scope_open(ctx);
    const nqv_operator *flat = operator_flat(ctx, op);
    const nqv_operator *gram = operator_gram(ctx, flat);
    /* Only a projector has K†K = K. */
    const nqv_operator *excess = operator_add(ctx, gram, -1, flat);
    const amplitude *skew =
        excess && op->qubits <= MOST_SEARCHED_QUBITS ? operator_matrix(ctx, excess) : NULL;
    double defect = skew ? sqrt(amplitudes_weight(skew, dimension_of(2 * op->qubits)))
                         : operator_projector_defect(ctx, flat);
    const spectrum *range = defect <= ctx->tolerance ? operator_above(ctx, gram, 0.5) : NULL;
    const stabilizer_code *code =
        range ? code_of_columns(ctx, op->qubits, range->vectors, range->count, deviation) : NULL;
    *deviation += code ? 4 * defect : 0;
    return scope_keep(ctx, temporaries, code);
}
