/* The kernels on one amplitude at a time, for any processor. */
#include "linalg/pair.h"

#define KERNEL_TARGET
#define KERNEL_SUMS 8
#define KERNEL_NAME kernel_run_portable

typedef pair lanes;

static inline lanes times_i(lanes x)
{
    return pair_swapped(x) * (pair){-1, 1};
}

static inline lanes multiply_add(double factor, lanes x, lanes y)
{
    return factor * x + y;
}

#include "linalg/kernel_body.h"
