#include "linalg/refactor.h"

#include "linalg/workspace.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The columns of a Gram matrix that one product makes. Narrower ones would waste less above the
 * diagonal, but BLAS would spend more on packing. */
#define GRAM_STRIP 128

/* The lower triangle of V·V†, as workspace. Most of the upper one is left zero. */
static amplitude *lower_gram(nqv_context *ctx, panel v)
{
    amplitude *gram = workspace_new(ctx, v.rows, v.rows);
    if (!gram)
        return NULL;
    memset(gram, 0, v.rows * v.rows * sizeof *gram);
    for (size_t first = 0; v.columns > 0 && first < v.rows; first += GRAM_STRIP) {
        panel below = panel_rows(v, first, v.rows - first);
        panel strip = panel_rows(below, 0, size_min(GRAM_STRIP, below.rows));
        if (!panel_multiply(ctx, replacing(gram + first * (v.rows + 1), v.rows), below,
                            panel_adjoint(strip)))
            return NULL;
    }
    return workspace_admits(ctx, amplitudes_finite(gram, v.rows * v.rows)) ? gram : NULL;
}

/* Factors a positive matrix in place, with pivoting, and returns its rank. */
static size_t factor_lower(amplitude *lower, size_t size, lapack_int *pivots, double *work)
{
    double greatest = 0;
    for (size_t i = 0; i < size; i++)
        greatest = fmax(greatest, creal(lower[i * (size + 1)]));
    lapack_int rank = 0;
    /* Its status only says whether the rank is full. */
    if (size > 0)
        (void)LAPACKE_zpstrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)size, lower, (lapack_int)size,
                                  pivots, &rank, DBL_EPSILON * greatest, work);
    return (size_t)rank;
}

amplitude *matrix_refactor(nqv_context *ctx, matrix array, occupied kept, size_t *rank)
{
    scope temporaries = scope_open(ctx);
    size_t size = kept.count;
    const amplitude *entries = array.entries;
    if (kept.rows) {
        amplitude *gathered = matrix_new(ctx, size, array.columns);
        if (gathered)
            occupied_gather(gathered, array, kept);
        entries = gathered;
    }
    amplitude *lower =
        entries ? lower_gram(ctx, panel_of(matrix_of(entries, size, array.columns))) : NULL;
    lower = scope_keep(ctx, temporaries, lower);
    lapack_int *pivots = array_new(ctx, size, sizeof *pivots);
    double *work = array_new(ctx, 2 * size, sizeof *work);
    if (!lower || !pivots || !work ||
        !context_spend(ctx, WORK_PER_ROUTINE + WORK_PER_PRODUCT_TERM * cube(size) / 2))
        return scope_keep(ctx, temporaries, NULL);
    *rank = factor_lower(lower, size, pivots, work);
    amplitude *columns = vectors_zeroed(ctx, 0, array.rows * *rank);
    for (size_t k = 0; columns && k < *rank; k++) {
        for (size_t i = k; i < size; i++) {
            size_t row = (size_t)pivots[i] - 1;
            columns[k * array.rows + (kept.rows ? kept.rows[row] : row)] = lower[k * size + i];
        }
    }
    return scope_keep(ctx, temporaries, columns);
}
