/* A counterexample's run, line by line. */
#include "script_fixture.h"
#include "support/core_fixture.h"

static const char *story_of(const char *source)
{
    nqv_proof *proof = nqv_script_proof(context, run_text(source), "p");
    audit_verdict(proof, NQV_REFUTED);
    const char *story = nqv_proof_story(context, proof);
    ASSERT_MADE(story);
    return story;
}

/* A script, and the story after its first line. */
static const script_case stories[] = {
    {"def p := proof [a] : { P0[a] }; faults 1 do\n a *= T end; { P0[a] } end",
     "  line 2: [a] *= T\n"
     "  line 2: fault X[a]\n"
     "  at the end, the postcondition holds with probability 0"},
    {"def p := proof [a b] : { I[a] }; [a b] := 0;\n a *= ry(pi / 3);\n if M10[a] then\n"
     " ( skip # b *= X )\n else\n ( b *= Z # skip )\n end; { P0[b] } end",
     "  line 1: [a b] := 0\n"
     "  line 2: [a] *= ry(1.0472)\n"
     "  line 3: if M10[a] measures 1 and takes the then branch (probability 0.25)\n"
     "  line 4: the adversary takes branch 2: [b] *= X\n"
     "  at the end, the postcondition holds with probability 0\n"
     "  this run has probability 0.25"},
    {"def p := proof [a b] : { I[a] }; [a b] := 0; a *= H; [a b] *= CX; c *= H;\n ( skip # c *= X "
     ");\n"
     " measure [a b]; { proj(|00>)[a b] } end",
     "  line 1: [a b] := 0\n"
     "  line 1: [a] *= H; [a b] *= CX; [c] *= H\n"
     "  line 3: measuring a gives 1 (probability 0.5)\n"
     "  line 3: measuring b gives 1 (certain)\n"
     "  at the end, the postcondition holds with probability 0\n"
     "  this run has probability 0.5"},
    {"def p := total proof [q] : { P1[q] };\n while M10[q] do\n ( q *= X # q *= Z ) end; { I[q] } "
     "end",
     "  line 2: round 1: while M10[q] measures 1 and runs its body (certain)\n"
     "  line 3: the adversary takes branch 2: [q] *= Z\n"
     "  line 2: round 2: while M10[q] measures 1 and runs its body (certain)\n"
     "  line 3: the adversary takes branch 2: [q] *= Z\n"
     "  line 2: from round 3 on, while M10[q] never ends, with these choices: at line 3 take "
     "branch 2 for ever"},
    {"def p := proof [q] : { P1[q] };\n while M10[q] do q *= H end; { P1[q] } end",
     "  line 2: round 1: while M10[q] measures 1 and runs its body (certain)\n"
     "  line 2: [q] *= H\n"
     "  line 2: round 2: while M10[q] measures 0 and ends (probability 0.5)\n"
     "  at the end, the postcondition holds with probability 0\n"
     "  this run has probability 0.5, and others fail too"},
    {"def p := total proof [q] : { I[q] }; q := 0; if Mpm[q] then skip else\n abort end; { I[q] } "
     "end",
     NULL},
    {"def p := proof [q] : { P0[q] }; repeat 1000001 do q *= X end; { I[q] P0[q] } end",
     "  line 1: 1000001 times: [q] *= X\n"
     "  at the end, the postcondition holds with probability 0"},
};

START_TEST(tells_the_run_that_fails)
{
    const char *story = story_of(stories[_i].source);
    if (stories[_i].expected)
        ck_assert_str_eq(strchr(story, '\n') + 1, stories[_i].expected);
    else
        assert_contains(
            story, "measures - and takes the else branch (probability 0.5)\n  line 2: abort\n");
}
END_TEST

START_TEST(a_bit_is_told_by_its_name)
{
    nqv_program *program = STEPS(
        nqv_program_init(context, "q"), gate_on("H", "q"),
        nqv_program_measure_into(context, "q", "c"),
        nqv_program_test(context, nqv_condition_bit(context, "c"), gate_on("Z", "q"), skip()));
    nqv_proof *proof = expect(NQV_REFUTED, NQV_TOTAL, is("P0", "q"), program, is("P0", "q"));
    assert_contains(nqv_proof_story(context, proof),
                    "  [c] := measure q gives 1 (probability 0.5)\n"
                    "  if (c) takes the then branch (certain)\n");
}
END_TEST

static size_t lines_in(const char *text)
{
    size_t count = 1;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static const char *long_script(void)
{
    static char source[40000];
    char *end = stpcpy(source, "def p := proof [q] : { P0[q] };\n");
    for (int i = 0; i < 600; i++)
        end = stpcpy(end, "a := 0; a *= H; if M10[a] then q *= Z end;\n");
    stpcpy(end, "q *= X; { P0[q] } end");
    return source;
}

START_TEST(a_long_run_is_abridged)
{
    const char *story = story_of(long_script());
    ck_assert_uint_le(lines_in(story), 34);
    assert_contains(story, " more steps)\n");
}
END_TEST

START_TEST(a_costly_run_is_cut_short)
{
    nqv_proof *proof = nqv_script_proof(context, run_text(long_script()), "p");
    ASSERT_OK(nqv_context_set_effort(context, 0.001));
    assert_contains(nqv_proof_story(context, proof), "too costly to follow");
}
END_TEST

static void *allocate_while_allowed(void *user, size_t size)
{
    size_t *allowed = user;
    return (*allowed)-- == 0 ? NULL : malloc(size);
}

static void release_block(void *user, void *block, size_t size)
{
    (void)user;
    (void)size;
    free(block);
}

START_TEST(any_allocation_may_fail)
{
    size_t allowed = SIZE_MAX;
    nqv_context *own =
        nqv_context_new_with_allocator(allocate_while_allowed, release_block, &allowed);
    nqv_script *script = NULL;
    const char *source = stories[_i].source;
    ASSERT_OK(nqv_script_run_text(own, source, strlen(source), "s", NULL, NULL, &script));
    nqv_proof *proof = nqv_script_proof(own, script, "p");
    const char *story = NULL;
    for (size_t turn = 0; !story; turn++) {
        allowed = turn;
        story = nqv_proof_story(own, proof);
        ck_assert(story || nqv_context_status(own) == NQV_ERROR_MEMORY);
    }
    ck_assert_str_eq(story, story_of(source));
    nqv_context_free(own);
}
END_TEST

START_TEST(only_a_refuted_proof_has_a_story)
{
    ck_assert_str_eq(
        nqv_proof_story(context, expect(NQV_HOLDS, NQV_TOTAL, NULL, skip(), is("P0", "q"))), "");
    ASSERT_REFUSED(nqv_proof_story(context, NULL), NQV_ERROR_ARGUMENT, "NULL");
}
END_TEST

START_TEST(a_scheduler_names_the_outcome_that_each_choice_is_under)
{
    nqv_program *flip = EITHER(skip(), gate_on("X", "b"));
    ck_assert_str_eq(
        nqv_scheduler_describe(context, nqv_scheduler_new(context, "2 1"), if_one("a", flip, flip)),
        "when the if on [a] takes then (at choice 1 take branch 2); "
        "when the if on [a] takes else (at choice 2 take branch 1)");
}
END_TEST

static double number_after(const char *story, const char *words, double otherwise)
{
    const char *at = strstr(story, words);
    char *end = NULL;
    double number = at ? strtod(at + strlen(words), &end) : otherwise;
    return end && strncmp(end, " - ", 3) == 0 ? number - strtod(end + 3, NULL) : number;
}

/* The run that is told does fail, and with no more weight than all runs together. */
START_TEST(a_random_story_agrees_with_its_counterexample)
{
    static const model_family families[] = {FAMILY_LOOP_FREE, FAMILY_PLAIN_LOOPS,
                                            FAMILY_DEMONIC_LOOPS};
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    triple claim = draw_violated(families[_i % COUNT_OF(families)], 0.05);
    nqv_proof *proof =
        audit_verify(claim.mode, claim.pre->handle, claim.program->handle, claim.post->handle);
    ASSERT_OK(nqv_context_set_effort(context, 1));
    const char *story = nqv_proof_story(context, proof);
    ASSERT_MADE(story);
    ck_assert_int_eq(*story != '\0', nqv_proof_verdict(proof) == NQV_REFUTED);
    if (!*story)
        return;
    double failing = number_after(story, "this run has probability ", 1) *
                     (1 - number_after(story, "holds with probability ", 0));
    double whole = 1 - nqv_proof_post_expectation(proof);
    ck_assert_msg(failing > 0 && failing <= whole + 1e-3, "%g fails in all, but %s", whole, story);
    ck_assert_msg(strstr(story, "others fail too") || failing >= whole - 2e-3,
                  "%g fails in all, but %s", whole, story);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("story");
    TCase *tests = core_case(suite, "stories");
    tcase_add_loop_test(tests, tells_the_run_that_fails, 0, COUNT_OF(stories));
    tcase_add_test(tests, a_bit_is_told_by_its_name);
    tcase_add_test(tests, a_long_run_is_abridged);
    tcase_add_test(tests, a_costly_run_is_cut_short);
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, COUNT_OF(stories));
    tcase_add_test(tests, only_a_refuted_proof_has_a_story);
    tcase_add_test(tests, a_scheduler_names_the_outcome_that_each_choice_is_under);
    ADD_RANDOM_TEST(tests, a_random_story_agrees_with_its_counterexample, 90);
    return suite;
}
