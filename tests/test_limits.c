/* Time, effort, cancellation, and programs that are very long or very deep. */
#include "support/core_fixture.h"

#include "base/limits.h"

#include <pthread.h>

#define STATEMENT_COUNT 200000

#if defined(__has_feature) && !defined(__SANITIZE_ADDRESS__)
#define HAS_RED_ZONES __has_feature(address_sanitizer)
#elif defined(__SANITIZE_ADDRESS__)
#define HAS_RED_ZONES 1
#else
#define HAS_RED_ZONES 0
#endif

/* The promise is 1 MB. AddressSanitizer pads every frame, so it gets more. */
#define SMALL_STACK (HAS_RED_ZONES ? 8 << 20 : 1 << 20)

START_TEST(past_the_time_limit_a_verdict_is_unknown)
{
    nqv_program *program = lengthy_program();
    nqv_assertion *post = is("P0div2", "a");
    nqv_assertion *pre = constant(0.2);
    nqv_assertion *weakest = NULL;
    ASSERT_OK(nqv_context_set_time_limit(context, 0.02));
    nqv_proof *proof = expect(NQV_UNKNOWN, NQV_TOTAL, pre, program, post);
    ck_assert_int_eq(nqv_proof_obligation(proof), NQV_OBLIGATION_BUDGET);
    assert_contains(nqv_proof_reason(proof), "time limit");
    ASSERT_FAILS(nqv_wp(context, program, post, &weakest), NQV_ERROR_TIME, "time limit of 0.02 s");
    ASSERT_OK(nqv_context_set_time_limit(context, 0));
    expect(NQV_HOLDS, NQV_TOTAL, post, gate_on("Z", "a"), post);
}
END_TEST

static void cancel_at_second_report(void *user, const char *stage, double fraction)
{
    int *reports = user;
    ck_assert_str_ne(stage, "");
    ck_assert_double_le(fraction, 1);
    if (++*reports == 2)
        nqv_context_cancel(context);
}

START_TEST(progress_is_reported_and_may_cancel)
{
    int reports = 0;
    nqv_proof *proof = NULL;
    ASSERT_OK(nqv_context_set_progress(context, cancel_at_second_report, &reports));
    ASSERT_FAILS(
        nqv_verify_partial(context, constant(0.2), lengthy_program(), is("P0div2", "a"), &proof),
        NQV_ERROR_CANCELLED, "cancelled");
    ck_assert_int_eq(reports, 2);
    ck_assert_ptr_null(proof);
}
END_TEST

START_TEST(a_cancellation_waits_for_the_next_work_and_is_used_up)
{
    nqv_program *program = lengthy_program();
    nqv_assertion *post = is("P0div2", "a");
    nqv_assertion *weakest = NULL;
    nqv_context_cancel(context);
    ASSERT_FAILS(nqv_wp(context, program, post, &weakest), NQV_ERROR_CANCELLED, "cancelled");
    expect(NQV_HOLDS, NQV_TOTAL, post, nqv_program_repeat(context, 5000, reset("b")), post);
}
END_TEST

/* The demon turns b about two axes for some ten rounds, and cannot quite reach |1>. The true
 * guarantee needs ever deeper search. */
static double gap_at(double effort)
{
    nqv_program *turn = EITHER(apply(nqv_operator_rx(context, 0.3), "b"),
                               apply(nqv_operator_ry(context, 0.25), "b"));
    nqv_program *program = STEPS(reset("b"), nqv_program_while(context, coin(0.1), "a", turn));
    nqv_guarantee *guarantee = NULL;
    ASSERT_OK(nqv_context_set_effort(context, effort));
    ASSERT_OK(nqv_guarantee_find(context, NQV_TOTAL, program, is("P0", "b"), &guarantee));
    return nqv_guarantee_upper(guarantee) - nqv_guarantee_lower(guarantee);
}

START_TEST(more_effort_narrows_the_bounds_and_is_repeatable)
{
    double hasty = gap_at(0.001);
    ck_assert_double_lt(gap_at(0.05), hasty);
    ck_assert_double_eq(gap_at(0.001), hasty);
}
END_TEST

static void on_small_stack(void *(*task)(void *), int variant)
{
    pthread_attr_t attributes;
    pthread_t thread;
    ck_assert_int_eq(pthread_attr_init(&attributes), 0);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, SMALL_STACK), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, task, &variant), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
}

static void *verify_long_program(void *from_the_left)
{
    current = context;
    nqv_program *steps[] = {gate_on("X", "a"), gate_on("CX", "a b"), gate_on("H", "c"),
                            gate_on("X", "a")};
    nqv_program *program = skip();
    for (int i = 0; i < STATEMENT_COUNT; i++) {
        nqv_program *longer = *(const int *)from_the_left
                                  ? nqv_program_sequence(context, program, steps[i % 4])
                                  : nqv_program_sequence(context, steps[i % 4], program);
        nqv_program_release(program);
        program = longer;
    }
    nqv_assertion *kept = on(ray("01+"), "a b c");
    nqv_proof_release(expect(NQV_HOLDS, NQV_TOTAL, kept, program, kept));
    nqv_proof_release(expect(NQV_REFUTED, NQV_TOTAL, kept, program, is("P0", "b")));
    size_t used = nqv_context_memory_used(context);
    nqv_program_release(program);
    ck_assert_uint_lt(nqv_context_memory_used(context), used / 4);
    return NULL;
}

START_TEST(a_long_program_is_ordinary)
{
    on_small_stack(verify_long_program, _i);
}
END_TEST

typedef enum nesting {
    NEST_CHOICE,
    NEST_IF,
    NEST_REPEAT,
    NEST_WHILE,
    NESTING_COUNT
} nesting;

static nqv_program *wrapped(nesting kind, nqv_program *inner)
{
    nqv_program *body = STEPS(gate_on("Z", "b"), inner);
    switch (kind) {
    case NEST_CHOICE:
        return EITHER(skip(), body);
    case NEST_IF:
        return if_one("a", body, skip());
    case NEST_REPEAT:
        return nqv_program_repeat(context, 1, body);
    default:
        return keeping(is("P0", "b"), while_one("a", body));
    }
}

static void *verify_deep_program(void *variant)
{
    current = context;
    nesting kind = (nesting) * (const int *)variant;
    nqv_program *program = gate_on("X", "a");
    nqv_assertion *kept = is("P0", "b");
    for (int level = 0; level < LIMIT_NESTING; level++) {
        program = wrapped(kind, program);
        if (level == LIMIT_NESTING / 10)
            expect(NQV_HOLDS, NQV_PARTIAL, kept, program, kept);
    }
    /* Each of these loops follows the amplitudes of all inside it, which a small effort cuts short.
     */
    ASSERT_OK(nqv_context_set_effort(context, kind == NEST_WHILE ? 0.05 : 1));
    nqv_proof *proof =
        expect(kind == NEST_WHILE ? NQV_UNKNOWN : NQV_HOLDS, NQV_PARTIAL, kept, program, kept);
    ASSERT_MADE(nqv_proof_outline(context, proof, NQV_FORMAT_TEXT));
    ASSERT_MADE(nqv_program_text(context, program));
    if (kind != NEST_WHILE)
        expect(NQV_REFUTED, NQV_TOTAL, kept, program, is("P1", "b"));
    ASSERT_REFUSED(wrapped(kind, program), NQV_ERROR_LIMIT, "nested more than 500 deep");
    return NULL;
}

START_TEST(nesting_up_to_the_limit_fits_a_small_stack)
{
    on_small_stack(verify_deep_program, _i);
}
END_TEST

START_TEST(shared_parts_do_not_hide_a_huge_program)
{
    nqv_program *program = gate_on("X", "a");
    for (int i = 0; i < 64; i++)
        program = STEPS(program, program);
    ASSERT_REFUSED(program, NQV_ERROR_LIMIT, "statements is past the limit");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("limits");
    TCase *tests = core_case(suite, "work");
    tcase_add_test(tests, past_the_time_limit_a_verdict_is_unknown);
    tcase_add_test(tests, progress_is_reported_and_may_cancel);
    tcase_add_test(tests, a_cancellation_waits_for_the_next_work_and_is_used_up);
    tcase_add_test(tests, more_effort_narrows_the_bounds_and_is_repeatable);
    tests = core_case(suite, "size");
    tcase_add_loop_test(tests, a_long_program_is_ordinary, 0, 2);
    tcase_add_loop_test(tests, nesting_up_to_the_limit_fits_a_small_stack, 0, NESTING_COUNT);
    tcase_add_test(tests, shared_parts_do_not_hide_a_huge_program);
    return suite;
}
