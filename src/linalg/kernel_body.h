/* The kernels, for a file that has first defined
 *
 *     lanes                       a vector of the parts of some amplitudes
 *     times_i(x)                  i·x
 *     multiply_add(factor, x, y)  factor·x + y, for a real factor
 *     KERNEL_TARGET               the attribute that allows their instructions
 *     KERNEL_SUMS                 half the number of their registers
 *     KERNEL_NAME                 the function to define
 */
#include "linalg/bits.h"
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

/* The rows of one group are mixed with each other. Two groups at once share the loads of the
 * entries; they may be the same group, since all is read before anything is written. */
#define MOST_GROUPS 2

SPECIALISED void multiply(const kernel_job *job, amplitude *const *groups, size_t count,
                          lanes (*images)[KERNEL_ROWS])
{
    UNROLLED
    for (size_t column = 0; column < job->rows; column++) {
        lanes x[MOST_GROUPS];
        UNROLLED
        for (size_t k = 0; k < count; k++)
            x[k] = load(groups[k] + job->offsets[column]);
        UNROLLED
        for (size_t row = 0; row < job->rows; row++) {
            amplitude entry = job->entries[column * job->rows + row];
            UNROLLED
            for (size_t k = 0; k < count; k++) {
                if (column == 0)
                    images[k][row] = x[k] * creal(entry);
                else
                    images[k][row] = multiply_add(creal(entry), x[k], images[k][row]);
                if (job->form == KERNEL_COMPLEX)
                    images[k][row] = multiply_add(cimag(entry), times_i(x[k]), images[k][row]);
            }
        }
    }
}

SPECIALISED void permute(const kernel_job *job, const amplitude *group, lanes *image)
{
    UNROLLED
    for (size_t row = 0; row < job->rows; row++) {
        lanes x = load(group + job->sources[row]);
        amplitude factor = job->entries[row];
        image[row] = multiply_add(cimag(factor), times_i(x), x * creal(factor));
    }
}

SPECIALISED void run_groups(kernel_job job, kernel_form form, size_t rows)
{
    size_t count = form != KERNEL_PERMUTATION && MOST_GROUPS * rows <= KERNEL_SUMS ? 2 : 1;
    /* Copies that no store can alias may be kept in registers; larger ones would only spill. */
    size_t offsets[KERNEL_ROWS];
    amplitude few[KERNEL_SUMS];
    job.form = form;
    job.rows = rows;
    job.offsets = memcpy(offsets, job.offsets, rows * sizeof *offsets);
    /* With `rows` in its size, gcc at -O0 warns of this copy where the test rules it out. */
    if (form != KERNEL_PERMUTATION && rows * rows * (form == KERNEL_REAL ? 1 : 2) <= KERNEL_SUMS)
        job.entries = memcpy(few, job.entries, job.rows * job.rows * sizeof *few);
    size_t skipped = job.fixed | (LANES - 1);
    for (size_t index = 0; index < job.length;) {
        amplitude *groups[MOST_GROUPS];
        lanes images[MOST_GROUPS][KERNEL_ROWS];
        UNROLLED
        for (size_t k = 0; k < count; k++) {
            groups[k] = k == 0 || index < job.length ? job.start + index : groups[0];
            index = bits_next_without(index, skipped);
        }
        if (form == KERNEL_PERMUTATION)
            permute(&job, groups[0], images[0]);
        else
            multiply(&job, groups, count, images);
        UNROLLED
        for (size_t i = 0; i < count * rows; i++)
            store(groups[i / rows] + offsets[i % rows], images[i / rows][i % rows]);
    }
}

SPECIALISED void run_form(const kernel_job *job, kernel_form form)
{
    if (job->rows == 1)
        run_groups(*job, form, 1);
    else if (job->rows == 2)
        run_groups(*job, form, 2);
    else if (job->rows == 4)
        run_groups(*job, form, 4);
    else if (job->rows == 8)
        run_groups(*job, form, 8);
    else
        run_groups(*job, form, KERNEL_ROWS);
}

KERNEL_TARGET void KERNEL_NAME(const kernel_job *job)
{
    if (job->form == KERNEL_PERMUTATION)
        run_form(job, KERNEL_PERMUTATION);
    else if (job->form == KERNEL_REAL)
        run_form(job, KERNEL_REAL);
    else
        run_form(job, KERNEL_COMPLEX);
}
