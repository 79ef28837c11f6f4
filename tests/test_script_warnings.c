/* What a script is warned of, and the suggestions in its errors. */
#include "script_fixture.h"

#define PROOF(steps) "def p := proof [data q1] : { I[data] }; " steps "; { I[data] } end"
#define OUTLINED "def p := proof [q] : q *= ry(1); { P0[q] } end "

/* A script with no error, and a part of its one warning; or NULL if it has none. */
static const script_case warnings[] = {
    {PROOF("daat *= X"), "daat is a new qubit: it is not in the list after 'proof', and is not set "
                         "to 0 first; did you mean data?"},
    {PROOF("[data q2] *= CX; q2 *= X"), "did you mean q1?"},
    {PROOF("Data := 0"), "nothing uses it; did you mean data?"},
    {PROOF("helper := 0; helper *= H; [hleper data] *= CX"), "did you mean helper?"},
    {PROOF("if M10[dat] then skip end"), "dat is a new qubit"},
    {PROOF("measure dta"), "dta is a new qubit"},
    {PROOF("{ inv: I[date] }; while M10[data] do data := 0 end"), "date is a new qubit"},
    {PROOF("coin *= H"), "if it is meant, add it to that list"},
    {"def p := proof [q] : w *= X; { I[q] } end", "did you mean q?"},
    {"def f := program [data] : date *= X end " PROOF("skip"), "after 'program'"},
    {"def f := program [date] : date *= X end " PROOF("f"), "date is a new qubit"},
    {PROOF("[a b] := 0; [a b] *= CX"), NULL},
    {"def f := program [a] : a := 0; a *= H end " PROOF("f; a *= X"), NULL},
    {"def f := program [a] : a *= H end " PROOF("a := 0; f"), NULL},
    {"def f := program [data] : faults 1 do data *= X end end " PROOF("f"), NULL},
    {"def U := X end show U end", "this script has no proof"},
    {"def s := " PROOF("skip") " end", NULL},
    {"setting EPS := 1e-15 end " PROOF("skip"), "EPS is 1e-13 instead of 1e-15"},
    {"setting EPS := 0.05 end " PROOF("skip"), "EPS is 0.01 instead of 0.05"},
    {"setting EPS := 0.01 end " PROOF("skip"), NULL},
    {OUTLINED "save VAR0 at 'v' end", "there it may be another matrix"},
    {OUTLINED "show p end show VAR0 end", "there it may be another matrix"},
    {OUTLINED "show VAR7 end", "no outline here has a VAR7"},
    {OUTLINED "def VAR0 := X end save VAR0 at 'v' end", NULL},
};

START_TEST(slips_are_warned_of)
{
    nqv_script *script = run_text(warnings[_i].source);
    ck_assert_msg(nqv_script_verdict(script) == NQV_HOLDS, "%s", transcript_of(script));
    ck_assert_uint_eq(nqv_script_warning_count(script), warnings[_i].expected != NULL);
    if (warnings[_i].expected)
        assert_contains(nqv_result_text(nqv_script_warning(script, 0)), warnings[_i].expected);
}
END_TEST

START_TEST(a_warning_has_a_place_and_is_no_result)
{
    nqv_script *script = run_text("def p := proof [data] :\n  [data daat] *= CZ; { I[data] } end");
    nqv_result *warning = nqv_script_warning(script, 0);
    ck_assert_int_eq(nqv_result_kind(warning), NQV_RESULT_WARNING);
    ck_assert_uint_eq(nqv_result_line(warning), 2);
    ck_assert_uint_eq(nqv_result_column(warning), 9);
    ck_assert_ptr_null(nqv_script_warning(script, 1));
    ck_assert_uint_eq(nqv_script_warning_count(NULL), 0);
    assert_transcript(script, "p holds");
}
END_TEST

START_TEST(warnings_are_bounded)
{
    char source[4000] = "def p := proof [q] : ";
    for (int i = 0; i < 150; i++)
        (void)sprintf(strchr(source, '\0'), "x%d *= X; %s", i, i == 149 ? "{ I[q] } end" : "");
    ck_assert_uint_eq(nqv_script_warning_count(run_text(source)), 100);
}
END_TEST

START_TEST(an_imported_library_needs_no_proof)
{
    put_text("gates.nqpv", "def U := X end");
    ck_assert_uint_eq(nqv_script_warning_count(
                          run_text("def g := import 'gates.nqpv' end " PROOF("data *= g.U"))),
                      0);
}
END_TEST

static const script_case suggestions[] = {
    {PROOF("[data q1] *= CNOT"), "CNOT is not defined; did you mean CX?"},
    {"show Toffoli end", "did you mean CCX?"},
    {"show cswap end", "did you mean ctrl(SWAP)?"},
    {"show CRZ(1) end", "did you mean ctrl(rz(angle))?"},
    {"show h end", "did you mean H?"},
    {PROOF("cx data, q1"), "a gate follows its qubits, as in [qubits] *= CX"},
    {PROOF("H data"), "a gate follows its qubits"},
    {"def p := proof [data] : skip; { I[daat] } end", "did you mean data?"},
    {OUTLINED "save VAR7 at 'v' end", "VAR7 is not defined; NQPV numbers"},
};

START_TEST(errors_suggest_what_was_meant)
{
    nqv_script *script = run_text(suggestions[_i].source);
    ck_assert_uint_eq(nqv_script_error_count(script), 1);
    assert_contains(transcript_of(script), suggestions[_i].expected);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("script warnings");
    TCase *tests = scratch_case(suite, "warnings");
    tcase_add_loop_test(tests, slips_are_warned_of, 0, COUNT_OF(warnings));
    tcase_add_test(tests, a_warning_has_a_place_and_is_no_result);
    tcase_add_test(tests, warnings_are_bounded);
    tcase_add_test(tests, an_imported_library_needs_no_proof);
    tcase_add_loop_test(tests, errors_suggest_what_was_meant, 0, COUNT_OF(suggestions));
    return suite;
}
