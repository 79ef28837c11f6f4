#include "bound/block.h"

#define COUNTER_NAME count_portable
#define COUNTER_BYTES 16
#define COUNTER_TARGET
#include "bound/block_body.h"

#ifdef __x86_64__
#define COUNTER_NAME count_avx2
#define COUNTER_BYTES 32
#define COUNTER_TARGET __attribute__((target("avx2")))
#include "bound/block_body.h"

#define COUNTER_NAME count_avx512
#define COUNTER_BYTES 64
#define COUNTER_TARGET __attribute__((target("avx512f")))
#include "bound/block_body.h"
#endif

overlap_counter *overlap_counter_of(kernel_path path)
{
#ifdef __x86_64__
    if (path != KERNEL_PORTABLE)
        return path == KERNEL_AVX2 ? count_avx2 : count_avx512;
#endif
    (void)path;
    return count_portable;
}
