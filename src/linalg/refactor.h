/* Writing V·V† with no more columns than V has occupied rows. */
#ifndef NQV_LINALG_REFACTOR_H
#define NQV_LINALG_REFACTOR_H

#include "linalg/occupied.h"

/* An array W of `rank` columns with W·W† = V·V† up to rounding, by Cholesky with pivoting. V is a
 * plain view, and is zero outside the kept rows. */
amplitude *matrix_refactor(nqv_context *ctx, matrix array, occupied kept, size_t *rank);

#endif
