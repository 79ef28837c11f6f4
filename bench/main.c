/* The benchmarks and their targets, and the table of results. A wrong verdict makes the exit status
 * a failure. A missed target is only marked, since that depends on the machine. */
#include "measure.h"
#include "system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A refutation may take this many times the target of the claim that holds. */
#define REFUTATION_ALLOWANCE 3
#define SEED 2023
#define MEGABYTE 1e6

typedef struct benchmark {
    const char *name;
    const workload *work;
    extent size;
    extent small;
    double time_target; /* in yardsticks, or in seconds where there is no yardstick */
    double megabyte_target;
} benchmark;

static const benchmark benchmarks[] = {
    {"grover-files", &grover_files_workload, {12, 1}, {6, 1}, 3, 500},
    {"grover-full", &grover_full_workload, {20, 0}, {8, 0}, 1, 200},
    {"mirror", &mirror_workload, {26, 0}, {12, 0}, 2, 3500},
    {"dense", &dense_workload, {10, 200}, {5, 40}, 0.125, 300},
    {"order", &order_workload, {10, 8}, {6, 4}, 15, 600},
    {"choices", &choices_workload, {8, 60}, {5, 20}, 1, 200},
    {"surface", &surface_workload, {18, 3}, {18, 1}, 2, 300},
    {"grover-files-13", &grover_files_workload, {13, 1}, {7, 1}, 3, 2000},
    {"dense-x10", &dense_workload, {10, 2000}, {5, 400}, 0.125, 300},
    {"choices-x10", &choices_workload, {8, 600}, {5, 200}, 10, 200},
    {"checked-cat", &checked_cat_workload, {40, 1}, {8, 1}, 1, 300},
    {"lookup", &lookup_workload, {27, 1}, {27, 1}, 10, 300},
    {"surface-x10", &surface_workload, {18, 30}, {18, 2}, 20, 300},
    {"shallow", &shallow_workload, {1000, 4}, {100, 4}, 0.02, 200},
    {"bit-flip", &bit_flip_workload, {4, 0}, {4, 0}, 200e-6, 200},
    {"long-loop", &long_loop_workload, {2, 1000000}, {2, 1000}, 1, 200},
    {"qasm-gates", &qasm_gates_workload, {100, 1000000}, {10, 1000}, 1, 300},
    {"qasm-angles", &qasm_angles_workload, {100, 1000000}, {10, 1000}, 1, 300},
    {"qasm-gates-x10", &qasm_gates_workload, {100, 10000000}, {10, 10000}, 12, 3000},
    {"qasm-rounds", &qasm_rounds_workload, {100, 1000000}, {10, 1000}, 0.01, 200},
    {"wide-cat", &cat_workload, {200, 0}, {30, 0}, 0.1, 100},
    {"wide-cat-x10", &cat_workload, {2000, 0}, {60, 0}, 1, 100},
    {"wide-secret", &secret_workload, {100, 0}, {30, 0}, 0.02, 100},
    {"wide-search", &search_workload, {31, 0}, {9, 0}, 0.4, 100},
    {"wide-search-loop", &looped_search_workload, {20, 0}, {8, 0}, 0.03, 100},
};
#define BENCHMARK_COUNT (sizeof benchmarks / sizeof benchmarks[0])

typedef struct options {
    bool small;
    size_t runs;
    bool any_named;
    bool named[BENCHMARK_COUNT];
} options;

static void print_seconds(double seconds)
{
    if (seconds >= 1)
        printf(" %7.2f s ", seconds);
    else if (seconds >= 1e-3)
        printf(" %7.1f ms", seconds * 1e3);
    else
        printf(" %7.0f us", seconds * 1e6);
}

/* Says what was missed, unless the size is not the one that the targets are for. */
static void print_row(const benchmark *entry, const instance *job, measurement result, bool small)
{
    double yardstick = job->known.yardstick_seconds;
    double target = entry->time_target * (job->holds ? 1 : REFUTATION_ALLOWANCE);
    double achieved = yardstick > 0 ? result.seconds / yardstick : result.seconds;
    double megabytes = (double)result.peak_bytes / MEGABYTE;

    printf("%-16s %6zu  %-8s", entry->name, job->size.qubits, nqv_verdict_name(result.verdict));
    print_seconds(result.seconds);
    if (yardstick > 0) {
        print_seconds(yardstick);
        printf(" %8.3f %7.3g x ", achieved, target);
    } else {
        printf(" %10s %8s", "-", "-");
        print_seconds(target);
    }
    printf(" %6.0f MB %6.0f MB", megabytes, entry->megabyte_target);
    if (!small)
        printf("%s%s", achieved > target ? "  too slow" : "",
               megabytes > entry->megabyte_target ? "  too large" : "");
}

static bool run_claim(const benchmark *entry, instance job, bool holds, const options *chosen)
{
    job.holds = holds;
    measurement result = measure_claim(entry->work, &job, chosen->runs);
    bool right = result.verdict == (holds ? NQV_HOLDS : NQV_REFUTED);
    print_row(entry, &job, result, chosen->small);
    puts(right ? "" : "  WRONG VERDICT");
    return right;
}

static bool run(const benchmark *entry, const options *chosen)
{
    instance job = {.size = chosen->small ? entry->small : entry->size,
                    .random = gsl_rng_alloc(gsl_rng_mt19937)};
    gsl_rng_set(job.random, SEED);
    enter_scratch_folder();

    bool right = measure_reference(entry->work, &job);
    if (right) {
        right = run_claim(entry, job, true, chosen);
        right = run_claim(entry, job, false, chosen) && right;
    } else {
        printf("%-16s could not be prepared\n", entry->name);
    }

    leave_scratch_folder();
    gsl_rng_free(job.random);
    return right;
}

static bool parse_argument(const char *argument, options *chosen)
{
    static const char runs[] = "--runs=";
    if (strcmp(argument, "--small") == 0) {
        chosen->small = true;
        return true;
    }
    if (strncmp(argument, runs, strlen(runs)) == 0) {
        char *end = NULL;
        long count = strtol(argument + strlen(runs), &end, 10);
        chosen->runs = (size_t)count;
        return *end == '\0' && count > 0;
    }
    for (size_t i = 0; i < BENCHMARK_COUNT; i++) {
        if (strcmp(argument, benchmarks[i].name) == 0) {
            chosen->named[i] = chosen->any_named = true;
            return true;
        }
    }
    return false;
}

static int usage(void)
{
    (void)fputs("usage: nqv_bench [--small] [--runs=N] [NAME]...\n"
                "  --small   sizes that only show that the benchmarks work\n"
                "  --runs=N  the runs of which the median time is shown; 3 by default\n"
                "names:\n",
                stderr);
    for (size_t i = 0; i < BENCHMARK_COUNT; i++)
        (void)fprintf(stderr, "  %s\n", benchmarks[i].name);
    return EXIT_FAILURE;
}

int main(int count, char **arguments)
{
    options chosen = {.runs = 3};
    for (int i = 1; i < count; i++)
        if (!parse_argument(arguments[i], &chosen))
            return usage();

    printf("%-16s %6s  %-8s %10s %10s %8s %10s %9s %9s\n", "benchmark", "qubits", "verdict", "time",
           "yardstick", "ratio", "target", "memory", "target");
    bool right = true;
    for (size_t i = 0; i < BENCHMARK_COUNT; i++)
        if (chosen.named[i] || !chosen.any_named)
            right = run(&benchmarks[i], &chosen) && right;
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
