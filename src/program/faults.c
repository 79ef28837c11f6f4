/* `faults t do S end` is one round of S with a counter around it, and at each place of a fault
 *
 *     ( skip # if counter ≠ t then count; any Pauli on the operands end ).
 *
 * So every method, and every scheduler, takes it as the choices that it stands for. A place inside
 * several such statements tests and counts for all of them. */
#include "base/call.h"
#include "operator/builtin.h"
#include "program/program.h"

#include <string.h>

#define COUNTER_STEM "faults"

typedef struct saboteur {
    nqv_context *ctx;
    const nqv_condition *has_budget; /* NULL if no fault is allowed */
    const nqv_program *count;
    const nqv_program *skip;
} saboteur;

static const nqv_program *placed_like(nqv_context *ctx, nqv_program fields, const nqv_program *like)
{
    fields.line = like->line;
    fields.column = like->column;
    return program_new(ctx, fields);
}

static const nqv_program *any_pauli(const saboteur *by, const nqv_program *place, qubit id,
                                    bool only_flips)
{
    static const char *const letters[] = {"X", "Y", "Z"};
    const nqv_program *parts[] = {by->skip, NULL, NULL, NULL};
    nqv_program error = {.kind = NQV_STATEMENT_APPLY, .targets = qubits_new(by->ctx, &id, 1)};
    for (size_t i = 0; i < (only_flips ? 1 : 3); i++) {
        error.gate = operator_builtin(by->ctx, letters[i]);
        parts[i + 1] = placed_like(by->ctx, error, place);
    }
    nqv_program choice = {.kind = NQV_STATEMENT_CHOICE, .parts = parts, .count = 4};
    return only_flips ? parts[1] : placed_like(by->ctx, choice, place);
}

static const nqv_program *site(const saboteur *by, const nqv_program *place, const qubit *ids,
                               size_t count, fault_kind kind)
{
    nqv_context *ctx = by->ctx;
    list *steps = list_new(ctx);
    list_push(ctx, steps, by->count);
    for (size_t k = 0; k < count; k++)
        list_push(ctx, steps, any_pauli(by, place, ids[k], kind == FAULT_FLIP));
    const nqv_program *strike = failed(ctx) ? NULL : program_sequence_of(ctx, steps, 0, count + 1);
    const nqv_program *parts[] = {by->skip, program_test(ctx, by->has_budget, strike, by->skip)};
    return placed_like(ctx,
                       (nqv_program){.kind = NQV_STATEMENT_CHOICE,
                                     .parts = parts,
                                     .count = 2,
                                     .fault = kind,
                                     .struck = qubits_new(ctx, ids, count)},
                       place);
}

static void add_sites_before(const saboteur *by, list *steps, const nqv_program *step)
{
    const qubit_list *targets = step->targets;
    if (!by->has_budget)
        return;
    if (step->measurement)
        list_push(by->ctx, steps,
                  site(by, step, targets->ids, targets->count,
                       step->only_measures ? FAULT_FLIP : FAULT_BEFORE));
    else if (step->kind == NQV_STATEMENT_MEASURE || step->reads_qubit)
        for (size_t k = 0; k < targets->count; k++)
            list_push(by->ctx, steps, site(by, step, &targets->ids[k], 1, FAULT_FLIP));
}

static void add_sites_after(const saboteur *by, list *steps, const nqv_program *step)
{
    const qubit_list *targets = step->targets;
    if (step->sets_bit || !by->has_budget)
        return;
    if (step->kind == NQV_STATEMENT_APPLY && targets->count > 0)
        list_push(by->ctx, steps, site(by, step, targets->ids, targets->count, FAULT_AFTER));
    for (size_t k = 0; step->kind == NQV_STATEMENT_INIT && k < targets->count; k++)
        list_push(by->ctx, steps, site(by, step, &targets->ids[k], 1, FAULT_AFTER));
}

static const nqv_program *with_sites(const saboteur *by, const nqv_program *program,
                                     const nqv_program *loop);

static const nqv_program *counted(const saboteur *outer, uint64_t most, const nqv_program *body);

static const nqv_program *with_faulty_parts(const saboteur *by, const nqv_program *step)
{
    if (step->faultless)
        return counted(by, step->most_faults, step->faultless);
    if (program_is_basic(step))
        return step;
    const nqv_program **parts = array_new(by->ctx, step->count, sizeof(nqv_program *));
    for (size_t i = 0; parts && i < step->count; i++)
        parts[i] = with_sites(by, step->parts[i], step->kind == NQV_STATEMENT_WHILE ? step : NULL);
    return parts ? program_like(by->ctx, step, parts, step->count) : NULL;
}

/* The body of a `loop` ends with the fault of that loop's next measurement. */
static const nqv_program *with_sites(const saboteur *by, const nqv_program *program,
                                     const nqv_program *loop)
{
    nqv_context *ctx = by->ctx;
    scope temporaries = scope_open(ctx);
    const list *plain = program_steps(ctx, program);
    list *steps = list_new(ctx);
    for (size_t i = 0; plain && i < plain->count && context_spend(ctx, 2000); i++) {
        add_sites_before(by, steps, plain->items[i]);
        list_push(ctx, steps, with_faulty_parts(by, plain->items[i]));
        add_sites_after(by, steps, plain->items[i]);
    }
    if (loop)
        add_sites_before(by, steps, loop);
    return scope_keep(ctx, temporaries,
                      failed(ctx) ? NULL : program_sequence_of(ctx, steps, 0, steps->count));
}

/* How deep `faults` stand inside each other. */
static unsigned depth_of(nqv_context *ctx, const nqv_program *program)
{
    if (program->faultless)
        return 1 + depth_of(ctx, program->faultless);
    scope temporaries = scope_open(ctx);
    const list *steps = program_has(program, HAS_FAULTS) && program->kind == NQV_STATEMENT_SEQUENCE
                            ? program_steps(ctx, program)
                            : NULL;
    size_t count = steps ? steps->count : program->count;
    unsigned deepest = 0;
    for (size_t i = 0; program_has(program, HAS_FAULTS) && i < count && context_spend(ctx, 10);
         i++) {
        unsigned depth = depth_of(ctx, steps ? steps->items[i] : program->parts[i]);
        deepest = depth > deepest ? depth : deepest;
    }
    scope_close(ctx, temporaries);
    return deepest;
}

/* The bits that count up to so many faults, the lowest first. Each depth has its own. */
static const qubit_list *counter_for(nqv_context *ctx, uint64_t most, const nqv_program *body)
{
    unsigned depth = depth_of(ctx, body);
    const char *stem = depth ? string_print(ctx, COUNTER_STEM "%u", depth) : COUNTER_STEM;
    text *names = text_new(ctx);
    for (unsigned digit = 0; stem && most > 0; most /= 2)
        text_print(names, "%s" READER_MARK "%u ", stem, digit++);
    const qubit_list *counter = failed(ctx) ? NULL : qubits_parse(ctx, text_string(names));
    const qubit_list *set = counter ? qubits_set(ctx, counter) : NULL;
    if (set && qubits_meet(set, body->on))
        return fail(ctx, NQV_ERROR_ARGUMENT, "the body of 'faults' uses its counter, [%s]",
                    qubits_text(ctx, counter));
    return counter;
}

bool qubit_counts_faults(const nqv_context *ctx, qubit id)
{
    const char *name = name_of(ctx, id);
    if (strncmp(name, COUNTER_STEM, strlen(COUNTER_STEM)) != 0)
        return false;
    name += strlen(COUNTER_STEM);
    return strncmp(name + strspn(name, "0123456789"), READER_MARK, strlen(READER_MARK)) == 0;
}

static const qubit_list *counters_of(nqv_context *ctx, const nqv_program *program)
{
    size_t most = program_has(program, HAS_FAULTS) ? program->on->count : 0;
    qubit *ids = array_new(ctx, most, sizeof *ids);
    size_t count = 0;
    for (size_t k = 0; ids && k < most; k++)
        if (qubit_counts_faults(ctx, program->on->ids[k]))
            ids[count++] = program->on->ids[k];
    return ids ? qubits_new(ctx, ids, count) : NULL;
}

const qubit_list *programs_counters(nqv_context *ctx, const nqv_program *a, const nqv_program *b)
{
    return qubits_union(ctx, counters_of(ctx, a), counters_of(ctx, b));
}

/* The counter is binary. Its digits are changed from the highest down. */
static saboteur saboteur_of(nqv_context *ctx, const qubit_list *counter, uint64_t most)
{
    const nqv_condition *carry = condition_constant(ctx, true);
    const nqv_condition *spent = carry;
    const nqv_program **steps = array_new(ctx, counter->count, sizeof(nqv_program *));
    for (size_t k = 0; steps && k < counter->count; k++) {
        const nqv_condition *digit = condition_bit(ctx, counter->ids[k]);
        steps[counter->count - 1 - k] =
            program_assign(ctx, qubits_new(ctx, &counter->ids[k], 1),
                           condition_join(ctx, LOGIC_XOR, digit, carry), false);
        carry = condition_join(ctx, LOGIC_AND, carry, digit);
        spent = most >> k & 1 ? condition_join(ctx, LOGIC_AND, spent, digit) : spent;
    }
    return (saboteur){ctx, condition_not(ctx, spent),
                      steps ? program_sequence(ctx, steps, counter->count) : NULL,
                      program_plain(ctx, NQV_STATEMENT_SKIP)};
}

/* The body with its places, under the limit of an `outer` statement too unless that is NULL. */
static const nqv_program *meaning_of(nqv_context *ctx, const saboteur *outer,
                                     const qubit_list *counter, uint64_t most,
                                     const nqv_program *body)
{
    saboteur by = saboteur_of(ctx, counter, most);
    if (outer) {
        const nqv_program *counts[] = {outer->count, by.count};
        by.count = program_sequence(ctx, counts, 2);
        by.has_budget = condition_join(ctx, LOGIC_AND, outer->has_budget, by.has_budget);
    }
    const nqv_program *clear =
        program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_INIT, .targets = counter});
    const nqv_program *steps[] = {clear, with_sites(&by, body, NULL), clear};
    return program_sequence(ctx, steps, 3);
}

static const nqv_program *spared(nqv_context *ctx, const nqv_program *body)
{
    return program_has(body, HAS_FAULTS) ? with_sites(&(saboteur){.ctx = ctx}, body, NULL) : body;
}

/* An inner statement. It depends on the outer counter now, so it is no `faults` of its own. */
static const nqv_program *counted(const saboteur *outer, uint64_t most, const nqv_program *body)
{
    nqv_context *ctx = outer->ctx;
    if (most == 0 || !outer->has_budget)
        return spared(ctx, body);
    const qubit_list *counter = counter_for(ctx, most, body);
    const nqv_program *meaning = counter ? meaning_of(ctx, outer, counter, most, body) : NULL;
    return program_new(ctx, (nqv_program){.kind = NQV_STATEMENT_REPEAT,
                                          .parts = &meaning,
                                          .count = 1,
                                          .rounds = 1,
                                          .most_faults = most,
                                          .counter = counter});
}

nqv_program *nqv_program_faults(nqv_context *ctx, uint64_t most, const nqv_program *body)
{
    call frame = call_begin(ctx);
    body = call_needs(ctx, body) ? program_without_hints(ctx, body) : NULL;
    const qubit_list *counter = body ? counter_for(ctx, most, body) : NULL;
    if (!counter)
        return call_handle(ctx, frame, NULL);
    const nqv_program *meaning =
        most ? meaning_of(ctx, NULL, counter, most, body) : spared(ctx, body);
    nqv_program fields = {.kind = NQV_STATEMENT_REPEAT,
                          .parts = &meaning,
                          .count = 1,
                          .rounds = 1,
                          .faultless = body,
                          .most_faults = most,
                          .counter = counter};
    return call_handle(ctx, frame, meaning ? program_checked(ctx, program_new(ctx, fields)) : NULL);
}

uint64_t nqv_program_most_faults(const nqv_program *program)
{
    return program && program->faultless ? program->most_faults : 0;
}
