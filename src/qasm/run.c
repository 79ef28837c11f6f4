/* Running statements. Each computes all that it needs before it has any effect, so that it can be
 * read again for each value of a run-time bit. */
#include "qasm/claim.h"
#include "qasm/gate.h"
#include "qasm/reading.h"
#include "script/nested.h"

#include <inttypes.h>
#include <stdlib.h>

static void run_declaration(reading *in, const statement *declaration)
{
    symbol *declared = declaration->declared;
    if (declaration->kind == STATEMENT_ALIAS) {
        view aliased = evaluate_view(in, declaration->value);
        if (aliased.kind == VIEW_FORMULAS)
            refuse(in, declaration->value->where, "let names qubits or variables, not values");
        bind_view(in, declared, &aliased);
        return;
    }
    view shape = evaluate_type(in, &declared->type);
    if (declaration->kind == STATEMENT_CONSTANT) {
        datum given = evaluate(in, declaration->value);
        datum value = datum_convert(in, &given, shape.type, false);
        if (datum_is_settled(in, &value))
            bind_datum(in, declared, &value);
        return;
    }
    if (declaration->operands) {
        view qubits = evaluate_qubits(in, declaration->operands);
        shape.type = qubits.type;
        shape.type.kind = qubits.type.kind == TYPE_QUBIT ? TYPE_BIT : TYPE_BITS;
        shape.count = qubits.count;
    }
    bind_new(in, declared, shape);
}

static void run_assignment(reading *in, const statement *assigned)
{
    const expression *named = assigned->target;
    bool is_constant = named->kind == EXPRESSION_NAME && named->named->kind == SYMBOL_CONSTANT;
    view target = is_constant ? (view){0} : evaluate_view(in, named);
    if (assigned->update == SIGN_FINISH) {
        assignment_make(in, assignment_of_expression(in, &target, assigned->value));
    } else if (view_is_writable(in, &target)) {
        datum old = view_read(in, &target);
        datum operand = evaluate(in, assigned->value);
        datum value = datum_binary(in, &old, assigned->update, &operand);
        assignment_make(in, assignment_of_datum(in, &target, &value, true));
    }
}

static void run_measurement(reading *in, const statement *measurement)
{
    nqv_context *ctx = in->ctx;
    view qubits = evaluate_qubits(in, measurement->operands);
    view target = measurement->target ? evaluate_view(in, measurement->target) : (view){0};
    if (measurement->target && view_is_writable(in, &target) &&
        (target.rank > 0 || !type_is_whole(target.type) || target.count != qubits.count))
        refuse(in, measurement->target->where, "measuring %zu qubit%s gives a bit[%zu], not %s %s",
               qubits.count, qubits.count == 1 ? "" : "s", qubits.count,
               target.rank ? "an array of" : "the type", type_name(in, target.type));
    for (size_t i = 0; i < qubits.count && reading_step(in, 1); i++) {
        uint32_t measured = view_item(&qubits, i);
        const char *name = emitted_qubits(in, &measured, 1);
        if (!measurement->target) {
            emit(in, NESTED_HANDLE(ctx, nqv_program_measure(ctx, name)));
            continue;
        }
        const char *bit = cell_name(in, view_item(&target, i));
        emit(in, NESTED_HANDLE(ctx, nqv_program_measure_into(ctx, name, bit)));
        cell_overwritten(in, view_item(&target, i));
    }
}

static void run_reset(reading *in, const statement *reset)
{
    view qubits = evaluate_qubits(in, reset->operands);
    for (size_t i = 0; i < qubits.count && reading_step(in, 1); i++) {
        uint32_t cleared = view_item(&qubits, i);
        const char *name = emitted_qubits(in, &cleared, 1);
        emit(in, NESTED_HANDLE(in->ctx, nqv_program_init(in->ctx, name)));
    }
}

static void run_branch(reading *in, const void *body)
{
    run_block(in, body);
}

typedef struct arm {
    formula test;
    const statement *body;
} arm;

typedef struct arm_range {
    const arm *arms;
    size_t count;
} arm_range;

static formula any_arm(reading *in, arm_range range)
{
    if (range.count <= 1)
        return range.count ? range.arms->test : FORMULA_FALSE;
    size_t half = range.count / 2;
    formula first = any_arm(in, (arm_range){range.arms, half});
    return formula_or(in, first, any_arm(in, (arm_range){range.arms + half, range.count - half}));
}

/* By halves, so that a long table nests only a little. */
static void run_arms(reading *in, const void *subject)
{
    const arm_range *range = subject;
    if (range->count == 1) {
        run_block(in, range->arms->body);
        return;
    }
    arm_range first = {range->arms, range->count / 2};
    arm_range second = {range->arms + first.count, range->count - first.count};
    flow_branch(in, any_arm(in, first), (action){run_arms, &first}, (action){run_arms, &second});
}

static int compare_labels(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static void check_labels(reading *in, int64_t *labels, size_t count)
{
    qsort(labels, count, sizeof *labels, compare_labels);
    for (size_t i = 1; i < count; i++)
        if (labels[i] == labels[i - 1])
            fail(in->ctx, NQV_ERROR_ARGUMENT, "this switch has two cases %" PRId64, labels[i]);
}

static void run_switch(reading *in, const statement *choice)
{
    datum value = evaluate(in, choice->value);
    if (value.type.kind >= TYPE_ANGLE)
        refuse(in, choice->value->where, "a switch needs an integer");
    size_t count = 0;
    for (const switch_case *at = choice->cases; at; at = at->earlier)
        count += expression_count(at->labels);
    int64_t *labels = arena_take(in->scratch, count, sizeof *labels);
    arm *arms = arena_take(in->scratch, count, sizeof *arms);
    if (!labels || !arms)
        return;
    size_t first = count;
    size_t listed = 0;
    for (const switch_case *at = choice->cases; at; at = at->earlier) {
        formula test = FORMULA_FALSE;
        for (const expression *label = at->labels; label; label = label->next) {
            labels[listed] = evaluate_integer(in, label, "the label of a case");
            datum wanted = datum_integer(labels[listed++]);
            datum equal = datum_binary(in, &value, SIGN_EQUAL, &wanted);
            test = formula_or(in, test, datum_test(in, &equal));
        }
        if (test != FORMULA_FALSE)
            arms[--first] = (arm){test, at->body};
    }
    check_labels(in, labels, count);
    arm_range range = {arms + first, count - first};
    if (!failed(in->ctx))
        flow_branch(in, any_arm(in, range), (action){run_arms, &range},
                    (action){run_branch, choice->otherwise});
}

static void run_idle(reading *in, const statement *idle)
{
    for (const expression *at = idle->operands; at; at = at->next)
        evaluate_qubits(in, at);
    if (idle->value)
        evaluate(in, idle->value);
}

static void run_if(reading *in, const statement *branch)
{
    flow_branch(in, flow_test(in, branch->value), (action){run_branch, branch->body},
                (action){run_branch, branch->otherwise});
}

static void run_scope(reading *in, const statement *braces)
{
    run_block(in, braces->body);
}

static void run_faults(reading *in, const statement *region)
{
    nqv_context *ctx = in->ctx;
    int64_t most = evaluate_integer(in, region->value, "the number of faults");
    if (most < 0)
        refuse(in, region->value->where, "the number of faults cannot be %" PRId64, most);
    if (failed(ctx))
        return;
    block faulty;
    block_open(in, &faulty);
    bool was_in_faults = in->in_faults;
    in->in_faults = true;
    if (region->kind == STATEMENT_FAULTS) {
        run_block(in, region->body);
    } else {
        in->nesting--;
        run_statements(in, region->body);
        in->nesting++;
    }
    in->in_faults = was_in_faults;
    const nqv_program *body = block_seal(in);
    if (body)
        emit(in, NESTED_HANDLE(ctx, nqv_program_faults(ctx, (uint64_t)most, body)));
}

static void run_jump(reading *in, const statement *jump)
{
    flow_jump(in, jump->jump);
}

static void perform(reading *in, const void *subject)
{
    static void (*const runners[])(reading *,
                                   const statement *) = {[STATEMENT_INPUT] = run_input,
                                                         [STATEMENT_ASSIGN] = run_assignment,
                                                         [STATEMENT_MEASURE] = run_measurement,
                                                         [STATEMENT_RESET] = run_reset,
                                                         [STATEMENT_IDLE] = run_idle,
                                                         [STATEMENT_GATE] = run_gate,
                                                         [STATEMENT_CALL] = run_call,
                                                         [STATEMENT_BLOCK] = run_scope,
                                                         [STATEMENT_IF] = run_if,
                                                         [STATEMENT_SWITCH] = run_switch,
                                                         [STATEMENT_FOR] = run_for,
                                                         [STATEMENT_WHILE] = run_while,
                                                         [STATEMENT_JUMP] = run_jump,
                                                         [STATEMENT_ASSERT] = run_assertion,
                                                         [STATEMENT_DO] = run_script_steps,
                                                         [STATEMENT_FAULTS] = run_faults};
    const statement *what = subject;
    runners[what->kind](in, what);
}

/* A declaration and the rest of its block, which is all read again if the first needs that. */
static void declare_and_go_on(reading *in, const void *subject)
{
    const statement *declaration = subject;
    binding_mark entered = bindings_enter(in);
    run_declaration(in, declaration);
    if (!failed(in->ctx))
        run_statements(in, declaration->next);
    bindings_leave(in, entered);
}

/* Returns whether the statements after it are still to be run. */
static bool run_statement(reading *in, const statement *what)
{
    if (what->kind == STATEMENT_OUTERMOST_FAULTS) {
        run_faults(in, what);
        flow_guard(in);
        in->wanted = 0;
        return true;
    }
    if (what->kind > STATEMENT_ALIAS) {
        arena_mark scratch = in->scratch->top;
        flow_run(in, (action){perform, what});
        flow_guard(in);
        in->scratch->top = in->collecting ? in->scratch->top : scratch;
        return true;
    }
    run_declaration(in, what);
    if (in->wanted && (what->kind == STATEMENT_ALIAS || what->operands) && in->nesting > 1 &&
        reading_recover(in)) {
        flow_run(in, (action){declare_and_go_on, what});
        return false;
    }
    in->wanted = 0;
    return true;
}

void run_statements(reading *in, const statement *first)
{
    place outer = in->place;
    scope temporaries = scope_open(in->ctx);
    bool goes_on = reading_nest(in);
    for (const statement *at = first; at && goes_on; at = at->next) {
        /* Claims at the end may name what is declared after the last `end`. */
        if (!flow_is_live(in) && at->kind != STATEMENT_OUTERMOST_FAULTS &&
            (in->nesting > 1 || at->kind > STATEMENT_ALIAS))
            continue;
        if (at->where.file->is_main && in->open_gates == 0)
            in->place = at->where;
        goes_on = reading_step(in, 1) && run_statement(in, at);
        goes_on = blame(in, at->where) && goes_on;
        if (!in->collecting)
            scope_close(in->ctx, temporaries);
    }
    in->nesting--;
    in->place = outer;
}

void run_block(reading *in, const statement *first)
{
    binding_mark entered = bindings_enter(in);
    run_statements(in, first);
    bindings_leave(in, entered);
}
