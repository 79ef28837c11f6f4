#include "measure.h"

#include "system.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

typedef struct trial {
    const workload *work;
    instance job;
    nqv_verdict verdict;
    double seconds;
} trial;

static void prepare(void *data)
{
    trial *run = data;
    run->job.known = run->work->prepare(run->job.size, run->job.random);
}

bool measure_reference(const workload *work, instance *job)
{
    trial run = {.work = work, .job = *job};
    bool prepared = !work->prepare || run_isolated(prepare, &run, sizeof run) > 0;
    job->known = run.job.known;
    return prepared;
}

static double seconds_per_call(nqv_context *ctx, triple claim, size_t calls)
{
    double *seconds = allocate(calls, sizeof *seconds);
    for (size_t i = 0; i < calls; i++) {
        double start = seconds_now();
        nqv_proof_release(decide(ctx, claim));
        seconds[i] = seconds_now() - start;
    }
    double median = gsl_stats_median(seconds, 1, calls);
    free(seconds);
    return median;
}

static void verify(void *data)
{
    trial *run = data;
    size_t calls = run->work->calls;
    double start = seconds_now();
    nqv_context *ctx = nqv_context_new();
    triple claim = run->work->claim(ctx, &run->job);
    run->verdict = nqv_proof_verdict(decide(ctx, claim));
    double per_call = calls > 0 ? seconds_per_call(ctx, claim, calls) : 0;
    nqv_context_free(ctx);
    run->seconds = calls > 0 ? per_call : seconds_now() - start;
}

measurement measure_claim(const workload *work, const instance *job, size_t runs)
{
    measurement result = {NQV_UNKNOWN, 0, 0};
    double *seconds = allocate(runs, sizeof *seconds);
    for (size_t i = 0; i < runs; i++) {
        trial run = {.work = work, .job = *job};
        size_t peak_bytes = run_isolated(verify, &run, sizeof run);
        bool consistent = peak_bytes > 0 && (i == 0 || run.verdict == result.verdict);
        result.verdict = consistent ? run.verdict : NQV_UNKNOWN;
        result.peak_bytes = peak_bytes > result.peak_bytes ? peak_bytes : result.peak_bytes;
        seconds[i] = run.seconds;
    }
    result.seconds = gsl_stats_median(seconds, 1, runs);
    free(seconds);
    return result;
}
