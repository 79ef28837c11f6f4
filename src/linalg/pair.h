/* An amplitude as a vector of its two parts, which any processor with SIMD holds in a register. */
#ifndef NQV_LINALG_PAIR_H
#define NQV_LINALG_PAIR_H

#include "linalg/amplitude.h"

#include <string.h>

typedef double pair __attribute__((vector_size(sizeof(amplitude))));

static inline pair pair_load(const amplitude *source)
{
    pair parts;
    memcpy(&parts, source, sizeof parts);
    return parts;
}

static inline void pair_store(amplitude *target, pair parts)
{
    memcpy(target, &parts, sizeof parts);
}

static inline pair pair_swapped(pair parts)
{
    return (pair){parts[1], parts[0]};
}

static inline pair pair_times(pair parts, amplitude factor)
{
    return parts * creal(factor) + pair_swapped(parts) * (pair){-cimag(factor), cimag(factor)};
}

#endif
