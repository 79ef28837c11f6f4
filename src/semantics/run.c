#include "semantics/run.h"

#include "linalg/rounding.h"
#include "operator/hermitian.h"
#include "program/live.h"
#include "program/scheduler.h"

/* A repeat is looked at for a fixed point in this round, then at each power of two, if it is small.
 */
#define FIRST_WATCHED_ROUND 64
#define MOST_WATCHED_QUBITS 8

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
    return state_compact(ctx, state_join(ctx, then_part, else_part, ABSENT_ZERO));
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

static const nqv_state *run_statement(nqv_context *ctx, execution *run, const nqv_program *program,
                                      const nqv_state *state, const qubit_list *live)
{
    if (program->only_measures)
        return state_measure(ctx, state, program->on);
    switch (program->kind) {
    case NQV_STATEMENT_ABORT:
        return state_null(ctx);
    case NQV_STATEMENT_INIT:
        return state_compact(ctx, state_forget(ctx, state, program->on));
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

/* Pending weight could all end well. A partial triple already counts it that way. */
trial run_trial(nqv_context *ctx, nqv_mode mode, const nqv_assertion *pre,
                const nqv_program *program, const nqv_assertion *post, const nqv_state *input,
                const nqv_scheduler *scheduler)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    execution run = {0};
    const nqv_state *output = run_program(ctx, &run, scheduler_resolve(ctx, scheduler, program),
                                          input, assertion_qubits(ctx, post));
    trial result = {state_satisfaction(ctx, input, pre), state_satisfaction(ctx, output, post), 0};
    if (mode == NQV_PARTIAL && program_has(program, MAY_LOSE_WEIGHT))
        result.post += state_trace(input) - state_trace(output);
    double doubt = 2 * tally_take(ctx, error) + (mode == NQV_TOTAL ? run.pending : 0);
    result.violation = scope_number(ctx, temporaries, result.pre - result.post - doubt);
    result.post = fmin(fmax(result.post, 0), 1);
    return result;
}
