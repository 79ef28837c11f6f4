#include "distance/search.h"
#include "linalg/crew.h"

#include <math.h>

/* What a sampler does before its best set is lifted. */
#define WORK_PER_RUN 2e6

typedef struct runs {
    sampler *const *samplers;
    double work;
} runs;

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of a crew_task. */
static void make_run(const void *shared, size_t item, amplitude *buffer)
{
    const runs *given = shared;
    (void)buffer;
    sampler_run(given->samplers[item], given->work);
}

static void hire(nqv_context *ctx, lens *through, size_t count)
{
    const checks *matrix = through->seen->matrix;
    const lists *rows = lists_of_rows(ctx, matrix);
    while (through->sampler_count < count) {
        sampler *hired =
            object_hold(through, sampler_new(ctx, matrix, rows, through->sampler_count));
        if (!hired)
            return;
        through->samplers[through->sampler_count++] = hired;
    }
}

static void sample(distance_search *search, lens *through, crew *team)
{
    nqv_context *ctx = search->ctx;
    size_t count = through->sampler_count;
    runs given = {through->samplers, fmin(through->credit / (double)count, WORK_PER_RUN)};
    double before = ctx->work;
    crew_run(team, make_run, &given, count);
    for (size_t i = 0; i < count && context_spend(ctx, sampler_work(through->samplers[i])); i++)
        lens_lift(ctx, through, search->book, sampler_found(through->samplers[i]));
    through->credit -= ctx->work - before;
}

void bound_by_samples(distance_search *search, lens *through, double work)
{
    nqv_context *ctx = search->ctx;
    through->credit += work;
    if (through->credit <= 0)
        return;
    scope temporaries = scope_open(ctx);
    size_t wanted = work < WORK_PER_RUN ? 1 : SAMPLERS;
    if (through->sampler_count < wanted)
        hire(ctx, through, wanted);
    context_stage(ctx, "looking for a small set of faults", -1);
    crew *team = failed(ctx) ? NULL : crew_start(ctx, wanted > 1 ? nqv_context_threads(ctx) : 1, 0);
    while (team && through->credit > 0 && search_goes_on(search))
        sample(search, through, team);
    crew_finish(team);
    scope_close(ctx, temporaries);
}
