/* The library neither heeds nor changes the state of the process around it. */
#include "support/core_fixture.h"
#include "support/scenario.h"

#include <cblas.h>
#include <locale.h>
#include <spawn.h>
#include <sys/wait.h>

static void run_all(scenario_result *results)
{
    for (int i = 0; i < SCENARIO_COUNT; i++) {
        current = nqv_context_new();
        results[i] = scenario_run((scenario)i);
        nqv_context_free(current);
    }
    current = context;
}

static void assert_unchanged_by(void (*disturb)(void))
{
    static scenario_result before[SCENARIO_COUNT];
    static scenario_result after[SCENARIO_COUNT];
    run_all(before);
    disturb();
    run_all(after);
    for (int i = 0; i < SCENARIO_COUNT; i++)
        scenario_assert_same((scenario)i, &after[i], &before[i]);
}

/* CSDP reads its parameters by position. These would stop it before its first step, loudly. */
static void write_solver_parameters(void)
{
    put_text("param.csdp", "axtol=1\natytol=1\nobjtol=1\npinftol=1\ndinftol=1\nmaxiter=0\n"
                           "minstepfrac=0.9\nmaxstepfrac=0.97\nminstepp=1\nminstepd=1\n"
                           "usexzgap=1\ntweakgap=0\naffine=0\nprintlevel=3\n");
}

START_TEST(the_solver_ignores_its_parameter_file_and_nothing_is_printed)
{
    int streams[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    int record = open("printed", O_WRONLY | O_CREAT, 0600);
    ck_assert(fflush(NULL) == 0 && dup2(record, STDOUT_FILENO) >= 0 &&
              dup2(record, STDERR_FILENO) >= 0);
    assert_unchanged_by(write_solver_parameters);
    ck_assert(fflush(NULL) == 0 && dup2(streams[0], STDOUT_FILENO) >= 0 &&
              dup2(streams[1], STDERR_FILENO) >= 0);
    ck_assert(close(record) == 0 && close(streams[0]) == 0 && close(streams[1]) == 0);
    ck_assert_str_eq(content_of("printed"), "");
    ck_assert_int_eq(entries_in("."), 2);
}
END_TEST

/* The locale and its character map are written here, so that no locale sources are needed.
 * localedef warns of the categories that are left out, and writes the one that is there. */
static void enter_comma_locale(void)
{
    put_text("signs", "<code_set_name> ANSI_X3.4-1968\n<escape_char> /\nCHARMAP\n"
                      "<U0000>..<U007F> /x00\nEND CHARMAP\n");
    put_text("source", "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep \"<U002E>\"\n"
                       "grouping 3\nEND LC_NUMERIC\n");
    char words[][16] = {"localedef", "--quiet", "-c", "-fsigns", "-isource", "./comma"};
    char *arguments[COUNT_OF(words) + 1] = {NULL};
    for (int i = 0; i < COUNT_OF(words); i++)
        arguments[i] = words[i];
    pid_t child = 0;
    ck_assert_int_eq(posix_spawnp(&child, words[0], NULL, NULL, arguments, environ), 0);
    ck_assert_int_eq(waitpid(child, NULL, 0), child);
    ck_assert_int_eq(setenv("LOCPATH", scratch_folder, 1), 0);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    ck_assert_str_eq(pool_print("%.1f", 0.5), "0,5");
}

START_TEST(a_decimal_comma_changes_nothing)
{
    assert_unchanged_by(enter_comma_locale);
    ASSERT_REFUSED(constant(1.25), NQV_ERROR_ARGUMENT, "the eigenvalue 1.25");
    assert_contains(nqv_ket_text(context, nqv_ket_product(context, "+")), "0.7071");
    ck_assert_str_eq(nqv_operator_name(nqv_operator_rx(context, 0.5)), "rx(0.5)");
    ck_assert_str_eq(pool_print("%.1f", 0.5), "0,5");
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "C"));
}
END_TEST

START_TEST(the_threads_of_blas_stay_as_the_host_set_them)
{
    static scenario_result results[SCENARIO_COUNT];
    int usual = openblas_get_num_threads();
    openblas_set_num_threads(_i);
    int chosen = openblas_get_num_threads();
    run_all(results);
    ASSERT_OK(nqv_context_set_threads(context, 4));
    order_of(draw_assertion(3, 6)->handle, constant(0.3));
    ck_assert_int_eq(openblas_get_num_threads(), chosen);
    openblas_set_num_threads(usual);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("host");
    TCase *tests = core_case(suite, "process");
    tcase_add_test(tests, the_solver_ignores_its_parameter_file_and_nothing_is_printed);
    tcase_add_test(tests, a_decimal_comma_changes_nothing);
    tcase_add_loop_test(tests, the_threads_of_blas_stay_as_the_host_set_them, 1, 3);
    return suite;
}
