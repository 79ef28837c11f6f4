/* Operators, kets, measurements, assertions and states, in every form, against full matrices. */
#include "support/core_fixture.h"

#include "operator/operator.h"

static void assert_same(specimen found)
{
    double size = dense_distance(found.matrix, dense_zero(found.matrix->qubits));
    ASSERT_MADE(found.handle);
    ASSERT_CLOSE(fetch_operator(found.handle), found.matrix, 100 * ROUNDING * fmax(size, 1));
}

START_TEST(algebra_matches_full_matrices)
{
    draw_seed(_i);
    size_t qubits = 1 + (size_t)_i % 6;
    specimen a = draw_operator(qubits);
    specimen b = draw_operator(qubits);
    specimen small = draw_operator(draw_between(1, qubits < 5 ? 2 : 1));
    assert_same(a);
    assert_same(specimen_sum(a, b));
    assert_same(specimen_product(a, b));
    assert_same(specimen_adjoint(a));
    assert_same(specimen_affine(0.5 - IMAGINARY_UNIT, b, draw_one_in(2) ? 0 : draw_gaussian()));
    assert_same(draw_one_in(2) ? specimen_tensor(a, small) : specimen_tensor(small, a));
    assert_same(specimen_controlled(b, 1));
    assert_same(specimen_sum(a, specimen_affine(-1, a, 0)));
    assert_same(specimen_product(specimen_adjoint(specimen_sum(a, b)), specimen_product(b, a)));
    ck_assert_str_ne(nqv_operator_text(context, a.handle), "");
}
END_TEST

START_TEST(the_random_operators_come_in_every_form)
{
    size_t seen[FORM_TENSOR + 1] = {0};
    for (int i = 0; i < 80; i++)
        seen[draw_operator(5).handle->form]++;
    for (int form = 0; form < COUNT_OF(seen); form++)
        ck_assert_uint_gt(seen[form], 0);
}
END_TEST

START_TEST(structure_is_found_in_full_matrices)
{
    const dense *reflection = dense_affine(-2, fetch_operator(ray("+-0+1+")), 1);
    const dense *toffoli = dense_controlled(specimen_builtin("H").matrix, 5);
    const dense *phases = dense_extend(specimen_builtin("T").matrix, "c", 6);
    ck_assert_int_eq(specimen_of(reflection).handle->form, FORM_LOW_RANK);
    ck_assert_int_ne(specimen_of(toffoli).handle->form, FORM_DENSE);
    ck_assert_int_ne(specimen_of(phases).handle->form, FORM_DENSE);
}
END_TEST

START_TEST(a_small_departure_from_structure_is_kept)
{
    draw_seed(_i);
    dense *expected = dense_affine(1, draw_unitary(draw_between(4, 6)).matrix, 0);
    expected->at[draw_below(expected->size * expected->size)] += 1e-9;
    assert_same(specimen_of(expected));
}
END_TEST

START_TEST(long_sums_of_rays_stay_exact)
{
    specimen sum = specimen_of(dense_scalar(6, 0.25));
    for (int i = 0; i < 80; i++) {
        specimen_ket ket = draw_ket(6);
        specimen term = {dense_product(ket.column, dense_adjoint(ket.column)),
                         nqv_operator_outer(context, ket.handle, ket.handle)};
        sum = specimen_sum(sum, specimen_affine(i % 2 ? 0.01 : -0.01, term, 0));
        assert_same(sum);
    }
}
END_TEST

START_TEST(kets_match_full_vectors)
{
    draw_seed(_i);
    size_t qubits = 1 + (size_t)_i % 6;
    specimen_ket a = draw_ket(qubits);
    specimen_ket b = draw_ket(qubits);
    specimen_ket small = draw_ket(1);
    specimen op = draw_operator(qubits);
    nqv_ket *sum = nqv_ket_sum(context, a.handle, nqv_ket_scale(context, b.handle, 2, -1));
    ASSERT_CLOSE(fetch_ket(sum), dense_combine(1, a.column, 2 - IMAGINARY_UNIT, b.column),
                 ROUNDING);
    ASSERT_CLOSE(fetch_ket(nqv_ket_tensor(context, a.handle, small.handle)),
                 dense_tensor(a.column, small.column), ROUNDING);
    ASSERT_CLOSE(fetch_ket(nqv_ket_apply(context, op.handle, a.handle)),
                 dense_product(op.matrix, a.column), AGREEMENT);
}
END_TEST

START_TEST(measurements_keep_their_operators)
{
    draw_seed(_i);
    specimen_measurement drawn = draw_measurement(1 + (size_t)_i % 6);
    ASSERT_MADE(drawn.handle);
    assert_same((specimen){drawn.then_matrix, nqv_measurement_then(drawn.handle)});
    assert_same((specimen){drawn.else_matrix, nqv_measurement_else(drawn.handle)});
}
END_TEST

START_TEST(assertions_and_states_read_back)
{
    draw_seed(_i);
    size_t qubits = 1 + (size_t)_i % 6;
    const specimen_set *set = draw_assertion(draw_between(1, 3), qubits);
    specimen_state state = draw_state(qubits);
    const char *listed = draw_qubits(qubits, qubits);
    ck_assert_uint_eq(nqv_assertion_count(set->handle), set->count);
    for (size_t i = 0; i < set->count; i++) {
        nqv_assertion *one = nqv_assertion_member(context, set->handle, i);
        const dense *expected = fetch_operator(nqv_assertion_operator(context, one, 0, listed));
        ASSERT_CLOSE(dense_extend(expected, listed, qubits), set->members[i], AGREEMENT);
    }
    ASSERT_CLOSE(fetch_state(state.handle, qubits), state.matrix, AGREEMENT);
    ck_assert_double_eq_tol(nqv_state_trace(state.handle), dense_trace(state.matrix), AGREEMENT);
    ck_assert_double_eq_tol(expectation_of(state.handle, set->handle),
                            set_expectation(set, state.matrix), AGREEMENT);
    ck_assert_str_ne(nqv_assertion_text(context, set->handle), "");
    ck_assert_str_ne(nqv_state_text(context, state.handle), "");
}
END_TEST

/* The partial trace is what gives every local operator its expectation. */
START_TEST(states_read_back_on_some_qubits)
{
    draw_seed(_i);
    size_t qubits = 2 + (size_t)_i % 5;
    specimen_state state = draw_state(qubits);
    const dense *probe = draw_operator(draw_between(1, qubits - 1)).matrix;
    const char *listed = draw_qubits(probe->qubits, qubits);
    const dense *reduced = fetch_operator(nqv_state_operator(context, state.handle, listed));
    ck_assert_double_eq_tol(dense_pairing(probe, reduced),
                            dense_pairing(dense_extend(probe, listed, qubits), state.matrix),
                            AGREEMENT);
}
END_TEST

static void assert_entries(const nqv_operator *op, const double complex *entries)
{
    ASSERT_CLOSE(fetch_operator(op), dense_of(1, entries), 1e-15);
}

START_TEST(gates_of_one_qubit_have_their_entries)
{
    const double complex i = IMAGINARY_UNIT;
    const double complex eighth = (1 + i) * M_SQRT1_2;
    double c = cos(0.35);
    double s = sin(0.35);
    assert_entries(builtin("I"), (double complex[]){1, 0, 0, 1});
    assert_entries(builtin("X"), (double complex[]){0, 1, 1, 0});
    assert_entries(builtin("Y"), (double complex[]){0, -i, i, 0});
    assert_entries(builtin("Z"), (double complex[]){1, 0, 0, -1});
    assert_entries(times(M_SQRT2, builtin("H")), (double complex[]){1, 1, 1, -1});
    assert_entries(builtin("S"), (double complex[]){1, 0, 0, i});
    assert_entries(builtin("Sdg"), (double complex[]){1, 0, 0, -i});
    assert_entries(builtin("T"), (double complex[]){1, 0, 0, eighth});
    assert_entries(builtin("Tdg"), (double complex[]){1, 0, 0, conj(eighth)});
    assert_entries(nqv_operator_rx(context, 0.7), (double complex[]){c, -i * s, -i * s, c});
    assert_entries(nqv_operator_ry(context, 0.7), (double complex[]){c, -s, s, c});
    assert_entries(nqv_operator_rz(context, 0.7), (double complex[]){c - i * s, 0, 0, c + i * s});
    assert_entries(nqv_operator_phase(context, 0.35), (double complex[]){1, 0, 0, c + i * s});
}
END_TEST

START_TEST(larger_gates_have_their_entries)
{
    static const char *const controlled[] = {"CX", "CY", "CZ", "CH", "CCX"};
    for (int i = 0; i < COUNT_OF(controlled); i++)
        assert_same((specimen){dense_controlled(specimen_builtin(controlled[i] + 1).matrix, 1),
                               builtin(controlled[i])});
    const dense *forward = specimen_builtin("CX").matrix;
    assert_same(
        (specimen){dense_sandwich(forward, dense_extend(forward, "b a", 2)), builtin("SWAP")});
}
END_TEST

START_TEST(predicates_and_measurements_have_their_entries)
{
    static const struct {
        const char *predicate;
        const char *measurement;
        const char *first;
        const char *second;
    } projectors[] = {{"P0", "M01", "0", NULL},          {"P1", "M10", "1", NULL},
                      {"Pp", "Mpm", "+", NULL},          {"Pm", "Mmp", "-", NULL},
                      {"Eq01_2", "MEq10_2", "00", "11"}, {"Neq01_2", "MEq01_2", "01", "10"},
                      {"Eq01_3", NULL, "000", "111"}};
    for (int i = 0; i < COUNT_OF(projectors); i++) {
        const dense *expected = fetch_operator(ray(projectors[i].first));
        if (projectors[i].second)
            expected = dense_combine(1, expected, 1, fetch_operator(ray(projectors[i].second)));
        else
            assert_same((specimen){dense_affine(0.5, expected, 0),
                                   builtin(pool_print("%sdiv2", projectors[i].predicate))});
        assert_same((specimen){expected, builtin(projectors[i].predicate)});
        if (projectors[i].measurement)
            assert_same(
                (specimen){expected, nqv_measurement_then(guard(projectors[i].measurement))});
    }
    assert_same((specimen){dense_zero(1), builtin("Zero")});
    assert_same((specimen){dense_scalar(1, 0.5), builtin("Idiv2")});
}
END_TEST

START_TEST(listed_built_ins_carry_their_names)
{
    size_t count = 0;
    for (const char *name; (name = nqv_operator_builtin_name(count)); count++)
        ck_assert_str_eq(nqv_operator_name(builtin(name)), name);
    ck_assert_uint_eq(count, 28);
    count = 0;
    for (const char *name; (name = nqv_measurement_builtin_name(count)); count++)
        ck_assert_str_eq(nqv_measurement_name(guard(name)), name);
    ck_assert_uint_eq(count, 6);
}
END_TEST

START_TEST(kets_and_states_read_as_dirac_notation)
{
    nqv_ket *bell = nqv_ket_apply(context, builtin("CX"), nqv_ket_product(context, "+0"));
    ck_assert_str_eq(nqv_ket_text(context, bell), "0.7071|00> + 0.7071|11>");
    nqv_state *state = nqv_state_pure(context, nqv_ket_scale(context, bell, 5, 0), "left, right");
    assert_contains(nqv_state_text(context, state), "|11>");
    ck_assert_str_eq(nqv_state_qubits(context, state), "left right");
}
END_TEST

START_TEST(structured_operators_need_no_full_matrix)
{
    ASSERT_OK(nqv_context_set_memory_limit(context, 4 << 20));
    nqv_operator *wide = builtin("H");
    for (int i = 0; i < 6; i++)
        wide = nqv_operator_tensor(context, wide, wide);
    wide = nqv_operator_adjoint(context, nqv_operator_controlled(context, wide, 36));
    ck_assert_uint_eq(nqv_operator_qubit_count(wide), 100);
    nqv_operator *reflection = nqv_operator_sum(context, nqv_operator_identity(context, 14),
                                                times(-2, ray("++++++++++++++")));
    ASSERT_MADE(apply(nqv_operator_product(context, reflection, reflection), register_of(14)));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("operator");
    TCase *tests = core_case(suite, "random");
    ADD_RANDOM_TEST(tests, algebra_matches_full_matrices, 60);
    ADD_RANDOM_TEST(tests, a_small_departure_from_structure_is_kept, 10);
    ADD_RANDOM_TEST(tests, kets_match_full_vectors, 18);
    ADD_RANDOM_TEST(tests, measurements_keep_their_operators, 18);
    ADD_RANDOM_TEST(tests, assertions_and_states_read_back, 30);
    ADD_RANDOM_TEST(tests, states_read_back_on_some_qubits, 15);
    tests = core_case(suite, "forms");
    tcase_add_test(tests, the_random_operators_come_in_every_form);
    tcase_add_test(tests, structure_is_found_in_full_matrices);
    tcase_add_test(tests, long_sums_of_rays_stay_exact);
    tcase_add_test(tests, structured_operators_need_no_full_matrix);
    tests = core_case(suite, "names");
    tcase_add_test(tests, gates_of_one_qubit_have_their_entries);
    tcase_add_test(tests, larger_gates_have_their_entries);
    tcase_add_test(tests, predicates_and_measurements_have_their_entries);
    tcase_add_test(tests, listed_built_ins_carry_their_names);
    tcase_add_test(tests, kets_and_states_read_as_dirac_notation);
    return suite;
}
