/* The inner loops of narrow gates, once for each width of vector register. */
#ifndef NQV_LINALG_KERNEL_H
#define NQV_LINALG_KERNEL_H

#include "linalg/amplitude.h"

/* The most bits that a kernel mixes: the sums for so many rows still fit the registers. */
#define KERNEL_WIDTH 4
#define KERNEL_ROWS (1 << KERNEL_WIDTH)

/* A register of path p holds 2^p neighbouring amplitudes. A processor with one path has all those
 * before it. */
typedef enum kernel_path {
    KERNEL_PORTABLE,
    KERNEL_AVX2,
    KERNEL_AVX512
} kernel_path;

/* The index bits inside the widest register. A gate on one of them needs a narrower path. */
#define LANE_BITS 2

typedef enum kernel_form {
    KERNEL_COMPLEX,    /* entries: rows × rows */
    KERNEL_REAL,       /* the same, with the imaginary parts ignored */
    KERNEL_PERMUTATION /* row r becomes entries[r] times what was at sources[r] */
} kernel_form;

/* A map on the amplitudes at start[i + offsets[r]], for each i below `length` that has none of the
 * `fixed` bits. */
typedef struct kernel_job {
    kernel_form form;
    size_t rows;
    const amplitude *entries;
    const size_t *offsets;
    const size_t *sources;
    amplitude *start;
    size_t length;
    size_t fixed;
} kernel_job;

kernel_path kernel_best_path(void);

/* Does the job by the widest path that suits it, up to `widest`. */
void kernel_run(const kernel_job *job, kernel_path widest);

void kernel_run_portable(const kernel_job *job);
#ifdef __x86_64__
void kernel_run_avx2(const kernel_job *job);
void kernel_run_avx512(const kernel_job *job);
#endif

#endif
