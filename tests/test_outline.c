/* Outlines in each format, and programs as text. */
#include "script_fixture.h"
#include "support/core_fixture.h"

#include "base/context.h"

static const char toss[] = "def p := total proof [q] : { I[q] }; "
                           "while M10[q] do q *= H end; { P0[q] } end";

static nqv_proof *proof_of(const char *source)
{
    nqv_proof *proof = nqv_script_proof(context, run_text(source), "p");
    ASSERT_MADE(proof);
    return proof;
}

/* The text with each run of spaces as one. Valid until the next call. */
static const char *squeezed(const char *text)
{
    static char result[16384];
    ASSERT_MADE(text);
    size_t length = 0;
    for (; *text && length + 1 < sizeof result; text++)
        if (*text != ' ' || text[1] != ' ')
            result[length++] = *text;
    result[length] = '\0';
    return result;
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    size_t length = strlen(part);
    ASSERT_MADE(text);
    for (; *text; text++)
        count += *text == *part && strncmp(text, part, length) == 0;
    return count;
}

/* A script, and a part of its proof's outline. */
static const script_case outlines[] = {
    {"def p := proof [q] : { P0[q] }; q *= X; q *= H; { Pm[q] } end",
     "// The triple holds, for partial correctness (tolerance 1e-07).\nexample := proof [q] :\n"
     " { proj(|0>)[q] }; // verification condition\n [q] *= X;\n { proj(|1>)[q] }; // (Unit)\n"
     " [q] *= H;\n { proj(|->)[q] } // (Unit)\n"},
    {"def p := proof [q] : { P0[q] }; q := 0; { P0[q] } end",
     " { proj(|0>)[q] };\n { I[q] }; // (Imp), verification condition\n [q] := 0;\n"},
    {"def p := proof [a b] : measure [a b]; { Pp[a] } end",
     " { (I / 2)[a] }; // verification condition\n measure [a b];\n { proj(|+>)[a] } // (Meas)\n"},
    {"def p := proof [q] : ( skip # q *= X ); { P0[q] } end",
     " ( skip # [q] *= X );\n { proj(|0>)[q] } // (NDet)\n"},
    {"def p := proof [q] : if Mpm[q] then abort else q := 0 end; { P1[q] } end",
     " if Mpm[q] then\n { I[q] };\n abort;\n { Zero[q] }; // (Abort)\n { proj(|1>)[q] } // (Imp)\n "
     "else\n"},
    {"def p := proof [q] : repeat 1000001 do q *= X end; { P0[q] } end",
     " repeat 1000001 do\n // the assertions of the last round\n // { proj(|1>)[q] }\n [q] *= X\n"},
    {"def p := proof [q] : ( q *= X; { P0[q] }, q *= X; { P1[q] } ); { P0[q] P1[q] } end",
     " ,\n { proj(|0>)[q] };\n [q] *= X;\n { proj(|1>)[q] } // (Unit)\n );\n"},
    {"def l := proof [q] : q *= H; { Pp[q] } end def p := proof [q] : q := 0; l; { Pp[q] } end",
     " { proj(|0>)[q] }; // (Init)\n [q] *= H;\n"},
    {toss, " { inv: proj(|1>)[q] };\n { rank: I[q] }; // c = 1, k = "},
    {"def p := proof [q] : { P0[q] }; q *= H; { Pp[q] }; q *= X; { P1[q] }; skip; { I[q] } end",
     " { proj(|+>)[q] }; // (Unit)\n // FAILS HERE: the cut point at line 1 does not imply"},
    {"def p := total proof [q] : { I[q] }; { rank: P0[q] }; while M10[q] do q *= H end; { I[q] } "
     "end",
     " // FAILS HERE: the ranking of the loop"},
    {"def p := proof [q] : { I[q] }; q *= X; { P0[q] } end",
     "// The triple is refuted, for partial correctness (tolerance 1e-07).\n// this run violates"},
    {"def p := proof [a b c d e f g h i j k l m] : a *= S; a *= H; "
     "{ proj(|0000000000000>)[a b c d e f g h i j k l m] } end",
     "// VAR1[a b c d e f g h i j k l m]: rank 1 on 13 qubits\n"},
};

START_TEST(text_shows_each_step)
{
    nqv_proof *proof = proof_of(outlines[_i].source);
    assert_contains(squeezed(nqv_proof_outline(context, proof, NQV_FORMAT_TEXT)),
                    outlines[_i].expected);
}
END_TEST

static void assert_well_formed(const nqv_proof *proof)
{
    const char *json = nqv_proof_outline(context, proof, NQV_FORMAT_JSON);
    ck_assert_uint_eq(count_of(json, "\"kind\": \"open\""), count_of(json, "\"kind\": \"close\""));
    ck_assert_uint_eq(count_of(json, "(null)"), 0);
    if (nqv_proof_verdict(proof) == NQV_HOLDS)
        ck_assert_uint_eq(count_of(json, "\"failure\""), 0);
    const char *latex = nqv_proof_outline(context, proof, NQV_FORMAT_LATEX);
    ck_assert_uint_eq(count_of(latex, "{") - count_of(latex, "\\{"),
                      count_of(latex, "}") - count_of(latex, "\\}"));
    ck_assert_uint_eq(count_of(latex, "$") % 2, 0);
    for (; *latex; latex++)
        if (*latex != '\n' && (*latex < ' ' || *latex > '~'))
            ck_abort_msg("%.40s is not ASCII", latex);
    ASSERT_MADE(nqv_proof_outline(context, proof, NQV_FORMAT_TEXT));
}

START_TEST(random_proofs_have_outlines)
{
    static const model_family families[] = {FAMILY_LOOP_FREE, FAMILY_PLAIN_LOOPS,
                                            FAMILY_DEMONIC_LOOPS};
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    model_family family = families[_i % COUNT_OF(families)];
    triple claim = _i % 2 ? draw_sharp(family) : draw_violated(family, _i % 4 ? 0.05 : -0.01);
    assert_well_formed(
        audit_verify(claim.mode, claim.pre->handle, claim.program->handle, claim.post->handle));
}
END_TEST

START_TEST(json_follows_its_schema)
{
    const char *json = nqv_proof_outline(context, proof_of(toss), NQV_FORMAT_JSON);
    assert_contains(json, "{\"format\": \"nqv-outline\", \"version\": 1, \"verdict\": \"holds\", "
                          "\"mode\": \"total\", \"tolerance\": 1e-07");
    assert_contains(json,
                    "{\"kind\": \"assertion\", \"depth\": 0, \"members\": [0], \"rules\": [], "
                    "\"condition\": true}");
    assert_contains(json, "\"form\": \"geometric\", \"scale\": 1, \"rounds\": ");
    assert_contains(json, "{\"kind\": \"statement\", \"depth\": 1, \"statement\": {\"kind\": "
                          "\"apply\", \"qubits\": [\"q\"], \"gate\": \"H\", \"line\": 1, ");
}
END_TEST

START_TEST(names_are_escaped_for_each_format)
{
    nqv_operator *op = nqv_operator_named(context, builtin("X"), "a\"\\\n$_{ψ\xff\xed\xa0\x80日");
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, NULL, apply(op, "q_1"), is("P0", "q_1"));
    assert_well_formed(proof);
    assert_contains(nqv_proof_outline(context, proof, NQV_FORMAT_TEXT), "a\"\\ $_{ψ����日;");
    assert_contains(nqv_proof_outline(context, proof, NQV_FORMAT_JSON),
                    "\"a\\\"\\\\\\n$_{ψ����日\"");
    assert_contains(nqv_proof_outline(context, proof, NQV_FORMAT_LATEX),
                    "{\\upshape\\ttfamily\\symbol{36}}\\_{\\upshape\\ttfamily\\symbol{123}}$\\psi$"
                    "\\texttt{<U+FFFD>}");
}
END_TEST

START_TEST(new_predicates_are_named_and_handed_over)
{
    nqv_proof *proof = proof_of("def p := proof [a b] : a := 0; a *= H; a *= S; [a b] *= SWAP; "
                                "b *= H; b *= X; { P0div2[b] } end");
    nqv_outline *outline = nqv_outline_new(
        context, proof, ARRAY_OF(nqv_operator, builtin("CX"), builtin("P1div2"), ray("0")), 7);
    nqv_proof_release(proof);
    const char *text = squeezed(nqv_outline_text(context, outline, NQV_FORMAT_TEXT));
    assert_contains(text, "\ndef VAR7 := I / 4 end\n");
    assert_contains(text, "\ndef VAR10 := proj(|->) / 2 end\n");
    assert_contains(text, " { VAR10[a] }; // (Unit)\n [a b] *= SWAP;\n { VAR10[b] }");
    assert_contains(text, " { P1div2[b] };");
    ck_assert_uint_eq(nqv_outline_operator_count(outline), 4);
    ck_assert_ptr_null(nqv_outline_operator(outline, 4));
    ck_assert_str_eq(nqv_operator_name(nqv_outline_operator(outline, 3)), "VAR10");
    assert_equivalent(on(nqv_outline_operator(outline, 3), "a"), is("Pmdiv2", "a"));
    assert_equivalent(on(nqv_outline_operator(outline, 0), "a"), constant(0.25));
}
END_TEST

START_TEST(a_large_predicate_is_not_kept)
{
    nqv_assertion *post = on(ray("0000000000000000"), "a b c d e f g h i j k l m n o p");
    nqv_program *program =
        STEPS(gate_on("H", "a"), gate_on("H", "b"), gate_on("H", "c"), gate_on("H", "d"));
    program =
        STEPS(program, gate_on("S", "a"), program, gate_on("T", "b"), program, gate_on("T", "c"));
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, NULL, program, post);
    ASSERT_OK(nqv_context_set_memory_limit(context, 10000000));
    nqv_outline *outline = nqv_outline_new(context, proof, NULL, 0, 0);
    ck_assert_uint_gt(nqv_outline_operator_count(outline), 10);
    ck_assert_ptr_null(nqv_outline_operator(outline, 0));
}
END_TEST

static double work_of_outline(uint64_t doublings)
{
    nqv_program *program = STEPS(gate_on("H", "a"), gate_on("CX", "a b"), gate_on("S", "b"));
    while (doublings-- > 0)
        program = STEPS(program, program);
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, NULL, program, is("Eq01_2", "a b"));
    ASSERT_MADE(nqv_proof_outline(context, proof, NQV_FORMAT_TEXT));
    return context->work;
}

START_TEST(work_is_linear_in_the_program)
{
    ck_assert_double_lt(work_of_outline(13), 1.2 * 16 * work_of_outline(9));
}
END_TEST

START_TEST(a_derivation_by_hand_has_an_outline)
{
    nqv_proof *flip = nqv_rule_unit(context, builtin("X"), "q", is("P1", "q"));
    nqv_proof *start = nqv_rule_init(context, "q", nqv_proof_pre(flip));
    nqv_proof *proof = nqv_rule_seq(context, ARRAY_OF(nqv_proof, start, flip));
    assert_contains(squeezed(nqv_proof_outline(context, proof, NQV_FORMAT_TEXT)),
                    " { I[q] };\n [q] := 0;\n { proj(|0>)[q] }; // (Init)\n [q] *= X;\n");
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    nqv_proof *proof = proof_of(toss);
    ASSERT_REFUSED(nqv_proof_outline(context, proof, (nqv_format)3), NQV_ERROR_ARGUMENT, "format");
    ASSERT_REFUSED(nqv_outline_new(context, proof, NULL, 1, 0), NQV_ERROR_ARGUMENT, "known");
    ASSERT_REFUSED(nqv_outline_text(context, NULL, NQV_FORMAT_TEXT), NQV_ERROR_ARGUMENT, "NULL");
}
END_TEST

START_TEST(a_program_prints_as_its_script)
{
    static const char steps[] = "[a end] := 0;\n"
                                "{ P0[a], Eq01_2[end a] };\n"
                                "{ inv: P1[a] };\n"
                                "while M10[a] do\n"
                                "    ( skip # [a] *= rx(0.25) # abort );\n"
                                "    if Mpm[a] then\n"
                                "        measure [a]\n"
                                "    end\n"
                                "end;\n"
                                "repeat 18446744073709551615 do\n"
                                "    (\n"
                                "        [a] *= H;\n"
                                "        [a] *= T\n"
                                "    #\n"
                                "        skip\n"
                                "    )\n"
                                "end";
    char source[512];
    (void)snprintf(source, sizeof source, "def p := program [a] : %s end", steps);
    nqv_program *program = nqv_script_program(context, run_text(source), "p");
    ck_assert_str_eq(nqv_program_text(context, program), steps);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("outline");
    TCase *tests = core_case(suite, "outlines");
    tcase_add_loop_test(tests, text_shows_each_step, 0, COUNT_OF(outlines));
    ADD_RANDOM_TEST(tests, random_proofs_have_outlines, 60);
    tcase_add_test(tests, json_follows_its_schema);
    tcase_add_test(tests, names_are_escaped_for_each_format);
    tcase_add_test(tests, new_predicates_are_named_and_handed_over);
    tcase_add_test(tests, a_large_predicate_is_not_kept);
    tcase_add_test(tests, work_is_linear_in_the_program);
    tcase_add_test(tests, a_derivation_by_hand_has_an_outline);
    tcase_add_test(tests, bad_arguments_are_refused);
    tcase_add_test(tests, a_program_prints_as_its_script);
    return suite;
}
