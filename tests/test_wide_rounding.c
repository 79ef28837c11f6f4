/* Wide claims in which amplitudes underflow, kets nearly cancel, or tiny errors add up. */
#include "base/context.h"
#include "qasm_fixture.h"
#include "support/pool.h"

#include <math.h>

static const char *on_register(int qubits, const char *rest)
{
    return pool_print("include \"stdgates.inc\"; qubit[%d] q;\n%s\n", qubits, rest);
}

static const char *verdicts_on(int qubits, const char *rest)
{
    return verdicts_of(read_with(on_register(qubits, rest), NULL));
}

/* The first ket has an amplitude near 1e-80 or 1e-160, where a fourth power or a square has few
 * digits left. The second has half of the weight. */
START_TEST(a_faint_part_does_not_scale_the_rest)
{
    double digits = (_i % 2 ? 80 : 160) - 1.5 + 0.125 * _i;
    const char *claim = "//@ ensures { span(|(01)^20>, |0^40>)[q] } with probability";
    const char *rest = pool_print("h q[0]; for int i in [1:39] { cx q[i - 1], q[i]; }\n"
                                  "ry(%.17g) q;\n%s 0.499999\n%s 0.5000003",
                                  2 * pow(10, -digits / 20), claim, claim);
    ck_assert_str_eq(verdicts_on(40, rest), "hr");
}
END_TEST

/* The ket is the cat, however its size is shared among the factors. */
START_TEST(factors_of_any_size_make_one_ket)
{
    int digits = 40 * _i + 10;
    const char *ones =
        pool_print("kron(1e-%d * |1^14>, 1e%d * |1^14>, 1e20 * |1^14>)", digits, digits - 20);
    const char *rest = pool_print("h q[0]; for int i in [1:41] { cx q[i - 1], q[i]; }\n"
                                  "//@ ensures { proj(|0^42> + %s)[q] }\n"
                                  "//@ ensures { proj(|0^42> - %s)[q] } with probability 0.001",
                                  ones, ones);
    ck_assert_str_eq(verdicts_on(42, rest), "hr");
}
END_TEST

static const int widths[] = {3, 13, 60};

START_TEST(a_span_keeps_a_faint_direction_or_is_refused)
{
    int qubits = widths[_i % 3];
    int digits = 1 + _i / 3;
    const char *span =
        pool_print("span(|0^%d>, |0^%d> + 1e-%d * |1^%d>)", qubits, qubits, digits, qubits);
    const char *rest = pool_print("x q;\n//@ ensures { %s[q] }\n"
                                  "//@ ensures { (eye(%d) - %s)[q] } with probability 1e-6",
                                  span, qubits, span);
    if (digits <= 5)
        ck_assert_str_eq(verdicts_on(qubits, rest), "hr");
    else
        assert_contains(mistake_with(on_register(qubits, rest), NULL), "rounding hides their span");
}
END_TEST

/* The last ket is a sum of the others, though it has none of their terms. */
START_TEST(a_dependent_ket_adds_no_direction)
{
    int qubits = widths[_i];
    const char *tail = pool_print("+^%d", qubits - 2);
    const char *span = pool_print("span(|%s 10>, |%s 11>, 3i * |%s 1->)", tail, tail, tail);
    const char *rest = pool_print("h q;\n//@ ensures { %s[q] } with probability 0.5\n"
                                  "//@ ensures { %s[q] } with probability 0.500001",
                                  span, span);
    ck_assert_str_eq(verdicts_on(qubits, rest), "hr");
}
END_TEST

/* The operator is I/2 + 0.4·(|0…><1…| + |1…><0…|), up to 1e-5, and is worth 0.1 on this cat. */
START_TEST(a_difference_of_close_projectors_is_kept)
{
    int qubits = widths[_i];
    const char *op =
        pool_print("(0.5 * eye(%d) + 4e4 * (proj(|0^%d> + 1e-5 * |1^%d>) - proj(|0^%d>)))", qubits,
                   qubits, qubits, qubits);
    const char *rest = pool_print("x q[0]; h q[0]; for int i in [1:%d] { cx q[0], q[i]; }\n"
                                  "//@ ensures { %s[q] } with probability 0.099\n"
                                  "//@ ensures { %s[q] } with probability 0.101",
                                  qubits - 1, op, op);
    ck_assert_str_eq(verdicts_on(qubits, rest), "hr");
}
END_TEST

/* Each turn is negligible, but a round has 100 of them and the loop some 1e12 rounds. The rounding
 * of as many true Clifford gates is no obstacle. */
START_TEST(negligible_turns_add_up_in_a_round)
{
    const char *rest = pool_print("qubit d; bit[40] c = 1; while (c != 0) {\n"
                                  "for int i in [1:100] { rx(%s) d; }\n"
                                  "reset q; h q; c = measure q; }\n"
                                  "//@ partial\n//@ ensures { stabilizer(\"Z\")[d] }",
                                  _i ? "5e-14" : "pi / 2");
    context->only_method = "stabilizers";
    ck_assert_str_eq(verdicts_on(40, rest), _i ? "u" : "h");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wide rounding");
    TCase *tests = scratch_case(suite, "kinds");
    tcase_add_loop_test(tests, a_faint_part_does_not_scale_the_rest, 0, 32);
    tcase_add_loop_test(tests, factors_of_any_size_make_one_ket, 0, 5);
    tcase_add_loop_test(tests, a_span_keeps_a_faint_direction_or_is_refused, 0, 3 * 12);
    tcase_add_loop_test(tests, a_dependent_ket_adds_no_direction, 0, 3);
    tcase_add_loop_test(tests, a_difference_of_close_projectors_is_kept, 0, 3);
    tcase_add_loop_test(tests, negligible_turns_add_up_in_a_round, 0, 2);
    return suite;
}
