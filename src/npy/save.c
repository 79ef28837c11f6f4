#include "npy/npy.h"

#include "base/call.h"
#include "npy/header.h"
#include "operator/ket.h"
#include "operator/measurement.h"

#include <nqv/npy.h>

/* The rows gathered at once from the columns, so that each cache line is fetched only once. */
#define ROWS_AT_ONCE 16

static bool write_rows(nqv_context *ctx, output_file *file, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    const amplitude *entries = operator_matrix(ctx, op);
    if (!entries)
        return scope_truth(ctx, temporaries, false);
    size_t side = dimension_of(op->qubits);
    size_t count = side < ROWS_AT_ONCE ? side : ROWS_AT_ONCE;
    amplitude *rows = vectors_new(ctx, op->qubits, count);
    for (size_t first = 0; first < side && !failed(ctx); first += count) {
        for (size_t column = 0; column < side; column++)
            for (size_t row = 0; row < count; row++)
                rows[row * side + column] = entries[column * side + first + row];
        file_write(ctx, file, rows, count * side * sizeof *rows);
    }
    return scope_truth(ctx, temporaries, true);
}

/* One operator, or two along a leading axis. */
static bool save_operators(nqv_context *ctx, const nqv_operator *const *operators, size_t count,
                           const char *path)
{
    scope temporaries = scope_open(ctx);
    output_file *file = file_create(ctx, path);
    bool written = file && npy_header_write(ctx, file, 2 * operators[0]->qubits + count - 1, 2);
    for (size_t i = 0; i < count && written; i++)
        written = write_rows(ctx, file, operators[i]);
    return scope_truth(ctx, temporaries, written && file_commit(ctx, file));
}

bool npy_save_operator(nqv_context *ctx, const nqv_operator *op, const char *path)
{
    return op && save_operators(ctx, &op, 1, path);
}

static bool save_measurement(nqv_context *ctx, const nqv_measurement *measurement, const char *path)
{
    return measurement && save_operators(ctx, measurement->kraus, 2, path);
}

bool npy_save_ket(nqv_context *ctx, const nqv_ket *ket, const char *path)
{
    if (!ket)
        return false;
    scope temporaries = scope_open(ctx);
    const amplitude *entries = ket_amplitudes(ctx, ket);
    size_t count = entries ? dimension_of(ket->qubits) : 0;
    output_file *file = entries ? file_create(ctx, path) : NULL;
    return scope_truth(ctx, temporaries,
                       npy_header_write(ctx, file, 1, count) &&
                           file_write(ctx, file, entries, count * sizeof(amplitude)) &&
                           file_commit(ctx, file));
}

static bool can_save(nqv_context *ctx, const void *handle, const char *path)
{
    return call_needs(ctx, handle) && call_given(ctx, path, "the path");
}

nqv_status nqv_ket_save(nqv_context *ctx, const nqv_ket *ket, const char *path)
{
    call frame = call_begin(ctx);
    if (can_save(ctx, ket, path))
        npy_save_ket(ctx, ket, path);
    return call_status(ctx, frame);
}

nqv_status nqv_operator_save(nqv_context *ctx, const nqv_operator *op, const char *path)
{
    call frame = call_begin(ctx);
    if (can_save(ctx, op, path))
        npy_save_operator(ctx, op, path);
    return call_status(ctx, frame);
}

nqv_status nqv_measurement_save(nqv_context *ctx, const nqv_measurement *measurement,
                                const char *path)
{
    call frame = call_begin(ctx);
    if (can_save(ctx, measurement, path))
        save_measurement(ctx, measurement, path);
    return call_status(ctx, frame);
}
