/* What the tests of the core start from: a current context, a scratch folder and a seed. */
#ifndef TESTS_SUPPORT_CORE_FIXTURE_H
#define TESTS_SUPPORT_CORE_FIXTURE_H

#include "../file_fixture.h"
#include "audit.h"
#include "draw.h"
#include "pool.h"
#include "shorthand.h"

#define ADD_RANDOM_TEST(tests, test, usual_count)                                                  \
    tcase_add_loop_test(tests, test, draw_first_case(), draw_end_case(usual_count))

/* A constructor that must fail, or a computation; each with its status and a part of its message.
 */
#define ASSERT_REFUSED(handle, status, part)                                                       \
    do {                                                                                           \
        ck_assert_ptr_null(handle);                                                                \
        assert_error(status, part);                                                                \
    } while (0)

#define ASSERT_FAILS(call, status, part)                                                           \
    do {                                                                                           \
        ck_assert_int_eq(call, status);                                                            \
        assert_error(status, part);                                                                \
    } while (0)

static inline void enter_core(void)
{
    current = context;
    draw_seed(0);
}

static inline void leave_core(void)
{
    current = NULL;
    pool_keep(0, NULL);
}

static inline TCase *core_case(Suite *suite, const char *name)
{
    TCase *tests = scratch_case(suite, name);
    tcase_add_checked_fixture(tests, enter_core, leave_core);
    return tests;
}

static inline nqv_proof *expect(nqv_verdict verdict, nqv_mode mode, const nqv_assertion *pre,
                                const nqv_program *program, const nqv_assertion *post)
{
    nqv_proof *proof = audit_verify(mode, pre, program, post);
    audit_verdict(proof, verdict);
    return proof;
}

static inline double expectation_of(const nqv_state *state, const nqv_assertion *assertion)
{
    double expectation = 0;
    ASSERT_OK(nqv_expectation(current, state, assertion, &expectation));
    return expectation;
}

static inline nqv_assertion *weakest_of(nqv_mode mode, const nqv_program *program,
                                        const nqv_assertion *post)
{
    nqv_assertion *pre = NULL;
    ASSERT_OK((mode == NQV_TOTAL ? nqv_wp : nqv_wlp)(current, program, post, &pre));
    return pre;
}

static inline nqv_order *order_of(const nqv_assertion *lower, const nqv_assertion *upper)
{
    nqv_order *order = NULL;
    ASSERT_OK(nqv_order_decide(current, lower, upper, &order));
    return order;
}

static inline nqv_state *output_of(const nqv_program *program, const char *scheduler,
                                   const nqv_state *input)
{
    nqv_state *output = NULL;
    double pending = 1;
    ASSERT_OK(
        nqv_run(current, program, nqv_scheduler_new(current, scheduler), input, &output, &pending));
    ck_assert_double_le(pending, TOLERANCE);
    return output;
}

/* The two have the same expectation on every state. */
static inline void assert_equivalent(const nqv_assertion *a, const nqv_assertion *b)
{
    ck_assert_msg(nqv_order_verdict(order_of(a, b)) == NQV_HOLDS &&
                      nqv_order_verdict(order_of(b, a)) == NQV_HOLDS,
                  "%.500s is not %.500s", nqv_assertion_text(current, a),
                  nqv_assertion_text(current, b));
}

#endif
