#include "qasm/flow.h"

#include "qasm/reading.h"
#include "script/nested.h"

/* The innermost guards, which are those that show a value to be impossible in practice. */
#define GUARDS_ASKED 16

bool flow_is_live(const reading *in)
{
    return !in->leaving && !in->is_dead && !failed(in->ctx);
}

formula flow_no_exit(reading *in)
{
    formula none = FORMULA_TRUE;
    for (const jump_target *at = in->target; at; at = at->outer)
        if (at->last_exit > in->block->exits_before)
            none = formula_and(in, none, formula_not(formula_cell(in, at->flag)));
    return none;
}

void flow_guard(reading *in)
{
    if (in->block->exits_seen == in->exits)
        return;
    const jump_target *left = in->target;
    while (left && left->last_exit <= in->block->exits_seen)
        left = left->outer;
    in->block->exits_seen = in->exits;
    if (left)
        block_guard(in, flow_no_exit(in));
}

void target_open(reading *in, jump_target *opened, keyword jump)
{
    const jump_target *alike = in->target;
    while (alike && alike->jump != jump)
        alike = alike->outer;
    *opened = (jump_target){.outer = in->target,
                            .jump = jump,
                            .depth = alike ? alike->depth + 1 : 0,
                            .branching = in->branching,
                            .live = in->live.count,
                            .guards = in->guards.count,
                            .opened_at = ++in->clock};
    block_open(in, &opened->statements);
    in->target = opened;
}

/* The variables that outlive a jump. The program's own are declared as it goes. */
static size_t live_after(const reading *in, const jump_target *left)
{
    size_t live = left->live;
    while (left->jump == KEYWORD_END && live < in->live.count &&
           in->live.items[live]->declared->depth == 0)
        live++;
    return live;
}

void target_close(reading *in)
{
    jump_target *closed = in->target;
    flow_guard(in);
    if (in->leaving == closed)
        in->leaving = NULL;
    if (closed->last_exit) {
        cells_store(in, live_after(in, closed), closed->jump == KEYWORD_END);
        cells_forget(in, live_after(in, closed), closed->opened_at);
        in->is_dead = false;
    }
    block_close(in);
    if (closed->last_exit) {
        emit_assign(in, closed->flag, FORMULA_FALSE);
        emit_move_last(in, closed->statements.start);
    }
    in->target = closed->outer;
    in->guards.count = closed->guards;
    flow_guard(in);
}

void flow_jump(reading *in, keyword jump)
{
    jump_target *left = in->target;
    bool others_go_on = false;
    for (; left->jump != jump; left = left->outer)
        others_go_on = others_go_on || left->last_exit;
    if (!others_go_on && left->branching == in->branching) {
        in->leaving = left;
        return;
    }
    /* Where an earlier jump lands, the cells must not say that these were stored. */
    size_t trail = trail_open(in);
    cells_store(in, live_after(in, left), jump == KEYWORD_END);
    trail_close(in, trail, true);
    left->flag = cell_of_reader(in, dictionary_keyword(jump - 1), left->depth);
    emit_assign(in, left->flag, FORMULA_TRUE);
    left->last_exit = ++in->exits;
    in->is_dead = true;
}

side flow_side(reading *in, formula test, action branch)
{
    size_t trail = trail_open(in);
    size_t guards = in->guards.count;
    block statements;
    block_open(in, &statements);
    in->branching++;
    if (PUSH(in, in->guards, (guard){test, ++in->clock}) && branch.run)
        branch.run(in, branch.subject);
    side read = {.still_live = flow_no_exit(in), .is_dead = in->is_dead};
    read.program = block_seal(in);
    read.changes = trail_changes(in, trail);
    in->branching--;
    in->guards.count = guards;
    in->is_dead = false;
    trail_close(in, trail, true);
    return read;
}

/* The states of one cell at the ends of the two branches. */
typedef struct meeting {
    uint32_t cell;
    cell_state ends[2];
} meeting;

static size_t find_meetings(reading *in, const side sides[2], meeting *meetings)
{
    size_t count = 0;
    in->mark++;
    for (size_t which = 0; which < 2; which++) {
        for (size_t i = 0; i < sides[which].changes.count; i++) {
            cell_change change = sides[which].changes.items[i];
            cell *met = &in->cells.items[change.cell];
            if (met->mark != in->mark) {
                met->mark = in->mark;
                met->position = (uint32_t)count;
                meetings[count++] = (meeting){change.cell, {met->state, met->state}};
            }
            meetings[met->position].ends[which] = change.state;
        }
    }
    return count;
}

/* Has a branch end by storing the values that the other does not share. */
static void store_differences(reading *in, side *branch, size_t which, const meeting *meetings,
                              size_t count)
{
    block stores;
    block_open(in, &stores);
    for (size_t i = 0; i < count; i++) {
        cell_state own = meetings[i].ends[which];
        if (own.known != meetings[i].ends[!which].known && own.known != own.stored)
            emit_assign(in, meetings[i].cell, own.known);
    }
    const nqv_program *end = emitted_test(in, branch->still_live, block_seal(in), NULL);
    if (end && branch->program)
        end = NESTED_HANDLE(in->ctx, nqv_program_sequence(in->ctx, branch->program, end));
    branch->program = end ? end : branch->program;
}

static void join(reading *in, side sides[2])
{
    meeting *meetings =
        arena_take(in->scratch, sides[0].changes.count + sides[1].changes.count, sizeof *meetings);
    size_t count = meetings ? find_meetings(in, sides, meetings) : 0;
    store_differences(in, &sides[0], 0, meetings, count);
    store_differences(in, &sides[1], 1, meetings, count);
    for (size_t i = 0; i < count; i++) {
        const cell_state *ends = meetings[i].ends;
        cell_state met = {KNOWN_NOT, KNOWN_NOT};
        if (ends[0].known == ends[1].known)
            met = (cell_state){ends[0].known,
                               ends[0].stored == ends[1].stored ? ends[0].stored : KNOWN_NOT};
        cell_set(in, meetings[i].cell, met);
    }
}

void flow_branch(reading *in, formula test, action yes, action no)
{
    if (formula_is_constant(test)) {
        action taken = test == FORMULA_TRUE ? yes : no;
        if (taken.run && !failed(in->ctx))
            taken.run(in, taken.subject);
        return;
    }
    uint32_t since = ++in->clock;
    side sides[2];
    sides[0] = flow_side(in, test, yes);
    sides[1] = flow_side(in, formula_not(test), no);
    const side *survivor = &sides[sides[0].is_dead];
    if (!sides[0].is_dead && !sides[1].is_dead) {
        join(in, sides);
    } else if (!survivor->is_dead) {
        for (size_t i = 0; i < survivor->changes.count; i++)
            cell_set(in, survivor->changes.items[i].cell, survivor->changes.items[i].state);
        PUSH(in, in->guards, (guard){sides[0].is_dead ? formula_not(test) : test, since});
    }
    emit(in, emitted_test(in, test, sides[0].program, sides[1].program));
    in->is_dead = survivor->is_dead;
    flow_guard(in);
}

static bool is_possible(reading *in, uint32_t index, bool value)
{
    cell_state *state = &in->cells.items[index].state;
    cell_state real = *state;
    bool possible = true;
    state->known = value;
    for (size_t i = in->guards.count;
         possible && i > in->first_guard && i + GUARDS_ASKED > in->guards.count; i--)
        possible =
            !formula_is_refuted(in, in->guards.items[i - 1].test, in->guards.items[i - 1].since);
    *state = real;
    return possible;
}

typedef enum wish {
    WISH_NONE,    /* nothing is wanted, or it cannot be had */
    WISH_GRANTED, /* the tests so far leave the cell one value, which it now has */
    WISH_SPLITS
} wish;

static wish consider_wish(reading *in, uint32_t *index)
{
    *index = in->wanted - 1;
    if (!in->wanted || !reading_recover(in))
        return WISH_NONE;
    bool may_be_one = is_possible(in, *index, true);
    if (!may_be_one || !is_possible(in, *index, false)) {
        cell_assume(in, *index, may_be_one);
        return WISH_GRANTED;
    }
    if (in->splits < LIMIT_QASM_CASE_BITS)
        return WISH_SPLITS;
    const symbol *declared = in->cells.items[*index].owner->declared;
    fail(
        in->ctx, NQV_ERROR_ARGUMENT,
        "this is read once for each value of the run-time bits that it depends on, and those of %s "
        "make more than %d; %s",
        declared->name->text, LIMIT_QASM_CASE_BITS,
        declared->role == NQV_ROLE_INPUT ? "give that input a value with --set"
        : declared->type.kind > TYPE_ANGLE
            ? "it takes too many values, so use an angle[n] or an integer"
            : "give it a narrower type");
    return WISH_NONE;
}

typedef struct split_case {
    action whole;
    uint32_t cell;
    bool value;
} split_case;

static void run_case(reading *in, const void *subject)
{
    const split_case *assumed = subject;
    cell_assume(in, assumed->cell, assumed->value);
    flow_run(in, assumed->whole);
}

void flow_run(reading *in, action whole)
{
    uint32_t index = 0;
    wish outcome = WISH_GRANTED;
    while (outcome == WISH_GRANTED && !failed(in->ctx)) {
        size_t steps = in->steps;
        size_t emitted = in->program.count;
        whole.run(in, whole.subject);
        if (steps != in->steps || emitted != in->program.count)
            in->wanted = 0;
        outcome = consider_wish(in, &index);
    }
    if (outcome != WISH_SPLITS || !reading_step(in, 1))
        return;
    split_case cases[] = {{whole, index, true}, {whole, index, false}};
    in->splits++;
    flow_branch(in, formula_cell(in, index), (action){run_case, &cases[0]},
                (action){run_case, &cases[1]});
    in->splits--;
}

formula flow_test(reading *in, const expression *tested)
{
    uint32_t index = 0;
    formula test = FORMULA_FALSE;
    wish outcome = WISH_GRANTED;
    while (outcome == WISH_GRANTED && !failed(in->ctx)) {
        datum value = evaluate(in, tested);
        test = datum_test(in, &value);
        outcome = consider_wish(in, &index);
    }
    if (!blame(in, tested->where) || outcome != WISH_SPLITS || !reading_step(in, 1))
        return failed(in->ctx) ? FORMULA_FALSE : test;
    formula cases[2];
    in->splits++;
    for (size_t value = 0; value < 2; value++) {
        size_t trail = trail_open(in);
        cell_assume(in, index, value);
        cases[value] = flow_test(in, tested);
        trail_close(in, trail, true);
    }
    in->splits--;
    return formula_select(in, formula_cell(in, index), cases[1], cases[0]);
}
