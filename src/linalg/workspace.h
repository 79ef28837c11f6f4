/* What every call of LAPACK needs: arrays to work in, and checks before and after. */
#ifndef NQV_LINALG_WORKSPACE_H
#define NQV_LINALG_WORKSPACE_H

#include "linalg/panel.h"

#include <lapacke.h>

/* The columns that a blocked routine takes at a time. Workspace is sized for this, which saves
 * asking each routine what it would like. */
#define LAPACK_BLOCK 32

/* The fixed work of a routine, and that of a complex multiplication and addition in one that is
 * bound by products with vectors. */
#define WORK_PER_ROUTINE 1000
#define WORK_PER_SLOW_TERM 0.5

static inline double cube(size_t size)
{
    return (double)size * (double)size * (double)size;
}

/* A rows × columns array with a spare column, since OpenBLAS's zgemv reads one stride too far. */
amplitude *workspace_new(nqv_context *ctx, size_t rows, size_t columns);

/* The same, as a copy of finite entries. */
amplitude *workspace_copy(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns);

/* Fails the call with NQV_ERROR_NUMERIC unless the input is `finite`: LAPACK would print. */
bool workspace_admits(nqv_context *ctx, bool finite);

/* Fails the call with NQV_ERROR_LIMIT unless LAPACK's integers can index a workspace of `length`
 * entries, which is for a matrix of so many rows. */
void workspace_indexable(nqv_context *ctx, size_t length, size_t rows);

/* Counts the work of reducing an array by reflections. Returns !failed(). */
bool workspace_spend(nqv_context *ctx, size_t rows, size_t columns, double per_term);

/* Fails the call with NQV_ERROR_NUMERIC unless a routine's status is zero. */
bool workspace_converged(nqv_context *ctx, lapack_int status, const char *computation);

/* Room for `count` values and, if asked, as many vectors of that size. */
spectrum *spectrum_new(nqv_context *ctx, size_t size, size_t count, bool vectors);

#endif
