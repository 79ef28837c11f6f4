/* The places of faults in OpenQASM, and its gates on a tableau. */
#include "base/context.h"
#include "qasm_fixture.h"
#include "support/draw.h"

static const char *verdicts_by(const char *method, const char *body, int most, const char *claims)
{
    char source[2000];
    (void)snprintf(source, sizeof source,
                   "include \"stdgates.inc\"; qubit[3] q; gate wait a { id a; }\n"
                   "gate both a, b { x a; x b; } gate twice a { pow(2) @ x a; }\n"
                   "//@ faults %d\n%s\n//@ end faults\n%s",
                   most, body, claims);
    context->only_method = method;
    return verdicts_of(read_with(source, NULL));
}

/* Each leaves |000>, and the claims are that errors strike at most 0, 1 and 2 qubits. */
static const qasm_case places[] = {
    {"negctrl @ z q[0], q[1];", "rrh"},
    {"ctrl @ negctrl @ gphase(pi) q[0], q[1];", "rrh"},
    {"pow(2) @ x q[0];", "rhh"},
    {"pow(0) @ cx q[0], q[1];", "rrh"},
    {"pow(1000) @ h q[0];", "rhh"},
    {"pow(0.5) @ z q[0];", "rhh"},
    {"pow(2) @ both q[0], q[1];", "rrh"},
    {"ctrl @ twice q[0], q[1];", "rrh"},
    {"inv @ twice q[0];", "rhh"},
    {"pow(0.5) @ pow(0) @ wait q[0];", "rhh"},
    {"inv @ wait q[0];", "rhh"},
    {"ctrl(2) @ id q[0], q[1], q[2];", "rrr"},
    {"pow(3) @ id q;", "rhh"},
    {"pow(2) @ gphase(1);", "hhh"},
    {"//@ faults 0\nid q;\n//@ end faults", "hhh"},
    {"//@ faults 5\nid q;\n//@ end faults\nid q;", "rhh"},
    {"for int i in [0:2] {\n//@ faults 1\nid q[i];\n//@ end faults\n}", "rhh"},
};

START_TEST(one_operation_is_one_place)
{
    static const char claims[] =
        "//@ ensures { stabilizer(\"ZII\", \"IZI\", \"IIZ\")[q] }\n"
        "//@ ensures { within(1, stabilizer(\"ZII\", \"IZI\", \"IIZ\"))[q] }\n"
        "//@ ensures { within(2, stabilizer(\"ZII\", \"IZI\", \"IIZ\"))[q] }\n";
    ck_assert_str_eq(verdicts_by("stabilizers", places[_i].source, 1, claims), places[_i].expected);
    if (places[_i].expected[0] == 'r')
        ck_assert_str_eq(verdicts_by("branches", places[_i].source, 1, claims),
                         places[_i].expected);
    ck_assert_str_eq(verdicts_by(NULL, places[_i].source, 0, claims), "hhh");
}
END_TEST

/* A modified gate, and a plain one with the same effect and the same place. */
static const char *const twins[][2] = {
    {"pow(2) @ s q[%zu];", "z q[%zu];"},
    {"pow(0.5) @ z q[%zu];", "s q[%zu];"},
    {"pow(101) @ h q[%zu];", "h q[%zu];"},
    {"inv @ id q[%zu];", "id q[%zu];"},
    {"pow(-3) @ cx q[%zu], q[%zu];", "cx q[%zu], q[%zu];"},
    {"negctrl @ x q[%zu], q[%zu];", "cx q[%zu], q[%zu];\n//@ faults 0\nx q[%zu];\n//@ end faults"}};

#pragma GCC diagnostic ignored "-Wformat-nonliteral"

START_TEST(modified_gates_agree_with_plain_ones_on_amplitudes)
{
    static const char claims[] =
        "//@ ensures { within(1, stabilizer(\"ZII\", \"IZI\", \"IIZ\"))[q] }\n"
        "//@ ensures { within(1, stabilizer(\"ZZI\", \"IZZ\", \"XXX\"))[q] }\n"
        "//@ ensures { P0[q[0]] }\n//@ ensures { P1[q[1]] }\n";
    draw_seed(_i);
    char bodies[2][500] = {"", ""};
    for (int step = 0; step < 3; step++) {
        const char *const *twin = twins[draw_below(COUNT_OF(twins))];
        size_t at = draw_below(3);
        for (size_t side = 0; side < 2; side++) {
            size_t used = strlen(bodies[side]);
            used += (size_t)snprintf(bodies[side] + used, 100, twin[side], at, (at + 1) % 3,
                                     (at + 1) % 3);
            bodies[side][used] = '\n';
        }
    }
    char truth[8];
    (void)snprintf(truth, sizeof truth, "%.7s",
                   verdicts_by("branches", bodies[1], 1 + _i % 2, claims));
    ck_assert_str_eq(verdicts_by("stabilizers", bodies[0], 1 + _i % 2, claims), truth);
}
END_TEST

/* The root's matrix is exactly I, yet 2e17 of them turn the qubit by one radian. */
START_TEST(the_rounding_of_a_root_is_charged)
{
    nqv_program *root =
        nqv_qasm_program(read_with("include \"stdgates.inc\"; qubit q;"
                                   "gate g a { rx(1e-17) a; z a; z a; } pow(0.5) @ g q;",
                                   NULL));
    nqv_assertion *zero = nqv_assertion_new(context, nqv_operator_builtin(context, "P0"), "q");
    context->only_method = "stabilizers";
    nqv_proof *proof = NULL;
    ck_assert_int_eq(
        nqv_verify_total(context, zero,
                         nqv_program_repeat(context, _i ? 200000000000000000 : 1000, root), zero,
                         &proof),
        NQV_OK);
    ck_assert_int_eq(nqv_proof_verdict(proof), _i ? NQV_UNKNOWN : NQV_HOLDS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("OpenQASM faults");
    TCase *tests = scratch_case(suite, "places");
    tcase_add_loop_test(tests, one_operation_is_one_place, 0, COUNT_OF(places));
    tcase_add_loop_test(tests, modified_gates_agree_with_plain_ones_on_amplitudes,
                        draw_first_case(), draw_end_case(20));
    tcase_add_loop_test(tests, the_rounding_of_a_root_is_charged, 0, 2);
    return suite;
}
