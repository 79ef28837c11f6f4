/* Eigenvalues of hermitian matrices, to full accuracy. */
#include "linalg/workspace.h"

#include <string.h>

/* Up to this size a matrix is reduced as a band, by rotations alone. The usual reduction calls
 * zhemv, for which OpenBLAS wakes its threads however small the matrix is. */
#define LARGEST_BAND 32

/* The iteration on a tridiagonal matrix, for each of the size² pairs of rows. */
#define WORK_PER_ROTATION 40

/* What LAPACK gives: `count` ascending values, and their vectors if they were asked for. */
typedef struct ascending {
    size_t count;
    double *values;
    amplitude *vectors;
} ascending;

/* The workspace of the blocked reduction to a tridiagonal matrix, and of undoing it. */
static size_t reduction_room(size_t size)
{
    size_t block = LAPACK_BLOCK;
    return (2 + 2 * block) * (size + 4 * block);
}

static lapack_int eigen_of_band(nqv_context *ctx, amplitude *copy, size_t size, bool vectors,
                                ascending *found)
{
    amplitude work[LARGEST_BAND];
    double real_work[3 * LARGEST_BAND];
    found->vectors = vectors ? workspace_new(ctx, size, size) : NULL;
    if (failed(ctx))
        return 0;
    /* With one more row to a column, the diagonals of the lower triangle become rows. */
    lapack_int order = (lapack_int)size;
    return LAPACKE_zhbev_work(LAPACK_COL_MAJOR, vectors ? 'V' : 'N', 'L', order, order - 1, copy,
                              order + 1, found->values, found->vectors, order, work, real_work);
}

/* zheevd needs n² + 2n amplitudes, 2n² + 5n + 1 real numbers and 5n + 3 integers. */
static lapack_int eigen_of_full(nqv_context *ctx, amplitude *copy, size_t size, bool vectors,
                                ascending *found)
{
    size_t square = vectors ? size * size : 0;
    size_t work_size = square + reduction_room(size);
    size_t real_size = 2 * square + 5 * size + 1;
    size_t integer_size = 5 * size + 3;
    workspace_indexable(ctx, size_max(work_size, real_size), size);
    amplitude *work = matrix_new(ctx, work_size + size, 1);
    double *real_work = array_new(ctx, real_size, sizeof *real_work);
    lapack_int *integer_work = array_new(ctx, integer_size, sizeof *integer_work);
    if (failed(ctx))
        return 0;
    found->vectors = copy;
    return LAPACKE_zheevd_work(LAPACK_COL_MAJOR, vectors ? 'V' : 'N', 'L', (lapack_int)size, copy,
                               (lapack_int)size, found->values, work, (lapack_int)work_size,
                               real_work, (lapack_int)real_size, integer_work,
                               (lapack_int)integer_size);
}

/* The `found->count` greatest, with no QR iteration. zheevr needs 2n amplitudes, 24n real numbers
 * and 10n integers. */
static lapack_int eigen_of_top(nqv_context *ctx, amplitude *copy, size_t size, ascending *found)
{
    size_t work_size = reduction_room(size);
    size_t real_size = 24 * size;
    size_t integer_size = 10 * size;
    amplitude *work = matrix_new(ctx, work_size + size, 1);
    double *real_work = array_new(ctx, real_size, sizeof *real_work);
    lapack_int *integer_work = array_new(ctx, integer_size + 2 * size, sizeof *integer_work);
    found->vectors = workspace_new(ctx, size, found->count);
    if (failed(ctx))
        return 0;
    lapack_int order = (lapack_int)size;
    lapack_int wanted = (lapack_int)found->count;
    lapack_int obtained = 0;
    lapack_int status = LAPACKE_zheevr_work(
        LAPACK_COL_MAJOR, 'V', 'I', 'L', order, copy, order, 0, 0, order - wanted + 1, order, 0,
        &obtained, found->values, found->vectors, order, integer_work + integer_size, work,
        (lapack_int)work_size, real_work, (lapack_int)real_size, integer_work,
        (lapack_int)integer_size);
    return status != 0 ? status : wanted - obtained;
}

static void take_greatest(spectrum *result, const ascending *found, size_t size)
{
    for (size_t i = 0; i < result->count; i++) {
        size_t source = found->count - 1 - i;
        result->values[i] = found->values[source];
        if (result->vectors && found->vectors)
            memcpy(result->vectors + i * size, found->vectors + source * size,
                   size * sizeof(amplitude));
    }
}

typedef enum eigen_route {
    ROUTE_FEW,   /* only as many as are needed */
    ROUTE_USUAL, /* all */
    ROUTE_SPARE  /* all, by the driver of the first route */
} eigen_route;

/* Fills the result with the greatest eigenvalues. Returns LAPACK's status. */
static lapack_int decompose(nqv_context *ctx, const amplitude *hermitian, size_t size,
                            eigen_route route, spectrum *result)
{
    scope temporaries = scope_open(ctx);
    bool vectors = result->vectors != NULL;
    bool all = route != ROUTE_FEW;
    amplitude *copy = workspace_copy(ctx, hermitian, size, size);
    ascending found = {all ? size : result->count, array_new(ctx, size, sizeof(double)), NULL};
    double terms = (double)size * (all && vectors ? 1 : 0.4);
    double work = (double)size * (double)size * (WORK_PER_ROTATION + WORK_PER_SLOW_TERM * terms);
    lapack_int status = 0;
    if (context_spend(ctx, WORK_PER_ROUTINE + work)) {
        if (route != ROUTE_USUAL)
            status = eigen_of_top(ctx, copy, size, &found);
        else if (size <= LARGEST_BAND)
            status = eigen_of_band(ctx, copy, size, vectors, &found);
        else
            status = eigen_of_full(ctx, copy, size, vectors, &found);
    }
    if (status == 0 && !failed(ctx))
        take_greatest(result, &found, size);
    scope_close(ctx, temporaries);
    return status;
}

static spectrum *greatest(nqv_context *ctx, const amplitude *hermitian, size_t size, size_t count,
                          bool vectors)
{
    spectrum *result = hermitian ? spectrum_new(ctx, size, count, vectors) : NULL;
    if (!result || count == 0)
        return result;
    /* Inverse iteration pays for a few vectors, but may give up on a large cluster of values. */
    bool few = size > LARGEST_BAND && count <= size / 8;
    lapack_int status = 1;
    for (eigen_route route = few ? ROUTE_FEW : ROUTE_USUAL; status != 0 && route <= ROUTE_SPARE;
         route++)
        status = decompose(ctx, hermitian, size, route, result);
    return workspace_converged(ctx, status, "an eigenvalue computation") ? result : NULL;
}

spectrum *matrix_eigen(nqv_context *ctx, const amplitude *hermitian, size_t size, bool vectors)
{
    return greatest(ctx, hermitian, size, size, vectors);
}

spectrum *matrix_eigen_top(nqv_context *ctx, const amplitude *hermitian, size_t size, size_t count)
{
    return greatest(ctx, hermitian, size, size_min(count, size), true);
}
