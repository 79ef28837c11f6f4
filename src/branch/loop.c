/* A loop on strands, round by round. What is still inside at the end is pending, unless it is shown
 * never to leave. */
#include "branch/branch.h"
#include "program/live.h"

/* The work that one loop may take. It does not scale with the effort, so that a run checks the same
 * under any settings. */
#define LOOP_WORK 1.5e9

/* The weight inside is looked at in this round, and then twice as late each time. */
#define FIRST_LOOK 4

/* A loop that loses less than this share between two looks may be a trap; from this round on, it is
 * followed no further if it is not. */
#define HOPELESS_SHARE 1e-10
#define LAST_HOPE 64

typedef struct passage {
    list *inside;
    list *exited;
} passage;

static bool is_trapped(engine *run, const nqv_program *loop, const list *inside,
                       const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    engine spans = *run;
    spans.plan.spans = true;
    const list *exits = program_has(loop, HAS_SCHEDULE)
                            ? NULL
                            : strands_exits(&spans, loop, strands_copy(run, inside), live);
    bool trapped = scope_truth(ctx, temporaries, exits && exits->count == 0);
    (void)assumption_take(ctx, outer);
    (void)tally_take(ctx, unused);
    (void)context_recover(ctx);
    ctx->assumed |= trapped;
    return trapped;
}

static void take_round(engine *run, const nqv_program *loop, uint64_t round, passage *at,
                       const qubit_list *around, const qubit_list *live)
{
    scope temporaries = scope_open(run->ctx);
    fork_in_run fork = strands_fork(run, at->inside, loop, around);
    list *exited = strands_join(run, strands_join(run, list_new(run->ctx), at->exited),
                                fork.taking[OUTCOME_ELSE]);
    passage next = {object_hold(at, strands_follow(run, program_body(loop, round),
                                                   fork.taking[OUTCOME_THEN], around)),
                    object_hold(at, strands_tidy(run, exited, loop->on, live))};
    object_drop(at, at->inside);
    object_drop(at, at->exited);
    *at = next;
    scope_close(run->ctx, temporaries);
}

list *strands_loop(engine *run, const nqv_program *loop, list *strands, const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    if (run->plan.spans)
        return strands_exits(run, loop, strands, live);
    const qubit_list *around = program_live(ctx, loop, live);
    passage *at = object_new(ctx, sizeof *at);
    if (!at)
        return NULL;
    *at = (passage){object_hold(at, strands), object_hold(at, list_new(ctx))};
    double started = ctx->work;
    double earlier = INFINITY;
    for (uint64_t round = 0, look = FIRST_LOOK; !failed(ctx) && ctx->work - started < LOOP_WORK;) {
        take_round(run, loop, round++, at, around, live);
        double weight = failed(ctx) ? 0 : strands_weight(at->inside);
        if (weight <= run->spent || round == run->plan.rounds)
            break;
        if (round < look)
            continue;
        bool stalls = weight > (1 - HOPELESS_SHARE) * earlier;
        if (stalls && is_trapped(run, loop, at->inside, live)) {
            run->lost += weight;
            return at->exited;
        }
        if (stalls && round >= LAST_HOPE)
            break;
        earlier = weight;
        look *= 2;
    }
    if (failed(ctx))
        return NULL;
    run->pending += strands_weight(at->inside);
    return at->exited;
}
