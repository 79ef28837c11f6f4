/* Values and arrays, as the bits that their cells are to get. */
#include "qasm/reading.h"

#include <string.h>

bool view_is_writable(reading *in, const view *target)
{
    if (target->kind == VIEW_QUBITS)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "a qubit cannot be assigned to; use reset and gates");
    else if (target->kind != VIEW_CELLS || target->is_read_only)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this is const or readonly, so it cannot be assigned to");
    return !failed(in->ctx);
}

static assignment with_room(reading *in, const view *target)
{
    view_is_writable(in, target);
    uint32_t *cells = arena_take(in->scratch, target->count, sizeof *cells);
    return (assignment){0, cells, word_new(in, target->count).bits};
}

/* How wide a plain `int` is depends on the machine, so a known value must not wrap around. */
static void check_fit(reading *in, const datum *value, bit_word bits, type of)
{
    datum kept = datum_of_word(of, bits);
    if (!of.is_sized && value->bits.width == 0 && kept.whole != value->whole)
        fail(in->ctx, NQV_ERROR_ARGUMENT,
             "this value does not fit the %d bits of a plain %s; give the variable a width",
             MACHINE_BITS, type_name(in, of));
}

static void add_datum(reading *in, assignment *to, const view *target, const datum *given,
                      bool is_cast)
{
    if (target->rank > 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "an array needs an array, not a single value");
    datum value = datum_convert(in, given, target->type, is_cast);
    if (failed(in->ctx))
        return;
    if (!type_is_whole(target->type)) {
        variable *owner = in->cells.items[view_item(target, 0)].owner;
        value = datum_integer(variable_index_of(in, owner, value.number));
    }
    bit_word bits = datum_word(in, &value, target->count);
    if (type_is_whole(target->type))
        check_fit(in, &value, bits, target->type);
    for (size_t i = 0; i < bits.width; i++) {
        to->cells[to->count] = view_item(target, i);
        to->values[to->count++] = bits.bits[i];
    }
}

static void add_array(reading *in, assignment *to, const view *target, const view *source)
{
    if (target->rank == 0) {
        datum value = view_read(in, source);
        add_datum(in, to, target, &value, false);
        return;
    }
    for (size_t i = 0; target->count > 0 && i < target->sizes[0] && !failed(in->ctx); i++) {
        view part = view_element(target, i);
        view given = view_element(source, i);
        add_array(in, to, &part, &given);
    }
}

static void add_expression(reading *in, assignment *to, const view *target, const expression *value)
{
    if (target->rank == 0) {
        datum given = evaluate(in, value);
        add_datum(in, to, target, &given, false);
    } else if (value->kind == EXPRESSION_SET) {
        size_t count = expression_count(value->others);
        if (count != target->sizes[0])
            refuse(in, value->where, "the array has %zu elements, but this lists %zu",
                   target->sizes[0], count);
        size_t i = 0;
        for (const expression *at = value->others; at && !failed(in->ctx); at = at->next) {
            view part = view_element(target, i++);
            add_expression(in, to, &part, at);
        }
    } else {
        view source = evaluate_view(in, value);
        if (source.rank != target->rank ||
            memcmp(source.sizes, target->sizes, target->rank * sizeof *target->sizes) != 0)
            refuse(in, value->where, "this is not an array of the same sizes");
        else
            add_array(in, to, target, &source);
    }
    blame(in, value->where);
}

assignment assignment_of_datum(reading *in, const view *target, const datum *value, bool is_cast)
{
    assignment prepared = with_room(in, target);
    add_datum(in, &prepared, target, value, is_cast);
    return prepared;
}

assignment assignment_of_expression(reading *in, const view *target, const expression *value)
{
    assignment prepared = with_room(in, target);
    if (!failed(in->ctx))
        add_expression(in, &prepared, target, value);
    return prepared;
}

void assignment_make(reading *in, assignment prepared)
{
    cells_assign(in, prepared.cells, prepared.values, prepared.count);
}

assignment bind_copy(reading *in, symbol *named, type of, const datum *value)
{
    datum converted = datum_convert(in, value, of, false);
    if (!named->is_written && converted.bits.width == 0) {
        bind_datum(in, named, &converted);
        return (assignment){0};
    }
    view copy = bind_new(in, named, (view){VIEW_CELLS, false, of, .count = view_stride(of)});
    return assignment_of_datum(in, &copy, &converted, false);
}
