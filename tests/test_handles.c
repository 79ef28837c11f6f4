/* The conventions of the API: NULL, the first error, ownership, and what a program tells. */
#include "support/core_fixture.h"

/* One valid handle of each kind, or none at all. */
typedef struct kit {
    nqv_operator *op;
    nqv_ket *ket;
    nqv_measurement *measurement;
    nqv_assertion *assertion;
    nqv_state *state;
    nqv_program *program;
    nqv_scheduler *scheduler;
    nqv_ranking *ranking;
    nqv_proof *proof;
} kit;

static kit kit_new(void)
{
    return (kit){builtin("I"),
                 nqv_ket_product(current, "0"),
                 guard("M10"),
                 is("P0", "a"),
                 pure("0", "a"),
                 while_one("a", skip()),
                 nqv_scheduler_new(current, ""),
                 nqv_ranking_new(current, constant(1)),
                 nqv_rule_abort(current)};
}

static void assert_all_null(const void *const *results, int count)
{
    for (int i = 0; i < count; i++)
        ck_assert_msg(results[i] == NULL, "call %d gave a result", i);
}

static void assert_algebra_fails(nqv_context *ctx, kit good, kit bad)
{
    const void *results[] = {nqv_operator_diagonal(ctx, bad.ket),
                             nqv_operator_projector(ctx, bad.ket),
                             nqv_operator_outer(ctx, good.ket, bad.ket),
                             nqv_operator_sum(ctx, good.op, bad.op),
                             nqv_operator_scale(ctx, bad.op, 1, 0),
                             nqv_operator_product(ctx, bad.op, good.op),
                             nqv_operator_tensor(ctx, good.op, bad.op),
                             nqv_operator_adjoint(ctx, bad.op),
                             nqv_operator_controlled(ctx, bad.op, 1),
                             nqv_operator_named(ctx, bad.op, "U"),
                             nqv_operator_text(ctx, bad.op),
                             nqv_ket_sum(ctx, good.ket, bad.ket),
                             nqv_ket_scale(ctx, bad.ket, 1, 0),
                             nqv_ket_tensor(ctx, bad.ket, good.ket),
                             nqv_ket_apply(ctx, bad.op, good.ket),
                             nqv_ket_text(ctx, bad.ket),
                             nqv_measurement_new(ctx, good.op, bad.op),
                             nqv_measurement_projective(ctx, bad.op),
                             nqv_measurement_named(ctx, bad.measurement, "M"),
                             nqv_assertion_new(ctx, bad.op, "a"),
                             nqv_assertion_union(ctx, good.assertion, bad.assertion),
                             nqv_assertion_member(ctx, bad.assertion, 0),
                             nqv_assertion_qubits(ctx, bad.assertion),
                             nqv_assertion_operator(ctx, bad.assertion, 0, "a"),
                             nqv_assertion_text(ctx, bad.assertion),
                             nqv_state_new(ctx, bad.op, "a"),
                             nqv_state_pure(ctx, bad.ket, "a"),
                             nqv_state_qubits(ctx, bad.state),
                             nqv_state_operator(ctx, bad.state, "a"),
                             nqv_state_text(ctx, bad.state)};
    assert_all_null(results, COUNT_OF(results));
}

static void assert_programs_fail(nqv_context *ctx, kit good, kit bad)
{
    nqv_program *parts[] = {good.program, bad.program};
    const void *results[] = {nqv_program_apply(ctx, bad.op, "a"),
                             nqv_program_sequence(ctx, good.program, bad.program),
                             nqv_program_sequence_of(ctx, parts, 2),
                             nqv_program_choice(ctx, bad.program, good.program),
                             nqv_program_choice_of(ctx, parts, 2),
                             nqv_program_if(ctx, bad.measurement, "a", parts[0], parts[0]),
                             nqv_program_if(ctx, good.measurement, "a", parts[0], parts[1]),
                             nqv_program_while(ctx, good.measurement, "a", bad.program),
                             nqv_program_repeat(ctx, 0, bad.program),
                             nqv_program_with_invariant(ctx, good.program, bad.assertion),
                             nqv_program_with_ranking(ctx, good.program, bad.ranking),
                             nqv_program_cut(ctx, bad.assertion),
                             nqv_program_union(ctx, &bad.program, 1),
                             nqv_program_lemma(ctx, bad.proof),
                             nqv_program_at(ctx, bad.program, 1, 1),
                             nqv_program_targets(ctx, bad.program),
                             nqv_program_qubits(ctx, bad.program),
                             nqv_program_text(ctx, bad.program),
                             nqv_scheduler_text(ctx, bad.scheduler),
                             nqv_scheduler_describe(ctx, bad.scheduler, good.program),
                             nqv_ranking_new(ctx, bad.assertion),
                             nqv_ranking_with_steps(ctx, &bad.assertion, 1, good.assertion),
                             nqv_ranking_subspace(ctx, bad.assertion)};
    assert_all_null(results, COUNT_OF(results));
}

static void assert_rules_fail(nqv_context *ctx, kit good, kit bad)
{
    nqv_proof *premises[] = {good.proof, bad.proof};
    const void *results[] = {
        nqv_rule_skip(ctx, bad.assertion),
        nqv_rule_init(ctx, "a", bad.assertion),
        nqv_rule_unit(ctx, bad.op, "a", good.assertion),
        nqv_rule_seq(ctx, premises, 2),
        nqv_rule_ndet(ctx, premises, 2),
        nqv_rule_union(ctx, premises, 2),
        nqv_rule_meas(ctx, bad.measurement, "a", good.proof, good.proof),
        nqv_rule_loop_invariant(ctx, bad.measurement, "a", good.assertion, good.assertion),
        nqv_rule_while(ctx, good.measurement, "a", bad.proof, good.assertion),
        nqv_rule_while_total(ctx, good.measurement, "a", good.proof, good.assertion, bad.ranking),
        nqv_rule_imp(ctx, good.assertion, good.proof, bad.assertion),
        nqv_rule_weaken(ctx, bad.proof),
        nqv_proof_premise(ctx, bad.proof, 0),
        nqv_proof_pre_order(ctx, bad.proof),
        nqv_proof_post_order(ctx, bad.proof)};
    assert_all_null(results, COUNT_OF(results));
}

static void assert_computations_fail(nqv_context *ctx, kit good, kit bad, nqv_status expected)
{
    kit out = good;
    double number = 0;
    nqv_order *order = NULL;
    nqv_semantics *semantics = NULL;
    nqv_guarantee *guarantee = NULL;
    nqv_refinement *refinement = NULL;
    nqv_ranking_report *report = NULL;
    const nqv_status statuses[] = {
        nqv_operator_read(ctx, bad.op, &number, 1),
        nqv_ket_read(ctx, bad.ket, &number, 1),
        nqv_expectation(ctx, bad.state, good.assertion, &number),
        nqv_order_decide(ctx, good.assertion, bad.assertion, &order),
        nqv_wp(ctx, bad.program, good.assertion, &out.assertion),
        nqv_wlp(ctx, good.program, bad.assertion, &out.assertion),
        nqv_wp_bounds(ctx, NQV_TOTAL, bad.program, good.assertion, 1, &out.assertion,
                      &out.assertion),
        nqv_run(ctx, good.program, bad.scheduler, good.state, &out.state, NULL),
        nqv_denote(ctx, bad.program, "a", 1, &semantics),
        nqv_verify_partial(ctx, bad.assertion, good.program, good.assertion, &out.proof),
        nqv_verify_total(ctx, good.assertion, bad.program, good.assertion, &out.proof),
        nqv_terminates(ctx, bad.program, &out.proof),
        nqv_terminates_from(ctx, bad.assertion, good.program, &out.proof),
        nqv_guarantee_find(ctx, NQV_TOTAL, good.program, bad.assertion, &guarantee),
        nqv_refines(ctx, NQV_TOTAL, good.program, bad.program, &refinement),
        nqv_ranking_check(ctx, good.program, good.assertion, bad.ranking, &report),
        nqv_ranking_find(ctx, bad.program, good.assertion, &report),
        nqv_proof_check(ctx, bad.proof)};
    for (int i = 0; i < COUNT_OF(statuses); i++)
        ck_assert_msg(statuses[i] == expected, "call %d gave status %d", i, (int)statuses[i]);
    const void *results[] = {out.assertion, out.state, out.proof,  order,
                             semantics,     guarantee, refinement, report};
    assert_all_null(results, COUNT_OF(results));
}

static void assert_everything_fails(nqv_context *ctx, kit good, kit bad, nqv_status expected)
{
    assert_algebra_fails(ctx, good, bad);
    assert_programs_fail(ctx, good, bad);
    assert_rules_fail(ctx, good, bad);
    assert_computations_fail(ctx, good, bad, expected);
}

START_TEST(null_propagates_and_keeps_the_first_error)
{
    kit good = kit_new();
    ck_assert_ptr_null(builtin("First"));
    assert_everything_fails(context, good, (kit){0}, NQV_ERROR_ARGUMENT);
    assert_error(NQV_ERROR_ARGUMENT, "\"First\"");
    ASSERT_REFUSED(times(2, NULL), NQV_ERROR_ARGUMENT, "a handle is NULL");
}
END_TEST

START_TEST(a_null_context_is_out_of_memory)
{
    current = NULL;
    kit none = kit_new();
    const void *results[] = {none.op,      none.ket,       none.measurement, none.assertion,
                             none.program, none.scheduler, none.proof,       reset("a")};
    assert_all_null(results, COUNT_OF(results));
    assert_everything_fails(NULL, none, none, NQV_ERROR_MEMORY);
    ck_assert_int_eq(nqv_context_status(NULL), NQV_ERROR_MEMORY);
    ck_assert_int_eq(nqv_context_set_tolerance(NULL, 1e-6), NQV_ERROR_MEMORY);
    assert_contains(nqv_context_error(NULL), "memory");
    nqv_context_cancel(NULL);
    nqv_context_clear_error(NULL);
    nqv_context_free(NULL);
}
END_TEST

START_TEST(handles_of_another_context_are_refused)
{
    kit good = kit_new();
    current = nqv_context_new();
    assert_everything_fails(context, good, kit_new(), NQV_ERROR_ARGUMENT);
    assert_error(NQV_ERROR_ARGUMENT, "another context");
    ck_assert_int_eq(nqv_context_status(current), NQV_OK);
    nqv_context_free(current);
}
END_TEST

START_TEST(an_error_stays_until_it_is_read)
{
    ck_assert_str_eq(nqv_context_error(context), "");
    ck_assert_ptr_null(builtin("First"));
    ck_assert_ptr_null(builtin("Second"));
    ck_assert_ptr_nonnull(builtin("X"));
    assert_contains(nqv_context_error(context), "\"First\"");
    ck_assert_ptr_null(builtin("Third"));
    assert_contains(nqv_context_error(context), "\"Third\"");
    ck_assert_ptr_null(builtin("Fourth"));
    ASSERT_FAILS(nqv_context_set_effort(context, -1), NQV_ERROR_ARGUMENT, "effort");
    ck_assert_int_eq(nqv_context_status(context), NQV_OK);
}
END_TEST

START_TEST(a_failed_precondition_does_not_ask_for_the_weakest)
{
    nqv_proof *proof = NULL;
    ASSERT_FAILS(nqv_verify_total(context, is("P2", "a"), skip(), constant(1), &proof),
                 NQV_ERROR_ARGUMENT, "\"P2\"");
    ASSERT_FAILS(nqv_verify_total(context, constant(1), skip(), constant(1), NULL),
                 NQV_ERROR_ARGUMENT, "NULL");
    expect(NQV_HOLDS, NQV_TOTAL, NULL, skip(), constant(1));
}
END_TEST

START_TEST(accessors_of_null_give_nothing)
{
    const void *results[] = {nqv_operator_name(NULL),        nqv_measurement_name(NULL),
                             nqv_measurement_then(NULL),     nqv_program_part(NULL, 0),
                             nqv_program_gate(NULL),         nqv_program_assertion(NULL),
                             nqv_order_state(NULL),          nqv_proof_pre(NULL),
                             nqv_proof_where(NULL),          nqv_proof_state(NULL),
                             nqv_proof_ranking(NULL),        nqv_ranking_step(NULL, 0),
                             nqv_ranking_report_state(NULL), nqv_semantics_member(NULL, 0),
                             nqv_guarantee_proof(NULL),      nqv_refinement_counterexample(NULL)};
    assert_all_null(results, COUNT_OF(results));
    ck_assert(!nqv_operator_qubit_count(NULL) && !nqv_ket_qubit_count(NULL) &&
              !nqv_assertion_count(NULL) && !nqv_program_statement(NULL) &&
              !nqv_order_verdict(NULL) && !nqv_proof_verdict(NULL) && !nqv_ranking_kind(NULL) &&
              !nqv_semantics_count(NULL) && !nqv_refinement_verdict(NULL));
}
END_TEST

START_TEST(what_was_built_outlives_its_parts)
{
    nqv_operator *flip = nqv_operator_rx(context, M_PI);
    nqv_program *step = apply(flip, "a");
    nqv_program *program = EITHER(skip(), step);
    nqv_assertion *zero = is("P0", "a");
    nqv_operator_release(flip);
    nqv_program_release(step);
    nqv_proof *proof = expect(NQV_REFUTED, NQV_TOTAL, zero, program, zero);
    nqv_program_release(program);
    nqv_assertion_release(zero);
    ASSERT_OK(nqv_proof_check(context, proof));
    nqv_state *state = nqv_proof_state(proof);
    nqv_proof_release(proof);
    ck_assert_double_eq_tol(expectation_of(state, is("P0", "a")), 1, ROUNDING);
}
END_TEST

START_TEST(a_program_tells_its_parts)
{
    nqv_program *body = nqv_program_repeat(context, 7, gate_on("CX", "c,b"));
    nqv_program *loop = nqv_program_at(context, keeping(is("Pp", "d"), while_one("a", body)), 3, 9);
    ck_assert_int_eq(nqv_program_statement(loop), NQV_STATEMENT_WHILE);
    ck_assert(nqv_program_line(loop) == 3 && nqv_program_column(loop) == 9);
    ck_assert_str_eq(nqv_program_targets(context, loop), "a");
    ck_assert_uint_eq(strlen(nqv_program_qubits(context, loop)), strlen("a b c"));
    ck_assert_str_eq(nqv_measurement_name(nqv_program_measurement(loop)), "M10");
    assert_equivalent(nqv_program_assertion(loop), is("Pp", "d"));
    ck_assert_uint_eq(nqv_program_part_count(loop), 1);
    ck_assert_ptr_null(nqv_program_part(loop, 1));
    ck_assert_ptr_null(nqv_program_gate(loop));
    nqv_program *repeat = nqv_program_part(loop, 0);
    ck_assert_uint_eq(nqv_program_rounds(repeat), 7);
    ck_assert_str_eq(nqv_program_targets(context, nqv_program_part(repeat, 0)), "c b");
    ck_assert_str_eq(nqv_operator_name(nqv_program_gate(nqv_program_part(repeat, 0))), "CX");
    ck_assert_int_eq(nqv_program_statement(nqv_program_sequence_of(context, &body, 0)),
                     NQV_STATEMENT_SKIP);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("handles");
    TCase *tests = core_case(suite, "errors");
    tcase_add_test(tests, null_propagates_and_keeps_the_first_error);
    tcase_add_test(tests, a_null_context_is_out_of_memory);
    tcase_add_test(tests, handles_of_another_context_are_refused);
    tcase_add_test(tests, an_error_stays_until_it_is_read);
    tcase_add_test(tests, a_failed_precondition_does_not_ask_for_the_weakest);
    tests = core_case(suite, "accessors");
    tcase_add_test(tests, accessors_of_null_give_nothing);
    tcase_add_test(tests, what_was_built_outlives_its_parts);
    tcase_add_test(tests, a_program_tells_its_parts);
    return suite;
}
