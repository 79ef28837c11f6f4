/* Gates on places become gates on wires. A measured wire is copied before anything changes it. */
#include "base/scatter.h"
#include "dilation/builder.h"
#include "linalg/rounding.h"

#include <string.h>

#define ROOM_BYTES 65536

/* The operands that most gates have at most, and that are kept on the stack. */
#define USUAL_OPERANDS 16

#define WORK_PER_OPERATION 100

static const amplitude pauli_x_matrix[] = {0, 1, 1, 0};

static void *take_room(builder *to, size_t bytes)
{
    bytes += (sizeof(amplitude) - bytes % sizeof(amplitude)) % sizeof(amplitude);
    if (bytes > to->room_left) {
        size_t size = bytes > ROOM_BYTES ? bytes : ROOM_BYTES;
        to->room = object_hold(to->built, array_new(to->ctx, size, 1));
        to->room_left = to->room ? size : 0;
    }
    if (!to->room)
        return NULL;
    to->room_left -= bytes;
    return to->room + to->room_left;
}

wire builder_wire(builder *to, uint64_t lineage)
{
    dilation *built = to->built;
    wire_role *wires = array_grow(to->ctx, built, built->wires, built->wire_count,
                                  &to->wire_capacity, sizeof *wires);
    if (!wires || failed(to->ctx))
        return NO_WIRE;
    built->wires = wires;
    wires[built->wire_count] = (wire_role){NO_INPUT, lineage, false};
    return (wire)built->wire_count++;
}

void builder_mark_measured(builder *to, wire measured)
{
    if (measured != NO_WIRE)
        to->built->wires[measured].measured = true;
}

size_t builder_place(const builder *to, qubit id)
{
    return qubits_position(to->names, id);
}

static bool matrix_keeps(const amplitude *entries, size_t targets, size_t target)
{
    size_t dimension = dimension_of(targets);
    size_t bit = dimension >> (target + 1);
    for (size_t i = 0; i < dimension * dimension; i++)
        if (((i ^ (i >> targets)) & bit) && weight_of(entries[i]) > 0)
            return false;
    return true;
}

bool operation_keeps(const operation *step, size_t operand)
{
    return operand < step->controls ||
           matrix_keeps(step->matrix, step->targets, operand - step->controls);
}

/* Leaves out those that are true or repeated. Returns false if they cannot all be true. */
static bool settle_controls(literal *controls, size_t *count)
{
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        size_t same = 0;
        while (same < kept && controls[same].on != controls[i].on)
            same++;
        if (controls[i].on == NO_WIRE
                ? !controls[i].negated
                : same < kept && controls[same].negated != controls[i].negated)
            return false;
        if (controls[i].on != NO_WIRE && same == kept)
            controls[kept++] = controls[i];
    }
    *count = kept;
    return true;
}

void builder_emit(builder *to, literal *controls, size_t control_count, const literal *targets,
                  size_t target_count, const amplitude *matrix_entries)
{
    if (!settle_controls(controls, &control_count) || control_count + target_count == 0 ||
        !context_spend(to->ctx, WORK_PER_OPERATION))
        return;
    dilation *built = to->built;
    size_t entries = dimension_of(2 * target_count);
    literal *operands = take_room(to, (control_count + target_count) * sizeof *operands);
    amplitude *copy = take_room(to, entries * sizeof *copy);
    operation *all = array_grow(to->ctx, built, built->operations, built->count,
                                &to->operation_capacity, sizeof *all);
    if (!operands || !copy || !all)
        return;
    size_t flips = 0;
    for (size_t i = 0; i < control_count; i++)
        operands[i] = controls[i];
    for (size_t i = 0; i < target_count; i++) {
        operands[control_count + i] = (literal){targets[i].on, false};
        flips = 2 * flips + targets[i].negated;
    }
    for (size_t i = 0; i < entries; i++)
        copy[i] = matrix_entries[i ^ flips ^ (flips << target_count)];
    built->operations = all;
    all[built->count++] =
        (operation){(uint32_t)control_count, (uint32_t)target_count, operands, copy, to->line};
}

/* Room for the guards, which come first, and that many more controls. */
static literal *after_guards(builder *to, literal usual[USUAL_OPERANDS], size_t guards, size_t more)
{
    literal *controls =
        guards + more <= USUAL_OPERANDS ? usual : array_new(to->ctx, guards + more, sizeof *usual);
    for (size_t i = 0; controls && i < guards; i++)
        controls[i] = to->guards[i];
    return controls;
}

void builder_flip(builder *to, wire target, const literal *literals, size_t count, bool guarded)
{
    literal usual[USUAL_OPERANDS];
    size_t guards = guarded ? to->guard_count : 0;
    literal *controls = after_guards(to, usual, guards, count);
    for (size_t i = 0; controls && i < count; i++)
        controls[guards + i] = literals[i];
    if (controls)
        builder_emit(to, controls, guards + count, &(literal){target, false}, 1, pauli_x_matrix);
}

wire builder_own_wire(builder *to, size_t place)
{
    place_state *at = &to->places[place];
    literal old = at->value;
    if (!is_classical(to, old))
        return old.on;
    at->value = (literal){builder_wire(to, at->lineage), false};
    at->lineage = bits_scatter(at->lineage);
    builder_flip(to, at->value.on, &old, 1, false);
    return at->value.on;
}

/* Sets to zero what is only rounding. */
static void clean(builder *to, amplitude *entries, size_t count)
{
    double dropped = 0;
    for (size_t i = 0; i < count; i++) {
        if (weight_of(entries[i]) < ROUNDING_RESIDUE * ROUNDING_RESIDUE) {
            dropped += weight_of(entries[i]);
            entries[i] = 0;
        }
    }
    to->built->error += sqrt(dropped);
}

/* Whether the gate only negates a classical place or turns its phase, which is then done. */
static bool evaluates(builder *to, placed_gate step)
{
    if (step.controls > 0 || step.targets != 1 || !is_classical(to, to->places[*step.places].value))
        return false;
    literal *value = &to->places[*step.places].value;
    square given = square_of(step.matrix);
    bool negates = weight_of(given.at[1]) > weight_of(given.at[0]);
    square rest = negates ? square_flipped(given) : given;
    bool ignores_phases = to->style & STYLE_SIMPLIFIED;
    double off = ignores_phases ? square_off_diagonal(rest) : square_off_identity(rest);
    if (off > ROUNDING_RESIDUE || (negates && to->guard_count > 0 && value->on != NO_WIRE &&
                                   to->guards[to->guard_count - 1].on != value->on))
        return false;
    /* Under guards, a phase is one of measured wires. */
    to->built->error += 2 * off;
    if (negates && to->guard_count == 0)
        *value = literal_not(*value);
    else if (negates)
        builder_assign(to, *step.places, literal_not(*value));
    return true;
}

/* Takes out a target that has a known value, which the matrix keeps. */
static void restrict_target(amplitude *entries, size_t targets, size_t target, bool value)
{
    size_t dimension = dimension_of(targets);
    size_t bit = dimension >> (target + 1);
    size_t both = bit | bit << targets;
    size_t kept = 0;
    for (size_t i = 0; i < dimension * dimension; i++)
        if ((i & both) == (value ? both : 0))
            entries[kept++] = entries[i];
}

static bool is_among(const literal *literals, size_t count, wire sought)
{
    for (size_t i = 0; i < count; i++)
        if (literals[i].on == sought)
            return true;
    return false;
}

void builder_gate(builder *to, placed_gate step)
{
    nqv_context *ctx = to->ctx;
    to->line = step.line;
    if (failed(ctx) || evaluates(to, step))
        return;
    scope temporaries = scope_open(ctx);
    bool simplifies = to->style & STYLE_SIMPLIFIED;
    size_t size = dimension_of(2 * step.targets);
    literal usual[USUAL_OPERANDS];
    amplitude few[16];
    literal *controls = after_guards(to, usual, to->guard_count, step.controls);
    amplitude *entries = step.targets <= 2 ? few : vectors_new(ctx, 2 * step.targets, 1);
    size_t control_count = to->guard_count;
    for (size_t i = 0; controls && i < step.controls; i++) {
        if (!simplifies && to->places[step.places[i]].value.on == NO_WIRE)
            builder_own_wire(to, step.places[i]);
        controls[control_count++] = to->places[step.places[i]].value;
    }
    if (controls && entries && settle_controls(controls, &control_count)) {
        clean(to, memcpy(entries, step.matrix, size * sizeof *entries), size);
        literal targets[MOST_TARGETS] = {0};
        size_t count = 0;
        for (size_t i = 0, left = step.targets; i < step.targets; i++) {
            size_t place = step.places[step.controls + i];
            literal value = to->places[place].value;
            bool is_kept = is_classical(to, value) && matrix_keeps(entries, left, count);
            if (is_kept && value.on == NO_WIRE && simplifies)
                restrict_target(entries, left--, count, value.negated);
            else if (is_kept && value.on != NO_WIRE && !is_among(targets, count, value.on) &&
                     !is_among(controls, control_count, value.on))
                targets[count++] = value;
            else
                targets[count++] = (literal){builder_own_wire(to, place), false};
        }
        builder_emit(to, controls, control_count, targets, count, entries);
        to->built->error += rounding_of(dimension_of(count));
    }
    scope_close(ctx, temporaries);
}
