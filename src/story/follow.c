/* Following the run: each statement's effect on the state, and which outcome to take. */
#include "program/live.h"
#include "program/scheduler.h"
#include "semantics/run.h"
#include "story/story.h"

#include <inttypes.h>
#include <math.h>

/* The rounds of a loop that are told one by one, and the outcomes of one `measure`. */
#define MOST_TOLD_ROUNDS 6
#define MOST_TOLD_QUBITS 16

/* Of two outcomes that fail alike the first is taken, whatever rounding says. */
#define TIE 1e-9

/* A run leaves a loop as soon as that fails this often, compared with staying. */
#define LEAVING_BIAS 0.5

void teller_move(teller *tale, const nqv_state *state, const agenda *todo)
{
    const nqv_state *held_state = object_hold(tale, state);
    const agenda *held_todo = object_hold(tale, todo);
    object_drop(tale, tale->state);
    object_drop(tale, tale->todo);
    tale->state = held_state;
    tale->todo = held_todo;
}

static const nqv_state *output_of(nqv_context *ctx, const nqv_program *program,
                                  const nqv_state *input, const qubit_list *live)
{
    execution run = {0};
    return run_program(ctx, &run, program, input, live);
}

double teller_failing(const teller *tale, const nqv_state *state, const agenda *todo)
{
    nqv_context *ctx = tale->ctx;
    scope temporaries = scope_open(ctx);
    const nqv_state *output = output_of(ctx, agenda_program(ctx, todo), state, tale->goal->on);
    double at_stake = state_trace(tale->mode == NQV_TOTAL ? state : output);
    return scope_number(ctx, temporaries,
                        fmax(at_stake - state_expectation(ctx, output, tale->goal), 0));
}

/* Goes on with a part of the state. */
static void condition_on(teller *tale, const nqv_state *part, const agenda *todo)
{
    double weight = state_trace(part);
    tale->probability *= fmin(weight, 1);
    teller_move(tale, weight > 0 ? state_scale(tale->ctx, part, 1 / sqrt(weight)) : part, todo);
}

/* A measurement's outcome, with all that follows it. */
typedef struct fork_arm {
    const nqv_state *state;
    const agenda *todo;
} fork_arm;

static outcome worse_arm(const teller *tale, const fork_arm arms[2], bool is_loop)
{
    double weights[] = {state_trace(arms[0].state), state_trace(arms[1].state)};
    if (fmin(weights[0], weights[1]) <= STORY_NOISE)
        return weights[OUTCOME_THEN] >= weights[OUTCOME_ELSE] ? OUTCOME_THEN : OUTCOME_ELSE;
    double first = teller_failing(tale, arms[OUTCOME_THEN].state, arms[OUTCOME_THEN].todo);
    double second = teller_failing(tale, arms[OUTCOME_ELSE].state, arms[OUTCOME_ELSE].todo);
    if (is_loop)
        return second / weights[OUTCOME_ELSE] >= LEAVING_BIAS * first / weights[OUTCOME_THEN]
                   ? OUTCOME_ELSE
                   : OUTCOME_THEN;
    return second > first * (1 + TIE) ? OUTCOME_ELSE : OUTCOME_THEN;
}

/* Measures, and goes on with one of the two agendas. */
static void tell_outcome(teller *tale, const nqv_program *guarded, const char *prefix,
                         const agenda *then_todo, const agenda *else_todo)
{
    nqv_context *ctx = tale->ctx;
    fork_arm arms[] = {{NULL, then_todo}, {NULL, else_todo}};
    for (outcome which = OUTCOME_THEN; which <= OUTCOME_ELSE; which++)
        arms[which].state =
            state_project(ctx, tale->state, program_kraus(guarded, which), ABSENT_ZERO);
    if (failed(ctx))
        return;
    outcome taken = worse_arm(tale, arms, guarded->kind == NQV_STATEMENT_WHILE);
    bool certain = state_trace(arms[!taken].state) <= STORY_NOISE;
    const char *words = words_of_outcome(ctx, guarded, taken);
    const char *chance = certain ? "certain" : words_of_chance(ctx, state_trace(arms[taken].state));
    if (failed(ctx))
        return;
    if (!certain || guarded->kind == NQV_STATEMENT_WHILE ||
        !qubits_are_a_readers(ctx, guarded->assigned ? guarded->assigned : guarded->targets))
        page_add(ctx, tale->page, guarded, certain ? LINE_ROUTINE : LINE_TELLING,
                 string_print(ctx, "%s%s (%s)", prefix, words, chance));
    condition_on(tale, arms[taken].state, arms[taken].todo);
}

/* Runs the statement on top without looking inside. */
static void pass_over(teller *tale, line_weight weight, const char *words)
{
    const agenda *top = tale->todo;
    const list *steps = program_steps(tale->ctx, top->statement);
    const nqv_program *place = NULL;
    for (size_t i = 0; steps && i < steps->count && !(place && place->targets); i++)
        place = steps->items[i];
    if (words && *words)
        page_add(tale->ctx, tale->page, place, weight, words);
    teller_move(tale, output_of(tale->ctx, agenda_top(tale->ctx, top), tale->state, top->live),
                top->rest);
}

/* One qubit at a time, each as the `if` that it abbreviates. Measuring one again changes nothing,
 * so the whole statement stays on the agenda meanwhile. */
static void tell_measure(teller *tale)
{
    nqv_context *ctx = tale->ctx;
    const agenda *top = tale->todo;
    const qubit_list *told = qubits_common(ctx, top->statement->on, top->live);
    const nqv_program *skip = program_plain(ctx, NQV_STATEMENT_SKIP);
    nqv_program fields = program_fields(top->statement);
    fields.kind = NQV_STATEMENT_IF;
    fields.measurement = measurement_builtin(ctx, "M01");
    fields.parts = (const nqv_program *const[]){skip, skip};
    fields.count = 2;
    size_t count = told ? told->count : 0;
    for (size_t i = 0; i < count && i < MOST_TOLD_QUBITS && !failed(ctx); i++) {
        scope temporaries = scope_open(ctx);
        fields.targets = qubits_new(ctx, told->ids + i, 1);
        const nqv_program *one = program_new(ctx, fields);
        if (one)
            tell_outcome(tale, one, "", top, top);
        scope_close(ctx, temporaries);
    }
    if (!failed(ctx))
        pass_over(tale, LINE_ROUTINE, count > MOST_TOLD_QUBITS ? "the others are measured" : "");
}

/* The branches of an assignment only set its bit, and are not told. */
static void tell_if(teller *tale)
{
    nqv_context *ctx = tale->ctx;
    const agenda *top = tale->todo;
    const nqv_program *guarded = top->statement;
    if (!guarded->assigned) {
        tell_outcome(tale, guarded, "",
                     agenda_push(ctx, top->rest, guarded->parts[OUTCOME_THEN], top->live),
                     agenda_push(ctx, top->rest, guarded->parts[OUTCOME_ELSE], top->live));
        return;
    }
    tell_outcome(tale, guarded, "", top, top);
    if (!failed(ctx))
        pass_over(tale, LINE_ROUTINE, "");
}

static bool concerns_a_counter(const nqv_context *ctx, const nqv_program *statement)
{
    const qubit_list *targets = statement->targets;
    return targets && targets->count > 0 && qubit_counts_faults(ctx, targets->ids[0]);
}

/* The adversary has chosen a fault, which strikes if `test` finds that it has one left. */
static void tell_fault(teller *tale, const nqv_program *test)
{
    nqv_context *ctx = tale->ctx;
    const nqv_state *struck =
        state_project(ctx, tale->state, program_kraus(test, OUTCOME_THEN), ABSENT_ZERO);
    const char *paulis = words_of_fault(ctx, test->parts[OUTCOME_THEN]);
    if (struck && paulis && *paulis && state_trace(struck) > STORY_NOISE)
        page_add(ctx, tale->page, tale->todo->statement, LINE_TELLING,
                 string_print(ctx, "fault%s", paulis));
    if (!failed(ctx))
        pass_over(tale, LINE_ROUTINE, "");
}

/* A branch of nothing but gates is named on the line of its choice. */
static void tell_choice(teller *tale)
{
    nqv_context *ctx = tale->ctx;
    const agenda *top = tale->todo;
    const nqv_program *branch = top->statement->parts[0];
    if (branch->kind == NQV_STATEMENT_IF && concerns_a_counter(ctx, branch)) {
        tell_fault(tale, branch);
        return;
    }
    const char *setting = words_of_setting(ctx, branch);
    bool is_short = setting || !program_has(branch, HAS_NON_GATE);
    const char *steps = setting ? setting : is_short ? words_of_steps(ctx, branch) : "";
    if (branch->on->count > 0 && qubits_are_a_readers(ctx, branch->on)) {
        page_add(ctx, tale->page, top->statement, LINE_TELLING,
                 string_print(ctx, "the run is judged here"));
        pass_over(tale, LINE_ROUTINE, "");
        return;
    }
    if (!steps)
        return;
    bool is_idle = is_short && !*steps;
    page_add(ctx, tale->page, top->statement, is_idle ? LINE_ROUTINE : LINE_TELLING,
             string_print(ctx, "the adversary takes branch %zu%s%s", top->statement->picked + 1,
                          is_short ? ": " : "", is_idle ? "skip" : steps));
    if (is_short)
        pass_over(tale, LINE_ROUTINE, "");
    else
        teller_move(tale, tale->state, agenda_push(ctx, top->rest, branch, top->live));
}

/* The rounds that are left, in one line. */
static void tell_remaining_rounds(teller *tale)
{
    nqv_context *ctx = tale->ctx;
    const agenda *top = tale->todo;
    const nqv_program *loop = agenda_top(ctx, top);
    const nqv_state *output = output_of(ctx, loop, tale->state, top->live);
    const char *head = words_of_head(ctx, top->statement);
    const char *choices = scheduler_describe_resolved(ctx, loop);
    if (failed(ctx))
        return;
    double ending = fmin(state_trace(output), 1);
    bool always_ends = 1 - ending <= ctx->tolerance;
    tale->never_ends =
        ending <= STORY_NOISE || (tale->mode == NQV_TOTAL && !always_ends &&
                                  1 - ending >= teller_failing(tale, output, top->rest));
    double taken = tale->never_ends ? 1 - ending : ending;
    text *out = text_new(ctx);
    text_print(out, "from round %" PRIu64 " on, %s %s", top->round + 1, head,
               tale->never_ends ? "never ends" : "runs to its end");
    const char *chance = always_ends || ending <= STORY_NOISE ? NULL : words_of_chance(ctx, taken);
    if (chance)
        text_print(out, " (%s)", chance);
    if (*choices)
        text_print(out, ", with these choices: %s", choices);
    page_add(ctx, tale->page, loop, LINE_TELLING, text_string(out));
    if (tale->never_ends)
        tale->probability *= taken;
    else
        condition_on(tale, output, top->rest);
}

/* The agenda with this round's body on top, and the later rounds below it. */
static const agenda *with_body(nqv_context *ctx, const agenda *loop)
{
    return agenda_push(ctx, agenda_next_round(ctx, loop),
                       program_body(loop->statement, loop->round),
                       program_live(ctx, loop->statement, loop->live));
}

/* Each different round is told once, and then one more. */
static void tell_while(teller *tale)
{
    const agenda *top = tale->todo;
    const char *prefix = string_print(tale->ctx, "round %" PRIu64 ": ", top->round + 1);
    if (top->round > top->statement->count || top->round == MOST_TOLD_ROUNDS)
        tell_remaining_rounds(tale);
    else if (prefix)
        tell_outcome(tale, top->statement, prefix, with_body(tale->ctx, top), top->rest);
}

/* That is how the one round starts which stands for a `faults` statement. */
static bool clears_a_counter(nqv_context *ctx, const nqv_program *body)
{
    const list *steps = program_steps(ctx, body);
    return steps && steps->count > 0 && concerns_a_counter(ctx, steps->items[0]);
}

static void tell_repeat(teller *tale)
{
    nqv_context *ctx = tale->ctx;
    const agenda *top = tale->todo;
    const nqv_program *repeat = top->statement;
    if (top->round == repeat->rounds) {
        teller_move(tale, tale->state, top->rest);
    } else if (repeat->count == 1 && !program_has(repeat->parts[0], HAS_NON_GATE)) {
        const char *steps = words_of_steps(ctx, repeat->parts[0]);
        pass_over(tale, LINE_ROUTINE,
                  steps && *steps
                      ? string_print(ctx, "%" PRIu64 " times: %s", repeat->rounds, steps)
                      : "");
    } else if (top->round == MOST_TOLD_ROUNDS) {
        tell_remaining_rounds(tale);
    } else if (repeat->rounds == 1 && clears_a_counter(ctx, program_body(repeat, 0))) {
        teller_move(tale, tale->state, with_body(ctx, top));
    } else {
        page_add(
            ctx, tale->page, repeat,
            program_has(program_body(repeat, top->round), HAS_NON_GATE) ? LINE_TELLING
                                                                        : LINE_ROUTINE,
            string_print(ctx, "round %" PRIu64 " of %" PRIu64, top->round + 1, repeat->rounds));
        teller_move(tale, tale->state, with_body(ctx, top));
    }
}

void teller_step(teller *tale)
{
    nqv_context *ctx = tale->ctx;
    const agenda *top = tale->todo;
    const nqv_program *statement = top->statement;
    /* What cannot change the postcondition is no part of the story. */
    if (program_is_dead(statement, top->live)) {
        teller_move(tale, tale->state, top->rest);
        return;
    }
    switch (statement->kind) {
    case NQV_STATEMENT_ABORT:
        page_add(ctx, tale->page, statement, LINE_TELLING, words_of_steps(ctx, statement));
        tale->never_ends = true;
        break;
    case NQV_STATEMENT_MEASURE:
        tell_measure(tale);
        break;
    case NQV_STATEMENT_CHOICE:
        tell_choice(tale);
        break;
    case NQV_STATEMENT_IF:
        tell_if(tale);
        break;
    case NQV_STATEMENT_WHILE:
        tell_while(tale);
        break;
    case NQV_STATEMENT_REPEAT:
        tell_repeat(tale);
        break;
    case NQV_STATEMENT_UNION:
    case NQV_STATEMENT_LEMMA:
        teller_move(tale, tale->state, agenda_push(ctx, top->rest, statement->parts[0], top->live));
        break;
    default:
        pass_over(tale, LINE_ROUTINE, words_of_steps(ctx, statement));
    }
}
