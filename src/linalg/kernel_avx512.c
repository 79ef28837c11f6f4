/* The kernels on four amplitudes at a time. */
#include "linalg/kernel.h"

#ifdef __x86_64__

#include <immintrin.h>

#define KERNEL_TARGET __attribute__((target("avx512f")))
#define KERNEL_SUMS 16
#define KERNEL_NAME kernel_run_avx512

/* Every other number, from the first: the real parts. */
#define REAL_PARTS 0x55

typedef __m512d lanes;

static inline KERNEL_TARGET lanes times_i(lanes x)
{
    lanes swapped = _mm512_shuffle_pd(x, x, REAL_PARTS);
    return _mm512_mask_sub_pd(swapped, REAL_PARTS, _mm512_setzero_pd(), swapped);
}

static inline KERNEL_TARGET lanes multiply_add(double factor, lanes x, lanes y)
{
    return _mm512_fmadd_pd(_mm512_set1_pd(factor), x, y);
}

#include "linalg/kernel_body.h"

#endif
