#include "qasm/view.h"

#include "qasm/reading.h"

#include <inttypes.h>
#include <string.h>

/* Some positions of one dimension: those listed, or else a range. */
typedef struct selection {
    size_t count;
    const int64_t *listed;
    int64_t first;
    int64_t step;
    bool is_single;
} selection;

size_t view_stride(type of)
{
    return type_is_whole(of) || of.kind >= TYPE_QUBIT ? of.width : NUMBER_CELLS;
}

static view stretch_of(const view *whole, size_t from, size_t count)
{
    view part = *whole;
    part.count = count;
    if (part.items)
        part.items += from;
    else
        part.first += (uint32_t)from;
    return part;
}

static type register_type(const view *of, size_t width, bool is_single)
{
    type_kind single = of->kind == VIEW_QUBITS ? TYPE_QUBIT : TYPE_BIT;
    return (type){is_single ? single : single + 1, !is_single, (uint32_t)width};
}

view view_element(const view *whole, size_t index)
{
    size_t count = whole->rank ? whole->count / whole->sizes[0] : 1;
    view part = stretch_of(whole, index * count, count);
    if (whole->rank) {
        part.rank--;
        part.sizes++;
    } else {
        part.type = register_type(whole, 1, true);
    }
    return part;
}

static bool is_inside(reading *in, int64_t index, int64_t written, size_t size, const char *name)
{
    if (index >= 0 && (uint64_t)index < size)
        return true;
    fail(in->ctx, NQV_ERROR_ARGUMENT, "the index %" PRId64 " is outside %s, whose size is %zu%s",
         written, name, size,
         in->splits ? "; if no run gets this value, put the statement under an 'if' that says so"
                    : "");
    return false;
}

static int64_t from_start(int64_t index, size_t size)
{
    return index < 0 ? index + (int64_t)size : index;
}

static int64_t position_of(reading *in, const expression *index, size_t size, const char *name)
{
    int64_t written = evaluate_integer(in, index, "an index");
    is_inside(in, from_start(written, size), written, size, name);
    return blame(in, index->where) ? from_start(written, size) : 0;
}

static selection range_of(reading *in, const expression *range, size_t size, const char *name)
{
    int64_t step = range->step ? evaluate_integer(in, range->step, "a step") : 1;
    int64_t first = step > 0 ? 0 : (int64_t)size - 1;
    int64_t last = step > 0 ? (int64_t)size - 1 : 0;
    if (range->first)
        first = position_of(in, range->first, size, name);
    int64_t written = range->others ? evaluate_integer(in, range->others, "an index") : last;
    last = range->others ? from_start(written, size) : last;
    if (step == 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "the step of a range cannot be 0");
    else if (step > 0 ? last < first : last > first)
        fail(in->ctx, NQV_ERROR_ARGUMENT,
             "this range is empty; one that goes down is written as in 3:-1:0");
    if (step == 0 || failed(in->ctx) ||
        !is_inside(in, last < 0 ? last : first, written, size, name))
        return (selection){0};
    int64_t steps = (last - first) / step;
    is_inside(in, first + steps * step, written, size, name);
    return (selection){.count = (size_t)steps + 1, .first = first, .step = step};
}

static selection selection_of(reading *in, const expression *index, size_t size, const char *name)
{
    if (index->kind == EXPRESSION_RANGE)
        return range_of(in, index, size, name);
    if (index->kind != EXPRESSION_SET)
        return (selection){1, NULL, position_of(in, index, size, name), 1, true};
    size_t count = expression_count(index->others);
    int64_t *listed = arena_take(in->scratch, count, sizeof *listed);
    size_t i = 0;
    for (const expression *at = index->others; listed && at; at = at->next)
        listed[i++] = position_of(in, at, size, name);
    if (count == 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "this set of indices is empty");
    return (selection){.count = count, .listed = listed};
}

static uint32_t *items_new(reading *in, double count)
{
    if (count > LIMIT_QASM_CELLS)
        fail(in->ctx, NQV_ERROR_LIMIT, "a value may have %d bits", LIMIT_QASM_CELLS);
    return context_spend(in->ctx, count) ? arena_take(in->scratch, (size_t)count, sizeof(uint32_t))
                                         : NULL;
}

/* The row is `outer` groups of `size` pieces. Keeps the selected pieces of each group. */
static view selected(reading *in, const view *row, size_t outer, size_t size, selection which)
{
    size_t piece = row->count / (outer * size);
    if (outer == 1 && !which.listed && which.step == 1)
        return stretch_of(row, (size_t)which.first * piece, which.count * piece);
    uint32_t *items = items_new(in, (double)outer * (double)which.count * (double)piece);
    view part = *row;
    part.items = items;
    part.count = 0;
    for (size_t group = 0; items && group < outer; group++) {
        for (size_t i = 0; i < which.count; i++) {
            int64_t at = which.listed ? which.listed[i] : which.first + (int64_t)i * which.step;
            for (size_t k = 0; k < piece; k++)
                items[part.count++] = view_item(row, (group * size + (size_t)at) * piece + k);
        }
    }
    return part;
}

static view index_register(reading *in, const view *whole, const expression *index,
                           const char *name)
{
    if (index->next)
        refuse(in, index->next->where, "%s takes one index; a set of them is written {0, 2}", name);
    if (whole->type.kind == TYPE_BIT || whole->type.kind == TYPE_QUBIT ||
        (!type_is_whole(whole->type) && whole->kind != VIEW_QUBITS))
        refuse(in, index->where, "%s is a single %s, and takes no index", name,
               type_name(in, whole->type));
    selection which = selection_of(in, index, whole->count, name);
    if (!blame(in, index->where))
        return (view){0};
    view part = selected(in, whole, 1, whole->count, which);
    part.type = register_type(whole, which.count, which.is_single);
    return part;
}

view view_index(reading *in, const view *whole, const expression *indices, const char *name)
{
    if (whole->rank == 0)
        return index_register(in, whole, indices, name);
    size_t *sizes = arena_take(in->scratch, whole->rank, sizeof *sizes);
    if (expression_count(indices) > whole->rank)
        refuse(in, indices->where, "%s has only %zu dimension%s", name, whole->rank,
               whole->rank == 1 ? "" : "s");
    view part = *whole;
    size_t outer = 1;
    size_t rank = 0;
    for (size_t d = 0; sizes && d < whole->rank; d++, indices = indices ? indices->next : NULL) {
        selection which = {.count = whole->sizes[d]};
        if (indices) {
            which = selection_of(in, indices, whole->sizes[d], name);
            if (!blame(in, indices->where))
                break;
            part = selected(in, &part, outer, whole->sizes[d], which);
        }
        outer *= which.count;
        if (!which.is_single)
            sizes[rank++] = which.count;
    }
    part.rank = rank;
    part.sizes = sizes;
    return failed(in->ctx) ? (view){0} : part;
}

static bool can_join(const view *a, const view *b)
{
    if (a->rank == 0 && b->rank == 0)
        return a->kind == VIEW_QUBITS ? b->kind == VIEW_QUBITS
                                      : a->type.kind <= TYPE_BITS && b->type.kind <= TYPE_BITS;
    return a->rank == b->rank && a->type.kind == b->type.kind && a->type.width == b->type.width &&
           memcmp(a->sizes + 1, b->sizes + 1, (a->rank - 1) * sizeof *a->sizes) == 0;
}

view view_join(reading *in, const view *a, const view *b)
{
    if (!failed(in->ctx) && !can_join(a, b))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "++ joins qubits, bits, or arrays of one type");
    size_t *sizes = arena_take(in->scratch, a->rank, sizeof *sizes);
    uint32_t *items = items_new(in, (double)(a->count + b->count));
    if (!sizes || !items)
        return (view){0};
    view both = *a;
    both.kind = a->kind == b->kind ? a->kind : VIEW_FORMULAS;
    both.is_read_only = a->is_read_only || b->is_read_only;
    both.count = a->count + b->count;
    both.items = items;
    both.sizes = sizes;
    both.type = a->rank ? a->type : register_type(a, both.count, false);
    for (size_t d = 0; d < a->rank; d++)
        sizes[d] = a->sizes[d] + (d == 0 ? b->sizes[0] : 0);
    for (size_t i = 0; i < both.count; i++) {
        const view *from = i < a->count ? a : b;
        uint32_t item = view_item(from, i < a->count ? i : i - a->count);
        items[i] = from->kind == both.kind ? item : cell_read(in, item);
    }
    return both;
}

view view_of_datum(reading *in, const datum *value)
{
    if (!type_is_whole(value->type))
        fail(in->ctx, NQV_ERROR_ARGUMENT, "a value of type %s has no parts",
             type_name(in, value->type));
    type of = value->type;
    if (!of.is_sized && of.kind != TYPE_BIT && of.width < MACHINE_BITS)
        of.width = MACHINE_BITS;
    bit_word bits = datum_word(in, value, of.width);
    return (view){VIEW_FORMULAS, true, of, .count = bits.width, .items = bits.bits};
}

datum view_read(reading *in, const view *row)
{
    if (row->kind == VIEW_QUBITS)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "a qubit has no value; measure it into a bit");
    if (row->rank > 0)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "an array is no single value; give it an index");
    bit_word bits = word_new(in, row->count);
    for (size_t i = 0; i < bits.width; i++)
        bits.bits[i] =
            row->kind == VIEW_CELLS ? cell_read(in, view_item(row, i)) : view_item(row, i);
    if (failed(in->ctx))
        return datum_integer(0);
    if (type_is_whole(row->type))
        return datum_of_word(row->type, bits);
    datum index = datum_of_word((type){TYPE_UINT, true, NUMBER_CELLS}, bits);
    variable *owner = in->cells.items[view_item(row, 0)].owner;
    return (datum){.type = row->type,
                   .number =
                       datum_is_settled(in, &index) ? variable_number(owner, index.whole) : 0};
}
