/* What OpenQASM's values, statements and claims mean, and what the handle tells of a file. */
#include "qasm_fixture.h"

/* Declarations, and a condition that they make true. */
static const qasm_case facts[] = {
    {"", "0xfF == 255 && 0o17 == 15 && 0b1_01 == 5 && 1_000 == 1e3 && .5 == 5.e-1"},
    {"", "-2 ** 2 == -4 && 2 ** 3 ** 2 == 512 && 7 / 2 == 3 && -7 / 2 == -3 && -7 % 3 == -1"},
    {"", "(1 | 2 ^ 3 & 6) == 1 && 1 << 2 + 1 == 8 && 2 ** -1 == 0.5 && (1 < 2) == true"},
    {"",
     "τ == 2 * π && ℇ == euler && floor(2.5) == 2 && ceiling(-2.5) == -2 && mod(7.5, 2) == 1.5"},
    {"", "arccos(1 / 2) > 1.047 && arccos(1 / 2) < 1.048 && log(exp(2)) == 2 && int(-2.9) == -2"},
    {"complex z = (1 + 2im) * (3 - 1 im);",
     "real(z) == 5 && imag(z) == 5 && sqrt(-4 + 0im) == 2im"},
    {"duration d = 500ns + 0.5 us;", "d / 1µs > 0.999 && d < 1ms"},
    {"float[32] f = 0.1; float[64] g = 0.1;", "f != g && f == float[32](g)"},
    {"bit[8] a = \"1000_1111\";",
     "a << 1 == \"00011110\" && rotl(a, 2) == \"00111110\" && ~a == 112"},
    {"uint[6] b = 37;", "popcount(b) == 3 && rotl(b, 3) == 44 && rotr(b, -3) == 44 && b[0:2] == 5"},
    {"uint[4] u = 15; u += 2; int[4] s = 7; s += 1;",
     "u == 1 && s == -8 && s >> 1 == -4 && u - 2 < 0"},
    {"bit[2] c = \"11\";", "int[2](c) == -1 && uint[2](c) == 3 && int(c) == 3 && bool(c)"},
    {"int[32] n = 15; n[4:7] = \"1010\";",
     "n == 0xAF && n[-1] == 0 && n[0:2:7] == 3 && n[{7, 4}] == 1"},
    {"angle[4] a = 7 * (pi / 8); angle[4] b = pi / 8; angle[4] c = 5 * (pi / 4);",
     "a + b == pi && bit[4](b - a) == 10 && bit[4](a / 2) == 3 && 2 * c == pi / 2 && c / b == 10"},
    {"angle[4] a = -pi / 4; angle[8] tie = 2 * pi * (127. / 512.);",
     "bit[4](a) == 14 && bit[2](angle[2](a)) == 3 && bit[8](tie) == 64 && cos(-a) > 0.707"},
    {"array[int[8], 2, 3] m = {{1, 2, 3}, {4, 5, 6}}; array[int[8], 2] v = m[:, 1]; m[0] = m[1];",
     "v[0] == 2 && v[1] == 5 && m[0, -1] == 6 && m[1][0][2] && sizeof(m, 1) == 3"},
    {"array[float, 2] a = {0.5, 2}; array[float, 4] b = a ++ a[1:-1:0]; float sum;"
     "for float v in b sum += v;",
     "b[2] == 2 && b[3] == 0.5 && sum == 5"},
    {"def twice(mutable array[int, #dim=1] a) { for int i in [0:sizeof(a) - 1] a[i] *= 2; }"
     "array[int, 3] v = {1, 2, 3}; twice(v[1:2]);",
     "v[0] == 1 && v[1] == 4 && v[2] == 6"},
    {"def fact(int n) -> int { if (n < 2) return 1; return n * fact(n - 1); } int f = fact(6);",
     "f == 720"},
    {"int n; def bump() -> bool { n += 1; return true; } bool b = false && bump(); b = b || "
     "bump();",
     "n == 1 && b"},
    {"int x; def bump() -> int { x += 1; return x; } 2 + bump(); x << 1; int[4](bump()); sin(x);",
     "x == 2"},
    {"uint[2] kept = 2; h $0; while (measure $0) end;", "kept == 2"},
    {"int a = 1; { int a = a + 1; a += 5; } for int i in {4, 2} a = 10 * a + i;", "a == 142"},
    {"bit[2] a = \"01\"; bit b; let all = a ++ b; all[2] = 1; int n; for bit v in all n += v;",
     "b && n == 2"},
    {"int n; for uint i in [4:-2:0] { if (i == 2) continue; n += i + 1; } for int i in [1:0] n = "
     "0;",
     "n == 6"},
    {"int n = 1; while (true) { n *= 3; if (n > 50) break; } end; n = 0; int later = 4;",
     "n == 81 && later == 0"},
    {"creg c[70]; qreg q[1]; x q; measure q[0] -> c[69];", "c == 590295810358705651712"},
    {"OPENQASM 2.0; qreg input[1]; creg bit[1]; qreg x[1]; x x; rx(2^2*pi/4) input[0];"
     "rx(1/2*2*pi) x; cx x, input; measure input -> bit;",
     "bit == 1"},
    {"include \"stdgates.inc\"; gate x a { } qubit q; x q; bit c = measure q;", "!c"},
    {"qubit[4] q; let odd = q[1:2:3]; x odd; cx q[-1], q[{0}]; bit[4] c = measure q;",
     "c == \"1011\""},
    {"def flip(int n, qubit[2] q) { x q[n]; } qubit[2] q; flip(1) q; bit[2] c; measure q -> c;",
     "c == 2"},
    {"#pragma any text ; {\n@bind [0:1]\nqubit q; stretch s; box[2 * s] { delay[s] q; x[10dt] q; "
     "nop q; }"
     "barrier; cal { a { b } } defcal x $0 { play(); } bit c = measure q;",
     "c"},
    {"qubit[3] q; h q[0]; bit b = measure q[0]; { let aim = q[b + 1]; x aim; } bit[2] c = measure "
     "q[1:2];",
     "c == 1 << b"},
    {"qubit[3] q; h q[0:1]; uint[2] n = measure q[0:1]; reset q; if (n < 3) x q[n]; bit[3] c = "
     "measure q;",
     "c == (1 << n) % 8"},
    {"qubit[2] q; h q; bit[2] c = measure q; float t; if (c[0]) t += 0.5; if (c[1]) t += 0.25;",
     "t == 0.5 * c[0] + 0.25 * c[1]"},
    {"qubit q; bit c; int n; while (n < 3 && !c) { h q; c = measure q; x $7; n += 1; }",
     "n > 0 && (c || n == 3)"},
};

START_TEST(a_fact_holds_and_its_opposite_does_not)
{
    char claims[2][256];
    (void)snprintf(claims[0], sizeof *claims, "ensures %s", facts[_i].expected);
    (void)snprintf(claims[1], sizeof *claims, "ensures !(%s) with probability 1e-3",
                   facts[_i].expected);
    ck_assert_str_eq(verdicts_of(read_with(facts[_i].source, DIRECTIVES(claims[0], claims[1]))),
                     "hr");
}
END_TEST

static const qasm_case claims[] = {
    {"//@ ensures { Pp[q] }\n//@ ensures { Pm[q] }\nqubit q; h q;", "hr"},
    {"qubit[3] q; x q[0];\n//@ ensures { proj(|100>)[q] }\n//@ ensures { proj(|01>)[q[1], q[0]] }\n"
     "//@ ensures { proj(|10>)[q[1:2]] }",
     "hhr"},
    {"qubit a; qubit b;\n//@ requires { I[a] }\n//@ ensures { P0[b] }\n//@ ensures { P0[a] }",
     "hr"},
    {"qubit a;\n//@ qubit r;\n//@ def Bell := proj(|00>\n//@ + |11>) end\n//@ requires { Bell[a r] "
     "}\nh $0; cx $0, a;\n"
     "//@ ensures { Bell[a r] } with probability 1/2\n//@ ensures { Bell[a r] } with probability "
     "0.51",
     "hr"},
    {"qubit q; h q; bit c = measure q;\n//@ ensures c ==> { P1[q] }\n//@ ensures !c ==> { P1[q], "
     "I[q] }\n"
     "//@ ensures { Eq01_2[q c] } // the same\n",
     "hrh"},
    {"qubit q; while (true) h q;\n//@ ensures true", "r"},
    {"qubit q; while (true) h q;\n//@ partial\n//@ ensures false", "h"},
    {"qubit q;\n//@ do ( skip # q *= Z )\n//@ ensures { P0[q] }\nh q;\n//@ do ( skip # q *= X )\nh "
     "q;",
     "h"},
    {"qubit[2] q; for int i in [0:1] {\n//@ do q[i] *= X\n}\n//@ ensures { proj(|11>)[q] }", "h"},
    {"qubit q; h q;\n//@ assert { Pp[q] }\n//@ assert { P0[q] }\nh q;\n//@ ensures { P0[q] }",
     "hrh"},
    {"qubit q; bit d; for int i in [1:100] { reset q; rx(5e-4) q; d = measure q;\n//@ assert !d\n}",
     "r"},
    {"qubit[3] q; x q[1]; for int i in [0:2] {\n//@ assert { P0[q[i]] }\n}", "hrh"},
    {"qubit q; for int i in [1:4] { ry(pi / 2) q; ry(pi / 2) q;\n//@ assert { P1[q] }\n}", "r"},
    {"qubit q; bit c; uint[2] n; while (!c) { h q; c = measure q; n += 1;\n//@ assert c ==> { "
     "P1[q] }\n"
     "//@ assert n != 3\n}",
     "hr"},
    {"{ bit own = 1;\n//@ assert { P1[own] }\n//@ assert { P0[own] }\n}", "hr"},
    {"def f(qubit a) {\n//@ assert { P0[a] }\nx a; } qubit q; f(q); f(q);", "r"},
    {"qubit q; h q; bit c = measure q; if (c) end;\n//@ assert !c\nif (false) {\n//@ assert "
     "false\n}",
     "hh"},
    {"qubit q; qubit r; bit c;\n//@ invariant { P0[r] }\nwhile (!c) { h q; c = measure q; }\n//@ "
     "ensures { P0[r] }",
     "h"},
    {"qubit q; qubit r; bit c;\n//@ invariant { P1[r] }\nwhile (!c) { h q; c = measure q; }\n//@ "
     "ensures { P0[r] }",
     "u"},
    {"input uint[2] n; qubit q; rx(n * pi) q; bit c = measure q;\n//@ ensures c == n[0]\n//@ "
     "ensures n < 3",
     "hr"},
    {"extern guess() -> bit; qubit q; h q; bit c = measure q; bit g = guess();\n//@ ensures g != c "
     "with probability 0.5",
     "h"},
    {"extern guess(bit) -> bit; qubit q; h q; bit c = measure q; bit g = guess(c);\n//@ ensures g "
     "!= c with probability 0.01",
     "r"},
    {"//@author someone\n//@\nqubit q;\n/* //@ ensures false */\n//@ensures true;", "h"},
};

START_TEST(each_claim_has_its_verdict)
{
    ck_assert_str_eq(verdicts_of(read_with(claims[_i].source, NULL)), claims[_i].expected);
}
END_TEST

static const qasm_case programs[] = {
    {"qubit q; for int i in [1:1000000000000] h q;", "repeat 1000000000000 do\n    [q] *= H\nend"},
    {"qubit[2] q; for int i in [0:1] { int k = 1 - i; if (k == 1) rz(k / 2.) q[i]; }",
     "[q[0]] *= rz(0.5)"},
    {"qubit q; bit c; while (!c) c = measure q;", "while (!c) do\n    [c] := measure q\nend"},
    {"ctrl(2) @ z $3, $01, $2;", "[$3 $1 $2] *= "},
    {"qubit γ; gphase(1); id γ; reset γ;", "[γ] := 0"},
};

START_TEST(what_is_known_leaves_no_statement)
{
    const char *text = program_text_of(programs[_i].source);
    ck_assert_msg(strncmp(text, programs[_i].expected, strlen(programs[_i].expected)) == 0 &&
                      !strchr(text, ';'),
                  "%s", text);
}
END_TEST

START_TEST(statements_have_the_place_of_their_call)
{
    nqv_program *program = nqv_qasm_program(
        read_with("gate g a { h a; }\ndef f(qubit a) {\n  x a; }\nqubit q;\n g q; f(q);", NULL));
    ck_assert_uint_eq(nqv_program_line(nqv_program_part(program, 0)), 5);
    ck_assert_uint_eq(nqv_program_column(nqv_program_part(program, 0)), 2);
    ck_assert_uint_eq(nqv_program_line(nqv_program_part(program, 1)), 3);
}
END_TEST

START_TEST(the_handle_lists_what_is_declared)
{
    nqv_qasm *qasm =
        read_with("// i 2 0 1\n// o 1 0\nqubit[2] q; input float t; output int[2] n; bool b;\n"
                  "//@ qubit r;\ncx $10, $9; { bit own = measure q[0]; } rz(0.5 * 3.1416) q; "
                  "rz(0.0123456) q;",
                  DIRECTIVES("set t = 1", "offer other = 2"));
    char listed[256] = "";
    for (size_t i = 0; i < nqv_qasm_register_count(qasm); i++)
        (void)snprintf(listed + strlen(listed), sizeof listed - strlen(listed),
                       "%s %d %d %zu (%s) ", nqv_qasm_register_name(qasm, i),
                       nqv_qasm_register_type(qasm, i), nqv_qasm_register_role(qasm, i),
                       nqv_qasm_register_width(qasm, i), nqv_qasm_register_members(qasm, i));
    ck_assert_str_eq(listed, "q 1 0 2 (q[0] q[1]) t 6 1 0 () n 3 2 2 (n[0] n[1]) b 2 0 1 (b) r 1 3 "
                             "1 (r) $ 1 0 2 ($9 $10) ");
    ck_assert_str_eq(nqv_qasm_temporaries(qasm), "own′");
    ck_assert_uint_eq(nqv_qasm_angle_digits(qasm), 5);
    size_t count = 0;
    const size_t *initial = nqv_qasm_initial_layout(qasm, &count);
    ck_assert(initial[0] == 2 && initial[1] == 0 && initial[2] == 1);
    ck_assert_uint_eq(count, 3);
    ck_assert_uint_eq(nqv_qasm_final_layout(qasm, &count)[0], 1);
    ck_assert_ptr_null(nqv_qasm_initial_layout(read_with("// i think so\n", NULL), &count));
    ck_assert_uint_eq(count, 0);
    ck_assert_ptr_null(nqv_qasm_register_name(qasm, 6));
    ck_assert_ptr_null(nqv_qasm_program(NULL));
}
END_TEST

START_TEST(the_caller_sets_inputs_and_adds_claims)
{
    const char *source = "input float t; input array[uint[2], 2] n; qubit q; rx(t * n[1]) q;";
    ck_assert_str_eq(verdicts_of(read_with(
                         source, DIRECTIVES("set t=pi/3", "set n = {1, 3}", "requires { P1[q] }",
                                            "ensures { P0[q] }", "ensures n[0] == 2"))),
                     "hr");
}
END_TEST

START_TEST(the_answers_are_in_the_users_words)
{
    nqv_qasm *qasm = read_with("input bit up;\nqubit q;\n  if (up) x q;\nh q;\n//@ ensures  { "
                               "Pp[q] }\n//@ ensures { I[q] }",
                               NULL);
    nqv_result *result = NULL;
    ck_assert_int_eq(nqv_qasm_verify(context, qasm, 0, &result), NQV_OK);
    ck_assert_str_eq(nqv_result_text(result), "ensures { Pp[q] }");
    ck_assert_uint_eq(nqv_result_line(result), 5);
    const char *story = nqv_proof_story(context, nqv_result_proof(result));
    assert_contains(story, "line 1: the adversary takes branch 2: [up] := 1\n");
    assert_contains(story, "line 3: [q] *= X");
    qasm = read_with("qubit q;\n  h q;\nz q;", DIRECTIVES("ensures { Pm[q] }"));
    ck_assert_int_eq(nqv_qasm_verify(context, qasm, 0, &result), NQV_OK);
    const char *outline = nqv_qasm_outline(context, qasm, nqv_result_proof(result));
    assert_contains(outline, "qubit q;\n  // { [|0>] on [q] }\n  h q;\n// { [|");
    ck_assert_int_eq(nqv_qasm_verify(context, qasm, 1, &result), NQV_ERROR_ARGUMENT);
    ck_assert_ptr_null(result);
}
END_TEST

START_TEST(a_program_outlives_its_file_and_then_leaves_nothing)
{
    const char *source = "qubit[2] q; rz(0.1) q; ctrl @ rx(0.2) q[0], q[1]; cp(1) q[1], q[0]; h q;";
    nqv_qasm_release(read_with(source, NULL));
    size_t before = nqv_context_memory_used(context);
    nqv_qasm *qasm = read_with(source, NULL);
    nqv_program *whole = nqv_qasm_program(qasm);
    nqv_program *step = nqv_program_part(whole, 1);
    nqv_qasm_release(qasm);
    nqv_program_release(whole);
    ck_assert_str_eq(nqv_program_targets(context, step), "q[1]");
    assert_contains(nqv_program_text(context, step), "0.1");
    nqv_program_release(step);
    ck_assert_uint_eq(nqv_context_memory_used(context), before);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("OpenQASM");
    TCase *tests = scratch_case(suite, "meaning");
    tcase_add_loop_test(tests, a_fact_holds_and_its_opposite_does_not, 0, COUNT_OF(facts));
    tcase_add_loop_test(tests, each_claim_has_its_verdict, 0, COUNT_OF(claims));
    tcase_add_loop_test(tests, what_is_known_leaves_no_statement, 0, COUNT_OF(programs));
    tests = scratch_case(suite, "handle");
    tcase_add_test(tests, statements_have_the_place_of_their_call);
    tcase_add_test(tests, the_handle_lists_what_is_declared);
    tcase_add_test(tests, the_caller_sets_inputs_and_adds_claims);
    tcase_add_test(tests, the_answers_are_in_the_users_words);
    tcase_add_test(tests, a_program_outlives_its_file_and_then_leaves_nothing);
    return suite;
}
