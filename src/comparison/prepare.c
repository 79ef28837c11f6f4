/* A witness as an OpenQASM program, in the gates of the standard library. */
#include "comparison/comparison.h"

#include <string.h>

typedef struct writer {
    nqv_context *ctx;
    text *out;
    const nqv_pair *pair;
} writer;

static const operation *undone_gate(const witness *input, size_t index)
{
    return &input->circuit->operations[input->undone[index]];
}

const witness *witness_shortened(nqv_context *ctx, const witness *input)
{
    if (!input || input->undone_count == 0)
        return input;
    witness *shorter = object_new(ctx, sizeof *shorter);
    square *gates = array_new(ctx, input->inputs, sizeof *gates);
    size_t *undone = array_new(ctx, input->undone_count, sizeof *undone);
    bool *is_entangled = array_zeroed(ctx, input->circuit->wire_count, sizeof *is_entangled);
    if (!is_entangled)
        return NULL;
    *shorter = *input;
    shorter->gates = memcpy(gates, input->gates, input->inputs * sizeof *gates);
    shorter->undone = undone;
    shorter->undone_count = 0;
    for (size_t i = 0; i < input->undone_count; i++) {
        const operation *step = undone_gate(input, i);
        wire first = step->operands->on;
        if (step->controls == 0 && step->targets == 1 && !is_entangled[first]) {
            square *own = &gates[input->circuit->wires[first].input];
            *own = square_product(square_adjoint(square_of(step->matrix)), *own);
            continue;
        }
        undone[shorter->undone_count++] = input->undone[i];
        for (size_t k = 0; k < operation_width(step); k++)
            is_entangled[step->operands[k].on] = true;
    }
    return shorter;
}

static void write_qubit(const writer *to, size_t input)
{
    if (to->pair->declarations)
        text_append(to->out, name_of(to->ctx, to->pair->sides[0].inputs->ids[input]));
    else
        text_print(to->out, "q[%zu]", input);
}

/* The last operand is the target, and each is the number of an input. A NaN is no angle. */
static void write_gate(const writer *to, const char *name, double angle, const literal *operands,
                       size_t count)
{
    if (fabs(angle) < ROUNDING_RESIDUE || count == 0)
        return;
    if (count > 2 + (strcmp(name, "x") == 0))
        text_print(to->out, "ctrl(%zu) @ %s", count - 1, name);
    else
        text_print(to->out, "%.*s%s", (int)count - 1, "cc", name);
    if (!isnan(angle))
        text_print(to->out, "(%.17g)", angle);
    for (size_t k = 0; k < count; k++) {
        text_append(to->out, k ? ", " : " ");
        write_qubit(to, operands[k].on);
    }
    text_append(to->out, ";\n");
}

static void write_negations(const writer *to, const literal *operands, size_t controls)
{
    for (size_t k = 0; k < controls; k++)
        if (operands[k].negated)
            write_gate(to, "x", NAN, &operands[k], 1);
}

static void write_controlled(const writer *to, square given, const literal *operands, size_t count)
{
    if (square_distance(given, 1, square_identity()) < ROUNDING_RESIDUE)
        return;
    write_negations(to, operands, count - 1);
    if (square_distance(square_flipped(given), 1, square_identity()) < ROUNDING_RESIDUE) {
        write_gate(to, "x", NAN, operands, count);
    } else {
        euler angles = square_angles(given);
        write_gate(to, "rz", angles.before, operands, count);
        write_gate(to, "ry", angles.polar, operands, count);
        write_gate(to, "rz", angles.after, operands, count);
        write_gate(to, "p", angles.phase, operands, count - 1);
    }
    write_negations(to, operands, count - 1);
}

/* A gate between two basis states of a gate's targets, which differ in one bit. */
static void write_two_level(const writer *to, const witness *input, const operation *step,
                            square given, size_t first, size_t second, literal *operands)
{
    size_t count = 0;
    for (size_t k = 0; k < operation_width(step); k++) {
        size_t bit = k < step->controls ? 0 : dimension_of(operation_width(step) - 1 - k);
        literal own = {(wire)input->circuit->wires[step->operands[k].on].input,
                       bit ? !(first & bit) : step->operands[k].negated};
        operands[bit == (first ^ second) ? operation_width(step) - 1 : count++] = own;
    }
    if (first > second)
        given = (square){{given.at[3], given.at[2], given.at[1], given.at[0]}};
    write_controlled(to, given, operands, count + 1);
}

static size_t gray(size_t index)
{
    return index ^ index >> 1;
}

/* The rotations that take a matrix to I, between neighbours in Gray's order, are its inverse. */
static void write_inverse(const writer *to, const witness *input, const operation *step)
{
    scope temporaries = scope_open(to->ctx);
    size_t size = dimension_of(step->targets);
    amplitude *entries = amplitudes_copy(to->ctx, step->matrix, size * size);
    literal *operands = array_new(to->ctx, operation_width(step), sizeof *operands);
    for (size_t column = 0; operands && column + 1 < size; column++) {
        for (size_t row = size - 1; row > column; row--) {
            size_t rows[] = {gray(row - 1), gray(row)};
            const amplitude *own = entries + gray(column) * size;
            const amplitude *last = entries + gray(size - 1) * size;
            square turn = square_adjoint(
                column + 2 == size
                    ? (square){{own[rows[0]], own[rows[1]], last[rows[0]], last[rows[1]]}}
                    : square_with_column(own[rows[0]], own[rows[1]]));
            if (row > column + 1 && size_of(own[rows[1]]) < ROUNDING_RESIDUE)
                continue;
            write_two_level(to, input, step, turn, rows[0], rows[1], operands);
            for (amplitude *at = entries; at < entries + size * size; at += size) {
                square turned = square_product(turn, (square){{at[rows[0]], at[rows[1]]}});
                at[rows[0]] = turned.at[0];
                at[rows[1]] = turned.at[1];
            }
        }
    }
    scope_close(to->ctx, temporaries);
}

static void write_state(const writer *to, square made, size_t input)
{
    static const char *const gates[STATE_COUNT][2] = {{0},        {"x"},      {"h"},
                                                      {"x", "h"}, {"h", "s"}, {"h", "sdg"}};
    literal operand = {(wire)input, false};
    product_state state = product_state_of(made);
    for (size_t k = 0; state < STATE_COUNT && k < 2 && gates[state][k]; k++)
        write_gate(to, gates[state][k], NAN, &operand, 1);
    if (state == STATE_COUNT) {
        euler angles = square_angles(made);
        write_gate(to, "ry", angles.polar, &operand, 1);
        write_gate(to, "rz", angles.after, &operand, 1);
    }
}

static void write_head(const writer *to)
{
    const nqv_pair *pair = to->pair;
    const qubit_list *inputs = pair->sides[0].inputs;
    text_append(to->out, "// An input on which two programs differ. Run each of them after this.\n"
                         "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n");
    if (pair->declarations)
        text_append(to->out, pair->declarations);
    else if (inputs->count > 0)
        text_print(to->out, "qubit[%zu] q;\n", inputs->count);
    for (size_t i = 0; i < inputs->count; i++) {
        if (pair->declarations && inputs->ids[i] == pair->sides[1].inputs->ids[i])
            continue;
        text_append(to->out, "// ");
        write_qubit(to, i);
        text_print(to->out, " is %s in the first and %s in the second\n",
                   name_of(to->ctx, inputs->ids[i]),
                   name_of(to->ctx, pair->sides[1].inputs->ids[i]));
    }
}

const char *witness_program(nqv_context *ctx, const nqv_pair *pair, const witness *input)
{
    writer to = {ctx, text_new(ctx), pair};
    write_head(&to);
    size_t count = pair_free_inputs(pair);
    if (!input && count > 0)
        text_print(to.out, "qubit[%zu] nqv_reference;\n", count);
    for (size_t i = 0; i < count; i++) {
        write_state(&to, input ? input->gates[i] : product_state_gate(STATE_PLUS), i);
        if (!input) {
            text_append(to.out, "cx ");
            write_qubit(&to, i);
            text_print(to.out, ", nqv_reference[%zu];\n", i);
        }
    }
    for (size_t i = 0; input && i < input->undone_count && !failed(ctx); i++)
        write_inverse(&to, input, undone_gate(input, i));
    return text_string(to.out);
}
