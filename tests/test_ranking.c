/* Rankings: each form, each clause that can fail, and the search. */
#include "support/core_fixture.h"

static nqv_ranking_report *report_on(const nqv_program *loop, const nqv_assertion *invariant,
                                     const nqv_ranking *ranking)
{
    nqv_ranking_report *report = NULL;
    if (ranking)
        ASSERT_OK(nqv_ranking_check(context, loop, invariant, ranking, &report));
    else
        ASSERT_OK(nqv_ranking_find(context, loop, invariant, &report));
    return report;
}

static nqv_ranking *passed(const nqv_ranking_report *report)
{
    ck_assert_msg(nqv_ranking_report_verdict(report) == NQV_HOLDS, "%s",
                  nqv_ranking_report_reason(report));
    ck_assert_int_eq(nqv_ranking_report_clause(report), NQV_CLAUSE_NONE);
    return nqv_ranking_report_ranking(report);
}

/* The clause fails, on a state that satisfies `where`. */
static void assert_fails(const nqv_ranking_report *report, nqv_clause clause,
                         const nqv_assertion *where)
{
    ck_assert_int_eq(nqv_ranking_report_verdict(report), NQV_UNKNOWN);
    ck_assert_msg(nqv_ranking_report_clause(report) == clause, "clause %d: %s",
                  (int)nqv_ranking_report_clause(report), nqv_ranking_report_reason(report));
    ck_assert_ptr_null(nqv_ranking_report_ranking(report));
    ck_assert_str_ne(nqv_ranking_report_reason(report), "");
    ck_assert_double_ge(expectation_of(nqv_ranking_report_state(report), where), 1 - 1e-6);
}

static nqv_program *coin_loop(void)
{
    return while_one("a", gate_on("H", "a"));
}

/* It ends from b = 0, and goes on for ever from a = b = 1. */
static nqv_program *half_ending_loop(void)
{
    return while_one("a", if_one("b", skip(), EITHER(gate_on("H", "a"), gate_on("X", "a"))));
}

/* It ends from b = 0, into which weight keeps trickling from b = 1. */
static nqv_program *filling_loop(void)
{
    nqv_program *trickle = nqv_program_if(context, coin(0.01), "b", skip(), reset("b"));
    return while_one("a", if_one("b", trickle, gate_on("H", "a")));
}

static nqv_ranking *geometric(const nqv_assertion *tail)
{
    return nqv_ranking_new(context, tail);
}

START_TEST(a_geometric_ranking_gets_its_constants)
{
    nqv_ranking *given = geometric(on(times(0.25, builtin("P1")), "a"));
    ck_assert_double_eq(nqv_ranking_scale(given), 0);
    nqv_ranking *checked = passed(report_on(coin_loop(), is("P1", "a"), given));
    ck_assert_int_eq(nqv_ranking_kind(checked), NQV_RANKING_GEOMETRIC);
    assert_equivalent(nqv_ranking_predicate(checked), nqv_ranking_predicate(given));
    ck_assert_double_ge(nqv_ranking_scale(checked), 4 - TOLERANCE);
    ck_assert_double_lt(nqv_ranking_rate(checked), 1);
    ck_assert_double_ge(nqv_ranking_rate(checked),
                        pow(0.5, (double)nqv_ranking_rounds(checked)) - ROUNDING);
}
END_TEST

START_TEST(explicit_steps_may_end_in_zero)
{
    nqv_program *once = while_one("a", gate_on("X", "a"));
    nqv_ranking *given = nqv_ranking_with_steps(
        context, ARRAY_OF(nqv_assertion, constant(1), is("P1", "a")), constant(0));
    nqv_ranking *checked = passed(report_on(once, constant(1), given));
    ck_assert_uint_eq(nqv_ranking_step_count(checked), 2);
    assert_equivalent(nqv_ranking_step(checked, 1), is("P1", "a"));
    ck_assert_ptr_null(nqv_ranking_step(checked, 2));
    assert_fails(report_on(coin_loop(), constant(1), given), NQV_CLAUSE_STEP, is("P1", "a"));
}
END_TEST

START_TEST(explicit_steps_fail_each_clause)
{
    nqv_assertion *one = is("P1", "a");
    nqv_assertion *half = is("P1div2", "a");
    nqv_ranking *falling = nqv_ranking_with_steps(context, ARRAY_OF(nqv_assertion, one, half), one);
    nqv_ranking *rising = nqv_ranking_with_steps(context, ARRAY_OF(nqv_assertion, half, one), one);
    nqv_ranking *steep =
        nqv_ranking_with_steps(context, ARRAY_OF(nqv_assertion, constant(1), half), one);
    passed(report_on(coin_loop(), one, falling));
    assert_fails(report_on(coin_loop(), constant(1), falling), NQV_CLAUSE_BOUND, is("P0", "a"));
    assert_fails(report_on(coin_loop(), half, rising), NQV_CLAUSE_DECREASE, one);
    assert_fails(report_on(coin_loop(), one, steep), NQV_CLAUSE_STEP, one);
}
END_TEST

START_TEST(a_geometric_ranking_fails_each_clause)
{
    nqv_assertion *stuck = on(ray("11"), "a b");
    assert_fails(report_on(coin_loop(), constant(1), geometric(is("P1div2", "a"))),
                 NQV_CLAUSE_BOUND, is("P0", "a"));
    assert_fails(report_on(half_ending_loop(), constant(1), geometric(constant(1))),
                 NQV_CLAUSE_DECREASE, stuck);
    assert_fails(report_on(filling_loop(), is("P0div2", "b"), geometric(is("P0div2", "b"))),
                 NQV_CLAUSE_STEP, stuck);
}
END_TEST

START_TEST(a_subspace_must_be_kept_and_left)
{
    nqv_assertion *zero = is("P0", "b");
    nqv_ranking *inside = nqv_ranking_subspace(context, zero);
    nqv_ranking *all = nqv_ranking_subspace(context, constant(1));
    ck_assert_int_eq(nqv_ranking_kind(passed(report_on(half_ending_loop(), zero, inside))),
                     NQV_RANKING_SUBSPACE);
    assert_fails(report_on(half_ending_loop(), constant(0.5), inside), NQV_CLAUSE_BOUND,
                 is("P1", "b"));
    assert_fails(report_on(half_ending_loop(), zero, all), NQV_CLAUSE_DECREASE,
                 on(ray("11"), "a b"));
    assert_fails(report_on(while_one("a", gate_on("X", "b")), zero, inside), NQV_CLAUSE_STEP,
                 on(ray("10"), "a b"));
}
END_TEST

START_TEST(a_projector_that_does_not_shrink_is_tried_as_a_subspace)
{
    nqv_ranking *checked =
        passed(report_on(filling_loop(), is("P0", "b"), geometric(is("P0", "b"))));
    ck_assert_int_eq(nqv_ranking_kind(checked), NQV_RANKING_SUBSPACE);
}
END_TEST

START_TEST(the_search_finds_rankings_that_check)
{
    nqv_assertion *zero = is("P0", "b");
    passed(report_on(half_ending_loop(), zero, passed(report_on(half_ending_loop(), zero, NULL))));
    assert_fails(report_on(alternating_loop(), constant(1), NULL), NQV_CLAUSE_DECREASE,
                 is("P1", "a"));
    nqv_ranking_report *report = NULL;
    ASSERT_FAILS(nqv_ranking_find(context, skip(), zero, &report), NQV_ERROR_ARGUMENT,
                 "a while loop is needed");
}
END_TEST

/* One round ends the loop with probability 1/2, and what is left never ends. */
START_TEST(weight_that_ends_early_needs_no_subspace)
{
    nqv_program *once = STEPS(gate_on("H", "a"), gate_on("X", "b"));
    nqv_program *loop = while_one("a", if_one("b", skip(), once));
    nqv_assertion *ends = weakest_of(NQV_TOTAL, loop, constant(1));
    passed(report_on(loop, ends, passed(report_on(loop, ends, NULL))));
    ck_assert_int_eq(nqv_ranking_report_verdict(report_on(loop, constant(0.6), NULL)), NQV_UNKNOWN);
}
END_TEST

START_TEST(termination_agrees_with_the_reference)
{
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, 0.05));
    const model *loop =
        draw_loop(_i % 2 ? FAMILY_DEMONIC_LOOPS : FAMILY_PLAIN_LOOPS, draw_between(1, 2));
    const specimen_set *all = set_of(dense_scalar(loop->qubits, 1));
    const meaning *maps = model_meaning(loop);
    double lost = reference_excess(all->members[0], reference_weakest(NQV_TOTAL, maps, all));
    nqv_proof *proof = NULL;
    ASSERT_OK(nqv_terminates(context, loop->handle, &proof));
    if (lost > 1e-3)
        audit_verdict(proof, NQV_REFUTED);
    else if (maps->is_whole && lost < AGREEMENT)
        audit_verdict(proof, NQV_HOLDS);
    audit_proof((triple){NQV_TOTAL, all, loop, all, maps}, proof);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("ranking");
    TCase *tests = core_case(suite, "given");
    tcase_add_test(tests, a_geometric_ranking_gets_its_constants);
    tcase_add_test(tests, explicit_steps_may_end_in_zero);
    tcase_add_test(tests, explicit_steps_fail_each_clause);
    tcase_add_test(tests, a_geometric_ranking_fails_each_clause);
    tcase_add_test(tests, a_subspace_must_be_kept_and_left);
    tcase_add_test(tests, a_projector_that_does_not_shrink_is_tried_as_a_subspace);
    tests = core_case(suite, "found");
    tcase_add_test(tests, the_search_finds_rankings_that_check);
    tcase_add_test(tests, weight_that_ends_early_needs_no_subspace);
    ADD_RANDOM_TEST(tests, termination_agrees_with_the_reference, 24);
    return suite;
}
