/* nqv equal and nqv refines, as a user runs them. */
#include "command_fixture.h"

#define HEAD "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n"

static void put_files(void)
{
    put_text("a.qasm", HEAD "qubit[2] q;\ncx q[0], q[1];\n");
    put_text("b.qasm", HEAD "qubit[2] q;\nh q[1];\ncz q[0], q[1];\nh q[1];\n");
    put_text("c.qasm", HEAD "qubit[2] q;\nswap q[0], q[1];\ncx q[1], q[0];\n");
    put_text("d.qasm", HEAD "qubit[2] q;\n");
    put_text("s.nqpv", "def any := program [a] : (skip # a *= Z) end\n"
                       "def look := program [a] : a *= Z end\n"
                       "def never := program [a] : abort end\n");
}

static const struct {
    const char *program;
    const char *arguments;
    int status;
    const char *stream;
    const char *part;
} runs[] = {
    {"nqv equal", "a.qasm b.qasm --check", 0, "out",
     "a.qasm equals b.qasm: holds (by blocks, checked)"},
    {"nqv equal", "a.qasm c.qasm", 1, "out", "it holds with --final 1,0"},
    {"nqv equal", "a.qasm c.qasm", 1, "out", "they part at a.qasm:4 and c.qasm:4"},
    {"nqv equal", "a.qasm c.qasm --final 1,0", 0, "out", "holds"},
    {"nqv equal", "a.qasm c.qasm --from-zero", 0, "out", "holds"},
    {"nqv equal", "a.qasm c.qasm --json", 1, "out", "\"verdict\": \"refuted\", \"lower\": 0.99"},
    {"nqv equal", "a.qasm c.qasm --sarif", 1, "out", "c.qasm"},
    {"nqv equal", "a.qasm c.qasm --final 1,x", 3, "err", "numbers between commas"},
    {"nqv equal", "a.qasm c.qasm --final 1,2", 3, "err", "names qubit 2"},
    {"nqv equal", "a.qasm", 3, "err", "name two"},
    {"nqv equal", "a.qasm none.qasm", 3, "err", "none.qasm"},
    {"nqv equal", "a.qasm s.nqpv:any", 3, "err", "cannot be compared"},
    {"nqv equal", "s.nqpv s.nqpv", 3, "err", "FILE:NAME"},
    {"nqv equal", "s.nqpv:any s.nqpv:look --check", 1, "out", "refuted (by sets, checked)"},
    {"nqv refines", "s.nqpv:look s.nqpv:any --check", 0, "out", "refines s.nqpv:any: holds"},
    {"nqv refines", "s.nqpv:any s.nqpv:look", 1, "out",
     "a = |+>\n    the first fails a triple that the second satisfies\n"
     "    its choices: at line 1 take branch 1\n"},
    {"nqv refines", "s.nqpv:never s.nqpv:look", 1, "out", "it does not end"},
    {"nqv refines", "s.nqpv:never s.nqpv:look --partial", 0, "out", "holds"}};

START_TEST(prints_and_exits_as_documented)
{
    put_files();
    int status = command_status(runs[_i].program, runs[_i].arguments);
    assert_contains(content_of(runs[_i].stream), runs[_i].part);
    ck_assert_int_eq(status, runs[_i].status);
}
END_TEST

START_TEST(a_saved_certificate_checks_for_its_own_claim_alone)
{
    put_files();
    ck_assert_int_eq(command_status("nqv equal", "a.qasm b.qasm --save kept"), 0);
    ck_assert_int_eq(command_status("nqv equal", "a.qasm b.qasm --check=kept/b.nqvc"), 0);
    ck_assert_int_eq(command_status("nqv equal", "a.qasm c.qasm --check=kept/b.nqvc"), 3);
    ck_assert_int_eq(command_status("nqv refines", "a.qasm b.qasm --check=kept/b.nqvc"), 3);
    assert_contains(content_of("err"), "another claim");
}
END_TEST

START_TEST(the_witness_prepares_the_input)
{
    put_files();
    ck_assert_int_eq(command_status("nqv equal", "a.qasm d.qasm --witness ./d.qasm"), 3);
    ck_assert_int_eq(command_status("nqv equal", "a.qasm d.qasm --witness w.qasm"), 1);
    assert_contains(content_of("out"), "input: q[0] = |1>, and the others |0>");
    assert_contains(content_of("w.qasm"), HEAD "qubit[2] q;\nx q[0];\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("command_equal");
    TCase *tests = scratch_case(suite, "runs");
    tcase_add_loop_test(tests, prints_and_exits_as_documented, 0, sizeof runs / sizeof *runs);
    tcase_add_test(tests, a_saved_certificate_checks_for_its_own_claim_alone);
    tcase_add_test(tests, the_witness_prepares_the_input);
    return suite;
}
