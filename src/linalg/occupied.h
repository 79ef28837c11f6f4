/* The rows of an array that are not all zero. States and projectors often have very few. */
#ifndef NQV_LINALG_OCCUPIED_H
#define NQV_LINALG_OCCUPIED_H

#include "linalg/matrix.h"

typedef struct occupied {
    size_t count;
    size_t *rows; /* ascending; NULL when there are too many to list, and all rows count */
} occupied;

/* Lists the rows if there are at most `most`. The list lives in the current scope. */
occupied occupied_rows(nqv_context *ctx, matrix array, size_t most);

/* Lists them if that spares a factorisation a quarter of its rows. */
occupied occupied_for_factoring(nqv_context *ctx, matrix array);

/* Copies those rows of the array to the target, which has as many. */
void occupied_gather(amplitude *target, matrix array, occupied kept);

#endif
