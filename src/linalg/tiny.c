#include "linalg/tiny.h"

#include <math.h>
#include <string.h>

/* The multiplications above which BLAS is faster, and the side above which LAPACK is. */
#define MOST_TINY_PRODUCT 2048
#define MOST_TINY_SIDE 24

#define WORK_PER_CALL 60

bool tiny_product(nqv_context *ctx, amplitude *target, matrix a, matrix b)
{
    size_t rows = a.adjoint ? a.columns : a.rows;
    size_t terms = rows * b.rows * b.columns;
    memset(target, 0, rows * b.columns * sizeof *target);
    if (terms > MOST_TINY_PRODUCT)
        return matrix_accumulate(ctx, target, 1, a, b);
    for (size_t j = 0; j < b.columns; j++) {
        for (size_t k = 0; k < b.rows; k++) {
            amplitude factor = b.entries[j * b.rows + k];
            for (size_t i = 0; factor != 0 && i < rows; i++)
                target[j * rows + i] += amplitude_times(
                    a.adjoint ? conj(a.entries[i * a.rows + k]) : a.entries[k * rows + i], factor);
        }
    }
    return context_spend(ctx, WORK_PER_CALL + (double)terms);
}

void tiny_transpose(amplitude *target, const amplitude *source, size_t rows, size_t columns)
{
    for (size_t j = 0; j < columns; j++)
        for (size_t i = 0; i < rows; i++)
            target[i * columns + j] = source[j * rows + i];
}

static double weight_in(const amplitude *column, size_t rows)
{
    double weight = 0;
    for (size_t i = 0; i < rows; i++)
        weight += weight_of(column[i]);
    return weight;
}

/* Takes the part along a unit vector out of a column, and returns it. */
static amplitude take_part(const amplitude *unit, amplitude *column, size_t rows)
{
    amplitude part = 0;
    for (size_t i = 0; i < rows; i++)
        part += amplitude_times(conj(unit[i]), column[i]);
    for (size_t i = 0; i < rows; i++)
        column[i] -= amplitude_times(part, unit[i]);
    return part;
}

/* The longest column, and the weight of all. */
static size_t pivot_of(const amplitude *entries, size_t rows, size_t columns, double *total)
{
    size_t pivot = 0;
    double greatest = 0;
    *total = 0;
    for (size_t j = 0; j < columns; j++) {
        double weight = weight_in(entries + j * rows, rows);
        pivot = weight > greatest ? j : pivot;
        greatest = weight > greatest ? weight : greatest;
        *total += weight;
    }
    return pivot;
}

/* Gram–Schmidt with pivoting. A pivot is made orthogonal a second time, since it may be faint. R is
 * built with `columns` rows. */
static void by_pivots(amplitude *entries, size_t rows, size_t columns, double cutoff,
                      tiny_factors *result)
{
    double total = 0;
    size_t pivot = pivot_of(entries, rows, columns, &total);
    for (result->rank = 0; result->rank < rows && result->rank < columns && total > cutoff * cutoff;
         pivot = pivot_of(entries, rows, columns, &total)) {
        amplitude *unit = result->q + result->rank * rows;
        memcpy(unit, entries + pivot * rows, rows * sizeof *unit);
        double before = weight_in(unit, rows);
        for (size_t k = 0; k < result->rank; k++)
            (void)take_part(result->q + k * rows, unit, rows);
        double weight = result->rank ? weight_in(unit, rows) : before;
        if (!(weight > before / 4))
            break;
        double scale = 1 / sqrt(weight);
        for (size_t i = 0; i < rows; i++)
            unit[i] *= scale;
        for (size_t j = 0; j < columns; j++)
            result->r[j * columns + result->rank] = take_part(unit, entries + j * rows, rows);
        result->rank++;
    }
    for (size_t j = 0; j < columns; j++)
        memmove(result->r + j * result->rank, result->r + j * columns,
                result->rank * sizeof *result->r);
    result->dropped = sqrt(total);
}

static void by_singular_values(nqv_context *ctx, amplitude *entries, size_t rows, size_t columns,
                               double cutoff, tiny_factors *result)
{
    scope temporaries = scope_open(ctx);
    const spectrum *range =
        matrix_range(ctx, entries, rows, columns, cutoff / sqrt((double)columns));
    result->rank = range ? range->count : 0;
    if (result->rank > 0) {
        memcpy(result->q, range->vectors, rows * result->rank * sizeof *entries);
        tiny_product(ctx, result->r, adjoint_of(result->q, rows, result->rank),
                     matrix_of(entries, rows, columns));
        matrix_accumulate(ctx, entries, -1, matrix_of(result->q, rows, result->rank),
                          matrix_of(result->r, result->rank, columns));
    }
    result->dropped = sqrt(amplitudes_weight(entries, rows * columns));
    scope_close(ctx, temporaries);
}

bool tiny_factor(nqv_context *ctx, amplitude *entries, size_t rows, size_t columns, double cutoff,
                 tiny_factors *result)
{
    if (rows > MOST_TINY_SIDE && columns > MOST_TINY_SIDE)
        by_singular_values(ctx, entries, rows, columns, cutoff, result);
    else
        by_pivots(entries, rows, columns, cutoff, result);
    if (result->rank == 0) {
        result->rank = 1;
        memset(result->q, 0, rows * sizeof *entries);
        memset(result->r, 0, columns * sizeof *entries);
        result->q[0] = 1;
    }
    return context_spend(ctx, WORK_PER_CALL + 3 * (double)(rows * columns * result->rank));
}
