/* What is printed as script reads back, and says the same. */
#include "script_fixture.h"
#include "support/core_fixture.h"

/* Each defines the proof p. */
static const char *const scripts[] = {
    "def p := proof [q] : { P0[q] }; q *= H; q *= T; q *= ry(1); q *= ry(-1); q *= Tdg; { Pp[q] } "
    "end",
    "def p := proof [a b] : { Zero[a] }; if Mpm[a] then abort else b := 0 end; measure [a b]; { "
    "P1[b] } end",
    "def p := proof [q] : { P1[q] }; repeat 1000001 do q *= X end; { P0[q] } end",
    "def p := proof [q] : { P1[q] }; repeat 3 do ( q *= X # q *= Y ) end; { P0[q] } end",
    "def p := proof [q] : ( q *= X; { P0[q] }, q *= X; { P1[q] } ); { P0[q] P1[q] } end",
    "def p := total proof [q] : { I[q] }; while M10[q] do q *= H; ( skip # q *= Z ) end; { P0[q] } "
    "end",
    "def p := total proof [a b] : { I[a] }; a := 0; a *= X; while M10[a] do a *= ry(0.3); [a b] *= "
    "CX end; { P0[a] } end",
    "def W := ctrl(ry(1)) end def p := proof [a end] : [a end] *= W; { (proj(|00> + 2i * |11>) / "
    "3)[end a] } end",
    "def p := proof [a b c d e f g h i j k l m] : { proj(|+000000000000>)[a b c d e f g h i j k l "
    "m] }; a *= H; a *= Z; a *= S; { proj(|0000000000000>)[a b c d e f g h i j k l m] } end",
    "def p := proof [q] : { P0[q] }; q *= rx(0.125) * ry(0.125) * rz(0.125) * rx(0.125) * "
    "ry(0.125) * rz(0.125); if measurement(outer(|1>, |0>) * rx(0.125) * ry(0.125) * rz(0.125), P1 "
    "* rx(0.125) * ry(0.125) * rz(0.125))[q] then skip end; { P1[q] } end",
    "def p := proof [q] : { I[q] }; q *= H; { P0[q] } end",
    "def p := proof [q] : { P0[q] }; { P1[q] }; skip; { I[q] } end",
};

/* An operator with no name and over a thousand numbers appears by its shape. */
static bool has_large_operator(const char *text)
{
    ASSERT_MADE(text);
    return strstr(text, " qubits>") || strstr(text, " on 6 qubits\n") ||
           strstr(text, " on 7 qubits\n");
}

/* The proof of the outline's one triple. */
static nqv_proof *read_back(const char *definitions, const char *outline)
{
    ASSERT_MADE(outline);
    nqv_script *script = run_text(pool_print("%s\n%s", definitions, outline));
    ck_assert_msg(nqv_script_error_count(script) == 0, "%.600s%.2000s", transcript_of(script),
                  outline);
    return nqv_result_proof(nqv_script_result(script, nqv_script_result_count(script) - 1));
}

START_TEST(an_outline_gives_the_same_verdict)
{
    nqv_script *script = run_text(pool_print("%s show p end", scripts[_i]));
    nqv_proof *proof = nqv_script_proof(context, script, "p");
    ASSERT_MADE(proof);
    const char *outlines[] = {nqv_proof_outline(context, proof, NQV_FORMAT_TEXT),
                              nqv_result_text(nqv_script_result(script, 1))};
    for (int i = 0; i < COUNT_OF(outlines); i++) {
        nqv_proof *again = read_back(scripts[_i], outlines[i]);
        audit_verdict(again, nqv_proof_verdict(proof));
        assert_equivalent(nqv_proof_pre(again), nqv_proof_pre(proof));
        assert_equivalent(nqv_proof_post(again), nqv_proof_post(proof));
    }
}
END_TEST

/* The gates of random programs have no names, and are written out. */
START_TEST(a_random_program_reads_back)
{
    draw_seed(_i);
    triple claim = draw_triple(FAMILY_LOOP_FREE);
    const char *text = nqv_program_text(context, claim.program->handle);
    if (has_large_operator(text))
        return;
    nqv_script *script = run_text(pool_print("def f := program [q] : %s end", text));
    ck_assert_msg(nqv_script_error_count(script) == 0, "%.600s%.2000s", transcript_of(script),
                  text);
    nqv_proof *first = audit_verify(claim.mode, NULL, claim.program->handle, claim.post->handle);
    nqv_proof *second = audit_verify(claim.mode, NULL, nqv_script_program(context, script, "f"),
                                     claim.post->handle);
    assert_equivalent(nqv_proof_pre(first), nqv_proof_pre(second));
}
END_TEST

START_TEST(a_random_outline_reads_back)
{
    static const model_family families[] = {FAMILY_LOOP_FREE, FAMILY_PLAIN_LOOPS};
    draw_seed(_i);
    model_family family = families[_i % COUNT_OF(families)];
    triple claim = _i % 3 ? draw_sharp(family) : draw_violated(family, _i % 4 ? -0.01 : 0.05);
    nqv_proof *proof =
        audit_verify(claim.mode, claim.pre->handle, claim.program->handle, claim.post->handle);
    const char *outline = nqv_proof_outline(context, proof, NQV_FORMAT_TEXT);
    if (!has_large_operator(outline))
        audit_verdict(read_back("", outline), nqv_proof_verdict(proof));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("read back");
    TCase *tests = core_case(suite, "scripts");
    tcase_add_loop_test(tests, an_outline_gives_the_same_verdict, 0, COUNT_OF(scripts));
    ADD_RANDOM_TEST(tests, a_random_program_reads_back, 30);
    ADD_RANDOM_TEST(tests, a_random_outline_reads_back, 60);
    return suite;
}
