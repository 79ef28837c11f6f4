/* Each mistake gives one error, at its place, and the next command runs. */
#include "script_fixture.h"

#define STEPS(steps) "def p := proof [q] :\n" steps " end"

/* Each is followed by a command that shows 7. */
static const script_case mistakes[] = {
    {"show Idvi2 end", "1:6: Idvi2 is not defined; did you mean Idiv2?"},
    {"show cx end", "1:6: cx is not defined; did you mean CX?"},
    {"show prj(|0>) end", "1:6: prj is not defined; did you mean proj?"},
    {"show 2 * i end", "1:10: i is not defined; the imaginary unit is written 1i"},
    {"def s := def flip := X end end show s.flop end",
     "1:39: flop is not defined in s; did you mean flip?"},
    {"show X.Y end", "1:6: X is an operator, not a scope"},
    {"show 1 - P0 end", "1:8: there is no '-' between a number and an operator; multiply"},
    {"show X + CX end", "1:8: "},
    {"show X / 0 end", "1:8: this divides by zero"},
    {"show 1e999 end", "1:6: this number is too large"},
    {"show -M10 end", "1:6: a measurement has no negative"},
    {"show eye(1.5) end", "1:6: the argument of eye must be a whole number"},
    {"show eye(1e9) end", "1:6: an operator may have"},
    {"show rx(1i) end", "1:6: the argument of rx must be real"},
    {"show outer(|0>) end", "1:6: outer was given 1 argument, and takes two"},
    {"show kron(X, |0>) end", "1:6: an argument of kron is a ket, not an operator"},
    {"show [[1, 0], [0]] end", "1:15: this row has length 1, and the first has 2"},
    {"show [[1, 0]] end", "1:6: a matrix must be square"},
    {"show [1, 0, 0] end", "1:6: a ket on qubits has 2, 4, 8"},
    {"show [[X, 0], [0, 1]] end", "1:8: this entry is an operator, not a number"},
    {"show |02> end", "1:6: a ket has one of 0, 1, + and -"},
    {"show X ⊗ X end", "1:8: expected 'end', found '⊗' (U+2297)"},
    {"show \x1b end", "1:6: expected a value, found '␛'"},
    {"show load \"a.npy end", "1:11: this string has no closing quote"},
    {"show load \"a.npy\" end", "1:11: cannot read a.npy: there is no such file"},
    {"show import \"a.nqpv\" end", "1:13: cannot read a.nqpv"},
    {"save 1 at \"a\" end", "1:6: save takes a ket, an operator or a measurement"},
    {"setting ESP := 1e-9 end", "1:9: expected a setting, such as EPS or SILENT, found 'ESP'; did"},
    {"setting EPS := 0 end", "1:16: EPS must be positive"},
    {"setting SILENT := 0 end", "1:19: expected 'true' or 'false'"},
    {"def show := X end", "1:5: expected a name, found 'show', which is a reserved word"},
    {"def A := X", "2:1: expected 'end', found 'show'"},
    {"def A := X end end", "1:16: expected a command"},
    {"def A := X end;", "1:15: expected a command"},
    {"def 1 := def a := X end show 1 end end", "1:5: expected a name"},
    {"def s := def a := nope end show 1 end end", "1:19: nope is not defined\n1"},
    {"def p := proof [q q] : skip; { I[q] } end", "1:19: the qubit q is listed twice"},
    {"def p := proof [] : skip; { I[q] } end", "1:17: expected the name of a qubit"},
    {STEPS("{ I[r] }; skip; { I[q] }"), "2:5: the precondition speaks of the qubit r"},
    {STEPS("r :=0; { I[q] [[pi, 0], [0, 0]] / 4 [q] P0[r] }"), "2:44: the postcondition speaks"},
    {STEPS("{ I[q] }; skip"), "2:16: a proof ends with its postcondition"},
    {STEPS("{ I[q] }"), "2:10: a proof needs a step"},
    {STEPS("skip; { }"), "2:9: expected a predicate"},
    {STEPS("skip; { I[q] - P0[q] }"), "2:14: expected another member or '}', found '-'; a sum"},
    {STEPS("skip; { |0>[q] }"), "2:9: |0> is a ket, not an operator; proj"},
    {STEPS("skip; { X[q] }"), "2:9: X "},
    {STEPS("q *= 2 * X; { I[q] }"), "2:1: 2 * X is not unitary"},
    {STEPS("q *= CX; { I[q] }"), "2:1: "},
    {STEPS("q *= X q *= X; { I[q] }"), "2:8: expected ';' or 'end', found 'q'"},
    {STEPS("q := 2; { I[q] }"), "2:6: expected a bit, 0 or 1"},
    {STEPS("q := X; { I[q] }"), "2:6: expected 0"},
    {STEPS("q = 0; { I[q] }"), "2:3: expected ':=' or '*='"},
    {STEPS("skp; { I[q] }"), "2:1: skp is not defined; did you mean skip?"},
    {STEPS("X; { I[q] }"), "2:1: X is an operator, not a program"},
    {STEPS("whlie M10[q] do skip end; { I[q] }"),
     "2:7: expected ':=' or '*=' after a qubit, found 'M10'; did you mean while?"},
    {STEPS("if H[q] then [show] *= X end; { I[q] }"), "2:4: H is an operator, not a measurement"},
    {STEPS("if M10[q] then skip; { I[q] }"), "3:1: expected ';' or 'end', found 'show'"},
    {STEPS("if M10[q] then skip end end; { I[q] }"), "2:25: a proof ends with its postcondition"},
    {STEPS("( skip # skip , skip ); { I[q] }"), "2:15: expected ';', '#' or ')', found ','; a"},
    {STEPS("{ inv: I[q] }; skip; { I[q] }"), "2:16: expected the 'while' loop"},
    {STEPS("{ inv: I[q] }; { inv: I[q] }; { I[q] }"), "2:18: the loop has this hint already"},
    {STEPS("repeat -1 do skip end; { I[q] }"), "2:8: the number of rounds must be a whole"},
    {STEPS("repeat 18446744073709551616 do skip end; { I[q] }"), "2:8: the number of rounds"},
    {"show nope end " STEPS("q *= H; { P0[q] }"), "1:6: nope\np holds"},
    {"def U := X end def U := nope end " STEPS("q *= U; { I[q] }"),
     "1:25: nope\n2:6: U has no value, since its definition at line 1 failed"},
    {"def X = Z end show X end", "1:7: expected ':='\n1:20: X has no value"},
    {"dfe X := Z end show X end", "1:1: expected a command\n1:21: X has no value"},
    {"show nope end X := Z end show X end", "1:6: nope\n1:15: expected a command\n1:31: X has no"},
};

START_TEST(a_mistake_costs_one_command)
{
    char source[300];
    char expected[300];
    (void)snprintf(source, sizeof source, "%s\nshow 7 end", mistakes[_i].source);
    (void)snprintf(expected, sizeof expected, "%s\n7", mistakes[_i].expected);
    nqv_script *script = run_text(source);
    assert_transcript(script, expected);
    ck_assert_int_eq(nqv_script_verdict(script), NQV_UNKNOWN);
    ck_assert_int_eq(nqv_context_status(context), NQV_OK);
}
END_TEST

static const script_case unfinished[] = {
    {"", "1:1: expected a command"},
    {"// nothing\n", "2:1: expected a command"},
    {"show 1 end /* show 2 end", "1\n1:12: this comment has no closing */"},
    {"show nope /* show 2 end", "1:6: nope\n1:11: this comment has no closing */"},
    {"def s := show 1 end show 2 end", "1\n2\n1:1: the scope that this command opens has no 'end'"},
    {"def p := proof [q", "1:18: expected another qubit or ']', found the end of the script"},
};

START_TEST(an_unfinished_script_is_an_error)
{
    assert_case(unfinished[_i]);
}
END_TEST

START_TEST(imports_may_not_form_a_cycle)
{
    put_text("a.nqpv", "def b := import \"b.nqpv\" end show 1 end");
    put_text("b.nqpv", "def a := import \"./a.nqpv\" end show 2 end");
    nqv_script *script;
    ck_assert_int_eq(nqv_script_run_file(context, "a.nqpv", NULL, NULL, &script), NQV_OK);
    assert_transcript(script, "1:17: ./a.nqpv imports itself\n2\n1");
    ck_assert_int_eq(nqv_script_run_file(context, "c.nqpv", NULL, NULL, &script), NQV_ERROR_FILE);
    ck_assert_ptr_null(script);
}
END_TEST

START_TEST(a_script_obeys_the_file_access)
{
    nqv_context_set_file_access(context, NQV_FILES_NONE, NULL);
    nqv_script *script = run_text("save X at \"x\" end\nshow import \"x\" end");
    assert_transcript(script, "1:11: cannot write x.npy: file access is off\n2:13: cannot read x");
    ck_assert_int_eq(nqv_result_status(nqv_script_result(script, 0)), NQV_ERROR_FILE);
    ck_assert_int_eq(entries_in("."), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("script errors");
    TCase *tests = scratch_case(suite, "recovery");
    tcase_add_loop_test(tests, a_mistake_costs_one_command, 0, COUNT_OF(mistakes));
    tcase_add_loop_test(tests, an_unfinished_script_is_an_error, 0, COUNT_OF(unfinished));
    tcase_add_test(tests, imports_may_not_form_a_cycle);
    tcase_add_test(tests, a_script_obeys_the_file_access);
    return suite;
}
