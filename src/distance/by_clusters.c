#include "distance/search.h"
#include "distance/symmetries.h"

#include <math.h>

/* Symmetries and clashes are sought anew, with this many times the work, once the sweeps have taken
 * as much as was last allowed for them. */
#define GROUND_GROWTH 8
#define FIRST_GROUND_WORK 4e5
#define LAST_GROUND_WORK 2e8

static void end_sweep(lens *through)
{
    object_drop(through, through->sweep);
    through->sweep = NULL;
}

/* A sweep starts again on a better terrain. */
static void improve_ground(nqv_context *ctx, lens *through)
{
    const checks *matrix = through->seen->matrix;
    const terrain *old = through->ground;
    scope temporaries = scope_open(ctx);
    through->ground_work = old ? GROUND_GROWTH * through->ground_work : FIRST_GROUND_WORK;
    const terrain *made =
        terrain_new(ctx, matrix, old ? symmetries_of(ctx, matrix, through->ground_work) : NULL,
                    through->ground_work);
    if (made &&
        (!old || made->roots->count < old->roots->count || made->clash_count > old->clash_count)) {
        end_sweep(through);
        through->ground = object_hold(through, made);
        object_drop(through, old);
    }
    scope_close(ctx, temporaries);
}

void bound_by_clusters(distance_search *search, lens *through, double work)
{
    nqv_context *ctx = search->ctx;
    ledger *book = search->book;
    if (through->swept >= through->ground_work && through->ground_work < LAST_GROUND_WORK)
        improve_ground(ctx, through);
    if (through->sweep && through->sweep->limit < book->lower)
        end_sweep(through);
    if (!through->sweep) {
        scope temporaries = scope_open(ctx);
        through->sweep =
            object_hold(through, clusters_begin(ctx, through->ground, book->lower, CLUSTER_SHARES));
        scope_close(ctx, temporaries);
    }
    clusters *sweep = through->sweep;
    if (failed(ctx))
        return;
    bool is_final = through->ground_work >= LAST_GROUND_WORK;
    through->swept -= sweep->work;
    bool is_decided =
        clusters_continue(ctx, sweep, is_final ? work : fmin(work, through->ground_work));
    through->swept += sweep->work;
    if (!is_decided)
        return;
    ledger_by_clusters(ctx, book, through->seen, sweep);
    through->is_spent = !sweep->is_exhausted;
    lens_lift(ctx, through, book, sweep->found);
}
