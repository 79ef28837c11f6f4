#include "operator/builtin.h"

#include "base/call.h"
#include "base/text.h"
#include "operator/structure.h"

#include <nqv/operator.h>

#include <math.h>
#include <string.h>

#define ROOT_HALF 0.70710678118654752440
#define UNIT ((amplitude)I)

typedef struct builtin {
    const char *name;
    size_t controls;
    size_t qubits;
    operator_form form;
    amplitude entries[16]; /* by columns, or the diagonal */
} builtin;

static const builtin builtins[] = {
    {"I", 0, 1, FORM_DIAGONAL, {1, 1}},
    {"X", 0, 1, FORM_DENSE, {0, 1, 1, 0}},
    {"Y", 0, 1, FORM_DENSE, {0, UNIT, -UNIT, 0}},
    {"Z", 0, 1, FORM_DIAGONAL, {1, -1}},
    {"H", 0, 1, FORM_DENSE, {ROOT_HALF, ROOT_HALF, ROOT_HALF, -ROOT_HALF}},
    {"S", 0, 1, FORM_DIAGONAL, {1, UNIT}},
    {"T", 0, 1, FORM_DIAGONAL, {1, (1 + UNIT) * ROOT_HALF}},
    {"Sdg", 0, 1, FORM_DIAGONAL, {1, -UNIT}},
    {"Tdg", 0, 1, FORM_DIAGONAL, {1, (1 - UNIT) * ROOT_HALF}},
    {"CX", 1, 1, FORM_DENSE, {0, 1, 1, 0}},
    {"CY", 1, 1, FORM_DENSE, {0, UNIT, -UNIT, 0}},
    {"CZ", 0, 2, FORM_DIAGONAL, {1, 1, 1, -1}},
    {"CH", 1, 1, FORM_DENSE, {ROOT_HALF, ROOT_HALF, ROOT_HALF, -ROOT_HALF}},
    {"SWAP", 0, 2, FORM_DENSE, {1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1}},
    {"CCX", 2, 1, FORM_DENSE, {0, 1, 1, 0}},
    {"Zero", 0, 1, FORM_DIAGONAL, {0, 0}},
    {"Idiv2", 0, 1, FORM_DIAGONAL, {0.5, 0.5}},
    {"P0", 0, 1, FORM_DIAGONAL, {1, 0}},
    {"P1", 0, 1, FORM_DIAGONAL, {0, 1}},
    {"Pp", 0, 1, FORM_DENSE, {0.5, 0.5, 0.5, 0.5}},
    {"Pm", 0, 1, FORM_DENSE, {0.5, -0.5, -0.5, 0.5}},
    {"P0div2", 0, 1, FORM_DIAGONAL, {0.5, 0}},
    {"P1div2", 0, 1, FORM_DIAGONAL, {0, 0.5}},
    {"Ppdiv2", 0, 1, FORM_DENSE, {0.25, 0.25, 0.25, 0.25}},
    {"Pmdiv2", 0, 1, FORM_DENSE, {0.25, -0.25, -0.25, 0.25}},
    {"Eq01_2", 0, 2, FORM_DIAGONAL, {1, 0, 0, 1}},
    {"Neq01_2", 0, 2, FORM_DIAGONAL, {0, 1, 1, 0}},
    {"Eq01_3", 0, 3, FORM_DIAGONAL, {1, 0, 0, 0, 0, 0, 0, 1}},
};

/* The gates come first. */
#define GATE_COUNT 15
#define BUILTIN_COUNT (sizeof builtins / sizeof *builtins)

static const nqv_operator *made_from(nqv_context *ctx, const builtin *entry, bool is_gate)
{
    bool dense = entry->form == FORM_DENSE;
    const amplitude *entries = amplitudes_copy(
        ctx, entry->entries, dimension_of(dense ? 2 * entry->qubits : entry->qubits));
    const nqv_operator *op = dense ? operator_dense(ctx, entry->qubits, entries)
                                   : operator_diagonal(ctx, entry->qubits, entries);
    const nqv_operator *scalar = operator_sparse_diagonal(ctx, op);
    op = operator_named(ctx, operator_controlled(ctx, scalar ? scalar : op, entry->controls),
                        entry->name);
    if (op)
        ((nqv_operator *)object_cache(op))->is_unitary = is_gate;
    return op;
}

const nqv_operator *operator_builtin(nqv_context *ctx, const char *name)
{
    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        if (strcmp(name, builtins[i].name) == 0)
            return made_from(ctx, &builtins[i], i < GATE_COUNT);
    return fail(ctx, NQV_ERROR_ARGUMENT, "there is no built-in operator named \"%s\"", name);
}

nqv_operator *nqv_operator_builtin(nqv_context *ctx, const char *name)
{
    call frame = call_begin(ctx);
    return call_handle(ctx, frame,
                       call_given(ctx, name, "the name") ? operator_builtin(ctx, name) : NULL);
}

const char *nqv_operator_builtin_name(size_t index)
{
    return index < BUILTIN_COUNT ? builtins[index].name : NULL;
}

static nqv_operator *rotation(nqv_context *ctx, builtin entry, double angle)
{
    call frame = call_begin(ctx);
    if (!ctx)
        return NULL;
    if (!isfinite(angle))
        fail(ctx, NQV_ERROR_ARGUMENT, "the angle of %s is %g, not a finite number", entry.name,
             angle);
    entry.name = string_print(ctx, "%s(%.6g)", entry.name, angle);
    return call_handle(ctx, frame, made_from(ctx, &entry, true));
}

nqv_operator *nqv_operator_rx(nqv_context *ctx, double angle)
{
    amplitude across = amplitude_of(0, -sin(angle / 2));
    builtin entry = {"rx", 0, 1, FORM_DENSE, {cos(angle / 2), across, across, cos(angle / 2)}};
    return rotation(ctx, entry, angle);
}

nqv_operator *nqv_operator_ry(nqv_context *ctx, double angle)
{
    double across = sin(angle / 2);
    builtin entry = {"ry", 0, 1, FORM_DENSE, {cos(angle / 2), across, -across, cos(angle / 2)}};
    return rotation(ctx, entry, angle);
}

nqv_operator *nqv_operator_rz(nqv_context *ctx, double angle)
{
    amplitude turn = amplitude_of(cos(angle / 2), sin(angle / 2));
    return rotation(ctx, (builtin){"rz", 0, 1, FORM_DIAGONAL, {conj(turn), turn}}, angle);
}

nqv_operator *nqv_operator_phase(nqv_context *ctx, double angle)
{
    amplitude turn = amplitude_of(cos(angle), sin(angle));
    return rotation(ctx, (builtin){"phase", 0, 1, FORM_DIAGONAL, {1, turn}}, angle);
}
