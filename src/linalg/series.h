/* The sum B + T(B) + T²(B) + … for a linear map T on hermitian matrices, by GMRES on X = B + T(X).
 * Its cost depends on how many distinct rates T has, not on how slow they are. Where they are many,
 * the terms are doubled if T has one Kraus operator, and otherwise taken in strides. */
#ifndef NQV_LINALG_SERIES_H
#define NQV_LINALG_SERIES_H

#include "linalg/amplitude.h"

/* The first member of a struct that has what `apply` needs. */
typedef struct hermitian_map {
    size_t size;
    const amplitude *(*apply)(nqv_context *ctx, const struct hermitian_map *map,
                              const amplitude *x);

    /* The K with T(X) = K†·X·K; NULL, without failing, if T has no such form. */
    const amplitude *(*only_kraus)(nqv_context *ctx, const struct hermitian_map *map);
} hermitian_map;

/* A proposal: the residual says how good it is. */
typedef struct series {
    const amplitude *sum;
    const amplitude *residual; /* B + T(sum) − sum */
    double amplification;      /* an estimate of ‖(1 − T)⁻¹‖: about the rounds of a loop */
    double rounding;           /* what one application of T charged */
} series;

/* NULL on failure, and also when `apply` returns NULL. It charges no rounding itself. */
const series *series_sum(nqv_context *ctx, const hermitian_map *map, const amplitude *first);

#endif
