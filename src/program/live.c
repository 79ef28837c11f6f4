#include "program/live.h"

/* Rounds nested deeper than this count all their qubits as live: finding the least fixed point
 * costs a few passes for each level. */
#define MOST_ANALYSED_NESTING 6

static const qubit_list *live_in_parts(nqv_context *ctx, const nqv_program *program,
                                       const qubit_list *after)
{
    const qubit_list *live =
        program->targets ? qubits_set(ctx, program->targets) : qubits_none(ctx);
    for (size_t i = 0; i < program->count; i++)
        live = qubits_union(ctx, live, program_live(ctx, program->parts[i], after));
    return live;
}

static const qubit_list *live_in_rounds(nqv_context *ctx, const nqv_program *loop,
                                        const qubit_list *after)
{
    if (loop->nesting > MOST_ANALYSED_NESTING)
        return qubits_union(ctx, after, loop->on);
    const qubit_list *live = after;
    for (const qubit_list *known = NULL; live && live != known;) {
        known = live;
        live = qubits_union(ctx, known, live_in_parts(ctx, loop, known));
    }
    return live;
}

const qubit_list *program_live(nqv_context *ctx, const nqv_program *program,
                               const qubit_list *after)
{
    if (!program || !after || !context_spend(ctx, (double)program->count + 1))
        return NULL;
    if (program_is_dead(program, after) || program->only_measures)
        return after;
    scope temporaries = scope_open(ctx);
    const list *steps = NULL;
    switch (program->kind) {
    case NQV_STATEMENT_INIT:
        return qubits_minus(ctx, after, program->on);
    case NQV_STATEMENT_APPLY:
        return qubits_union(ctx, after, program->on);
    case NQV_STATEMENT_ABORT:
        return after;
    case NQV_STATEMENT_SEQUENCE:
        steps = program_steps(ctx, program);
        for (size_t i = steps ? steps->count : 0; i-- > 0;)
            after = scope_keep(ctx, temporaries, program_live(ctx, steps->items[i], after));
        return steps ? after : NULL;
    case NQV_STATEMENT_WHILE:
    case NQV_STATEMENT_REPEAT:
        return scope_keep(ctx, temporaries, live_in_rounds(ctx, program, after));
    default:
        return scope_keep(ctx, temporaries, live_in_parts(ctx, program, after));
    }
}

const list *program_liveness(nqv_context *ctx, const list *steps, const qubit_list *after)
{
    list *liveness = steps && after ? list_new(ctx) : NULL;
    for (size_t i = liveness ? steps->count : 0; i-- > 0 && list_push(ctx, liveness, after);)
        after = i ? program_live(ctx, steps->items[i], after) : after;
    return failed(ctx) ? NULL : liveness;
}

const placed *program_live_gates(nqv_context *ctx, const list *steps, const list *liveness,
                                 size_t from, size_t to, size_t *count)
{
    placed *gates = steps ? array_new(ctx, to - from, sizeof *gates) : NULL;
    *count = 0;
    for (size_t i = from; gates && i < to; i++) {
        const nqv_program *step = steps->items[i];
        if (step->kind == NQV_STATEMENT_APPLY &&
            (!liveness || !program_is_dead(step, live_after(liveness, i))))
            gates[(*count)++] = (placed){step->gate, step->targets};
    }
    return gates;
}

size_t program_run_end(const list *steps, size_t from, unsigned features)
{
    while (from < steps->count && !program_has(steps->items[from], features))
        from++;
    return from;
}

size_t program_run_start(const list *steps, size_t to, unsigned features)
{
    while (to > 0 && !program_has(steps->items[to - 1], features))
        to--;
    return to;
}
