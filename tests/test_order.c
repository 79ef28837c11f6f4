/* The order ⊑inf: every verdict comes with evidence that the reference accepts. */
#include "support/core_fixture.h"

static nqv_verdict audited(const specimen_set *lower, const specimen_set *upper)
{
    nqv_order *order = order_of(lower->handle, upper->handle);
    audit_order(order, lower, upper);
    return nqv_order_verdict(order);
}

START_TEST(random_assertions_are_decided)
{
    draw_seed(_i);
    size_t qubits = draw_register(FAMILY_LOOP_FREE);
    const specimen_set *lower = draw_assertion(draw_between(1, qubits < 6 ? 8 : 3), qubits);
    audited(lower, draw_assertion(draw_between(1, 3), qubits));
}
END_TEST

/* Members that average to the centre, and that a state of full rank cannot tell from it. So they
 * lie below the centre with nothing to spare, and no one of them does alone. */
static specimen_set *draw_around(const dense *centre, size_t count)
{
    size_t qubits = centre->qubits;
    specimen_set *set = set_empty();
    const dense *rest = dense_zero(qubits);
    for (size_t i = 0; i < count; i++) {
        const dense *offset = draw_assertion(1, qubits)->members[0];
        offset = dense_affine(1, offset, -dense_trace(offset) / (double)offset->size);
        offset = i + 1 < count ? dense_affine(0.3 / (double)count, offset, 0) : rest;
        rest = dense_combine(1, rest, -1, offset);
        set_place(set, specimen_of(dense_combine(1, centre, 1, offset)), register_of(qubits),
                  qubits);
    }
    return set;
}

START_TEST(mixtures_are_found_at_the_threshold)
{
    draw_seed(_i);
    size_t qubits = 1 + (size_t)_i % 6;
    const dense *centre = dense_affine(0.3, draw_assertion(1, qubits)->members[0], 0.35);
    const specimen_set *lower = draw_around(centre, draw_between(2, _i % 5 || qubits > 4 ? 6 : 60));
    ck_assert_int_eq(audited(lower, set_of(centre)), NQV_HOLDS);
    ck_assert_int_eq(audited(lower, set_of(dense_affine(1, centre, -0.3 * TOLERANCE))), NQV_HOLDS);
    ck_assert_int_eq(audited(lower, set_of(dense_affine(1, centre, -3 * TOLERANCE))), NQV_REFUTED);
}
END_TEST

/* Bisection brings the two assertions as close as the tolerance allows, with every step audited. */
START_TEST(structured_members_are_decided_up_to_the_threshold)
{
    draw_seed(_i);
    size_t qubits = 2 + (size_t)_i % 4;
    const specimen_set *lower = draw_assertion(draw_between(2, 5), qubits);
    specimen shape = draw_predicate(qubits);
    double refuted = 0;
    double holds = 1;
    while (holds - refuted > 10 * TOLERANCE) {
        double middle = (holds + refuted) / 2;
        specimen upper = middle < 0.5 ? specimen_affine(2 * middle, shape, 0)
                                      : specimen_affine(2 - 2 * middle, shape, 2 * middle - 1);
        const specimen_set *set = set_place(set_empty(), upper, register_of(qubits), qubits);
        nqv_order *order = order_of(lower->handle, set->handle);
        if (nqv_order_verdict(order) == NQV_UNKNOWN) {
            ck_assert_double_eq_tol(nqv_order_excess(order), TOLERANCE, TOLERANCE / 2);
            break;
        }
        audit_order(order, lower, set);
        *(nqv_order_verdict(order) == NQV_HOLDS ? &holds : &refuted) = middle;
    }
}
END_TEST

START_TEST(two_projectors_lie_below_their_mean_only_together)
{
    nqv_order *order = order_of(both(is("P0", "a"), is("P1", "a")), is("Idiv2", "b"));
    ck_assert_int_eq(nqv_order_verdict(order), NQV_HOLDS);
    ck_assert_double_eq_tol(nqv_order_weight(order, 0, 0), 0.5, TOLERANCE);
    ck_assert_double_eq(nqv_order_weight(order, 1, 0), 0);
    ck_assert_double_eq(nqv_order_weight(order, 0, 2), 0);
    ck_assert_int_eq(nqv_order_verdict(order_of(is("P0", "a"), is("Idiv2", "b"))), NQV_REFUTED);
}
END_TEST

/* Only the maximally mixed state satisfies all six projectors of the Pauli bases by half. */
START_TEST(a_witness_may_have_to_be_mixed)
{
    specimen_set *lower = set_empty();
    for (size_t i = 0; i < 6; i++) {
        specimen pauli = specimen_builtin((const char *[]){"X", "Y", "Z"}[i / 2]);
        set_place(lower, specimen_affine(i % 2 ? 0.5 : -0.5, pauli, 0.5), "a", 1);
    }
    ck_assert_int_eq(audited(lower, set_of(dense_scalar(1, 0.499))), NQV_REFUTED);
}
END_TEST

START_TEST(the_tolerance_moves_the_threshold)
{
    nqv_assertion *lower = both(is("Pp", "a"), is("Pm", "a"));
    ASSERT_OK(nqv_context_set_tolerance(context, 1e-3));
    ck_assert_int_eq(nqv_order_verdict(order_of(lower, constant(0.4995))), NQV_HOLDS);
    ASSERT_OK(nqv_context_set_tolerance(context, 1e-10));
    ck_assert_int_eq(nqv_order_verdict(order_of(lower, constant(0.5 - 1e-9))), NQV_REFUTED);
    ck_assert_int_eq(nqv_order_verdict(order_of(lower, constant(0.5))), NQV_HOLDS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("order");
    TCase *tests = core_case(suite, "random");
    ADD_RANDOM_TEST(tests, random_assertions_are_decided, 40);
    ADD_RANDOM_TEST(tests, mixtures_are_found_at_the_threshold, 18);
    ADD_RANDOM_TEST(tests, structured_members_are_decided_up_to_the_threshold, 8);
    tests = core_case(suite, "examples");
    tcase_add_test(tests, two_projectors_lie_below_their_mean_only_together);
    tcase_add_test(tests, a_witness_may_have_to_be_mixed);
    tcase_add_test(tests, the_tolerance_moves_the_threshold);
    return suite;
}
