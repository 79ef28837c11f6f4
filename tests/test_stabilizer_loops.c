/* Loops on a tableau that carry a state from round to round. */
#include "stabilizer_fixture.h"

static nqv_program *toss(const char *name)
{
    return STEPS(reset(name), gate_on("H", name));
}

/* The loop goes on by a coin, by the state, or by both. */
static nqv_program *draw_retry(int depth)
{
    nqv_program *work = depth > 0 && draw_below(4) == 0 ? draw_retry(depth - 1) : draw_program(1);
    const char *own = depth > 0 ? "p" : "q";
    nqv_program *coin = toss(own);
    nqv_program *copy = STEPS(reset(own), gate_on("CX", pool_print("a %s", own)));
    nqv_program *tests[] = {coin, copy, if_one("b", coin, copy), EITHER(coin, copy)};
    nqv_program *test = tests[draw_below(sizeof tests / sizeof(nqv_program *))];
    return STEPS(reset(own), gate_on("X", own), while_one(own, STEPS(work, test)));
}

START_TEST(cycles_agree_with_amplitudes)
{
    draw_seed(_i);
    nqv_mode mode = (nqv_mode)(_i % 2);
    nqv_assertion *pre = on(draw_code(), "a b c");
    nqv_program *program = draw_retry(1);
    if (_i % 5 == 0)
        program = nqv_program_faults(current, 1, program);
    nqv_assertion *posts[] = {pre, constant(1), on(draw_code(), "a b c")};
    nqv_assertion *post = posts[_i % 3];
    nqv_proof *proof = by_method("stabilizers", mode, pre, program, post);
    nqv_verdict verdict = nqv_proof_verdict(proof);
    if (verdict == NQV_UNKNOWN)
        return;
    audit_verdict(proof, verdict);
    if (!proof->cuts_cycles)
        return;
    ASSERT_OK(nqv_context_set_time_limit(current, 1));
    nqv_proof *truth = by_method("subspaces", mode, pre, program, post);
    if (nqv_proof_verdict(truth) == NQV_UNKNOWN)
        truth = by_method("preconditions", mode, pre, program, post);
    ck_assert_int_ne(nqv_proof_verdict(truth), NQV_REFUTED);
}
END_TEST

/* The errors of earlier rounds stay on the data, and a coin decides how many rounds there are. */
START_TEST(errors_add_up_over_any_number_of_rounds)
{
    nqv_program *round = STEPS(gate_on("I", "a"), gate_on("I", "b"), gate_on("I", "c"), toss("p"));
    nqv_program *loop = nqv_program_faults(current, 2, while_one("p", round));
    nqv_mode mode = (nqv_mode)_i;
    nqv_assertion *clean = on(CODE(0, "ZII", "IZI", "IIZ"), "a b c");
    audit_verdict(
        by_method("stabilizers", mode, clean, loop, on(CODE(2, "ZII", "IZI", "IIZ"), "a b c")),
        NQV_HOLDS);
    audit_verdict(
        by_method("stabilizers", mode, clean, loop, on(CODE(1, "ZII", "IZI", "IIZ"), "a b c")),
        NQV_REFUTED);
}
END_TEST

/* A random frame on a, which b keeps track of. */
START_TEST(a_tracked_frame_closes)
{
    nqv_program *turn =
        STEPS(toss("r"), if_one("r", STEPS(gate_on("X", "a"), gate_on("X", "b")), skip()));
    nqv_program *program = STEPS(while_one("p", STEPS(turn, toss("p"))), gate_on("CX", "b a"));
    nqv_proof *proof =
        by_method("stabilizers", NQV_TOTAL, on(ray("00"), "a b"), program, is("P0", "a"));
    audit_verdict(proof, NQV_HOLDS);
    ck_assert(proof->cuts_cycles);
    proof->cuts_cycles = false;
    ck_assert_int_eq(nqv_proof_check(current, proof), NQV_ERROR_PROOF);
}
END_TEST

/* Without faults a stays 0 and a coin ends the loop. After one flip nothing does. */
START_TEST(a_fault_that_traps_the_run_is_not_total)
{
    nqv_program *test = nqv_program_faults(current, 0, if_one("a", skip(), toss("p")));
    nqv_program *loop = while_one("p", STEPS(gate_on("I", "a"), test));
    nqv_proof *proof = by_method("stabilizers", NQV_TOTAL, is("P0", "a"),
                                 nqv_program_faults(current, (uint64_t)_i, loop), constant(1));
    ck_assert_int_eq(nqv_proof_verdict(proof) == NQV_HOLDS, _i == 0);
}
END_TEST

START_TEST(a_scheduler_that_alternates_is_not_total)
{
    ck_assert_int_ne(nqv_proof_verdict(by_method("stabilizers", NQV_TOTAL, constant(1),
                                                 alternating_loop(), constant(1))),
                     NQV_HOLDS);
}
END_TEST

/* A counter of three bits comes to 7 in the seventh round, long after the guard has repeated. */
START_TEST(a_late_failure_is_not_cut_off)
{
    nqv_program *count = STEPS(if_one("a", if_one("b", gate_on("X", "c"), skip()), skip()),
                               gate_on("CX", "a b"), gate_on("X", "a"));
    nqv_assertion *post = on(CODE(2, "ZII", "IZI", "IIZ"), "a b c");
    audit_verdict(by_method("stabilizers", NQV_PARTIAL, on(ray("000"), "a b c"),
                            while_one("p", STEPS(count, toss("p"))), post),
                  NQV_REFUTED);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stabilizer loops");
    TCase *tests = core_case(suite, "random");
    ADD_RANDOM_TEST(tests, cycles_agree_with_amplitudes, 24);
    tests = core_case(suite, "kinds");
    tcase_add_loop_test(tests, errors_add_up_over_any_number_of_rounds, 0, 2);
    tcase_add_test(tests, a_tracked_frame_closes);
    tcase_add_loop_test(tests, a_fault_that_traps_the_run_is_not_total, 0, 2);
    tcase_add_test(tests, a_scheduler_that_alternates_is_not_total);
    tcase_add_test(tests, a_late_failure_is_not_cut_off);
    return suite;
}
