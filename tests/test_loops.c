/* Loops whose answers are known in closed form, with hints and without. */
#include "support/core_fixture.h"

static const double leak_rates[] = {1e-4, 1e-6, 5e-8, 1e-9, 1e-11};

static nqv_proof *termination(nqv_verdict verdict, const nqv_assertion *from,
                              const nqv_program *program)
{
    nqv_proof *proof = NULL;
    if (from)
        ASSERT_OK(nqv_terminates_from(context, from, program, &proof));
    else
        ASSERT_OK(nqv_terminates(context, program, &proof));
    audit_verdict(proof, verdict);
    ck_assert_int_eq(nqv_proof_mode(proof), NQV_TOTAL);
    ASSERT_OK(nqv_proof_check(context, proof));
    return proof;
}

/* {p·I} program {post} holds, and fails for a slightly larger p. */
static void assert_threshold(nqv_mode mode, double p, const nqv_program *program,
                             const nqv_assertion *post)
{
    expect(NQV_HOLDS, mode, constant(p), program, post);
    expect(NQV_REFUTED, mode, constant(p + 1e-5), program, post);
}

static void assert_never_holds(const nqv_assertion *pre, const nqv_program *program,
                               const nqv_assertion *post)
{
    ck_assert_int_ne(nqv_proof_verdict(audit_verify(NQV_PARTIAL, pre, program, post)), NQV_HOLDS);
    ck_assert_int_ne(nqv_proof_verdict(audit_verify(NQV_TOTAL, pre, program, post)), NQV_HOLDS);
}

START_TEST(a_coin_loop_holds_with_and_without_hints)
{
    nqv_program *loop = while_one("a", gate_on("H", "a"));
    nqv_program *hinted = keeping(constant(1), loop);
    nqv_program *ranked =
        nqv_program_with_ranking(context, hinted, nqv_ranking_new(context, constant(1)));
    nqv_program *programs[] = {loop, hinted, ranked, NULL};
    for (int i = 0; programs[i / 2]; i++) {
        expect(NQV_HOLDS, (nqv_mode)(i % 2), constant(1), programs[i / 2], is("P0", "a"));
        expect(NQV_REFUTED, (nqv_mode)(i % 2), constant(0.6), programs[i / 2], is("Pp", "a"));
    }
}
END_TEST

START_TEST(a_hint_that_fails_is_named_with_its_state)
{
    nqv_program *loop = while_one("a", STEPS(gate_on("H", "a"), gate_on("H", "b")));
    nqv_program *wrong = nqv_program_at(context, keeping(is("P0", "b"), loop), 4, 2);
    nqv_proof *proof = expect(NQV_UNKNOWN, NQV_PARTIAL, is("P0", "b"), wrong, is("P0", "a"));
    ck_assert_int_eq(nqv_proof_obligation(proof), NQV_OBLIGATION_INVARIANT);
    ck_assert_uint_eq(nqv_program_line(nqv_proof_where(proof)), 4);
    ck_assert_double_gt(expectation_of(nqv_proof_state(proof), is("P0", "b")), 0.5);
    ck_assert_ptr_null(nqv_proof_scheduler(proof));
    ASSERT_FAILS(nqv_proof_check(context, proof), NQV_ERROR_PROOF, "unknown");

    proof =
        expect(NQV_UNKNOWN, NQV_PARTIAL, constant(1), keeping(constant(0), loop), is("P0", "a"));
    ck_assert_int_eq(nqv_proof_obligation(proof), NQV_OBLIGATION_PRECONDITION);
    assert_equivalent(nqv_proof_condition(proof), is("P0", "a"));

    proof = expect(NQV_UNKNOWN, NQV_TOTAL, is("P0", "a"),
                   STEPS(cut(constant(1)), gate_on("X", "a")), is("P1", "a"));
    ck_assert_int_eq(nqv_proof_obligation(proof), NQV_OBLIGATION_CUT);

    nqv_program *unranked = nqv_program_with_ranking(context, keeping(constant(1), loop),
                                                     nqv_ranking_new(context, is("P0", "b")));
    proof = expect(NQV_UNKNOWN, NQV_TOTAL, constant(1), unranked, is("P0", "a"));
    ck_assert_int_eq(nqv_proof_obligation(proof), NQV_OBLIGATION_RANKING);
}
END_TEST

START_TEST(a_loop_that_never_ends_is_only_partially_correct)
{
    nqv_program *loop = while_one("a", gate_on("H", "b"));
    nqv_program *program = _i ? keeping(is("P1", "a"), loop) : loop;
    expect(NQV_HOLDS, NQV_PARTIAL, is("P1", "a"), program, constant(0));
    nqv_proof *proof = expect(NQV_REFUTED, NQV_TOTAL, is("P1", "a"), program, constant(1));
    ck_assert_double_le(nqv_proof_post_expectation(proof), nqv_proof_pre_expectation(proof) / 2);
    termination(NQV_REFUTED, NULL, program);
    termination(NQV_HOLDS, is("P0", "a"), program);
}
END_TEST

/* The loop ends just when b is 0, which has probability 0.7. */
START_TEST(partial_termination_has_its_threshold)
{
    nqv_program *loop = while_one("a", if_one("b", skip(), gate_on("H", "a")));
    nqv_program *program = STEPS(reset("a b"), gate_on("X", "a"), tilt(0.3, "b"), loop);
    assert_threshold(NQV_TOTAL, 0.7, program, constant(1));
    assert_threshold(NQV_PARTIAL, 0.3, program, constant(0));
    termination(NQV_HOLDS, is("P0", "b"), loop);
    termination(NQV_REFUTED, is("Pp", "b"), loop);
}
END_TEST

/* Each outer round flips c once for every inner round. That is an odd number with probability 2/3,
 * and the outer rounds are geometric too: E[(−1/3)^n] = −1/7, so c ends as 1 with 4/7. */
START_TEST(nested_loops_have_their_threshold)
{
    nqv_program *inner = while_one("b", STEPS(gate_on("X", "c"), gate_on("H", "b")));
    nqv_program *outer = while_one("a", STEPS(gate_on("X", "b"), inner, gate_on("H", "a")));
    nqv_program *program = STEPS(reset("a b c"), gate_on("X", "a"), outer);
    assert_threshold((nqv_mode)_i, 4.0 / 7, program, is("P1", "c"));
    termination(NQV_HOLDS, NULL, outer);
}
END_TEST

START_TEST(nested_loops_follow_their_hints)
{
    nqv_assertion *kept = is("Pp", "c");
    nqv_program *inner = while_one("b", EITHER(gate_on("H", "b"), gate_on("X", "b")));
    nqv_program *body =
        STEPS(gate_on("H", "b"), keeping(kept, inner), gate_on("CX", "a c"), gate_on("H", "a"));
    expect(NQV_HOLDS, (nqv_mode)_i, kept, keeping(kept, while_one("a", body)), kept);
    expect(NQV_HOLDS, (nqv_mode)_i, kept, while_one("a", body), kept);
}
END_TEST

/* The demon may reset b in any round, and does best to do so in the first. */
START_TEST(a_loop_with_choice_has_its_threshold)
{
    nqv_program *body = STEPS(EITHER(skip(), reset("b")), gate_on("H", "a"));
    nqv_program *program =
        STEPS(reset("a b"), gate_on("X", "b"), tilt(0.25, "a"), while_one("a", body));
    assert_threshold((nqv_mode)_i, 0.75, program, is("P1", "b"));
}
END_TEST

START_TEST(only_alternation_keeps_a_loop_alive)
{
    nqv_program *loop = alternating_loop();
    nqv_proof *proof = termination(NQV_REFUTED, NULL, loop);
    const char *scheduler = nqv_scheduler_text(context, nqv_proof_scheduler(proof));
    nqv_state *input = nqv_proof_state(proof);
    ck_assert_double_le(nqv_state_trace(output_of(loop, scheduler, input)), 0.5);
    ck_assert_double_eq_tol(nqv_state_trace(output_of(loop, "[1]", input)), 1, AGREEMENT);
    ck_assert_double_eq_tol(nqv_state_trace(output_of(loop, "[2]", input)), 1, AGREEMENT);
    expect(NQV_HOLDS, NQV_PARTIAL, constant(1), loop, is("P0", "a"));
    expect(NQV_REFUTED, NQV_TOTAL, constant(1), keeping(constant(1), loop), is("P0", "a"));
}
END_TEST

START_TEST(a_branch_that_stalls_or_aborts_refutes_termination)
{
    nqv_program *toss = gate_on("H", "a");
    termination(NQV_HOLDS, NULL, while_one("a", EITHER(toss, tilt(0.01, "a"), reset("a"))));
    termination(NQV_REFUTED, NULL, while_one("a", EITHER(toss, gate_on("Z", "a"))));
    termination(NQV_REFUTED, NULL, while_one("a", EITHER(toss, diverge())));
    termination(NQV_HOLDS, is("P0", "b"),
                while_one("a", STEPS(toss, if_one("b", diverge(), skip()))));
    termination(NQV_HOLDS, NULL, keeping(constant(0), while_one("a", toss)));
    nqv_proof *proof = NULL;
    ASSERT_FAILS(nqv_terminates_from(context, is("P0div2", "a"), toss, &proof), NQV_ERROR_ARGUMENT,
                 "not a projector");
}
END_TEST

/* With p the chance to leave, the rounds are odd with probability 1/(2 − p). */
START_TEST(a_million_expected_rounds_are_decided)
{
    const double p = 1e-6;
    nqv_program *loop = while_one("a", STEPS(gate_on("X", "b"), tilt(p, "a")));
    nqv_program *program = STEPS(reset("a b"), gate_on("X", "a"), loop);
    assert_threshold((nqv_mode)_i, 1 / (2 - p), program, is("P1", "b"));
    termination(NQV_HOLDS, NULL, loop);
}
END_TEST

/* Each round loses less than the tolerance, or little more, and all rounds together lose half. */
START_TEST(a_slow_leak_never_holds)
{
    ASSERT_OK(nqv_context_set_effort(context, 0.05));
    double rate = leak_rates[_i];
    nqv_program *leak = nqv_program_if(context, coin(rate), "b", skip(), reset("b"));
    nqv_assertion *kept = is("P1", "b");
    nqv_program *bodies[] = {leak, EITHER(skip(), leak), tilt(rate * rate, "b"), NULL};
    for (int i = 0; bodies[i]; i++) {
        nqv_program *loop = nqv_program_while(context, coin(rate), "a", bodies[i]);
        assert_never_holds(kept, loop, kept);
        assert_never_holds(kept, keeping(kept, loop), kept);
    }
}
END_TEST

/* The loop does end, however slowly, so it cannot be partially correct for nothing. */
START_TEST(a_slow_exit_is_not_taken_for_divergence)
{
    ASSERT_OK(nqv_context_set_effort(context, 0.05));
    nqv_program *loop = while_one("a", tilt(leak_rates[_i], "a"));
    assert_never_holds(is("P1", "a"), loop, constant(0));
    assert_never_holds(is("P1", "a"), keeping(is("P1", "a"), loop), constant(0));
    ck_assert_int_ne(nqv_proof_verdict(audit_verify(NQV_TOTAL, constant(1), loop, constant(1))),
                     NQV_REFUTED);
}
END_TEST

START_TEST(a_small_leak_in_a_short_loop_is_within_the_tolerance)
{
    nqv_program *leak = nqv_program_if(context, coin(1e-9), "b", skip(), reset("b"));
    nqv_program *loop = while_one("a", STEPS(leak, gate_on("H", "a")));
    nqv_assertion *kept = is("P1", "b");
    expect(NQV_HOLDS, (nqv_mode)_i, kept, keeping(kept, loop), kept);
    expect(NQV_HOLDS, (nqv_mode)_i, kept, loop, kept);
}
END_TEST

/* From |0> only 1e-10 of the weight strays, but a superposition loses an amplitude of 1e-5. */
START_TEST(cross_terms_count_as_amplitudes)
{
    nqv_program *stray = tilt(1e-10, "b");
    nqv_program *once =
        STEPS(reset("a"), gate_on("X", "a"), while_one("a", STEPS(stray, gate_on("X", "a"))));
    nqv_program *chosen = nqv_program_repeat(context, 40, EITHER(skip(), gate_on("Z", "b")));
    nqv_program *programs[] = {stray, once, STEPS(chosen, stray), NULL};
    for (int i = 0; programs[i]; i++) {
        nqv_proof *proof =
            expect(NQV_REFUTED, (nqv_mode)_i, is("P0", "b"), programs[i], is("P0", "b"));
        ck_assert_double_le(nqv_proof_violation_lower(proof), 1e-5 + ROUNDING);
        ck_assert_double_ge(nqv_proof_violation_upper(proof), 1e-5 - ROUNDING);
    }
}
END_TEST

START_TEST(the_slack_of_all_steps_adds_up)
{
    nqv_assertion *kept = is("P1", "b");
    nqv_program *leak = nqv_program_if(context, coin(0.3 * TOLERANCE), "b", skip(), reset("b"));
    nqv_program *step = STEPS(cut(kept), leak);
    expect(NQV_HOLDS, NQV_TOTAL, kept, STEPS(step, step), kept);
    expect(NQV_REFUTED, NQV_TOTAL, kept, STEPS(step, step, step, step, step), kept);
    expect(NQV_REFUTED, NQV_TOTAL, kept, nqv_program_repeat(context, 1000, step), kept);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("loops");
    TCase *tests = core_case(suite, "verdicts");
    tcase_add_test(tests, a_coin_loop_holds_with_and_without_hints);
    tcase_add_test(tests, a_hint_that_fails_is_named_with_its_state);
    tcase_add_loop_test(tests, nested_loops_have_their_threshold, 0, 2);
    tcase_add_loop_test(tests, nested_loops_follow_their_hints, 0, 2);
    tcase_add_loop_test(tests, a_loop_with_choice_has_its_threshold, 0, 2);
    tcase_add_loop_test(tests, a_million_expected_rounds_are_decided, 0, 2);
    tests = core_case(suite, "termination");
    tcase_add_loop_test(tests, a_loop_that_never_ends_is_only_partially_correct, 0, 2);
    tcase_add_test(tests, partial_termination_has_its_threshold);
    tcase_add_test(tests, only_alternation_keeps_a_loop_alive);
    tcase_add_test(tests, a_branch_that_stalls_or_aborts_refutes_termination);
    tests = core_case(suite, "slack");
    tcase_add_loop_test(tests, a_slow_leak_never_holds, 0, COUNT_OF(leak_rates));
    tcase_add_loop_test(tests, a_slow_exit_is_not_taken_for_divergence, 0, COUNT_OF(leak_rates));
    tcase_add_loop_test(tests, a_small_leak_in_a_short_loop_is_within_the_tolerance, 0, 2);
    tcase_add_loop_test(tests, cross_terms_count_as_amplitudes, 0, 2);
    tcase_add_test(tests, the_slack_of_all_steps_adds_up);
    return suite;
}
