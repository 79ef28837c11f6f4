#include "script/literal.h"

#include "base/text.h"
#include "script/nested.h"

#include <nqv/ket.h>
#include <nqv/operator.h>

/* Complex numbers as the API takes them. */
typedef struct entry_list {
    double *parts;
    size_t count;
    size_t capacity;
} entry_list;

value read_number(reader *in)
{
    token digits = reader_take(in);
    const char *plain = token_string(in->ctx, &digits);
    if (!plain)
        return NO_VALUE;
    const char *suffix = NULL;
    double size = number_parse(plain, &suffix);
    return value_number(in->ctx, *suffix ? amplitude_of(0, size) : size);
}

value read_ket(reader *in)
{
    token inside = reader_take(in);
    const char *letters = token_string(in->ctx, &inside);
    return value_of(VALUE_KET, NESTED_HANDLE(in->ctx, nqv_ket_product(in->ctx, letters)));
}

static void append_entry(nqv_context *ctx, entry_list *entries, value entry)
{
    value_is(ctx, entry, VALUE_NUMBER, "this entry");
    double *room = array_grow(ctx, entries, entries->parts, entries->count, &entries->capacity,
                              2 * sizeof *room);
    if (!room)
        return;
    entries->parts = room;
    room[2 * entries->count] = creal(entry.number);
    room[2 * entries->count + 1] = cimag(entry.number);
    entries->count++;
}

/* Whether another item of a bracketed list follows. A comma may come before the bracket. */
static bool continues(reader *in)
{
    bool separated = reader_accept(in, ",");
    if (reader_accept(in, "]"))
        return false;
    if (!separated)
        reader_fail_expecting(in, "',' or ']'", "");
    return !failed(in->ctx);
}

/* Appends the entries of one list, and returns how many there are. */
static size_t read_row(reader *in, entry_list *entries, value (*read_entry)(reader *))
{
    size_t before = entries->count;
    reader_expect(in, "[");
    do {
        token first = in->next;
        append_entry(in->ctx, entries, read_entry(in));
        reader_blame(in, &first);
    } while (continues(in));
    return entries->count - before;
}

/* Appends the rows of a square matrix, and returns how many there are. */
static size_t read_rows(reader *in, entry_list *entries, value (*read_entry)(reader *))
{
    size_t rows = 0;
    size_t columns = 0;
    reader_expect(in, "[");
    do {
        token first = in->next;
        size_t length = read_row(in, entries, read_entry);
        if (rows++ > 0 && length != columns)
            fail(in->ctx, NQV_ERROR_ARGUMENT, "this row has length %zu, and the first has %zu",
                 length, columns);
        columns = length;
        reader_blame(in, &first);
    } while (continues(in));
    if (rows != columns)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "a matrix must be square, and this one is %zu × %zu",
             rows, columns);
    return rows;
}

value read_array(reader *in, value (*read_entry)(reader *in))
{
    nqv_context *ctx = in->ctx;
    entry_list *entries = object_new(ctx, sizeof *entries);
    if (!entries)
        return NO_VALUE;
    bool is_matrix = reader_sees_second(in, "[");
    size_t side = (is_matrix ? read_rows : read_row)(in, entries, read_entry);
    size_t qubits = 1;
    while (dimension_of(qubits) < side)
        qubits++;
    if (dimension_of(qubits) != side)
        fail(ctx, NQV_ERROR_ARGUMENT, "%s on qubits has 2, 4, 8, … %s, and this one has %zu",
             is_matrix ? "a matrix" : "a ket", is_matrix ? "rows" : "entries", side);
    if (is_matrix)
        return value_of(VALUE_OPERATOR,
                        NESTED_HANDLE(ctx, nqv_operator_new(ctx, qubits, entries->parts)));
    return value_of(VALUE_KET, NESTED_HANDLE(ctx, nqv_ket_new(ctx, qubits, entries->parts)));
}
