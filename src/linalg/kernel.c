#include "linalg/kernel.h"

#include "linalg/bits.h"

#ifdef __x86_64__

kernel_path kernel_best_path(void)
{
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return KERNEL_PORTABLE;
    return __builtin_cpu_supports("avx512f") ? KERNEL_AVX512 : KERNEL_AVX2;
}

void kernel_run(const kernel_job *job, kernel_path widest)
{
    size_t path = bits_lowest(job->fixed | job->length | bit_mask(widest));
    if (path == KERNEL_AVX512)
        kernel_run_avx512(job);
    else if (path == KERNEL_AVX2)
        kernel_run_avx2(job);
    else
        kernel_run_portable(job);
}

#else

kernel_path kernel_best_path(void)
{
    return KERNEL_PORTABLE;
}

void kernel_run(const kernel_job *job, kernel_path widest)
{
    (void)widest;
    kernel_run_portable(job);
}

#endif
