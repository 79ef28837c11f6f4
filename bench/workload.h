/* A workload is a claim that holds, and one that is just false. The truth is worked out without the
 * library. Each function runs in a process of its own, in a folder that all of them share. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "../examples/support/report.h"

#include <gsl/gsl_rng.h>
#include <stdbool.h>

typedef struct extent {
    size_t qubits;
    size_t length; /* gates, rounds, choices or predicates, as the workload has them */
} extent;

/* What preparing a workload finds out. */
typedef struct reference {
    double yardstick_seconds; /* zero where there is no yardstick */
    double probability;       /* the guaranteed one, where the claim is a threshold */
} reference;

typedef struct instance {
    extent size;
    gsl_rng *random; /* gives each process the same numbers */
    reference known;
    bool holds; /* which of the two claims is wanted */
} instance;

typedef struct workload {
    /* Writes the input files, works out the truth and times the yardstick. It may be NULL. */
    reference (*prepare)(extent size, gsl_rng *random);
    /* Loads the files and builds the claim, which is timed along with its verification. */
    triple (*claim)(nqv_context *ctx, const instance *job);
    /* If not zero, the claim is verified so many times, and the time is that of one call. */
    size_t calls;
} workload;

extern const workload grover_files_workload;
extern const workload grover_full_workload;
extern const workload mirror_workload;
extern const workload shallow_workload;
extern const workload dense_workload;
extern const workload order_workload;
extern const workload choices_workload;
extern const workload surface_workload;
extern const workload checked_cat_workload;
extern const workload lookup_workload;
extern const workload bit_flip_workload;
extern const workload long_loop_workload;
extern const workload qasm_gates_workload;
extern const workload qasm_angles_workload;
extern const workload qasm_rounds_workload;
extern const workload cat_workload;
extern const workload secret_workload;
extern const workload search_workload;
extern const workload looped_search_workload;

/* A little less than the guaranteed probability for the claim that holds, or a little more. */
static inline double threshold(const instance *job, double probability)
{
    const double margin = 1e-5;
    return job->holds ? probability - margin : probability + margin;
}

#endif
