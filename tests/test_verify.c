/* Verdicts on random triples, against the reference. */
#include "support/core_fixture.h"

static model_family exact_family(int number)
{
    return number % 3 ? FAMILY_LOOP_FREE : FAMILY_PLAIN_LOOPS;
}

START_TEST(triples_just_inside_the_threshold_hold)
{
    draw_seed(_i);
    double violation = _i % 2 ? 0 : 0.3 * TOLERANCE;
    audit_verdict(audit_triple(draw_violated(exact_family(_i), violation)), NQV_HOLDS);
}
END_TEST

START_TEST(triples_just_outside_the_threshold_are_refuted)
{
    draw_seed(_i);
    audit_verdict(audit_triple(draw_violated(exact_family(_i), 2 * TOLERANCE)), NQV_REFUTED);
}
END_TEST

START_TEST(demonic_loops_get_no_wrong_verdict)
{
    static const double violations[] = {-0.2, -0.01, 0, 3 * TOLERANCE, 0.05};
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    audit_triple(draw_violated(FAMILY_DEMONIC_LOOPS, violations[_i % COUNT_OF(violations)]));
}
END_TEST

START_TEST(sets_of_predicates_are_decided)
{
    draw_seed(_i);
    triple claim = draw_triple(exact_family(_i));
    claim.pre = draw_assertion(draw_between(2, 5), claim.program->qubits);
    nqv_assertion *weakest = weakest_of(claim.mode, claim.program->handle, claim.post->handle);
    audit_verdict(audit_triple(claim), nqv_order_verdict(order_of(claim.pre->handle, weakest)));
}
END_TEST

START_TEST(no_precondition_gives_the_weakest)
{
    draw_seed(_i);
    triple claim = draw_triple(exact_family(_i));
    nqv_proof *proof =
        expect(NQV_HOLDS, claim.mode, NULL, claim.program->handle, claim.post->handle);
    const specimen_set *found = fetch_assertion(nqv_proof_pre(proof), claim.program->qubits);
    const specimen_set *expected = reference_weakest(claim.mode, claim.maps, claim.post);
    audit_below(found, expected, TOLERANCE);
    audit_below(expected, found, TOLERANCE);
}
END_TEST

START_TEST(sharp_triples_agree_with_wp)
{
    draw_seed(_i);
    triple claim = draw_sharp(_i % 4 ? FAMILY_PLAIN_LOOPS : FAMILY_MANY_CHOICES);
    nqv_assertion *weakest = weakest_of(claim.mode, claim.program->handle, claim.post->handle);
    nqv_order *order = order_of(claim.pre->handle, weakest);
    nqv_proof *proof = audit_triple(claim);
    if (fabs(nqv_order_excess(order) - TOLERANCE) > 0.9 * TOLERANCE)
        audit_verdict(proof, nqv_order_verdict(order));
}
END_TEST

START_TEST(sharp_triples_of_demonic_loops_get_no_wrong_verdict)
{
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, DEMONIC_EFFORT));
    audit_triple(draw_sharp(FAMILY_DEMONIC_LOOPS));
}
END_TEST

START_TEST(total_implies_partial)
{
    draw_seed(_i);
    triple claim = _i % 2 ? draw_sharp(exact_family(_i)) : draw_violated(exact_family(_i), 0);
    claim.mode = NQV_TOTAL;
    nqv_proof *total = audit_triple(claim);
    claim.mode = NQV_PARTIAL;
    nqv_proof *partial = audit_triple(claim);
    if (nqv_proof_verdict(total) == NQV_HOLDS)
        audit_verdict(partial, NQV_HOLDS);
    if (nqv_proof_verdict(partial) == NQV_REFUTED)
        audit_verdict(total, NQV_REFUTED);
}
END_TEST

/* The loop's own weakest precondition after a round, or a guess. */
static nqv_assertion *draw_invariant(triple claim, bool is_good)
{
    if (!is_good)
        return draw_assertion(1, claim.program->qubits)->handle;
    nqv_program *rest = STEPS(claim.program->parts[0]->handle, claim.program->handle);
    return weakest_of(claim.mode, rest, claim.post->handle);
}

START_TEST(hints_never_contradict)
{
    draw_seed(_i);
    ASSERT_OK(nqv_context_set_effort(context, 10 * DEMONIC_EFFORT));
    bool is_good = _i % 2;
    model_family family = is_good || draw_one_in(2) ? FAMILY_PLAIN_LOOPS : FAMILY_DEMONIC_LOOPS;
    triple claim = {.mode = draw_one_in(2) ? NQV_TOTAL : NQV_PARTIAL};
    do {
        claim.program = draw_loop(family, draw_between(1, 2));
        claim.post = draw_assertion(1, claim.program->qubits);
        claim.maps = model_meaning(claim.program);
    } while (!triple_violate(&claim, draw_one_in(2) ? 0 : 0.01));
    nqv_verdict unhinted = nqv_proof_verdict(audit_triple(claim));
    model hinted = *claim.program;
    hinted.handle = keeping(draw_invariant(claim, is_good), hinted.handle);
    if (!is_good && draw_one_in(2))
        hinted.handle = STEPS(hinted.handle, cut(draw_invariant(claim, false)));
    claim.program = &hinted;
    nqv_proof *proof = audit_triple(claim);
    if (is_good || (unhinted != NQV_UNKNOWN && nqv_proof_verdict(proof) != NQV_UNKNOWN))
        audit_verdict(proof, unhinted);
}
END_TEST

START_TEST(saved_proofs_give_the_same_verdict)
{
    draw_seed(_i);
    model_family family = (model_family)(_i % 3);
    ASSERT_OK(nqv_context_set_effort(context, family == FAMILY_DEMONIC_LOOPS ? DEMONIC_EFFORT : 1));
    nqv_proof *proof = NULL;
    do {
        double violation = draw_one_in(3) ? 0.01 : 0;
        proof =
            audit_triple(draw_one_in(2) ? draw_sharp(family) : draw_violated(family, violation));
    } while (nqv_proof_verdict(proof) == NQV_UNKNOWN);
    nqv_script *script = NULL;
    ASSERT_OK(nqv_proof_save(context, proof, "saved", "claim"));
    ASSERT_OK(nqv_context_set_effort(context, 1));
    ASSERT_OK(nqv_script_run_file(context, "saved/claim.nqpv", NULL, NULL, &script));
    ck_assert_msg(nqv_script_error_count(script) == 0, "%s",
                  nqv_result_text(nqv_script_result(script, 0)));
    audit_verdict(nqv_script_proof(context, script, "claim"), nqv_proof_verdict(proof));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("verify");
    TCase *tests = core_case(suite, "thresholds");
    ADD_RANDOM_TEST(tests, triples_just_inside_the_threshold_hold, 30);
    ADD_RANDOM_TEST(tests, triples_just_outside_the_threshold_are_refuted, 30);
    ADD_RANDOM_TEST(tests, sets_of_predicates_are_decided, 18);
    ADD_RANDOM_TEST(tests, no_precondition_gives_the_weakest, 12);
    tests = core_case(suite, "methods");
    ADD_RANDOM_TEST(tests, sharp_triples_agree_with_wp, 24);
    ADD_RANDOM_TEST(tests, total_implies_partial, 12);
    ADD_RANDOM_TEST(tests, hints_never_contradict, 20);
    tests = core_case(suite, "demonic");
    ADD_RANDOM_TEST(tests, demonic_loops_get_no_wrong_verdict, 15);
    ADD_RANDOM_TEST(tests, sharp_triples_of_demonic_loops_get_no_wrong_verdict, 15);
    tests = core_case(suite, "saving");
    ADD_RANDOM_TEST(tests, saved_proofs_give_the_same_verdict, 15);
    return suite;
}
