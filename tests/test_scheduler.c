/* Schedulers: their notation, their words, and the programs that they do not fit. */
#include "support/core_fixture.h"

static nqv_program *maybe_flip(size_t line)
{
    return nqv_program_at(context, EITHER(skip(), gate_on("X", "b")), line, 1);
}

static const char *described(const char *notation, const nqv_program *program)
{
    return nqv_scheduler_describe(context, nqv_scheduler_new(context, notation), program);
}

static double flipped(const nqv_program *program, const char *notation)
{
    return expectation_of(output_of(program, notation, pure("1", "a")), is("P1", "b"));
}

START_TEST(notation_reads_back)
{
    static const char *const notations[] = {"", "3 1 12", "2 [2 | 1, 2]", "[1 [2, 1], 2 | 1] 2"};
    for (int i = 0; i < COUNT_OF(notations); i++)
        ck_assert_str_eq(nqv_scheduler_text(context, nqv_scheduler_new(context, notations[i])),
                         notations[i]);
    ck_assert_str_eq(nqv_scheduler_text(context, nqv_scheduler_new(context, " 2[2|1 ,2 ]")),
                     "2 [2 | 1, 2]");
}
END_TEST

START_TEST(bad_notation_is_refused)
{
    static const char *const mistakes[][2] = {{"1 0", "column 3"},
                                              {"1 x", "column 3"},
                                              {"-1", "column 1"},
                                              {"1, 2", ", is outside"},
                                              {"1 ]", "] is outside"},
                                              {"[1 [2]", "not closed"},
                                              {"99999999999999999999999", "column 1"}};
    for (int i = 0; i < COUNT_OF(mistakes); i++)
        ASSERT_REFUSED(nqv_scheduler_new(context, mistakes[i][0]), NQV_ERROR_SYNTAX,
                       mistakes[i][1]);
}
END_TEST

START_TEST(items_are_taken_in_the_order_of_the_text)
{
    nqv_program *flip = maybe_flip(1);
    ck_assert_double_eq_tol(flipped(STEPS(flip, flip), "2 2"), 0, ROUNDING);
    ck_assert_double_eq_tol(flipped(STEPS(flip, flip), "2"), 1, ROUNDING);
    ck_assert_double_eq_tol(flipped(if_one("a", flip, flip), "2 1"), 1, ROUNDING);
    ck_assert_double_eq_tol(flipped(if_one("a", flip, flip), "1 2"), 0, ROUNDING);
    ck_assert_double_eq_tol(flipped(STEPS(EITHER(flip, skip()), flip), "2 2"), 1, ROUNDING);
    ck_assert_double_eq_tol(flipped(nqv_program_repeat(context, 100002, flip), "[1, 2]"), 1,
                            AGREEMENT);
}
END_TEST

/* The loop has n rounds with probability 2^−n. */
START_TEST(rounds_have_a_prefix_and_a_cycle)
{
    nqv_program *loop = while_one("a", STEPS(maybe_flip(1), gate_on("H", "a")));
    ck_assert_double_eq_tol(flipped(loop, ""), 0, AGREEMENT);
    ck_assert_double_eq_tol(flipped(loop, "[2]"), 2.0 / 3, AGREEMENT);
    ck_assert_double_eq_tol(flipped(loop, "[2, 1]"), 1, AGREEMENT);
    ck_assert_double_eq_tol(flipped(loop, "[| 2, 1]"), 0.8, AGREEMENT);
    ck_assert_double_eq_tol(flipped(loop, "[1 | 2, 1]"), 0.4, AGREEMENT);
}
END_TEST

START_TEST(schedulers_read_as_words)
{
    ck_assert_str_eq(described("[2 | 1, 2]", while_one("a", maybe_flip(12))),
                     "at line 12 take branch 2, then for ever 1, 2");
    ck_assert_str_eq(described("2", STEPS(maybe_flip(3), maybe_flip(4))),
                     "at line 3 take branch 2; at line 4 take branch 1");
    ck_assert_str_eq(described("2", EITHER(skip(), skip())), "at choice 1 take branch 2");
    ck_assert_str_eq(described("", skip()), "there is no choice to make");
    assert_contains(described("[1 2]", while_one("a", STEPS(maybe_flip(3), maybe_flip(4)))),
                    "(at line 3 take branch 1; at line 4 take branch 2)");
}
END_TEST

START_TEST(a_scheduler_that_does_not_fit_is_refused)
{
    static const char *const misfits[][2] = {
        {"3", "takes branch 3"},       {"[1]", "where a branch is needed"},
        {"1 2", "[ ] is needed"},      {"1 [1 2]", "a round has more items"},
        {"1 [1 | 2 | 1]", "two bars"}, {"1 [1] 1", "more items than the program"}};
    nqv_program *program = STEPS(maybe_flip(1), while_one("a", maybe_flip(2)));
    for (int i = 0; i < COUNT_OF(misfits); i++) {
        nqv_state *output = NULL;
        ASSERT_REFUSED(described(misfits[i][0], program), NQV_ERROR_ARGUMENT, misfits[i][1]);
        ASSERT_FAILS(nqv_run(context, program, nqv_scheduler_new(context, misfits[i][0]),
                             pure("0", "a"), &output, NULL),
                     NQV_ERROR_ARGUMENT, misfits[i][1]);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler");
    TCase *tests = core_case(suite, "notation");
    tcase_add_test(tests, notation_reads_back);
    tcase_add_test(tests, bad_notation_is_refused);
    tcase_add_test(tests, schedulers_read_as_words);
    tests = core_case(suite, "meaning");
    tcase_add_test(tests, items_are_taken_in_the_order_of_the_text);
    tcase_add_test(tests, rounds_have_a_prefix_and_a_cycle);
    tcase_add_test(tests, a_scheduler_that_does_not_fit_is_refused);
    return suite;
}
