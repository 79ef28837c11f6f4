/* Which qubits and bits of two OpenQASM files stand for each other. */
#include "base/call.h"
#include "equal/search.h"

#include <stdlib.h>
#include <string.h>

static bool is_matched(const nqv_qasm *file, size_t index)
{
    return nqv_qasm_register_role(file, index) != NQV_ROLE_CLAIM &&
           nqv_qasm_register_width(file, index) > 0;
}

static bool holds_qubits(const nqv_qasm *file, size_t index)
{
    return nqv_qasm_register_type(file, index) == NQV_REGISTER_QUBITS;
}

static bool is_physical(const nqv_qasm *file, size_t index)
{
    return strcmp(nqv_qasm_register_name(file, index), "$") == 0;
}

/* One more than the highest number of a physical qubit in use. */
static size_t machine_size(const nqv_qasm *file)
{
    size_t count = nqv_qasm_register_count(file);
    if (count == 0 || !is_physical(file, count - 1))
        return 0;
    return strtoul(strrchr(nqv_qasm_register_members(file, count - 1), '$') + 1, NULL, 10) + 1;
}

/* A file's qubits, or its bits, in the order of their declarations. A file that uses physical
 * qubits has all those of the machine, so that their places are their numbers. */
static const qubit_list *members_of(nqv_context *ctx, const nqv_qasm *file, bool qubits,
                                    size_t machine)
{
    if (machine > LIMIT_QUBITS)
        return fail(ctx, NQV_ERROR_LIMIT, "a comparison takes physical qubits below $%d",
                    LIMIT_QUBITS);
    text *names = text_new(ctx);
    for (size_t i = 0; i < nqv_qasm_register_count(file); i++) {
        if (nqv_qasm_register_role(file, i) == NQV_ROLE_OUTPUT &&
            nqv_qasm_register_type(file, i) == NQV_REGISTER_NUMBER)
            return fail(ctx, NQV_ERROR_ARGUMENT,
                        "the output %s has no bits to compare; make it an angle or an integer",
                        nqv_qasm_register_name(file, i));
        if (!is_matched(file, i) || holds_qubits(file, i) != qubits)
            continue;
        for (size_t k = 0; is_physical(file, i) && k < machine; k++)
            text_print(names, "$%zu ", k);
        text_append(names, is_physical(file, i) ? "" : nqv_qasm_register_members(file, i));
        text_append(names, " ");
    }
    return failed(ctx) ? NULL : qubits_parse(ctx, text_string(names));
}

static const char *declarations_of(nqv_context *ctx, const nqv_qasm *file)
{
    text *out = text_new(ctx);
    for (size_t i = 0; i < nqv_qasm_register_count(file); i++) {
        const char *name = nqv_qasm_register_name(file, i);
        if (!is_matched(file, i) || !holds_qubits(file, i) || is_physical(file, i))
            continue;
        if (strcmp(name, nqv_qasm_register_members(file, i)) == 0)
            text_print(out, "qubit %s;\n", name);
        else
            text_print(out, "qubit[%zu] %s;\n", nqv_qasm_register_width(file, i), name);
    }
    return text_string(out);
}

static bool same_members(nqv_context *ctx, const qubit_list *const lists[SIDES])
{
    const qubit_list *first = qubits_set(ctx, lists[0]);
    const qubit_list *second = qubits_set(ctx, lists[1]);
    return first && second && qubits_equal(first, second);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* A file's matched qubits at its start or its end: as a comment lists them, or else its first. */
static const qubit_list *laid_out(nqv_context *ctx, const nqv_qasm *file, const qubit_list *qubits,
                                  size_t wanted, bool at_end)
{
    size_t count = 0;
    const size_t *numbers = at_end ? nqv_qasm_final_layout(file, &count) : NULL;
    bool is_final = numbers != NULL;
    numbers = is_final ? numbers : nqv_qasm_initial_layout(file, &count);
    if (!numbers)
        return qubits_new(ctx, qubits->ids, wanted);
    return layout_qubits(ctx, qubits, numbers, count, wanted,
                         is_final ? "the comment \"// o\"" : "the comment \"// i\"");
}

static size_t layout_length(const nqv_qasm *file)
{
    size_t count = 0;
    if (!nqv_qasm_final_layout(file, &count))
        nqv_qasm_initial_layout(file, &count);
    return count;
}

static const nqv_pair *pair_of_files(nqv_context *ctx, const nqv_qasm *const files[SIDES])
{
    size_t machine = machine_size(files[machine_size(files[1]) > machine_size(files[0])]);
    const qubit_list *qubits[] = {members_of(ctx, files[0], true, machine),
                                  members_of(ctx, files[1], true, machine)};
    const qubit_list *bits[] = {members_of(ctx, files[0], false, 0),
                                members_of(ctx, files[1], false, 0)};
    bool same_qubits = same_members(ctx, qubits);
    bool by_name = same_qubits && same_members(ctx, bits);
    if (!qubits[0] || !qubits[1] || !bits[0] || !bits[1])
        return NULL;
    size_t lengths[] = {layout_length(files[0]), layout_length(files[1])};
    bool has_comments = lengths[0] + lengths[1] > 0;
    nqv_pair fields = {.output_qubits = least(qubits[0]->count, qubits[1]->count),
                       .declarations = declarations_of(ctx, files[0])};
    if (lengths[0] > 0 && lengths[1] > 0)
        fields.output_qubits = least(fields.output_qubits, least(lengths[0], lengths[1]));
    for (size_t side = 0; side < SIDES; side++) {
        const qubit_list *numbered = qubits[by_name && !has_comments ? 0 : side];
        nqv_program *program = nqv_qasm_program(files[side]);
        fields.sides[side] = (pair_side){
            program_without_hints(ctx, program), qubits[side],
            laid_out(ctx, files[side], numbered, fields.output_qubits, false),
            qubits_join(ctx, laid_out(ctx, files[side], numbered, fields.output_qubits, true),
                        qubits_new(ctx, bits[by_name ? 0 : side]->ids,
                                   least(bits[0]->count, bits[1]->count)))};
        nqv_program_release(program);
        size_t digits = nqv_qasm_angle_digits(files[side]);
        if (digits > 0 && (fields.angle_digits == 0 || digits < fields.angle_digits))
            fields.angle_digits = digits;
    }
    if (has_comments)
        fields.layout_note = string_print(ctx, "the layout is that of the comments // i and // o");
    else if (!same_qubits && !failed(ctx))
        pair_follow_measurements(ctx, &fields);
    if (!fields.layout_note && same_qubits && !by_name)
        fields.layout_note =
            string_print(ctx, "the files declare different bits, so all is matched by position");
    return pair_new(ctx, fields);
}

nqv_pair *nqv_pair_of_qasm(nqv_context *ctx, const nqv_qasm *first, const nqv_qasm *second)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, first) || !call_needs(ctx, second))
        return call_handle(ctx, frame, NULL);
    return call_handle(ctx, frame, pair_of_files(ctx, (const nqv_qasm *[]){first, second}));
}
