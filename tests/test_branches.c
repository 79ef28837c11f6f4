/* Runs over strands, against wp on full matrices, where each bit is one more qubit. */
#include "base/context.h"
#include "support/core_fixture.h"

#include <string.h>

static const char *const qubit_names[] = {"a", "b", "c"};
static const char *const bit_names[] = {"x", "y", "z"};
static const char *const media[] = {"branches", "trains"};

static nqv_condition *bit(const char *name)
{
    return nqv_condition_bit(current, name);
}

static nqv_condition *draw_condition(int depth)
{
    static nqv_condition *(*const joins[])(nqv_context *, const nqv_condition *,
                                           const nqv_condition *) = {
        nqv_condition_and, nqv_condition_or, nqv_condition_xor};
    if (depth == 0 || draw_one_in(3)) {
        nqv_condition *plain = bit(bit_names[draw_below(3)]);
        return draw_one_in(3) ? nqv_condition_not(current, plain) : plain;
    }
    nqv_condition *left = draw_condition(depth - 1);
    return joins[draw_below(3)](current, left, draw_condition(depth - 1));
}

static nqv_program *draw_block(size_t length, int depth, bool chooses);

static nqv_program *draw_step(int depth, bool chooses)
{
    const char *name = qubit_names[draw_below(3)];
    const char *target = bit_names[draw_below(3)];
    size_t kind = draw_below(depth > 0 ? 12 : 8);
    if (kind < 4)
        return kind < 2 ? tilt(draw_uniform(), name)
                        : STEPS(gate_on("T", name), gate_on("CH", draw_qubits(2, 3)));
    if (kind < 6)
        return nqv_program_measure_into(current, name, target);
    if (kind < 8)
        return kind == 6 ? nqv_program_assign(current, target, draw_condition(2)) : reset(name);
    nqv_program *first = draw_block(2, depth - 1, chooses && kind != 9);
    if (kind == 9)
        return nqv_program_loop(current, bit(target),
                                STEPS(first, reset(name), tilt(0.3, name),
                                      nqv_program_measure_into(current, name, target)));
    nqv_program *second = draw_one_in(8) ? diverge() : draw_block(1, depth - 1, chooses);
    return kind == 8 && chooses ? EITHER(first, second)
                                : nqv_program_test(current, draw_condition(1), first, second);
}

static nqv_program *draw_block(size_t length, int depth, bool chooses)
{
    nqv_program *block = skip();
    while (length-- > 0)
        block = STEPS(block, draw_step(depth, chooses));
    return block;
}

/* A precondition just below the weakest holds, and one just above it is refuted. */
START_TEST(thresholds_agree_with_wp)
{
    draw_seed(_i);
    nqv_mode mode = draw_one_in(2) ? NQV_TOTAL : NQV_PARTIAL;
    nqv_program *program =
        STEPS(reset(_i % 3 ? "a b c x y z" : "b c x y z"),
              nqv_program_measure_into(current, "b", "x"), draw_block(9, 1, _i % 2));
    nqv_assertion *post = on(ray(draw_one_in(2) ? "1+" : "00"), draw_one_in(2) ? "x a" : "y c");
    post = draw_one_in(3) ? is("Eq01_2", "x z") : post;
    nqv_guarantee *bounds = NULL;
    context->only_method = "preconditions";
    ASSERT_OK(nqv_guarantee_find(current, mode, program, post, &bounds));
    double value = nqv_guarantee_lower(bounds);
    ck_assert_double_eq_tol(nqv_guarantee_upper(bounds), value, 2 * TOLERANCE);
    for (size_t i = 0; i < COUNT_OF(media); i++) {
        context->only_method = media[i];
        expect(NQV_HOLDS, mode, constant(value), program, post);
        if (value < 0.99)
            expect(NQV_REFUTED, mode, constant(value + 5 * TOLERANCE), program, post);
    }
}
END_TEST

static double guaranteed(nqv_mode mode, const nqv_program *program, const nqv_assertion *post)
{
    nqv_guarantee *bounds = NULL;
    ASSERT_OK(nqv_guarantee_find(current, mode, program, post, &bounds));
    return nqv_guarantee_lower(bounds);
}

static void assert_row(const nqv_outcomes *table, size_t index, double least, double greatest)
{
    ck_assert_double_eq_tol(nqv_outcomes_least(table, index), least, 3 * TOLERANCE);
    ck_assert_double_eq_tol(nqv_outcomes_greatest(table, index), greatest, 3 * TOLERANCE);
}

static nqv_outcomes *table_of(const nqv_program *program, const char *bits, size_t most)
{
    nqv_outcomes *table = NULL;
    ASSERT_OK(nqv_outcomes_find(current, program, bits, most, &table));
    ck_assert_double_le(nqv_outcomes_doubt(table), TOLERANCE);
    return table;
}

START_TEST(outcomes_agree_with_wp)
{
    draw_seed(_i);
    nqv_program *program = draw_block(10, 1, _i % 2);
    nqv_outcomes *table = table_of(program, "x a z", 8);
    program = STEPS(reset("a b c x y z"), program);
    context->only_method = "preconditions";
    for (size_t i = 0; i < nqv_outcomes_count(table); i++) {
        nqv_operator *value = ray(nqv_outcomes_value(table, i));
        nqv_operator *other =
            nqv_operator_sum(current, nqv_operator_identity(current, 3), times(-1, value));
        assert_row(table, i, guaranteed(NQV_TOTAL, program, on(value, "x a z")),
                   1 - guaranteed(NQV_PARTIAL, program, on(other, "x a z")));
    }
    assert_row(table, NQV_OUTCOMES_REST, 0, 0);
    assert_row(table, NQV_OUTCOMES_ENDLESS, guaranteed(NQV_PARTIAL, program, constant(0)),
               1 - guaranteed(NQV_TOTAL, program, constant(1)));
}
END_TEST

START_TEST(outcomes_include_slow_and_endless_loops)
{
    nqv_program *toss =
        STEPS(reset("a"), tilt(1 - 1e-5, "a"), nqv_program_measure_into(current, "a", "x"));
    nqv_program *slow =
        STEPS(toss, nqv_program_loop(current, bit("x"), STEPS(toss, gate_on("X", "y"))));
    nqv_outcomes *table = table_of(slow, "y", 4);
    ck_assert_uint_eq(nqv_outcomes_count(table), 2);
    ck_assert_str_eq(nqv_outcomes_value(table, 0), "0");
    assert_row(table, 0, 1 / (2 - 1e-5), 1 / (2 - 1e-5));
    nqv_program *stall = nqv_program_loop(current, bit("x"), EITHER(skip(), reset("x")));
    table = table_of(STEPS(tilt(0.25, "a"), nqv_program_measure_into(current, "a", "x"), stall),
                     "x", 4);
    assert_row(table, 0, 0.75, 1);
    assert_row(table, NQV_OUTCOMES_ENDLESS, 0, 0.25);
}
END_TEST

START_TEST(of_many_values_the_likeliest_are_listed)
{
    nqv_program *program = skip();
    const char *bits = "";
    for (int i = 0; i < 60; i++) {
        program = STEPS(program, tilt(i == 7 ? 0.3 : 0.01, pool_print("q%d", i)));
        bits = pool_print("%s q%d", bits, i);
    }
    nqv_outcomes *table = table_of(program, bits, 2);
    ck_assert_ptr_null(strchr(nqv_outcomes_value(table, 0), '1'));
    ck_assert_int_eq(nqv_outcomes_value(table, 1)[7], '1');
    assert_row(table, 1, 0.3 * pow(0.99, 59), 0.3 * pow(0.99, 59));
    assert_row(table, NQV_OUTCOMES_REST, 1 - pow(0.99, 59), 1 - pow(0.99, 59));
    ck_assert_double_le(nqv_outcomes_unlisted(table), nqv_outcomes_least(table, 1) + TOLERANCE);
}
END_TEST

/* Each of 200 tosses of one qubit shows 1 with probability 0.002. */
START_TEST(a_condition_on_hundreds_of_outcomes_is_cheap)
{
    static const char source[] =
        "qubit q; bit[200] r;\n"
        "for int i in [0:199] { reset q; U(2 * arcsin(sqrt(0.002)), 0, 0) q;"
        " r[i] = measure q; }\n";
    const char *const claims[] = {"r == 0", "popcount(r) < 2", "r[0:99] == 0 || r[100:199] == 0"};
    double none = pow(0.998, 200);
    const double truths[] = {none, none * (1 + 0.4 / 0.998), 2 * sqrt(none) - none};
    for (int side = 0; side < 2; side++) {
        const char *const directives[] = {pool_print("ensures %s with probability %.9f", claims[_i],
                                                     truths[_i] + (side - 0.5) * 1e-6),
                                          NULL};
        nqv_qasm *qasm = NULL;
        nqv_result *result = NULL;
        ASSERT_OK(nqv_qasm_read_text(current, source, sizeof source - 1, "main.qasm", directives,
                                     &qasm, NULL));
        ASSERT_OK(nqv_qasm_verify(current, qasm, 0, &result));
        audit_verdict(nqv_result_proof(result), side ? NQV_REFUTED : NQV_HOLDS);
    }
}
END_TEST

START_TEST(a_run_is_walked_by_the_rules_of_the_paper)
{
    nqv_program *program =
        STEPS(reset("a"), gate_on("H", "a"), nqv_program_measure_into(current, "a", "x"));
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, constant(0.5), program, is("P1", "x"));
    ck_assert_str_eq(nqv_proof_method(proof), "branches");
    ck_assert_int_eq(nqv_proof_rule(current, nqv_proof_premise(current, proof, 0)), NQV_RULE_SEQ);
    assert_contains(nqv_proof_outline(current, proof, NQV_FORMAT_TEXT), "[x] := measure a");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("branches");
    TCase *tests = core_case(suite, "triples");
    ADD_RANDOM_TEST(tests, thresholds_agree_with_wp, 60);
    tcase_add_loop_test(tests, a_condition_on_hundreds_of_outcomes_is_cheap, 0, 3);
    tcase_add_test(tests, a_run_is_walked_by_the_rules_of_the_paper);
    tests = core_case(suite, "outcomes");
    ADD_RANDOM_TEST(tests, outcomes_agree_with_wp, 20);
    tcase_add_test(tests, outcomes_include_slow_and_endless_loops);
    tcase_add_test(tests, of_many_values_the_likeliest_are_listed);
    return suite;
}
