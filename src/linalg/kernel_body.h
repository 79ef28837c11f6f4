/* The kernels, for a file that has first defined
 *
 *     lanes                       a vector of the parts of some amplitudes
 *     times_i(x)                  i·x
 *     multiply_add(factor, x, y)  factor·x + y, for a real factor
 *     KERNEL_TARGET               the attribute that allows their instructions
 *     KERNEL_NAME                 the function to define
 */
#include "linalg/kernel.h"

#include <string.h>

#define LANES (sizeof(lanes) / sizeof(amplitude))

/* Inlined where the number of rows is a constant, so that loops unroll and sums stay in registers.
 */
#define SPECIALISED static inline __attribute__((always_inline)) KERNEL_TARGET
#define UNROLLED _Pragma("GCC unroll 16")

SPECIALISED lanes load(const amplitude *source)
{
    lanes x;
    memcpy(&x, source, sizeof x);
    return x;
}

SPECIALISED void store(amplitude *target, lanes x)
{
    memcpy(target, &x, sizeof x);
}

SPECIALISED void mix_group(amplitude *restrict group, const size_t *restrict offsets,
                           const amplitude *restrict entries, size_t rows, bool real)
{
    lanes sums[KERNEL_ROWS];
    UNROLLED
    for (size_t column = 0; column < rows; column++) {
        lanes x = load(group + offsets[column]);
        lanes turned = times_i(x);
        UNROLLED
        for (size_t row = 0; row < rows; row++) {
            amplitude entry = entries[column * rows + row];
            if (column == 0)
                sums[row] = x * creal(entry);
            else
                sums[row] = multiply_add(creal(entry), x, sums[row]);
            if (!real)
                sums[row] = multiply_add(cimag(entry), turned, sums[row]);
        }
    }
    UNROLLED
    for (size_t row = 0; row < rows; row++)
        store(group + offsets[row], sums[row]);
}

SPECIALISED void mix(kernel_job job, size_t rows, bool real)
{
    /* Copies that no store can alias may be kept in registers; larger ones would only spill. */
    size_t offsets[KERNEL_ROWS];
    amplitude few[KERNEL_ROWS];
    memcpy(offsets, job.offsets, rows * sizeof *offsets);
    if (rows * rows <= KERNEL_ROWS)
        job.entries = memcpy(few, job.entries, rows * rows * sizeof *few);
    for (size_t i = 0; i < job.length; i = ((i | job.fixed) + LANES) & ~job.fixed)
        mix_group(job.start + i, offsets, job.entries, rows, real);
}

SPECIALISED void mix_any(const kernel_job *job, bool real)
{
    if (job->rows == 1)
        mix(*job, 1, real);
    else if (job->rows == 2)
        mix(*job, 2, real);
    else if (job->rows == 4)
        mix(*job, 4, real);
    else if (job->rows == 8)
        mix(*job, 8, real);
    else
        mix(*job, KERNEL_ROWS, real);
}

SPECIALISED void permute(kernel_job job)
{
    lanes moved[KERNEL_ROWS];
    for (size_t i = 0; i < job.length; i = ((i | job.fixed) + LANES) & ~job.fixed) {
        for (size_t row = 0; row < job.rows; row++) {
            lanes x = load(job.start + i + job.sources[row]);
            amplitude factor = job.entries[row];
            moved[row] = multiply_add(cimag(factor), times_i(x), x * creal(factor));
        }
        for (size_t row = 0; row < job.rows; row++)
            store(job.start + i + job.offsets[row], moved[row]);
    }
}

KERNEL_TARGET void KERNEL_NAME(const kernel_job *job)
{
    if (job->form == KERNEL_PERMUTATION)
        permute(*job);
    else if (job->form == KERNEL_REAL)
        mix_any(job, true);
    else
        mix_any(job, false);
}
