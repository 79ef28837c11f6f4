/* What names stand for while the program is read, and new qubits and variables. */
#include "base/text.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <string.h>

/* Fits the numbers of physical qubits into 32 bits. */
#define MOST_PHYSICAL_DIGITS 9

binding_mark bindings_enter(const reading *in)
{
    return (binding_mark){in->bindings.count, in->live.count};
}

void bindings_leave(reading *in, binding_mark entered)
{
    while (in->bindings.count > entered.bindings) {
        const binding *ended = in->bindings.items[--in->bindings.count];
        ended->named->bound = ended->outer;
    }
    while (in->live.count > entered.live)
        in->live.items[--in->live.count]->is_live = false;
}

static binding *binding_new(reading *in, symbol *named)
{
    binding *made = arena_take(in->scratch, 1, sizeof *made);
    if (!made || !PUSH(in, in->bindings, made))
        return NULL;
    made->named = named;
    made->outer = named->bound;
    named->bound = made;
    return made;
}

void bind_datum(reading *in, symbol *named, const datum *value)
{
    binding *made = binding_new(in, named);
    if (made) {
        made->is_datum = true;
        made->value = *value;
    }
}

void bind_view(reading *in, symbol *named, const view *where)
{
    binding *made = binding_new(in, named);
    if (made)
        made->where = *where;
}

static void add_wire(reading *in, const char *name)
{
    if (in->wires.count == LIMIT_QUBITS)
        fail(in->ctx, NQV_ERROR_LIMIT, "a file may have %d qubits", LIMIT_QUBITS);
    if (name)
        PUSH(in, in->wires, (wire){.name = name, .length = strlen(name)});
}

/* The library orders qubits as they were first named, so this names them as they are declared. */
static void introduce(reading *in, size_t first)
{
    text *names = text_new(in->ctx);
    for (size_t i = first; i < in->wires.count; i++) {
        text_append(names, in->wires.items[i].name);
        text_append(names, " ");
    }
    const char *listed = text_string(names);
    if (first < in->wires.count)
        reading_keep(in, NESTED_HANDLE(in->ctx, nqv_program_init(in->ctx, listed)));
}

view bind_new(reading *in, symbol *named, view shape)
{
    const char *name = named->name->text;
    if (shape.rank > 0 && !shape.sizes)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "only a parameter may leave its sizes open");
    if (shape.kind == VIEW_QUBITS) {
        shape.first = (uint32_t)in->wires.count;
        for (uint32_t i = 0; i < shape.count && !failed(in->ctx); i++)
            add_wire(in, shape.type.kind == TYPE_QUBIT ? name : indexed_name(in->lasting, name, i));
        introduce(in, shape.first);
    } else if (!failed(in->ctx)) {
        const variable *made =
            variable_declare(in, named, shape.count, shape.rank > 0 || shape.type.kind != TYPE_BIT);
        shape.first = made ? made->first : 0;
    }
    if (named->depth == 0)
        PUSH(in, in->globals, named);
    bind_view(in, named, &shape);
    return failed(in->ctx) ? (view){0} : shape;
}

uint32_t bind_physical(reading *in, entry *number)
{
    if (number->length > MOST_PHYSICAL_DIGITS)
        fail(in->ctx, NQV_ERROR_LIMIT, "the number of a qubit may have %d digits",
             MOST_PHYSICAL_DIGITS);
    if (!number->number) {
        uint32_t first = (uint32_t)in->wires.count;
        const char *name = string_print(in->ctx, "$%s", number->text);
        add_wire(in, arena_string(in->lasting, name, number->length + 1));
        introduce(in, first);
        if (PUSH(in, in->physical, first))
            number->number = first + 1;
    }
    return failed(in->ctx) ? 0 : number->number - 1;
}

void wire_take_once(reading *in, uint32_t index)
{
    wire *taken = &in->wires.items[index];
    if (taken->mark == in->mark)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "the qubit %s is given twice", taken->name);
    taken->mark = in->mark;
}
