/* Powers of gates between −1 and 1, as matrices. The power of an eigenvalue exp(iθ), with θ in
 * (−π, π], is exp(i·exponent·θ). */
#include "base/text.h"
#include "linalg/matrix.h"
#include "qasm/gate.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <nqv/operator.h>

#include <float.h>
#include <math.h>

/* The entries of a result that are only rounding. */
#define NEGLIGIBLE_ENTRY 1e-15

/* What an eigenvector may miss by, however many entries it has. */
#define GREATEST_RESIDUAL 1e-12

#define DIRECTIONS_TRIED 16

/* What an eigenvalue of the product of these steps, a matrix of this size, may be off by. */
static double rounding_after(operation *const *steps, size_t count, size_t size)
{
    double units = (double)(count + size);
    for (size_t i = 0; i < count; i++)
        units += fabs(steps[i]->phase) / 2;
    return 4 * DBL_EPSILON * units;
}

/* And what their root may be off by, with the entries that are taken for zero. */
static double uncertainty_of(operation *const *steps, size_t count, size_t size)
{
    double sum = rounding_after(steps, count, size) + NEGLIGIBLE_ENTRY;
    for (size_t i = 0; i < count; i++)
        sum += steps[i]->uncertainty;
    return sum;
}

/* An eigenvalue within its rounding of −1 is −1, whichever side it lies on. */
static double principal(double angle, double rounding)
{
    angle = remainder(angle, 2 * M_PI);
    return angle < rounding - M_PI ? M_PI : angle;
}

/* The qubits that some steps act on. Each has its bit of the index as its position. */
typedef struct support {
    uint32_t wires[LIMIT_QASM_POWER_QUBITS];
    size_t count;
} support;

static bool find_support(reading *in, operation *const *steps, size_t count, support *on)
{
    in->mark++;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < steps[i]->count; k++) {
            wire *met = &in->wires.items[steps[i]->wires[k]];
            if (met->mark != in->mark && on->count == LIMIT_QASM_POWER_QUBITS)
                return false;
            if (met->mark != in->mark)
                on->wires[on->count++] = steps[i]->wires[k];
            met->mark = in->mark;
        }
    }
    for (size_t i = 0; i < on->count; i++)
        in->wires.items[on->wires[i]].position = (uint32_t)(on->count - 1 - i);
    return true;
}

static size_t flag_of(const reading *in, uint32_t index)
{
    return dimension_of(in->wires.items[index].position);
}

/* Multiplies the entries at these offsets by a row-major matrix. */
static void multiply_at(amplitude *entries, const size_t *offsets, const amplitude *gate,
                        amplitude *before, size_t size)
{
    for (size_t i = 0; i < size; i++)
        before[i] = entries[offsets[i]];
    for (size_t i = 0; i < size; i++) {
        amplitude sum = 0;
        for (size_t k = 0; k < size; k++)
            sum += amplitude_times(gate[i * size + k], before[k]);
        entries[offsets[i]] = sum;
    }
}

/* Applies a step to the columns of a matrix, which lie one after the other in `entries`. */
static void apply_step(reading *in, const operation *step, amplitude *entries, size_t count)
{
    nqv_context *ctx = in->ctx;
    scope temporaries = scope_open(ctx);
    size_t size = dimension_of(step->count - step->controls);
    amplitude *gate = array_new(ctx, size * (size + 1), sizeof *gate);
    size_t *offsets = array_zeroed(ctx, size, sizeof *offsets);
    if (gate && offsets && context_spend(ctx, (double)(count * size)) &&
        (!step->op ||
         NESTED_STATUS(ctx, nqv_operator_read(ctx, step->op, (double *)gate, 2 * size * size)))) {
        amplitude *before = gate + size * size;
        gate[0] = step->op ? gate[0] : standard_turn(step->phase);
        size_t mask = 0;
        size_t wanted = 0;
        for (size_t k = 0; k < step->count; k++) {
            size_t flag = flag_of(in, step->wires[k]);
            mask |= flag;
            wanted |= k < step->controls && !step->is_negated[k] ? flag : 0;
            for (size_t i = 0; k >= step->controls && i < size; i++)
                offsets[i] |= i >> (step->count - 1 - k) & 1 ? flag : 0;
        }
        for (size_t base = 0; base < count; base++)
            if ((base & mask) == wanted)
                multiply_at(entries + base, offsets, gate, before, size);
    }
    scope_close(ctx, temporaries);
}

/* The eigenvalue of each column of `vectors`, or NULL if one is no eigenvector. */
static amplitude *eigenvalues_of(nqv_context *ctx, const amplitude *unitary,
                                 const amplitude *vectors, size_t size, double residual)
{
    amplitude *images =
        matrix_product(ctx, matrix_of(unitary, size, size), matrix_of(vectors, size, size));
    amplitude *values = array_new(ctx, size, sizeof *values);
    for (size_t k = 0; images && values && k < size; k++) {
        values[k] = amplitudes_inner(vectors + k * size, images + k * size, size);
        amplitudes_add(images + k * size, -values[k], vectors + k * size, size);
        if (sqrt(amplitudes_weight(images + k * size, size)) > residual)
            return NULL;
    }
    return images ? values : NULL;
}

/* A unitary has the eigenvectors of its hermitian part along any direction that tells its
 * eigenvalues apart. The directions are whole radians, which no usual angle is symmetric about. */
static amplitude *matrix_power(nqv_context *ctx, const amplitude *unitary, size_t size,
                               double exponent, double rounding)
{
    double residual = fmax(rounding, fmin(GREATEST_RESIDUAL, rounding * (double)size));
    amplitude *part = array_new(ctx, size * size, sizeof *part);
    for (int direction = 1; part && direction <= DIRECTIONS_TRIED; direction++) {
        amplitude turn = standard_turn(direction);
        for (size_t j = 0; j < size; j++)
            for (size_t i = 0; i < size; i++)
                part[j * size + i] =
                    turn * unitary[j * size + i] + conj(turn * unitary[i * size + j]);
        const spectrum *found = matrix_eigen(ctx, part, size, true);
        const amplitude *values =
            found ? eigenvalues_of(ctx, unitary, found->vectors, size, residual) : NULL;
        if (!values)
            continue;
        for (size_t k = 0; k < size; k++)
            amplitudes_scale(part + k * size,
                             standard_turn(exponent * principal(carg(values[k]), rounding)),
                             found->vectors + k * size, size);
        return matrix_product(ctx, matrix_of(part, size, size),
                              adjoint_of(found->vectors, size, size));
    }
    return fail(ctx, NQV_ERROR_NUMERIC, "the eigenvectors of this gate were not found");
}

static const nqv_operator *operator_power(reading *in, operation *const *steps, size_t count,
                                          size_t qubits, double exponent)
{
    nqv_context *ctx = in->ctx;
    scope temporaries = scope_open(ctx);
    size_t size = dimension_of(qubits);
    amplitude *unitary = vectors_zeroed(ctx, qubits, size);
    for (size_t i = 0; unitary && i < size; i++)
        unitary[i * size + i] = 1;
    for (size_t i = 0; unitary && i < count; i++)
        apply_step(in, steps[i], unitary, size * size);
    amplitude *power = failed(ctx) || !unitary ? NULL
                                               : matrix_power(ctx, unitary, size, exponent,
                                                              rounding_after(steps, count, size));
    for (size_t i = 0; power && i < size * size; i++)
        power[i] = cabs(power[i]) < NEGLIGIBLE_ENTRY ? 0 : power[i];
    if (power)
        matrix_transpose_square(power, size);
    const char *title = string_print(ctx, "pow(%.6g) @ %.200s", exponent,
                                     count == 1 ? nqv_operator_name(steps[0]->op) : "gate");
    const nqv_operator *op =
        NESTED_HANDLE(ctx, nqv_operator_new(ctx, qubits, (const double *)power));
    return scope_keep(ctx, temporaries, NESTED_HANDLE(ctx, nqv_operator_named(ctx, op, title)));
}

/* Writes out the rounds of the operations from this one on; or returns false past the limit. */
static bool append_flat(reading *in, size_t first, operation *step)
{
    if (step->rounds == 0)
        return in->operations.count - first < LIMIT_QASM_ROOT_STEPS &&
               PUSH(in, in->operations, step);
    for (uint64_t round = 0; round < step->rounds; round++)
        for (size_t i = 0; i < step->part_count; i++)
            if (!append_flat(in, first, step->parts[i]))
                return false;
    return true;
}

/* The controls of a single step stay outside its root. */
static operation *root_of(reading *in, operation *const *steps, size_t count, double exponent)
{
    operation *root = operation_copy(in, steps[0]);
    support *on = arena_take(in->scratch, 1, sizeof *on);
    if (!root || !on)
        return NULL;
    operation bare = {.op = root->op,
                      .phase = root->phase,
                      .uncertainty = root->uncertainty,
                      .count = root->count - root->controls,
                      .wires = root->wires + root->controls};
    operation *alone = &bare;
    steps = count == 1 ? &alone : steps;
    if (!find_support(in, steps, count, on))
        return fail(in->ctx, NQV_ERROR_LIMIT,
                    "a power that is not whole may act on %d qubits, besides its controls",
                    LIMIT_QASM_POWER_QUBITS);
    if (count > 1)
        *root = (operation){.count = on->count, .wires = on->wires};
    double phase = 0;
    for (size_t i = 0; i < count; i++)
        phase += steps[i]->phase;
    root->rotation = NULL;
    root->uncertainty = uncertainty_of(steps, count, dimension_of(on->count));
    if (on->count == 0)
        root->phase = exponent * principal(phase, rounding_after(steps, count, 1));
    else
        root->op = operator_power(in, steps, count, on->count, exponent);
    return root;
}

void operations_append_root(reading *in, size_t first, size_t count, double exponent)
{
    size_t flat = in->operations.count;
    bool fits = true;
    for (size_t i = 0; fits && i < count; i++)
        fits = append_flat(in, flat, in->operations.items[first + i]);
    if (!fits)
        fail(in->ctx, NQV_ERROR_LIMIT,
             "a power that is not whole may be taken of %d gates; past that, rounding would change "
             "it",
             LIMIT_QASM_ROOT_STEPS);
    if (failed(in->ctx))
        return;
    in->operations.items[flat] =
        root_of(in, in->operations.items + flat, in->operations.count - flat, exponent);
    in->operations.count = flat + 1;
}
