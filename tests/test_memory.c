/* Allocation that fails, the memory limit, and contexts that live long. */
#include "support/core_fixture.h"
#include "support/scenario.h"

#define CYCLE_COUNT 100000

/* After so many failures the same context is tried again, with enough memory. */
#define RETRY_PERIOD 16

typedef struct ledger {
    size_t requests;
    size_t failing; /* the request that is refused, counted from 1; zero for none */
    size_t bytes;
    size_t peak;
} ledger;

static void *lend(void *user, size_t size)
{
    ledger *book = user;
    if (++book->requests == book->failing)
        return NULL;
    book->bytes += size;
    book->peak = book->bytes > book->peak ? book->bytes : book->peak;
    return malloc(size);
}

static void take_back(void *user, void *block, size_t size)
{
    ((ledger *)user)->bytes -= size;
    free(block);
}

static void open_account(ledger *book)
{
    current = nqv_context_new_with_allocator(lend, take_back, book);
}

static void close_account(const ledger *book)
{
    nqv_context_free(current);
    current = NULL;
    ck_assert_msg(book->bytes == 0, "%zu bytes leak when request %zu fails", book->bytes,
                  book->failing);
}

/* Whether the scenario got as far as that request. The library may do without a block. */
static bool survives_failure(scenario which, size_t failing)
{
    ledger book = {.failing = failing};
    open_account(&book);
    scenario_result result = scenario_run(which);
    bool reached = book.requests >= failing;
    if (result.status == NQV_OK || !reached)
        scenario_assert_right(which, &result);
    else
        ck_assert_msg(result.status == NQV_ERROR_MEMORY &&
                          strstr(nqv_context_error(current), "memory"),
                      "request %zu: %s", failing, nqv_context_error(current));
    if (current && reached && failing % RETRY_PERIOD == 0) {
        nqv_context_clear_error(current);
        result = scenario_run(which);
        scenario_assert_right(which, &result);
    }
    close_account(&book);
    return reached;
}

START_TEST(each_allocation_may_fail)
{
    size_t failing = 1;
    while (survives_failure((scenario)_i, failing))
        failing++;
    ck_assert_uint_gt(failing, 10);
}
END_TEST

START_TEST(an_allocator_needs_both_functions)
{
    ck_assert_ptr_null(nqv_context_new_with_allocator(lend, NULL, NULL));
    ck_assert_ptr_null(nqv_context_new_with_allocator(NULL, take_back, NULL));
}
END_TEST

START_TEST(work_past_the_limit_is_refused_with_its_size)
{
    const size_t limit = 1 << 20;
    ledger book = {0};
    open_account(&book);
    ASSERT_OK(nqv_context_set_memory_limit(current, limit));
    ck_assert_uint_eq(nqv_context_memory_limit(current), limit);
    ck_assert_ptr_null(nqv_operator_diagonal(current, nqv_ket_product(current, "+^22")));
    ck_assert_int_eq(nqv_context_status(current), NQV_ERROR_LIMIT);
    assert_contains(nqv_context_error(current), "this needs 6");
    assert_contains(nqv_context_error(current), "the memory limit is 1");
    nqv_context_clear_error(current);
    scenario_result result = scenario_run(SCENARIO_LOOP_FREE);
    scenario_assert_right(SCENARIO_LOOP_FREE, &result);
    ck_assert_uint_le(book.peak, limit);
    ASSERT_OK(nqv_context_set_memory_limit(current, 0));
    ck_assert_uint_eq(nqv_context_memory_limit(current), nqv_context_memory_limit(context));
    close_account(&book);
}
END_TEST

/* A search may go round a refusal, or end undecided, but it never decides wrongly. */
START_TEST(a_tight_limit_gives_no_wrong_verdict)
{
    scenario_result result = {.status = NQV_ERROR_LIMIT};
    for (size_t limit = 1024; result.status != NQV_OK; limit += limit / 8) {
        ledger book = {0};
        open_account(&book);
        ASSERT_OK(nqv_context_set_memory_limit(current, limit));
        result = scenario_run((scenario)_i);
        ck_assert_uint_lt(limit, 1 << 26);
        if (result.status == NQV_OK)
            scenario_assert_right((scenario)_i, &result);
        else if (result.status != NQV_ERROR_LIMIT)
            ck_assert_msg(result.verdict == NQV_UNKNOWN, "%s", nqv_context_error(current));
        close_account(&book);
    }
}
END_TEST

static bool verify_and_release(const nqv_operator *step, const nqv_operator *kept, int cycle)
{
    char qubit[16];
    (void)snprintf(qubit, sizeof qubit, "q%06d", cycle % 2 ? cycle : 0);
    nqv_program *program = apply(step, qubit);
    nqv_assertion *assertion = on(kept, qubit);
    nqv_proof *proof = NULL;
    nqv_status status = nqv_verify_total(context, assertion, program, assertion, &proof);
    bool holds = status == NQV_OK && nqv_proof_verdict(proof) == NQV_HOLDS;
    nqv_program_release(program);
    nqv_assertion_release(assertion);
    nqv_proof_release(proof);
    return holds;
}

START_TEST(a_long_lived_context_does_not_grow)
{
    nqv_operator *flip = builtin("X");
    nqv_operator *plus = builtin("Pp");
    nqv_operator *zero = builtin("P0");
    size_t settled = 0;
    size_t greatest = 0;
    int held = 0;
    for (int cycle = 0; cycle < CYCLE_COUNT; cycle++) {
        held += verify_and_release(flip, cycle % 25 ? plus : zero, cycle);
        size_t used = nqv_context_memory_used(context);
        greatest = used > greatest ? used : greatest;
        settled = cycle < CYCLE_COUNT / 20 ? greatest : settled;
    }
    ck_assert_int_eq(held, CYCLE_COUNT - CYCLE_COUNT / 25);
    ck_assert_uint_eq(greatest, settled);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("memory");
    TCase *tests = core_case(suite, "allocator");
    tcase_add_loop_test(tests, each_allocation_may_fail, 0, SCENARIO_COUNT);
    tcase_add_test(tests, an_allocator_needs_both_functions);
    tests = core_case(suite, "limit");
    tcase_add_test(tests, work_past_the_limit_is_refused_with_its_size);
    tcase_add_loop_test(tests, a_tight_limit_gives_no_wrong_verdict, 0, SCENARIO_COUNT);
    tests = core_case(suite, "growth");
    tcase_add_test(tests, a_long_lived_context_does_not_grow);
    return suite;
}
