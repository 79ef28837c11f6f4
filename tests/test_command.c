/* The command, run as a user runs it. */
#include "command_fixture.h"

#define HOLDS "def p := proof [q] : { P0[q] }; q *= X; { P1[q] } end\n"
#define REFUTED "def p := proof [q] : { P0[q] }; q *= X; { P0[q] } end\n"
#define UNKNOWN "def p := proof [q] : { P0[q] }; { P1[q] }; { I[q] } end\n"

#define MISTYPED "def p := proof [data] : { P0[data] }; daat *= X; { P0[data] } end\n"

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
     "\"verdict\": \"holds\", \"reason\": \"\", \"method\": \"preconditions\", \"outline\": {", ""},
    {"show \"\\\t\" end", "--json s", 3,
     "\"source_line\": \"show \\\"\\\\\\u0009\\\" end\"}\n], \"exit_status\": 3}\n", ""},
    {"", "--json \xe9", 3, "\"file\": \"\\u00e9\"", ""},
    {HOLDS "save X at 'x' end", "--no-files --save d s", 3, "holds", "file access is off"},
    {HOLDS "show load '../x.npy' end", "--confine . s", 3, "holds", "confined to one folder"},
    {"show diag(|00000000000000000000>) end", "--memory-limit 1M s", 3, "", "memory limit is 1 MB"},
    {HOLDS HOLDS REFUTED UNKNOWN, "s", 1, "\n4 proofs: 2 hold, 1 refuted, 1 unknown\n", ""},
    {HOLDS, "--check s", 0, "p: checked the derivation, to 1e-07\n1 proof: 1 holds; 1 checked\n",
     ""},
    {REFUTED, "--check s", 1, "p: checked the counterexample", ""},
    {REFUTED, "s", 1, "    a run that fails:\n      line 1: [q] *= X\n", ""},
    {REFUTED, "--json s", 1, "\"story\": \"a run that fails:\\n", ""},
    {MISTYPED, "s", 0, "1 holds; 1 warning\n", "s:1:39: warning: daat is a new qubit"},
    {MISTYPED, "--strict s", 3, "1 holds; 1 error\n", "did you mean data?"},
    {MISTYPED, "--json s", 0, "}\n], \"warnings\": [\n  {\"kind\": \"warning\", \"file\": \"s\"",
     ""},
    {"def U := X end", "--strict s", 3, "0 proofs", "has no proof"},
    {"example := proof [q] : { P0[q] }; q *= rx(0.001); { P0[q] } end", "--tolerance 1e-3 s", 0,
     "holds", ""},
    {HOLDS, "--tolerance 1 s", 3, "", "the tolerance must be"},
    {HOLDS, "--s d s", 0, "holds", ""},
    {"", "s --save", 3, "", "a value must follow --save"},
    {"", "-x s", 3, "", "no option -x"},
    {"", "\033[2J", 3, "", "?[2J: cannot read ?[2J"},
    {"", "--help", 0, "usage: nqv", ""},
    {"", "--version", 0, NQV_VERSION_STRING, ""},
    {"", "--json", 3, "", "name at least one script"},
    {"", "--nonsense s", 3, "", "--help"},
    {"", "--effort 0 s", 3, "", "the effort must be"},
    {"", "--time-limit 1G s", 3, "", "not a number"},
};

START_TEST(prints_and_exits_as_documented)
{
    static const char *const programs[] = {"nqv verify", "nqv_run"};
    put_text("s", runs[_i].source);
    for (int i = 0; i < COUNT_OF(programs); i++) {
        ck_assert_int_eq(command_status(programs[i], runs[_i].arguments), runs[_i].status);
        assert_contains(content_of("out"), runs[_i].out);
        assert_contains(content_of("err"), runs[_i].err);
    }
}
END_TEST

static int verify(const char *source, const char *arguments)
{
    put_text("s", source);
    return command_status("nqv verify", arguments);
}

START_TEST(saves_each_proof_under_its_own_name)
{
    const char *source = HOLDS REFUTED "def s := " UNKNOWN "end example := def q := X end " HOLDS
                                       "end example := proof [q] : skip; { I[q] } end";
    ck_assert_int_eq(verify(source, "--no-files --save d/e s"), 1);
    ck_assert_int_eq(verify("", "--strict d/e/p.nqpv d/e/example.p.nqpv d/e/example.nqpv"), 0);
    ck_assert_int_eq(verify("", "d/e/p-2.nqpv"), 1);
    ck_assert_int_eq(verify("", "d/e/s.p.nqpv"), 2);
}
END_TEST

START_TEST(lists_its_subcommands)
{
    ck_assert_int_eq(command_status("nqv", "--help"), 0);
    assert_contains(content_of("out"), "nqv verify FILE");
    ck_assert_int_eq(command_status("nqv", "a.nqpv"), 3);
    assert_contains(content_of("err"), "did you mean `nqv verify a.nqpv`?");
}
END_TEST

START_TEST(an_outline_is_printed_once)
{
    static const char *const scripts[] = {HOLDS, HOLDS "show p end", HOLDS "show 1 end show p end"};
    ck_assert_int_eq(verify(scripts[_i], "--outline s"), 0);
    const char *first = strstr(content_of("out"), "The triple holds");
    ck_assert_ptr_nonnull(first);
    ck_assert_ptr_null(strstr(first + 1, "The triple holds"));
}
END_TEST

static size_t widest_line(const char *text)
{
    size_t widest = 0;
    for (size_t width = 0; *text; text++) {
        width = *text == '\n' ? 0 : width + ((*text & 0xc0) != 0x80);
        widest = width > widest ? width : widest;
    }
    return widest;
}

START_TEST(lines_fit_the_terminal_and_an_outline_stays_a_script)
{
    const char *source =
        "def p := total proof [a b] : { I[a] }; [a b] := 0; a *= H; [a b] *= CX; "
        "b *= T; b *= Tdg; { proj(|00> + |11>)[a b] } end show p end show nope end";
    ck_assert_int_eq(setenv("COLUMNS", "40", 1), 0);
    ck_assert_int_eq(verify(source, "s"), 3);
    ck_assert_uint_le(widest_line(content_of("err")), 40);
    assert_contains(content_of("err"), "nope end\n");
    ck_assert_uint_le(widest_line(content_of("out")), 40);
    char *outline = strdup(strchr(content_of("out"), '\n'));
    *strstr(outline, "1 proof") = '\0';
    ck_assert_int_eq(verify(outline, "--strict s"), 0);
    free(outline);
}
END_TEST

START_TEST(colour_is_for_terminals_that_want_it)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    int slave = open(ptsname(master), O_RDWR | O_NOCTTY);
    ck_assert_int_eq(symlink(ptsname(master), "out"), 0);
    ck_assert(setenv("TERM", "xterm", 1) == 0 && setenv("NO_COLOR", _i ? "1" : "", 1) == 0);
    ck_assert_int_eq(verify(HOLDS, "s"), 0);
    char seen[200] = {0};
    while (!strchr(seen, '\n'))
        ck_assert_int_eq(read(master, strchr(seen, '\0'), 1), 1);
    assert_contains(seen, _i ? "p: holds\r\n" : "p:\033[1;32m holds\033[0m");
    ck_assert(close(slave) == 0 && close(master) == 0);
}
END_TEST

/* The dense gate on six qubits makes OpenBLAS ask for its buffer. */
START_TEST(runs_or_refuses_in_little_address_space)
{
    static const rlim_t megabytes[] = {100, 150, 200, 250, 300, 450};
    command_address_space = megabytes[_i] * 1000000;
    int status =
        verify("def U := kron(H, H, H, H, H, H) * ctrl(rx(1), 5) end example := proof [a b c d e f]"
               " : [a b c d e f] *= U * dagger(U); { P0[a] } end",
               "--memory-limit 4G s");
    command_address_space = RLIM_INFINITY;
    ck_assert_int_eq(status, megabytes[_i] <= 200 ? 3 : 0);
    assert_contains(content_of("err"), status ? "ulimit -v" : "");
}
END_TEST

static void forget_width(void)
{
    ck_assert_int_eq(unsetenv("COLUMNS"), 0);
}

#define COIN "include \"stdgates.inc\"; input float t; qubit q; ry(t) q; bit c = measure q;\n"

static const struct {
    const char *arguments;
    int status;
    const char *stream;
    const char *part;
} qasm_runs[] = {
    {"a.qasm --set t=pi --ensures c --outline --check", 0, "out",
     "a.qasm:1: ensures c: holds\n// from"},
    {"- --set t=pi --ensures {P0[q]} --requires {P1[q]} --partial", 0, "out", "1 claim: 1 holds"},
    {"s --set t=1 --ensures c", 1, "out", "line 2: [c] := measure q gives 0"},
    {"a.qasm --set t=1", 3, "err", "a.qasm: nothing is claimed"},
    {"a.qasm --ensures c", 3, "err", "a.qasm:1:37: the input t"},
    {"a.qasm --set t=1 --ensures d", 3, "err", "<options>:2:9: d is not declared"},
    {"b.nqpv --partial", 3, "err", "are for OpenQASM files"},
    {"a.qasm --set t=pi --ensures c --sa saved --e 2", 0, "saved/a.nqpv", "[c] := measure q"},
    {"a.qasm --set t=1 --ensures {P1[q]} --sarif", 1, "out",
     "\"ruleId\": \"refuted\", \"level\": \"error\", \"message\": {\"text\": \"ensures "
     "{{P1\\\\[q\\\\]}}\\n"},
    {"\"#.qasm --sarif=found", 3, "found", "{\"uri\": \"%22%23.qasm\"}"},
    {"a.qasm --sarif --json", 3, "err", "--sarif=FILE"},
};

START_TEST(verifies_openqasm)
{
    put_text("a.qasm", COIN);
    put_text("s", "/* a coin */ // tossed\n" COIN);
    put_text("b.nqpv", "show 1 end");
    ck_assert_int_eq(command_status("nqv verify", qasm_runs[_i].arguments), qasm_runs[_i].status);
    assert_contains(content_of(qasm_runs[_i].stream), qasm_runs[_i].part);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("command");
    TCase *tests = scratch_case(suite, "runs");
    tcase_add_checked_fixture(tests, forget_width, forget_width);
    tcase_add_loop_test(tests, prints_and_exits_as_documented, 0, COUNT_OF(runs));
    tcase_add_test(tests, saves_each_proof_under_its_own_name);
    tcase_add_loop_test(tests, verifies_openqasm, 0, COUNT_OF(qasm_runs));
    tcase_add_test(tests, lists_its_subcommands);
    tcase_add_loop_test(tests, an_outline_is_printed_once, 0, 3);
    tcase_add_test(tests, lines_fit_the_terminal_and_an_outline_stays_a_script);
    tcase_add_loop_test(tests, colour_is_for_terminals_that_want_it, 0, 2);
    /* A sanitizer maps terabytes. */
    tcase_add_loop_test(tests, runs_or_refuses_in_little_address_space, 0, IS_SANITIZED ? 0 : 6);
    return suite;
}
