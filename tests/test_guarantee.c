/* The guaranteed probability. */
#include "support/core_fixture.h"

static nqv_guarantee *guarantee_of(nqv_mode mode, const nqv_program *program,
                                   const nqv_assertion *post)
{
    nqv_guarantee *guarantee = NULL;
    ASSERT_OK(nqv_guarantee_find(context, mode, program, post, &guarantee));
    double lower = nqv_guarantee_lower(guarantee);
    nqv_proof *proof = nqv_guarantee_proof(guarantee);
    ck_assert_double_le(lower, nqv_guarantee_upper(guarantee) + TOLERANCE);
    if (proof || lower > 0) {
        audit_verdict(proof, NQV_HOLDS);
        ASSERT_OK(nqv_proof_check(context, proof));
        assert_equivalent(nqv_proof_pre(proof), constant(lower));
    }
    return guarantee;
}

static void assert_bounds(const nqv_guarantee *guarantee, double expected)
{
    ck_assert_double_eq_tol(nqv_guarantee_lower(guarantee), expected, 2 * TOLERANCE);
    ck_assert_double_eq_tol(nqv_guarantee_upper(guarantee), expected, 2 * TOLERANCE);
}

START_TEST(bounds_match_the_reference)
{
    draw_seed(_i);
    triple claim = draw_triple((model_family)(_i % 3));
    ASSERT_OK(nqv_context_set_effort(context, claim.maps->is_whole ? 1 : DEMONIC_EFFORT));
    size_t qubits = claim.program->qubits;
    nqv_guarantee *guarantee = guarantee_of(claim.mode, claim.program->handle, claim.post->handle);
    double least = -reference_excess(dense_zero(qubits),
                                     reference_weakest(claim.mode, claim.maps, claim.post));
    ck_assert_double_le(nqv_guarantee_lower(guarantee), least + TOLERANCE);
    if (claim.maps->is_whole)
        assert_bounds(guarantee, least);
    const dense *state = fetch_state(nqv_guarantee_state(guarantee), qubits);
    const flow *map = model_resolve(
        claim.program, nqv_scheduler_text(context, nqv_guarantee_scheduler(guarantee)));
    ck_assert_double_eq_tol(dense_trace(state), 1, AGREEMENT);
    ck_assert_double_eq_tol(reference_outcome(claim.mode, map, state, claim.post),
                            nqv_guarantee_upper(guarantee), TOLERANCE);
}
END_TEST

START_TEST(the_worst_branch_sets_the_guarantee)
{
    nqv_program *noise = EITHER(tilt(0.1, "a"), tilt(0.3, "a"), tilt(0.2, "a"));
    nqv_guarantee *guarantee = guarantee_of(NQV_TOTAL, STEPS(reset("a"), noise), is("P0", "a"));
    assert_bounds(guarantee, 0.7);
    ck_assert_str_eq(nqv_scheduler_text(context, nqv_guarantee_scheduler(guarantee)), "2");
}
END_TEST

/* In each round the demon picks the worse of two odds of going on without a fault: from
 * p = 0.8·(1/2 + p/2), p = 2/3. */
START_TEST(the_bounds_of_a_loop_with_choice_meet)
{
    nqv_program *faults[2];
    for (int i = 0; i < 2; i++)
        faults[i] = nqv_program_if(context, coin(0.1 * (i + 1)), "a", skip(), diverge());
    nqv_program *loop = while_one("a", STEPS(EITHER(faults[0], faults[1]), gate_on("H", "a")));
    assert_bounds(guarantee_of(NQV_TOTAL, loop, is("P0", "a")), 2.0 / 3);
    assert_bounds(guarantee_of(NQV_PARTIAL, loop, is("P0", "a")), 1);
    assert_bounds(guarantee_of(NQV_TOTAL, alternating_loop(), constant(1)), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("guarantee");
    TCase *tests = core_case(suite, "bounds");
    ADD_RANDOM_TEST(tests, bounds_match_the_reference, 24);
    tcase_add_test(tests, the_worst_branch_sets_the_guarantee);
    tcase_add_test(tests, the_bounds_of_a_loop_with_choice_meet);
    return suite;
}
