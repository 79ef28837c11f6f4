#include "wp/wp.h"

#include "assertion/transform.h"
#include "linalg/rounding.h"
#include "program/live.h"
#include "program/scheduler.h"

/* A repeat with this many rounds left is watched for a cycle. The rounds that are skipped
 * have no choices on record, so the search for a scheduler skips only when it must. */
#define WORTH_WATCHING 16
#define WORTH_WATCHING_FOR_SCHEDULER 100000
#define LONGEST_PERIOD 4096

const nqv_assertion *wp_chosen(nqv_context *ctx, const wp_run *run, const nqv_scheduler *choices,
                               const nqv_assertion *set)
{
    if (!set || !choices || !run->traced)
        return set;
    nqv_assertion *result = assertion_empty(ctx);
    for (size_t i = 0; i < set->count; i++)
        result = assertion_add(
            ctx, result,
            (member){set->members[i].p, scheduler_join(ctx, choices, set->members[i].choices)});
    return result;
}

/* U†MU for steps [from, to), which have nothing but gates. It keeps the order, so needs no pruning.
 */
static const nqv_assertion *wp_gates(nqv_context *ctx, const list *steps, size_t from, size_t to,
                                     uint64_t rounds, const nqv_assertion *post)
{
    size_t count = 0;
    const placed *gates = program_live_gates(ctx, steps, NULL, from, to, &count);
    nqv_assertion *pre = gates ? assertion_empty(ctx) : NULL;
    tally members = tally_begin(ctx);
    for (size_t i = 0; pre && i < post->count; i++) {
        member next = post->members[i];
        next.p = predicate_conjugate(ctx, next.p, gates, count, rounds);
        pre = assertion_add(ctx, pre, next);
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return pre;
}

typedef const predicate *(*qubit_map)(nqv_context *, const predicate *, const qubit_list *);

static const nqv_assertion *wp_map(nqv_context *ctx, wp_run *run, qubit_map map,
                                   const qubit_list *targets, const nqv_assertion *post)
{
    nqv_assertion *images = assertion_empty(ctx);
    tally members = tally_begin(ctx);
    for (size_t i = 0; i < post->count; i++) {
        images = assertion_add(
            ctx, images, (member){map(ctx, post->members[i].p, targets), post->members[i].choices});
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return post->count == 1 ? images : wp_collect(ctx, run, assertion_empty(ctx), images);
}

/* Takes the last steps before `*end` that go in one pass, and moves `*end` back over them. */
static const nqv_assertion *wp_last_steps(nqv_context *ctx, wp_run *run, const list *steps,
                                          size_t *end, const nqv_assertion *post)
{
    size_t to = *end;
    *end = program_run_start(steps, to, HAS_NON_GATE);
    if (*end < to)
        return wp_gates(ctx, steps, *end, to, 1, post);
    const nqv_program *step = steps->items[--*end];
    if (!step->only_measures)
        return wp_of(ctx, run, step, post);
    const qubit_list *measured = step->on;
    while (*end > 0 && ((const nqv_program *)steps->items[*end - 1])->only_measures)
        measured = qubits_union(ctx, measured, ((const nqv_program *)steps->items[--*end])->on);
    return wp_map(ctx, run, predicate_dephase, measured, post);
}

static const nqv_assertion *wp_sequence(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                        const nqv_assertion *post)
{
    const list *steps = program_steps(ctx, program);
    scope temporaries = scope_open(ctx);
    for (size_t end = steps ? steps->count : 0; end > 0 && post;) {
        context_stage(ctx, "computing preconditions", 1 - (double)end / (double)steps->count);
        post = scope_keep(ctx, temporaries, wp_last_steps(ctx, run, steps, &end, post));
    }
    return steps ? post : NULL;
}

/* xp.(S0 □ S1).M = xp.S0.M ∪ xp.S1.M */
static const nqv_assertion *wp_choice(nqv_context *ctx, wp_run *run, const nqv_program *choice,
                                      const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    nqv_assertion *pre = assertion_empty(ctx);
    tally branches = tally_begin(ctx);
    for (size_t i = 0; pre && i < choice->count; i++) {
        const nqv_assertion *branch = wp_of(ctx, run, choice->parts[i], post);
        if (run->traced && choice->count > 1)
            branch = wp_chosen(ctx, run, scheduler_branch(ctx, i), branch);
        pre = scope_keep(ctx, temporaries, wp_collect(ctx, run, pre, branch));
        tally_next(ctx, &branches);
    }
    tally_end(ctx, branches);
    return pre;
}

const nqv_assertion *wp_guard(nqv_context *ctx, wp_run *run, const nqv_program *guarded,
                              const nqv_assertion *then_cases, const nqv_assertion *else_cases)
{
    scope temporaries = scope_open(ctx);
    nqv_assertion *pre = then_cases && else_cases ? assertion_empty(ctx) : NULL;
    tally pairs = tally_begin(ctx);
    for (size_t i = 0; pre && i < then_cases->count * else_cases->count; i++) {
        member a = then_cases->members[i / else_cases->count];
        member b = else_cases->members[i % else_cases->count];
        member sum = {
            predicate_measure(ctx, program_measurement(guarded), guarded->targets, a.p, b.p),
            scheduler_join(ctx, a.choices, b.choices)};
        pre = run && i > 0
                  ? wp_collect(ctx, run, pre, assertion_add(ctx, assertion_empty(ctx), sum))
                  : assertion_add(ctx, pre, sum);
        pre = scope_keep(ctx, temporaries, pre);
        tally_next(ctx, &pairs);
    }
    tally_end(ctx, pairs);
    return pre;
}

const nqv_assertion *wp_rounds(nqv_context *ctx, wp_run *run, const nqv_program *loop, size_t first,
                               size_t end, const nqv_assertion *rest, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    for (size_t i = end; i-- > first;) {
        if (run->traced && program_has(loop, HAS_CHOICE))
            rest = wp_chosen(ctx, run, scheduler_token(ctx, MARK_NEXT), rest);
        rest = scope_keep(ctx, temporaries,
                          wp_guard(ctx, run, loop, wp_of(ctx, run, loop->parts[i], rest), post));
    }
    return rest;
}

/* xp.(if M then S1 else S0 end).N = K1†(xp.S1.N) + K0†(xp.S0.N) */
static const nqv_assertion *wp_if(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                  const nqv_assertion *one)
{
    tally branches = tally_begin(ctx);
    const nqv_assertion *then_cases = wp_of(ctx, run, program->parts[0], one);
    tally_next(ctx, &branches);
    const nqv_assertion *else_cases = wp_of(ctx, run, program->parts[1], one);
    tally_next(ctx, &branches);
    tally_end(ctx, branches);
    return wp_guard(ctx, run, program, then_cases, else_cases);
}

/* An `if` or a loop adds up its outcomes, so it takes one member at a time: to mix members across
 * the outcomes would give too little. */
static const nqv_assertion *wp_by_member(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                         const nqv_assertion *post)
{
    bool is_if = program->kind == NQV_STATEMENT_IF;
    if (!is_if && !run->loops)
        return fail(ctx, NQV_ERROR_PROOF, "wp alone cannot derive a loop");
    scope temporaries = scope_open(ctx);
    nqv_assertion *pre = assertion_empty(ctx);
    tally members = tally_begin(ctx);
    for (size_t i = 0; pre && i < post->count; i++) {
        const nqv_assertion *one = assertion_of(ctx, post->members[i].p);
        const nqv_assertion *cases =
            is_if ? wp_if(ctx, run, program, one) : run->loops(ctx, run, program, one);
        nqv_assertion *chosen = cases ? assertion_empty(ctx) : NULL;
        for (size_t j = 0; chosen && j < cases->count; j++)
            chosen = assertion_add(
                ctx, chosen,
                (member){cases->members[j].p,
                         scheduler_join(ctx, cases->members[j].choices, post->members[i].choices)});
        pre = scope_keep(ctx, temporaries, i == 0 ? chosen : wp_collect(ctx, run, pre, chosen));
        tally_next(ctx, &members);
    }
    tally_end(ctx, members);
    return pre;
}

static const nqv_assertion *marked(nqv_context *ctx, const wp_run *run, const nqv_program *repeat,
                                   scheduler_mark mark, const nqv_assertion *set)
{
    bool recorded = run->traced && program_has(repeat, HAS_CHOICE);
    return recorded ? wp_chosen(ctx, run, scheduler_token(ctx, mark), set) : set;
}

/* An earlier set of a repeat, moved on at each power of two, which finds any period (Brent). */
typedef struct landmark {
    const char *holder; /* an object that outlives the rounds */
    const nqv_assertion *set;
    uint64_t left;
    double rounding;
} landmark;

/* The rounds that can be left out because the set has come again. Each period that is left out
 * adds only its rounding, since wp does not expand distances. */
static uint64_t rounds_to_skip(nqv_context *ctx, const nqv_assertion *earlier,
                               const nqv_assertion *now, uint64_t period, uint64_t left,
                               double rounding)
{
    if (left < period || !wp_stationary(ctx, earlier, now, rounding))
        return 0;
    uint64_t periods = left / period;
    ctx->rounding += 3 * (double)periods * (rounding + DBL_EPSILON);
    return periods * period;
}

static uint64_t follow_mark(nqv_context *ctx, landmark *mark, const nqv_assertion *now,
                            uint64_t done, uint64_t left)
{
    uint64_t period = mark->left - left;
    uint64_t skipped =
        period > 1 && period <= LONGEST_PERIOD
            ? rounds_to_skip(ctx, mark->set, now, period, left, ctx->rounding - mark->rounding)
            : 0;
    if (skipped == 0 && (done & (done - 1)) == 0) {
        object_drop(mark->holder, mark->set);
        *mark = (landmark){mark->holder, object_hold(mark->holder, now), left, ctx->rounding};
    }
    return skipped;
}

static const nqv_assertion *wp_repeat(nqv_context *ctx, wp_run *run, const nqv_program *repeat,
                                      const nqv_assertion *post)
{
    if (repeat->count == 1 && !program_has(repeat->parts[0], HAS_NON_GATE)) {
        const list *steps = program_steps(ctx, repeat->parts[0]);
        return steps ? wp_gates(ctx, steps, 0, steps->count, repeat->rounds, post) : NULL;
    }
    uint64_t watched = run->side == BOUND_UPPER && run->traced && program_has(repeat, HAS_CHOICE)
                           ? WORTH_WATCHING_FOR_SCHEDULER
                           : WORTH_WATCHING;
    bool watching = repeat->count == 1 && repeat->rounds > watched && !(run->grain > 0);
    double started = ctx->work;
    landmark mark = {object_new(ctx, 1), post, repeat->rounds, ctx->rounding};
    scope temporaries = scope_open(ctx);
    const nqv_assertion *pre = marked(ctx, run, repeat, MARK_CLOSE, post);
    for (uint64_t left = repeat->rounds; pre && left-- > 0;) {
        double before = ctx->rounding;
        const nqv_assertion *next =
            wp_of(ctx, run, program_body(repeat, left), marked(ctx, run, repeat, MARK_NEXT, pre));
        if (watching && left > WORTH_WATCHING) {
            left -= rounds_to_skip(ctx, pre, next, 1, left, ctx->rounding - before);
            left -= follow_mark(ctx, &mark, next, repeat->rounds - left, left);
        }
        program_pace(ctx, repeat, repeat->rounds - left, started);
        pre = scope_keep(ctx, temporaries, next);
    }
    return marked(ctx, run, repeat, MARK_OPEN, pre);
}

static const nqv_assertion *wp_statement(nqv_context *ctx, wp_run *run, const nqv_program *program,
                                         const nqv_assertion *post)
{
    if (program->only_measures)
        return wp_map(ctx, run, predicate_dephase, program->on, post);
    switch (program->kind) {
    case NQV_STATEMENT_ABORT:
        return assertion_add(
            ctx, assertion_empty(ctx),
            (member){predicate_scalar(ctx, run->mode == NQV_PARTIAL), post->members[0].choices});
    case NQV_STATEMENT_INIT:
        return wp_map(ctx, run, predicate_reset, program->on, post);
    case NQV_STATEMENT_CHOICE:
        return wp_choice(ctx, run, program, post);
    case NQV_STATEMENT_IF:
    case NQV_STATEMENT_WHILE:
        return wp_by_member(ctx, run, program, post);
    case NQV_STATEMENT_REPEAT:
        return wp_repeat(ctx, run, program, post);
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        return wp_of(ctx, run, program->parts[0], post);
    default:
        return wp_sequence(ctx, run, program, post);
    }
}

const nqv_assertion *wp_of(nqv_context *ctx, wp_run *run, const nqv_program *program,
                           const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *observed = assertion_qubits(ctx, post);
    if (!program || !observed || !context_spend(ctx, 1))
        return scope_keep(ctx, temporaries, NULL);

    if (program_is_dead(program, observed))
        return scope_keep(
            ctx, temporaries,
            wp_chosen(ctx, run, run->traced ? scheduler_first_branches(ctx, program) : NULL, post));
    const nqv_assertion *pre = wp_statement(ctx, run, program, post);
    bool grows = program->kind == NQV_STATEMENT_CHOICE || program->kind == NQV_STATEMENT_IF;
    return scope_keep(ctx, temporaries,
                      grows && pre && pre->count > post->count ? wp_thin(ctx, run, pre) : pre);
}
