/* Derivations by hand: each rule, each side condition, and lemmas. */
#include "program/program.h"
#include "support/core_fixture.h"

#define SEQ(...) nqv_rule_seq(context, ARRAY_OF(nqv_proof, __VA_ARGS__))
#define NDET(...) nqv_rule_ndet(context, ARRAY_OF(nqv_proof, __VA_ARGS__))
#define UNION(...) nqv_rule_union(context, ARRAY_OF(nqv_proof, __VA_ARGS__))
#define ASSERT_UNSOUND(proof, part) ASSERT_REFUSED(proof, NQV_ERROR_PROOF, part)

static void assert_concludes(const nqv_proof *proof, nqv_rule rule, nqv_mode mode,
                             const nqv_assertion *pre, const nqv_assertion *post)
{
    audit_verdict(proof, NQV_HOLDS);
    ck_assert_int_eq(nqv_proof_rule(context, proof), rule);
    ck_assert_int_eq(nqv_proof_mode(proof), mode);
    assert_equivalent(nqv_proof_pre(proof), pre);
    assert_equivalent(nqv_proof_post(proof), post);
    ASSERT_OK(nqv_proof_check(context, proof));
}

static nqv_proof *by_unit(const char *name, const char *qubits, const nqv_assertion *post)
{
    return nqv_rule_unit(context, builtin(name), qubits, post);
}

static nqv_proof *by_skip(const nqv_assertion *post)
{
    return nqv_rule_skip(context, post);
}

static nqv_proof *from(const nqv_assertion *pre, const nqv_proof *premise)
{
    return nqv_rule_imp(context, pre, premise, nqv_proof_post(premise));
}

static nqv_proof *partial_abort(const nqv_assertion *post)
{
    return nqv_rule_imp(context, constant(1), nqv_rule_abort(context), post);
}

START_TEST(axioms_compute_their_preconditions)
{
    nqv_assertion *post = both(is("Eq01_2", "a b"), is("Pp", "b"));
    assert_concludes(by_skip(post), NQV_RULE_SKIP, NQV_TOTAL, post, post);
    assert_concludes(nqv_rule_abort(context), NQV_RULE_ABORT, NQV_PARTIAL, constant(1),
                     constant(0));
    assert_concludes(nqv_rule_abort_total(context), NQV_RULE_ABORT_TOTAL, NQV_TOTAL, constant(0),
                     constant(0));
    assert_concludes(nqv_rule_init(context, "b", post), NQV_RULE_INIT, NQV_TOTAL,
                     both(is("P0", "a"), constant(0.5)), post);
    assert_concludes(by_unit("CX", "a b", post), NQV_RULE_UNIT, NQV_TOTAL,
                     both(is("P0", "b"), is("Pp", "b")), post);
    ASSERT_REFUSED(by_unit("P0", "a", post), NQV_ERROR_ARGUMENT, "not unitary");
    ck_assert_str_eq(nqv_rule_name(NQV_RULE_WHILE_TOTAL), "WhileT");
    ck_assert_str_eq(nqv_rule_name(NQV_RULE_NONE), "");
}
END_TEST

START_TEST(seq_needs_assertions_that_meet)
{
    nqv_proof *flip = by_unit("X", "a", is("P1", "a"));
    nqv_proof *turn = by_unit("H", "a", is("Pm", "a"));
    assert_concludes(SEQ(flip, turn), NQV_RULE_SEQ, NQV_TOTAL, is("P0", "a"), is("Pm", "a"));
    ASSERT_UNSOUND(SEQ(turn, flip), "(Seq)");
    ASSERT_REFUSED(nqv_rule_seq(context, &flip, 0), NQV_ERROR_ARGUMENT, "(Seq) needs a premise");
}
END_TEST

START_TEST(ndet_needs_one_triple_for_all_branches)
{
    nqv_assertion *plus = is("Pp", "a");
    assert_concludes(NDET(by_skip(plus), by_unit("X", "a", plus)), NQV_RULE_NDET, NQV_TOTAL, plus,
                     plus);
    ASSERT_UNSOUND(NDET(by_skip(plus), by_unit("Z", "a", plus)), "(NDet)");
    ASSERT_UNSOUND(NDET(by_skip(plus), by_unit("Z", "a", is("Pm", "a"))), "(NDet)");
}
END_TEST

START_TEST(meas_needs_one_postcondition)
{
    nqv_assertion *zero = is("P0", "a");
    nqv_proof *flip = by_unit("X", "a", zero);
    assert_concludes(nqv_rule_meas(context, guard("M10"), "a", flip, by_skip(zero)), NQV_RULE_MEAS,
                     NQV_TOTAL, constant(1), zero);
    assert_concludes(nqv_rule_meas(context, guard("M01"), "a", flip, by_skip(zero)), NQV_RULE_MEAS,
                     NQV_TOTAL, constant(0), zero);
    ASSERT_UNSOUND(nqv_rule_meas(context, guard("M10"), "a", flip, by_skip(is("P1", "a"))),
                   "(Meas)");
}
END_TEST

START_TEST(imp_needs_both_comparisons)
{
    nqv_assertion *bits = both(is("P0", "a"), is("P1", "a"));
    nqv_proof *half = by_skip(constant(0.5));
    nqv_proof *proof = nqv_rule_imp(context, bits, half, constant(0.6));
    assert_concludes(proof, NQV_RULE_IMP, NQV_TOTAL, bits, constant(0.6));
    ck_assert_double_eq_tol(nqv_order_weight(nqv_proof_pre_order(context, proof), 0, 1), 0.5,
                            TOLERANCE);
    ck_assert_ptr_null(nqv_proof_pre_order(context, half));
    ASSERT_UNSOUND(from(is("P0", "a"), half), "the precondition does not imply");
    ASSERT_UNSOUND(nqv_rule_imp(context, bits, half, constant(0.4)),
                   "postcondition does not imply");
}
END_TEST

START_TEST(slack_does_not_pile_up_past_the_tolerance)
{
    nqv_proof *once = from(constant(0.5 + 0.6 * TOLERANCE), by_skip(constant(0.5)));
    ASSERT_MADE(once);
    ASSERT_UNSOUND(from(constant(0.5 + 1.2 * TOLERANCE), once), "tolerance");
    nqv_proof *lower = by_skip(constant(0.5 - 0.6 * TOLERANCE));
    ASSERT_UNSOUND(SEQ(by_skip(constant(0.5 + 0.6 * TOLERANCE)), by_skip(constant(0.5)), lower,
                       by_skip(constant(0.5 - 1.2 * TOLERANCE))),
                   "(Seq)");
}
END_TEST

/* The identity but for its last digit: it turns |0> by 1e-16. */
static nqv_operator *faint_turn(void)
{
    return nqv_operator_new(context, 1, (const double[]){1, 0, -1e-16, 0, 1e-16, 0, 1, 0});
}

static nqv_proof *keeps_zero(const nqv_program *program)
{
    return expect(NQV_HOLDS, NQV_PARTIAL, is("P0", "a"), program, is("P0", "a"));
}

START_TEST(last_digits_are_charged_but_not_in_a_loop)
{
    nqv_program *exact = gate_on("I", "a");
    nqv_program *faint = apply(faint_turn(), "a");
    nqv_proof *vacuous = expect(NQV_HOLDS, NQV_PARTIAL, constant(0),
                                nqv_program_repeat(context, 1000, faint), constant(1));
    nqv_proof *sharp = keeps_zero(nqv_program_repeat(context, 1000, exact));
    double alone = nqv_proof_violation_upper(UNION(sharp, sharp));
    ck_assert_double_ge(nqv_proof_violation_upper(UNION(vacuous, sharp)), alone + 2e-13);
    vacuous = expect(NQV_HOLDS, NQV_PARTIAL, constant(0),
                     while_one("b", STEPS(faint, tilt(0.5, "b"))), constant(1));
    sharp = keeps_zero(while_one("b", STEPS(exact, tilt(0.5, "b"))));
    ASSERT_UNSOUND(UNION(vacuous, sharp), "last digits");
}
END_TEST

START_TEST(the_arms_of_a_union_get_the_digits_of_the_first)
{
    nqv_operator *gates[] = {faint_turn(), builtin("I")};
    nqv_program *arms[2];
    for (size_t i = 0; i < 2; i++)
        arms[i] = STEPS(while_one("b", STEPS(apply(gates[i], "a"), tilt(0.5, "b"))),
                        cut(is("P0", i ? "a" : "b")));
    nqv_program *all = nqv_program_union(context, arms, 2);
    expect(NQV_HOLDS, NQV_TOTAL, is("P0", "a"), all, both(is("P0", "a"), is("P0", "b")));
    ck_assert(program_equal(context, all->parts[0], all->parts[1]));
}
END_TEST

START_TEST(union_needs_one_program)
{
    nqv_proof *first = by_unit("H", "a", is("P0", "a"));
    assert_concludes(UNION(first, by_unit("H", "a", is("Pm", "a"))), NQV_RULE_UNION, NQV_TOTAL,
                     both(is("Pp", "a"), is("P1", "a")), both(is("P0", "a"), is("Pm", "a")));
    ASSERT_UNSOUND(UNION(first, by_unit("X", "a", is("P0", "a"))), "(Union)");
    ASSERT_UNSOUND(UNION(first, by_unit("H", "b", is("P0", "a"))), "(Union)");
}
END_TEST

static nqv_proof *by_while(const nqv_proof *body, const nqv_assertion *post)
{
    return nqv_rule_while(context, guard("M10"), "a", body, post);
}

static nqv_proof *by_while_total(const nqv_proof *body, const nqv_assertion *post)
{
    return nqv_rule_while_total(context, guard("M10"), "a", body, post,
                                nqv_ranking_new(context, constant(1)));
}

START_TEST(loop_rules_need_an_invariant)
{
    nqv_assertion *zero = is("P0", "a");
    nqv_assertion *whole = nqv_rule_loop_invariant(context, guard("M10"), "a", constant(1), zero);
    assert_equivalent(whole, constant(1));
    nqv_proof *body = by_unit("H", "a", whole);
    assert_concludes(by_while(body, zero), NQV_RULE_WHILE, NQV_PARTIAL, whole, zero);
    assert_concludes(by_while_total(body, zero), NQV_RULE_WHILE_TOTAL, NQV_TOTAL, whole, zero);
    ck_assert_double_lt(nqv_ranking_rate(nqv_proof_ranking(by_while_total(body, zero))), 1);
    ASSERT_UNSOUND(by_while(body, is("Pp", "a")), "(While)");
    ASSERT_UNSOUND(by_while_total(body, is("Pp", "a")), "(WhileT)");
}
END_TEST

START_TEST(a_loop_that_never_ends_has_no_total_rule)
{
    nqv_proof *body = by_skip(is("P1", "a"));
    assert_concludes(by_while(body, constant(0)), NQV_RULE_WHILE, NQV_PARTIAL, is("P1", "a"),
                     constant(0));
    ASSERT_UNSOUND(by_while_total(body, constant(0)), "ranking");
}
END_TEST

/* The premise holds within the tolerance, but the loop turns |1> into |0> in the end. */
START_TEST(slack_in_a_long_loop_is_refused)
{
    nqv_proof *leak = nqv_rule_meas(context, coin(1e-8), "a", by_skip(is("P1", "a")),
                                    by_unit("X", "a", is("P1", "a")));
    nqv_proof *body = from(is("P1", "a"), leak);
    ASSERT_MADE(body);
    ck_assert_ptr_null(by_while(body, constant(0)));
    ck_assert_int_eq(nqv_context_status(context), NQV_ERROR_PROOF);
}
END_TEST

START_TEST(a_partial_premise_gives_a_partial_conclusion)
{
    nqv_assertion *all = constant(1);
    nqv_proof *partial = partial_abort(all);
    nqv_proof *total = by_skip(all);
    nqv_proof *conclusions[] = {SEQ(total, partial),
                                NDET(total, partial),
                                nqv_rule_meas(context, guard("M10"), "a", total, partial),
                                UNION(nqv_rule_abort_total(context), partial),
                                from(constant(0.5), partial),
                                nqv_rule_weaken(context, total)};
    for (size_t i = 0; i < sizeof conclusions / sizeof(nqv_proof *); i++) {
        ASSERT_OK(nqv_proof_check(context, conclusions[i]));
        ck_assert_int_eq(nqv_proof_mode(conclusions[i]), NQV_PARTIAL);
    }
    ASSERT_UNSOUND(by_while_total(partial, all), "partial correctness only");
}
END_TEST

START_TEST(a_premise_must_hold)
{
    nqv_proof *refuted = expect(NQV_REFUTED, NQV_TOTAL, constant(1), skip(), constant(0));
    ASSERT_UNSOUND(SEQ(refuted), "this one is refuted");
    ASSERT_UNSOUND(nqv_rule_weaken(context, refuted), "must hold");
    ASSERT_UNSOUND(nqv_program_lemma(context, refuted), "must hold");
}
END_TEST

START_TEST(a_lemma_stands_for_its_program)
{
    nqv_program *loop = while_one("a", gate_on("H", "a"));
    nqv_program *lemma =
        nqv_program_lemma(context, expect(NQV_HOLDS, NQV_TOTAL, constant(1), loop, is("P0", "a")));
    ck_assert_int_eq(nqv_program_statement(lemma), NQV_STATEMENT_LEMMA);
    expect(NQV_HOLDS, (nqv_mode)_i, constant(1), STEPS(lemma, gate_on("X", "a")), is("P1", "a"));
    expect(NQV_REFUTED, (nqv_mode)_i, constant(1), lemma, is("P1", "a"));
    nqv_proof *beyond = expect(NQV_UNKNOWN, (nqv_mode)_i, is("P0", "b"), lemma, is("P0", "b"));
    ck_assert_int_eq(nqv_proof_obligation(beyond), NQV_OBLIGATION_CUT);
}
END_TEST

START_TEST(a_partial_lemma_does_not_show_termination)
{
    nqv_assertion *all = constant(1);
    nqv_program *endless = nqv_program_lemma(context, by_while(by_skip(all), all));
    nqv_program *harmless = nqv_program_lemma(context, nqv_rule_weaken(context, by_skip(all)));
    expect(NQV_HOLDS, NQV_PARTIAL, all, endless, all);
    expect(NQV_REFUTED, NQV_TOTAL, all, endless, all);
    expect(NQV_REFUTED, NQV_TOTAL, all, nqv_program_lemma(context, partial_abort(all)), all);
    expect(NQV_HOLDS, NQV_TOTAL, all, harmless, all);
}
END_TEST

START_TEST(the_arms_of_a_union_have_their_own_hints)
{
    nqv_program *loop = while_one("a", gate_on("H", "a"));
    nqv_assertion *zero = is("P0", "b");
    nqv_assertion *plus = is("Pp", "c");
    nqv_program *arms =
        nqv_program_union(context, ARRAY_OF(nqv_program, STEPS(keeping(zero, loop), cut(zero)),
                                            STEPS(keeping(plus, loop), cut(plus))));
    expect(NQV_HOLDS, (nqv_mode)_i, both(zero, plus), arms, both(plus, zero));
    expect(NQV_REFUTED, (nqv_mode)_i, zero, arms, both(plus, zero));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("rules");
    TCase *tests = core_case(suite, "side conditions");
    tcase_add_test(tests, axioms_compute_their_preconditions);
    tcase_add_test(tests, seq_needs_assertions_that_meet);
    tcase_add_test(tests, ndet_needs_one_triple_for_all_branches);
    tcase_add_test(tests, meas_needs_one_postcondition);
    tcase_add_test(tests, imp_needs_both_comparisons);
    tcase_add_test(tests, union_needs_one_program);
    tcase_add_test(tests, last_digits_are_charged_but_not_in_a_loop);
    tcase_add_test(tests, the_arms_of_a_union_get_the_digits_of_the_first);
    tests = core_case(suite, "loops");
    tcase_add_test(tests, loop_rules_need_an_invariant);
    tcase_add_test(tests, a_loop_that_never_ends_has_no_total_rule);
    tcase_add_test(tests, slack_in_a_long_loop_is_refused);
    tests = core_case(suite, "premises");
    tcase_add_test(tests, slack_does_not_pile_up_past_the_tolerance);
    tcase_add_test(tests, a_partial_premise_gives_a_partial_conclusion);
    tcase_add_test(tests, a_premise_must_hold);
    tcase_add_loop_test(tests, a_lemma_stands_for_its_program, 0, 2);
    tcase_add_test(tests, a_partial_lemma_does_not_show_termination);
    tcase_add_loop_test(tests, the_arms_of_a_union_have_their_own_hints, 0, 2);
    return suite;
}
