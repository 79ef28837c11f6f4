/* Loops without choice, run forward: solved if they are small, and else round by round. */
#include "linalg/rounding.h"
#include "program/live.h"
#include "semantics/run.h"

/* Weight below this is left pending. */
#define SPENT_WEIGHT 1e-17

/* The work that following a loop round by round may take. It does not scale with the effort, so
 * that a counterexample checks the same under any settings. */
#define ITERATION_WORK 2e9

/* The first round after which what is left is tested for being trapped; then twice as late. */
#define FIRST_TRAP_TEST 8
#define MOST_TRAPPED_VECTORS 256

/* A loop on more qubits than this may have very many Kraus operators, so it first gets some plain
 * rounds, in which most loops end. */
#define MOST_QUBITS_SOLVED_FIRST 3
#define QUICK_ROUNDS 128

passage run_rounds(nqv_context *ctx, execution *run, const nqv_program *loop, size_t first,
                   size_t end, passage start, const qubit_list *live)
{
    passage at = start;
    for (size_t i = first; i < end; i++) {
        const nqv_state *leaving =
            state_project(ctx, at.inside, program_kraus(loop, OUTCOME_ELSE), ABSENT_ZERO);
        const nqv_state *staying =
            state_project(ctx, at.inside, program_kraus(loop, OUTCOME_THEN), ABSENT_ZERO);
        at.exited = state_compact(ctx, state_join(ctx, at.exited, leaving, ABSENT_ZERO));
        staying = state_keep(ctx, run_program(ctx, run, loop->parts[i], staying, live), live);
        at.inside = state_compact(ctx, staying);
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
    for (uint64_t round = 1; round <= rounds && state_trace(at.inside) > SPENT_WEIGHT &&
                             ctx->work - started < ITERATION_WORK;
         round++) {
        at = run_rounds(ctx, run, loop, loop->prefix, loop->count, at, live);
        list *both = list_new(ctx);
        list_push(ctx, both, at.inside);
        list_push(ctx, both, at.exited);
        if (!scope_keep(ctx, temporaries, both))
            return (passage){NULL, NULL};
        if (round == test && is_trapped(ctx, loop, at.inside, live))
            at.inside = state_null(ctx);
        test *= round == test ? 2 : 1;
    }
    return at;
}

/* ⟦while M do S end⟧ = Σ K0∘(⟦S⟧∘K1)^i */
const nqv_state *run_loop(nqv_context *ctx, execution *run, const nqv_program *loop,
                          const nqv_state *input, const qubit_list *live)
{
    live = program_live(ctx, loop, live);
    passage at = {state_compact(ctx, state_keep(ctx, input, live)), state_null(ctx)};
    at = run_rounds(ctx, run, loop, 0, loop->prefix, at, live);
    if (!run->spans_only && loop->on->count > MOST_QUBITS_SOLVED_FIRST &&
        !program_has(loop->parts[0], HAS_LOOP))
        at = iterated(ctx, run, loop, at, live, QUICK_ROUNDS);
    const nqv_state *rest = NULL;
    if (at.inside && run->spans_only)
        rest = span_of_exits(ctx, loop, at.inside, live, SIZE_MAX);
    else if (state_trace(at.inside) > SPENT_WEIGHT)
        rest = run_to_limit(ctx, loop, at.inside, live);
    if (rest)
        return state_compact(ctx, state_join(ctx, at.exited, rest, ABSENT_ZERO));
    at = iterated(ctx, run, loop, at, live, UINT64_MAX);
    run->pending += state_trace(at.inside);
    return at.inside ? at.exited : NULL;
}
