/* Random programs with all of OpenQASM's control flow, run once as they are written and once as the
 * reader has turned them into bits. */
#include "qasm_fixture.h"
#include "support/draw.h"
#include "support/trajectory.h"

#include <math.h>

#define CASE_COUNT 300
#define RUN_COUNT 12
#define MOST_NODES 4096
#define QUBITS 3
#define DEEPEST 4

/* The first four are global. Then come the subroutine's own two, and one for each depth of loop. */
enum {
    LOCAL = 4,
    FIRST_INDEX = 6,
    VARIABLES = FIRST_INDEX + 2 * DEEPEST + 2
};

static const struct {
    const char *name;
    int width;
    bool is_signed;
} variables[FIRST_INDEX] = {{"c", 3, false}, {"u", 3, false},     {"s", 4, true},
                            {"f", 1, false}, {"given", 3, false}, {"own", 3, true}};

typedef enum node_kind {
    CONSTANT,
    VARIABLE,
    BIT,
    OPERATION,
    CALL, /* the last of the expressions */
    TURN,
    TURN_BY_FLOAT,
    SET_FLOAT,
    ENTANGLE,
    MEASURE,
    ASSIGN,
    ROTATE,
    JUMP,
    IF,
    SWITCH,
    FOR,
    COUNT_UP,
    RETRY,
    KINDS
} node_kind;

typedef enum jump {
    GOES_ON,
    BREAKS,
    CONTINUES,
    RETURNS,
    ENDS
} jump;

typedef struct node {
    node_kind kind;
    int a;
    int b;
    const struct node *parts[4];
    const struct node *next;
} node;

/* Where a statement stands. */
typedef struct position {
    int depth;
    int indices; /* one more than the last variable of a loop that is in scope */
    int first_index;
    bool in_loop;
    bool in_subroutine;
} position;

static const char *const signs[] = {"+",  "-",  "*",  "&",  "|", "^", "<",
                                    "==", ">=", "&&", "||", "/", "%"};

static node nodes[MOST_NODES];
static size_t node_count;
static FILE *out;

#define WRITE(...) ((void)fprintf(out, __VA_ARGS__))

static int below(int bound)
{
    return (int)draw_below((size_t)bound);
}

static node *node_new(node_kind kind, int a, int b)
{
    ck_assert_uint_lt(node_count, MOST_NODES);
    nodes[node_count] = (node){.kind = kind, .a = a, .b = b};
    return &nodes[node_count++];
}

static int draw_variable(position at)
{
    return below(at.in_subroutine ? FIRST_INDEX : LOCAL);
}

static const node *draw_expression(position at, int depth)
{
    node *made =
        node_new((node_kind)below(depth ? CALL + 1 : OPERATION), draw_variable(at), below(3));
    if (made->kind == CONSTANT && at.indices > at.first_index && draw_one_in(2)) {
        *made = (node){.kind = VARIABLE, .a = at.first_index + below(at.indices - at.first_index)};
        WRITE("int(i%d)", made->a);
    } else if (made->kind == CONSTANT) {
        WRITE("(%d)", made->a = below(9) - 2);
    } else if (made->kind == VARIABLE) {
        WRITE("int(%s)", variables[made->a].name);
    } else if (made->kind == BIT) {
        WRITE("int(c[%d])", made->b);
    } else {
        made->kind = OPERATION;
        made->a = below(COUNT_OF(signs));
        WRITE("int(");
        made->parts[0] = draw_expression(at, depth - 1);
        WRITE(" %s ", signs[made->a]);
        if (strchr("/%", *signs[made->a]))
            WRITE("%d", (made->parts[1] = node_new(CONSTANT, made->b ? made->b + 1 : -3, 0))->a);
        else
            made->parts[1] = draw_expression(at, depth - 1);
        WRITE(")");
    }
    return made;
}

static const node *draw_block(position at, int count);

static const node *draw_braces(position at)
{
    at.depth++;
    WRITE(" {\n");
    const node *first = draw_block(at, 1 + below(3));
    WRITE("}\n");
    return first;
}

static void draw_loop(node *made, position at)
{
    int index = made->a = at.indices;
    position inside = {at.depth, at.indices + 1, at.first_index, true, at.in_subroutine};
    made->b = made->kind == FOR && at.depth == 0 && draw_one_in(8) ? 70 : below(4);
    if (made->kind == FOR) {
        /* A loop that does not use its index still takes a variable's number. */
        inside.first_index = made->b == 70 || draw_one_in(2) ? inside.indices : at.first_index;
        WRITE("for int i%d in [1:%d] {\n", index, made->b);
    } else if (made->kind == COUNT_UP) {
        WRITE("{ uint[2] i%d = 0; while (i%d < %d && ", index, index, made->b);
        made->parts[1] = draw_expression(at, 1);
        WRITE(") { i%d += 1;\n", index);
    } else {
        WRITE("{ bit i%d = 1; while (i%d) { reset q[0]; h q[0]; i%d = measure q[0];\n", index,
              index, index);
    }
    made->parts[0] = draw_braces(inside);
    WRITE(made->kind == FOR ? "}\n" : "} }\n");
}

static void draw_jump(node *made, position at)
{
    static const char *const words[] = {"", "break", "continue", "return ", "end"};
    made->a = at.in_loop && !draw_one_in(4)         ? BREAKS + below(2)
              : at.in_subroutine && !draw_one_in(6) ? RETURNS
                                                    : ENDS;
    if (made->a == ENDS || !draw_one_in(5)) {
        WRITE("if (");
        made->parts[1] = draw_expression(at, 1);
        WRITE(" == 1) ");
    }
    WRITE("%s", words[made->a]);
    made->parts[0] = made->a == RETURNS ? draw_expression(at, 1) : NULL;
    WRITE(";\n");
}

static void draw_branches(node *made, position at)
{
    WRITE(made->kind == IF ? "if (" : "switch (");
    made->parts[0] = draw_expression(at, 2);
    WRITE(made->kind == IF ? ")" : ") { case 1, 2");
    made->parts[1] = draw_braces(at);
    WRITE(made->kind == IF ? "else" : "case 0");
    made->parts[2] = draw_braces(at);
    if (made->kind == SWITCH) {
        WRITE("default");
        made->parts[3] = draw_braces(at);
        WRITE("}\n");
    }
}

static void draw_simple(node *made, position at)
{
    const char *name = variables[made->a].name;
    if (made->kind == TURN) {
        WRITE("ry(0.7 + %s) q[u %% 3];\n", made->b ? "0.4" : name);
    } else if (made->kind == TURN_BY_FLOAT) {
        WRITE("rx(t) q[%d];\n", made->b);
    } else if (made->kind == SET_FLOAT) {
        WRITE("t = 0.5 * %d;\n", made->a);
    } else if (made->kind == ENTANGLE) {
        WRITE("h q[%d]; cx q[%d], q[%d];\n", made->b, made->b, (made->b + 1) % QUBITS);
    } else if (made->kind == MEASURE) {
        WRITE("h q[%d]; c[%d] = measure q[%d];\n", made->b, made->a % 3, made->b);
    } else if (made->kind == ROTATE) {
        WRITE("c = rotl(c, 1);\n");
    } else if (made->kind == CALL) {
        WRITE("s = sub(q, ");
        made->parts[0] = draw_expression(at, 1);
        WRITE(");\n");
    } else {
        WRITE(made->a ? "%s = (" : "%s = bit[3](", name);
        made->parts[0] = draw_expression(at, 2);
        WRITE(");\n");
    }
}

static const node *draw_block(position at, int count)
{
    if (count == 0)
        return NULL;
    node *made = node_new(CALL + (node_kind)below((at.depth < DEEPEST - 1 ? KINDS : IF) - CALL),
                          draw_variable(at), below(QUBITS));
    made->kind = draw_one_in(6) || (made->kind == CALL && at.in_subroutine) ? MEASURE : made->kind;
    if (made->kind >= FOR)
        draw_loop(made, at);
    else if (made->kind >= IF)
        draw_branches(made, at);
    else if (made->kind == JUMP)
        draw_jump(made, at);
    else
        draw_simple(made, at);
    made->next = draw_block(at, count - 1);
    return made;
}

typedef struct machine {
    trajectory *run;
    const node *subroutine;
    int64_t values[VARIABLES];
    int64_t result;
    double t;
} machine;

static int64_t value_of(const machine *on, const node *what)
{
    if (!what)
        return 0;
    if (what->kind != OPERATION)
        return what->kind == CONSTANT ? what->a
               : what->kind == BIT    ? on->values[0] >> what->b & 1
                                      : on->values[what->a];
    int64_t a = value_of(on, what->parts[0]);
    int64_t b = value_of(on, what->parts[1]);
    const int64_t results[] = {a + b,  a - b,  a * b,  a & b,  a | b,         a ^ b,        a < b,
                               a == b, a >= b, a && b, a || b, b ? a / b : 0, b ? a % b : 0};
    return results[what->a];
}

static void set(machine *on, int variable, int64_t value)
{
    int64_t size = 1 << variables[variable].width;
    value = size == 2 ? value != 0 : value & (size - 1);
    on->values[variable] =
        variables[variable].is_signed && value >= size / 2 ? value - size : value;
}

static void turn(const machine *on, double angle, double complex across, int qubit)
{
    double complex s = across * sin(angle / 2);
    trajectory_apply(on->run, (const double complex[]){cos(angle / 2), -conj(s), s, cos(angle / 2)},
                     &qubit, 1);
}

static void hadamard(const machine *on, int qubit)
{
    trajectory_apply(on->run, (const double complex[]){M_SQRT1_2, M_SQRT1_2, M_SQRT1_2, -M_SQRT1_2},
                     &qubit, 1);
}

static jump run_block(machine *on, const node *first);

static jump run_loop(machine *on, const node *loop)
{
    int64_t *index = &on->values[loop->a];
    *index = loop->kind == RETRY;
    while (loop->kind == RETRY
               ? *index
               : *index < loop->b && (loop->kind == FOR || value_of(on, loop->parts[1]))) {
        ++*index;
        if (loop->kind == RETRY) {
            trajectory_reset(on->run, 0);
            hadamard(on, 0);
            *index = trajectory_measure(on->run, 0);
        }
        jump left = run_block(on, loop->parts[0]);
        if (left != GOES_ON && left != CONTINUES)
            return left == BREAKS ? GOES_ON : left;
    }
    return GOES_ON;
}

static void run_simple(machine *on, const node *step)
{
    int64_t c = on->values[0];
    if (step->kind == TURN) {
        turn(on, 0.7 + (step->b ? 0.4 : (double)on->values[step->a]), 1, (int)(on->values[1] % 3));
    } else if (step->kind == TURN_BY_FLOAT) {
        turn(on, on->t, -I, step->b);
    } else if (step->kind == SET_FLOAT) {
        on->t = 0.5 * step->a;
    } else if (step->kind == ENTANGLE) {
        hadamard(on, step->b);
        trajectory_apply(on->run, (const double complex[16]){[0] = 1, [5] = 1, [11] = 1, [14] = 1},
                         (const int[]){step->b, (step->b + 1) % QUBITS}, 2);
    } else if (step->kind == MEASURE) {
        hadamard(on, step->b);
        set(on, 0, (c & ~(1 << step->a % 3)) | trajectory_measure(on->run, step->b) << step->a % 3);
    } else if (step->kind == ROTATE) {
        set(on, 0, c << 1 | c >> 2);
    } else {
        set(on, step->a, value_of(on, step->parts[0]));
    }
}

static jump run_step(machine *on, const node *step)
{
    int64_t value = step->kind < FOR ? value_of(on, step->parts[0]) : 0;
    if (step->kind >= FOR)
        return run_loop(on, step);
    if (step->kind == IF)
        return run_block(on, step->parts[value ? 1 : 2]);
    if (step->kind == SWITCH)
        return run_block(on, step->parts[value == 1 || value == 2 ? 1 : value == 0 ? 2 : 3]);
    if (step->kind == JUMP) {
        on->result = value;
        return !step->parts[1] || value_of(on, step->parts[1]) == 1 ? (jump)step->a : GOES_ON;
    }
    if (step->kind != CALL) {
        run_simple(on, step);
        return GOES_ON;
    }
    set(on, LOCAL, value);
    set(on, LOCAL + 1, 1);
    jump left = run_block(on, on->subroutine);
    if (left != ENDS)
        set(on, 2, left == RETURNS ? on->result : on->values[LOCAL + 1]);
    return left == ENDS ? ENDS : GOES_ON;
}

static jump run_block(machine *on, const node *first)
{
    jump left = GOES_ON;
    for (; first && left == GOES_ON; first = first->next)
        left = run_step(on, first);
    return left;
}

START_TEST(bits_do_what_the_text_does)
{
    static trajectory as_written;
    static trajectory as_read;
    char *source = NULL;
    size_t length = 0;
    draw_seed(_i);
    node_count = 0;
    out = open_memstream(&source, &length);
    WRITE("qubit[3] q; bit[3] c; uint[3] u = 2; int[4] s; bool f; float t = 0.25;\n"
          "def sub(qubit[3] q, uint[3] given) -> int[4] { int[3] own = 1;\n");
    int later = FIRST_INDEX + DEEPEST;
    const node *subroutine = draw_block((position){1, later, later, false, true}, 3);
    WRITE("return own; }\n");
    const node *body = draw_block((position){0, FIRST_INDEX, FIRST_INDEX, false, false}, 7);
    ck_assert_int_eq(fclose(out), 0);
    nqv_program *program = nqv_qasm_program(read_with(source, NULL));
    for (uint64_t seed = 1; seed <= RUN_COUNT; seed++) {
        machine on = {&as_written, subroutine, {[1] = 2}, 0, 0.25};
        trajectory_start(&as_written, 0, seed * UINT64_C(0x9e3779b97f4a7c15));
        trajectory_start(&as_read, 0, as_written.random);
        run_block(&on, body);
        trajectory_follow(&as_read, context, program);
        double complex overlap = 0;
        for (size_t i = 0; i < TRAJECTORY_SIZE; i++)
            overlap += conj(as_written.amplitudes[i]) * as_read.amplitudes[i];
        bool agrees = cabs(overlap - 1) < 1e-9 && as_read.random == as_written.random;
        for (int i = 0; i < LOCAL; i++)
            agrees &= trajectory_value(&as_read, variables[i].name,
                                       i == 3 ? 0 : (size_t)variables[i].width) ==
                      (uint64_t)(on.values[i] & ((1 << variables[i].width) - 1));
        ck_assert_msg(agrees, "run %d differs in\n%.3500s", (int)seed, source);
    }
    free(source);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("OpenQASM control flow");
    TCase *tests = scratch_case(suite, "random");
    tcase_add_loop_test(tests, bits_do_what_the_text_does, draw_first_case(),
                        draw_end_case(CASE_COUNT));
    return suite;
}
