/* What a file declares, and what its comments say about its layout. */
#include "base/text.h"
#include "qasm/qasm.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define MOST_LAYOUT_DIGITS 9

static void append_name(text *names, const char *name)
{
    text_append(names, names && names->length ? " " : "");
    text_append(names, name ? name : "");
}

static void append_bit(reading *in, text *names, uint32_t index)
{
    arena_mark scratch = in->scratch->top;
    bool is_used = in->cells.items[index].is_used;
    append_name(names, cell_name(in, index));
    in->cells.items[index].is_used = is_used;
    in->scratch->top = scratch;
}

static void add_register(reading *in, nqv_qasm *qasm, qasm_register fields, const view *members)
{
    nqv_context *ctx = in->ctx;
    scope temporaries = scope_open(ctx);
    qasm_register *made = object_new(ctx, sizeof *made);
    text *names = text_new(ctx);
    fields.width = fields.type == NQV_REGISTER_NUMBER ? 0 : members->count;
    for (size_t i = 0; i < fields.width; i++) {
        if (members->kind == VIEW_QUBITS)
            append_name(names, in->wires.items[view_item(members, i)].name);
        else
            append_bit(in, names, view_item(members, i));
    }
    fields.name = object_hold(made, string_print(ctx, "%s", fields.name));
    fields.members = object_hold(made, text_string(names));
    if (made)
        *made = fields;
    list_push(ctx, qasm->registers, made);
    scope_close(ctx, temporaries);
}

static nqv_register_type type_of(type_kind kind)
{
    static const nqv_register_type whole[] = {NQV_REGISTER_BITS, NQV_REGISTER_BITS,
                                              NQV_REGISTER_INT, NQV_REGISTER_UINT,
                                              NQV_REGISTER_ANGLE};
    if (kind <= TYPE_ANGLE)
        return whole[kind];
    return kind >= TYPE_QUBIT ? NQV_REGISTER_QUBITS : NQV_REGISTER_NUMBER;
}

typedef struct numbered_wire {
    unsigned long number;
    uint32_t index;
} numbered_wire;

static int compare_numbers(const void *a, const void *b)
{
    const numbered_wire *first = a;
    const numbered_wire *second = b;
    return (first->number > second->number) - (first->number < second->number);
}

static void add_physical(reading *in, nqv_qasm *qasm)
{
    size_t count = in->physical.count;
    uint32_t *wires = in->physical.items;
    numbered_wire *sorted = arena_take(in->scratch, count, sizeof *sorted);
    if (!sorted || count == 0)
        return;
    for (size_t i = 0; i < count; i++)
        sorted[i] =
            (numbered_wire){strtoul(in->wires.items[wires[i]].name + 1, NULL, 10), wires[i]};
    qsort(sorted, count, sizeof *sorted, compare_numbers);
    for (size_t i = 0; i < count; i++)
        wires[i] = sorted[i].index;
    add_register(in, qasm, (qasm_register){.name = "$", .type = NQV_REGISTER_QUBITS},
                 &(view){.kind = VIEW_QUBITS, .count = count, .items = wires});
}

/* The rest of a line, if it has only numbers. */
static qasm_layout layout_of(nqv_qasm *qasm, const char *at)
{
    size_t length = strspn(at, DIGITS " \t");
    if (at[length] != '\n' && at[length] != '\0')
        return (qasm_layout){0};
    size_t *numbers = object_hold(qasm, array_new(object_context(qasm), length, sizeof *numbers));
    size_t count = 0;
    for (size_t digits = 0; numbers && (digits = strspn(at += strspn(at, " \t"), DIGITS));
         at += digits) {
        if (digits > MOST_LAYOUT_DIGITS)
            return (qasm_layout){0};
        numbers[count++] = strtoul(at, NULL, 10);
    }
    return (qasm_layout){count, count ? numbers : NULL};
}

/* MQT writes them first, or after the version and the includes. */
static void find_layouts(nqv_qasm *qasm)
{
    for (const char *at = qasm->file->text; *(at += strspn(at, " \t\n")); at += strcspn(at, "\n")) {
        if (strncmp(at, "// i ", strlen("// i ")) == 0 && !qasm->initial.count)
            qasm->initial = layout_of(qasm, at + strlen("// i "));
        else if (strncmp(at, "// o ", strlen("// o ")) == 0 && !qasm->final.count)
            qasm->final = layout_of(qasm, at + strlen("// o "));
        else if (strncmp(at, "//", 2) != 0 && strncmp(at, "OPENQASM", strlen("OPENQASM")) != 0 &&
                 strncmp(at, "include", strlen("include")) != 0)
            return;
    }
}

void qasm_describe(reading *in, nqv_qasm *qasm)
{
    for (size_t i = 0; i < in->globals.count; i++) {
        const symbol *declared = in->globals.items[i];
        qasm_register fields = {declared->name->text, type_of(declared->type.kind), declared->role,
                                0, NULL};
        add_register(in, qasm, fields, &declared->bound->where);
    }
    add_physical(in, qasm);
    text *names = text_new(in->ctx);
    for (uint32_t i = 0; i < in->cells.count; i++) {
        const symbol *declared = in->cells.items[i].owner->declared;
        if (in->cells.items[i].is_used &&
            (!declared || declared->depth > 0 || declared->type.kind > TYPE_ANGLE))
            append_bit(in, names, i);
    }
    qasm->temporaries = object_hold(qasm, text_string(names));
    qasm->angle_digits = in->angle_digits;
    find_layouts(qasm);
}

static const qasm_register *register_at(const nqv_qasm *qasm, size_t index)
{
    static const qasm_register none = {0};
    return index < nqv_qasm_register_count(qasm) ? qasm->registers->items[index] : &none;
}

size_t nqv_qasm_register_count(const nqv_qasm *qasm)
{
    return qasm ? qasm->registers->count : 0;
}

const char *nqv_qasm_register_name(const nqv_qasm *qasm, size_t index)
{
    return register_at(qasm, index)->name;
}

nqv_register_type nqv_qasm_register_type(const nqv_qasm *qasm, size_t index)
{
    return register_at(qasm, index)->type;
}

nqv_register_role nqv_qasm_register_role(const nqv_qasm *qasm, size_t index)
{
    return register_at(qasm, index)->role;
}

size_t nqv_qasm_register_width(const nqv_qasm *qasm, size_t index)
{
    return register_at(qasm, index)->width;
}

const char *nqv_qasm_register_members(const nqv_qasm *qasm, size_t index)
{
    return register_at(qasm, index)->members;
}

const char *nqv_qasm_temporaries(const nqv_qasm *qasm)
{
    return qasm ? qasm->temporaries : NULL;
}

const size_t *nqv_qasm_initial_layout(const nqv_qasm *qasm, size_t *count)
{
    if (count)
        *count = qasm ? qasm->initial.count : 0;
    return qasm ? qasm->initial.numbers : NULL;
}

const size_t *nqv_qasm_final_layout(const nqv_qasm *qasm, size_t *count)
{
    if (count)
        *count = qasm ? qasm->final.count : 0;
    return qasm ? qasm->final.numbers : NULL;
}

size_t nqv_qasm_angle_digits(const nqv_qasm *qasm)
{
    return qasm ? qasm->angle_digits : 0;
}
