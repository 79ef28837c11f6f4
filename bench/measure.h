/* Running a workload. Every run has a process of its own, so that its peak memory is its own too.
 */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "workload.h"

typedef struct measurement {
    nqv_verdict verdict; /* NQV_UNKNOWN also if a run failed, or two runs disagree */
    double seconds;      /* the median over the runs */
    size_t peak_bytes;   /* the most over the runs */
} measurement;

/* Prepares the workload in the working directory. False if that fails. */
bool measure_reference(const workload *work, instance *job);

/* Verifies the claim so many times, at least once, each from a new context to its end. */
measurement measure_claim(const workload *work, const instance *job, size_t runs);

#endif
