/* Each gate against its definition in U and gphase, and U against the specification's formula. */
#include "qasm_fixture.h"
#include "support/draw.h"
#include "support/trajectory.h"

#include <math.h>

#define CIRCUIT_COUNT 40
#define STEP_COUNT 14
#define WIDTH 3

typedef struct identity {
    const char *gate;
    const char *definition;
} identity;

/* On the qubits a to d, with the angles t, f, l and g. Each holds with its phase. */
static const identity identities[] = {
    {"p(t) a;", "ctrl @ gphase(t) a;"},
    {"p(t) a; phase(f) a; u1(l) a;", "U(0, 0, t + f + l) a;"},
    {"x a;", "U(π, 0, π) a; gphase(-π / 2);"},
    {"y a;", "U(π, π / 2, π / 2) a; gphase(-π / 2);"},
    {"z a;", "p(π) a;"},
    {"h a;", "U(π / 2, 0, π) a; gphase(-π / 4);"},
    {"s a; sdg b; t c; tdg d;", "p(π / 2) a; p(-π / 2) b; p(π / 4) c; p(-π / 4) d;"},
    {"s a; sdg b; t c;", "pow(1/2) @ z a; inv @ pow(0.5) @ z b; pow(0.5) @ s c;"},
    {"sx a; sxdg b;", "pow(0.5) @ x a; h b; sdg b; h b;"},
    {"id a; u0(t) b;", "U(0, 0, 0) a;"},
    {"rx(t) a;", "U(t, -π / 2, π / 2) a; gphase(-t / 2);"},
    {"ry(t) a;", "U(t, 0, 0) a; gphase(-t / 2);"},
    {"rz(t) a;", "U(0, 0, t) a; gphase(-t / 2);"},
    {"u2(f, l) a;", "U(π / 2, f, l) a; gphase(-(f + l + π / 2) / 2);"},
    {"u3(t, f, l) a;", "U(t, f, l) a; gphase(-(f + l + t) / 2);"},
    {"u(t, f, l) a;", "U(t, f, l) a; gphase(-t / 2);"},
    {"cx a, b; CX b, c; cy c, d; cz a, d; ch d, b;",
     "ctrl @ x a, b; ctrl @ x b, c; ctrl @ y c, d; ctrl @ z a, d; ctrl @ h d, b;"},
    {"cp(t) a, b; cphase(f) a, b; cu1(l) b, a;", "ctrl @ p(t + f + l) a, b;"},
    {"crx(t) a, b; cry(f) b, c; crz(l) c, d; csx d, a;",
     "ctrl @ rx(t) a, b; ctrl @ ry(f) b, c; ctrl @ rz(l) c, d; ctrl @ sx d, a;"},
    {"cu(t, f, l, g) a, b;", "p(g - t / 2) a; ctrl @ U(t, f, l) a, b;"},
    {"cu3(t, f, l) a, b;", "cu(t, f, l, 0) a, b;"},
    {"swap a, b;", "cx a, b; cx b, a; cx a, b;"},
    {"ccx a, b, c; cswap d, a, b;", "ctrl(2) @ x a, b, c; ctrl @ swap d, a, b;"},
    {"c3x a, b, c, d; c3sqrtx d, c, b, a;",
     "ctrl(3) @ x a, b, c, d; ctrl @ ctrl(2) @ sx d, c, b, a;"},
    {"rzz(t) a, b;", "cx a, b; rz(t) b; cx a, b;"},
    {"rxx(t) a, b;", "h a; h b; rzz(t) a, b; h a; h b;"},
    {"rccx a, b, c;", "h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c;"},
    {"rc3x a, b, c, d;", "h d; t d; cx c, d; tdg d; h d; for int i in [1:2] { cx a, d; t d; "
                         "cx b, d; tdg d; } h d; t d; cx c, d; tdg d; h d;"},

    {"i a; si a; ti b; v c; vi d; cv a, b; cnot b, c; ccnot a, b, d;",
     "sdg a; tdg b; sx c; sxdg d; csx a, b; cx b, c; ccx a, b, d;"},
    {"phaseshift(t) a; cphaseshift(f) a, b; xx(l) a, c; zz(g) b, c;",
     "p(t) a; cp(f) a, b; rxx(l) a, c; rzz(g) b, c;"},
    {"cphaseshift00(t) a, b; cphaseshift01(f) a, b; cphaseshift10(l) a, b;",
     "negctrl(2) @ gphase(t) a, b; negctrl @ p(f) a, b; negctrl @ p(l) b, a;"},
    {"yy(t) a, b;", "s a; s b; rxx(t) a, b; sdg a; sdg b;"},
    {"xy(t) a, b; iswap c, d;", "xx(-t / 2) a, b; yy(-t / 2) a, b; xy(π) c, d;"},
    {"pswap(t) a, b;", "swap a, b; cx a, b; p(t) b; cx a, b;"},
    {"ecr a, b;", "s a; sx b; cx a, b; x a; gphase(-π / 4);"},
    {"prx(t, f) a; gpi2(l) b; gpi(g) c;",
     "rz(-f) a; rx(t) a; rz(f) a; prx(π / 2, l) b; rz(-g) c; x c; rz(g) c;"},
    {"ms(f, l, t) a, b;", "rz(-f) a; rz(-l) b; rxx(t) a, b; rz(f) a; rz(l) b;"},

    {"inv @ U(t, f, l) a;", "U(-t, -l, -f) a;"},
    {"negctrl @ ctrl @ rx(t) a, b, c;", "x a; ctrl(2) @ rx(t) a, b, c; x a;"},
    {"inv @ pair(t) a, b;", "gphase(-t); negctrl @ rx(-t) b, a; cx a, b; h a;"},
    {"pow(-2) @ pair(t) a, b; pow(0) @ h c;", "inv @ pair(t) a, b; inv @ pair(t) a, b;"},
    {"pow(3) @ pow(1/3) @ pair(t) a, b;", "pair(t) a, b;"},
    {"pow(5000) @ pair(t) a, b; pow(-4999) @ pair(t) a, b;", "pair(t) a, b;"},
    {"inv @ negctrl @ pow(101) @ pow(-3) @ sx a, b;", "negctrl @ inv @ sx a, b;"},
    {"pow(0.5) @ pow(201) @ x a; pow(-2.5) @ x b;", "sx a; inv @ sx b;"},
    {"pow(-1000) @ crz(t) a, b; pow(3) @ gphase(f);", "crz(-1000 * t) a, b; gphase(3 * f);"},
    {"pow(0.5) @ pow(-20001) @ p(π) a; pow(-0.3) @ crx(t) b, c;", "s a; crx(-0.3 * t) b, c;"},
    {"pow(0.5) @ p(9e-13 - π) a;", "sdg a;"},
    {"pow(0.5) @ inv @ z a; pow(0.5) @ rz(2 * π) b;", "s a; gphase(π / 2);"},
    {"pow(0.5) @ ctrl @ swap a, b, c;", "cx c, b; ctrl(2) @ sx a, b, c; cx c, b;"},
    {"pow(0.25) @ ctrl @ gphase(3 * π / 2) a; pow(7) @ t b;", "p(-π / 8) a; tdg b;"},
};

static void run_from(trajectory *run, size_t basis_state, const nqv_program *program)
{
    trajectory_start(run, basis_state, 0);
    trajectory_follow(run, context, program);
}

/* Under a control, so that the phase counts. */
static nqv_program *controlled(const char *body)
{
    char source[1024];
    (void)snprintf(source, sizeof source,
                   "gate pair(t) a, b { h a; cx a, b; negctrl @ rx(t) b, a; gphase(t); }\n"
                   "gate whole(t, f, l, g) a, b, c, d { %s }\n"
                   "qubit[5] q; ctrl @ whole(0.7, -1.9, 2.3, 0.4) q[0], q[1], q[2], q[3], q[4];",
                   body);
    return nqv_qasm_program(read_with(source, NULL));
}

static void assert_same(const nqv_program *first, const nqv_program *second, const char *what)
{
    static trajectory runs[2];
    for (size_t column = 0; column < TRAJECTORY_SIZE; column++) {
        run_from(&runs[0], column, first);
        run_from(&runs[1], column, second);
        for (size_t row = 0; row < TRAJECTORY_SIZE; row++)
            if (cabs(runs[0].amplitudes[row] - runs[1].amplitudes[row]) > 1e-10)
                ck_abort_msg("%s differs at %zu, %zu", what, row, column);
    }
}

START_TEST(a_gate_is_its_definition)
{
    assert_same(controlled(identities[_i].gate), controlled(identities[_i].definition),
                identities[_i].gate);
}
END_TEST

START_TEST(c4x_has_four_controls)
{
    assert_same(
        nqv_qasm_program(read_with("qubit[5] q; c4x q[4], q[1], q[2], q[3], q[0];", NULL)),
        nqv_qasm_program(read_with("qubit[5] q; ctrl(4) @ x q[1], q[2], q[3], q[4], q[0];", NULL)),
        "c4x");
}
END_TEST

START_TEST(u_has_the_phase_of_its_version)
{
    const double complex i = I;
    double complex turn = cexp(0.7 * i);
    const double complex formula[] = {1 + turn, -i * cexp(2.3 * i) * (1 - turn),
                                      i * cexp(-1.9 * i) * (1 - turn), cexp(0.4 * i) * (1 + turn)};
    const char *source =
        _i ? "OPENQASM 2.0; qreg q[1]; U(0.7, -1.9, 2.3) q;" : "qubit q; U(0.7, -1.9, 2.3) q;";
    nqv_operator *gate = nqv_program_gate(nqv_qasm_program(read_with(source, NULL)));
    double complex entries[4];
    ck_assert_int_eq(nqv_operator_read(context, gate, (double *)entries, 8), NQV_OK);
    for (size_t k = 0; k < 4; k++)
        ck_assert_double_le(cabs(entries[k] - formula[k] / 2 * (_i ? cexp(-0.35 * i) : 1)), 1e-15);
    ck_assert_str_eq(nqv_operator_name(gate), "U(0.7, -1.9, 2.3)");
}
END_TEST

/* One line of a dynamic circuit. */
typedef struct step {
    enum {
        TURN,
        FLIP,
        MEASURE,
        RESET,
        KINDS
    } kind;
    int qubits[2];
    int bit;
    int wanted; /* the value of c under which it runs, or −1 */
    double angles[2];
} step;

static double complex *apply_step(trajectory *run, const step *now, int outcome)
{
    double c = cos(now->angles[0] / 2);
    double s = sin(now->angles[0] / 2);
    double complex phase = cexp((double complex)I * now->angles[1]);
    const double complex matrices[KINDS][16] = {[TURN] = {c, -s, phase * s, phase * c},
                                                [FLIP] = {[0] = 1, [5] = 1, [11] = 1, [14] = 1},
                                                [MEASURE] = {!outcome, 0, 0, outcome},
                                                [RESET] = {!outcome, outcome, 0, 0}};
    trajectory_apply(run, matrices[now->kind], now->qubits, now->kind == FLIP ? 2 : 1);
    return run->amplitudes;
}

/* Adds the weight of each run to that of its final c. */
static void explore(const double complex *state, const step *now, const step *end, int c,
                    double weights[4])
{
    static trajectory run;
    for (size_t i = 0; now == end && i < TRAJECTORY_SIZE; i++)
        weights[c] += creal(state[i] * conj(state[i]));
    if (now != end && now->wanted >= 0 && now->wanted != c)
        explore(state, now + 1, end, c, weights);
    else if (now != end)
        for (int outcome = 0; outcome <= (now->kind >= MEASURE); outcome++) {
            double complex after[TRAJECTORY_SIZE];
            memcpy(run.amplitudes, state, sizeof after);
            memcpy(after, apply_step(&run, now, outcome), sizeof after);
            explore(after, now + 1, end,
                    now->kind == MEASURE ? (c & ~(1 << now->bit)) | outcome << now->bit : c,
                    weights);
        }
}

static step draw_step(FILE *out, size_t index)
{
    step made = {.kind = index < WIDTH             ? TURN
                         : index + 2 >= STEP_COUNT ? MEASURE
                                                   : (unsigned)draw_below(KINDS),
                 .bit = (int)(index % 2),
                 .wanted = index >= WIDTH && draw_one_in(3) ? (int)draw_below(4) : -1};
    made.qubits[0] = (int)(index < WIDTH ? index : draw_below(WIDTH));
    made.qubits[1] = (made.qubits[0] + (int)draw_between(1, WIDTH - 1)) % WIDTH;
    made.angles[0] = 0.3 + 2.5 * draw_uniform();
    made.angles[1] = 6 * draw_uniform();
    if (made.wanted >= 0)
        (void)fprintf(out, "if(c==%d) ", made.wanted);
    if (made.kind == TURN)
        (void)fprintf(out, "u3(%.17g,%.17g,0) q[%d];\n", made.angles[0], made.angles[1],
                      made.qubits[0]);
    else if (made.kind == FLIP)
        (void)fprintf(out, "cx q[%d],q[%d];\n", made.qubits[0], made.qubits[1]);
    else if (made.kind == MEASURE)
        (void)fprintf(out, "measure q[%d] -> c[%d];\n", made.qubits[0], made.bit);
    else
        (void)fprintf(out, "reset q[%d];\n", made.qubits[0]);
    return made;
}

START_TEST(a_dynamic_circuit_has_the_probabilities_of_plain_algebra)
{
    char source[4096];
    step steps[STEP_COUNT];
    double weights[4] = {0};
    draw_seed(_i);
    FILE *out = fmemopen(source, sizeof source, "w");
    (void)fprintf(out, "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[%d];\ncreg c[2];\n", WIDTH);
    for (size_t i = 0; i < STEP_COUNT; i++)
        steps[i] = draw_step(out, i);
    explore((const double complex[TRAJECTORY_SIZE]){1}, steps, steps + STEP_COUNT, 0, weights);
    char expected[9] = "";
    for (size_t c = 0; c < 4; c++) {
        (void)fprintf(out, "//@ ensures c == %zu with probability %.17g\n", c, fmin(weights[c], 1));
        (void)fprintf(out, "//@ ensures c == %zu with probability %.17g\n", c,
                      fmin(weights[c] + 1e-6, 1));
        expected[2 * c] = 'h';
        expected[2 * c + 1] = weights[c] > 1 - 1e-9 ? 'h' : 'r';
    }
    ck_assert_int_eq(fclose(out), 0);
    ck_assert_str_eq(verdicts_of(read_with(source, NULL)), expected);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("OpenQASM gates");
    TCase *tests = scratch_case(suite, "matrices");
    tcase_add_loop_test(tests, a_gate_is_its_definition, 0, COUNT_OF(identities));
    tcase_add_test(tests, c4x_has_four_controls);
    tcase_add_loop_test(tests, u_has_the_phase_of_its_version, 0, 2);
    tests = scratch_case(suite, "random");
    tcase_add_loop_test(tests, a_dynamic_circuit_has_the_probabilities_of_plain_algebra,
                        draw_first_case(), draw_end_case(CIRCUIT_COUNT));
    return suite;
}
