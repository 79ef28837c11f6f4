/* Reads the data of a .npy file in chunks. A matrix is a number of lines: its rows in C order and
 * its columns in Fortran order. It stays a diagonal for as long as the lines allow. */
#include "base/call.h"
#include "npy/header.h"
#include "operator/ket.h"
#include "operator/measurement.h"
#include "operator/structure.h"

#include <nqv/npy.h>

#include <string.h>

/* Small enough to stay in the cache between the kernel's copy and the look at it. */
#define CHUNK_BYTES ((size_t)128 << 10)

#define WORK_PER_ENTRY 3

/* Equal runs of bytes, handed out one after the other. */
typedef struct line_reader {
    const input_file *file;
    const npy_header *header;
    size_t entries; /* of one line */
    size_t stride;  /* the bytes from one entry to the next */
    uint64_t offset;
    size_t lines;
    size_t lines_per_chunk;
    unsigned char *chunk;
} line_reader;

static line_reader lines_at(nqv_context *ctx, const input_file *file, const npy_header *header,
                            uint64_t offset, size_t lines, size_t entries, size_t stride)
{
    size_t per_chunk = 1;
    while (per_chunk < lines && 2 * per_chunk * entries * stride <= CHUNK_BYTES)
        per_chunk *= 2;
    unsigned char *chunk = array_new(ctx, per_chunk * entries, stride);
    return (line_reader){file, header, entries, stride, offset, lines, per_chunk, chunk};
}

/* The bytes of a line, up to the end of its last entry. */
static size_t line_span(const line_reader *from)
{
    return (from->entries - 1) * from->stride + from->header->type.size;
}

/* Lines are asked for in order, and their number is a power of two. */
static unsigned char *line_bytes(nqv_context *ctx, const line_reader *from, size_t line)
{
    size_t size = from->entries * from->stride;
    if (line % from->lines_per_chunk == 0) {
        context_stage(ctx, "reading a .npy file", (double)line / (double)from->lines);
        file_read(ctx, from->file, from->offset + (uint64_t)line * size, from->chunk,
                  (from->lines_per_chunk - 1) * size + line_span(from));
    }
    return failed(ctx) ? NULL : from->chunk + line % from->lines_per_chunk * size;
}

static bool decode(nqv_context *ctx, const line_reader *from, unsigned char *bytes, size_t count,
                   amplitude *entries)
{
    if (!bytes || !context_spend(ctx, WORK_PER_ENTRY * (double)count))
        return false;
    npy_decode(from->header->type, bytes, from->stride, count, entries);
    if (!amplitudes_finite(entries, count))
        fail(ctx, NQV_ERROR_FILE, "%s has an entry that is NaN or infinite", from->file->path);
    return !failed(ctx);
}

static const nqv_ket *read_ket(nqv_context *ctx, const input_file *file, const npy_header *header)
{
    size_t count = dimension_of(header->qubits);
    size_t most = CHUNK_BYTES / sizeof(amplitude);
    size_t entries = count < most ? count : most;
    amplitude *amplitudes = vectors_new(ctx, header->qubits, 1);
    line_reader from = lines_at(ctx, file, header, header->data_offset, count / entries, entries,
                                header->type.size);
    for (size_t line = 0; line < from.lines && !failed(ctx); line++)
        decode(ctx, &from, line_bytes(ctx, &from, line), entries, amplitudes + line * entries);
    return failed(ctx) ? NULL : ket_new(ctx, header->qubits, amplitudes);
}

static bool bytes_are_zero(const unsigned char *bytes, size_t count)
{
    return count == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, count - 1) == 0);
}

/* Whether all but one entry of a line are zero by their bytes, which is the usual case. */
static bool is_plainly_diagonal(const line_reader *from, const unsigned char *bytes, size_t line)
{
    size_t after = line * from->stride + from->header->type.size;
    return bytes_are_zero(bytes, line * from->stride) &&
           bytes_are_zero(bytes + after, line_span(from) - after);
}

/* The same by their values, since −0 is zero too. */
static bool is_diagonal(const amplitude *entries, size_t count, size_t line)
{
    for (size_t i = 0; i < count; i++)
        if (i != line && entries[i] != 0)
            return false;
    return true;
}

/* The row or column that each position of a line, and each line, stands for. Fortran order reverses
 * the axes, so with an axis for each qubit it reverses the bits. */
static size_t *index_order(nqv_context *ctx, const npy_header *header)
{
    size_t side = dimension_of(header->qubits);
    size_t *order = array_zeroed(ctx, side, sizeof *order);
    bool reversed = header->fortran_order && header->axis_per_qubit;
    for (size_t i = 1; order && i < side; i++)
        order[i] = reversed ? order[i / 2] / 2 + i % 2 * (side / 2) : i;
    return order;
}

/* Reads lines into `diagonal` until one has another entry, and leaves that one in `entries`.
 * Returns its number. */
static size_t read_diagonal(nqv_context *ctx, const line_reader *from, const size_t *order,
                            amplitude *diagonal, amplitude *entries)
{
    size_t line = 0;
    for (unsigned char *bytes; line < from->lines && (bytes = line_bytes(ctx, from, line));
         line++) {
        if (is_plainly_diagonal(from, bytes, line))
            decode(ctx, from, bytes + line * from->stride, 1, entries + line);
        else if (!decode(ctx, from, bytes, from->entries, entries) ||
                 !is_diagonal(entries, from->entries, line))
            break;
        diagonal[order[line]] = failed(ctx) ? 0 : entries[line];
    }
    return line;
}

/* Goes on from the line in `entries`, and returns the whole matrix. */
static const amplitude *read_dense(nqv_context *ctx, const line_reader *from, const size_t *order,
                                   const amplitude *diagonal, amplitude *entries, size_t first)
{
    size_t side = from->lines;
    amplitude *full = vectors_new(ctx, from->header->qubits, side);
    for (size_t line = 0; full && line < first; line++) {
        memset(full + order[line] * side, 0, side * sizeof *full);
        full[order[line] * (side + 1)] = diagonal[order[line]];
    }
    for (size_t line = first; full && line < side; line++) {
        if (line > first && !decode(ctx, from, line_bytes(ctx, from, line), side, entries))
            return NULL;
        amplitude *column = full + order[line] * side;
        for (size_t i = 0; i < side; i++)
            column[order[i]] = entries[i];
    }
    if (full && !from->header->fortran_order)
        matrix_transpose_square(full, side);
    return full;
}

/* The operator, or that of one outcome. In Fortran order the outcomes alternate entry by entry. */
static const nqv_operator *read_operator(nqv_context *ctx, const input_file *file,
                                         const npy_header *header, outcome which)
{
    scope temporaries = scope_open(ctx);
    size_t side = dimension_of(header->qubits);
    size_t size = header->type.size;
    bool alternating = header->content == NPY_MEASUREMENT && header->fortran_order;
    uint64_t start = header->data_offset + (uint64_t)which * size * (alternating ? 1 : side * side);
    line_reader from = lines_at(ctx, file, header, start, side, side, size << alternating);
    const size_t *order = index_order(ctx, header);
    amplitude *diagonal = vectors_new(ctx, header->qubits, 1);
    amplitude *entries = vectors_new(ctx, header->qubits, 1);
    size_t line = read_diagonal(ctx, &from, order, diagonal, entries);
    if (line == side)
        return scope_keep(ctx, temporaries, operator_diagonal(ctx, header->qubits, diagonal));
    const amplitude *full = read_dense(ctx, &from, order, diagonal, entries, line);
    return scope_keep(ctx, temporaries,
                      full ? operator_from_matrix(ctx, header->qubits, full) : NULL);
}

static const nqv_measurement *read_measurement(nqv_context *ctx, const input_file *file,
                                               const npy_header *header)
{
    const nqv_operator *then_operator = read_operator(ctx, file, header, OUTCOME_THEN);
    const nqv_operator *else_operator = read_operator(ctx, file, header, OUTCOME_ELSE);
    return measurement_checked(ctx, then_operator, else_operator, NULL);
}

/* The open file with its header, or NULL. */
static const input_file *open_array(nqv_context *ctx, const char *path, npy_header *header)
{
    const input_file *file = call_given(ctx, path, "the path") ? file_open(ctx, path) : NULL;
    return file && npy_header_read(ctx, file, header) ? file : NULL;
}

static const input_file *open_holding(nqv_context *ctx, const char *path, npy_content wanted,
                                      npy_header *header)
{
    static const char *const names[] = {"a ket", "an operator", "a measurement"};
    const input_file *file = open_array(ctx, path, header);
    if (file && header->content != wanted)
        return fail(ctx, NQV_ERROR_FILE, "%s has the shape of %s, not of %s", path,
                    names[header->content], names[wanted]);
    return file;
}

nqv_ket *nqv_ket_load(nqv_context *ctx, const char *path)
{
    call frame = call_begin(ctx);
    npy_header header;
    const input_file *file = open_holding(ctx, path, NPY_KET, &header);
    return call_handle(ctx, frame, file ? read_ket(ctx, file, &header) : NULL);
}

nqv_operator *nqv_operator_load(nqv_context *ctx, const char *path)
{
    call frame = call_begin(ctx);
    npy_header header;
    const input_file *file = open_holding(ctx, path, NPY_OPERATOR, &header);
    return call_handle(ctx, frame, file ? read_operator(ctx, file, &header, OUTCOME_THEN) : NULL);
}

nqv_measurement *nqv_measurement_load(nqv_context *ctx, const char *path)
{
    call frame = call_begin(ctx);
    npy_header header;
    const input_file *file = open_holding(ctx, path, NPY_MEASUREMENT, &header);
    return call_handle(ctx, frame, file ? read_measurement(ctx, file, &header) : NULL);
}

nqv_status nqv_npy_load(nqv_context *ctx, const char *path, nqv_ket **ket, nqv_operator **op,
                        nqv_measurement **measurement)
{
    call frame = call_begin(ctx);
    if (ket)
        *ket = NULL;
    if (op)
        *op = NULL;
    if (measurement)
        *measurement = NULL;
    if (!ket || !op || !measurement) {
        call_given(ctx, NULL, "a pointer for the result");
        return call_status(ctx, frame);
    }
    npy_header header;
    const input_file *file = open_array(ctx, path, &header);
    if (file && header.content == NPY_KET)
        *ket = call_result(ctx, read_ket(ctx, file, &header));
    else if (file && header.content == NPY_OPERATOR)
        *op = call_result(ctx, read_operator(ctx, file, &header, OUTCOME_THEN));
    else if (file)
        *measurement = call_result(ctx, read_measurement(ctx, file, &header));
    return call_status(ctx, frame);
}
