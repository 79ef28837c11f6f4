/* Runs and denotations, against the reference and against wp. */
#include "support/core_fixture.h"

static nqv_semantics *semantics_of(const nqv_program *program, const char *qubits, size_t depth)
{
    nqv_semantics *semantics = NULL;
    ASSERT_OK(nqv_denote(context, program, qubits, depth, &semantics));
    return semantics;
}

START_TEST(runs_match_the_reference)
{
    draw_seed(_i);
    triple claim = draw_triple((model_family)(_i % 3));
    size_t qubits = claim.program->qubits;
    for (size_t i = 0; i < claim.maps->count; i++) {
        specimen_state input = draw_state(qubits);
        nqv_state *output =
            output_of(claim.program->handle, claim.maps->schedulers[i], input.handle);
        const dense *expected = flow_forward(claim.maps->maps[i], input.matrix);
        ASSERT_CLOSE(fetch_state(output, qubits), expected, _i % 3 ? TOLERANCE : AGREEMENT);
        ck_assert_double_eq_tol(nqv_state_trace(output), dense_trace(expected), TOLERANCE);
    }
}
END_TEST

START_TEST(runs_are_dual_to_wp)
{
    draw_seed(_i);
    triple claim = draw_triple(_i % 2 ? FAMILY_PLAIN_LOOPS : FAMILY_LOOP_FREE);
    nqv_state *input = draw_state(claim.program->qubits).handle;
    double least = 1;
    for (size_t i = 0; i < claim.maps->count; i++) {
        nqv_state *output = output_of(claim.program->handle, claim.maps->schedulers[i], input);
        double lost =
            claim.mode == NQV_TOTAL ? 0 : nqv_state_trace(input) - nqv_state_trace(output);
        least = fmin(least, expectation_of(output, claim.post->handle) + lost);
    }
    nqv_assertion *pre = weakest_of(claim.mode, claim.program->handle, claim.post->handle);
    ck_assert_double_eq_tol(expectation_of(input, pre), least, TOLERANCE);
}
END_TEST

static const dense *choi_of(const flow *map, size_t qubits)
{
    const dense *choi = dense_zero(2 * qubits);
    size_t mark = pool_mark();
    for (size_t i = 0; i < (size_t)1 << qubits; i++)
        for (size_t j = 0; j < (size_t)1 << qubits; j++) {
            const dense *unit = dense_unit(qubits, i, j);
            choi = pool_keep(
                mark, dense_combine(1, choi, 1, dense_tensor(unit, flow_forward(map, unit))));
        }
    return choi;
}

/* The map of the Kraus operators, which are on the listed qubits. */
static const flow *from_kraus(const nqv_superoperator *map, const char *listed, size_t qubits)
{
    const flow *sum = flow_kraus(dense_zero(qubits));
    for (size_t i = 0; i < nqv_superoperator_kraus_count(map); i++) {
        const dense *kraus = fetch_operator(nqv_superoperator_kraus(map, i));
        sum = flow_plus(sum, flow_kraus(dense_extend(kraus, listed, qubits)));
    }
    return sum;
}

static void assert_member(const nqv_superoperator *map, const model *program, const char *listed)
{
    size_t qubits = program->qubits;
    const flow *expected =
        model_resolve(program, nqv_scheduler_text(context, nqv_superoperator_scheduler(map)));
    specimen_state state = draw_state(qubits);
    const dense *output = flow_forward(expected, state.matrix);
    ASSERT_CLOSE(fetch_state(nqv_superoperator_apply(context, map, state.handle), qubits), output,
                 TOLERANCE);
    ASSERT_CLOSE(flow_forward(from_kraus(map, listed, qubits), state.matrix), output, TOLERANCE);
    const specimen_set *post = draw_assertion(2, qubits);
    const specimen_set *pre =
        fetch_assertion(nqv_superoperator_adjoint(context, map, post->handle), qubits);
    ck_assert_uint_eq(pre->count, 2);
    for (size_t i = 0; i < 2; i++)
        ASSERT_CLOSE(pre->members[i], flow_backward(expected, post->members[i]), TOLERANCE);
    ASSERT_CLOSE(fetch_operator(nqv_superoperator_choi(context, map)),
                 choi_of(from_kraus(map, register_of(qubits), qubits), qubits), AGREEMENT);
}

START_TEST(denotations_match_the_reference)
{
    draw_seed(_i);
    size_t qubits = draw_between(1, _i % 4 ? 2 : 3);
    const model *program = draw_model(_i % 3 ? FAMILY_LOOP_FREE : FAMILY_PLAIN_LOOPS, qubits);
    const char *listed = draw_qubits(qubits, qubits);
    nqv_semantics *semantics = semantics_of(program->handle, listed, 0);
    ck_assert_double_le(nqv_semantics_pending(semantics), TOLERANCE);
    specimen_set *found = set_empty();
    for (size_t i = 0; i < nqv_semantics_count(semantics); i++) {
        nqv_superoperator *map = nqv_semantics_member(semantics, i);
        assert_member(map, program, listed);
        const dense *choi = choi_of(from_kraus(map, listed, qubits), qubits);
        for (size_t j = 0; j < i; j++)
            ck_assert_double_gt(dense_distance(choi, found->members[j]), 1e-14);
        specimens_add(found, choi);
    }
    const meaning *maps = model_meaning(program);
    specimen_set *expected = set_empty();
    for (size_t i = 0; i < maps->count; i++)
        specimens_add(expected, choi_of(maps->maps[i], qubits));
    audit_among(expected, found, TOLERANCE);
}
END_TEST

/* Whatever a scheduler does past the depth, it adds at most the pending weight to some member. */
START_TEST(a_cut_off_loop_accounts_for_its_weight)
{
    draw_seed(_i);
    size_t qubits = draw_between(1, 2);
    const model *loop = draw_loop(FAMILY_DEMONIC_LOOPS, qubits);
    nqv_semantics *semantics = semantics_of(loop->handle, register_of(qubits), draw_between(1, 4));
    specimen_state input = draw_state(qubits);
    const meaning *maps = model_meaning(loop);
    for (size_t i = 0; i < maps->count; i++) {
        const dense *whole = flow_forward(maps->maps[i], input.matrix);
        double missing = HUGE_VAL;
        for (size_t j = 0; j < nqv_semantics_count(semantics); j++) {
            nqv_superoperator *map = nqv_semantics_member(semantics, j);
            const dense *part =
                fetch_state(nqv_superoperator_apply(context, map, input.handle), qubits);
            if (dense_excess(part, whole) <= TOLERANCE)
                missing = fmin(missing, dense_trace(whole) - dense_trace(part));
        }
        ck_assert_double_le(missing, nqv_semantics_pending(semantics) + TOLERANCE);
    }
}
END_TEST

START_TEST(equal_maps_count_once)
{
    nqv_program *dephasings =
        EITHER(nqv_program_measure(context, "a"),
               nqv_program_if(context, coin(0.5), "a", skip(), gate_on("Z", "a")));
    ck_assert_uint_eq(nqv_semantics_count(semantics_of(dephasings, "a", 0)), 1);
    nqv_program *phases =
        EITHER(gate_on("Z", "a"), apply(nqv_operator_rz(context, M_PI), "a"), skip());
    nqv_semantics *semantics = semantics_of(phases, "b a", 0);
    ck_assert_uint_eq(nqv_semantics_count(semantics), 2);
    ck_assert_ptr_null(nqv_semantics_member(semantics, 2));
}
END_TEST

START_TEST(abort_has_no_kraus_operator)
{
    nqv_superoperator *map = nqv_semantics_member(semantics_of(diverge(), "a", 0), 0);
    ck_assert_uint_eq(nqv_superoperator_kraus_count(map), 0);
    ASSERT_CLOSE(fetch_operator(nqv_superoperator_choi(context, map)), dense_zero(2), 0);
    ck_assert_double_eq(nqv_state_trace(nqv_superoperator_apply(context, map, pure("+", "a"))), 0);
}
END_TEST

START_TEST(a_map_acts_on_part_of_a_larger_state)
{
    nqv_superoperator *map = nqv_semantics_member(semantics_of(gate_on("X", "a"), "a", 0), 0);
    nqv_state *pair = output_of(gate_on("CX", "b a"), "", pure("+", "b"));
    nqv_state *output = nqv_superoperator_apply(context, map, pair);
    ck_assert_double_eq_tol(expectation_of(output, is("Neq01_2", "a b")), 1, ROUNDING);
    assert_equivalent(nqv_superoperator_adjoint(context, map, is("Neq01_2", "c a")),
                      is("Eq01_2", "a c"));
}
END_TEST

START_TEST(weight_that_never_leaves_is_not_pending)
{
    nqv_state *output = output_of(while_one("a", gate_on("H", "b")), "", pure("+", "a"));
    ck_assert_double_eq_tol(nqv_state_trace(output), 0.5, AGREEMENT);
}
END_TEST

START_TEST(the_list_must_cover_the_program)
{
    nqv_semantics *semantics = NULL;
    ASSERT_FAILS(nqv_denote(context, gate_on("CX", "a b"), "a", 0, &semantics), NQV_ERROR_ARGUMENT,
                 "also acts on [b]");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("semantics");
    TCase *tests = core_case(suite, "random");
    ADD_RANDOM_TEST(tests, runs_match_the_reference, 60);
    ADD_RANDOM_TEST(tests, runs_are_dual_to_wp, 20);
    ADD_RANDOM_TEST(tests, denotations_match_the_reference, 24);
    ADD_RANDOM_TEST(tests, a_cut_off_loop_accounts_for_its_weight, 12);
    tests = core_case(suite, "examples");
    tcase_add_test(tests, equal_maps_count_once);
    tcase_add_test(tests, abort_has_no_kraus_operator);
    tcase_add_test(tests, a_map_acts_on_part_of_a_larger_state);
    tcase_add_test(tests, weight_that_never_leaves_is_not_pending);
    tcase_add_test(tests, the_list_must_cover_the_program);
    return suite;
}
