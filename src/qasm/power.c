/* Powers of gates. The power of an eigenvalue exp(iθ), with θ in (−π, π], is exp(i·exponent·θ). */
#include "base/text.h"
#include "linalg/matrix.h"
#include "qasm/gate.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <nqv/operator.h>

#include <math.h>

/* A whole power of several steps repeats them, if that makes no more than this many. */
#define MOST_REPEATED_STEPS 4096

/* An eigenvalue this near to −1 is −1, whichever side rounding has put it on. */
#define BRANCH_CUT_WIDTH 1e-12

/* What an eigenvector may miss by, and the entries of a result that are only rounding. */
#define GREATEST_RESIDUAL 1e-12
#define NEGLIGIBLE_ENTRY 1e-15

#define DIRECTIONS_TRIED 16

static double principal(double angle)
{
    angle = remainder(angle, 2 * M_PI);
    return angle < BRANCH_CUT_WIDTH - M_PI ? M_PI : angle;
}

static void invert(reading *in, size_t first)
{
    nqv_context *ctx = in->ctx;
    operation **steps = in->operations.items + first;
    size_t count = in->operations.count - first;
    for (size_t i = 0; i < count; i++) {
        operation *inverse = arena_take(in->scratch, 1, sizeof *inverse);
        if (!inverse)
            return;
        *inverse = *steps[i];
        inverse->phase = -inverse->phase;
        if (inverse->op) {
            const char *title = string_print(ctx, "inv @ %.200s", nqv_operator_name(inverse->op));
            inverse->op = NESTED_HANDLE(ctx, nqv_operator_adjoint(ctx, inverse->op));
            inverse->op = NESTED_HANDLE(ctx, nqv_operator_named(ctx, inverse->op, title));
        }
        steps[i] = inverse;
    }
    for (size_t i = 0; i < count / 2; i++) {
        operation *early = steps[i];
        steps[i] = steps[count - 1 - i];
        steps[count - 1 - i] = early;
    }
}

static void repeat(reading *in, size_t first, double times)
{
    size_t count = in->operations.count - first;
    double steps = fabs(times) * (double)count;
    if (!reading_affords(in, steps) || !reading_step(in, (size_t)steps))
        return;
    if (times < 0)
        invert(in, first);
    if (times == 0)
        in->operations.count = first;
    for (size_t i = 0; i + count < (size_t)steps && !failed(in->ctx); i++) {
        operation *again = in->operations.items[first + i];
        PUSH(in, in->operations, again);
    }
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
                                 const amplitude *vectors, size_t size)
{
    amplitude *images =
        matrix_product(ctx, matrix_of(unitary, size, size), matrix_of(vectors, size, size));
    amplitude *values = array_new(ctx, size, sizeof *values);
    for (size_t k = 0; images && values && k < size; k++) {
        values[k] = amplitudes_inner(vectors + k * size, images + k * size, size);
        amplitudes_add(images + k * size, -values[k], vectors + k * size, size);
        if (sqrt(amplitudes_weight(images + k * size, size)) > GREATEST_RESIDUAL)
            return NULL;
    }
    return images ? values : NULL;
}

/* A unitary has the eigenvectors of its hermitian part along any direction that tells its
 * eigenvalues apart. The directions are whole radians, which no usual angle is symmetric about. */
static amplitude *matrix_power(nqv_context *ctx, const amplitude *unitary, size_t size,
                               double exponent)
{
    amplitude *part = array_new(ctx, size * size, sizeof *part);
    for (int direction = 1; part && direction <= DIRECTIONS_TRIED; direction++) {
        amplitude turn = standard_turn(direction);
        for (size_t j = 0; j < size; j++)
            for (size_t i = 0; i < size; i++)
                part[j * size + i] =
                    turn * unitary[j * size + i] + conj(turn * unitary[i * size + j]);
        const spectrum *found = matrix_eigen(ctx, part, size, true);
        const amplitude *values = found ? eigenvalues_of(ctx, unitary, found->vectors, size) : NULL;
        if (!values)
            continue;
        for (size_t k = 0; k < size; k++)
            amplitudes_scale(part + k * size, standard_turn(exponent * principal(carg(values[k]))),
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
    amplitude *power = failed(ctx) || !unitary ? NULL : matrix_power(ctx, unitary, size, exponent);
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

/* Returns false, and changes nothing, if the steps are on too many qubits. */
static bool raise_as_matrix(reading *in, size_t first, double exponent)
{
    operation *const *steps = in->operations.items + first;
    size_t count = in->operations.count - first;
    operation *power = arena_take(in->scratch, 1, sizeof *power);
    support *on = arena_take(in->scratch, 1, sizeof *on);
    if (!power || !on)
        return true;
    operation bare = *steps[0];
    operation *alone = &bare;
    if (count == 1) {
        *power = bare;
        bare = (operation){
            bare.op, bare.phase, 0, bare.count - bare.controls, bare.wires + bare.controls, NULL};
        steps = &alone;
    }
    if (!find_support(in, steps, count, on))
        return false;
    if (count > 1)
        *power = (operation){.count = on->count, .wires = on->wires};
    double phase = 0;
    for (size_t i = 0; i < count; i++)
        phase += steps[i]->phase;
    if (on->count == 0)
        power->phase = exponent * principal(phase);
    else
        power->op = operator_power(in, steps, count, on->count, exponent);
    in->operations.items[first] = power;
    in->operations.count = first + 1;
    return true;
}

void operations_raise(reading *in, size_t first, double exponent)
{
    size_t count = in->operations.count - first;
    bool is_whole = exponent == floor(exponent);
    if (fabs(exponent) > LIMIT_QASM_EXPONENT)
        fail(in->ctx, NQV_ERROR_LIMIT, "past the exponent %d, rounding would change the gate",
             LIMIT_QASM_EXPONENT);
    if (count == 0 || failed(in->ctx))
        return;
    bool is_short =
        fabs(exponent) <= 1 || (count > 1 && fabs(exponent) * (double)count <= MOST_REPEATED_STEPS);
    if (!(is_whole && is_short) && raise_as_matrix(in, first, exponent))
        return;
    if (is_whole)
        repeat(in, first, exponent);
    else
        fail(in->ctx, NQV_ERROR_LIMIT,
             "a power that is not whole may act on %d qubits, besides its controls",
             LIMIT_QASM_POWER_QUBITS);
}
