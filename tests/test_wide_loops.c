/* Wide loops that end so rarely that rounding cannot tell them from endless ones. */
#include "base/context.h"
#include "qasm_fixture.h"
#include "support/pool.h"

/* A loop around `body`, in which `search` is a round of Grover's search for all ones with
 * a weak look at the result. On any number of qubits, such rounds end the loop for certain. */
static const char *searching(int qubits, const char *before, const char *body, const char *claims)
{
    const char *names = "q0";
    const char *members = "q[0]";
    const char *turn = "h q0;";
    const char *flip = "x q0;";
    for (int i = 1; i < qubits; i++) {
        names = pool_print("%s, q%d", names, i);
        members = pool_print("%s, q[%d]", members, i);
        turn = pool_print("%s h q%d;", turn, i);
        flip = pool_print("%s x q%d;", flip, i);
    }
    const char *mark = pool_print("ctrl(%d) @ z %s;", qubits - 1, names);
    return pool_print("include \"stdgates.inc\"; qubit[%d] q; qubit flag; qubit easy; bit found;\n"
                      "gate grover %s, f { %s %s %s %s %s %s ctrl(%d) @ ry(0.2) %s, f; }\n"
                      "def search(qubit[%d] q, qubit f) { grover %s, f; }\n"
                      "h q; %s\nwhile (!found) {\n%s\nfound = measure flag; }\n%s\n",
                      qubits, names, mark, turn, flip, mark, flip, turn, qubits, names, qubits,
                      members, before, body, claims);
}

static const char *by_trains(const char *source)
{
    context->only_method = "trains";
    context->effort = 0.02;
    return verdicts_of(read_with(source, NULL));
}

/* In each, some runs end by the search alone, with `easy` at 0. The others set it. */
static const struct {
    const char *before;
    const char *body;
} rare_ends[] = {
    {"", "search(q, flag);"},
    {"h easy; measure easy;", "search(q, flag); cry(1) easy, flag;"},
    {"extern late() -> bit;", "if (late()) { search(q, flag); } else { x easy; x flag; }"},
    {"h easy;", "search(q, flag); cry(1) easy, flag;"},
};

#define RARE_ENDS (int)(sizeof rare_ends / sizeof *rare_ends)

START_TEST(a_search_that_ends_is_never_taken_to_be_endless)
{
    const char *source = searching(_i % 2 ? 110 : 90, rare_ends[_i].before, rare_ends[_i].body,
                                   "//@ partial\n//@ ensures { P1[easy] }");
    ck_assert_str_ne(by_trains(source), "h");
}
END_TEST

/* Not the last, in which rounding blurs the subspace of the two searches. */
START_TEST(a_search_that_is_seen_to_end_has_its_invariant)
{
    const char *source = searching(40, rare_ends[_i].before, rare_ends[_i].body,
                                   "//@ partial\n//@ ensures { P1[flag] }");
    ck_assert_str_eq(by_trains(source), "h");
}
END_TEST

START_TEST(its_end_is_not_refuted)
{
    ck_assert_str_ne(by_trains(searching(100, "", "search(q, flag);", "//@ ensures found")), "r");
}
END_TEST

START_TEST(a_guard_that_the_body_leaves_alone_traps_exactly)
{
    const char *source = "include \"stdgates.inc\"; qubit[40] q; qubit coin; h coin;\n"
                         "bit stay = measure coin; while (stay) { h q; t q; tdg q; }\n"
                         "//@ partial\n//@ ensures { proj(|0^40>)[q] }";
    ck_assert_str_eq(by_trains(source), "h");
}
END_TEST

START_TEST(outcomes_say_what_they_assume)
{
    const char *source = pool_print("include \"stdgates.inc\"; qubit q; bit c;\n"
                                    "while (!c) { rx(%s) q; c = measure q; }",
                                    _i ? "1e-14" : "1");
    nqv_outcomes *table = NULL;
    ck_assert_int_eq(
        nqv_outcomes_find(context, nqv_qasm_program(read_with(source, NULL)), "c", 2, &table),
        NQV_OK);
    ck_assert_double_eq_tol(nqv_outcomes_least(table, NQV_OUTCOMES_ENDLESS), _i, 1e-6);
    ck_assert_int_eq(strstr(nqv_outcomes_assumption(table), "1e-13") != NULL, _i);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wide loops");
    TCase *tests = scratch_case(suite, "rare ends");
    tcase_add_loop_test(tests, a_search_that_ends_is_never_taken_to_be_endless, 0, RARE_ENDS);
    tcase_add_loop_test(tests, a_search_that_is_seen_to_end_has_its_invariant, 0, RARE_ENDS - 1);
    tcase_add_test(tests, its_end_is_not_refuted);
    tcase_add_test(tests, a_guard_that_the_body_leaves_alone_traps_exactly);
    tcase_add_loop_test(tests, outcomes_say_what_they_assume, 0, 2);
    return suite;
}
