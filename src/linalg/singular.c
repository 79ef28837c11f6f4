#include "linalg/singular.h"

#include <string.h>

/* Up to this size the QR iteration finds singular vectors faster than divide and conquer. */
#define LARGEST_ITERATED 32

/* The work of a route, in reductions of the array by reflections. */
#define USUAL_REDUCTIONS 6
#define JACOBI_REDUCTIONS 60

/* A working copy, whose first columns a route replaces by the vectors. */
typedef struct decomposition {
    amplitude *array;
    size_t rows;
    size_t columns;
    double *values;
} decomposition;

/* Each returns LAPACK's status. */
typedef lapack_int (*route)(nqv_context *ctx, decomposition task);

/* For a square array. zgesdd needs 2n² + 3n amplitudes, 5n² + 7n real numbers and 8n integers. */
static lapack_int by_halves(nqv_context *ctx, decomposition task)
{
    size_t size = task.rows;
    size_t work_size = 3 * size * size + 2 * size * (3 + LAPACK_BLOCK);
    size_t real_size = 5 * size * size + 7 * size;
    workspace_indexable(ctx, size_max(work_size, real_size), size);
    amplitude *work = matrix_new(ctx, work_size + size, 1);
    double *real_work = array_new(ctx, real_size, sizeof *real_work);
    amplitude *right = workspace_new(ctx, size, size);
    lapack_int *integer_work = array_new(ctx, 8 * size, sizeof *integer_work);
    if (!workspace_spend(ctx, size, size, USUAL_REDUCTIONS * WORK_PER_SLOW_TERM))
        return 0;
    lapack_int order = (lapack_int)size;
    return LAPACKE_zgesdd_work(LAPACK_COL_MAJOR, 'O', order, order, task.array, order, task.values,
                               NULL, 1, right, order, work, (lapack_int)work_size, real_work,
                               integer_work);
}

/* zgesvd needs 2·shorter + longer amplitudes, and 5·shorter real numbers. */
static lapack_int by_iteration(nqv_context *ctx, decomposition task)
{
    size_t shorter = size_min(task.rows, task.columns);
    size_t work_size =
        (task.rows + task.columns) * (shorter <= LARGEST_ITERATED ? 3 : 3 + LAPACK_BLOCK);
    workspace_indexable(ctx, work_size, task.rows);
    amplitude *work = matrix_new(ctx, work_size + shorter, 1);
    double *real_work = array_new(ctx, 5 * shorter, sizeof *real_work);
    if (!workspace_spend(ctx, task.rows, task.columns, USUAL_REDUCTIONS * WORK_PER_SLOW_TERM))
        return 0;
    lapack_int height = (lapack_int)task.rows;
    return LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'O', 'N', height, (lapack_int)task.columns,
                               task.array, height, task.values, NULL, 1, NULL, 1, work,
                               (lapack_int)work_size, real_work);
}

/* Jacobi rotations, which share no iteration with the others. zgesvj needs rows + columns
 * amplitudes and max(6, shorter) real numbers. It takes no wide array, but the left vectors of one
 * are the right vectors of its adjoint. */
static lapack_int by_rotations(nqv_context *ctx, decomposition task)
{
    bool is_wide = task.rows < task.columns;
    size_t shorter = size_min(task.rows, task.columns);
    size_t longer = size_max(task.rows, task.columns);
    workspace_indexable(ctx, shorter + longer, task.rows);
    amplitude *tall = is_wide ? workspace_new(ctx, longer, shorter) : task.array;
    amplitude *work = matrix_new(ctx, shorter + longer, 1);
    double *real_work = array_zeroed(ctx, shorter + 6, sizeof *real_work);
    if (!workspace_spend(ctx, longer, shorter, JACOBI_REDUCTIONS * WORK_PER_SLOW_TERM))
        return 0;
    for (size_t i = 0; is_wide && i < shorter * longer; i++)
        tall[i % shorter * longer + i / shorter] = conj(task.array[i]);
    lapack_int status = LAPACKE_zgesvj_work(
        LAPACK_COL_MAJOR, 'G', 'U', is_wide ? 'V' : 'N', (lapack_int)longer, (lapack_int)shorter,
        tall, (lapack_int)longer, task.values, 0, is_wide ? task.array : NULL, (lapack_int)shorter,
        work, (lapack_int)(shorter + longer), real_work, (lapack_int)shorter + 6);
    /* The values come as multiples of a scale. */
    for (size_t i = 0; status == 0 && i < shorter; i++)
        task.values[i] *= real_work[0];
    return status;
}

const amplitude *singular_vectors(nqv_context *ctx, const amplitude *array, size_t rows,
                                  size_t columns, double *values)
{
    static const route routes[] = {by_halves, by_iteration, by_rotations};
    amplitude *copy = array && values ? workspace_new(ctx, rows, columns) : NULL;
    lapack_int status = 1;
    for (size_t i = rows == columns && rows > LARGEST_ITERATED ? 0 : 1;
         copy && status != 0 && i < sizeof routes / sizeof *routes; i++) {
        scope temporaries = scope_open(ctx);
        memcpy(copy, array, rows * columns * sizeof *copy);
        status = routes[i](ctx, (decomposition){copy, rows, columns, values});
        scope_close(ctx, temporaries);
    }
    return copy && workspace_converged(ctx, status, "a singular value decomposition") ? copy : NULL;
}
