#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "program/scheduler.h"
#include "wp/loop.h"

#define MOST_ENDLESS 16

static double least_above(double eigenvalue, double threshold)
{
    return eigenvalue > threshold ? eigenvalue : 1;
}

const nqv_assertion *wp_coarsen(nqv_context *ctx, const nqv_assertion *set, double *least)
{
    nqv_assertion *projectors = set ? assertion_empty(ctx) : NULL;
    tally members = tally_begin(ctx);
    for (size_t i = 0; projectors && i < set->count; i++) {
        member next = set->members[i];
        if (least)
            *least = fmin(*least, operator_least(ctx, operator_map(ctx, next.p->op, least_above,
                                                                   NO_PROBABILITY)));
        next.p = predicate_above(ctx, next.p, NO_PROBABILITY);
        projectors = assertion_add(ctx, projectors, next);
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return projectors;
}

/* The level after this one, member by member: the sets in between are larger. */
static const nqv_assertion *next_level(nqv_context *ctx, wp_run *run, const nqv_program *round,
                                       const nqv_assertion *level)
{
    scope temporaries = scope_open(ctx);
    nqv_assertion *next = assertion_empty(ctx);
    for (size_t i = 0; next && i < level->count; i++) {
        const nqv_assertion *image = wp_of(ctx, run, round, assertion_of(ctx, level->members[i].p));
        next = scope_keep(ctx, temporaries,
                          wp_merge(ctx, next, wp_coarsen(ctx, image, NULL), SAME_PROJECTOR));
    }
    return next;
}

const nqv_assertion *wp_survivors(nqv_context *ctx, wp_run run, const nqv_program *round,
                                  size_t *rounds)
{
    run.mode = NQV_PARTIAL;
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    const nqv_assertion *level = assertion_scalar(ctx, 0);
    for (*rounds = 0; level; ++*rounds) {
        context_stage(ctx, "looking for states that never leave a loop", -1);
        const nqv_assertion *next = next_level(ctx, &run, round, level);
        if (assertion_gap(ctx, next, level, SAME_PROJECTOR) <= SAME_PROJECTOR)
            break;
        level = scope_keep(ctx, temporaries, next);
    }
    (void)tally_take(ctx, unused);
    return scope_keep(ctx, temporaries, level);
}

/* A round that takes a surviving subspace into another. */
typedef struct move {
    const nqv_scheduler *round;
    size_t target;
    size_t seen; /* one more than its place on the current walk */
} move;

static move *moves_of(nqv_context *ctx, wp_run *run, const nqv_program *round,
                      const nqv_assertion *level)
{
    move *moves = array_zeroed(ctx, level->count, sizeof *moves);
    for (size_t target = 0; moves && target < level->count; target++) {
        const nqv_assertion *sources = wp_coarsen(
            ctx, wp_of(ctx, run, round, assertion_of(ctx, level->members[target].p)), NULL);
        for (size_t i = 0; sources && i < sources->count * level->count; i++) {
            member source = sources->members[i / level->count];
            move *from = &moves[i % level->count];
            if (!from->round &&
                predicate_below(ctx, source.p, level->members[i % level->count].p, SAME_PROJECTOR))
                *from = (move){source.choices, target, 0};
        }
    }
    return failed(ctx) ? NULL : moves;
}

/* Follows the moves from one subspace until they repeat. */
static const nqv_scheduler *walk(nqv_context *ctx, move *moves, size_t count, size_t start)
{
    for (size_t i = 0; i < count; i++)
        moves[i].seen = 0;
    size_t length = 0;
    size_t at = start;
    for (; !moves[at].seen; at = moves[at].target)
        moves[at].seen = ++length;
    size_t prefix = moves[at].seen - 1;
    const nqv_scheduler *rounds = NULL;
    at = start;
    for (size_t i = 0; i < length; i++, at = moves[at].target) {
        rounds = i == prefix ? scheduler_before(ctx, rounds, MARK_CYCLE) : rounds;
        rounds = scheduler_join(ctx, rounds, scheduler_before(ctx, moves[at].round, MARK_NEXT));
    }
    return scheduler_before(ctx, rounds, MARK_CLOSE);
}

const list *wp_endless(nqv_context *ctx, wp_run run, const nqv_program *loop)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    run.mode = NQV_PARTIAL;
    const nqv_program *round = program_round_of(ctx, loop);
    size_t rounds = 0;
    const nqv_assertion *level = wp_survivors(ctx, run, round, &rounds);
    list *schedulers = list_new(ctx);
    bool diverges = assertion_least(ctx, level, NULL) < 0.5;
    move *moves = diverges ? moves_of(ctx, &run, round, level) : NULL;
    for (size_t i = 0; moves && i < level->count && i < MOST_ENDLESS; i++)
        list_push(ctx, schedulers, walk(ctx, moves, level->count, i));
    (void)tally_take(ctx, unused);
    return scope_keep(ctx, temporaries, schedulers);
}
