/* nqv distance, as a user runs it. */
#include "command_fixture.h"

#define CHAIN "error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1\n"

static void put_files(void)
{
    put_text("a.stim", "QUBIT_COORDS(4, 5) 1\nX_ERROR(0.1) 0\nX_ERROR(0.1) 1\nM 0 1\n"
                       "DETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]\n");
    put_text("chain.dem", CHAIN);
    put_text("short.dem", CHAIN "error(0.1) D0\n");
    put_text("safe.dem", "error(0.1) D0 L0\n");
    put_text("random.stim", "H 0\nM(0.1) 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n");
    put_text("bare.nqvc", "nqv distance certificate 1\nend\n");
    put_text("s", CHAIN);
}

static const struct {
    const char *arguments;
    int status;
    const char *stream;
    const char *part;
} runs[] = {
    {"a.stim --check", 0, "out", "a.stim: distance 2 (checked)"},
    {"a.stim", 0, "out", "line 3: X1 of X_ERROR, at (4,5)"},
    {"-", 0, "out", "distance 3"},
    {"safe.dem --check", 0, "out", "distance infinite (checked)"},
    {"safe.dem --json", 0, "out", "\"lower\": null, \"upper\": null"},
    {"chain.dem --at-least 3", 0, "out", "distance at least 3: holds"},
    {"chain.dem short.dem --at-least 3", 1, "out", "short.dem: distance at least 3: refuted"},
    {"short.dem --at-least 3 --json", 1, "out", "{\"fault\": 3, \"line\": 4, \"text\": "},
    {"short.dem --at-least 3 --sarif", 1, "out", "\"ruleId\": \"refuted\""},
    {"chain.dem --check=bare.nqvc", 2, "out", "distance 1 or more"},
    {"chain.dem --check=bare.nqvc --at-least 2", 2, "out", "at least 2: unknown"},
    {"chain.dem --check=a.stim", 3, "err", "line 1 of the certificate"},
    {"chain.dem --dem out.dem", 0, "out.dem", "error(0.1) D0 D1\n"},
    {"a.stim --svg out.svg", 0, "out.svg", "X1 of X_ERROR"},
    {"chain.dem --dem ./chain.dem", 3, "chain.dem", CHAIN},
    {"chain.dem a.stim --svg out.svg", 3, "err", "one file at a time"},
    {"chain.dem --dem none/out.dem", 3, "err", "none/out.dem"},
    {"chain.dem --at-least 2.5", 3, "err", "2.5"},
    {"chain.dem --at-least -1", 3, "err", "a whole number from 1 up"},
    {"--dem a.stim chain.dem", 3, "err", "cannot be a.stim"},
    {"--svg chain.dem a.stim", 3, "chain.dem", CHAIN},
    {"chain.dem --dem -", 3, "err", "/dev/stdout"},
    {"chain.dem --check bare.nqvc", 3, "err", "--check=bare.nqvc"},
    {"random.stim chain.dem", 3, "err", "random.stim:3:"},
    {"none.stim", 3, "err", "none.stim"},
    {"--check", 3, "err", "name a Stim circuit"}};

START_TEST(prints_and_exits_as_documented)
{
    put_files();
    int status = command_status("nqv distance", runs[_i].arguments);
    assert_contains(content_of(runs[_i].stream), runs[_i].part);
    ck_assert_int_eq(status, runs[_i].status);
}
END_TEST

START_TEST(a_saved_certificate_fails_once_the_distance_is_lost)
{
    put_files();
    ck_assert_int_eq(command_status("nqv distance", "chain.dem --save kept"), 0);
    ck_assert_int_eq(command_status("nqv distance", "chain.dem --check=kept/chain.nqvc"), 0);
    assert_contains(content_of("out"), "distance 3 (checked)");
    ck_assert_int_eq(command_status("nqv distance", "short.dem --check=kept/chain.nqvc"), 3);
    assert_contains(content_of("err"), "does not hold");
}
END_TEST

START_TEST(files_of_one_name_keep_their_own_certificates)
{
    put_files();
    put_text("a.dem", CHAIN);
    put_text("a-2.dem", "error(0.1) L0\n");
    ck_assert_int_eq(command_status("nqv distance", "a.stim a.dem a-2.dem --save kept"), 0);
    assert_contains(content_of("kept/a.nqvc"), "paths 2");
    assert_contains(content_of("kept/a-2.nqvc"), "paths 3");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("command_distance");
    TCase *tests = scratch_case(suite, "runs");
    tcase_add_loop_test(tests, prints_and_exits_as_documented, 0, COUNT_OF(runs));
    tcase_add_test(tests, a_saved_certificate_fails_once_the_distance_is_lost);
    tcase_add_test(tests, files_of_one_name_keep_their_own_certificates);
    return suite;
}
