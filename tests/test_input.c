/* Input that is wrong, and input that is nearly right. */
#include "support/core_fixture.h"

#define ASSERT_BAD(handle, part) ASSERT_REFUSED(handle, NQV_ERROR_ARGUMENT, part)

static nqv_operator *real_matrix(double a, double b, double c, double d)
{
    return nqv_operator_new(context, 1, (const double[]){a, 0, b, 0, c, 0, d, 0});
}

START_TEST(bad_operators_are_refused)
{
    double entries[8] = {0};
    ASSERT_BAD(real_matrix(1, nan(""), 0, 1), "entry 1 is nan");
    ASSERT_BAD(real_matrix(1, 0, 0, HUGE_VAL), "entry 3 is inf");
    ASSERT_BAD(nqv_operator_new(context, 0, entries), "at least one qubit");
    ASSERT_BAD(nqv_operator_new(context, 1, NULL), "is NULL");
    ASSERT_BAD(builtin("Hadamard"), "no built-in operator named \"Hadamard\"");
    ASSERT_BAD(builtin(NULL), "is NULL");
    ASSERT_BAD(nqv_operator_rx(context, nan("")), "the angle of rx");
    ASSERT_BAD(nqv_operator_sum(context, builtin("X"), builtin("CX")), "on 1 and 2 qubits");
    ASSERT_BAD(nqv_operator_product(context, builtin("CCX"), builtin("X")), "on 3 and 1 qubits");
    ASSERT_BAD(times(nan(""), builtin("X")), "not a finite number");
    ASSERT_BAD(times(1e200, times(1e200, builtin("H"))), "not a finite number");
    ASSERT_BAD(nqv_operator_named(context, builtin("X"), ""), "the name is empty");
    ASSERT_FAILS(nqv_operator_read(context, builtin("CX"), entries, 8), NQV_ERROR_ARGUMENT,
                 "room for 8 doubles, and 32 are needed");
}
END_TEST

START_TEST(huge_sizes_are_refused_before_anything_is_read)
{
    double entries[8] = {0};
    ASSERT_REFUSED(nqv_operator_new(context, 40, entries), NQV_ERROR_LIMIT, "limit");
    ASSERT_REFUSED(nqv_ket_new(context, 64, entries), NQV_ERROR_LIMIT, "limit");
    ASSERT_REFUSED(nqv_operator_identity(context, SIZE_MAX), NQV_ERROR_LIMIT, "past the limit");
    ASSERT_REFUSED(nqv_operator_controlled(context, builtin("X"), SIZE_MAX), NQV_ERROR_LIMIT,
                   "past the limit");
    ck_assert_int_ne(nqv_operator_read(context, nqv_operator_identity(context, 32), entries, 8),
                     NQV_OK);
}
END_TEST

START_TEST(bad_kets_are_refused)
{
    nqv_ket *one = nqv_ket_product(context, "1");
    nqv_ket *two = nqv_ket_product(context, "+-");
    nqv_ket *zero = nqv_ket_scale(context, one, 0, 0);
    double amplitudes[4] = {1, 0, 0, nan("")};
    ASSERT_BAD(nqv_ket_new(context, 1, amplitudes), "entry 1");
    ASSERT_BAD(nqv_ket_product(context, "01x"), "is not 0, 1, + or -");
    ASSERT_BAD(nqv_ket_product(context, ""), "at least one qubit");
    ASSERT_BAD(nqv_ket_sum(context, one, two), "on 1 and 2 qubits");
    ASSERT_BAD(nqv_ket_apply(context, builtin("X"), two), "on 1 and 2 qubits");
    ASSERT_BAD(nqv_operator_outer(context, one, two), "on 1 and 2 qubits");
    ASSERT_BAD(nqv_ket_scale(context, one, 0, HUGE_VAL), "not a finite number");
    ASSERT_BAD(nqv_operator_projector(context, zero), "cannot be normalised");
    ASSERT_BAD(nqv_state_pure(context, zero, "a"), "cannot be normalised");
    ASSERT_FAILS(nqv_ket_read(context, two, amplitudes, 4), NQV_ERROR_ARGUMENT, "8 are needed");
}
END_TEST

START_TEST(messages_name_the_thing_and_the_amount)
{
    nqv_operator *swollen = nqv_operator_named(context, times(1.01, builtin("H")), "W");
    ASSERT_BAD(apply(swollen, "a"),
               "W is not unitary: W†W differs from I by 2.0e-02 (tolerance 1e-07)");
    ASSERT_BAD(is("S", "a"), "S is not hermitian");
    ASSERT_BAD(is("Z", "a"), "Z is not between 0 and I: it has the eigenvalue -1");
    ASSERT_BAD(constant(1.001), "outside by 1.0e-03");
    ASSERT_BAD(nqv_measurement_new(context, builtin("P0"), builtin("Pp")), "is not complete");
    ASSERT_BAD(nqv_measurement_new(context, builtin("P0"), builtin("CX")), "on 1 and 2 qubits");
    ASSERT_BAD(nqv_measurement_projective(context, builtin("Idiv2")),
               "Idiv2 is not a projector: it differs from its square by 2.5e-01");
    ASSERT_BAD(guard("M2"), "no built-in measurement named \"M2\"");
    ASSERT_BAD(nqv_state_new(context, builtin("I"), "a"), "I has the trace 2");
    ASSERT_BAD(nqv_state_new(context, builtin("X"), "a"), "X is not positive");
    ASSERT_BAD(nqv_state_new(context, real_matrix(0.5, 0.1, 0, 0.5), "a"), "not hermitian");
}
END_TEST

START_TEST(every_form_is_validated)
{
    draw_seed(_i);
    size_t qubits = 1 + (size_t)_i % 6;
    const char *listed = register_of(qubits);
    double error = _i % 2 ? 1e-5 : 0.1;
    specimen predicate = draw_predicate(qubits);
    double above = 1 + error - dense_greatest(predicate.matrix);
    double below = -error - dense_least(predicate.matrix);
    specimen_measurement complete = draw_measurement(qubits);
    nqv_operator *first = times(1 + error, nqv_measurement_then(complete.handle));
    nqv_operator *second = times(1 + error, nqv_measurement_else(complete.handle));
    ASSERT_BAD(apply(times(1 - error, draw_unitary(qubits).handle), listed), "not unitary");
    ASSERT_BAD(on(specimen_affine(1, predicate, above).handle, listed), "not between 0 and I");
    ASSERT_BAD(on(specimen_affine(1, predicate, below).handle, listed), "not between 0 and I");
    ASSERT_BAD(on(specimen_affine(1, predicate, error * IMAGINARY_UNIT).handle, listed),
               "not hermitian");
    ASSERT_BAD(nqv_measurement_new(context, first, second), "not complete");
}
END_TEST

START_TEST(bad_lists_of_qubits_are_refused)
{
    ASSERT_BAD(gate_on("CX", "q q"), "the qubit q is repeated");
    ASSERT_BAD(gate_on("CX", "q"), "CX is on 2 qubits, but [q] lists 1");
    ASSERT_BAD(is("P0", "a, b"), "P0 is on 1 qubit, but [a b] lists 2");
    ASSERT_BAD(while_one("a b", skip()), "M10 is on 1 qubit");
    ASSERT_BAD(pure("00", "a"), "lists 1");
    ASSERT_BAD(reset("a 2b"), "\"2b\" is not a qubit's name");
    ASSERT_BAD(reset("a[x]"), "is not a qubit's name");
    ASSERT_BAD(reset(" "), "empty");
    ASSERT_BAD(reset(NULL), "is NULL");
    ASSERT_REFUSED(reset(pool_print("q%0300d", 0)), NQV_ERROR_LIMIT, "301 bytes");
    ASSERT_BAD(nqv_assertion_operator(context, is("Eq01_2", "a b"), 0, "a"), "also lives on [b]");
}
END_TEST

START_TEST(bad_programs_are_refused)
{
    nqv_program *flip = STEPS(gate_on("X", "a"), cut(is("P0", "a")));
    nqv_program *turn = STEPS(gate_on("H", "a"), cut(is("P0", "a")));
    ASSERT_BAD(nqv_program_choice_of(context, &flip, 0), "needs a branch");
    ASSERT_BAD(nqv_program_sequence_of(context, NULL, 2), "is NULL");
    ASSERT_BAD(keeping(constant(1), flip), "a while loop is needed");
    ASSERT_BAD(nqv_program_union(context, &flip, 0), "needs an arm");
    ASSERT_BAD(nqv_program_union(context, ARRAY_OF(nqv_program, flip, turn)), "different programs");
    ASSERT_BAD(nqv_program_union(context, ARRAY_OF(nqv_program, flip, gate_on("X", "a"))),
               "arm 2 of the union does not end in its postcondition");
    ASSERT_BAD(nqv_assertion_member(context, constant(1), 1), "no member 1");
    ASSERT_BAD(nqv_ranking_new(context, both(is("P0", "a"), is("P1", "a"))), "one member, not 2");
    ASSERT_BAD(nqv_ranking_subspace(context, is("P0div2", "a")), "not a projector");
}
END_TEST

START_TEST(bad_settings_are_refused_and_change_nothing)
{
    nqv_guarantee *guarantee = NULL;
    ASSERT_FAILS(nqv_context_set_tolerance(context, 0), NQV_ERROR_ARGUMENT, "from 1e-13 to 0.01");
    ASSERT_FAILS(nqv_context_set_tolerance(context, nan("")), NQV_ERROR_ARGUMENT, "not nan");
    ASSERT_FAILS(nqv_context_set_effort(context, 1e7), NQV_ERROR_ARGUMENT, "must be from");
    ASSERT_FAILS(nqv_context_set_time_limit(context, -1), NQV_ERROR_ARGUMENT, "must be from");
    ASSERT_FAILS(nqv_guarantee_find(context, (nqv_mode)2, skip(), constant(1), &guarantee),
                 NQV_ERROR_ARGUMENT, "neither partial nor total");
    ck_assert_double_eq(nqv_context_tolerance(context), TOLERANCE);
    ck_assert_double_eq(nqv_context_effort(context), 1);
    ck_assert_double_eq(nqv_context_time_limit(context), 0);
}
END_TEST

static specimen in_single_precision(const dense *exact)
{
    dense *rounded = dense_zero(exact->qubits);
    for (size_t i = 0; i < exact->size * exact->size; i++) {
        volatile float real = (float)creal(exact->at[i]);
        volatile float imaginary = (float)cimag(exact->at[i]);
        rounded->at[i] = (double)real + IMAGINARY_UNIT * (double)imaginary;
    }
    return specimen_of(rounded);
}

/* Taken as it is, this gate would lose 3e-8 of the weight each time. */
START_TEST(a_rounded_gate_can_be_repeated)
{
    nqv_operator *rounded = in_single_precision(specimen_builtin("H").matrix).handle;
    nqv_program *many = nqv_program_repeat(context, 100000, apply(rounded, "a"));
    expect(NQV_HOLDS, NQV_TOTAL, is("P0", "a"), many, is("P0", "a"));
    expect(NQV_REFUTED, NQV_TOTAL, is("P0", "a"), STEPS(many, apply(rounded, "a")), is("P0", "a"));
    ck_assert_double_eq_tol(nqv_state_trace(output_of(many, "", pure("1", "a"))), 1, AGREEMENT);
}
END_TEST

static const dense *square_of(const nqv_operator *op)
{
    const dense *matrix = fetch_operator(op);
    return dense_product(dense_adjoint(matrix), matrix);
}

START_TEST(rounded_input_becomes_the_nearest_valid)
{
    const double near = 1e-6;
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_tolerance(context, near));
    size_t qubits = 1 + (size_t)_i % 5;
    const dense *identity = dense_scalar(qubits, 1);
    specimen unitary = in_single_precision(draw_unitary(qubits).matrix);
    nqv_operator *applied = nqv_program_gate(apply(unitary.handle, register_of(qubits)));
    ASSERT_CLOSE(fetch_operator(applied), unitary.matrix, near);
    ASSERT_CLOSE(square_of(applied), identity, ROUNDING);

    const specimen_set *given = set_of(in_single_precision(draw_projector(qubits).matrix).matrix);
    const dense *held = fetch_assertion(given->handle, qubits)->members[0];
    ASSERT_CLOSE(held, given->members[0], near);
    ck_assert(dense_least(held) >= -ROUNDING && dense_greatest(held) <= 1 + ROUNDING);

    specimen_measurement exact = draw_measurement(qubits);
    nqv_measurement *rounded =
        nqv_measurement_new(context, in_single_precision(exact.then_matrix).handle,
                            in_single_precision(exact.else_matrix).handle);
    nqv_measurement *used =
        nqv_program_measurement(nqv_program_while(context, rounded, register_of(qubits), skip()));
    ASSERT_CLOSE(fetch_operator(nqv_measurement_then(used)), exact.then_matrix, near);
    ASSERT_CLOSE(square_of(nqv_measurement_then(used)),
                 dense_affine(-1, square_of(nqv_measurement_else(used)), 1), ROUNDING);
}
END_TEST

START_TEST(a_gate_of_four_digits_needs_a_wider_tolerance)
{
    nqv_operator *typed = real_matrix(0.7071, 0.7071, 0.7071, -0.7071);
    ASSERT_BAD(apply(typed, "a"), "differs from I by 1.9e-05");
    ASSERT_OK(nqv_context_set_tolerance(context, 1e-4));
    nqv_program *many = nqv_program_repeat(context, 1001, apply(typed, "a"));
    expect(NQV_HOLDS, NQV_TOTAL, is("P0", "a"), many, is("Pp", "a"));
    ASSERT_OK(nqv_context_set_tolerance(context, TOLERANCE));
    ASSERT_BAD(apply(typed, "a"), "not unitary");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("input");
    TCase *tests = core_case(suite, "wrong");
    tcase_add_test(tests, bad_operators_are_refused);
    tcase_add_test(tests, huge_sizes_are_refused_before_anything_is_read);
    tcase_add_test(tests, bad_kets_are_refused);
    tcase_add_test(tests, messages_name_the_thing_and_the_amount);
    ADD_RANDOM_TEST(tests, every_form_is_validated, 18);
    tcase_add_test(tests, bad_lists_of_qubits_are_refused);
    tcase_add_test(tests, bad_programs_are_refused);
    tcase_add_test(tests, bad_settings_are_refused_and_change_nothing);
    tests = core_case(suite, "rounded");
    tcase_add_test(tests, a_rounded_gate_can_be_repeated);
    ADD_RANDOM_TEST(tests, rounded_input_becomes_the_nearest_valid, 15);
    tcase_add_test(tests, a_gate_of_four_digits_needs_a_wider_tolerance);
    return suite;
}
