/* Products of blocks that lie inside larger column-major arrays. */
#ifndef NQV_LINALG_PANEL_H
#define NQV_LINALG_PANEL_H

#include "linalg/matrix.h"

/* The work of a complex multiplication and addition in a large product, and of streaming an entry
 * through the processor. */
#define WORK_PER_PRODUCT_TERM 0.12
#define WORK_PER_ENTRY 0.8

/* A factor of a product. Unlike in a `matrix`, rows and columns are those of the factor itself. */
typedef struct panel {
    const amplitude *entries;
    size_t rows;
    size_t columns;
    size_t stride; /* between the columns of the array */
    bool adjoint;
} panel;

static inline panel panel_of(matrix view)
{
    if (view.adjoint)
        return (panel){view.entries, view.columns, view.rows, view.rows, true};
    return (panel){view.entries, view.rows, view.columns, view.rows, false};
}

static inline panel panel_adjoint(panel whole)
{
    return (panel){whole.entries, whole.columns, whole.rows, whole.stride, !whole.adjoint};
}

static inline panel panel_rows(panel whole, size_t first, size_t count)
{
    whole.entries += whole.adjoint ? first * whole.stride : first;
    whole.rows = count;
    return whole;
}

static inline panel panel_columns(panel whole, size_t first, size_t count)
{
    return panel_adjoint(panel_rows(panel_adjoint(whole), first, count));
}

/* Where a product goes: `factor` times it replaces the entries, or is added to them. */
typedef struct destination {
    amplitude *entries;
    size_t stride;
    amplitude factor;
    bool adding;
} destination;

static inline destination replacing(amplitude *entries, size_t stride)
{
    return (destination){entries, stride, 1, false};
}

static inline destination adding_to(amplitude *entries, size_t stride, amplitude factor)
{
    return (destination){entries, stride, factor, true};
}

/* Sends a·b to the target. No dimension may be zero. Returns !failed(). */
bool panel_multiply(nqv_context *ctx, destination target, panel a, panel b);

/* A rows × columns array, not initialised, unless it is too large for BLAS to index. */
amplitude *matrix_new(nqv_context *ctx, size_t rows, size_t columns);

static inline size_t size_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
