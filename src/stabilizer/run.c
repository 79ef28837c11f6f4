#include "stabilizer/run.h"

#include "linalg/rounding.h"

/* Branches that leave different tableaux are kept apart, up to this many. */
#define MOST_TABLEAUX 64

void survey_charge(survey *all, double deviation)
{
    all->ctx->rounding += 2 * deviation;
    if (all->open_loops > 0 && deviation > NEGLIGIBLE_AMPLITUDE)
        give_up(all->ctx, "an operation in a loop is %.1e away from a Clifford one", deviation);
    all->ctx->assumed |= all->open_loops > 0 && deviation > 0;
}

/* Two Paulis at one place make a third, so nothing needs to keep them apart. */
void survey_strike(survey *all, tableau *state, const qubit *ids, size_t count, bool only_flips)
{
    sign parts[2 * MOST_CLIFFORD_QUBITS] = {0};
    if (count > MOST_CLIFFORD_QUBITS) {
        give_up(all->ctx, "a fault strikes more than %d qubits", MOST_CLIFFORD_QUBITS);
        return;
    }
    for (size_t number = 1; number <= fault_paulis(count, only_flips); number++) {
        sign happens =
            sign_atom(all->signs, (atom){.kind = ATOM_FAULT, .allowance = all->allowance});
        for (size_t k = 0; k < 2 * count; k++)
            parts[k] = number >> k & 1 ? sign_xor(all->signs, parts[k], happens) : parts[k];
    }
    for (size_t k = 0; k < count; k++) {
        tableau_x(state, ids[k], parts[2 * k]);
        tableau_z(state, ids[k], parts[2 * k + 1]);
    }
}

static void record(survey *all, event happened)
{
    event *room = array_grow(all->ctx, all, all->events, all->event_count, &all->event_capacity,
                             sizeof *room);
    if (room) {
        all->events = room;
        room[all->event_count++] = happened;
    }
}

sign states_reached(survey *all, const list *states)
{
    sign any = SIGN_NEVER;
    for (size_t i = 0; i < states_count(all, states); i++)
        any = sign_or(all->signs, any, state_at(states, i)->reached);
    return any;
}

void states_gather(survey *all, list *states, const list *added)
{
    for (size_t i = 0; states && i < states_count(all, added); i++) {
        size_t home = 0;
        while (home < states->count && !tableau_absorb(state_at(states, home), added->items[i]))
            home++;
        if (home == MOST_TABLEAUX)
            give_up(all->ctx, "the branches leave more than %d different tableaux", MOST_TABLEAUX);
        if (home == states->count)
            list_push(all->ctx, states, added->items[i]);
    }
}

/* Moves the runs in which `when` is true out of a tableau, into a list. */
static void split_off(survey *all, tableau *state, sign when, list *taken)
{
    sign reached = sign_and(all->signs, state->reached, when);
    if (reached != SIGN_NEVER)
        list_push(all->ctx, taken, tableau_copy(state, reached));
    state->reached = sign_and(all->signs, state->reached, when ^ 1);
}

list *survey_branch(survey *all, const nqv_program *guarded, list *states)
{
    list *taken = list_new(all->ctx);
    list *left = list_new(all->ctx);
    for (size_t i = 0; i < states_count(all, states); i++) {
        tableau *state = state_at(states, i);
        sign holds = survey_test(all, state, guarded);
        record(all, (event){state->reached, holds, 0});
        if (holds == SIGN_ALWAYS) {
            list_push(all->ctx, taken, state);
            continue;
        }
        split_off(all, state, holds, taken);
        if (state->reached != SIGN_NEVER)
            list_push(all->ctx, left, state);
    }
    if (failed(all->ctx))
        return NULL;
    for (states->count = 0; states->count < left->count; states->count++)
        states->items[states->count] = left->items[states->count];
    return taken;
}

static list *run_if(survey *all, const nqv_program *guarded, list *states)
{
    list *taken = survey_branch(all, guarded, states);
    taken = survey_run(all, guarded->parts[OUTCOME_THEN], taken);
    list *ends = list_new(all->ctx);
    states_gather(all, ends, survey_run(all, guarded->parts[OUTCOME_ELSE], states));
    states_gather(all, ends, taken);
    return ends;
}

static list *run_choice(survey *all, const nqv_program *choice, list *states)
{
    list *ends = list_new(all->ctx);
    for (size_t branch = 0; branch < choice->count && !failed(all->ctx); branch++) {
        scope temporaries = scope_open(all->ctx);
        sign goes_on = branch + 1 < choice->count
                           ? sign_atom(all->signs, (atom){.kind = ATOM_CHOICE})
                           : SIGN_NEVER;
        list *taken = list_new(all->ctx);
        for (size_t i = 0; i < states_count(all, states); i++)
            split_off(all, state_at(states, i), goes_on ^ 1, taken);
        record(all, (event){states_reached(all, taken), SIGN_NEVER, branch});
        states_gather(all, ends, survey_run(all, choice->parts[branch], taken));
        scope_close(all->ctx, temporaries);
    }
    return ends;
}

static list *run_repeat(survey *all, const nqv_program *repeat, list *states)
{
    scope temporaries = scope_open(all->ctx);
    double started = all->ctx->work;
    for (uint64_t round = 0; round < repeat->rounds && states_count(all, states) > 0; round++) {
        program_pace(all->ctx, repeat, round, started);
        states =
            scope_keep(all->ctx, temporaries, survey_run(all, program_body(repeat, round), states));
    }
    return states;
}

static list *run_faults(survey *all, const nqv_program *faults, list *states)
{
    const qubit_list *outer = all->counter;
    uint32_t outer_allowance = all->allowance;
    const qubit_list *own = qubits_set(all->ctx, faults->counter);
    all->counter = outer ? qubits_union(all->ctx, outer, own) : own;
    all->allowance =
        outer && !outer_allowance ? 0 : allowance_begin(all->signs, faults->most_faults);
    states = survey_run(all, faults->parts[0], states);
    allowance_end(all->signs, all->allowance);
    all->allowance = outer_allowance;
    all->counter = outer;
    return states;
}

/* Gates that are each negligibly far from a Clifford gate may not be so together. */
static void add_drift(survey *all, const nqv_operator *op, double deviation)
{
    if (all->open_loops == 0 || deviation <= clifford_rounding(op->qubits))
        return;
    all->drift += deviation;
    if (all->drift > NEGLIGIBLE_AMPLITUDE)
        give_up(all->ctx, "the gates of a loop's round are together too far from Clifford gates");
}

static void apply_gate(survey *all, tableau *state, const nqv_program *step, const nqv_operator *op,
                       const qubit *ids)
{
    survey_charge(all, op->uncertainty);
    if (op->form == FORM_TENSOR) {
        apply_gate(all, state, step, op->left, ids);
        apply_gate(all, state, step, op->right, ids + op->left->qubits);
    }
    if (op->form == FORM_TENSOR || operator_is_scalar(op))
        return;
    struct known_gate *known = &all->gates[(uintptr_t)op % KNOWN_GATES];
    if (known->op != op)
        *known = (struct known_gate){op, clifford_of(all->ctx, op)};
    if (!(known->gate.deviation <= all->ctx->tolerance)) {
        give_up(all->ctx, "%s is no Clifford gate on up to %d qubits",
                program_title(all->ctx, step), MOST_CLIFFORD_QUBITS);
        return;
    }
    survey_charge(all, known->gate.deviation);
    add_drift(all, op, known->gate.deviation);
    tableau_apply(state, &known->gate, ids, op->qubits);
}

/* A step that keeps all runs in their tableau. */
static void run_plain(survey *all, const nqv_program *step, tableau *state)
{
    if (step->fault) {
        record(all, (event){state->reached, SIGN_NEVER, all->signs->atom_count});
        if (all->allowance)
            survey_strike(all, state, step->struck->ids, step->struck->count,
                          step->fault == FAULT_FLIP);
    } else if (step->assigned) {
        sign value = survey_test(all, state, step);
        qubit bit = step->assigned->ids[0];
        record(all, (event){state->reached, value, 0});
        tableau_x(state, bit, sign_xor(all->signs, value, tableau_measure_z(state, bit)));
    } else if (step->gate) {
        apply_gate(all, state, step, step->gate, step->targets->ids);
    } else {
        for (size_t k = 0; step->targets && k < step->targets->count; k++) {
            sign value = tableau_measure_z(state, step->targets->ids[k]);
            if (step->kind == NQV_STATEMENT_INIT)
                tableau_x(state, step->targets->ids[k], value);
        }
    }
}

static list *run_step(survey *all, const nqv_program *step, list *states)
{
    if (step->kind == NQV_STATEMENT_ABORT) {
        if (all->mode == NQV_TOTAL)
            all->failing = sign_or(all->signs, all->failing, states_reached(all, states));
        return list_new(all->ctx);
    }
    /* Away from its `faults`, the place of a fault is the choice that it is written as. */
    if ((step->fault && all->counter) || program_is_basic(step)) {
        for (size_t i = 0; i < states_count(all, states); i++)
            run_plain(all, step, state_at(states, i));
        return states;
    }
    switch (step->kind) {
    case NQV_STATEMENT_IF:
        return run_if(all, step, states);
    case NQV_STATEMENT_CHOICE:
        return run_choice(all, step, states);
    case NQV_STATEMENT_WHILE:
        return survey_loop(all, step, states);
    case NQV_STATEMENT_REPEAT:
        if (step->most_faults > 0 && (step->faultless || all->counter))
            return run_faults(all, step, states);
        return run_repeat(all, step, states);
    default:
        return give_up(all->ctx, "the program has hints");
    }
}

list *survey_run(survey *all, const nqv_program *program, list *states)
{
    scope temporaries = scope_open(all->ctx);
    const list *steps = states_count(all, states) > 0 ? program_steps(all->ctx, program) : NULL;
    scope between = scope_open(all->ctx);
    for (size_t i = 0; steps && i < steps->count && states_count(all, states) > 0; i++) {
        context_spend(all->ctx, 200);
        const nqv_program *step = steps->items[i];
        bool keeps_all = states->count == 1 && !program_has(step, MAY_LOSE_WEIGHT);
        sign reached = state_at(states, 0)->reached;
        states = scope_keep(all->ctx, between, run_step(all, step, states));
        /* Branches that have all met again are reached as they were before they parted. */
        if (keeps_all && states_count(all, states) == 1)
            state_at(states, 0)->reached = reached;
    }
    return scope_keep(all->ctx, temporaries, states);
}
