#include "semantics/denote.h"

#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "program/live.h"
#include "program/scheduler.h"
#include "semantics/channel.h"
#include "semantics/run.h"

#define MOST_MEMBERS 4096

/* One scheduler's run so far. */
typedef struct history {
    const nqv_state *state;
    const nqv_state *exited;   /* from the loop at hand */
    const predicate *views[2]; /* those two as operators, to find duplicates */
    const nqv_scheduler *choices;
    double pending;
} history;

typedef struct walk {
    const qubit_list *live;
    size_t depth;
} walk;

/* Two ways to one map differ by less than this in the entries of its Choi matrix. */
#define SAME_MAP 1e-13

/* The views are over the dimension. What is passed over is charged, in trace norm. */
static bool same(nqv_context *ctx, const walk *over, const predicate *a, const predicate *b)
{
    double dimension = exp2((double)over->live->count / 2);
    double allowed = SAME_MAP / dimension;
    if (predicate_excess_hint(ctx, b, a) > allowed || !predicate_below(ctx, a, b, allowed))
        return false;
    if (!predicate_below(ctx, b, a, allowed))
        return false;
    bool low = a->op->form == FORM_LOW_RANK && b->op->form == FORM_LOW_RANK;
    ctx->rounding += allowed * (low ? (double)(a->op->rank + b->op->rank) : dimension * dimension);
    return true;
}

static const predicate *view(nqv_context *ctx, const walk *over, const nqv_state *state)
{
    return state_predicate(ctx, state_extend(ctx, state, over->live, ABSENT_ZERO));
}

/* Adds a run, unless the set has one with the same states. */
static void record(nqv_context *ctx, const walk *over, list *set, history fields)
{
    scope temporaries = scope_open(ctx);
    history *added = set && fields.state && fields.exited ? object_new(ctx, sizeof *added) : NULL;
    if (!added)
        return;
    *added = (history){object_hold(added, fields.state),
                       object_hold(added, fields.exited),
                       {object_hold(added, view(ctx, over, fields.state)),
                        object_hold(added, view(ctx, over, fields.exited))},
                       object_hold(added, fields.choices),
                       fields.pending};
    for (size_t i = 0; i < set->count && added && !failed(ctx); i++) {
        history *old = object_cache(set->items[i]);
        if (same(ctx, over, old->views[0], added->views[0]) &&
            same(ctx, over, old->views[1], added->views[1])) {
            old->pending = fmax(old->pending, added->pending);
            added = NULL;
        }
    }
    if (added && (double)set->count >= MOST_MEMBERS * fmax(1, ctx->effort))
        give_up(ctx, "the program has more than %zu different super-operators", set->count);
    if (added)
        list_push(ctx, set, added);
    scope_close(ctx, temporaries);
}

static void continue_into(nqv_context *ctx, const walk *over, const nqv_program *program,
                          history from, list *set);

static const list *continue_all(nqv_context *ctx, const walk *over, const nqv_program *program,
                                const list *runs)
{
    list *set = runs ? list_new(ctx) : NULL;
    tally alternatives = tally_begin(ctx);
    for (size_t i = 0; set && i < runs->count && !failed(ctx); i++) {
        continue_into(ctx, over, program, *(const history *)runs->items[i], set);
        tally_next(ctx, &alternatives);
    }
    tally_end(ctx, alternatives);
    return failed(ctx) ? NULL : set;
}

static const list *alone(nqv_context *ctx, const walk *over, history from)
{
    list *set = list_new(ctx);
    record(ctx, over, set, from);
    return set;
}

/* The runs of one branch of an `if`, from a clean slate. */
static const list *branch_runs(nqv_context *ctx, const walk *over, const nqv_program *program,
                               outcome which, const nqv_state *state)
{
    history start = {.state = state_project(ctx, state, program_kraus(program, which), ABSENT_ZERO),
                     .exited = state_null(ctx)};
    list *set = list_new(ctx);
    continue_into(ctx, over, program->parts[which], start, set);
    return failed(ctx) ? NULL : set;
}

static void continue_if(nqv_context *ctx, const walk *over, const nqv_program *program,
                        history from, list *set)
{
    const list *firsts = branch_runs(ctx, over, program, OUTCOME_THEN, from.state);
    const list *seconds = branch_runs(ctx, over, program, OUTCOME_ELSE, from.state);
    tally pairs = tally_begin(ctx);
    for (size_t i = 0; firsts && seconds && i < firsts->count * seconds->count && !failed(ctx);
         i++) {
        const history *a = firsts->items[i / seconds->count];
        const history *b = seconds->items[i % seconds->count];
        scope temporaries = scope_open(ctx);
        history sum = from;
        sum.state = state_compact(ctx, state_join(ctx, a->state, b->state, ABSENT_ZERO));
        sum.choices =
            scheduler_join(ctx, from.choices, scheduler_join(ctx, a->choices, b->choices));
        sum.pending += a->pending + b->pending;
        record(ctx, over, set, sum);
        scope_close(ctx, temporaries);
        tally_next(ctx, &pairs);
    }
    tally_end(ctx, pairs);
}

/* Ends a round of each run, and for a loop takes its guard. */
static const list *between_rounds(nqv_context *ctx, const walk *over, const nqv_program *loop,
                                  const list *runs, scheduler_mark mark)
{
    list *set = runs ? list_new(ctx) : NULL;
    tally alternatives = tally_begin(ctx);
    for (size_t i = 0; set && i < runs->count; i++) {
        history next = *(const history *)runs->items[i];
        next.choices = scheduler_before(ctx, next.choices, mark);
        if (loop->kind == NQV_STATEMENT_WHILE) {
            const nqv_state *leaving =
                state_project(ctx, next.state, program_kraus(loop, OUTCOME_ELSE), ABSENT_ZERO);
            next.exited = state_compact(ctx, state_join(ctx, next.exited, leaving, ABSENT_ZERO));
            next.state =
                state_project(ctx, next.state, program_kraus(loop, OUTCOME_THEN), ABSENT_ZERO);
        }
        record(ctx, over, set, next);
        tally_next(ctx, &alternatives);
    }
    tally_end(ctx, alternatives);
    return failed(ctx) ? NULL : set;
}

static void continue_rounds(nqv_context *ctx, const walk *over, const nqv_program *loop,
                            history from, list *set)
{
    bool endless = loop->kind == NQV_STATEMENT_WHILE;
    history start = from;
    start.exited = state_null(ctx);
    scope temporaries = scope_open(ctx);
    const list *runs = between_rounds(ctx, over, loop, alone(ctx, over, start), MARK_OPEN);
    double started = ctx->work;
    for (uint64_t round = 0; runs && round < (endless ? over->depth : loop->rounds); round++) {
        if (!endless)
            program_pace(ctx, loop, round, started);
        runs = between_rounds(ctx, over, loop, continue_all(ctx, over, loop->parts[0], runs),
                              MARK_NEXT);
        runs = scope_keep(ctx, temporaries, runs);
    }
    for (size_t i = 0; runs && i < runs->count; i++) {
        history done = *(const history *)runs->items[i];
        done.pending += endless ? state_trace(done.state) : 0;
        done.state = endless ? done.exited : done.state;
        done.exited = from.exited;
        done.choices = scheduler_before(ctx, done.choices, MARK_CLOSE);
        record(ctx, over, set, done);
    }
}

static void continue_sequence(nqv_context *ctx, const walk *over, const nqv_program *program,
                              history from, list *set)
{
    const list *steps = program_steps(ctx, program);
    scope temporaries = scope_open(ctx);
    const list *runs = steps ? alone(ctx, over, from) : NULL;
    for (size_t start = 0, end = 0; runs && start < steps->count; start = end) {
        end = program_run_end(steps, start, HAS_CHOICE);
        end += end == start;
        runs =
            scope_keep(ctx, temporaries,
                       continue_all(ctx, over, program_sequence_of(ctx, steps, start, end), runs));
    }
    for (size_t i = 0; runs && i < runs->count; i++)
        record(ctx, over, set, *(const history *)runs->items[i]);
}

static void continue_into(nqv_context *ctx, const walk *over, const nqv_program *program,
                          history from, list *set)
{
    if (!program || failed(ctx))
        return;
    scope temporaries = scope_open(ctx);
    if (!program_has(program, HAS_CHOICE)) {
        execution run = {.pending = from.pending};
        from.state = run_program(ctx, &run, program, from.state, over->live);
        from.pending = run.pending;
        record(ctx, over, set, from);
    } else if (program->kind == NQV_STATEMENT_CHOICE) {
        for (size_t i = 0; i < program->count; i++) {
            history chosen = from;
            chosen.choices = scheduler_join(ctx, from.choices, scheduler_branch(ctx, i));
            continue_into(ctx, over, program->parts[i], chosen, set);
        }
    } else if (program->kind == NQV_STATEMENT_IF) {
        continue_if(ctx, over, program, from, set);
    } else if (program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT) {
        continue_rounds(ctx, over, program, from, set);
    } else if (program->kind == NQV_STATEMENT_SEQUENCE) {
        continue_sequence(ctx, over, program, from, set);
    } else {
        continue_into(ctx, over, program->parts[0], from, set);
    }
    scope_close(ctx, temporaries);
}

static const nqv_superoperator *map_of(nqv_context *ctx, const history *run,
                                       const qubit_list *system, const qubit_list *reference)
{
    nqv_superoperator *map = object_new(ctx, sizeof *map);
    double root = sqrt(ldexp(1, (int)system->count));
    if (map)
        *map = (nqv_superoperator){
            .system = object_hold(map, system),
            .reference = object_hold(map, reference),
            .output = object_hold(map, run->state),
            .choi = object_hold(map, run->views[0]),
            .scheduler = object_hold(map, scheduler_finish(ctx, run->choices)),
            .kraus = object_hold(
                map, channel_kraus(ctx, state_scale(ctx, run->state, root), reference, system))};
    return map;
}

/* An input has at most `dimension` times the weight of the entangled state in any direction. */
const nqv_semantics *denote(nqv_context *ctx, const nqv_program *program, const qubit_list *system,
                            const qubit_list *reference, size_t depth)
{
    scope temporaries = scope_open(ctx);
    nqv_semantics *semantics = system && reference ? object_new(ctx, sizeof *semantics) : NULL;
    if (!semantics || !index_fits(ctx, 2 * system->count))
        return scope_keep(ctx, temporaries, NULL);
    double dimension = ldexp(1, (int)system->count);
    walk over = {qubits_set(ctx, qubits_join(ctx, reference, system)), depth};
    history start = {.state = state_entangled(ctx, reference, system, 1 / sqrt(dimension)),
                     .exited = state_null(ctx)};
    list *runs = list_new(ctx);
    list *members = object_hold(semantics, list_new(ctx));
    continue_into(ctx, &over, program, start, runs);
    tally unused = tally_begin(ctx);
    for (size_t i = 0; runs && i < runs->count && !failed(ctx); i++) {
        const history *run = runs->items[i];
        list_push(ctx, members, map_of(ctx, run, system, reference));
        semantics->pending = fmax(semantics->pending, fmin(dimension * run->pending, 1));
    }
    (void)tally_take(ctx, unused);
    semantics->members = members;
    return scope_keep(ctx, temporaries, semantics);
}
