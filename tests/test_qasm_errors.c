/* Mistakes in OpenQASM, its limits, and files as they come from other machines. */
#include "qasm_fixture.h"

#include <pthread.h>

#define SMALL_STACK (1 << 20)

static const qasm_case mistakes[] = {
    {"qubit q\nh q;", "1:7: expected ';' after this"},
    {"qubit q; // off:\rreset q;\n", "2:1: the line before this ends in a lone CR"},
    {"qubit q;\n// off:\xe2\x80\xa8reset q;", "3:1: the line before this ends in a lone CR"},
    {"qubit q;\npragma off\xe2\x80\xa9reset q;", "3:1: the line before this ends in"},
    {"OPENQASM 4.0;", "1:10: expected the version"},
    {"qubit q; OPENQASM 3;", "1:10: the version must come before"},
    {"include \"stdgates.inc\"; qubit[2] q; cnot q[0], q[1];",
     "1:37: there is no gate or subroutine cnot; did you mean cx?"},
    {"qubit data; if (false) x date;", "1:26: date is not declared; did you mean data?"},
    {"qubit q[2];", "1:8: expected ';', found '['; the size goes after the type"},
    {"qubit q; bit q;", "1:14: q is already declared, at line 1"},
    {"gate g a { } gate g a { }", "1:19: g is already declared"},
    {"int for;", "1:5: expected a name, found 'for', which is a reserved word"},
    {"qubit[2] q; h q[2];", "1:17: the index 2 is outside q, whose size is 2"},
    {"qubit[2] q; h q[1:2];", "1:17: the index 2 is outside q"},
    {"qubit[2] q; h q[1:0];", "1:17: this range is empty"},
    {"qubit[2] q; h q[0.5];", "1:17: an index must be an integer"},
    {"qubit q; h q[0];", "1:14: q is a single qubit"},
    {"qubit[2] q; cx q[0], q;", "1:13: the qubit q[0] is given twice"},
    {"qubit[2] q; qubit[3] r; cx q, r;", "1:31: registers in one gate must be equally long"},
    {"qubit q; cx q;", "1:10: cx acts on 2 qubits, not 1"},
    {"qubit q; rz q;", "1:10: rz takes 1 parameter, not 0"},
    {"qubit q; ctrl(0) @ x q;", "1:15: there cannot be 0 more controls"},
    {"qubit q; rz(1 / 0) q;", "1:13: this divides by zero"},
    {"qubit q; rz(sqrt(-1)) q;", "1:13: the result is not a finite number"},
    {"qubit q; rz(−1) q;", "1:13: expected a value, found '−' (U+2212)"},
    {"qubit q; rz(1dt / 1ns) q;", "1:13: only the hardware knows"},
    {"qubit[2] q; bit c = measure q;", "1:17: measuring 2 qubits gives a bit[2], not the type bit"},
    {"bit c; h c;", "1:10: a qubit is needed here"},
    {"qubit q; if (q) x q;", "1:14: a qubit has no value"},
    {"bit[2] c = \"101\";", "1:12: this value of type bit[3] does not fit the type bit[2]"},
    {"bit[2] c = 4;", "1:12: this value of type int does not fit"},
    {"int n = 1 << 40;", "1:9: this value does not fit the 32 bits of a plain int"},
    {"int n = 0b12;", "1:9: this is not a number in base 2"},
    {"const int n = 1; n = 2;", "1:18: this is const or readonly"},
    {"array[int, 2] a = {1};", "1:19: the array has 2 elements, but this lists 1"},
    {"def f(readonly array[int, 1] a) { a[0] = 1; } array[int, 1] v; f(v);",
     "1:35: this is const or readonly"},
    {"def f(qubit a, qubit b) { } qubit q; f(q, q);", "1:40: the qubit q is given twice"},
    {"def f() -> bit { } f();", "1:5: f ends without returning a value"},
    {"def f() { return 1; }", "1:18: expected ';', found '1'; a subroutine with a result"},
    {"def f() { } bit b = f();", "1:21: f returns no value"},
    {"qubit q; gate g a { x q; }", "1:23: a gate sees only its own arguments"},
    {"gate g a { reset a; }", "1:12: a gate cannot contain a measurement or a reset"},
    {"gate g a { g a; }", "1:12: there is no gate or subroutine g"},
    {"if (true) { qubit q; }", "1:13: qubits are declared outside all braces"},
    {"def f() { break; }", "1:11: this is outside every loop"},
    {"switch (1) { case 1, 2 { } case 2 { } }", "1:1: this switch has two cases 2"},
    {"for int i in [0:0:1] { }", "1:15: this range has no end"},
    {"qubit q; { h q;", "1:10: this brace is never closed"},
    {"qubit q; /* h q;", "1:10: this comment has no closing */"},
    {"opaque magic a; magic $0;", "1:17: magic is opaque"},
    {"defcal pulse $0 { } pulse $0;", "1:21: pulse has only a defcal"},
    {"#pragma braket noise bit_flip(0.1) q[0]", "1:2: this pragma changes the state"},
    {"input float t;", "1:13: the input t is a float, and an adversary cannot try every one; give "
                       "it a value with --set t="},
    {"input angle t; rz(t) $0;", "1:16: this is read once for each value"},
    {"extern f() -> float; rz(f()) $0;", "1:25: the extern f returns a float"},
    {"input uint[2] n; qubit[3] q; x q[n];",
     "1:34: the index 3 is outside q, whose size is 3; if no run"},
    {"input bit b; qubit[b + 1] q;",
     "1:20: this must be known before the run, but it depends on b"},
    {"float t; while (measure $0) t += 1;",
     "1:10: this loop may go on and on giving a float new values"},
    {"qubit q;\n//@ ensure true", "2:5: expected requires, ensures, assert, partial, invariant, "
                                  "qubit, def or do, found 'ensure'; did you mean ensures?"},
    {"qubit q;\n//@ensure true", "2:4: expected requires"},
    {"qubit q;\n//@ ensures { P0[q]\n//@  P2[q] }", "3:6: P2 is not defined"},
    {"qubit[2] q;\n//@ ensures { P0[q] }", "2:15: P0 is on 1 qubit, but [q[0] q[1]] lists 2"},
    {"qubit q;\n//@ ensures true with probability 2", "2:35: a probability is from 0 to 1"},
    {"qubit q;\n//@ ensures true false", "2:18: expected the end of the comment"},
    {"qubit q;\n//@ ensures measure q", "2:13: a claim can neither measure nor call"},
    {"bit c; if (c)\n//@ assert c\nc = 0;",
     "2:1: expected a statement or '{', found a //@ comment"},
    {"{\n//@ ensures true\n}", "2:5: 'ensures', unlike 'assert', must stand outside"},
    {"bit c;\n//@ requires { P1[c] }", "2:19: 'requires' names only qubits"},
    {"bit c;\n//@ do c *= X", "2:8: script steps act only on qubits"},
    {"qubit q;\n//@ do q := 1", "2:13: steps in a comment act only on qubits"},
    {"//@ qubit r;\nh r;", "2:3: r is declared in a //@ comment"},
    {"qubit q;\n//@ invariant { I[q] }\nh q;", "2:15: a while loop must follow"},
    {"//@ def A := X end\n//@ def A := Z end", "2:9: A is already defined"},
    {"//@ faults 1\nqubit q;", "1:5: this 'faults' has no '//@ end faults'"},
    {"//@ faults 1\n//@ faults 1\nqubit q;\n//@ end faults", "1:5: this 'faults' has no"},
    {"//@ faults 1\n{\n//@ end faults\n}", "3:5: no 'faults' is open"},
    {"qubit q; pow(2 ** 53 + 1) @ x q;", "1:10: past the exponent"},
    {"//@ end faults", "1:5: no 'faults' is open"},

    {"qubit[100001] q;", "1:7: this size must be from 0 to 100000"},
    {"array[int, 100000, 100000] a;", "1:20: this size must be from 0 to 1"},
    {"qubit q; for int i in [0:100000000] rz(i) q;", "1:10: with its loops and gates written out"},
    {"for int i in [0:99999] for int k in [0:9999] rz(i + k) $0;",
     "1:1: with its loops and gates written out"},
    {"def f(int n) { f(n + 1); } f(0);", "1:"},
    {"qubit q; pow(1e17) @ t q;", "1:10: past the exponent"},
    {"qubit q; pow(0.5) @ pow(20001) @ x q;", "1:10: a power that is not whole may be taken of"},
    {"cx $01, $1;", "1:1: the qubit $1 is given twice"},
    {"angle[8] a = pi; bool b = a < 2 * pi;", "1:27: 6.28319 is not a value of angle[8]"},
    {"qubit[2] q; int k = 0;\n//@ requires { P1[q[k]] }\nk = 1;",
     "2:21: an index in 'requires' must be constant"},
    {"gate g a, b { ctrl(8) @ x a, b; } pow(0.5) @ g $0, $1;",
     "1:20: there cannot be 8 more controls among 2"},
};

START_TEST(a_mistake_has_its_place)
{
    const char *message = mistake_with(mistakes[_i].source, NULL);
    ck_assert_msg(strncmp(message, mistakes[_i].expected, strlen(mistakes[_i].expected)) == 0, "%s",
                  message);
}
END_TEST

START_TEST(a_mistake_is_a_result_too)
{
    const char source[] = "qubit π2;\r\n  h π3;";
    nqv_qasm *qasm = NULL;
    nqv_result *mistake = NULL;
    ck_assert_int_eq(
        nqv_qasm_read_text(context, source, sizeof source - 1, "a.qasm", NULL, &qasm, &mistake),
        NQV_ERROR_SYNTAX);
    ck_assert_str_eq(nqv_result_file(mistake), "a.qasm");
    ck_assert_str_eq(nqv_result_source_line(mistake), "  h π3;");
    ck_assert_uint_eq(nqv_result_column(mistake), 5);
    ck_assert_str_eq(nqv_result_text(mistake), "π3 is not declared; did you mean π2?");
    ck_assert_int_eq(nqv_qasm_read_file(context, "none.qasm", NULL, &qasm, &mistake),
                     NQV_ERROR_FILE);
    ck_assert_ptr_null(mistake);
    ck_assert_int_eq(nqv_qasm_read_text(context, NULL, 0, "a", NULL, &qasm, NULL),
                     NQV_ERROR_ARGUMENT);
}
END_TEST

START_TEST(the_callers_values_must_suit_the_inputs)
{
    const char *source = "input uint[2] size;";
    ck_assert_str_eq(mistake_with(source, DIRECTIVES("partial", "set sise = 1")),
                     "2:5: the file has no input sise; did you mean size?");
    assert_contains(mistake_with(source, DIRECTIVES("set size = 4")),
                    "does not fit the type uint[2]");
    assert_contains(mistake_with(source, DIRECTIVES("set size = 1.5")),
                    "does not fit the type uint[2]");
    assert_contains(mistake_with(source, DIRECTIVES("set size = 1", "set size = 2")), "set twice");
    assert_contains(mistake_with(source, DIRECTIVES("ensures ")), "expected a value");
    assert_contains(nqv_context_error(context), NQV_QASM_DIRECTIVES ":1:");
}
END_TEST

START_TEST(gates_that_double_are_refused_unexpanded)
{
    char source[4096] = "gate g0 a { x a; }";
    for (int i = 1; i <= 60; i++)
        (void)snprintf(source + strlen(source), 64, "gate g%d a { g%d a; g%d a; }", i, i - 1,
                       i - 1);
    (void)snprintf(source + strlen(source), 64, "g60 $0;");
    ck_assert_int_eq(nqv_context_set_memory_limit(context, 1 << 22), NQV_OK);
    assert_contains(mistake_with(source, NULL), "past the limit of 50000000 statements");
}
END_TEST

/* What comes first, what opens a level, the middle, and what closes a level. */
static const char *const nestings[][4] = {
    {"input bit b;", "if (b) {", "x $0;", "}"},
    {"input bit b;", "if (b) x $0; else ", "x $1;", ""},
    {"", "for int i in [0:1] {", "x $0; end;", "}"},
    {"input bit b;", "while (b) {", "end;", "}"},
    {"input uint[2] n;", "switch (n) { case 1 { } case 2 {", "x $0;", "} }"},
    {"bool b = ", "(", "1", ")"},
    {"bool b = ", "-int(", "1", ")"},
    {"bit[1] c; bool b = ", "c[", "0", "]"},
};

static void *read_nested(void *given)
{
    const char *const *parts = given;
    for (size_t depth = 20; depth < 100000; depth += depth < 300 ? 20 : depth) {
        char *source = NULL;
        size_t length = 0;
        FILE *out = open_memstream(&source, &length);
        for (size_t i = 0; i < 2 * depth + 2; i++)
            (void)fputs(parts[i == 0 ? 0 : i <= depth ? 1 : i == depth + 1 ? 2 : 3], out);
        (void)fputs(";", out);
        (void)fclose(out);
        nqv_qasm *qasm = NULL;
        nqv_status status = nqv_qasm_read_text(context, source, length, "deep", NULL, &qasm, NULL);
        free(source);
        if (status != NQV_OK &&
            (depth <= 100 || !strstr(nqv_context_error(context), "nested more than")))
            return given;
        if (status == NQV_OK && depth > 300)
            return given;
    }
    return NULL;
}

START_TEST(nesting_fits_a_small_stack)
{
    pthread_attr_t attributes;
    pthread_t thread;
    void *fault = NULL;
    const char *parts[4];
    memcpy(parts, nestings[_i], sizeof parts);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, SMALL_STACK);
    ck_assert_int_eq(pthread_create(&thread, &attributes, read_nested, parts), 0);
    ck_assert_int_eq(pthread_join(thread, &fault), 0);
    pthread_attr_destroy(&attributes);
    ck_assert_msg(!fault, "%s", nqv_context_error(context));
}
END_TEST

#define BELL "qreg q[2];\ncreg c[2];\nry(pi/2) q[0];\ncx q[0],q[1];\nmeasure q -> c;\n"

static const char *const spellings[] = {
    "\xef\xbb\xbfOPENQASM 2.0;\r\ninclude \"qelib1.inc\";\r\n" BELL,
    "include \"C:\\Users\\someone\\qiskit\\libs\\qelib1.inc\";\r" BELL,
    "// caf\xe9\ninclude '/home/someone/qelib1.inc';\n" BELL "// no newline",
    "OPENQASM 3;qubit[2]q;bit[2]c;ry(π/2)q[0];cx q[0],q[1],;c=measure q;",
    "gate cx a, b { CX a, b; };\n" BELL,
    "OPENQASM 3.0;\nbit[2] c;\nqubit[2] q;\nry(1.5707963267948966)\xc2\xa0q[0];\ncnot q[0], q[1];\n"
    "c[0] = measure q[0];\nc[1] = measure q[1];\n#pragma braket result probability",
    "opaque delay(t) a;\n" BELL "delay(100) q[0];",
};

START_TEST(a_real_file_reads_as_the_clean_one)
{
    ck_assert_str_eq(program_text_of(spellings[_i]), program_text_of(BELL));
}
END_TEST

START_TEST(utf_16_reads_as_the_clean_one)
{
    char bytes[2 * sizeof BELL] = "\xff\xfe";
    for (size_t i = 0; i < strlen(BELL); i++)
        bytes[2 * i + 2] = BELL[i];
    put_bytes("wide.qasm", bytes, sizeof bytes);
    nqv_qasm *qasm = NULL;
    ck_assert_int_eq(nqv_qasm_read_file(context, "wide.qasm", NULL, &qasm, NULL), NQV_OK);
    ck_assert_str_eq(nqv_program_text(context, nqv_qasm_program(qasm)), program_text_of(BELL));
}
END_TEST

START_TEST(includes_are_relative_and_confined)
{
    ck_assert_int_eq(mkdir("lib", 0700), 0);
    put_text("lib/outer.inc", "include \"inner.inc\";\ngate twice a { flip a; flip a; }");
    put_text("lib/inner.inc", "gate flip a { x a; }");
    put_text("lib/round.inc", "include \"../lib/round.inc\";");
    put_text("lib/wrong.inc", "\n  nonsense;");
    nqv_qasm *qasm =
        read_with("include \"lib\\outer.inc\"; qubit q; twice q;\n//@ assert { P0[q] }", NULL);
    put_text("lib/inner.inc", "gate flip a { sx a; }");
    ck_assert_str_eq(verdicts_of(qasm), "h");
    assert_contains(mistake_with("include \"lib/round.inc\";", NULL), "includes itself");
    mistake_with("include \"lib/wrong.inc\";", NULL);
    assert_contains(nqv_context_error(context), "lib/wrong.inc:2:3: ");
    ck_assert_int_eq(nqv_context_set_file_access(context, NQV_FILES_NONE, NULL), NQV_OK);
    assert_contains(mistake_with("include \"lib/inner.inc\";", NULL),
                    "1:9: cannot read lib/inner.inc: file access is off");
    read_with("include \"stdgates.inc\";", NULL);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("OpenQASM errors");
    TCase *tests = scratch_case(suite, "mistakes");
    tcase_add_loop_test(tests, a_mistake_has_its_place, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, a_mistake_is_a_result_too);
    tcase_add_test(tests, the_callers_values_must_suit_the_inputs);
    tests = scratch_case(suite, "limits");
    tcase_add_test(tests, gates_that_double_are_refused_unexpanded);
    tcase_add_loop_test(tests, nesting_fits_a_small_stack, 0, COUNT_OF(nestings));
    tests = scratch_case(suite, "files");
    tcase_add_loop_test(tests, a_real_file_reads_as_the_clean_one, 0, COUNT_OF(spellings));
    tcase_add_test(tests, utf_16_reads_as_the_clean_one);
    tcase_add_test(tests, includes_are_relative_and_confined);
    return suite;
}
