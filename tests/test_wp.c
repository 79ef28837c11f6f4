/* wp, wlp and their bounds, against the reference. */
#include "support/core_fixture.h"

static void assert_weakest(triple claim, double allowed)
{
    const specimen_set *expected = reference_weakest(claim.mode, claim.maps, claim.post);
    const specimen_set *found = fetch_assertion(
        weakest_of(claim.mode, claim.program->handle, claim.post->handle), claim.program->qubits);
    audit_among(found, expected, allowed);
    audit_below(found, expected, allowed);
}

START_TEST(loop_free_programs_match_the_reference)
{
    draw_seed(_i);
    assert_weakest(draw_triple(FAMILY_LOOP_FREE), AGREEMENT);
}
END_TEST

START_TEST(many_choices_match_the_reference)
{
    draw_seed(_i);
    assert_weakest(draw_triple(FAMILY_MANY_CHOICES), AGREEMENT);
}
END_TEST

START_TEST(plain_loops_match_the_reference)
{
    draw_seed(_i);
    assert_weakest(draw_triple(FAMILY_PLAIN_LOOPS), TOLERANCE);
}
END_TEST

typedef struct bounds {
    nqv_assertion *lower;
    nqv_assertion *upper;
} bounds;

static bounds bounds_of(nqv_mode mode, const nqv_program *program, const nqv_assertion *post,
                        size_t depth)
{
    bounds found = {NULL, NULL};
    ASSERT_OK(nqv_wp_bounds(context, mode, program, post, depth, &found.lower, &found.upper));
    return found;
}

START_TEST(bounds_enclose_what_schedulers_reach)
{
    draw_seed(_i);
    triple claim = draw_triple(_i % 3 ? FAMILY_DEMONIC_LOOPS : FAMILY_PLAIN_LOOPS);
    const specimen_set *reached = reference_weakest(claim.mode, claim.maps, claim.post);
    bounds shallow =
        bounds_of(claim.mode, claim.program->handle, claim.post->handle, draw_below(2));
    bounds deep = bounds_of(claim.mode, claim.program->handle, claim.post->handle, 2);
    for (int i = 0; i < 6; i++) {
        specimen_state state = draw_state(claim.program->qubits);
        double lower = fmax(expectation_of(state.handle, shallow.lower),
                            expectation_of(state.handle, deep.lower));
        double upper = fmin(expectation_of(state.handle, shallow.upper),
                            expectation_of(state.handle, deep.upper));
        ck_assert_double_le(lower, set_expectation(reached, state.matrix) + TOLERANCE);
        ck_assert_double_le(lower, upper + 2 * TOLERANCE);
        if (claim.maps->is_whole)
            ck_assert_double_ge(upper, set_expectation(reached, state.matrix) - TOLERANCE);
    }
}
END_TEST

/* The slower branch leaves with probability 1/2 in each round. */
START_TEST(bounds_close_in_with_the_depth)
{
    nqv_program *loop = while_one("a", EITHER(gate_on("H", "a"), gate_on("X", "a")));
    for (int depth = 2; depth <= 32; depth *= 2) {
        bounds found = bounds_of(NQV_TOTAL, loop, constant(1), (size_t)depth);
        ck_assert_double_ge(expectation_of(pure("1", "a"), found.lower),
                            1 - ldexp(2, -depth) - TOLERANCE);
        ck_assert_double_eq_tol(expectation_of(pure("1", "a"), found.upper), 1, TOLERANCE);
    }
}
END_TEST

START_TEST(an_infinite_set_is_refused)
{
    nqv_program *turn =
        EITHER(apply(nqv_operator_rx(context, 1), "a"), apply(nqv_operator_ry(context, 0.7), "a"));
    nqv_program *loop = nqv_program_while(context, coin(0.01), "a", turn);
    nqv_assertion *pre = is("P0", "a");
    ASSERT_OK(nqv_context_set_effort(context, 0.01));
    ASSERT_FAILS(nqv_wp(context, loop, pre, &pre), NQV_ERROR_LIMIT, "budget");
    ck_assert_ptr_null(pre);
}
END_TEST

START_TEST(predicates_live_only_on_their_qubits)
{
    nqv_assertion *post = is("Eq01_2", "a b");
    nqv_assertion *pre = weakest_of(NQV_TOTAL, STEPS(gate_on("CX", "c d"), reset("b")), post);
    ck_assert_str_eq(nqv_assertion_qubits(context, pre), "a");
    assert_equivalent(pre, is("P0", "a"));
    ck_assert_str_eq(nqv_assertion_qubits(context, weakest_of(NQV_TOTAL, reset("b a"), post)), "");
}
END_TEST

START_TEST(duplicates_and_dominating_members_are_dropped)
{
    nqv_program *flips = nqv_program_repeat(context, 60, EITHER(skip(), gate_on("X", "a")));
    ck_assert_uint_eq(nqv_assertion_count(weakest_of(NQV_TOTAL, flips, is("P0", "a"))), 2);
    nqv_assertion *pre = weakest_of(NQV_PARTIAL, EITHER(diverge(), skip()), is("Pp", "a"));
    ck_assert_uint_eq(nqv_assertion_count(pre), 1);
    assert_equivalent(pre, is("Pp", "a"));
}
END_TEST

/* Both branches of an `if` must be held against the same member of the postcondition. */
START_TEST(members_are_not_mixed_across_branches)
{
    nqv_assertion *post = both(is("P0", "a"), is("P1", "a"));
    assert_equivalent(weakest_of(NQV_TOTAL, if_one("a", skip(), skip()), post), post);
}
END_TEST

START_TEST(hints_are_ignored)
{
    nqv_program *program = STEPS(cut(constant(0)), keeping(constant(0), while_one("a", skip())));
    assert_equivalent(weakest_of(NQV_TOTAL, program, constant(1)), is("P0", "a"));
    assert_equivalent(weakest_of(NQV_PARTIAL, program, constant(0)), is("P1", "a"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wp");
    TCase *tests = core_case(suite, "random");
    ADD_RANDOM_TEST(tests, loop_free_programs_match_the_reference, 80);
    ADD_RANDOM_TEST(tests, many_choices_match_the_reference, 6);
    ADD_RANDOM_TEST(tests, plain_loops_match_the_reference, 30);
    ADD_RANDOM_TEST(tests, bounds_enclose_what_schedulers_reach, 18);
    tests = core_case(suite, "examples");
    tcase_add_test(tests, bounds_close_in_with_the_depth);
    tcase_add_test(tests, an_infinite_set_is_refused);
    tcase_add_test(tests, predicates_live_only_on_their_qubits);
    tcase_add_test(tests, duplicates_and_dominating_members_are_dropped);
    tcase_add_test(tests, members_are_not_mixed_across_branches);
    tcase_add_test(tests, hints_are_ignored);
    return suite;
}
