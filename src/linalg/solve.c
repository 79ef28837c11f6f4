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

/* Working copies: A, and b with room for the solution that replaces it. */
typedef struct equations {
    double *array;
    size_t rows;
    size_t columns;
    double *solution;
    double cutoff;
} equations;

/* dgelss needs 3·shorter + max(2·shorter, longer) numbers. Returns its status. */
static lapack_int by_singular_values(nqv_context *ctx, equations task, double *least)
{
    size_t shorter = size_min(task.rows, task.columns);
    size_t longer = size_max(task.rows, task.columns);
    size_t work_size = (3 + 2 * LAPACK_BLOCK) * shorter + shorter * shorter + longer + 1;
    workspace_indexable(ctx, work_size, task.rows);
    double *values = array_new(ctx, shorter, sizeof *values);
    double *work = array_new(ctx, work_size, sizeof *work);
    if (failed(ctx))
        return 0;
    lapack_int rank = 0;
    lapack_int status =
        LAPACKE_dgelss_work(LAPACK_COL_MAJOR, (lapack_int)task.rows, (lapack_int)task.columns, 1,
                            task.array, (lapack_int)task.rows, task.solution, (lapack_int)longer,
                            values, task.cutoff, &rank, work, (lapack_int)work_size);
    *least = status == 0 && rank > 0 ? values[rank - 1] : 0;
    return status;
}

/* An orthogonal factorisation, which does not iterate. It leaves a triangle T with the singular
 * values that count, and 1/|T⁻¹| in the Frobenius norm is a lower bound on those. dgelsy needs
 * shorter + max(2·shorter, columns + 1) numbers, and more to work in blocks. */
static lapack_int by_reflections(nqv_context *ctx, equations task, double *least)
{
    size_t longer = size_max(task.rows, task.columns);
    size_t work_size = (4 + LAPACK_BLOCK) * (task.columns + 1);
    workspace_indexable(ctx, work_size, task.rows);
    lapack_int *pivots = array_zeroed(ctx, task.columns, sizeof *pivots);
    double *work = array_new(ctx, work_size, sizeof *work);
    if (failed(ctx))
        return 0;
    lapack_int rank = 0;
    lapack_int height = (lapack_int)task.rows;
    lapack_int status = LAPACKE_dgelsy_work(
        LAPACK_COL_MAJOR, height, (lapack_int)task.columns, 1, task.array, height, task.solution,
        (lapack_int)longer, pivots, task.cutoff, &rank, work, (lapack_int)work_size);
    if (status == 0 && rank > 0 &&
        LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', rank, task.array, height) == 0)
        *least = 1 / LAPACKE_dlantr_work(LAPACK_COL_MAJOR, 'F', 'U', 'N', rank, rank, task.array,
                                         height, work);
    return status;
}

static double *least_squares(nqv_context *ctx, const double *a, size_t rows, size_t columns,
                             const double *b, double cutoff, double *least)
{
    static lapack_int (*const routes[])(nqv_context *, equations, double *) = {by_singular_values,
                                                                               by_reflections};
    size_t shorter = size_min(rows, columns);
    size_t longer = size_max(rows, columns);
    double terms = (double)longer * (double)shorter * (double)shorter + 4 * cube(shorter);
    equations task = {.rows = rows, .columns = columns, .cutoff = cutoff};
    double unwanted = 0;
    lapack_int status = 1;
    for (size_t i = 0; status != 0 && i < sizeof routes / sizeof *routes; i++) {
        task.array = padded_copy(ctx, a, rows * columns, rows * (columns + 1));
        task.solution = padded_copy(ctx, b, shorter ? rows : 0, longer);
        if (!context_spend(ctx, WORK_PER_ROUTINE + WORK_PER_SLOW_TERM * terms))
            return NULL;
        status = shorter == 0 ? 0 : routes[i](ctx, task, least ? least : &unwanted);
    }
    return workspace_converged(ctx, status, "a least squares problem") ? task.solution : NULL;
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
