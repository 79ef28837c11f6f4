#include "operator/measurement.h"

#include "base/call.h"
#include "base/text.h"
#include "operator/algebra.h"
#include "operator/builtin.h"
#include "operator/kets.h"
#include "operator/validate.h"

#include <string.h>

static const struct {
    const char *name;
    const char *then_operator;
    const char *else_operator;
} builtins[] = {
    {"M01", "P0", "P1"},
    {"M10", "P1", "P0"},
    {"Mpm", "Pp", "Pm"},
    {"Mmp", "Pm", "Pp"},
    {"MEq01_2", "Neq01_2", "Eq01_2"},
    {"MEq10_2", "Eq01_2", "Neq01_2"},
};

#define BUILTIN_COUNT (sizeof builtins / sizeof *builtins)

const nqv_measurement *measurement_of(nqv_context *ctx, const nqv_operator *then_operator,
                                      const nqv_operator *else_operator, const char *name)
{
    nqv_measurement *made = then_operator && else_operator ? object_new(ctx, sizeof *made) : NULL;
    if (!made)
        return NULL;
    made->kraus[OUTCOME_THEN] = object_hold(made, then_operator);
    made->kraus[OUTCOME_ELSE] = object_hold(made, else_operator);
    made->name = name ? object_hold(made, string_copy(ctx, name, strlen(name))) : NULL;
    return failed(ctx) ? NULL : made;
}

const nqv_measurement *measurement_checked(nqv_context *ctx, const nqv_operator *then_operator,
                                           const nqv_operator *else_operator, const char *name)
{
    if (!then_operator || !else_operator)
        return NULL;
    const char *title = name ? name : "the measurement";
    if (then_operator->qubits != else_operator->qubits)
        return fail(ctx, NQV_ERROR_ARGUMENT, "the operators of %s are on %zu and %zu qubits", title,
                    then_operator->qubits, else_operator->qubits);
    const nqv_operator *kraus[] = {then_operator, else_operator};
    for (size_t k = 0; k < 2; k++)
        kraus[k] = operator_has_kets(kraus[k]) || operator_has_code(kraus[k])
                       ? operator_flat(ctx, kraus[k])
                       : kraus[k];
    if (failed(ctx))
        return NULL;
    double deviation = operators_complete(ctx, kraus, 2);
    if (!(deviation <= ctx->tolerance)) {
        const char *first = operator_title(then_operator, "K0");
        const char *second = operator_title(else_operator, "K1");
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s is not complete: %s†%s + %s†%s differs from I by %.1e (tolerance %g)%s",
                    title, first, first, second, second, deviation, ctx->tolerance,
                    precision_advice(deviation));
    }
    return measurement_of(ctx, kraus[0], kraus[1], name);
}

const nqv_measurement *measurement_projective(nqv_context *ctx, const nqv_operator *projector)
{
    const nqv_operator *inside =
        operator_as_projector(ctx, projector, operator_title(projector, "the operator"));
    return measurement_of(ctx, inside, operator_shift(ctx, operator_scale(ctx, inside, -1), 1),
                          NULL);
}

const nqv_measurement *measurement_builtin(nqv_context *ctx, const char *name)
{
    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        if (strcmp(name, builtins[i].name) == 0)
            return measurement_of(ctx, operator_builtin(ctx, builtins[i].then_operator),
                                  operator_builtin(ctx, builtins[i].else_operator), name);
    return fail(ctx, NQV_ERROR_ARGUMENT, "there is no built-in measurement named \"%s\"", name);
}

nqv_measurement *nqv_measurement_new(nqv_context *ctx, const nqv_operator *then_operator,
                                     const nqv_operator *else_operator)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, then_operator) || !call_needs(ctx, else_operator))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, measurement_checked(ctx, then_operator, else_operator, NULL));
}

nqv_measurement *nqv_measurement_projective(nqv_context *ctx, const nqv_operator *projector)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       call_needs(ctx, projector) ? measurement_projective(ctx, projector) : NULL);
}

nqv_measurement *nqv_measurement_builtin(nqv_context *ctx, const char *name)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       call_given(ctx, name, "the name") ? measurement_builtin(ctx, name) : NULL);
}

const char *nqv_measurement_builtin_name(size_t index)
{
    return index < BUILTIN_COUNT ? builtins[index].name : NULL;
}

nqv_measurement *nqv_measurement_named(nqv_context *ctx, const nqv_measurement *measurement,
                                       const char *name)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, measurement) || !name_given(ctx, name))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame,
                       measurement_of(ctx, measurement->kraus[OUTCOME_THEN],
                                      measurement->kraus[OUTCOME_ELSE], name));
}

const char *nqv_measurement_name(const nqv_measurement *measurement)
{
    return measurement ? measurement->name : NULL;
}

nqv_operator *nqv_measurement_then(const nqv_measurement *measurement)
{
    return measurement ? object_publish(measurement->kraus[OUTCOME_THEN]) : NULL;
}

nqv_operator *nqv_measurement_else(const nqv_measurement *measurement)
{
    return measurement ? object_publish(measurement->kraus[OUTCOME_ELSE]) : NULL;
}

void nqv_measurement_release(nqv_measurement *measurement)
{
    object_release(measurement);
}
