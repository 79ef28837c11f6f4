/* The public functions for outcomes, and the runs that are tried for them. */
#include "base/call.h"
#include "outcomes/outcomes.h"
#include "train/medium.h"
#include "verify/derive.h"

/* A loop on so few qubits is solved, and only followed for as long as it takes to see its values.
 */
#define FEW_QUBITS 6
#define FEW_ROUNDS 2000

/* If there are too many schedulers to follow, these show which values there are. */
#define BEAM 32

/* The work for one run, for each statement. */
#define WORK_PER_STATEMENT 4e4

static nqv_outcomes *by_plan(nqv_context *ctx, run_plan plan, const nqv_program *program,
                             const qubit_list *bits, size_t most, size_t qubits)
{
    scope temporaries = scope_open(ctx);
    double each =
        WORK_PER_STATEMENT + (plan.medium == &dense_medium ? 16 * exp2((double)qubits) : 0);
    budget allowed = context_budget_begin(ctx, 2 * BASE_WORK + each * program->statements);
    ctx->rounding = 0;
    const qubit_list *observed = qubits_set(ctx, bits);
    engine *run = engine_new(ctx, plan, program, qubits_none(ctx), observed);
    if (run)
        run->may_abandon = true;
    bool outer = assumption_begin(ctx);
    const list *worlds = worlds_of(run, program, strands_start(run, NULL, 0), observed);
    bool assumes = assumption_take(ctx, outer);
    context_budget_end(ctx, allowed);
    nqv_outcomes *table = worlds ? outcomes_of_worlds(run, worlds, bits, most) : NULL;
    if (table)
        table->assumes = assumes;
    return scope_keep(ctx, temporaries, table);
}

static nqv_outcomes *by_any_medium(nqv_context *ctx, run_plan plan, const nqv_program *program,
                                   const qubit_list *bits, size_t most, size_t qubits)
{
    if (qubits >= LEAST_TRAIN_QUBITS) {
        plan.medium = &train_medium;
        plan.room = train_room_for(qubits);
        nqv_outcomes *table = by_plan(ctx, plan, program, bits, most, qubits);
        if (table || qubits > LIMIT_INDEX_BITS || !context_recover(ctx))
            return table;
    }
    plan.medium = &dense_medium;
    return by_plan(ctx, plan, program, bits, most, qubits);
}

static void forget_ranges(nqv_outcomes *table)
{
    table->rest = table->endless = (chance_range){0, 1, 1};
    table->unlisted = 1;
    for (size_t k = 0; k < table->rows->count; k++)
        ((outcome_row *)object_cache(table->rows->items[k]))->chance = table->rest;
}

static const nqv_outcomes *outcomes_of(nqv_context *ctx, const nqv_program *given,
                                       const qubit_list *bits, size_t most)
{
    const qubit_list *all = qubits_union(ctx, given->on, qubits_set(ctx, bits));
    if (!all)
        return NULL;
    const nqv_program *steps[] = {
        program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_INIT, .targets = all}),
        program_without_hints(ctx, given),
        program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_MEASURE, .targets = bits})};
    const nqv_program *program = program_sequence(ctx, steps, 3);
    const qubit_list *quantum = program ? program_quantum(ctx, program) : NULL;
    if (!quantum)
        return NULL;
    run_plan plan = {.rounds = quantum->count <= FEW_QUBITS ? FEW_ROUNDS : 0};
    nqv_outcomes *table = by_any_medium(ctx, plan, program, bits, most, quantum->count);
    if (!table && program_has(program, HAS_CHOICE) && context_recover(ctx)) {
        plan.beam = BEAM;
        table = by_any_medium(ctx, plan, program, bits, most, quantum->count);
        if (table)
            forget_ranges(table);
    }
    if (table && nqv_outcomes_doubt(table) > ctx->tolerance)
        outcomes_narrow(ctx, table, program, bits);
    return table;
}

nqv_status nqv_outcomes_find(nqv_context *ctx, const nqv_program *program, const char *bits,
                             size_t most, nqv_outcomes **outcomes)
{
    call frame = call_begin(ctx);
    const nqv_outcomes *found = NULL;
    if (call_needs(ctx, program) && call_given(ctx, outcomes, "the result"))
        found = outcomes_of(ctx, program, qubits_parse(ctx, bits), most);
    if (outcomes)
        *outcomes = call_result(ctx, found);
    return call_status(ctx, frame);
}

size_t nqv_outcomes_count(const nqv_outcomes *outcomes)
{
    return outcomes ? outcomes->rows->count : 0;
}

const char *nqv_outcomes_value(const nqv_outcomes *outcomes, size_t index)
{
    return index < nqv_outcomes_count(outcomes)
               ? ((const outcome_row *)outcomes->rows->items[index])->value
               : NULL;
}

static chance_range range_at(const nqv_outcomes *outcomes, size_t index)
{
    if (index < nqv_outcomes_count(outcomes))
        return ((const outcome_row *)outcomes->rows->items[index])->chance;
    if (!outcomes || index < NQV_OUTCOMES_REST)
        return (chance_range){0, 0, 0};
    return index == NQV_OUTCOMES_REST ? outcomes->rest : outcomes->endless;
}

double nqv_outcomes_least(const nqv_outcomes *outcomes, size_t index)
{
    return range_at(outcomes, index).least;
}

double nqv_outcomes_greatest(const nqv_outcomes *outcomes, size_t index)
{
    return range_at(outcomes, index).greatest;
}

double nqv_outcomes_doubt(const nqv_outcomes *outcomes)
{
    double doubt = fmax(range_at(outcomes, NQV_OUTCOMES_REST).doubt,
                        range_at(outcomes, NQV_OUTCOMES_ENDLESS).doubt);
    for (size_t k = 0; k < nqv_outcomes_count(outcomes); k++)
        doubt = fmax(doubt, range_at(outcomes, k).doubt);
    return doubt;
}

double nqv_outcomes_unlisted(const nqv_outcomes *outcomes)
{
    return outcomes ? outcomes->unlisted : 0;
}

const char *nqv_outcomes_assumption(const nqv_outcomes *outcomes)
{
    if (!outcomes)
        return NULL;
    return outcomes->assumes ? ASSUMPTION_TEXT : "";
}

void nqv_outcomes_release(nqv_outcomes *outcomes)
{
    object_release(outcomes);
}
