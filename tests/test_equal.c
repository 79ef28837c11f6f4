/* Comparisons through the public API: matching, wide programs, choices, advice and certificates. */
#include "equal_fixture.h"

#include <math.h>

#define WIDE 70

static char saved_folder[PATH_MAX];

static const char *method_for(nqv_verdict verdict, const nqv_pair *pair)
{
    return nqv_comparison_method(expect_equal(verdict, pair));
}

static const char *advice_for(const char *first, const char *second)
{
    return nqv_comparison_advice(expect_equal(NQV_REFUTED, pair_from(first, second)));
}

/* Layers of rotations and CX that entangle all of q[0:WIDE-1], on one line. */
static const char *scrambler(int layers)
{
    return pool_print("for int l in [1:%d] { for int i in [0:%d] { ry(l + 0.1 * i) q[i]; "
                      "cx q[i], q[(i + 3 * l) %% %d]; } }\n",
                      layers, WIDE - 1, WIDE);
}

static const char *in_scramblers(const char *middle)
{
    return pool_print("qubit[%d] q;\n%s%s\n%s", WIDE, scrambler(2), middle, scrambler(2));
}

START_TEST(bounds_enclose_the_distance_of_a_rotation)
{
    double angle = _i ? 1e-6 : 0.3;
    nqv_comparison *found = expect_equal(
        NQV_REFUTED, pair_from("qubit q; h q;", pool_print("qubit q; h q; rz(%g) q;", angle)));
    ck_assert_double_eq_tol(nqv_comparison_lower(found), sin(angle / 2), 1e-12);
    ck_assert_double_le(nqv_comparison_upper(found), _i ? 0.51 * angle : 1);
    ASSERT_OK(nqv_context_set_tolerance(context, 1e-6));
    expect_equal(NQV_HOLDS, pair_from("qubit q; h q;", "qubit q; h q; rz(1.9e-6) q;"));
    expect_equal(NQV_REFUTED, pair_from("qubit q; h q;", "qubit q; h q; rz(2.1e-6) q;"));
}
END_TEST

START_TEST(registers_are_matched_by_name_or_by_position)
{
    expect_equal(NQV_HOLDS, pair_from("qubit a; qubit b; cx a, b;", "qubit b; qubit a; cx a, b;"));
    expect_equal(NQV_HOLDS, pair_from("qubit a; qubit b; cx a, b;", "qubit[2] r; cx r[0], r[1];"));
    expect_equal(NQV_HOLDS,
                 pair_from("qubit a; x a;", "qubit[2] r; bit c; x r; c = measure r[1];"));
    expect_equal(NQV_REFUTED, pair_from("qubit a; x a;", "qubit[2] r; x r[0]; cx r[0], r[1];"));
}
END_TEST

START_TEST(physical_qubits_are_matched_by_number)
{
    expect_equal(NQV_REFUTED, pair_from("x $0;", "x $1;"));
    expect_equal(NQV_REFUTED, pair_from("x $0;", "x $0; x $1;"));
    expect_equal(NQV_HOLDS, pair_from("h $0; h $0; x $1;", "x $1;"));
    nqv_pair *pair = pair_from("qubit[2] q; h q[0]; cx q[0], q[1];", "h $4; cx $4, $7;");
    expect_equal(NQV_HOLDS, nqv_pair_with_layout(context, pair, (size_t[]){4, 7}, 2, NULL, 0));
    expect_equal(NQV_REFUTED, nqv_pair_with_layout(context, pair, (size_t[]){0, 1}, 2, NULL, 0));
    nqv_qasm *real = file_of("output float f; f = 1.0;");
    ASSERT_REFUSED(nqv_pair_of_qasm(context, real, real), NQV_ERROR_ARGUMENT, "no bits to compare");
}
END_TEST

/* Rounding that a power or a loop multiplies may leave a claim unknown, but never turns it. */
START_TEST(many_rounds_do_not_hide_a_small_error)
{
    static const struct {
        const char *first;
        const char *second;
        nqv_verdict wrong;
    } cases[] = {{"pow(33554432) @ p(9e-13 - pi) q;", "", NQV_HOLDS},
                 {"gate g a { gphase(-1); rx(1.8e-12) a; } pow(33554432) @ g q;", "", NQV_HOLDS},
                 {"pow(2 ** 44) @ rx(pi) q;", "", NQV_REFUTED},
                 {"pow(2 ** 52) @ pow(0.5) @ rx(1e-16) q;", "", NQV_HOLDS},
                 {"pow(33554432) @ pow(33554432) @ h q;", "", NQV_REFUTED},
                 {"for int i in [1:100000] { pow(1000000) @ h q; }", "", NQV_REFUTED},
                 {"for int[64] i in [1:10 ** 16] { rx(4e-16) q; }",
                  "for int[64] i in [1:10 ** 16] { rx(0) q; }", NQV_HOLDS}};
    nqv_comparison *found = NULL;
    nqv_pair *pair = pair_from(pool_print("qubit q; %s", cases[_i].first),
                               pool_print("qubit q; %s", cases[_i].second));
    ASSERT_OK(nqv_context_set_effort(context, 0.05));
    ASSERT_OK(nqv_compare_equal(context, pair, &found));
    ck_assert_int_ne(nqv_comparison_verdict(found), cases[_i].wrong);
}
END_TEST

START_TEST(a_measurement_of_a_known_value_tells_the_layout_too)
{
    const char *start = _i == 2 ? "x" : "reset";
    const char *then = _i == 1 ? "x" : "id";
    nqv_pair *pair = pair_from(
        pool_print("qubit[2] q; bit[2] c; %s q[1]; %s q[1]; h q[0]; c = measure q;", start, then),
        pool_print("qubit[3] r; bit[2] c; %s r[1]; %s r[1]; h r[0]; swap r[0], r[2];"
                   "c[0] = measure r[2]; c[1] = measure r[1];",
                   start, then));
    nqv_comparison *told =
        expect_equal(NQV_HOLDS, _i == 2 ? nqv_pair_from_zero(context, pair) : pair);
    assert_contains(nqv_comparison_reason(told), "--final 2,1");
}
END_TEST

START_TEST(layouts_come_from_options_comments_and_measurements)
{
    const char *plain = "qubit[2] q; cx q[0], q[1];";
    const char *routed = "qubit[3] q; swap q[2], q[1]; cx q[1], q[0];";
    nqv_pair *pair = pair_from(plain, routed);
    expect_equal(NQV_REFUTED, pair);
    expect_equal(NQV_HOLDS,
                 nqv_pair_with_layout(context, pair, (size_t[]){2, 0, 1}, 3, (size_t[]){1, 0}, 2));
    expect_equal(
        NQV_HOLDS,
        nqv_pair_of_qasm(context, file_of(pool_print(QASM_HEAD "%s", plain)),
                         file_of(pool_print("// i 2 0 1\n// o 1 0\n" QASM_HEAD "%s", routed))));
    nqv_comparison *told =
        expect_equal(NQV_HOLDS, pair_from("qubit[2] q; bit[2] c; cx q[0], q[1]; c = measure q;",
                                          "qubit[3] q; bit[2] c; swap q[0], q[2]; cx q[2], q[1];"
                                          "c[0] = measure q[2]; c[1] = measure q[1];"));
    assert_contains(nqv_comparison_reason(told), "--final 2,1");
    ASSERT_REFUSED(nqv_pair_with_layout(context, pair, (size_t[]){0, 3}, 2, NULL, 0),
                   NQV_ERROR_ARGUMENT, "names qubit 3, but there are only 3");
    ASSERT_REFUSED(nqv_pair_with_layout(context, pair, NULL, 0, (size_t[]){1, 1}, 2),
                   NQV_ERROR_ARGUMENT, "names qubit 1 twice");
    ASSERT_REFUSED(nqv_pair_with_layout(context, pair, (size_t[]){1}, 1, NULL, 0),
                   NQV_ERROR_ARGUMENT, "1 entries for 2 qubits");
}
END_TEST

START_TEST(programs_share_all_qubits_but_their_scratch)
{
    nqv_program *copy = gate_on("CX", "a s");
    nqv_pair *pair =
        nqv_pair_of_programs(context, gate_on("Z", "a"), STEPS(copy, gate_on("Z", "s"), copy));
    expect_equal(NQV_REFUTED, pair);
    expect_equal(NQV_HOLDS, nqv_pair_with_scratch(context, pair, "s"));
    ASSERT_REFUSED(nqv_pair_with_scratch(context, pair, "t"), NQV_ERROR_ARGUMENT, "no qubit t");
}
END_TEST

START_TEST(advice_names_the_claim_that_holds)
{
    assert_contains(
        advice_for("qubit[3] q; cx q[0], q[1];", "qubit[3] q; swap q[1], q[2]; cx q[0], q[2];"),
        "--final 0,2,1");
    assert_contains(advice_for("qubit q; bit c; h q; t q;", "qubit q; bit c; h q;"),
                    "phases that a final measurement would not see; it holds with --bits-only");
    assert_contains(advice_for("qubit[2] q; cx q[0], q[1]; h q;", "qubit[2] q; h q;"),
                    "--from-zero");
    assert_contains(advice_for("qubit q; ry(pi / 2) q;", "qubit q; ry(1.5708) q;"),
                    "5 digits, which can explain this; it holds with --tolerance 1e-5");
    ck_assert_str_eq(advice_for("qubit q; h q;", "qubit q; x q;"), "");
}
END_TEST

START_TEST(a_wide_difference_is_found_where_it_lies)
{
    nqv_comparison *found = expect_equal(
        NQV_REFUTED, pair_from(in_scramblers("rz(0.5) q[7];"), in_scramblers("rz(0.5001) q[7];")));
    ck_assert_str_eq(nqv_comparison_method(found), "cut");
    ck_assert_double_eq_tol(nqv_comparison_lower(found), 5e-5, 1e-9);
    ck_assert_uint_eq(nqv_comparison_line(found, 0), 4);
    ck_assert_uint_eq(nqv_comparison_line(found, 1), 4);
    file_of(nqv_comparison_witness(found));
}
END_TEST

START_TEST(a_difference_on_one_basis_state_is_found)
{
    const char *needle = "ctrl(39) @ z q[0]";
    for (int i = 1; i < 40; i++)
        needle = pool_print("%s, q[%d]", needle, i);
    const char *with = in_scramblers(pool_print("%s;", needle));
    ck_assert_double_gt(
        nqv_comparison_lower(expect_equal(NQV_REFUTED, pair_from(in_scramblers(""), with))), 0.9);
    expect_equal(NQV_HOLDS,
                 pair_from(with, in_scramblers(pool_print("t q[3]; %s; tdg q[3];", needle))));
}
END_TEST

START_TEST(a_difference_that_is_erased_is_none)
{
    const char *start = pool_print("qubit[%d] q; bit c;\n%s", WIDE, scrambler(2));
    const char *ends[] = {"reset q[4];", "c = measure q[4];"};
    const char *plain = pool_print("%s%s %s", start, ends[_i], scrambler(1));
    nqv_pair *pair =
        pair_from(plain, pool_print("%s t q[4]; %s %s", start, ends[_i], scrambler(1)));
    expect_equal(NQV_HOLDS, pair);
    ck_assert_int_eq(nqv_comparison_verdict(compared_by("cut", pair)), NQV_UNKNOWN);
}
END_TEST

START_TEST(a_witness_undoes_gates_of_any_form)
{
    const char *head = "qubit[3] q;\n";
    const char *before =
        "cswap q[0], q[1], q[2]; negctrl @ U(1, 2, 3) q[1], q[0]; pow(0.3) @ swap q[2], q[0];"
        "ch q[2], q[1]; ctrl(2) @ ry(0.7) q[0], q[1], q[2]; cx q[1], q[0];";
    nqv_comparison *found =
        compared_by("cut", pair_from(pool_print("%s%s", head, before),
                                     pool_print("%s%s rz(0.2) q[0];", head, before)));
    ck_assert_int_eq(nqv_comparison_verdict(found), NQV_REFUTED);
    const char *prepared = pool_print("%s%s", strstr(nqv_comparison_witness(found), head), before);
    nqv_pair *run =
        nqv_pair_from_zero(context, pair_from(prepared, pool_print("%s rz(0.2) q[0];", prepared)));
    ck_assert_double_eq_tol(nqv_comparison_lower(compared_by("runs", run)), sin(0.1), 1e-10);
}
END_TEST

START_TEST(folded_phases_merge_as_rotations)
{
    const char *chain = pool_print("for int i in [0:%d] cx q[i], q[i + 1];", WIDE - 2);
    const char *gather = pool_print("for int i in [0:%d] cx q[i], q[%d];", WIDE - 2, WIDE - 1);
    const char *first = pool_print("qubit[%d] q; %s rz(0.3) q[%d]; t q[0];", WIDE, chain, WIDE - 1);
    const char *second = pool_print("qubit[%d] q; t q[0]; %s rz(0.3) q[%d]; %s %s", WIDE, gather,
                                    WIDE - 1, gather, chain);
    ck_assert_int_eq(nqv_comparison_verdict(compared_by("rotations", pair_from(first, second))),
                     NQV_HOLDS);
}
END_TEST

START_TEST(loops_and_deferred_measurements_cancel_at_any_width)
{
    const char *retry = "bit c = 1; while (c) { h q[9]; c = measure q[9]; }";
    ck_assert_str_eq(
        method_for(NQV_HOLDS, pair_from(in_scramblers("reset q[9];"), in_scramblers(retry))),
        "blocks");
    expect_equal(
        NQV_HOLDS,
        pair_from("qubit[40] q; bit[40] c; for int i in [0:39] { h q[i];"
                  "for int k in [i + 1:39] cp(pi / (k - i + 1)) q[i], q[k]; } c = measure q;",
                  "qubit[40] q; bit[40] c; for int i in [0:39] { h q[i]; c[i] = measure q[i];"
                  "for int k in [i + 1:39] if (c[i]) p(pi / (k - i + 1)) q[k]; }"));
}
END_TEST

START_TEST(wide_states_from_zero_are_run_as_trains)
{
    const char *start = pool_print("qubit[%d] q; ry(0.4) q; for int i in [0:%d] cz q[i], q[i + 1];",
                                   WIDE, WIDE - 2);
    nqv_pair *pair =
        nqv_pair_from_zero(context, pair_from(start, pool_print("%s rx(0.01) q[9];", start)));
    ck_assert_int_eq(nqv_comparison_verdict(compared_by("trains", pair)), NQV_REFUTED);
}
END_TEST

static nqv_verdict refines(nqv_mode mode, const nqv_program *first, const nqv_program *second)
{
    nqv_pair *pair = nqv_pair_of_programs(context, first, second);
    nqv_comparison *found = NULL;
    ASSERT_OK(nqv_compare_refines(context, mode, pair, &found));
    return nqv_comparison_verdict(audited(pair, found));
}

START_TEST(choices_are_compared_as_sets)
{
    nqv_program *choice = EITHER(skip(), gate_on("Z", "a"));
    nqv_program *mixed = nqv_program_measure(context, "a");
    ck_assert_int_eq(refines(NQV_TOTAL, mixed, choice), NQV_HOLDS);
    ck_assert_int_eq(refines(NQV_TOTAL, choice, mixed), NQV_REFUTED);
    ck_assert_int_eq(refines(NQV_PARTIAL, diverge(), mixed), NQV_HOLDS);
    ck_assert_int_eq(refines(NQV_TOTAL, diverge(), mixed), NQV_REFUTED);
    expect_equal(NQV_HOLDS, nqv_pair_of_programs(context, choice, EITHER(mixed, choice)));
    nqv_comparison *found = expect_equal(NQV_REFUTED, nqv_pair_of_programs(context, mixed, choice));
    assert_contains(nqv_comparison_reason(found), "input: a = |+>");
}
END_TEST

START_TEST(wide_programs_refine_without_a_choi_matrix)
{
    nqv_program *around =
        nqv_qasm_program(file_of(pool_print(QASM_HEAD "qubit[%d] q; %s", WIDE, scrambler(1))));
    nqv_program *turn = gate_on("H", "q[1]");
    nqv_program *allowed =
        STEPS(around, EITHER(gate_on("X", "q[1]"), gate_on("Y", "q[5]")), around, turn);
    nqv_program *made =
        STEPS(turn, turn, around, turn, gate_on("Z", "q[1]"), turn, around, turn, turn, turn);
    nqv_refinement *found = NULL;
    ASSERT_OK(nqv_refines(context, NQV_TOTAL, made, allowed, &found));
    ck_assert_int_eq(nqv_refinement_verdict(found), NQV_HOLDS);
    ck_assert_int_eq(refines(NQV_TOTAL, made, allowed), NQV_HOLDS);
}
END_TEST

START_TEST(limits_leave_it_unknown)
{
    nqv_pair *pair = pair_from(in_scramblers("t q[1];"), in_scramblers("s q[1]; tdg q[1];"));
    if (_i == 0)
        ASSERT_OK(nqv_context_set_time_limit(context, 1e-9));
    else
        ASSERT_OK(nqv_context_set_memory_limit(context, nqv_context_memory_used(context) + 50000));
    assert_contains(nqv_comparison_reason(expect_equal(NQV_UNKNOWN, pair)),
                    _i ? "memory" : "time limit");
}
END_TEST

static nqv_pair *saved_pair(const char *second)
{
    return nqv_pair_of_qasm(context, file_of(content_of(pool_print("%s/adder.qasm", saved_folder))),
                            file_of(content_of(pool_print("%s/%s.qasm", saved_folder, second))));
}

static const char *saved_certificate(const char *name)
{
    return pool_print("%s", content_of(pool_print("%s/%s.nqvc", saved_folder, name)));
}

START_TEST(saved_certificates_still_check_and_only_for_their_pairs)
{
    nqv_comparison *found = NULL;
    ASSERT_OK(replay(saved_pair("compiled"), saved_certificate("compiled"), &found));
    ck_assert_int_eq(nqv_comparison_verdict(found), NQV_HOLDS);
    ASSERT_OK(replay(saved_pair("miscompiled"), saved_certificate("miscompiled"), &found));
    ck_assert_int_eq(nqv_comparison_verdict(found), NQV_REFUTED);
    ASSERT_FAILS(replay(saved_pair("miscompiled"), saved_certificate("compiled"), &found),
                 NQV_ERROR_PROOF, "certificate");
    ASSERT_FAILS(replay(saved_pair("compiled"), saved_certificate("miscompiled"), &found),
                 NQV_ERROR_PROOF, "decides nothing");
}
END_TEST

START_TEST(a_certificate_without_one_of_its_gates_is_refused)
{
    nqv_pair *pair = saved_pair("compiled");
    const char *whole = saved_certificate("compiled");
    nqv_comparison *found = NULL;
    for (const char *at = strstr(whole, "gate"); at; at = strstr(at + 1, "gate"))
        ASSERT_FAILS(replay(pair,
                            pool_print("%.*s%s", (int)(at - whole), whole, strchr(at, '\n') + 1),
                            &found),
                     NQV_ERROR_PROOF, "certificate");
    ASSERT_FAILS(replay(pair, pool_print("%.*s", (int)strlen(whole) - 4, whole), &found),
                 NQV_ERROR_SYNTAX, "line");
    ASSERT_FAILS(replay(pair, "nqv certificate 2\n", &found), NQV_ERROR_SYNTAX, "line 1");
}
END_TEST

/* Whatever a changed number does, the verdict cannot turn. */
START_TEST(no_damage_to_a_certificate_gives_the_other_verdict)
{
    static const char *const methods[] = {"blocks", "rotations", "cut", "terms"};
    const char *method = methods[_i];
    nqv_pair *pairs[] = {saved_pair("compiled"), saved_pair("miscompiled")};
    size_t own = _i >= 2;
    const char *whole = nqv_comparison_certificate(context, compared_by(method, pairs[own]));
    ck_assert_str_ne(whole, "");
    for (int round = 0; round < 100; round++) {
        char *damaged = memcpy(pool_allocate(strlen(whole) + 1), whole, strlen(whole) + 1);
        char *digit = strpbrk(damaged + draw_below(strlen(whole)), "0123456789");
        if (digit)
            *digit = (char)('0' + draw_below(10));
        nqv_comparison *found = NULL;
        if (replay(pairs[round % 2], damaged, &found) == NQV_OK)
            ck_assert_int_eq(nqv_comparison_verdict(found), round % 2 ? NQV_REFUTED : NQV_HOLDS);
    }
}
END_TEST

START_TEST(null_handles_are_refused)
{
    nqv_comparison *found = NULL;
    ck_assert_int_ne(nqv_compare_equal(context, NULL, &found), NQV_OK);
    ck_assert_ptr_null(found);
    ck_assert_int_eq(nqv_comparison_verdict(NULL), NQV_UNKNOWN);
    ck_assert_ptr_null(nqv_comparison_reason(NULL));
    ck_assert_ptr_null(nqv_pair_of_qasm(context, NULL, NULL));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("equal");
    if (!realpath("tests/saved/1.1", saved_folder))
        saved_folder[0] = '\0';
    TCase *tests = core_case(suite, "equal");
    tcase_add_loop_test(tests, bounds_enclose_the_distance_of_a_rotation, 0, 2);
    tcase_add_test(tests, registers_are_matched_by_name_or_by_position);
    tcase_add_test(tests, physical_qubits_are_matched_by_number);
    tcase_add_loop_test(tests, many_rounds_do_not_hide_a_small_error, 0, 7);
    tcase_add_test(tests, layouts_come_from_options_comments_and_measurements);
    tcase_add_loop_test(tests, a_measurement_of_a_known_value_tells_the_layout_too, 0, 3);
    tcase_add_test(tests, programs_share_all_qubits_but_their_scratch);
    tcase_add_test(tests, advice_names_the_claim_that_holds);
    tcase_add_test(tests, a_wide_difference_is_found_where_it_lies);
    tcase_add_test(tests, a_difference_on_one_basis_state_is_found);
    tcase_add_loop_test(tests, a_difference_that_is_erased_is_none, 0, 2);
    tcase_add_test(tests, a_witness_undoes_gates_of_any_form);
    tcase_add_test(tests, folded_phases_merge_as_rotations);
    tcase_add_test(tests, loops_and_deferred_measurements_cancel_at_any_width);
    tcase_add_test(tests, wide_states_from_zero_are_run_as_trains);
    tcase_add_test(tests, choices_are_compared_as_sets);
    tcase_add_test(tests, wide_programs_refine_without_a_choi_matrix);
    tcase_add_loop_test(tests, limits_leave_it_unknown, 0, 2);
    tcase_add_test(tests, saved_certificates_still_check_and_only_for_their_pairs);
    tcase_add_test(tests, a_certificate_without_one_of_its_gates_is_refused);
    tcase_add_loop_test(tests, no_damage_to_a_certificate_gives_the_other_verdict, 0, 4);
    tcase_add_test(tests, null_handles_are_refused);
    return suite;
}
