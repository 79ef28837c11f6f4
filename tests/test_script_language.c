/* What well-formed scripts mean. */
#include "script_fixture.h"

#include <math.h>

/* Pairs of expressions with one value. */
static const char *const equal_operators[][2] = {
    {"[[0, -1i], [1j, 0],]", "Y"},
    {"(X + Z) / sqrt(2)", "H"},
    {"I - P0 - P1 + 2 * 3 * X / 6", "X"},
    {"--X * -Z", "1i * Y"},
    {"sqrt(-1) * I", "exp(1i * pi / 2) * I"},
    {"(cos(1) * cos(1) + sin(1) * sin(1)) * .5e+1 * I", "5. * eye(1)"},
    {"rx(pi)", "-1i * X"},
    {"ry(pi)", "-1i * Y"},
    {"rz(pi)", "-1i * Z"},
    {"phase(pi / 2)", "S"},
    {"dagger(T) * dagger(2i)", "-2i * Tdg"},
    {"proj(|00> + |11>)", "outer(|00> + |11>, |00> + |11>) / 2"},
    {"proj(H * |1>)", "Pm"},
    {"proj(kron(|0>, -|+>, [0, 1]))", "kron(P0, Pp, P1)"},
    {"outer(|0>, 1i * |1>)", "[[0, -1i], [0, 0]]"},
    {"diag([1, 1, 1, -1])", "CZ"},
    {"ctrl(X)", "CX"},
    {"ctrl(X, 2)", "CCX"},
    {"global.global.X", "main.A * 0 + X"},
};

static void read_entries(const nqv_script *script, const char *name, double entries[128])
{
    nqv_operator *op = nqv_script_operator(context, script, name);
    ck_assert_msg(op != NULL, "%s", transcript_of(script));
    ck_assert_str_eq(nqv_operator_name(op), name);
    ck_assert_int_eq(nqv_operator_read(context, op, entries, 128), NQV_OK);
}

START_TEST(expressions_have_their_values)
{
    char source[300];
    (void)snprintf(source, sizeof source, "def A := %s end def B := %s end", equal_operators[_i][0],
                   equal_operators[_i][1]);
    nqv_script *script = run_text(source);
    double a[128] = {0};
    double b[128] = {0};
    read_entries(script, "A", a);
    read_entries(script, "B", b);
    for (size_t i = 0; i < 128; i++)
        ck_assert_double_eq_tol(a[i], b[i], 1e-14);
}
END_TEST

START_TEST(printed_numbers_come_back_exactly)
{
    const double numbers[] = {M_PI * 1e-300, -1.0 / 3, 4.9406564584124654e-324, 1.2345678e+22};
    char source[300];
    (void)snprintf(source, sizeof source, "def k := [%.17g%+.17gi, %.17g%+.17gi] end", numbers[0],
                   numbers[1], numbers[2], numbers[3]);
    double found[4];
    nqv_ket *ket = nqv_script_ket(context, run_text(source), "k");
    ck_assert_int_eq(nqv_ket_read(context, ket, found, 4), NQV_OK);
    for (size_t i = 0; i < 4; i++)
        ck_assert_double_eq(found[i], numbers[i]);
}
END_TEST

#define PROOF(steps) "def p := proof [q r] : " steps " end "
#define TOTAL(steps) "def p := total proof [q r] : " steps " end "
#define TOSS "while M10[q] do q *= H end; { P0[q] }"

static const script_case cases[] = {
    {PROOF("{ I[q] }; [q, r] := 0; q *= X; [q r] *= CX; { P1[r] };"), "p holds"},
    {PROOF("{ I[q] }; [q r] :=0; q *= X; [r q] *= CX; { P1[r] }"), "p refuted"},
    {PROOF("{ P0[q] }; { P0[q] }"), "p holds"},
    {PROOF("{ P0[q], P1[q] }; skip; { 0.5 * I[q] }"), "p holds"},
    {PROOF("{ proj(|01>)[q r] }; q *= ry(pi); { [[0, 0], [0, 1]][q] (I - P0)[r] }"), "p holds"},
    {PROOF("{ I[q] }; abort; { Zero[q] }") TOTAL("{ I[q] }; abort; { I[q] }"),
     "p holds\np refuted"},
    {PROOF("{ I[q] }; if M10[q] then q *= X; end; { P0[q] }"), "p holds"},
    {PROOF("{ I[q] }; if measurement(P1, P0)[q] then skip else q *= X end; { P1[q] }"), "p holds"},
    {PROOF("{ Pp[q] }; measure q; measure [q r]; { Pp[q] }"), "p refuted"},
    {PROOF("{ P0[q] }; ( skip # (q *= Z; q *= S;) # c *= X ); { P0[q] }"), "p holds"},
    {PROOF("{ P0[q] }; ( skip # q *= X ); { P0[q] }"), "p refuted"},
    {PROOF("{ P0[q] }; repeat 3 do q *= X end; { P1[q] }"), "p holds"},
    {"def n := 2 end " PROOF("{ P0[q] }; repeat 2 * n do q *= X end; { P0[q] }"), "p holds"},
    {PROOF("{ P0[q] }; q *= X; { P0[q] }; q *= X; { P0[q] }"), "p unknown"},
    {PROOF("{ P0[q] P1[q] }; ( q *= X; { P1[q] } , q *= X; { P0[q] } ); { P0[q] P1[q] }"),
     "p holds"},
    {TOTAL("{ I[q] }; " TOSS), "p holds"},
    {TOTAL("{ I[q] }; { inv: I[q] }; { rank: (P0 / 2 + P1)[q] }; " TOSS), "p holds"},
    {TOTAL("{ I[q] }; { rank: I[q] (P0 / 2 + P1)[q] }; { inv: I[q] }; " TOSS), "p holds"},
    {TOTAL("{ I[q] }; { rank: P0[q] }; { inv: I[q] }; " TOSS), "p unknown"},
    {PROOF("{ inv: I[q] }; " TOSS), "p holds"},
    {"def f := program [q] : q *= X; { P1[q] } end " PROOF("{ P0[q] }; f; q *= X; { P0[q] }"),
     "p holds"},
    {"def l := proof [q] : { P0[q] }; q *= X; { P1[q] } end " PROOF("{ P0[q] }; l; { P1[q] }"),
     "l holds\np holds"},
    {"def total := X end def repeat := program [X] : X *= total end def pi := P1 end def T := H end"
     " example := proof [X end] : { P0[X] }; repeat; measure *= T; [end] :=0; { pi[X] } end",
     "example holds"},
    {"def U := X end def s := def U := Z end def t := " PROOF(
         "{ P0[q] }; q *= U; { P0[q] }") "end"
                                         " end " PROOF("{ P0[q] }; q *= U; q *= s.U; q *= "
                                                       "global.main.s.U; { P1[q] }"),
     "s.t.p holds\np holds"},
    {"def a := 2 end def a := a * a end show a end show 1 - 0.5i end", "4\n1-0.5i"},
    {"show def a := CX end def b := global end end", "a: an operator on 2 qubits\nb: a scope"},
    {"def s := setting EPS := 1e-3 end " PROOF(
         "{ 0.5001 * I[q] }; skip; { Idiv2[q] }") "end"
                                                  " " PROOF(
                                                      "{ 0.5001 * I[q] }; skip; { Idiv2[q] }"),
     "s.p holds\np refuted"},
    {"setting SDP_PRECISION := 1e-9 end setting IDENTICAL_VAR_CHECK := false end setting "
     "OPT_PRESERVING := true end setting SILENT := false end " PROOF("skip; { I[q] }"),
     "verifying p\np holds"},
};

START_TEST(scripts_give_their_results)
{
    assert_case(cases[_i]);
}
END_TEST

START_TEST(statements_know_their_places)
{
    nqv_script *script = run_text("def f := program [q] :\n"
                                  "  { P0[q] };\n"
                                  "    ( skip # abort );\n"
                                  "  { inv: I[q] };\n"
                                  " /* é */ while M10[q] do q *= H end\n"
                                  "end");
    nqv_program *program = nqv_script_program(context, script, "f");
    const size_t places[][2] = {{2, 3}, {3, 5}, {5, 10}};
    for (size_t i = 0; i < 3; i++) {
        ck_assert_uint_eq(nqv_program_line(nqv_program_part(program, i)), places[i][0]);
        ck_assert_uint_eq(nqv_program_column(nqv_program_part(program, i)), places[i][1]);
    }
}
END_TEST

START_TEST(outlines_name_their_predicates)
{
    const char *proof = "def N := Pp end def p := proof [q] : q *= ry(1); q *= H; { P0[q] } end ";
    char source[300];
    (void)snprintf(source, sizeof source, "%s show p end save VAR0 at \"v\" end", proof);
    nqv_script *shown = run_text(source);
    ck_assert_msg(nqv_script_error_count(shown) == 0, "%s", transcript_of(shown));
    assert_contains(transcript_of(shown), "N[q]");
    assert_contains(transcript_of(shown), "VAR0[q]");
    ck_assert_ptr_nonnull(nqv_operator_load(context, "v.npy"));
    ck_assert_ptr_nonnull(nqv_result_computed_pre(nqv_script_result(shown, 0)));
    nqv_script *unshown = run_text(proof);
    ck_assert_str_eq(nqv_operator_name(nqv_script_operator(context, unshown, "VAR0")), "VAR0");
    ck_assert_ptr_null(nqv_script_operator(context, unshown, "VAR9"));
    assert_error(NQV_ERROR_ARGUMENT, "VAR9 is not defined");
}
END_TEST

START_TEST(paths_are_relative_to_each_script)
{
    ck_assert_int_eq(mkdir("lib", 0700), 0);
    put_text("lib/H.nqpv", "save X at \"flip\" end save M10 at 'm.npy' end save |1> at \"k\" end\n"
                           "def flip := load \"flip.npy\" end def same := H.flip * H * H end\n"
                           "def lemma := proof [q] : { I[q] }; skip; { I[q] } end\n oops");
    nqv_script *script =
        run_text("def a := import \"lib/H.nqpv\" end def b := import \".\\lib\\H.nqpv\" end "
                 "def m := load \"lib/m.npy\" end def One := proj(load \"lib/k.npy\") end " PROOF(
                     "{ I[q] }; if m[q] then q *= a.flip end; q *= b.same; { One[q] }"));
    assert_transcript(script, "lemma holds\n4:2: expected a command\np holds");
    ck_assert_str_eq(nqv_result_file(nqv_script_result(script, 1)), "lib/H.nqpv");
    ck_assert_str_eq(nqv_result_source_line(nqv_script_result(script, 1)), " oops");
    ck_assert_str_eq(nqv_result_file(nqv_script_result(script, 2)), "main.nqpv");
    ck_assert_ptr_nonnull(nqv_script_proof(context, script, "b.lemma"));
    ck_assert_ptr_nonnull(nqv_script_measurement(context, script, "m"));
    ck_assert_ptr_null(nqv_script_program(context, script, "a.flip"));
    assert_error(NQV_ERROR_ARGUMENT, "a.flip is an operator, not a program");
}
END_TEST

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

/* Each shows −0.5 and then fails at line 3, column 6. */
static const struct {
    const char *bytes;
    size_t length;
} saved_forms[] = {
    BYTES("\xef\xbb\xbf// \xc3\xbc\r\nshow -5e-1 end\r\nshow nope end\r\n\x1a"),
    BYTES("// \xfc\x85\rshow\xa0\x96.5 end\rshow nope end"),
    BYTES("/* 量子 */\nshow\u00a0（−5e−1 × 1）\u200b end\u2028show nope end"),
    BYTES("save ∣−⟩ at “k” end\ndef k ≔ load ‘k.npy’ end show -.5 end\nshow\tnope end"),
};

START_TEST(scripts_read_the_same_however_they_were_typed)
{
    assert_transcript(run_bytes(saved_forms[_i].bytes, saved_forms[_i].length), "-0.5\n3:6: nope");
}
END_TEST

/* Bit 0 of the case picks big-endian, bit 1 a byte-order mark, and bit 2 UTF-32. */
START_TEST(wide_encodings_are_recognised)
{
    const uint_least16_t *narrow = u"\ufeff/* 😀 Ā */ show 1 end\r\n/*😀*/show nope end";
    const uint_least32_t *wide = U"\ufeff/* 😀 Ā */ show 1 end\r\n/*😀*/show nope end";
    size_t unit = _i & 4 ? 4 : 2;
    char bytes[300];
    size_t length = 0;
    for (size_t i = _i & 2 ? 0 : 1; unit == 4 ? wide[i] : narrow[i]; i++)
        for (size_t k = 0; k < unit; k++)
            bytes[length++] =
                (char)((unit == 4 ? wide[i] : narrow[i]) >> 8 * (_i & 1 ? unit - 1 - k : k));
    nqv_script *script = run_bytes(bytes, length);
    assert_transcript(script, "1\n2:11: nope");
    ck_assert_str_eq(nqv_result_source_line(nqv_script_result(script, 1)), "/*😀*/show nope end");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("script language");
    TCase *tests = scratch_case(suite, "meaning");
    tcase_add_loop_test(tests, expressions_have_their_values, 0, COUNT_OF(equal_operators));
    tcase_add_test(tests, printed_numbers_come_back_exactly);
    tcase_add_loop_test(tests, scripts_give_their_results, 0, COUNT_OF(cases));
    tcase_add_test(tests, statements_know_their_places);
    tcase_add_test(tests, outlines_name_their_predicates);
    tcase_add_test(tests, paths_are_relative_to_each_script);
    tcase_add_loop_test(tests, scripts_read_the_same_however_they_were_typed, 0,
                        COUNT_OF(saved_forms));
    tcase_add_loop_test(tests, wide_encodings_are_recognised, 0, 8);
    return suite;
}
