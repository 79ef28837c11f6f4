/* Refinement, against examples and against wp. */
#include "support/core_fixture.h"

/* A counterexample must be refuted for the implementation, and hold for the specification. */
static nqv_verdict refines(nqv_mode mode, const nqv_program *implementation,
                           const nqv_program *specification)
{
    nqv_refinement *refinement = NULL;
    ASSERT_OK(nqv_refines(context, mode, implementation, specification, &refinement));
    nqv_verdict verdict = nqv_refinement_verdict(refinement);
    nqv_proof *proof = nqv_refinement_counterexample(refinement);
    ck_assert_int_eq(proof != NULL, verdict == NQV_REFUTED);
    ck_assert_int_eq(strlen(nqv_refinement_reason(refinement)) == 0, verdict == NQV_HOLDS);
    if (proof) {
        ASSERT_OK(nqv_proof_check(context, proof));
        nqv_proof *kept =
            audit_verify(mode, nqv_proof_pre(proof), specification, nqv_proof_post(proof));
        ck_assert_int_ne(nqv_proof_verdict(kept), NQV_REFUTED);
        expect(NQV_REFUTED, mode, nqv_proof_pre(proof), implementation, nqv_proof_post(proof));
    }
    return verdict;
}

static void assert_refines_strictly(nqv_mode mode, const nqv_program *better,
                                    const nqv_program *worse)
{
    ck_assert_int_eq(refines(mode, better, worse), NQV_HOLDS);
    ck_assert_int_eq(refines(mode, worse, better), NQV_REFUTED);
}

static void assert_interchangeable(nqv_mode mode, const nqv_program *a, const nqv_program *b)
{
    ck_assert_int_eq(refines(mode, a, b), NQV_HOLDS);
    ck_assert_int_eq(refines(mode, b, a), NQV_HOLDS);
}

START_TEST(equal_programs_refine_each_other)
{
    nqv_mode mode = (nqv_mode)_i;
    nqv_program *turn = gate_on("H", "b");
    assert_interchangeable(mode, STEPS(turn, gate_on("CX", "a b"), turn), gate_on("CZ", "b a"));
    assert_interchangeable(mode, STEPS(turn, turn), skip());
    assert_interchangeable(mode, while_one("a", gate_on("H", "a")), reset("a"));
    assert_interchangeable(mode, skip(), skip());
}
END_TEST

START_TEST(fewer_choices_and_mixtures_refine_a_choice)
{
    nqv_program *choice = EITHER(skip(), gate_on("Z", "a"));
    assert_refines_strictly((nqv_mode)_i, skip(), choice);
    assert_refines_strictly((nqv_mode)_i, nqv_program_measure(context, "a"), choice);
    ck_assert_int_eq(refines((nqv_mode)_i, gate_on("S", "a"), choice), NQV_REFUTED);
}
END_TEST

START_TEST(the_count_of_faults_is_no_part_of_a_program)
{
    nqv_mode mode = (nqv_mode)_i;
    nqv_program *turn = gate_on("H", "a");
    nqv_program *noisy = nqv_program_faults(context, 1, turn);
    nqv_program *flips = EITHER(skip(), gate_on("X", "a"));
    assert_refines_strictly(mode, turn, noisy);
    assert_interchangeable(mode, noisy, STEPS(turn, flips, EITHER(skip(), gate_on("Z", "a"))));
    assert_interchangeable(mode, noisy, nqv_program_faults(context, 2, turn));
    nqv_comparison *found = NULL;
    ASSERT_OK(
        nqv_compare_refines(context, mode, nqv_pair_of_programs(context, turn, noisy), &found));
    ck_assert_int_eq(nqv_comparison_verdict(found), NQV_HOLDS);
    ASSERT_OK(
        nqv_compare_refines(context, mode, nqv_pair_of_programs(context, noisy, turn), &found));
    ck_assert_int_eq(nqv_comparison_verdict(found), NQV_REFUTED);
}
END_TEST

START_TEST(abort_is_least_for_total_and_greatest_for_partial)
{
    assert_refines_strictly(NQV_TOTAL, gate_on("H", "a"), diverge());
    assert_refines_strictly(NQV_PARTIAL, diverge(), gate_on("H", "a"));
    assert_refines_strictly(NQV_TOTAL, reset("a"), while_one("a", skip()));
}
END_TEST

START_TEST(the_tolerance_is_that_of_triples)
{
    nqv_program *slight = apply(nqv_operator_rz(context, 1e-9), "a");
    nqv_program *visible = apply(nqv_operator_rz(context, 1e-5), "a");
    ck_assert_int_eq(refines((nqv_mode)_i, slight, skip()), NQV_HOLDS);
    ck_assert_int_eq(refines((nqv_mode)_i, visible, skip()), NQV_REFUTED);
}
END_TEST

START_TEST(a_loop_with_choice_gets_no_wrong_verdict)
{
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    nqv_program *plain = while_one("a", gate_on("H", "a"));
    nqv_program *stalling = while_one("a", EITHER(gate_on("H", "a"), skip()));
    ck_assert_int_ne(refines(NQV_TOTAL, plain, stalling), NQV_REFUTED);
    ck_assert_int_ne(refines(NQV_TOTAL, stalling, plain), NQV_HOLDS);
    ck_assert_int_ne(refines(NQV_PARTIAL, stalling, plain), NQV_REFUTED);
}
END_TEST

/* The postconditions speak of one more qubit than the programs. */
static void assert_keeps_triples(nqv_mode mode, const nqv_program *implementation,
                                 const nqv_program *specification, size_t qubits)
{
    for (int i = 0; i < 3; i++) {
        nqv_assertion *post = draw_assertion(draw_between(1, 2), qubits + 1)->handle;
        nqv_order *order =
            order_of(weakest_of(mode, specification, post), weakest_of(mode, implementation, post));
        ck_assert_int_eq(nqv_order_verdict(order), NQV_HOLDS);
    }
}

START_TEST(refinement_agrees_with_wp)
{
    draw_seed(_i);
    nqv_mode mode = draw_one_in(2) ? NQV_TOTAL : NQV_PARTIAL;
    size_t qubits = draw_between(1, 2);
    nqv_program *first = draw_model(FAMILY_LOOP_FREE, qubits)->handle;
    nqv_program *second =
        draw_model(_i % 3 ? FAMILY_LOOP_FREE : FAMILY_PLAIN_LOOPS, qubits)->handle;
    nqv_program *mixture = nqv_program_if(context, coin(draw_uniform()), "a", first, second);
    ck_assert_int_eq(refines(mode, mixture, EITHER(first, second)), NQV_HOLDS);
    assert_keeps_triples(mode, mixture, EITHER(first, second), qubits);
    nqv_verdict verdict = refines(mode, first, second);
    ck_assert_int_ne(verdict, NQV_UNKNOWN);
    if (verdict == NQV_HOLDS)
        assert_keeps_triples(mode, first, second, qubits);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("refinement");
    TCase *tests = core_case(suite, "verdicts");
    tcase_add_loop_test(tests, equal_programs_refine_each_other, 0, 2);
    tcase_add_loop_test(tests, fewer_choices_and_mixtures_refine_a_choice, 0, 2);
    tcase_add_loop_test(tests, the_count_of_faults_is_no_part_of_a_program, 0, 2);
    tcase_add_test(tests, abort_is_least_for_total_and_greatest_for_partial);
    tcase_add_loop_test(tests, the_tolerance_is_that_of_triples, 0, 2);
    tcase_add_test(tests, a_loop_with_choice_gets_no_wrong_verdict);
    ADD_RANDOM_TEST(tests, refinement_agrees_with_wp, 12);
    return suite;
}
