/* The adversary. A scheduler does not see the outcomes of earlier measurements, so it is no single
 * strand that a choice multiplies, but the whole list. Lists that come to be equal are one again.
 */
#include "branch/branch.h"
#include "program/live.h"
#include "program/scheduler.h"

#define MOST_WORLDS 4096

/* The rounds that a loop with a choice is followed. */
#define MOST_ROUNDS 256

/* Two waves this close are one, which is charged. */
#define SAME_WAVE 1e-12

/* The distance of two waves up to a phase, if it is small. */
static double apart(nqv_context *ctx, const wave *a, const wave *b)
{
    double weight = wave_weight(a);
    if (fabs(weight - wave_weight(b)) > 4 * SAME_WAVE)
        return INFINITY;
    amplitude overlap = wave_inner(ctx, a, b);
    if (!(cabs(overlap) > 0) || weight - cabs(overlap) > 4 * SAME_WAVE)
        return INFINITY;
    scope temporaries = scope_open(ctx);
    wave *difference = wave_copy(ctx, b);
    wave_add(ctx, difference, -overlap / cabs(overlap), a);
    return scope_number(ctx, temporaries, sqrt(wave_weight(difference)));
}

static bool same_strands(const engine *run, const list *a, const list *b)
{
    if (!a || !b || a->count != b->count)
        return a == b;
    for (size_t i = 0; i < a->count; i++)
        if (strand_at(a, i)->hash != strand_at(b, i)->hash)
            return false;
    for (size_t i = 0; i < a->count; i++) {
        double distance = apart(run->ctx, strand_at(a, i)->state, strand_at(b, i)->state);
        if (!(distance <= SAME_WAVE) || !strands_alike(run, a->items[i], b->items[i]))
            return false;
        run->ctx->rounding += distance;
    }
    return true;
}

/* The strands in the order of their notes. */
static list *in_order(const engine *run, const list *strands)
{
    const list *groups = strands_grouped(run, strands);
    list *ordered = groups ? list_new(run->ctx) : NULL;
    for (size_t i = 0; ordered && i < groups->count; i++)
        ordered = strands_join(run, ordered, groups->items[i]);
    return ordered;
}

/* Adds a world, unless the set has its like. */
static void record(const engine *run, list *set, world fields)
{
    nqv_context *ctx = run->ctx;
    scope temporaries = scope_open(ctx);
    bool has_room = set && (run->plan.beam == 0 || set->count < run->plan.beam);
    world *added = has_room && fields.strands ? object_new(ctx, sizeof *added) : NULL;
    if (added)
        *added = (world){object_hold(added, in_order(run, fields.strands)),
                         object_hold(added, in_order(run, fields.exited)),
                         object_hold(added, fields.choices), fields.pending, fields.lost};
    for (size_t i = 0; added && i < set->count && context_spend(ctx, 20); i++) {
        world *old = object_cache(set->items[i]);
        tally comparison = tally_begin(ctx);
        if (fabs(old->lost - added->lost) <= SAME_WAVE &&
            same_strands(run, old->strands, added->strands) &&
            same_strands(run, old->exited, added->exited)) {
            old->pending = fmax(old->pending, added->pending);
            old->lost = fmax(old->lost, added->lost);
            added = NULL;
        } else {
            (void)tally_take(ctx, comparison);
        }
    }
    if (added && set->count >= MOST_WORLDS)
        give_up(ctx, "the schedulers lead to more than %d states", MOST_WORLDS);
    if (added)
        list_push(ctx, set, added);
    scope_close(ctx, temporaries);
}

static world copy_of(const engine *run, const world *source)
{
    world copy = *source;
    copy.strands = strands_copy(run, source->strands);
    return copy;
}

/* Adds to the set what the program makes of a world, whose strands it owns. */
static void advance(engine *run, const nqv_program *program, world from, const qubit_list *live,
                    list *set);

static const list *advance_all(engine *run, const nqv_program *program, const list *worlds,
                               const qubit_list *live)
{
    list *set = worlds ? list_new(run->ctx) : NULL;
    for (size_t i = 0; set && i < worlds->count; i++)
        advance(run, program, *(const world *)worlds->items[i], live, set);
    return failed(run->ctx) ? NULL : set;
}

static const list *alone(const engine *run, world from)
{
    list *set = list_new(run->ctx);
    record(run, set, from);
    return failed(run->ctx) ? NULL : set;
}

static void advance_sequence(engine *run, const nqv_program *program, world from,
                             const qubit_list *live, list *set)
{
    nqv_context *ctx = run->ctx;
    const list *steps = program_steps(ctx, program);
    const list *liveness = program_liveness(ctx, steps, live);
    scope temporaries = scope_open(ctx);
    const list *worlds = liveness ? alone(run, from) : NULL;
    for (size_t start = 0, end = 0; worlds && start < steps->count; start = end) {
        end = program_run_end(steps, start, HAS_CHOICE);
        end += end == start;
        worlds = scope_keep(ctx, temporaries,
                            advance_all(run, program_sequence_of(ctx, steps, start, end), worlds,
                                        live_after(liveness, end - 1)));
    }
    for (size_t i = 0; worlds && i < worlds->count; i++)
        record(run, set, *(const world *)worlds->items[i]);
}

static void advance_if(engine *run, const nqv_program *program, world from, const qubit_list *live,
                       list *set)
{
    nqv_context *ctx = run->ctx;
    fork_in_run fork = strands_fork(run, from.strands, program, program_live(ctx, program, live));
    list *sides[2] = {list_new(ctx), list_new(ctx)};
    for (size_t which = 0; which < 2; which++)
        advance(run, program->parts[which], (world){.strands = fork.taking[which]}, live,
                sides[which]);
    for (size_t i = 0; !failed(ctx) && i < sides[0]->count * sides[1]->count; i++) {
        scope temporaries = scope_open(ctx);
        const world *a = sides[0]->items[i / sides[1]->count];
        const world *b = sides[1]->items[i % sides[1]->count];
        list *both =
            strands_join(run, strands_copy(run, a->strands), strands_copy(run, b->strands));
        record(
            run, set,
            (world){strands_tidy(run, both, program->on, live), from.exited,
                    scheduler_join(ctx, from.choices, scheduler_join(ctx, a->choices, b->choices)),
                    from.pending + a->pending + b->pending, from.lost + a->lost + b->lost});
        scope_close(ctx, temporaries);
    }
}

typedef struct rounds_walk {
    const nqv_program *loop;
    const qubit_list *around;
    const qubit_list *live;
    list *outer_exited;
    list *finished;
} rounds_walk;

/* Takes each world past a mark and the guard. One that has nothing left to do is finished. */
static const list *between_rounds(engine *run, const rounds_walk *walk, const list *worlds,
                                  scheduler_mark mark, bool last)
{
    nqv_context *ctx = run->ctx;
    list *going = worlds ? list_new(ctx) : NULL;
    for (size_t i = 0; going && i < worlds->count && !failed(ctx); i++) {
        world next = *(const world *)worlds->items[i];
        next.choices = scheduler_before(ctx, next.choices, mark);
        if (walk->loop->kind == NQV_STATEMENT_WHILE) {
            fork_in_run fork = strands_fork(run, next.strands, walk->loop, walk->around);
            next.strands = fork.taking[OUTCOME_THEN];
            next.exited = strands_tidy(
                run, strands_join(run, strands_copy(run, next.exited), fork.taking[OUTCOME_ELSE]),
                walk->loop->on, walk->live);
        }
        bool ends =
            walk->loop->kind == NQV_STATEMENT_WHILE && strands_weight(next.strands) <= run->spent;
        if (!last && !ends) {
            record(run, going, next);
            continue;
        }
        if (walk->loop->kind == NQV_STATEMENT_WHILE) {
            next.pending += strands_weight(next.strands);
            next.strands = next.exited;
        }
        next.exited = walk->outer_exited;
        next.choices = scheduler_before(ctx, next.choices, MARK_CLOSE);
        record(run, walk->finished, next);
    }
    return failed(ctx) ? NULL : going;
}

static void advance_rounds(engine *run, const nqv_program *loop, world from, const qubit_list *live,
                           list *set)
{
    nqv_context *ctx = run->ctx;
    rounds_walk walk = {loop, program_live(ctx, loop, live), live, from.exited, set};
    uint64_t rounds = loop->kind == NQV_STATEMENT_WHILE ? MOST_ROUNDS : loop->rounds;
    from.exited = list_new(ctx);
    double started = ctx->work;
    scope temporaries = scope_open(ctx);
    const list *worlds = between_rounds(run, &walk, alone(run, from), MARK_OPEN, rounds == 0);
    for (uint64_t round = 0; worlds && worlds->count > 0; round++) {
        program_pace(ctx, loop, round, started);
        worlds = between_rounds(run, &walk, advance_all(run, loop->parts[0], worlds, walk.around),
                                MARK_NEXT, round + 1 == rounds);
        worlds = scope_keep(ctx, temporaries, worlds);
    }
}

static void advance_plain(engine *run, const nqv_program *program, world from,
                          const qubit_list *live, list *set)
{
    run->pending = from.pending;
    run->lost = from.lost;
    from.strands = strands_follow(run, program, from.strands, live);
    from.pending = run->pending;
    from.lost = run->lost;
    from.choices =
        scheduler_join(run->ctx, from.choices, scheduler_first_branches(run->ctx, program));
    record(run, set, from);
}

static void advance(engine *run, const nqv_program *program, world from, const qubit_list *live,
                    list *set)
{
    nqv_context *ctx = run->ctx;
    if (!program || !from.strands || !live || failed(ctx))
        return;
    scope temporaries = scope_open(ctx);
    if (!program_has(program, HAS_CHOICE) || from.strands->count == 0 ||
        program_is_dead(program, live)) {
        advance_plain(run, program, from, live, set);
    } else if (program->kind == NQV_STATEMENT_CHOICE) {
        for (size_t i = 0; i < program->count; i++) {
            world chosen = copy_of(run, &from);
            chosen.choices = scheduler_join(ctx, from.choices, scheduler_branch(ctx, i));
            advance(run, program->parts[i], chosen, live, set);
        }
    } else if (program->kind == NQV_STATEMENT_IF) {
        advance_if(run, program, from, live, set);
    } else if (program->kind == NQV_STATEMENT_WHILE || program->kind == NQV_STATEMENT_REPEAT) {
        advance_rounds(run, program, from, live, set);
    } else if (program->kind == NQV_STATEMENT_SEQUENCE) {
        advance_sequence(run, program, from, live, set);
    } else {
        advance(run, program->parts[0], from, live, set);
    }
    scope_close(ctx, temporaries);
}

const list *worlds_of(engine *run, const nqv_program *program, list *strands,
                      const qubit_list *live)
{
    list *set = run ? list_new(run->ctx) : NULL;
    if (set)
        advance(run, program, (world){.strands = strands}, live, set);
    return set && set->count > 0 && !failed(run->ctx) ? set : NULL;
}
