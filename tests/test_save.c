/* Saved proofs verify again, and a failed save leaves the old one whole. */
#include "script_fixture.h"
#include "support/core_fixture.h"

#include "script/token.h"

#include <glob.h>
#include <sys/resource.h>

static nqv_proof *saved_proof(void)
{
    nqv_script *script = NULL;
    ASSERT_OK(nqv_script_run_file(context, "out/p.nqpv", NULL, NULL, &script));
    ck_assert_msg(nqv_script_result_count(script) == 1, "%.2000s", transcript_of(script));
    nqv_proof *proof = nqv_script_proof(context, script, "p");
    ck_assert_msg(proof != NULL, "%.2000s", transcript_of(script));
    return proof;
}

static nqv_proof *assert_round_trip(const nqv_proof *proof)
{
    ASSERT_OK(nqv_proof_save(context, proof, "out", "p"));
    nqv_proof *again = saved_proof();
    audit_verdict(again, nqv_proof_verdict(proof));
    ck_assert_int_eq(nqv_proof_mode(again), nqv_proof_mode(proof));
    return again;
}

static nqv_proof *proved(const char *source)
{
    nqv_script *script = run_text(source);
    nqv_proof *proof = nqv_script_proof(context, script, "p");
    ck_assert_msg(proof != NULL, "%.2000s", transcript_of(script));
    return proof;
}

/* A script, and a part of what its proof is saved as. */
static const script_case scripts[] = {
    {"setting EPS := 1e-3 end def p := proof [q] : { P0[q] }; q *= rx(1e-3); { P0[q] } end",
     "setting EPS := 0.001 end"},
    {"def p := total proof [q] : { I[q] }; while M10[q] do q *= H end; { P0[q] } end",
     "{ rank: I[q] };\n    while M10[q] do"},
    {"def p := total proof [q] : { I[q] }; { rank: I[q] P1[q] Zero[q] }; while M10[q] do q *= X; "
     "q := 0 end; { P0[q] } end",
     "{ rank: I[q], P1[q], Zero[q] }"},
    {"def p := proof [q] : { P0[q] }; repeat 1000000 do ( skip # q *= Z ) end; { P0[q] } end",
     "repeat "},
    {"def p := proof [q] : ( q *= X; { P0[q] }, q *= X; { P1[q] } ); { P0[q] P1[q] } end",
     "{ P0[q] }\n    ,\n"},
    {"def l := proof [q] : { I[q] }; while M10[q] do q *= H end; { P0[q] } end "
     "def p := proof [q] : { I[q] }; l; q *= X; { P0[q] } end",
     "{ inv: "},
    {"def p := proof [q] : { P0[q] }; q *= H; { P0[q] }; q *= H; { I[q] } end", "is unknown"},
    {"def p := proof [q] : skip; { P0[q] }; q *= X; { P0[q] } end", ":\n    skip;\n"},
    {"def X := H end def p := proof [end do] : { P0[end] }; [end] *= X; { Pp[end] } end",
     "[end] *= X_2"},
    {"def p := proof [a b c d e f] : [a b c d e f] *= eye(6) - 2 * proj(|+-+01+>); "
     "{ proj(|000000> + 1i * |111111>)[a b c d e f] } end",
     "eye(6) + -2 * proj("},
    {"def p := proof [a b c d e f] : [a b c d e f] *= eye(6) - proj(|000000>) - proj(|111111>) + "
     "outer(|000000>, |111111>) - outer(|111111>, |000000>); { Pp[a] } end",
     "outer("},
    {"def p := proof [a b c d] : [a b c d] *= ctrl(kron(H, T, Y)); { Pp[b] } end", "ctrl(kron("},
    {"def p := proof [a b c] : [a b c] *= diag([1, 1i, -1, 1, 1, 1, 1, -1i]); { Pp[b] } end",
     "diag(|000> + 1i * |001> + -1 * |010>"},
    {"def p := proof [q] : if measurement(outer(|1>, |0>), P1)[q] then skip end; { Pp[q] } end",
     "measurement("},
};

START_TEST(scripts_verify_again)
{
    nqv_proof *proof = proved(scripts[_i].source);
    nqv_proof *again = assert_round_trip(proof);
    assert_contains(content_of("out/p.nqpv"), scripts[_i].expected);
    if (nqv_proof_pre(proof))
        assert_equivalent(nqv_proof_pre(proof), nqv_proof_pre(again));
    nqv_assertion *post = nqv_proof_post(proof);
    assert_equivalent(post, nqv_proof_post(again));
    assert_equivalent(weakest_of(NQV_PARTIAL, nqv_proof_program(proof), post),
                      weakest_of(NQV_PARTIAL, nqv_proof_program(again), post));
}
END_TEST

START_TEST(random_proofs_verify_again)
{
    static const model_family families[] = {FAMILY_LOOP_FREE, FAMILY_PLAIN_LOOPS,
                                            FAMILY_MANY_CHOICES, FAMILY_DEMONIC_LOOPS};
    static const double violations[] = {0, -0.01, 0.05};
    draw_seed(_i);
    model_family family = families[_i % COUNT_OF(families)];
    int kind = _i % (COUNT_OF(violations) + 2);
    triple claim =
        kind < COUNT_OF(violations) ? draw_violated(family, violations[kind]) : draw_sharp(family);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    nqv_proof *proof =
        audit_verify(claim.mode, claim.pre->handle, claim.program->handle, claim.post->handle);
    ASSERT_OK(nqv_context_set_effort(context, 1));
    if (nqv_proof_verdict(proof) != NQV_UNKNOWN)
        ASSERT_OK(nqv_proof_check(context, assert_round_trip(proof)));
}
END_TEST

START_TEST(any_name_of_an_operator_will_do)
{
    static const char *const names[] = {"I", "M10", "p", "9 lives", "\xff\n", "eye", "pi", "VAR0"};
    nqv_program *program = skip();
    for (int i = 0; i < COUNT_OF(names); i++)
        program = STEPS(program, apply(nqv_operator_named(context, builtin("T"), names[i]), "q"));
    for (size_t i = 0; token_keyword(i); i++)
        program =
            STEPS(program, apply(nqv_operator_named(context, builtin("S"), token_keyword(i)), "q"));
    assert_round_trip(expect(NQV_HOLDS, NQV_TOTAL, NULL, program, is("Pp", "q")));
}
END_TEST

START_TEST(a_derivation_by_hand_is_saved)
{
    nqv_assertion *post = is("P0", "q");
    nqv_assertion *head = nqv_rule_loop_invariant(context, guard("M10"), "q", constant(1), post);
    nqv_proof *body = nqv_rule_unit(context, builtin("H"), "q", head);
    assert_round_trip(nqv_rule_while(context, guard("M10"), "q", body, post));
    assert_round_trip(nqv_rule_abort(context));
}
END_TEST

/* The one file that matches. Valid until the next call. */
static const char *file_matching(const char *pattern)
{
    static char path[256];
    glob_t found;
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    ck_assert_uint_eq(found.gl_pathc, 1);
    (void)snprintf(path, sizeof path, "%s", found.gl_pathv[0]);
    globfree(&found);
    return path;
}

START_TEST(a_counterexample_can_be_run_from_its_files)
{
    nqv_proof *proof = proved("def p := proof [q] : { Pp[q] }; ( skip # q *= Z ); { Pp[q] } end");
    assert_round_trip(proof);
    nqv_ket *ket = NULL;
    nqv_operator *op = NULL;
    nqv_measurement *measurement = NULL;
    ASSERT_OK(nqv_npy_load(context, file_matching("out/p.state-*.npy"), &ket, &op, &measurement));
    ck_assert_str_eq(content_of(file_matching("out/p.scheduler-*.txt")),
                     "2\nat line 1 take branch 2\n");
    nqv_state *output = output_of(nqv_proof_program(proof), "2", nqv_state_pure(context, ket, "q"));
    ck_assert_double_lt(expectation_of(output, is("Pp", "q")), ROUNDING);
}
END_TEST

START_TEST(a_large_structured_operator_stays_small)
{
    nqv_operator *reflection = nqv_operator_sum(context, nqv_operator_identity(context, 14),
                                                times(-2, ray("++++++++++++++")));
    nqv_assertion *post = on(ray("00000000000001"), register_of(14));
    assert_round_trip(
        expect(NQV_HOLDS, NQV_TOTAL, constant(0), apply(reflection, register_of(14)), post));
    ck_assert_int_eq(entries_in("out"), 1);
    ck_assert_uint_lt(strlen(content_of("out/p.nqpv")), 1000);
}
END_TEST

/* A proof that loads two matrices of 1 kB, the first whatever the angle; `padding` steps follow. */
static nqv_proof *proof_with_files(double angle, size_t padding)
{
    nqv_program *program = skip();
    for (int i = 0; i < 2; i++) {
        nqv_operator *turn = nqv_operator_rx(context, i * angle + 1);
        nqv_operator *mixed = nqv_operator_product(
            context, nqv_operator_tensor(context, turn, builtin("CH")), builtin("CCX"));
        program = STEPS(program, apply(mixed, "a b c"));
    }
    while (padding-- > 0)
        program = STEPS(program, skip());
    return expect(NQV_HOLDS, NQV_TOTAL, constant(0), program, is("P0", "a"));
}

START_TEST(a_later_save_removes_only_its_stale_files)
{
    assert_round_trip(proof_with_files(1, 0));
    ASSERT_OK(nqv_proof_save(context, proof_with_files(1, 0), "out", "p.matrix"));
    put_text("out/p.notes.npy", "");
    ck_assert_int_eq(entries_in("out"), 7);
    assert_round_trip(proof_with_files(2, 0));
    ck_assert_int_eq(entries_in("out"), 7);
    assert_round_trip(nqv_rule_abort(context));
    ck_assert_int_eq(entries_in("out"), 5);
}
END_TEST

/* The first limit stops a matrix, and the second only the script. */
START_TEST(a_failed_write_leaves_the_old_save_whole)
{
    static const rlim_t limits[] = {1000, 3000};
    assert_round_trip(proof_with_files(1, 0));
    char *before = strdup(content_of("out/p.nqpv"));
    nqv_proof *other = proof_with_files(2, 400);
    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &usual), 0);
    int lowered = setrlimit(RLIMIT_FSIZE, &(struct rlimit){limits[_i], usual.rlim_max});
    nqv_status status = nqv_proof_save(context, other, "out", "p");
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &usual) + lowered, 0);
    ASSERT_FAILS(status, NQV_ERROR_FILE, _i == 0 ? ".npy" : "p.nqpv");
    ck_assert_str_eq(content_of("out/p.nqpv"), before);
    free(before);
    ck_assert_int_eq(entries_in("out"), 3);
    audit_verdict(saved_proof(), NQV_HOLDS);
}
END_TEST

START_TEST(unsafe_names_and_places_are_refused)
{
    static const char *const names[] = {"", "../p", "a/b", ".hidden", "-p", "a b", "a\"", "é"};
    nqv_proof *proof = nqv_rule_abort(context);
    for (int i = 0; i < COUNT_OF(names); i++)
        ASSERT_FAILS(nqv_proof_save(context, proof, "out", names[i]), NQV_ERROR_ARGUMENT, "a name");
    put_text("file", "");
    ASSERT_FAILS(nqv_proof_save(context, proof, "file/out", "p"), NQV_ERROR_FILE, "file");
    ASSERT_OK(nqv_context_set_file_access(context, NQV_FILES_NONE, NULL));
    ASSERT_FAILS(nqv_proof_save(context, proof, "out", "p"), NQV_ERROR_FILE, "access is off");
    ck_assert_int_eq(entries_in("."), 1);
}
END_TEST

/* Counts down to the one allocation that fails. */
static void *allocate_until(void *user, size_t size)
{
    long *left = user;
    return (*left)-- == 0 ? NULL : malloc(size);
}

static void release_block(void *user, void *block, size_t size)
{
    (void)user;
    (void)size;
    free(block);
}

static bool outline_and_save(const nqv_proof *proof)
{
    nqv_operator *known = builtin("P1");
    nqv_outline *outline = nqv_outline_new(context, proof, &known, 1, 0);
    bool done = true;
    for (nqv_format format = NQV_FORMAT_TEXT; done && format <= NQV_FORMAT_JSON; format++)
        done = nqv_outline_text(context, outline, format) != NULL;
    nqv_outline_release(outline);
    nqv_operator_release(known);
    return done && nqv_proof_save(context, proof, "out", "p") == NQV_OK;
}

START_TEST(each_allocation_may_fail)
{
    static long left = -1;
    nqv_context_free(context);
    context = current = nqv_context_new_with_allocator(allocate_until, release_block, &left);
    nqv_proof *proof = proved(scripts[_i].source);
    ck_assert(outline_and_save(proof));
    for (long failing = 0; left < 0; failing++) {
        left = failing;
        if (!outline_and_save(proof))
            ck_assert_int_eq(nqv_context_status(context), NQV_ERROR_MEMORY);
        nqv_context_clear_error(context);
    }
    left = -1;
    audit_verdict(saved_proof(), nqv_proof_verdict(proof));
}
END_TEST

/* tests/saved/ has proofs as each release saved them. They are never written again. */
static const struct {
    const char *release;
    const char *name;
} saved_proofs[] = {{"1.0", "kept"}, {"1.1", "bits"}, {"1.1", "wide"}, {"1.1", "faults"}};

START_TEST(what_a_release_saved_still_verifies)
{
    nqv_script *script = NULL;
    ck_assert_int_eq(fchdir(first_folder), 0);
    const char *name = saved_proofs[_i].name;
    const char *path = pool_print("tests/saved/%s/%s.nqpv", saved_proofs[_i].release, name);
    ASSERT_OK(nqv_script_run_file(context, path, NULL, NULL, &script));
    ck_assert_uint_eq(nqv_script_error_count(script), 0);
    audit_verdict(nqv_script_proof(context, script, name), NQV_HOLDS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("save");
    TCase *tests = core_case(suite, "saving");
    tcase_add_loop_test(tests, scripts_verify_again, 0, COUNT_OF(scripts));
    ADD_RANDOM_TEST(tests, random_proofs_verify_again, 100);
    tcase_add_test(tests, any_name_of_an_operator_will_do);
    tcase_add_test(tests, a_derivation_by_hand_is_saved);
    tcase_add_test(tests, a_counterexample_can_be_run_from_its_files);
    tcase_add_test(tests, a_large_structured_operator_stays_small);
    tcase_add_test(tests, a_later_save_removes_only_its_stale_files);
    tcase_add_loop_test(tests, a_failed_write_leaves_the_old_save_whole, 0, 2);
    tcase_add_test(tests, unsafe_names_and_places_are_refused);
    tcase_add_loop_test(tests, each_allocation_may_fail, 0, COUNT_OF(scripts));
    tcase_add_loop_test(tests, what_a_release_saved_still_verifies, 0, COUNT_OF(saved_proofs));
    return suite;
}
