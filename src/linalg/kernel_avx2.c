/* The kernels on two amplitudes at a time. */
#include "linalg/kernel.h"

#ifdef __x86_64__

#include <immintrin.h>

#define KERNEL_TARGET __attribute__((target("avx2,fma")))
#define KERNEL_SUMS 8
#define KERNEL_NAME kernel_run_avx2

typedef __m256d lanes;

static inline KERNEL_TARGET lanes times_i(lanes x)
{
    return _mm256_addsub_pd(_mm256_setzero_pd(), _mm256_permute_pd(x, 0x5));
}

static inline KERNEL_TARGET lanes multiply_add(double factor, lanes x, lanes y)
{
    return _mm256_fmadd_pd(_mm256_set1_pd(factor), x, y);
}

#include "linalg/kernel_body.h"

#endif
