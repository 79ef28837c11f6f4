/* One suite for every row of the table of methods, with the other rows switched off; and for each
 * method a claim of its own kind. */
#include "support/core_fixture.h"
#include "verify/method.h"

#include <string.h>

static triple draw_for_any_method(int number)
{
    static const double violations[] = {-0.3, -0.02, 0, 3 * TOLERANCE, 0.05};
    model_family family = (model_family)(number % 4);
    if (number % 3 == 0)
        return draw_sharp(family);
    return draw_violated(family, violations[draw_below(COUNT_OF(violations))]);
}

START_TEST(no_method_is_wrong_alone)
{
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    triple drawn = draw_for_any_method(_i);
    for (size_t row = 0; method_at(row); row++) {
        context->only_method = method_at(row)->name;
        nqv_proof *proof = audit_triple(drawn);
        ck_assert_str_eq(nqv_proof_method(proof),
                         nqv_proof_verdict(proof) == NQV_UNKNOWN ? "" : context->only_method);
    }
}
END_TEST

static nqv_proof *expect_by(const char *name, nqv_mode mode, const nqv_assertion *pre,
                            const nqv_program *program, const nqv_assertion *post)
{
    nqv_proof *proof = expect(NQV_HOLDS, mode, pre, program, post);
    ck_assert_str_eq(nqv_proof_method(proof), name);
    return proof;
}

static nqv_program *turn(nqv_operator *(*axis)(nqv_context *, double), double angle)
{
    return apply(axis(current, angle), "a");
}

static nqv_program *drifting(uint64_t rounds, double angle)
{
    return nqv_program_repeat(current, rounds,
                              EITHER(turn(nqv_operator_rx, angle), turn(nqv_operator_ry, -angle),
                                     turn(nqv_operator_rz, angle / 3)));
}

static nqv_assertion *diagonal(double zero, double one, const char *qubit_name)
{
    return on(nqv_operator_sum(current, times(zero, builtin("P0")), times(one, builtin("P1"))),
              qubit_name);
}

START_TEST(the_trivial_bound_looks_at_no_scheduler)
{
    nqv_program *program =
        STEPS(drifting(40, 0.3), while_one("a", EITHER(drifting(9, 1), diverge())));
    nqv_proof *proof =
        expect_by("bounds", NQV_PARTIAL, constant(0.3), program, diagonal(0.3, 1, "a"));
    ck_assert_str_eq(nqv_proof_assumption(proof), "");
    expect_by("bounds", NQV_TOTAL, constant(0.3), drifting(40, 0.3), diagonal(0.3, 1, "a"));
}
END_TEST

/* Thirty turns of 0.02 leave at least cos²(0.3) = 0.913 on |0>. */
START_TEST(room_to_spare_pays_for_a_net)
{
    context->only_method = "nets";
    nqv_program *program = STEPS(reset("a"), drifting(30, 0.02));
    nqv_proof *proof = expect_by("nets", NQV_TOTAL, constant(0.6), program, is("P0", "a"));
    ASSERT_MADE(nqv_proof_outline(current, proof, NQV_FORMAT_TEXT));
    ASSERT_OK(nqv_context_set_effort(context, 0.05));
    expect(NQV_UNKNOWN, NQV_TOTAL, constant(0.92), program, is("P0", "a"));
}
END_TEST

START_TEST(a_long_repeat_may_have_any_period)
{
    nqv_program *shift = STEPS(gate_on("SWAP", "a b"), gate_on("SWAP", "b c"));
    nqv_program *round = STEPS(EITHER(skip(), gate_on("Z", "a")), shift);
    const char *ends[] = {"a", "c", "b"};
    nqv_program *program = nqv_program_repeat(current, 150000 + (uint64_t)_i, round);
    ASSERT_OK(nqv_context_set_effort(context, 0.05));
    expect(NQV_HOLDS, NQV_TOTAL, diagonal(0.7, 0, "a"), program, diagonal(0.8, 0.1, ends[_i]));
}
END_TEST

/* One state of b stays in the loop and is only turned. The other leaves slowly. */
START_TEST(a_turned_subspace_is_no_leak)
{
    draw_seed(_i);
    nqv_operator *basis = nqv_operator_product(current, nqv_operator_rz(current, draw_uniform()),
                                               nqv_operator_ry(current, 3 * draw_uniform()));
    nqv_operator *nudge = nqv_operator_rx(current, pow(10, -1 - 2 * draw_uniform()));
    nqv_program *loop =
        while_one("a", STEPS(apply(nqv_operator_adjoint(current, basis), "b"),
                             apply(nqv_operator_controlled(current, nudge, 1), "b a"),
                             apply(nqv_operator_rz(current, 0.5 + 2 * draw_uniform()), "b"),
                             apply(basis, "b")));
    nqv_program *program =
        STEPS(reset("a b"), gate_on("X", "a"), tilt(0.25, "b"), apply(basis, "b"), loop);
    nqv_proof *proof = expect(NQV_HOLDS, NQV_PARTIAL, constant(0.74), program, constant(0));
    ck_assert_ptr_nonnull(strstr(nqv_proof_assumption(proof), "1e-13"));
    nqv_guarantee *bounds = NULL;
    ASSERT_OK(nqv_guarantee_find(current, NQV_PARTIAL, program, constant(0), &bounds));
    ck_assert_double_eq_tol(nqv_guarantee_lower(bounds), 0.75, 1e-4);
}
END_TEST

/* The scheduler may stall for ever, or let a toss decide. */
START_TEST(a_scheduler_may_idle_beside_a_tight_claim)
{
    nqv_program *play = STEPS(gate_on("X", "a"), reset("b"), tilt(0.3, "b"));
    nqv_program *program =
        STEPS(reset("a"), gate_on("X", "a"), while_one("a", EITHER(gate_on("H", "b"), play)));
    nqv_proof *proof = expect(NQV_HOLDS, NQV_PARTIAL, constant(0.7), program, is("P0", "b"));
    ck_assert_str_ne(nqv_proof_assumption(proof), "");
    expect(NQV_REFUTED, NQV_PARTIAL, constant(0.701), program, is("P0", "b"));
    ck_assert_double_eq_tol(
        expectation_of(pure("0", "a"), weakest_of(NQV_PARTIAL, program, is("P0", "b"))), 0.7,
        TOLERANCE);
}
END_TEST

START_TEST(a_loop_that_ends_needs_no_assumption)
{
    nqv_proof *proof = expect(NQV_HOLDS, (nqv_mode)_i, constant(1),
                              while_one("a", gate_on("H", "a")), is("P0", "a"));
    ck_assert_str_eq(nqv_proof_assumption(proof), "");
    proof = expect(NQV_REFUTED, NQV_TOTAL, constant(1), while_one("a", skip()), is("P0", "a"));
    ck_assert_str_ne(nqv_proof_assumption(proof), "");
}
END_TEST

/* A ring of gates has a rate for each pair of its states. With `noisy`, a qubit is also measured.
 */
START_TEST(a_loop_with_many_rates_is_solved)
{
    const char *pairs[] = {"a b", "b c", "c d", "d e", "e f", "f a"};
    nqv_program *body = _i ? nqv_program_measure(current, "c") : skip();
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        body = STEPS(body, tilt(0.1 + 0.13 * (double)i, pairs[i] + 2), gate_on("CH", pairs[i]),
                     gate_on("T", pairs[i] + 2));
    nqv_measurement *away = nqv_measurement_projective(
        current,
        nqv_operator_sum(current, nqv_operator_identity(current, 5), times(-1, ray("00000"))));
    nqv_program *program = STEPS(reset("a b c d e f"), gate_on("X", "a"),
                                 nqv_program_while(current, away, "a b c d e", body));
    double truth = expectation_of(output_of(program, "", pure("0", "a")), is("P0", "f"));
    expect(NQV_HOLDS, NQV_TOTAL, constant(truth - 1e-5), program, is("P0", "f"));
    expect(NQV_REFUTED, NQV_PARTIAL, constant(truth + 1e-5), program, is("P0", "f"));
}
END_TEST

START_TEST(an_unknown_says_why_each_method_gave_up)
{
    nqv_program *loop = while_one("a", EITHER(tilt(1e-15, "a"), skip()));
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    const char *reason = nqv_proof_reason(
        expect(NQV_UNKNOWN, NQV_PARTIAL, on(times(0.5, builtin("P1")), "a"), loop, constant(0)));
    ck_assert_ptr_nonnull(strstr(reason, "\n  preconditions: "));
    ck_assert_ptr_nonnull(strstr(reason, "\n  support: "));
}
END_TEST

START_TEST(an_invariant_that_is_too_strong_is_named)
{
    nqv_program *loop =
        nqv_program_at(current, keeping(is("P0", "b"), while_one("a", gate_on("H", "a"))), 7, 1);
    nqv_proof *proof = expect(NQV_UNKNOWN, NQV_PARTIAL, constant(1), loop, is("P0", "a"));
    ck_assert_ptr_nonnull(strstr(nqv_proof_reason(proof), "the hint inv of the loop at line 7"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("methods");
    TCase *tests = core_case(suite, "shared");
    ADD_RANDOM_TEST(tests, no_method_is_wrong_alone, 36);
    tests = core_case(suite, "kinds");
    tcase_add_test(tests, the_trivial_bound_looks_at_no_scheduler);
    tcase_add_test(tests, room_to_spare_pays_for_a_net);
    tcase_add_loop_test(tests, a_long_repeat_may_have_any_period, 0, 3);
    ADD_RANDOM_TEST(tests, a_turned_subspace_is_no_leak, 12);
    tcase_add_test(tests, a_scheduler_may_idle_beside_a_tight_claim);
    tcase_add_loop_test(tests, a_loop_that_ends_needs_no_assumption, 0, 2);
    tcase_add_loop_test(tests, a_loop_with_many_rates_is_solved, 0, 2);
    tests = core_case(suite, "reasons");
    tcase_add_test(tests, an_unknown_says_why_each_method_gave_up);
    tcase_add_test(tests, an_invariant_that_is_too_strong_is_named);
    return suite;
}
