/* The driver is compiled in, so that it is built the way the tests are, and run in a child. */
#include "file_fixture.h"

#include <sys/wait.h>

int driver_main(int argc, char **argv);
#define main driver_main
#include "../examples/nqv_run.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

#define HOLDS "def p := proof [q] : { P0[q] }; q *= X; { P1[q] } end\n"
#define REFUTED "def p := proof [q] : { P0[q] }; q *= X; { P0[q] } end\n"
#define UNKNOWN "def p := proof [q] : { P0[q] }; { P1[q] }; { I[q] } end\n"

/* The script is in the file "s", and on standard input. The output goes to "out" and "err". */
static int drive(const char *source, const char *arguments)
{
    put_text("s", source);
    ck_assert_int_eq(fflush(NULL), 0);
    pid_t child = fork();
    if (child == 0) {
        char line[200];
        char *words[20];
        int count = 0;
        (void)snprintf(line, sizeof line, "nqv_run %s", arguments);
        for (char *rest = line; (words[count] = strsep(&rest, " "));)
            count++;
        if (!freopen("s", "r", stdin) || !freopen("out", "w", stdout) ||
            !freopen("err", "w", stderr))
            abort();
        exit(driver_main(count, words));
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static const struct {
    const char *source;
    const char *arguments;
    int status;
    const char *out;
    const char *err;
} runs[] = {
    {HOLDS, "--check s", 0, "s:1: p: holds\n", ""},
    {HOLDS, "--threads 1 --effort 2 --memory-limit 1G --time-limit 60 -", 0, "-:1: p: holds", ""},
    {UNKNOWN REFUTED, "--check s", 1, "s:2: p: refuted\n    ", ""},
    {HOLDS UNKNOWN, "--check s", 2, "s:2: p: unknown\n    ", ""},
    {REFUTED "\t/*é*/show Y1 end", "s", 3, "refuted",
     "s:2:12: Y1 is not defined; did you mean Y?\n    \t/*é*/show Y1 end\n    \t          ^\n"},
    {HOLDS, "missing s", 3, "holds", "cannot read missing"},
    {"example := proof [q] : q *= X; { P0[q] } end", "s", 0, "holds\n    precondition: ", ""},
    {"setting SILENT := false end " HOLDS, "s", 0, "s:1: verifying p\n", ""},
    {HOLDS, "--outline s", 0, " *= X", ""},
    {HOLDS, "--outline=latex s", 0, "\\documentclass", "p: holds"},
    {HOLDS, "--json --outline=json s", 0,
     "\"verdict\": \"holds\", \"reason\": \"\", \"outline\": {", ""},
    {"show \"\\\t\" end", "--json s", 3,
     "\"source_line\": \"show \\\"\\\\\\u0009\\\" end\"}\n], \"exit_status\": 3}\n", ""},
    {"", "--json \xe9", 3, "\"file\": \"\\u00e9\"", ""},
    {HOLDS "save X at 'x' end", "--no-files --save d s", 3, "holds", "file access is off"},
    {HOLDS "show load '../x.npy' end", "--confine . s", 3, "holds", "confined to one folder"},
    {"show |00000000000000000000> end", "--memory-limit 1M s", 3, "", "memory limit is 1 MB"},
    {"", "--help", 0, "usage: nqv_run", ""},
    {"", "--version", 0, NQV_VERSION_STRING, ""},
    {"", "--json", 3, "", "name at least one script"},
    {"", "--nonsense s", 3, "", "--help"},
    {"", "--effort 0 s", 3, "", "the effort must be"},
    {"", "--time-limit 1G s", 3, "", "not a number"},
};

START_TEST(prints_and_exits_as_documented)
{
    ck_assert_int_eq(drive(runs[_i].source, runs[_i].arguments), runs[_i].status);
    assert_contains(content_of("out"), runs[_i].out);
    assert_contains(content_of("err"), runs[_i].err);
}
END_TEST

START_TEST(saves_each_proof_under_its_own_name)
{
    const char *source = HOLDS REFUTED "def s := " UNKNOWN "end example := def q := X end " HOLDS
                                       "end example := proof [q] : skip; { I[q] } end";
    ck_assert_int_eq(drive(source, "--no-files --save d/e s"), 1);
    ck_assert_int_eq(drive("", "d/e/p.nqpv d/e/example.p.nqpv d/e/example.nqpv"), 0);
    ck_assert_int_eq(drive("", "d/e/p-2.nqpv"), 1);
    ck_assert_int_eq(drive("", "d/e/s.p.nqpv"), 2);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("driver");
    TCase *tests = scratch_case(suite, "runs");
    tcase_add_loop_test(tests, prints_and_exits_as_documented, 0, COUNT_OF(runs));
    tcase_add_test(tests, saves_each_proof_under_its_own_name);
    return suite;
}
