/* Products and transposes. */
#include "linalg/matrix.h"

#include "linalg/panel.h"

#include <string.h>

/* A transpose moves squares of this side. Their columns may all fall in one set of the cache, which
 * has eight ways or more. */
#define SQUARE 8

static bool is_empty(panel a, panel b)
{
    return a.rows == 0 || a.columns == 0 || b.columns == 0;
}

amplitude *matrix_product(nqv_context *ctx, matrix a, matrix b)
{
    panel left = panel_of(a);
    panel right = panel_of(b);
    amplitude *product = a.entries && b.entries ? matrix_new(ctx, left.rows, right.columns) : NULL;
    if (!product)
        return NULL;
    if (is_empty(left, right))
        return memset(product, 0, left.rows * right.columns * sizeof *product);
    return panel_multiply(ctx, replacing(product, left.rows), left, right) ? product : NULL;
}

bool matrix_accumulate(nqv_context *ctx, amplitude *target, amplitude factor, matrix a, matrix b)
{
    panel left = panel_of(a);
    panel right = panel_of(b);
    if (!target || !a.entries || !b.entries || is_empty(left, right))
        return !failed(ctx);
    return panel_multiply(ctx, adding_to(target, left.rows, factor), left, right);
}

amplitude *matrix_transpose(nqv_context *ctx, const amplitude *entries, size_t rows, size_t columns,
                            bool conjugate)
{
    amplitude *result = entries ? matrix_new(ctx, rows, columns) : NULL;
    if (!result || !context_spend(ctx, 2 * WORK_PER_ENTRY * (double)(rows * columns)))
        return NULL;
    for (size_t left = 0; left < columns; left += SQUARE) {
        size_t right = size_min(left + SQUARE, columns);
        for (size_t row = 0; row < rows; row++) {
            for (size_t column = left; column < right; column++) {
                amplitude entry = entries[column * rows + row];
                result[row * columns + column] = conjugate ? conj(entry) : entry;
            }
        }
    }
    return result;
}

void matrix_transpose_square(amplitude *entries, size_t size)
{
    for (size_t left = 0; left < size; left += SQUARE) {
        for (size_t row = left + 1; row < size; row++) {
            for (size_t column = left; column < size_min(left + SQUARE, row); column++) {
                amplitude below = entries[column * size + row];
                entries[column * size + row] = entries[row * size + column];
                entries[row * size + column] = below;
            }
        }
    }
}

amplitude *matrix_kronecker(nqv_context *ctx, matrix a, matrix b)
{
    size_t rows = a.rows * b.rows;
    size_t columns = a.columns * b.columns;
    amplitude *product = a.entries && b.entries ? matrix_new(ctx, rows, columns) : NULL;
    if (!product || !context_spend(ctx, WORK_PER_ENTRY * (double)(rows * columns)))
        return NULL;
    for (size_t column = 0; column < columns; column++) {
        const amplitude *outer = a.entries + column / b.columns * a.rows;
        const amplitude *inner = b.entries + column % b.columns * b.rows;
        for (size_t row = 0; row < a.rows; row++)
            amplitudes_scale(product + column * rows + row * b.rows, outer[row], inner, b.rows);
    }
    return product;
}
