#include "semantics/run.h"

#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "program/live.h"
#include "semantics/channel.h"
#include "semantics/limit.h"

/* A repeat is looked at for a fixed point in this round, then at each power of two, if it is small.
 */
#define FIRST_WATCHED_ROUND 64
#define MOST_WATCHED_QUBITS 8

/* Weight below this is left pending. */
#define SPENT_WEIGHT 1e-17

/* The work that following a loop round by round may take. It does not scale with the effort, so
 * that a counterexample checks the same under any settings. */
#define ITERATION_WORK 2e9

/* The first round after which what is left is tested for being trapped; then twice as late. */
#define FIRST_TRAP_TEST 8
#define MOST_TRAPPED_VECTORS 256

/* A loop that loses less than this share in thousands of rounds is followed no further: all the
 * rounds that the work allows would not show more than a tolerance. */
#define FIRST_PACE_TEST 4096
#define HOPELESS_SHARE 1e-10

/* A loop on more qubits than this may have very many Kraus operators, so it first gets some plain
 * rounds, in which most loops end. One with inner loops does if they could not be solved beside its
 * reference qubits. */
#define MOST_QUBITS_SOLVED_FIRST 3
#define QUICK_ROUNDS 128

/* The loop's own live qubits, whose Kraus operators are needed; and those of the whole state. */
#define MOST_LOOP_QUBITS 7
#define MOST_STATE_QUBITS 9

static const nqv_state *compacted(nqv_context *ctx, const execution *run, const nqv_state *state)
{
    return run->spans_only ? state_compact(ctx, state) : state_condense(ctx, state);
}

static const nqv_state *run_gates(nqv_context *ctx, const list *steps, const list *liveness,
                                  size_t from, size_t to, uint64_t rounds, const nqv_state *state)
{
    size_t count = 0;
    const placed *gates = program_live_gates(ctx, steps, liveness, from, to, &count);
    return gates ? state_apply(ctx, state, gates, count, rounds, ABSENT_ZERO) : NULL;
}

static const nqv_state *run_sequence(nqv_context *ctx, execution *run, const nqv_program *program,
                                     const nqv_state *state, const qubit_list *live)
{
    const list *steps = program_steps(ctx, program);
    const list *liveness = program_liveness(ctx, steps, live);
    scope temporaries = scope_open(ctx);
    for (size_t from = 0, to = 0; liveness && state && from < steps->count; from = to) {
        context_stage(ctx, "running the program", (double)from / (double)steps->count);
        to = program_run_end(steps, from, HAS_NON_GATE);
        state = to > from
                    ? run_gates(ctx, steps, liveness, from, to, 1, state)
                    : run_program(ctx, run, steps->items[to++], state, live_after(liveness, from));
        state = scope_keep(ctx, temporaries, state);
    }
    return liveness ? state : NULL;
}

static const nqv_state *run_branch(nqv_context *ctx, execution *run, const nqv_program *program,
                                   outcome which, const nqv_state *state, const qubit_list *live)
{
    scope temporaries = scope_open(ctx);
    const nqv_program *branch = program->parts[which];
    state = state_project(ctx, state, program_kraus(program, which), ABSENT_ZERO);
    if (!run->spans_only)
        state = scope_keep(ctx, temporaries, state_thin(ctx, state));
    state = state_keep(ctx, state, program_live(ctx, branch, live));
    return scope_keep(ctx, temporaries,
                      state_keep(ctx, run_program(ctx, run, branch, state, live), live));
}

/* ⟦if M then S1 else S0 end⟧ = ⟦S1⟧∘K1 + ⟦S0⟧∘K0 */
static const nqv_state *run_if(nqv_context *ctx, execution *run, const nqv_program *program,
                               const nqv_state *state, const qubit_list *live)
{
    const nqv_state *then_part = run_branch(ctx, run, program, OUTCOME_THEN, state, live);
    const nqv_state *else_part = run_branch(ctx, run, program, OUTCOME_ELSE, state, live);
    return compacted(ctx, run, state_join(ctx, then_part, else_part, ABSENT_ZERO));
}

/* A bound on the trace norm of a − b on the live qubits; infinite if that would be costly. */
static double distance_between(nqv_context *ctx, const nqv_state *a, const nqv_state *b,
                               const qubit_list *live)
{
    if (live->count > MOST_WATCHED_QUBITS)
        return INFINITY;
    const predicate *first =
        state_predicate(ctx, state_extend(ctx, state_keep(ctx, a, live), live, ABSENT_ZERO));
    const predicate *second =
        state_predicate(ctx, state_extend(ctx, state_keep(ctx, b, live), live, ABSENT_ZERO));
    const predicate *difference = predicate_add(ctx, first, -1, second);
    return difference ? ldexp(operator_norm(ctx, difference->op), (int)live->count) : INFINITY;
}

/* Once a round leaves the state as it is, the others move it by no more than that one did. */
static const nqv_state *run_repeat(nqv_context *ctx, execution *run, const nqv_program *repeat,
                                   const nqv_state *state, const qubit_list *live)
{
    live = program_live(ctx, repeat, live);
    if (repeat->count == 1 && !program_has(repeat->parts[0], HAS_NON_GATE)) {
        const list *steps = program_steps(ctx, repeat->parts[0]);
        const list *liveness = program_liveness(ctx, steps, live);
        if (!liveness || repeat->rounds == 0)
            return liveness ? state : NULL;
        return run_gates(ctx, steps, liveness, 0, steps->count, repeat->rounds, state);
    }
    double started = ctx->work;
    scope temporaries = scope_open(ctx);
    for (uint64_t round = 0; round < repeat->rounds && state && state->count > 0; round++) {
        program_pace(ctx, repeat, round, started);
        double before = ctx->rounding;
        double pending = run->pending;
        const nqv_state *next = run_program(ctx, run, program_body(repeat, round), state, live);
        bool watched = round >= FIRST_WATCHED_ROUND && (round & (round - 1)) == 0 &&
                       repeat->count == repeat->prefix + 1 && round >= repeat->prefix &&
                       run->pending == pending && !run->spans_only;
        double rounding = ctx->rounding - before;
        double moved = watched ? distance_between(ctx, state, next, live) : INFINITY;
        state = scope_keep(ctx, temporaries, next);
        if (moved <= 2 * rounding) {
            ctx->rounding += (double)(repeat->rounds - round) * (moved + rounding);
            break;
        }
    }
    return state;
}

/* A state part of the way through a loop. */
typedef struct passage {
    const nqv_state *inside;
    const nqv_state *exited;
} passage;

/* Takes the rounds from `first` up to `end` of a loop. What it makes stays in the caller's scope.
 */
static passage run_rounds(nqv_context *ctx, execution *run, const nqv_program *loop, size_t first,
                          size_t end, passage start, const qubit_list *live)
{
    passage at = start;
    for (size_t i = first; i < end; i++) {
        const nqv_state *leaving =
            state_project(ctx, at.inside, program_kraus(loop, OUTCOME_ELSE), ABSENT_ZERO);
        const nqv_state *staying =
            state_project(ctx, at.inside, program_kraus(loop, OUTCOME_THEN), ABSENT_ZERO);
        at.exited = compacted(ctx, run, state_join(ctx, at.exited, leaving, ABSENT_ZERO));
        staying = state_keep(ctx, run_program(ctx, run, loop->parts[i], staying, live), live);
        at.inside = compacted(ctx, run, staying);
    }
    return at;
}

/* The span of all that ever leaves the cycle from the span of the state; NULL, without failing, if
 * the span inside grows past `most` vectors. */
static const nqv_state *span_of_exits(nqv_context *ctx, const nqv_program *loop,
                                      const nqv_state *state, const qubit_list *live, size_t most)
{
    scope temporaries = scope_open(ctx);
    execution spans = {.spans_only = true};
    const nqv_state *span = state_basis(ctx, state, ABSENT_ZERO);
    while (span && span->count <= most) {
        passage next = run_rounds(ctx, &spans, loop, loop->prefix, loop->count,
                                  (passage){span, state_null(ctx)}, live);
        const nqv_state *larger =
            state_basis(ctx, state_join(ctx, span, next.inside, ABSENT_ZERO), ABSENT_ZERO);
        if (larger && larger->count == span->count)
            return scope_keep(ctx, temporaries, state_basis(ctx, next.exited, ABSENT_ZERO));
        span = scope_keep(ctx, temporaries, larger);
    }
    return scope_keep(ctx, temporaries, NULL);
}

/* Whether no amplitude ever leaves. */
static bool is_trapped(nqv_context *ctx, const nqv_program *loop, const nqv_state *state,
                       const qubit_list *live)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    execution spans = {.spans_only = true};
    passage next = run_rounds(ctx, &spans, loop, loop->prefix, loop->count,
                              (passage){state, state_null(ctx)}, live);
    const nqv_state *exits = next.exited && next.exited->count == 0
                                 ? span_of_exits(ctx, loop, state, live, MOST_TRAPPED_VECTORS)
                                 : NULL;
    (void)tally_take(ctx, unused);
    return scope_truth(ctx, temporaries, exits && exits->count == 0);
}

/* Follows the cycle for at most so many rounds. What is trapped on the way is dropped. */
static passage iterated(nqv_context *ctx, execution *run, const nqv_program *loop, passage at,
                        const qubit_list *live, uint64_t rounds)
{
    scope temporaries = scope_open(ctx);
    double started = ctx->work;
    uint64_t test = FIRST_TRAP_TEST;
    double weight = state_trace(at.inside);
    for (uint64_t round = 1; round <= rounds && state_trace(at.inside) > SPENT_WEIGHT &&
                             ctx->work - started < ITERATION_WORK;
         round++) {
        at = run_rounds(ctx, run, loop, loop->prefix, loop->count, at, live);
        list *both = list_new(ctx);
        list_push(ctx, both, at.inside);
        list_push(ctx, both, at.exited);
        if (!scope_keep(ctx, temporaries, both))
            return (passage){NULL, NULL};
        if (round == test && at.inside->count > 0 && is_trapped(ctx, loop, at.inside, live)) {
            at.inside = state_null(ctx);
            ctx->assumed = true;
        }
        if (round == test) {
            if (round >= FIRST_PACE_TEST && state_trace(at.inside) > (1 - HOPELESS_SHARE) * weight)
                break;
            weight = state_trace(at.inside);
            test *= 2;
        }
    }
    return at;
}

static cycle_kraus kraus_of(nqv_context *ctx, execution run, const nqv_program *loop,
                            const qubit_list *system, const qubit_list *reference)
{
    tally error = tally_begin(ctx);
    passage once = {state_entangled(ctx, reference, system, 1), state_null(ctx)};
    once = run_rounds(ctx, &run, loop, loop->prefix, loop->count, once,
                      qubits_union(ctx, system, qubits_set(ctx, reference)));
    cycle_kraus kraus = {channel_kraus(ctx, once.inside, reference, system),
                         channel_kraus(ctx, once.exited, reference, system), 0};
    kraus.error = tally_take(ctx, error) + run.pending;
    return kraus;
}

/* NULL, without failing, if the loop is too large for its limit, or that is not accurate. */
static const nqv_state *run_to_limit(nqv_context *ctx, const nqv_program *loop,
                                     const nqv_state *input, const qubit_list *live)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *system = qubits_common(ctx, loop->on, live);
    const qubit_list *on = qubits_union(ctx, input->on, system);
    if (!on || system->count > MOST_LOOP_QUBITS || on->count > MOST_STATE_QUBITS)
        return scope_keep(ctx, temporaries, NULL);
    const qubit_list *reference = qubits_fresh(ctx, system, qubits_union(ctx, live, loop->on));
    cycle_kraus kraus = kraus_of(ctx, (execution){0}, loop, system, reference);
    cycle_kraus spans = kraus_of(ctx, (execution){.spans_only = true}, loop, system, reference);
    if (!kraus.rounds || !kraus.exits || !spans.rounds || !spans.exits)
        return scope_keep(ctx, temporaries, NULL);
    return scope_keep(ctx, temporaries, limit_of(ctx, kraus, spans, system, input));
}

/* ⟦while M do S end⟧ = Σ K0∘(⟦S⟧∘K1)^i */
static const nqv_state *run_loop(nqv_context *ctx, execution *run, const nqv_program *loop,
                                 const nqv_state *input, const qubit_list *live)
{
    live = program_live(ctx, loop, live);
    passage at = {state_compact(ctx, state_keep(ctx, input, live)), state_null(ctx)};
    at = run_rounds(ctx, run, loop, 0, loop->prefix, at, live);
    size_t most =
        program_has(loop->parts[0], HAS_LOOP) ? MOST_STATE_QUBITS / 2 : MOST_QUBITS_SOLVED_FIRST;
    if (!run->spans_only && loop->on->count > most)
        at = iterated(ctx, run, loop, at, live, QUICK_ROUNDS);
    const nqv_state *rest = NULL;
    if (at.inside && run->spans_only)
        rest = span_of_exits(ctx, loop, at.inside, live, SIZE_MAX);
    else if (at.inside && state_trace(at.inside) > SPENT_WEIGHT)
        rest = run_to_limit(ctx, loop, at.inside, live);
    if (rest)
        return state_compact(ctx, state_join(ctx, at.exited, rest, ABSENT_ZERO));
    at = iterated(ctx, run, loop, at, live, UINT64_MAX);
    run->pending += state_trace(at.inside);
    return at.inside ? at.exited : NULL;
}

static const nqv_state *run_statement(nqv_context *ctx, execution *run, const nqv_program *program,
                                      const nqv_state *state, const qubit_list *live)
{
    if (program->only_measures)
        return state_measure(ctx, state, program->on);
    switch (program->kind) {
    case NQV_STATEMENT_ABORT:
        return state_null(ctx);
    case NQV_STATEMENT_INIT:
        return compacted(ctx, run, state_forget(ctx, state, program->on));
    case NQV_STATEMENT_IF:
        return run_if(ctx, run, program, state, live);
    case NQV_STATEMENT_WHILE:
        return run_loop(ctx, run, program, state, live);
    case NQV_STATEMENT_REPEAT:
        return run_repeat(ctx, run, program, state, live);
    case NQV_STATEMENT_CHOICE:
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        return run_program(ctx, run, program->parts[0], state, live);
    default:
        return run_sequence(ctx, run, program, state, live);
    }
}

const nqv_state *run_program(nqv_context *ctx, execution *run, const nqv_program *program,
                             const nqv_state *input, const qubit_list *live)
{
    if (!program || !input || !live || !context_spend(ctx, 1))
        return NULL;
    if (input->count == 0 || program_is_dead(program, live))
        return input;
    scope temporaries = scope_open(ctx);
    return scope_keep(ctx, temporaries, run_statement(ctx, run, program, input, live));
}
