/* Each statement, on strands. */
#include "branch/branch.h"
#include "program/live.h"

/* The gates among steps [from, to), which have nothing else. One on a bit flips it. */
static list *follow_gates(engine *run, const list *steps, const list *liveness, size_t from,
                          size_t to, uint64_t rounds, list *strands)
{
    size_t count = 0;
    const placed *live_gates = program_live_gates(run->ctx, steps, liveness, from, to, &count);
    placed *gates = live_gates ? object_cache(live_gates) : NULL;
    size_t quantum = 0;
    for (size_t i = 0; gates && strands && i < count; i++) {
        strands = strands_resolve(run, strands, gates[i].targets, run->all);
        size_t position = engine_position(run, gates[i].targets->ids[0]);
        if (!run->is_bit[position])
            gates[quantum++] = gates[i];
        for (size_t k = 0; strands && run->is_bit[position] && rounds % 2 && k < strands->count;
             k++)
            strand_note(strand_at(strands, k), position,
                        strand_at(strands, k)->notes[position] == NOTE_PLAIN);
    }
    if (!gates)
        return NULL;
    strands = strands_tidy(run, strands, qubits_none(run->ctx), run->all);
    for (size_t k = 0; strands && k < strands->count; k++)
        wave_apply(run->ctx, strand_at(strands, k)->state, gates, quantum, rounds);
    return failed(run->ctx) ? NULL : strands;
}

static list *follow_sequence(engine *run, const nqv_program *program, list *strands,
                             const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    const list *steps = program_steps(ctx, program);
    const list *liveness = program_liveness(ctx, steps, live);
    scope temporaries = scope_open(ctx);
    for (size_t from = 0, to = 0; liveness && strands && from < steps->count; from = to) {
        context_stage(ctx, "running the program", (double)from / (double)steps->count);
        to = program_run_end(steps, from, HAS_NON_GATE);
        strands = to > from ? follow_gates(run, steps, liveness, from, to, 1, strands)
                            : strands_follow(run, steps->items[to++], strands,
                                             live_after(liveness, from));
        strands = scope_keep(ctx, temporaries, strands);
    }
    return liveness ? strands : NULL;
}

static list *reset_qubit(const engine *run, list *strands, size_t position)
{
    list *reset = list_new(run->ctx);
    for (size_t i = 0; i < strands->count && strands_fit(run, reset); i++) {
        strand *halves[2] = {strand_at(strands, i), NULL};
        halves[0]->compact = false;
        if (halves[0]->notes[position] == NOTE_MEASURED ||
            !run->plan.medium->release(halves[0]->state, run->all->ids[position]))
            strand_split(run, halves[0], position, false, halves);
        for (size_t value = 0; value < 2; value++)
            if (halves[value])
                list_push(run->ctx, reset, halves[value]);
    }
    return failed(run->ctx) ? NULL : reset;
}

list *strands_reset(engine *run, list *strands, const qubit_list *listed)
{
    scope temporaries = scope_open(run->ctx);
    for (size_t k = 0; strands && listed && k < listed->count; k++) {
        size_t position = engine_position(run, listed->ids[k]);
        size_t before = strands->count;
        for (size_t i = 0; run->is_bit[position] && i < strands->count; i++)
            strand_note(strand_at(strands, i), position, NOTE_PLAIN);
        if (run->is_bit[position])
            continue;
        strands = reset_qubit(run, strands, position);
        if (strands && strands->count > before)
            strands = strands_tidy(run, strands, qubits_none(run->ctx), run->all);
        strands = scope_keep(run->ctx, temporaries, strands);
    }
    return listed ? strands : NULL;
}

static list *mark_measured(const engine *run, list *strands, const qubit_list *listed)
{
    for (size_t k = 0; k < listed->count; k++) {
        size_t position = engine_position(run, listed->ids[k]);
        for (size_t i = 0; !run->is_bit[position] && i < strands->count; i++)
            strand_note(strand_at(strands, i), position, NOTE_MEASURED);
    }
    return strands;
}

/* bit := another bit, or the outcome of a qubit. */
static list *copy_into(const engine *run, list *strands, size_t bit, const qubit_list *source)
{
    size_t position = engine_position(run, source->ids[0]);
    mark_measured(run, strands, source);
    for (size_t i = 0; i < strands->count; i++) {
        strand *noted = strand_at(strands, i);
        strand_note(noted, bit,
                    run->is_bit[position] ? noted->notes[position]
                                          : (uint32_t)(NOTE_COPY + position));
    }
    return strands;
}

static list *follow_if(engine *run, const nqv_program *program, list *strands,
                       const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    size_t bit = program->assigned ? engine_position(run, program->assigned->ids[0]) : 0;
    bool sets_bit = program->assigned && run->is_bit[bit];
    if (sets_bit && program->condition->kind == LOGIC_BIT)
        return copy_into(run, strands, bit, program->targets);
    fork_in_run fork =
        strands_fork(run, strands, program, sets_bit ? live : program_live(ctx, program, live));
    list *all = list_new(ctx);
    for (size_t which = 0; which < 2 && fork.taking[which]; which++) {
        list *part = fork.taking[which];
        for (size_t i = 0; sets_bit && i < part->count; i++)
            strand_note(strand_at(part, i), bit, which == OUTCOME_THEN ? NOTE_ONE : NOTE_PLAIN);
        all = strands_join(
            run, all, sets_bit ? part : strands_follow(run, program->parts[which], part, live));
    }
    return failed(ctx) ? NULL : all;
}

static list *follow_all_branches(engine *run, const nqv_program *choice, const list *strands,
                                 const qubit_list *live)
{
    list *all = list_new(run->ctx);
    for (size_t i = 0; all && i < choice->count; i++)
        all = strands_join(run, all,
                           strands_follow(run, choice->parts[i], strands_copy(run, strands), live));
    return strands_basis(run, strands_tidy(run, all, choice->on, live), live);
}

static list *follow_repeat(engine *run, const nqv_program *repeat, list *strands,
                           const qubit_list *live)
{
    nqv_context *ctx = run->ctx;
    live = program_live(ctx, repeat, live);
    if (repeat->count == 1 && repeat->rounds > 0 && !program_has(repeat->parts[0], HAS_NON_GATE)) {
        const list *steps = program_steps(ctx, repeat->parts[0]);
        const list *liveness = program_liveness(ctx, steps, live);
        return liveness
                   ? follow_gates(run, steps, liveness, 0, steps->count, repeat->rounds, strands)
                   : NULL;
    }
    double started = ctx->work;
    scope temporaries = scope_open(ctx);
    for (uint64_t round = 0; strands && strands->count > 0 && round < repeat->rounds; round++) {
        program_pace(ctx, repeat, round, started);
        strands = scope_keep(ctx, temporaries,
                             strands_follow(run, program_body(repeat, round), strands, live));
    }
    return strands;
}

static list *follow_statement(engine *run, const nqv_program *program, list *strands,
                              const qubit_list *live)
{
    if (program->only_measures)
        return mark_measured(run, strands, program->on);
    switch (program->kind) {
    case NQV_STATEMENT_ABORT:
        run->lost += strands_weight(strands);
        return list_new(run->ctx);
    case NQV_STATEMENT_INIT:
        return strands_reset(run, strands, qubits_common(run->ctx, program->on, live));
    case NQV_STATEMENT_IF:
        return follow_if(run, program, strands, live);
    case NQV_STATEMENT_WHILE:
        return strands_loop(run, program, strands, live);
    case NQV_STATEMENT_REPEAT:
        return follow_repeat(run, program, strands, live);
    case NQV_STATEMENT_CHOICE:
        if (program->count > 1)
            return follow_all_branches(run, program, strands, live);
        return strands_follow(run, program->parts[0], strands, live);
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        return strands_follow(run, program->parts[0], strands, live);
    default:
        return follow_sequence(run, program, strands, live);
    }
}

list *strands_follow(engine *run, const nqv_program *program, list *strands, const qubit_list *live)
{
    if (!run || !program || !strands || !live || !context_spend(run->ctx, 50))
        return NULL;
    if (strands->count == 0 || program_is_dead(program, live))
        return strands;
    scope temporaries = scope_open(run->ctx);
    strands = follow_statement(run, program, strands, live);
    return scope_keep(run->ctx, temporaries, strands_tidy(run, strands, program->on, live));
}
