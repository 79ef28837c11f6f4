#include "linalg/panel.h"

#include <cblas.h>

/* The most work between two polls. */
#define LONGEST_CALL 5e8

/* The fixed cost of a product. */
#define WORK_PER_CALL 60

/* BLAS adds the terms of an entry one block after another. Longer sums than this are halved, so
 * that rounding grows only with the logarithm of their length. */
#define LONGEST_SUM 16384

/* A thin product is made of loops over columns, as BLAS would spend longer on packing the factors
 * than on multiplying them. The loops pay from the first length, and the second stays in cache. */
#define SHORTEST_LOOP 8
#define LONGEST_LOOP 2048

amplitude *matrix_new(nqv_context *ctx, size_t rows, size_t columns)
{
    size_t count = 0;
    return vectors_new(ctx, 0, __builtin_mul_overflow(rows, columns, &count) ? SIZE_MAX : count);
}

static bool is_few_dots(panel a, panel b)
{
    return a.adjoint && !b.adjoint && a.columns >= SHORTEST_LOOP &&
           (a.rows == 1 || b.columns == 1 || a.rows * b.columns <= 4);
}

static bool is_few_columns(panel a, panel b)
{
    return !a.adjoint && a.rows >= SHORTEST_LOOP && (a.columns == 1 || b.columns == 1);
}

static void multiply_by_dots(destination target, panel a, panel b)
{
    for (size_t column = 0; column < b.columns; column++) {
        for (size_t row = 0; row < a.rows; row++) {
            amplitude *entry = target.entries + column * target.stride + row;
            amplitude dot =
                amplitudes_inner(a.entries + row * a.stride, b.entries + column * b.stride, b.rows);
            *entry = (target.adding ? *entry : 0) + amplitude_times(target.factor, dot);
        }
    }
}

static void multiply_by_columns(destination target, panel a, panel b)
{
    for (size_t column = 0; column < b.columns; column++) {
        amplitude *sum = target.entries + column * target.stride;
        for (size_t term = 0; term < b.rows; term++) {
            amplitude entry = b.adjoint ? conj(b.entries[term * b.stride + column])
                                        : b.entries[column * b.stride + term];
            amplitude factor = amplitude_times(target.factor, entry);
            if (term == 0 && !target.adding)
                amplitudes_scale(sum, factor, a.entries, a.rows);
            else
                amplitudes_add(sum, factor, a.entries + term * a.stride, a.rows);
        }
    }
}

static void multiply_by_blas(destination target, panel a, panel b)
{
    amplitude kept = target.adding ? 1 : 0;
    cblas_zgemm(CblasColMajor, a.adjoint ? CblasConjTrans : CblasNoTrans,
                b.adjoint ? CblasConjTrans : CblasNoTrans, (int)a.rows, (int)b.columns,
                (int)a.columns, &target.factor, a.entries, (int)a.stride, b.entries, (int)b.stride,
                &kept, target.entries, (int)target.stride);
}

static bool halve_rows(nqv_context *ctx, destination target, panel a, panel b)
{
    size_t half = a.rows / 2;
    destination lower = target;
    lower.entries += half;
    return panel_multiply(ctx, target, panel_rows(a, 0, half), b) &&
           panel_multiply(ctx, lower, panel_rows(a, half, a.rows - half), b);
}

static bool halve_columns(nqv_context *ctx, destination target, panel a, panel b)
{
    size_t half = b.columns / 2;
    destination right = target;
    right.entries += half * target.stride;
    return panel_multiply(ctx, target, a, panel_columns(b, 0, half)) &&
           panel_multiply(ctx, right, a, panel_columns(b, half, b.columns - half));
}

static bool halve_sums(nqv_context *ctx, destination target, panel a, panel b)
{
    size_t half = b.rows / 2;
    size_t rest = b.rows - half;
    if (!panel_multiply(ctx, target, panel_columns(a, 0, half), panel_rows(b, 0, half)))
        return false;
    scope temporaries = scope_open(ctx);
    amplitude *second = matrix_new(ctx, a.rows, b.columns);
    if (second && panel_multiply(ctx, replacing(second, a.rows), panel_columns(a, half, rest),
                                 panel_rows(b, half, rest)))
        for (size_t column = 0; column < b.columns; column++)
            amplitudes_add(target.entries + column * target.stride, target.factor,
                           second + column * a.rows, a.rows);
    return scope_truth(ctx, temporaries, true);
}

bool panel_multiply(nqv_context *ctx, destination target, panel a, panel b)
{
    double rows = (double)a.rows;
    double terms = (double)a.columns;
    double columns = (double)b.columns;
    double work = WORK_PER_CALL + WORK_PER_PRODUCT_TERM * rows * terms * columns +
                  WORK_PER_ENTRY * (rows * terms + terms * columns + rows * columns);
    if (a.columns > LONGEST_SUM && terms >= rows && terms >= columns)
        return halve_sums(ctx, target, a, b);
    if (work > LONGEST_CALL)
        return rows > columns ? halve_rows(ctx, target, a, b) : halve_columns(ctx, target, a, b);
    if (is_few_columns(a, b) && a.rows > LONGEST_LOOP)
        return halve_rows(ctx, target, a, b);
    if (!context_spend(ctx, work))
        return false;
    if (is_few_dots(a, b))
        multiply_by_dots(target, a, b);
    else if (is_few_columns(a, b))
        multiply_by_columns(target, a, b);
    else
        multiply_by_blas(target, a, b);
    return true;
}
