/* The span of an array's columns. Long arrays are first reduced to a triangle by reflections, which
 * keeps even the tiny singular values. */
#include "linalg/occupied.h"
#include "linalg/singular.h"

#include <math.h>
#include <string.h>

/* Up to this many entries, one call of LAPACK on the whole array is the fastest way. */
#define MOST_SMALL_ENTRIES 1024

/* The entries of a wide array that are reduced at a time, so that they stay in the cache. */
#define BATCH_ENTRIES 16384

/* Between these weights no square that matters has overflowed or lost digits to underflow. */
#define LEAST_SAFE_WEIGHT 1e-250
#define GREATEST_SAFE_WEIGHT 1e250

/* The range of an array, in vectors that are padded with zeros to `height` rows. */
static spectrum *range_directly(nqv_context *ctx, const amplitude *array, size_t rows,
                                size_t columns, double cutoff, size_t height)
{
    size_t shorter = size_min(rows, columns);
    double *values = array_new(ctx, shorter, sizeof *values);
    const amplitude *vectors = singular_vectors(ctx, array, rows, columns, values);
    if (!vectors)
        return NULL;
    size_t rank = 0;
    while (rank < shorter && values[rank] > cutoff)
        rank++;
    spectrum *range = spectrum_new(ctx, height, rank, true);
    for (size_t i = 0; range && i < rank; i++) {
        amplitude *vector = range->vectors + i * height;
        range->values[i] = values[i];
        memcpy(vector, vectors + i * rows, rows * sizeof *vector);
        memset(vector + rows, 0, (height - rows) * sizeof *vector);
    }
    return range;
}

/* A tall array A = Q·R, stored as LAPACK does: R on top, and below it the reflections of Q. */
typedef struct reflected {
    amplitude *array;
    size_t rows;
    size_t columns;
    size_t block;
    amplitude *couplings;
    amplitude *work;
} reflected;

static reflected reflected_new(nqv_context *ctx, size_t rows, size_t columns)
{
    reflected tall = {.rows = rows, .columns = columns, .block = size_min(columns, LAPACK_BLOCK)};
    tall.array = workspace_new(ctx, rows, columns);
    tall.couplings = workspace_new(ctx, tall.block, columns);
    tall.work = workspace_new(ctx, columns, tall.block);
    return tall;
}

/* Factors the first `rows` rows. */
static bool reflect(nqv_context *ctx, const reflected *tall, size_t rows)
{
    if (!workspace_spend(ctx, rows, tall->columns, 2 * WORK_PER_PRODUCT_TERM))
        return false;
    lapack_int block = (lapack_int)tall->block;
    lapack_int status = LAPACKE_zgeqrt_work(
        LAPACK_COL_MAJOR, (lapack_int)rows, (lapack_int)tall->columns, block, tall->array,
        (lapack_int)tall->rows, tall->couplings, block, tall->work);
    return workspace_converged(ctx, status, "a QR factorisation");
}

/* R or R†, as a working array. */
static amplitude *triangle_of(nqv_context *ctx, const reflected *tall, bool adjoint)
{
    size_t size = tall->columns;
    amplitude *square = workspace_new(ctx, size, size);
    for (size_t column = 0; square && column < size; column++) {
        for (size_t row = 0; row < size; row++) {
            amplitude entry = row <= column ? tall->array[column * tall->rows + row] : 0;
            if (adjoint)
                square[row * size + column] = conj(entry);
            else
                square[column * size + row] = entry;
        }
    }
    return square;
}

/* The range of Q·R is Q times that of R. */
static spectrum *range_of_tall(nqv_context *ctx, matrix array, occupied kept, double cutoff)
{
    reflected tall = reflected_new(ctx, kept.count, array.columns);
    if (failed(ctx))
        return NULL;
    occupied_gather(tall.array, array, kept);
    if (!reflect(ctx, &tall, tall.rows))
        return NULL;
    spectrum *range = range_directly(ctx, triangle_of(ctx, &tall, false), tall.columns,
                                     tall.columns, cutoff, array.rows);
    if (!range || range->count == 0)
        return range;
    double terms = 2 * (double)tall.rows * (double)tall.columns * (double)range->count;
    if (!context_spend(ctx, WORK_PER_PRODUCT_TERM * terms))
        return NULL;
    lapack_int block = (lapack_int)tall.block;
    lapack_int status = LAPACKE_zgemqrt_work(
        LAPACK_COL_MAJOR, 'L', 'N', (lapack_int)tall.rows, (lapack_int)range->count,
        (lapack_int)tall.columns, block, tall.array, (lapack_int)tall.rows, tall.couplings, block,
        range->vectors, (lapack_int)array.rows, tall.work);
    return workspace_converged(ctx, status, "a QR factorisation") ? range : NULL;
}

/* Writes the adjoint of a column as a row of `tall`. Returns whether any of it is not zero. */
static bool stack_column(const reflected *tall, size_t row, const amplitude *column, occupied kept)
{
    bool used = false;
    for (size_t i = 0; i < kept.count; i++) {
        amplitude entry = column[kept.rows ? kept.rows[i] : i];
        tall->array[i * tall->rows + row] = conj(entry);
        used = used || entry != 0;
    }
    return used;
}

/* With A† = Q·R, the range of A is that of R†. Batches of A† are stacked under the R so far. */
static spectrum *range_of_wide(nqv_context *ctx, matrix array, occupied kept, double cutoff)
{
    size_t size = kept.count;
    size_t batch = size_min(array.columns, size_max(BATCH_ENTRIES / size, 4 * size));
    reflected tall = reflected_new(ctx, size + batch, size);
    if (failed(ctx))
        return NULL;
    for (size_t column = 0; column < array.columns;) {
        for (size_t i = 0; i < size; i++) {
            size_t settled = column == 0 ? 0 : i + 1;
            memset(tall.array + i * tall.rows + settled, 0, (size - settled) * sizeof(amplitude));
        }
        size_t rows = size;
        for (; column < array.columns && rows < tall.rows; column++)
            rows += stack_column(&tall, rows, array.entries + column * array.rows, kept);
        if (!reflect(ctx, &tall, rows))
            return NULL;
    }
    return range_directly(ctx, triangle_of(ctx, &tall, true), size, size, cutoff, array.rows);
}

/* Moves the leading entries of each vector to the rows that they stand for. */
static void spread_rows(spectrum *range, size_t height, occupied kept)
{
    for (size_t column = 0; column < range->count; column++) {
        amplitude *vector = range->vectors + column * height;
        for (size_t i = kept.count; i-- > 0;) {
            amplitude entry = vector[i];
            vector[i] = 0;
            vector[kept.rows[i]] = entry;
        }
    }
}

static spectrum *range_of_occupied(nqv_context *ctx, matrix array, occupied kept, double cutoff)
{
    if (kept.count == 0)
        return spectrum_new(ctx, array.rows, 0, true);
    bool small = kept.count * array.columns <= MOST_SMALL_ENTRIES;
    if (!small && kept.count > array.columns)
        return range_of_tall(ctx, array, kept, cutoff);
    if (!small && kept.count < array.columns)
        return range_of_wide(ctx, array, kept, cutoff);
    amplitude *copy = workspace_new(ctx, kept.count, array.columns);
    if (copy)
        occupied_gather(copy, array, kept);
    return range_directly(ctx, copy, kept.count, array.columns, cutoff, array.rows);
}

static spectrum *range_of_column(nqv_context *ctx, matrix column, double length, double cutoff)
{
    spectrum *range = spectrum_new(ctx, column.rows, length > cutoff ? 1 : 0, true);
    if (range && range->count > 0) {
        range->values[0] = length;
        amplitudes_scale(range->vectors, 1 / length, column.entries, column.rows);
    }
    return range;
}

spectrum *matrix_range(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns,
                       double cutoff)
{
    if (!entries || !context_spend(ctx, 2 * WORK_PER_ENTRY * (double)(rows * columns)))
        return NULL;
    matrix array = matrix_of(entries, rows, columns);
    double weight = columns == 1 ? amplitudes_weight(entries, rows) : 0;
    if (weight > LEAST_SAFE_WEIGHT && weight < GREATEST_SAFE_WEIGHT)
        return range_of_column(ctx, array, sqrt(weight), cutoff);
    if (!workspace_admits(ctx, amplitudes_finite(entries, rows * columns)))
        return NULL;
    scope temporaries = scope_open(ctx);
    occupied kept = occupied_for_factoring(ctx, array);
    spectrum *range = range_of_occupied(ctx, array, kept, cutoff);
    if (range && kept.rows)
        spread_rows(range, rows, kept);
    return scope_keep(ctx, temporaries, range);
}

static size_t pick_columns(nqv_context *ctx, matrix array, double cutoff, size_t *picked)
{
    occupied kept = occupied_for_factoring(ctx, array);
    size_t rows = kept.count;
    size_t shorter = size_min(rows, array.columns);
    size_t work_size = (array.columns + 1) * (shorter > LAPACK_BLOCK ? LAPACK_BLOCK : 1);
    /* zgeqp3 needs columns + 1 amplitudes, and twice as many real numbers as columns. */
    workspace_indexable(ctx, size_max(work_size, 2 * array.columns), rows);
    amplitude *copy = workspace_new(ctx, rows, array.columns);
    amplitude *scales = matrix_new(ctx, shorter, 1);
    amplitude *work = matrix_new(ctx, work_size + array.columns, 1);
    double *real_work = array_new(ctx, 2 * array.columns, sizeof *real_work);
    lapack_int *pivots = array_zeroed(ctx, array.columns, sizeof *pivots);
    if (shorter == 0 || !workspace_spend(ctx, rows, array.columns, 2 * WORK_PER_SLOW_TERM))
        return 0;
    occupied_gather(copy, array, kept);
    lapack_int status = LAPACKE_zgeqp3_work(LAPACK_COL_MAJOR, (lapack_int)rows,
                                            (lapack_int)array.columns, copy, (lapack_int)rows,
                                            pivots, scales, work, (lapack_int)work_size, real_work);
    if (!workspace_converged(ctx, status, "a QR factorisation"))
        return 0;
    size_t count = 0;
    for (; count < shorter && cabs(copy[count * (rows + 1)]) > cutoff; count++)
        picked[count] = (size_t)pivots[count] - 1;
    return count;
}

size_t matrix_pick_columns(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns,
                           double cutoff, size_t *picked)
{
    if (!entries || !picked || !workspace_admits(ctx, amplitudes_finite(entries, rows * columns)))
        return 0;
    scope temporaries = scope_open(ctx);
    size_t count = pick_columns(ctx, matrix_of(entries, rows, columns), cutoff, picked);
    scope_close(ctx, temporaries);
    return count;
}
