#include "bound/clusters.h"

#include "linalg/crew.h"

#include <math.h>

/* What a grower does between two looks at the clock; and in a first turn, which takes no thread. */
#define WORK_PER_TURN 1e6
#define WORK_OF_FIRST_TURN 2e4

clusters *clusters_begin(nqv_context *ctx, const terrain *ground, size_t limit, size_t shares)
{
    scope temporaries = scope_open(ctx);
    clusters *sweep = ground ? object_new(ctx, sizeof *sweep) : NULL;
    if (!sweep)
        return NULL;
    *sweep = (clusters){.ground = object_hold(sweep, ground), .limit = limit, .shares = shares};
    for (size_t i = 0; i < shares; i++)
        sweep->growers[i] = object_hold(sweep, grower_new(ctx, ground, limit, i, shares));
    return scope_keep(ctx, temporaries, sweep);
}

typedef struct turn {
    grower *const *growers;
    double work;
} turn;

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is that of a crew_task. */
static void take_turn(const void *shared, size_t item, amplitude *buffer)
{
    const turn *given = shared;
    (void)buffer;
    grower_run(given->growers[item], given->work);
}

static void take_stock(nqv_context *ctx, clusters *sweep)
{
    double work = 0;
    double roots = 0;
    sweep->is_exhausted = true;
    for (size_t i = 0; i < sweep->shares; i++) {
        const grower *one = sweep->growers[i];
        work += grower_work(one);
        roots += (double)grower_roots_done(one);
        if (sweep->found.count == 0)
            sweep->found = grower_found(one);
        sweep->is_exhausted &= grower_is_done(one) && sweep->found.count == 0;
    }
    sweep->work += work;
    context_stage(ctx, "ruling out small sets of faults",
                  roots / (double)(sweep->shares * sweep->ground->roots->length + 1));
    context_spend(ctx, work);
}

static bool is_decided(const clusters *sweep)
{
    return sweep->is_exhausted || sweep->found.count > 0;
}

bool clusters_continue(nqv_context *ctx, clusters *sweep, double work)
{
    if (!sweep)
        return false;
    crew *team = NULL;
    for (double goal = sweep->work + work;
         !failed(ctx) && !is_decided(sweep) && sweep->work < goal;) {
        double each = fmax(fmin(work, sweep->work) / (double)sweep->shares, WORK_OF_FIRST_TURN);
        turn given = {sweep->growers, fmin(each, WORK_PER_TURN)};
        if (!team && sweep->work > 0 && sweep->shares > 1)
            team = crew_start(ctx, nqv_context_threads(ctx), 0);
        for (size_t i = 0; !team && i < sweep->shares; i++)
            grower_run(sweep->growers[i], given.work);
        if (!team || crew_run(team, take_turn, &given, sweep->shares))
            take_stock(ctx, sweep);
    }
    crew_finish(team);
    return !failed(ctx) && is_decided(sweep);
}
