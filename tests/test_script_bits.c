/* The script language's statements on bits. */
#include "script_fixture.h"
#include "support/trajectory.h"

#define PROOF(names, steps)                                                                        \
    "def p := total proof [" names "] : { I[q] }; [" names "] := 0; " steps " end"

static const script_case cases[] = {
    {PROOF("q b", "q *= H; b := measure q; if (b) then q *= X end; { P0[q] }"), "p holds"},
    {PROOF("q b", "q *= H; b := measure q; if (!b) then q *= X end; { P0[q] }"), "p refuted"},
    {PROOF("q b", "while (!b) do q *= H; [b] := measure [q] end; { P1[q] }"), "p holds"},
    {PROOF("q a b c", "a := 1; b := 0 | a & !c ^ a; c := a |b & 0; { proj(|101>)[a b c] }"),
     "p holds"},
    {PROOF("q a b", "a := 1; b := (@1 := a ^ q; @2 := !@1; @1 & !@2); { P1[b] }"), "p holds"},
    {PROOF("q c[1] c[0] $7 ψ′",
           "c[1] := 1; switch [c[1] c[0]] case 0, 1 then $7 *= X; case 2 then ψ′ *= X "
           "else abort end; { proj(|01>)[$7 ψ′] }"),
     "p holds"},
    {PROOF("q measure switch case",
           "case := 1; switch := case; measure := measure switch; q := measure; { P1[q] }"),
     "p holds"},
    {PROOF("q", "if (M01)[q] then skip end; { P0[q] }"), "p holds"},
    {PROOF("q a", "switch [a] case 1 then skip case 1 then skip end; { I[q] }") " show 7 end",
     "1:85: this switch has a case 1 already\n7"},
    {PROOF("q a", "a := @3; { I[q] }"), "1:57: @3 is not defined"},
    {PROOF("q a", "[q a] := 1; { I[q] }"), "1:52: a bit is on 1 qubit"},
};

START_TEST(bits_are_assigned_and_tested)
{
    assert_case(cases[_i]);
}
END_TEST

START_TEST(the_program_of_an_openqasm_file_reads_back)
{
    const char source[] = "qubit[3] q; h q; uint[3] n = measure q; uint[8] m = n * n * n;"
                          "while (m > 9) { m -= 9; if (n == 3) break; x q[2]; }";
    nqv_qasm *qasm = NULL;
    ck_assert_int_eq(nqv_qasm_read_text(context, source, sizeof source - 1, "a", NULL, &qasm, NULL),
                     NQV_OK);
    const char *printed = nqv_program_text(context, nqv_qasm_program(qasm));
    char *script = NULL;
    ck_assert_int_gt(asprintf(&script, "def p := program [q] : %s end", printed), 0);
    nqv_program *again = nqv_script_program(context, run_text(script), "p");
    assert_contains(printed, "@");
    for (uint64_t seed = 0; seed < 20; seed++) {
        static trajectory run;
        trajectory_start(&run, 0, seed << 58);
        trajectory_follow(&run, context, again);
        uint64_t n = trajectory_value(&run, "n", 3);
        uint64_t m = n * n * n % 256;
        ck_assert_uint_eq(trajectory_value(&run, "m", 8), n == 3  ? m - 9
                                                          : m > 9 ? (m - 1) % 9 + 1
                                                                  : m);
    }
    free(script);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("script bits");
    TCase *tests = scratch_case(suite, "statements");
    tcase_add_loop_test(tests, bits_are_assigned_and_tested, 0, COUNT_OF(cases));
    tcase_add_test(tests, the_program_of_an_openqasm_file_reads_back);
    return suite;
}
