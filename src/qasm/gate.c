#include "qasm/gate.h"

#include "base/text.h"
#include "operator/validate.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <nqv/operator.h>

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A call with all but its qubits computed. Controls commute with powers, so they are kept apart. */
typedef struct gate_use {
    const statement *written;
    double *parameters;
    double *exponents; /* the innermost first */
    size_t exponent_count;
    bool *is_negated;
    size_t controls;
    size_t count; /* of all its qubits */
} gate_use;

static const nqv_operator *gate_operator(reading *in, const standard_gate *gate,
                                         const double *parameters)
{
    return gate_cache_operator(in->gates, gate, parameters, in->is_version_2);
}

static const nqv_operator *identity_on(reading *in, size_t qubits)
{
    nqv_context *ctx = in->ctx;
    return gate_cache_keep(in->gates,
                           NESTED_HANDLE(ctx, qubits == 1 ? nqv_operator_builtin(ctx, "I")
                                                          : nqv_operator_identity(ctx, qubits)));
}

static const char *names_of(void *in, const uint32_t *wires, size_t count)
{
    return emitted_qubits(in, wires, count);
}

static void gate_emit(reading *in, const nqv_operator *op, const uint32_t *wires, size_t count)
{
    gate_site site = {wires, count, in->place.line, in->place.column, names_of, in};
    if (PUSH(in, in->program, NULL))
        in->program.items[in->program.count - 1] = gate_cache_statement(in->gates, op, &site);
}

static void add_controls(reading *in, gate_use *use, const modifier *control, bool **first)
{
    int64_t count =
        control->argument ? evaluate_integer(in, control->argument, "the number of controls") : 1;
    if (count < 1 || (uint64_t)count > use->count - use->controls) {
        refuse(in, control->argument ? control->argument->where : use->written->where,
               "there cannot be %" PRId64 " more control%s among %zu qubit%s", count,
               count == 1 ? "" : "s", use->count, use->count == 1 ? "" : "s");
        return;
    }
    use->controls += (size_t)count;
    while (count-- > 0)
        *--*first = control->kind == KEYWORD_NEGCTRL;
}

static void take_modifiers(reading *in, gate_use *use)
{
    size_t count = 0;
    for (const modifier *at = use->written->modifiers; at; at = at->outer)
        count++;
    use->exponents = arena_take(in->scratch, count, sizeof *use->exponents);
    bool *negated = arena_take(in->scratch, use->count, sizeof *negated);
    if (!use->exponents || !negated)
        return;
    use->is_negated = negated + use->count;
    for (const modifier *at = use->written->modifiers; at; at = at->outer) {
        if (at->kind == KEYWORD_CTRL || at->kind == KEYWORD_NEGCTRL)
            add_controls(in, use, at, &use->is_negated);
        else
            use->exponents[use->exponent_count++] =
                at->argument ? evaluate_real(in, at->argument) : -1;
    }
}

static void expand(reading *in, const gate_use *use, const uint32_t *wires)
{
    const symbol *gate = use->written->called;
    binding_mark entered = bindings_enter(in);
    size_t i = 0;
    for (symbol *at = gate->parameters; at; at = at->next_parameter, i++) {
        if (i < gate->parameter_count) {
            datum value = datum_real(use->parameters[i]);
            bind_datum(in, at, &value);
        } else {
            view own = view_of_qubit(*wires++);
            bind_view(in, at, &own);
        }
    }
    in->open_gates++;
    if (reading_affords(in, gate->least_steps))
        run_statements(in, gate->body);
    in->open_gates--;
    bindings_leave(in, entered);
}

static bool is_rotation(gate_shape shape)
{
    return (shape >= SHAPE_GLOBAL_PHASE && shape <= SHAPE_RZ) ||
           (shape >= SHAPE_RXX && shape <= SHAPE_RZZ);
}

static void collect_standard(reading *in, const gate_use *use, const uint32_t *wires)
{
    const standard_gate *gate = use->written->standard;
    operation *step = arena_take(in->scratch, 1, sizeof *step);
    if (!step)
        return;
    *step = (operation){.count = gate->qubits, .wires = wires};
    if (is_rotation(gate->shape)) {
        step->rotation = gate;
        step->phase = use->parameters[0];
    }
    if (gate->shape == SHAPE_IDLE)
        step->op = identity_on(in, 1);
    else if (gate->shape != SHAPE_GLOBAL_PHASE)
        step->op = gate_operator(in, gate, use->parameters);
    PUSH(in, in->operations, step);
}

operation *operation_copy(reading *in, const operation *step)
{
    operation *copy =
        reading_step(in, step->part_count) ? arena_take(in->scratch, 1, sizeof *copy) : NULL;
    if (!copy)
        return NULL;
    *copy = *step;
    if (step->rounds == 0)
        return copy;
    copy->parts = arena_take(in->scratch, step->part_count, sizeof(operation *));
    if (!copy->parts)
        return NULL;
    memcpy(copy->parts, step->parts, step->part_count * sizeof(operation *));
    return copy;
}

static operation *controlled(reading *in, const operation *inner, const gate_use *use,
                             const uint32_t *controls)
{
    operation *outer = operation_copy(in, inner);
    for (size_t i = 0; outer && i < outer->part_count && !failed(in->ctx); i++)
        outer->parts[i] = controlled(in, inner->parts[i], use, controls);
    if (inner->rounds > 0 && !inner->is_one_place)
        return outer;
    uint32_t *wires = arena_take(in->scratch, use->controls + inner->count, sizeof *wires);
    bool *is_negated = arena_take(in->scratch, use->controls + inner->controls, sizeof *is_negated);
    if (!outer || !wires || !is_negated)
        return NULL;
    for (size_t i = 0; i < use->controls + inner->count; i++)
        wires[i] = i < use->controls ? controls[i] : inner->wires[i - use->controls];
    for (size_t i = 0; i < use->controls + inner->controls; i++)
        is_negated[i] =
            i < use->controls ? use->is_negated[i] : inner->is_negated[i - use->controls];
    outer->controls += use->controls;
    outer->count += use->controls;
    outer->wires = wires;
    outer->is_negated = is_negated;
    return outer;
}

static void flip_negated(reading *in, const operation *step)
{
    const double none[MOST_STANDARD_PARAMETERS] = {0};
    for (size_t i = 0; i < step->controls; i++)
        if (step->is_negated[i])
            gate_emit(in, gate_operator(in, standard_find("x"), none), &step->wires[i], 1);
}

static void emit_operation(reading *in, const operation *step);

static void emit_rounds(reading *in, const operation *step)
{
    scope temporaries = scope_open(in->ctx);
    block round;
    block_open(in, &round);
    for (size_t i = 0; i < step->part_count && reading_step(in, 1); i++)
        emit_operation(in, step->parts[i]);
    const nqv_program *body = block_seal(in);
    if (body)
        emit(in, NESTED_HANDLE(in->ctx, nqv_program_repeat(in->ctx, step->rounds, body)));
    scope_close(in->ctx, temporaries);
}

/* A phase under controls is a gate on the last of them. Under none, nothing can tell it. */
static void emit_statements(reading *in, const operation *step)
{
    nqv_context *ctx = in->ctx;
    if (step->rounds > 0)
        emit_rounds(in, step);
    if (step->rounds > 0 || step->count == 0)
        return;
    scope temporaries = scope_open(ctx);
    const double phase[MOST_STANDARD_PARAMETERS] = {step->phase};
    flip_negated(in, step);
    const nqv_operator *op = step->op ? step->op : gate_operator(in, standard_find("p"), phase);
    size_t controls = step->controls - !step->op;
    if (controls > 0) {
        const char *title =
            string_print(ctx, "ctrl(%zu) @ %.200s", controls, op ? nqv_operator_name(op) : "");
        op = NESTED_HANDLE(ctx, nqv_operator_controlled(ctx, op, controls));
        op = NESTED_HANDLE(ctx, nqv_operator_named(ctx, op, title));
    }
    if (step->uncertainty > 0)
        op = operator_uncertain(ctx, operator_as_unitary(ctx, op), step->uncertainty);
    gate_emit(in, gate_cache_keep(in->gates, op), step->wires, step->count);
    flip_negated(in, step);
    scope_close(ctx, temporaries);
}

static bool has_negated_control(const operation *step)
{
    for (size_t i = 0; i < step->controls; i++)
        if (step->is_negated[i])
            return true;
    return false;
}

/* Faults follow statements. So where one gate is several, those are spared, and an identity on its
 * qubits is the place. */
static void emit_operation(reading *in, const operation *step)
{
    if (!in->in_faults || !(step->is_one_place || has_negated_control(step))) {
        emit_statements(in, step);
        return;
    }
    scope temporaries = scope_open(in->ctx);
    block spared;
    block_open(in, &spared);
    emit_statements(in, step);
    const nqv_program *body = block_seal(in);
    if (body)
        emit(in, NESTED_HANDLE(in->ctx, nqv_program_faults(in->ctx, 0, body)));
    if (step->count > 0)
        gate_emit(in, identity_on(in, step->count), step->wires, step->count);
    scope_close(in->ctx, temporaries);
}

/* Encloses the operations from this one on. A phase of 0 stands for none, so that it has a root. */
static void make_one_place(reading *in, size_t first, const uint32_t *wires, size_t count)
{
    if (in->operations.count == first) {
        operation *nothing = operation_copy(in, &(operation){0});
        PUSH(in, in->operations, nothing);
    }
    if (failed(in->ctx))
        return;
    operations_enclose(
        in, first, (operation){.rounds = 1, .is_one_place = true, .wires = wires, .count = count});
}

static void apply_modified(reading *in, const gate_use *use, const uint32_t *wires)
{
    size_t first = in->operations.count;
    in->collecting++;
    if (use->written->called)
        expand(in, use, wires + use->controls);
    else
        collect_standard(in, use, wires + use->controls);
    in->collecting--;
    bool is_power = false;
    for (size_t i = 0; i < use->exponent_count && !failed(in->ctx); i++) {
        operations_raise(in, first, use->exponents[i]);
        is_power = is_power || fabs(use->exponents[i]) != 1;
    }
    if (is_power && in->in_faults)
        make_one_place(in, first, wires + use->controls, use->count - use->controls);
    for (size_t i = first; i < in->operations.count && !failed(in->ctx); i++) {
        if (use->controls > 0)
            in->operations.items[i] = controlled(in, in->operations.items[i], use, wires);
        if (!in->collecting && !failed(in->ctx))
            emit_operation(in, in->operations.items[i]);
    }
    if (!in->collecting)
        in->operations.count = first;
}

static void apply(reading *in, const gate_use *use, const uint32_t *wires)
{
    const standard_gate *gate = use->written->standard;
    bool is_idle = gate && gate->shape == SHAPE_IDLE;
    if (is_idle && !in->in_faults)
        return;
    if (use->written->modifiers || in->collecting)
        apply_modified(in, use, wires);
    else if (!gate)
        expand(in, use, wires);
    else if (is_idle)
        gate_emit(in, identity_on(in, 1), wires, 1);
    else if (gate->qubits > 0)
        gate_emit(in, gate_operator(in, gate, use->parameters), wires, use->count);
}

/* Computes the operands. Returns how often the gate is applied: once for each qubit of a register.
 */
static size_t take_operands(reading *in, const gate_use *use, view *operands)
{
    const statement *written = use->written;
    size_t wanted = use->controls +
                    (written->called ? written->called->qubit_count : written->standard->qubits);
    if (use->count != wanted)
        refuse(in, written->where, "%s acts on %zu qubit%s%s, not %zu",
               written->called ? written->called->name->text : written->standard->name, wanted,
               wanted == 1 ? "" : "s", use->controls ? " with its controls" : "", use->count);
    const view *first_register = NULL;
    for (const expression *at = written->operands; at; at = at->next, operands++) {
        *operands = evaluate_qubits(in, at);
        if (operands->type.kind != TYPE_QUBITS)
            continue;
        if (first_register && operands->count != first_register->count)
            refuse(in, at->where, "registers in one gate must be equally long, not %zu and %zu",
                   first_register->count, operands->count);
        first_register = operands;
    }
    return first_register ? first_register->count : 1;
}

void run_gate(reading *in, const statement *written)
{
    gate_use use = {.written = written, .count = expression_count(written->operands)};
    use.parameters = arena_take(
        in->scratch, written->called ? written->called->parameter_count : MOST_STANDARD_PARAMETERS,
        sizeof *use.parameters);
    view *operands = arena_take(in->scratch, use.count, sizeof *operands);
    if (!use.parameters || !operands)
        return;
    size_t count = 0;
    for (const expression *at = written->arguments; at; at = at->next)
        use.parameters[count++] = evaluate_real(in, at);
    if (written->modifiers)
        take_modifiers(in, &use);
    size_t times = take_operands(in, &use, operands);
    for (size_t k = 0; k < times && reading_step(in, k > 0); k++) {
        uint32_t *wires = arena_take(in->scratch, use.count, sizeof *wires);
        in->mark++;
        for (size_t i = 0; wires && i < use.count; i++) {
            wires[i] = view_item(&operands[i], operands[i].type.kind == TYPE_QUBITS ? k : 0);
            wire_take_once(in, wires[i]);
        }
        if (wires && !failed(in->ctx))
            apply(in, &use, wires);
    }
}
