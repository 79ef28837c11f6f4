/* Sixty-four bits that look random from any sixty-four, the same on every run. */
#ifndef NQV_BASE_SCATTER_H
#define NQV_BASE_SCATTER_H

#include <stdint.h>

static inline /* Multiplying by an odd constant carries low bits up, and the shifts carry them down
                 again. */
    uint64_t
    bits_scatter(uint64_t value)
{
    for (int round = 0; round < 3; round++) {
        value = (value + 1) * UINT64_C(0x9e3779b97f4a7c15);
        value ^= value >> 31;
    }
    return value;
}

#endif
