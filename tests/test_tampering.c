/* The checker rejects evidence that has been changed. */
#include "support/core_fixture.h"

#include "proof/proof.h"

/* Handles are immutable, so these tests write behind the library's back. */
static void overwrite(const void *place, const void *bytes, size_t size)
{
    void *writable = NULL;
    memcpy(&writable, &place, sizeof place);
    memcpy(writable, bytes, size);
}

/* The proof checks, does not while the place holds the other bytes, and then does again. */
static void assert_rejected(const nqv_proof *proof, const void *place, const void *other,
                            size_t size, int line)
{
    const void *saved = memcpy(pool_allocate(size), place, size);
    ASSERT_OK(nqv_proof_check(context, proof));
    overwrite(place, other, size);
    nqv_status status = nqv_proof_check(context, proof);
    overwrite(place, saved, size);
    ck_assert_msg(status == NQV_ERROR_PROOF, "the change of line %d gives the status %s", line,
                  nqv_status_name(status));
    nqv_context_clear_error(context);
    ASSERT_OK(nqv_proof_check(context, proof));
}

#define ASSERT_REJECTED(proof, place, type, value)                                                 \
    assert_rejected(proof, &(place), &(struct { type changed; }){value}, sizeof(type), __LINE__)

/* The first step with that rule, from the conclusion up. */
static const nqv_proof *step_by(const nqv_proof *proof, nqv_rule rule)
{
    const nqv_proof *found = proof->rule == rule ? proof : NULL;
    for (size_t i = 0; !found && i < proof_premise_count(proof); i++)
        found = step_by(proof_premise(proof, i), rule);
    return found;
}

START_TEST(changed_weights_are_rejected)
{
    nqv_assertion *bits = both(is("P0", "a"), is("P1", "a"));
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, bits, reset("a"), is("Pp", "a"));
    const nqv_proof *imp = step_by(proof, NQV_RULE_IMP);
    const mixture *mixed = imp->pre_order->mixtures->items[0];
    ck_assert_uint_eq(mixed->count, 2);
    const share lopsided[] = {{0, 0.5001}, {1, 0.4999}};
    assert_rejected(proof, mixed->shares, lopsided, sizeof lopsided, __LINE__);
    ASSERT_REJECTED(proof, mixed->shares[0].weight, double, 0.25);
    ASSERT_REJECTED(proof, mixed->shares[0].weight, double, -0.5);
    ASSERT_REJECTED(proof, mixed->shares[0].weight, double, nan(""));
    ASSERT_REJECTED(proof, mixed->shares[0].index, size_t, mixed->shares[1].index);
    ASSERT_REJECTED(proof, mixed->shares[0].index, size_t, 2);
    ASSERT_REJECTED(proof, mixed->count, size_t, 1);
    ASSERT_REJECTED(proof, imp->pre_order->mixtures->count, size_t, 0);
    ASSERT_REJECTED(proof, imp->pre_order, const nqv_order *, NULL);
}
END_TEST

static void change_assertions(const nqv_proof *proof, const nqv_proof *step)
{
    ASSERT_REJECTED(proof, step->pre, const nqv_assertion *, constant(1));
    ASSERT_REJECTED(proof, step->post, const nqv_assertion *, constant(0));
    for (size_t i = 0; i < proof_premise_count(step); i++)
        change_assertions(proof, proof_premise(step, i));
}

START_TEST(a_changed_assertion_is_rejected_in_every_step)
{
    nqv_assertion *kept = is("Pp", "b");
    nqv_program *noise = EITHER(gate_on("X", "b"), STEPS(cut(kept), gate_on("CX", "a b")));
    nqv_program *loop = while_one("a", STEPS(noise, gate_on("H", "a")));
    nqv_program *program = STEPS(gate_on("H", "b"), _i / 2 ? keeping(kept, loop) : loop);
    nqv_proof *proof = expect(NQV_HOLDS, (nqv_mode)(_i % 2), is("P0", "b"), program, kept);
    ck_assert_ptr_nonnull(step_by(proof, _i % 2 ? NQV_RULE_WHILE_TOTAL : NQV_RULE_WHILE));
    change_assertions(proof, proof);
}
END_TEST

START_TEST(a_changed_program_or_mode_is_rejected)
{
    nqv_assertion *one = is("P1", "a");
    nqv_proof *proof =
        expect(NQV_HOLDS, NQV_PARTIAL, one, keeping(one, while_one("a", skip())), constant(0));
    const nqv_proof *loop = step_by(proof, NQV_RULE_WHILE);
    ASSERT_REJECTED(proof, proof->mode, nqv_mode, NQV_TOTAL);
    ASSERT_REJECTED(loop, loop->mode, nqv_mode, NQV_TOTAL);
    ASSERT_REJECTED(proof, loop->rule, nqv_rule, NQV_RULE_WHILE_TOTAL);
    ASSERT_REJECTED(proof, loop->rule, nqv_rule, NQV_RULE_SKIP);
    ASSERT_REJECTED(proof, loop->by_wp, bool, true);
    ASSERT_REJECTED(proof, proof->program, const nqv_program *, skip());
    ASSERT_REJECTED(loop, loop->program, const nqv_program *, while_one("a", gate_on("X", "a")));
    ASSERT_REJECTED(proof, proof->verdict, nqv_verdict, NQV_REFUTED);
    nqv_proof *aborting = nqv_rule_abort(context);
    ASSERT_REJECTED(aborting, aborting->mode, nqv_mode, NQV_TOTAL);
}
END_TEST

START_TEST(a_dropped_branch_is_rejected)
{
    nqv_proof *kept = nqv_rule_skip(context, is("P0", "a"));
    nqv_proof *proof = nqv_rule_ndet(context, ARRAY_OF(nqv_proof, kept, kept));
    ASSERT_REJECTED(proof, proof->premises->count, size_t, 1);
    ASSERT_REJECTED(proof, proof->program, const nqv_program *, EITHER(skip(), gate_on("X", "a")));
    ASSERT_REJECTED(proof, proof->program, const nqv_program *, EITHER(skip(), skip(), diverge()));
}
END_TEST

START_TEST(a_changed_ranking_is_rejected)
{
    nqv_assertion *one = is("P1", "a");
    nqv_program *loop =
        nqv_program_with_ranking(context, keeping(constant(1), while_one("a", gate_on("H", "a"))),
                                 nqv_ranking_new(context, constant(0.25)));
    nqv_proof *proof = expect(NQV_HOLDS, NQV_TOTAL, one, loop, is("P0", "a"));
    const nqv_proof *step = step_by(proof, NQV_RULE_WHILE_TOTAL);
    const nqv_ranking *ranking = step->ranking;
    ASSERT_REJECTED(proof, ranking->rate, double, ranking->rate / 2);
    ASSERT_REJECTED(proof, ranking->rate, double, 1);
    ASSERT_REJECTED(proof, ranking->rate, double, nan(""));
    ASSERT_REJECTED(proof, ranking->rounds, size_t, ranking->rounds - 1);
    ASSERT_REJECTED(proof, ranking->scale, double, 1);
    ASSERT_REJECTED(proof, ranking->tail, const nqv_assertion *, one);
    ASSERT_REJECTED(proof, ranking->bound, const nqv_order *, NULL);
    ASSERT_REJECTED(proof, step->ranking, const nqv_ranking *, NULL);
}
END_TEST

START_TEST(a_changed_counterexample_is_rejected)
{
    nqv_program *program = STEPS(EITHER(skip(), gate_on("X", "b")), if_one("a", diverge(), skip()));
    nqv_proof *proof = expect(NQV_REFUTED, NQV_PARTIAL, is("P0", "b"), program, is("P0", "b"));
    static const char *const schedulers[] = {"1", "3", "[2]", "2 2"};
    for (int i = 0; i < COUNT_OF(schedulers); i++)
        ASSERT_REJECTED(proof, proof->scheduler, const nqv_scheduler *,
                        nqv_scheduler_new(context, schedulers[i]));
    ASSERT_REJECTED(proof, proof->scheduler, const nqv_scheduler *, NULL);
    ASSERT_REJECTED(proof, proof->state, const nqv_state *, pure("10", "a b"));
    ASSERT_REJECTED(proof, proof->state, const nqv_state *, pure("+0", "a b"));
    ASSERT_REJECTED(proof, proof->state, const nqv_state *, NULL);
    ASSERT_REJECTED(proof, proof->post_expectation, double, 0.5);
    ASSERT_REJECTED(proof, proof->post, const nqv_assertion *, constant(1));
    ASSERT_REJECTED(proof, proof->verdict, nqv_verdict, NQV_HOLDS);
}
END_TEST

START_TEST(a_scheduler_that_ends_does_not_refute_termination)
{
    nqv_proof *proof = expect(NQV_REFUTED, NQV_TOTAL, constant(1), alternating_loop(), constant(1));
    ASSERT_REJECTED(proof, proof->scheduler, const nqv_scheduler *,
                    nqv_scheduler_new(context, "[1, 2, 1, 2, 1]"));
    ASSERT_REJECTED(proof, proof->mode, nqv_mode, NQV_PARTIAL);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("tampering");
    TCase *tests = core_case(suite, "derivations");
    tcase_add_test(tests, changed_weights_are_rejected);
    tcase_add_loop_test(tests, a_changed_assertion_is_rejected_in_every_step, 0, 4);
    tcase_add_test(tests, a_changed_program_or_mode_is_rejected);
    tcase_add_test(tests, a_dropped_branch_is_rejected);
    tcase_add_test(tests, a_changed_ranking_is_rejected);
    tests = core_case(suite, "counterexamples");
    tcase_add_test(tests, a_changed_counterexample_is_rejected);
    tcase_add_test(tests, a_scheduler_that_ends_does_not_refute_termination);
    return suite;
}
