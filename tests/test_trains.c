/* Tensor trains against all amplitudes, and wide claims against closed forms. */
#include "base/call.h"
#include "branch/overlap.h"
#include "support/core_fixture.h"

#include <string.h>

static nqv_ket *ket(const char *letters)
{
    return nqv_ket_product(current, letters);
}

static nqv_operator *cat(size_t qubits, double sign)
{
    return nqv_operator_projector(
        current, nqv_ket_sum(current, ket(pool_print("0^%zu", qubits)),
                             nqv_ket_scale(current, ket(pool_print("1^%zu", qubits)), sign, 0)));
}

static const char *wide_register(size_t qubits)
{
    const char *names = "";
    for (size_t i = 0; i < qubits; i++)
        names = pool_print("%s q[%zu]", names, i);
    return names;
}

static nqv_program *entangling(size_t qubits)
{
    nqv_program *program = gate_on("H", "q[0]");
    for (size_t i = 1; i < qubits; i++)
        program = STEPS(program, gate_on("CX", pool_print("q[%zu] q[%zu]", i / 2, i)));
    return program;
}

static nqv_program *draw_gate_among(size_t qubits)
{
    size_t width = draw_between(1, 6);
    nqv_operator *turn =
        nqv_operator_product(current, nqv_operator_rz(current, 6 * draw_uniform()),
                             nqv_operator_ry(current, draw_one_in(4) ? 1e-9 : 3 * draw_uniform()));
    switch (draw_below(8)) {
    case 0:
        return gate_on("SWAP", draw_qubits(2, qubits));
    case 1:
        return gate_on("CCX", draw_qubits(3, qubits));
    case 2:
        return apply(nqv_operator_controlled(current, turn, width), draw_qubits(width + 1, qubits));
    case 3:
        return apply(
            nqv_operator_sum(current, nqv_operator_identity(current, 6), times(-2, ray("+0-1++"))),
            draw_qubits(6, qubits));
    case 4:
        return draw_one_in(2) ? reset(draw_qubits(1, qubits))
                              : gate_on("CH", draw_qubits(2, qubits));
    default:
        return apply(draw_one_in(2) ? turn : builtin("H"), draw_qubits(1, qubits));
    }
}

static nqv_program *draw_circuit(size_t qubits, size_t length)
{
    nqv_program *program = reset(register_of(qubits));
    while (length-- > 0)
        program = STEPS(program, draw_gate_among(qubits));
    return program;
}

START_TEST(random_circuits_agree_with_all_amplitudes)
{
    draw_seed(_i);
    size_t qubits = draw_between(7, 13);
    nqv_program *program = draw_circuit(qubits, 40);
    nqv_assertion *post =
        qubits == 13 ? on(cat(13, -1), register_of(13)) : on(ray("0+"), draw_qubits(2, qubits));
    double value = expectation_of(output_of(program, "", pure("0", "a")), post);
    context->only_method = "trains";
    ASSERT_OK(nqv_context_set_tolerance(context, 1e-9));
    nqv_proof *proof = audit_verify(NQV_TOTAL, constant(fmin(fmax(value, 0), 1)), program, post);
    if (qubits == 13 && nqv_proof_verdict(proof) == NQV_UNKNOWN)
        assert_contains(nqv_proof_reason(proof), "too entangled");
    else
        audit_verdict(proof, NQV_HOLDS);
    if (value < 0.99 && nqv_proof_verdict(proof) == NQV_HOLDS)
        expect(NQV_REFUTED, NQV_TOTAL, constant(value + 3e-9), program, post);
}
END_TEST

START_TEST(a_wide_cat_keeps_its_structure_to_the_saved_proof)
{
    const char *all = wide_register(200);
    nqv_program *program = STEPS(reset(all), entangling(200));
    nqv_proof *proof = expect(_i ? NQV_REFUTED : NQV_HOLDS, NQV_TOTAL, constant(1), program,
                              on(cat(200, _i ? -1 : 1), all));
    ck_assert_str_eq(nqv_proof_method(proof), "trains");
    for (nqv_format format = NQV_FORMAT_TEXT; format <= NQV_FORMAT_JSON; format++)
        ASSERT_MADE(nqv_proof_outline(current, proof, format));
    nqv_script *script = NULL;
    ASSERT_OK(nqv_proof_save(context, proof, "saved", "claim"));
    ASSERT_OK(nqv_script_run_file(context, "saved/claim.nqpv", NULL, NULL, &script));
    audit_verdict(nqv_script_proof(context, script, "claim"), nqv_proof_verdict(proof));
    assert_contains(nqv_assertion_text(current, nqv_proof_post(proof)), "|1^200>");
}
END_TEST

/* A turn by 1e-5 costs 2.5e-11 on the state itself, but 5e-6 on the worst input. */
START_TEST(a_wide_precondition_counts_a_faint_amplitude_in_full)
{
    const char *all = wide_register(40);
    nqv_ket *both[] = {ket("0^40"), ket("1^40")};
    nqv_assertion *code = on(nqv_operator_span(current, both, 2), all);
    nqv_program *flips = skip();
    for (size_t i = 0; i < 40; i++)
        flips = STEPS(flips, gate_on("Y", pool_print("q[%zu]", i)));
    expect(NQV_HOLDS, NQV_TOTAL, code, EITHER(flips, gate_on("T", "q[3]")), code);
    nqv_program *nudge = apply(nqv_operator_rx(current, 1e-5), "q[7]");
    ck_assert_int_ne(nqv_proof_verdict(audit_verify(NQV_TOTAL, code, nudge, code)), NQV_HOLDS);
    nqv_proof *proof = expect(NQV_REFUTED, NQV_TOTAL, code, gate_on("X", "q[7]"), code);
    assert_contains(nqv_proof_reason(proof), "^40>");
    ASSERT_MADE(nqv_proof_story(current, proof));
    ASSERT_OK(nqv_proof_save(context, proof, "saved", "claim"));
}
END_TEST

/* The loop leaves with an amplitude of 1e-9 a round, and then always with the cat's sign turned. */
START_TEST(a_wide_loop_that_leaves_rarely_still_leaves)
{
    const char *all = wide_register(50);
    nqv_program *body = STEPS(tilt(1e-18, "a"), gate_on("CZ", "a q[20]"),
                              nqv_program_measure_into(current, "a", "x"));
    nqv_condition *waiting = nqv_condition_not(current, nqv_condition_bit(current, "x"));
    nqv_program *program =
        STEPS(reset(all), reset("a x"), entangling(50), nqv_program_loop(current, waiting, body));
    nqv_proof *proof = expect(NQV_HOLDS, NQV_PARTIAL, constant(1), program, on(cat(50, -1), all));
    ck_assert_str_ne(nqv_proof_assumption(proof), "");
    ck_assert_int_ne(
        nqv_proof_verdict(audit_verify(NQV_PARTIAL, constant(1), program, on(cat(50, 1), all))),
        NQV_HOLDS);
    ck_assert_int_ne(
        nqv_proof_verdict(audit_verify(NQV_TOTAL, constant(1), program, on(cat(50, -1), all))),
        NQV_REFUTED);
}
END_TEST

START_TEST(what_needs_flat_assertions_makes_them_or_refuses)
{
    size_t qubits = _i ? 60 : 13;
    nqv_status status = _i ? NQV_ERROR_LIMIT : NQV_OK;
    const char *all = wide_register(qubits);
    nqv_assertion *wide = on(cat(qubits, 1), all);
    nqv_state *state = nqv_state_pure(current, ket(pool_print("0^%zu", qubits)), all);
    nqv_assertion *pre = NULL;
    nqv_order *order = NULL;
    nqv_state *output = NULL;
    double value = 0;
    ck_assert_int_eq(nqv_wp(current, gate_on("X", "q[0]"), wide, &pre), status);
    ck_assert_int_eq(nqv_order_decide(current, wide, constant(1), &order), status);
    ck_assert_int_eq(nqv_expectation(current, state, wide, &value), status);
    ck_assert_int_eq(nqv_run(current, skip(), nqv_scheduler_new(current, ""), state, &output, NULL),
                     status);
    nqv_context_clear_error(current);
    nqv_proof *proof =
        expect(NQV_HOLDS, NQV_TOTAL, constant(1), STEPS(reset(all), entangling(qubits)), wide);
    const void *made[] = {keeping(wide, while_one("a", skip())), nqv_rule_skip(current, wide),
                          nqv_program_lemma(current, proof), nqv_ranking_new(current, wide),
                          nqv_state_operator(current, state, "q[0]")};
    for (size_t i = 0; i < COUNT_OF(made); i++)
        ck_assert_int_eq(made[i] != NULL, status == NQV_OK);
    nqv_context_clear_error(current);
    nqv_program *hinted = STEPS(cut(wide), gate_on("X", "a"));
    ck_assert_int_eq(nqv_verify_total(current, constant(0), hinted, constant(1), &proof), status);
    ck_assert_double_eq_tol(value, _i ? 0 : 0.5, AGREEMENT);
}
END_TEST

START_TEST(letters_may_have_counts)
{
    ck_assert_str_eq(nqv_ket_text(current, ket("0^12 (1+)^2 -")), "|0^12 1+1+->");
    ck_assert_uint_eq(nqv_ket_qubit_count(ket("(10)^50 1")), 101);
    ASSERT_REFUSED(ket("0^"), NQV_ERROR_ARGUMENT, "needs a count");
    ASSERT_REFUSED(ket("(01^2"), NQV_ERROR_ARGUMENT, "is not 0, 1, + or -");
    ASSERT_REFUSED(ket("0^99999"), NQV_ERROR_LIMIT, "past the limit");
    ASSERT_REFUSED(on(times(2, cat(40, 1)), wide_register(40)), NQV_ERROR_ARGUMENT,
                   "not between 0 and I");
}
END_TEST

/* Two pure states with the overlap cos(t/2) are sin(t/2) apart. */
START_TEST(outputs_are_compared_at_any_width)
{
    call frame = call_begin(context);
    const qubit_list *all = qubits_set(context, qubits_parse(context, wide_register(80)));
    nqv_program *plain = entangling(80);
    output_distance found = outputs_apart(
        context, plain, STEPS(plain, apply(nqv_operator_rz(current, 1e-4), "q[9]")), all);
    ck_assert_double_eq_tol(found.lower, sin(0.5e-4), 1e-10);
    ck_assert_double_eq_tol(found.upper, sin(0.5e-4), 1e-10);
    const qubit_list *most = qubits_minus(context, all, qubits_parse(context, "q[0]"));
    ck_assert_double_le(
        outputs_apart(context, plain, STEPS(plain, gate_on("Z", "q[9]")), most).upper, 1e-10);
    ASSERT_OK(call_status(context, frame));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("trains");
    TCase *tests = core_case(suite, "algebra");
    ADD_RANDOM_TEST(tests, random_circuits_agree_with_all_amplitudes, 40);
    tcase_add_test(tests, outputs_are_compared_at_any_width);
    tests = core_case(suite, "wide");
    tcase_add_loop_test(tests, a_wide_cat_keeps_its_structure_to_the_saved_proof, 0, 2);
    tcase_add_test(tests, a_wide_precondition_counts_a_faint_amplitude_in_full);
    tcase_add_test(tests, a_wide_loop_that_leaves_rarely_still_leaves);
    tcase_add_loop_test(tests, what_needs_flat_assertions_makes_them_or_refuses, 0, 2);
    tcase_add_test(tests, letters_may_have_counts);
    return suite;
}
