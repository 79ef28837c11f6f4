/* Loops. One is written out if that ends. Otherwise its body is read again and again, each time
 * with the values forgotten that the last round changed, until one reading stands for all rounds.
 */
#include "qasm/claim.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <math.h>

/* The statements that are written out, after some run may have left a `while`, to see it end. */
#define TRIAL_STEPS 20000

/* A counter of run-time events stays narrow, and so may serve as an index, if a `for` is written
 * out. Up to this many rounds that is preferred. */
#define MOST_COUNTED_ROUNDS 64

/* A `for` is refused early if its shortest round, after so many, takes it this many times past the
 * limit. The margin is for rounds that get shorter. */
#define SAMPLE_ROUNDS 3
#define ESTIMATE_MARGIN 4

/* The readings after which a register that still has news is forgotten as a whole. */
#define PATIENT_READINGS 3

/* A float that keeps getting new values doubles the cases of each reading, and never settles. */
#define MOST_REVISED_READINGS 8

/* Each loop around another reads it several times. Inside so many of them, a trial that has failed
 * once is not made again, or the time would be exponential in the depth. */
#define FORGETFUL_DEPTH 4

static bool is_worth_a_trial(const reading *in, const statement *loop)
{
    return !*loop->has_failed_trial || in->open_loops <= FORGETFUL_DEPTH;
}

/* What a trial may take back. */
typedef struct trial {
    const statement *loop;
    size_t trail;
    block statements;
} trial;

static void trial_open(reading *in, trial *opened, const statement *loop)
{
    opened->loop = loop;
    opened->trail = trail_open(in);
    block_open(in, &opened->statements);
}

static void trial_close(reading *in, const trial *opened, bool succeeded)
{
    block_close(in);
    *opened->loop->has_failed_trial = !succeeded;
    if (!succeeded)
        emit_drop(in, opened->statements.start);
    trail_close(in, opened->trail, !succeeded);
    if (succeeded)
        flow_guard(in);
}

static void run_round(reading *in, const statement *loop)
{
    jump_target round;
    target_open(in, &round, KEYWORD_CONTINUE);
    in->open_loops++;
    run_block(in, loop->body);
    in->open_loops--;
    target_close(in);
}

static void run_closed_round(reading *in, const void *loop)
{
    run_round(in, loop);
    cells_store(in, in->live.count, false);
}

/* Whether a `for` can go on as one round for all. */
static bool suits_repeat(const reading *in, const side *round, uint64_t rounds)
{
    for (size_t i = 0; i < round->changes.count; i++) {
        const cell *before = &in->cells.items[round->changes.items[i].cell];
        knowledge after = round->changes.items[i].state.known;
        type_kind kind = before->owner->declared->type.kind;
        if (before->state.known != KNOWN_NOT && before->state.known != after &&
            (after != KNOWN_NOT || kind > TYPE_ANGLE ||
             (kind > TYPE_BITS && rounds <= MOST_COUNTED_ROUNDS)))
            return false;
    }
    return !round->is_dead;
}

static bool changes_a_number(const reading *in, const side *round)
{
    for (size_t i = 0; i < round->changes.count; i++) {
        const cell *before = &in->cells.items[round->changes.items[i].cell];
        if (before->state.known != KNOWN_NOT && before->owner->declared->type.kind > TYPE_ANGLE)
            return true;
    }
    return false;
}

/* Returns whether there was anything to forget. */
static bool forget_changes(reading *in, const side *round, size_t readings)
{
    bool has_news = false;
    for (size_t i = 0; !round->is_dead && i < round->changes.count; i++) {
        cell_change change = round->changes.items[i];
        const cell *before = &in->cells.items[change.cell];
        if (before->state.known == KNOWN_NOT || before->state.known == change.state.known)
            continue;
        has_news = true;
        const variable *owner = before->owner;
        bool as_whole = readings >= PATIENT_READINGS && owner->declared->type.kind <= TYPE_ANGLE;
        uint32_t first = as_whole ? owner->first : change.cell;
        for (uint32_t k = 0; k < (as_whole ? owner->count : 1); k++)
            cell_set(in, first + k, (cell_state){KNOWN_NOT, KNOWN_NOT});
    }
    return has_news;
}

/* Finds the round that stands for all, and its test. `rounds` is zero for a `while`. */
static bool find_round(reading *in, const statement *loop, uint64_t rounds, side *round,
                       formula *test)
{
    size_t outer_guards = in->first_guard;
    bool is_found = false;
    in->first_guard = in->guards.count;
    cells_store(in, in->live.count, false);
    size_t revised = 0;
    for (size_t readings = 1; !is_found && revised < MOST_REVISED_READINGS && !failed(in->ctx);
         readings++) {
        size_t revisions = in->revisions;
        *test = rounds ? FORMULA_TRUE : flow_test(in, loop->value);
        *round = flow_side(in, *test, (action){run_closed_round, loop});
        if (rounds && !suits_repeat(in, round, rounds))
            break;
        revised += revisions != in->revisions || changes_a_number(in, round);
        is_found = !forget_changes(in, round, readings) && revisions == in->revisions;
    }
    in->first_guard = outer_guards;
    return is_found && !failed(in->ctx);
}

static bool emit_repeat(reading *in, const statement *loop, uint64_t rounds)
{
    trial attempt;
    side round;
    formula test = FORMULA_TRUE;
    trial_open(in, &attempt, loop);
    bool is_found = find_round(in, loop, rounds, &round, &test);
    const nqv_program *body =
        is_found ? emitted_test(in, flow_no_exit(in), round.program, NULL) : NULL;
    if (body)
        emit(in, NESTED_HANDLE(in->ctx, nqv_program_repeat(in->ctx, rounds, body)));
    /* With less forgotten, what failed may work. */
    if (in->trail.count > attempt.trail || in->guards.count > in->first_guard)
        reading_recover(in);
    trial_close(in, &attempt, is_found);
    return is_found;
}

/* The values of a `for`: a range, a list, or the parts of a register or an array. */
typedef struct for_values {
    const statement *loop;
    type index_type;
    uint64_t count;
    uint64_t done;
    int64_t first;
    int64_t step;
    const datum *listed;
    view parts;
} for_values;

static void take_range(reading *in, const expression *range, for_values *values)
{
    int64_t first = values->first = evaluate_integer(in, range->first, "the start of a range");
    int64_t step = values->step = range->step ? evaluate_integer(in, range->step, "a step") : 1;
    int64_t last = evaluate_integer(in, range->others, "the end of a range");
    uint64_t distance =
        step > 0 ? (uint64_t)last - (uint64_t)first : (uint64_t)first - (uint64_t)last;
    bool is_empty = step > 0 ? last < first : last > first;
    if (step == 0 || (!is_empty && distance == UINT64_MAX))
        refuse(in, range->where, "this range has no end");
    else if (!is_empty)
        values->count = distance / (step > 0 ? (uint64_t)step : -(uint64_t)step) + 1;
}

static void take_values(reading *in, const expression *written, for_values *values)
{
    if (written->kind == EXPRESSION_RANGE) {
        take_range(in, written, values);
    } else if (written->kind == EXPRESSION_SET) {
        datum *listed = arena_take(in->scratch, expression_count(written->others), sizeof *listed);
        values->listed = listed;
        for (const expression *at = written->others; listed && at; at = at->next) {
            listed[values->count] = evaluate(in, at);
            datum_is_settled(in, &listed[values->count++]);
        }
    } else {
        values->parts = evaluate_view(in, written);
        if (values->parts.rank ? values->parts.rank > 1 : values->parts.type.kind != TYPE_BITS)
            refuse(in, written->where,
                   "a loop goes over a range, a set, bits, or an array of one dimension");
        values->count = values->parts.rank ? values->parts.sizes[0] : values->parts.count;
    }
}

static datum next_value(reading *in, const for_values *values)
{
    if (values->listed)
        return values->listed[values->done];
    if (values->step)
        return datum_integer(
            (int64_t)((uint64_t)values->first + values->done * (uint64_t)values->step));
    view part = view_element(&values->parts, values->done);
    return view_read(in, &part);
}

static void run_for_round(reading *in, const void *subject)
{
    const for_values *values = subject;
    binding_mark entered = bindings_enter(in);
    datum value = next_value(in, values);
    assignment_make(in, bind_copy(in, values->loop->declared, values->index_type, &value));
    if (!failed(in->ctx))
        run_round(in, values->loop);
    bindings_leave(in, entered);
}

void run_for(reading *in, const statement *loop)
{
    view shape = evaluate_type(in, &loop->declared->type);
    for_values values = {.loop = loop, .index_type = shape.type};
    if (shape.rank > 0)
        refuse(in, loop->declared->where, "the variable of a loop cannot be an array");
    take_values(in, loop->value, &values);
    if (failed(in->ctx))
        return;
    bool may_repeat = !loop->declared->is_read && !in->collecting &&
                      (is_worth_a_trial(in, loop) || values.count > MOST_COUNTED_ROUNDS);
    jump_target whole;
    target_open(in, &whole, KEYWORD_BREAK);
    scope temporaries = scope_open(in->ctx);
    arena_mark scratch = in->scratch->top;
    double least_steps = INFINITY;
    for (; values.done < values.count && flow_is_live(in); values.done++) {
        uint64_t left = values.count - values.done;
        bool is_due = (values.done & (values.done - 1)) == 0;
        if (may_repeat && is_due && left > 1 && emit_repeat(in, loop, left))
            break;
        double expected = values.done < SAMPLE_ROUNDS ? 1 : fmax(least_steps / ESTIMATE_MARGIN, 1);
        if (!loop->may_jump && (!may_repeat || values.done > MOST_COUNTED_ROUNDS))
            reading_affords(in, expected * (double)left);
        size_t before = in->steps;
        if (reading_step(in, 1))
            flow_run(in, (action){run_for_round, &values});
        least_steps = fmin(least_steps, (double)(in->steps - before));
        if (!in->collecting) {
            scope_close(in->ctx, temporaries);
            in->scratch->top = scratch;
        }
    }
    target_close(in);
}

static void leave_loop(reading *in, const void *subject)
{
    (void)subject;
    flow_jump(in, KEYWORD_BREAK);
}

static bool write_out(reading *in, const statement *loop)
{
    trial attempt;
    jump_target whole;
    trial_open(in, &attempt, loop);
    target_open(in, &whole, KEYWORD_BREAK);
    scope temporaries = scope_open(in->ctx);
    arena_mark scratch = in->scratch->top;
    size_t last_step = SIZE_MAX;
    bool has_news = true;
    for (size_t rounds = 0; flow_is_live(in) && has_news && rounds < LIMIT_QASM_ROUNDS &&
                            in->steps < last_step && reading_step(in, 1);
         rounds++) {
        size_t trail = in->trail.count;
        flow_branch(in, flow_test(in, loop->value), (action){0}, (action){leave_loop, NULL});
        if (flow_is_live(in))
            run_round(in, loop);
        has_news = trail_shows_news(in, trail);
        if (last_step == SIZE_MAX && flow_no_exit(in) != FORMULA_TRUE)
            last_step = in->steps + TRIAL_STEPS;
        scope_close(in->ctx, temporaries);
        in->scratch->top = scratch;
    }
    bool has_ended = !flow_is_live(in);
    target_close(in);
    trial_close(in, &attempt, has_ended);
    return has_ended;
}

void run_while(reading *in, const statement *loop)
{
    nqv_context *ctx = in->ctx;
    if (!loop->script && is_worth_a_trial(in, loop) && write_out(in, loop))
        return;
    jump_target whole;
    side round = {0};
    formula test = FORMULA_FALSE;
    target_open(in, &whole, KEYWORD_BREAK);
    if (!find_round(in, loop, 0, &round, &test))
        fail(ctx, NQV_ERROR_ARGUMENT,
             "this loop may go on and on giving a float new values; use an angle[n] or an integer");
    const nqv_condition *guarded = formula_condition(in, formula_and(in, test, flow_no_exit(in)));
    const nqv_program *body = emitted_or_skip(in, round.program);
    const nqv_program *closed = NESTED_HANDLE(ctx, nqv_program_loop(ctx, guarded, body));
    if (loop->script && test != FORMULA_FALSE)
        closed = claim_with_invariant(in, closed, loop->script);
    if (test != FORMULA_FALSE)
        emit(in, closed);
    target_close(in);
}
