#include "linalg/workspace.h"

#include <string.h>

amplitude *workspace_new(nqv_context *ctx, size_t rows, size_t columns)
{
    return matrix_new(ctx, rows, columns + 1);
}

amplitude *workspace_copy(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns)
{
    amplitude *copy = entries ? workspace_new(ctx, rows, columns) : NULL;
    if (!copy || !workspace_admits(ctx, amplitudes_finite(entries, rows * columns)))
        return NULL;
    return memcpy(copy, entries, rows * columns * sizeof *copy);
}

bool workspace_admits(nqv_context *ctx, bool finite)
{
    if (!finite)
        fail(ctx, NQV_ERROR_NUMERIC, "a matrix has an entry that is not finite");
    return !failed(ctx);
}

void workspace_indexable(nqv_context *ctx, size_t length, size_t rows)
{
    if (length > INT32_MAX)
        fail(ctx, NQV_ERROR_LIMIT, "a matrix of %zu rows is too large for LAPACK", rows);
}

bool workspace_spend(nqv_context *ctx, size_t rows, size_t columns, double per_term)
{
    double entries = (double)rows * (double)columns;
    double terms = entries * (double)size_min(rows, columns);
    return context_spend(ctx, WORK_PER_ROUTINE + 4 * WORK_PER_ENTRY * entries + per_term * terms);
}

bool workspace_converged(nqv_context *ctx, lapack_int status, const char *computation)
{
    if (status != 0)
        fail(ctx, NQV_ERROR_NUMERIC, "%s did not converge (LAPACK status %d)", computation,
             (int)status);
    return !failed(ctx);
}

spectrum *spectrum_new(nqv_context *ctx, size_t size, size_t count, bool vectors)
{
    spectrum *made = object_new(ctx, sizeof *made);
    if (!made)
        return NULL;
    made->count = count;
    made->values = object_hold(made, array_new(ctx, count, sizeof *made->values));
    if (vectors)
        made->vectors = object_hold(made, matrix_new(ctx, size, count));
    return failed(ctx) ? NULL : made;
}
