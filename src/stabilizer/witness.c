/* One run out of all: its input, its scheduler, and its story. */
#include "program/scheduler.h"
#include "stabilizer/claim.h"

/* The story names this many outcomes. */
#define MOST_TOLD_OUTCOMES 40

typedef struct retelling {
    nqv_context *ctx;
    const survey *all;
    const uint64_t *values;
    size_t next_event;
    bool has_ended;
    bool in_faults;
    uint64_t round; /* of the innermost loop, from 1; 0 outside */
    size_t ones;
    size_t zeros;
    text *out;
} retelling;

static bool is_true(const retelling *run, sign of)
{
    return sign_value(run->all->signs, of, run->values) & 1;
}

static event next_event(retelling *run)
{
    while (run->next_event < run->all->event_count) {
        event next = run->all->events[run->next_event++];
        if (is_true(run, next.reached))
            return next;
    }
    give_up(run->ctx, "the model of the clauses is no run");
    return (event){0};
}

static void tell_place(const retelling *run, const nqv_program *step)
{
    text_append(run->out, "\n  ");
    if (step->line > 0)
        text_print(run->out, "line %zu%s", step->line, run->round ? ", " : ": ");
    if (run->round > 0)
        text_print(run->out, "round %ju: ", (uintmax_t)run->round);
}

static bool takes_then(retelling *run, const nqv_program *step)
{
    bool holds = is_true(run, next_event(run).outcome);
    if (!step->reads_qubit && !step->measurement)
        return holds;
    run->zeros += step->reads_qubit && !holds;
    if ((step->reads_qubit && !holds) || run->ones++ >= MOST_TOLD_OUTCOMES)
        return holds;
    tell_place(run, step);
    if (step->reads_qubit)
        text_print(run->out, "measuring %s gives %s = 1", qubits_text(run->ctx, step->targets),
                   qubits_text(run->ctx, step->assigned));
    else
        text_print(run->out, "the test of [%s] is %s", qubits_text(run->ctx, step->targets),
                   holds ? "true" : "false");
    return holds;
}

static const nqv_scheduler *follow_fault(retelling *run, const nqv_program *site)
{
    static const size_t branches[] = {0, 1, 3, 2}; /* of I, X, Z and Y */
    nqv_context *ctx = run->ctx;
    size_t first = next_event(run).number;
    size_t letters = 0;
    for (size_t i = 0;
         !failed(ctx) && i < fault_paulis(site->struck->count, site->fault == FAULT_FLIP); i++)
        letters ^= run->values[first + i] & 1 ? i + 1 : 0;
    const nqv_scheduler *items = scheduler_branch(ctx, letters != 0);
    if (!letters)
        return items;
    tell_place(run, site);
    text_append(run->out, "fault");
    for (size_t k = 0; k < site->struck->count; k++, letters /= 4) {
        if (letters % 4)
            text_print(run->out, " %c[%s]", "IXZY"[letters % 4],
                       name_of(ctx, site->struck->ids[k]));
        if (site->fault != FAULT_FLIP)
            items = scheduler_join(ctx, items, scheduler_branch(ctx, branches[letters % 4]));
    }
    text_append(run->out,
                site->fault == FAULT_AFTER ? " after the operation" : " before the measurement");
    return items;
}

static const nqv_scheduler *follow(retelling *run, const nqv_program *program);

static const nqv_scheduler *follow_rounds(retelling *run, const nqv_program *loop)
{
    nqv_context *ctx = run->ctx;
    uint64_t outer = run->round;
    bool was_in_faults = run->in_faults;
    run->in_faults |= loop->faultless && loop->most_faults > 0;
    const nqv_scheduler *items = scheduler_token(ctx, MARK_OPEN);
    for (uint64_t round = 0; !run->has_ended && !failed(ctx); round++) {
        if (loop->kind == NQV_STATEMENT_WHILE ? !takes_then(run, loop) : round == loop->rounds)
            break;
        run->round = loop->counter ? outer : round + 1;
        items = scheduler_join(ctx, items, follow(run, loop->parts[0]));
        items = scheduler_before(ctx, items, MARK_NEXT);
    }
    run->round = outer;
    run->in_faults = was_in_faults;
    const nqv_scheduler *rest = scheduler_cycle(ctx, scheduler_first_branches(ctx, loop->parts[0]));
    return scheduler_join(ctx, items, rest);
}

static const nqv_scheduler *follow_step(retelling *run, const nqv_program *step)
{
    nqv_context *ctx = run->ctx;
    if (run->has_ended)
        return scheduler_first_branches(ctx, step);
    if (step->fault && run->in_faults)
        return follow_fault(run, step);
    if (step->kind == NQV_STATEMENT_WHILE || step->kind == NQV_STATEMENT_REPEAT)
        return follow_rounds(run, step);
    if (step->kind == NQV_STATEMENT_CHOICE) {
        size_t branch = next_event(run).number;
        tell_place(run, step);
        text_print(run->out, "the adversary takes branch %zu", branch + 1);
        const nqv_scheduler *picked = scheduler_branch(ctx, branch);
        return scheduler_join(ctx, picked, follow(run, step->parts[branch]));
    }
    if (step->kind == NQV_STATEMENT_ABORT) {
        tell_place(run, step);
        text_append(run->out, "the run aborts");
        run->has_ended = true;
    }
    if (step->kind != NQV_STATEMENT_IF)
        return NULL;
    size_t taken = takes_then(run, step) ? OUTCOME_THEN : OUTCOME_ELSE;
    const nqv_scheduler *items[2] = {0};
    for (size_t i = 0; !step->assigned && i < 2; i++)
        items[i] = i == taken ? follow(run, step->parts[i])
                              : scheduler_first_branches(ctx, step->parts[i]);
    return scheduler_join(ctx, items[0], items[1]);
}

static const nqv_scheduler *follow(retelling *run, const nqv_program *program)
{
    const list *steps = program_steps(run->ctx, program);
    const nqv_scheduler *items = NULL;
    for (size_t i = 0; steps && i < steps->count && context_spend(run->ctx, 100); i++) {
        const nqv_scheduler *own = follow_step(run, steps->items[i]);
        if (program_has(steps->items[i], HAS_CHOICE))
            items = scheduler_join(run->ctx, items, own);
    }
    return items;
}

/* On the qubits of the precondition, and on the others that start at 1. */
static const nqv_state *input_of(const retelling *run, const qubit_list *claimed)
{
    nqv_context *ctx = run->ctx;
    const qubit_list *on = run->all->shop->on;
    tableau *start = tableau_copy(run->all->start, SIGN_ALWAYS);
    qubit *ids = start ? array_new(ctx, on->count, sizeof *ids) : NULL;
    size_t count = 0;
    for (size_t k = 0; ids && k < on->count; k++)
        if (qubits_have(claimed, on->ids[k]) || is_true(run, tableau_measure_z(start, on->ids[k])))
            ids[count++] = on->ids[k];
    const qubit_list *listed = ids ? qubits_new(ctx, ids, count) : NULL;
    pauli_table *checks = listed ? pauli_table_new(ctx, count, count) : NULL;
    for (size_t k = 0; checks && k < count; k++) {
        pauli check = pauli_at(checks, k);
        tableau_check(start, ids[k], listed, check);
        check_set_sign(check, is_true(run, tableau_measure(start, check, ids, count)));
    }
    return state_of_code(ctx, code_new(ctx, (stabilizer_code){count, 0, checks}), listed);
}

static size_t weight_with(pauli error, pauli factor, uint64_t mask)
{
    size_t weight = 0;
    for (size_t i = 0; i < error.words; i++)
        weight += (size_t)__builtin_popcountll((pauli_x(error)[i] ^ (pauli_x(factor)[i] & mask)) |
                                               (pauli_z(error)[i] ^ (pauli_z(factor)[i] & mask)));
    return weight;
}

/* Multiplies by checks of the code as long as that makes the error lighter. */
static void lighten(pauli error, const pauli_table *checks)
{
    for (bool lighter = true; lighter;) {
        lighter = false;
        for (size_t i = 0; i < checks->count; i++) {
            pauli check = pauli_at(checks, i);
            if (weight_with(error, check, UINT64_MAX) < weight_with(error, check, 0)) {
                pauli_multiply(error, check);
                lighter = true;
            }
        }
    }
}

/* The Pauli by which the last state differs from that of the same run without the adversary. */
static void tell_error(const retelling *run, const tableau *end, placed claimed)
{
    const sign_table *signs = run->all->signs;
    uint64_t *both = array_new(run->ctx, signs->atom_count, sizeof *both);
    pauli_table *errors = both ? pauli_table_new(run->ctx, claimed.targets->count, 1) : NULL;
    if (!errors)
        return;
    for (size_t i = 0; i < signs->atom_count; i++)
        both[i] = (run->values[i] & 1) * (signs->atoms[i].kind <= ATOM_OUTCOME ? 3 : 1);
    signs_evaluate(signs, NULL, both);
    pauli error = pauli_at(errors, 0);
    for (size_t k = 0; k < 2 * claimed.targets->count; k++) {
        size_t row = 2 * qubits_position(end->shop->on, claimed.targets->ids[k / 2]) + k % 2;
        if (__builtin_parityll(sign_value(signs, end->signs[row], both) & 3))
            pauli_flip(k % 2 ? pauli_x(error) : pauli_z(error), k / 2);
    }
    if (claimed.op->code)
        lighten(error, claimed.op->code->checks);
    if ((sign_value(signs, end->reached, both) & 3) != 3 || weight_with(error, error, 0) == 0)
        return;
    text_append(run->out, "\n  the error that is left:");
    for (size_t k = 0; k < claimed.targets->count; k++) {
        int letter = word_bit(pauli_x(error), k) + 2 * word_bit(pauli_z(error), k);
        if (letter)
            text_print(run->out, " %c[%s]", "IXZY"[letter],
                       name_of(run->ctx, claimed.targets->ids[k]));
    }
}

witness survey_witness(survey *all, stabilizer_claim claim, const uint64_t *values)
{
    retelling run = {.ctx = all->ctx, .all = all, .values = values, .out = text_new(all->ctx)};
    text_append(run.out, "a run that fails:");
    witness found = {.scheduler = follow(&run, claim.program)};
    if (run.ones > MOST_TOLD_OUTCOMES)
        text_print(run.out, "\n  … and %zu more outcomes", run.ones - MOST_TOLD_OUTCOMES);
    else if (run.zeros > 0)
        text_print(run.out, "\n  every %smeasurement into a bit gives 0", run.ones ? "other " : "");
    placed claimed = predicate_placed(claim.post->members[0].p);
    for (size_t i = 0; i < all->ends->count; i++)
        if (claim.post->count == 1 && !qubits_are_a_readers(all->ctx, claimed.targets))
            tell_error(&run, all->ends->items[i], claimed);
    if (!run.has_ended)
        text_append(run.out, "\n  at the end, the postcondition is not certain");
    found.story = text_string(run.out);
    found.input = input_of(&run, claim.pre->members[0].p->on);
    return found;
}
