/* Powers of gates. A whole power is never made into a matrix, whose rounding it would multiply
 * where no verdict can charge it: it repeats the gate, or multiplies a rotation's angle, with an
 * error below DBL_EPSILON. */
#include "base/text.h"
#include "qasm/gate.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <nqv/operator.h>

#include <float.h>
#include <math.h>

/* A whole power is written out if that makes no more than this many steps. */
#define MOST_WRITTEN_STEPS 64

/* Up to this product, the last digit of an angle such as π/3 stays below 1e-9. */
#define GREATEST_MULTIPLIED_ANGLE 0x1p22

/* A rotation by less than this, safely below π, has no eigenvalue near −1. So its root turns by a
 * share of the angle. */
#define GREATEST_DIVIDED_ANGLE 3

static void invert(reading *in, operation **steps, size_t count)
{
    nqv_context *ctx = in->ctx;
    for (size_t i = 0; i < count; i++) {
        operation *inverse = operation_copy(in, steps[i]);
        if (!inverse)
            return;
        inverse->phase = -inverse->phase;
        invert(in, inverse->parts, inverse->part_count);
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

static void append_rotation(reading *in, const operation *like, double angle)
{
    const double parameters[MOST_STANDARD_PARAMETERS] = {angle};
    operation *step = operation_copy(in, like);
    if (!step)
        return;
    step->phase = angle;
    if (step->op)
        step->op = gate_cache_operator(in->gates, step->rotation, parameters, in->is_version_2);
    PUSH(in, in->operations, step);
}

/* The product of two doubles is the sum of two. */
static void multiply_angle(reading *in, double times)
{
    const operation *step = in->operations.items[--in->operations.count];
    double angle = times * step->phase;
    double rest = fma(times, step->phase, -angle);
    append_rotation(in, step, angle);
    if (fabs(rest) > DBL_EPSILON)
        append_rotation(in, step, rest);
}

static size_t depth_of(const operation *step)
{
    size_t deepest = 0;
    for (size_t i = 0; i < step->part_count; i++) {
        size_t depth = depth_of(step->parts[i]) + 1;
        deepest = depth > deepest ? depth : deepest;
    }
    return deepest;
}

void operations_enclose(reading *in, size_t first, operation whole)
{
    whole.parts = in->operations.items + first;
    whole.part_count = in->operations.count - first;
    in->operations.items[first] = operation_copy(in, &whole);
    in->operations.count = first + 1;
    if (!failed(in->ctx) && depth_of(in->operations.items[first]) > LIMIT_QASM_POWER_DEPTH)
        fail(in->ctx, NQV_ERROR_LIMIT, "high powers may stand %d deep inside each other",
             LIMIT_QASM_POWER_DEPTH);
}

static void raise_to_whole(reading *in, size_t first, double exponent)
{
    size_t count = in->operations.count - first;
    double times = fabs(exponent);
    double steps = times * (double)count;
    if (exponent < 0)
        invert(in, in->operations.items + first, count);
    if (failed(in->ctx) || times == 1)
        return;
    if (times == 0)
        in->operations.count = first;
    else if (count == 1 && in->operations.items[first]->rotation &&
             fabs(times * in->operations.items[first]->phase) <= GREATEST_MULTIPLIED_ANGLE)
        multiply_angle(in, times);
    else if (steps > MOST_WRITTEN_STEPS)
        operations_enclose(in, first, (operation){.rounds = (uint64_t)times});
    else
        for (size_t i = 0; i + count < (size_t)steps && reading_step(in, 1); i++) {
            operation *again = in->operations.items[first + i];
            PUSH(in, in->operations, again);
        }
}

void operations_raise(reading *in, size_t first, double exponent)
{
    size_t count = in->operations.count - first;
    double whole = trunc(exponent);
    if (!(fabs(exponent) < LIMIT_QASM_EXPONENT))
        fail(in->ctx, NQV_ERROR_LIMIT, "past the exponent %.0f, rounding would change the gate",
             LIMIT_QASM_EXPONENT);
    if (count == 0 || failed(in->ctx))
        return;
    const operation *only = count == 1 ? in->operations.items[first] : NULL;
    if (exponent != whole && only && only->rotation &&
        fabs(exponent * only->phase) < GREATEST_DIVIDED_ANGLE &&
        fabs(only->phase) < GREATEST_DIVIDED_ANGLE) {
        multiply_angle(in, exponent);
        return;
    }
    operation *root = NULL;
    if (exponent != whole) {
        operations_append_root(in, first, count, exponent - whole);
        if (failed(in->ctx))
            return;
        root = in->operations.items[--in->operations.count];
    }
    raise_to_whole(in, first, whole);
    if (root)
        PUSH(in, in->operations, root);
}
