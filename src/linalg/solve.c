/* Least squares, and Cholesky factorisations. */
#include "linalg/workspace.h"

#include <math.h>

/* The size of a leading block whose Cholesky factorisation is tried first, when it is a small part
 * of the whole: most matrices that are far from positive already fail there. */
#define LEADING_BLOCK 64

/* `count` finite numbers, followed by zeros up to `capacity`. */
static double *padded_copy(nqv_context *ctx, const double *numbers, size_t count, size_t capacity)
{
    double *copy = array_zeroed(ctx, capacity, sizeof *copy);
    bool finite = true;
    for (size_t i = 0; copy && i < count; i++) {
        copy[i] = numbers[i];
        finite = finite && isfinite(numbers[i]);
    }
    return workspace_admits(ctx, finite) ? copy : NULL;
}

static double *least_squares(nqv_context *ctx, const double *a, size_t rows, size_t columns,
                             const double *b, double cutoff, double *least)
{
    size_t shorter = size_min(rows, columns);
    size_t longer = size_max(rows, columns);
    size_t work_size = (3 + 2 * LAPACK_BLOCK) * shorter + shorter * shorter + longer + 1;
    double *copy = padded_copy(ctx, a, rows * columns, rows * (columns + 1));
    double *solution = padded_copy(ctx, b, shorter ? rows : 0, longer);
    double *values = array_new(ctx, shorter, sizeof *values);
    double *work = array_new(ctx, work_size, sizeof *work);
    double terms = (double)longer * (double)shorter * (double)shorter + 4 * cube(shorter);
    if (!context_spend(ctx, WORK_PER_ROUTINE + WORK_PER_SLOW_TERM * terms))
        return NULL;
    if (shorter == 0)
        return solution;
    lapack_int rank = 0;
    lapack_int status = LAPACKE_dgelss_work(LAPACK_COL_MAJOR, (lapack_int)rows, (lapack_int)columns,
                                            1, copy, (lapack_int)rows, solution, (lapack_int)longer,
                                            values, cutoff, &rank, work, (lapack_int)work_size);
    if (!workspace_converged(ctx, status, "a least squares problem"))
        return NULL;
    if (least && rank > 0)
        *least = values[rank - 1];
    return solution;
}

double *matrix_least_squares(nqv_context *ctx, const double *a, size_t rows, size_t columns,
                             const double *b, double cutoff, double *least)
{
    if (least)
        *least = 0;
    if (!a || !b)
        return NULL;
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, least_squares(ctx, a, rows, columns, b, cutoff, least));
}

/* Whether the leading `order` rows and columns of shift·I + sign·A have a factorisation. */
static bool block_positive(nqv_context *ctx, panel hermitian, size_t order, double sign,
                           double shift)
{
    scope temporaries = scope_open(ctx);
    amplitude *lower = workspace_new(ctx, order, order);
    double work =
        WORK_PER_PRODUCT_TERM * cube(order) / 3 + WORK_PER_ENTRY * (double)(order * order);
    if (!context_spend(ctx, work))
        return scope_truth(ctx, temporaries, false);
    for (size_t column = 0; column < order; column++) {
        amplitude *diagonal = lower + column * (order + 1);
        amplitudes_scale(diagonal, sign, hermitian.entries + column * (hermitian.stride + 1),
                         order - column);
        *diagonal = creal(*diagonal) + shift;
    }
    bool positive = LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)order, lower,
                                        (lapack_int)order) == 0;
    /* OpenBLAS takes NaN for a positive pivot. Any entry that is not finite reaches a pivot. */
    for (size_t column = 0; positive && column < order; column++)
        positive = isfinite(creal(lower[column * (order + 1)]));
    return scope_truth(ctx, temporaries, positive);
}

bool matrix_positive(nqv_context *ctx, const amplitude *hermitian, size_t size, double sign,
                     double shift)
{
    if (!hermitian || failed(ctx))
        return false;
    for (size_t i = 0; i < size; i++)
        if (!(shift + sign * creal(hermitian[i * (size + 1)]) > 0))
            return false;
    panel whole = panel_of(matrix_of(hermitian, size, size));
    if (size / 4 >= LEADING_BLOCK && !block_positive(ctx, whole, LEADING_BLOCK, sign, shift))
        return false;
    return size == 0 || block_positive(ctx, whole, size, sign, shift);
}
