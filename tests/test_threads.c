/* Contexts on different threads do not affect each other. */
#include "support/core_fixture.h"
#include "support/scenario.h"

#include <pthread.h>

#define THREAD_COUNT 8
#define ROUND_COUNT (2 * SCENARIO_COUNT)

typedef struct worker {
    pthread_t thread;
    pthread_barrier_t *start;
    int number;
    scenario_result results[ROUND_COUNT];
} worker;

/* In each round half of the threads are in the semidefinite solver. */
static scenario task_of(int number, int round)
{
    return (number + round) % 2 ? SCENARIO_SEMIDEFINITE
                                : (scenario)((number + round / 2) % SCENARIO_COUNT);
}

static void *work(void *given)
{
    worker *self = given;
    for (int round = 0; round < ROUND_COUNT; round++) {
        current = nqv_context_new();
        pthread_barrier_wait(self->start);
        self->results[round] = scenario_run(task_of(self->number, round));
        nqv_context_free(current);
    }
    return NULL;
}

START_TEST(eight_threads_give_the_answers_of_one)
{
    static worker workers[THREAD_COUNT];
    pthread_barrier_t start;
    ck_assert_int_eq(pthread_barrier_init(&start, NULL, THREAD_COUNT), 0);
    for (int i = 0; i < THREAD_COUNT; i++) {
        workers[i] = (worker){.start = &start, .number = i};
        ck_assert_int_eq(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    }
    for (int i = 0; i < THREAD_COUNT; i++)
        ck_assert_int_eq(pthread_join(workers[i].thread, NULL), 0);
    pthread_barrier_destroy(&start);

    static scenario_result alone[SCENARIO_COUNT];
    for (int i = 0; i < SCENARIO_COUNT; i++) {
        current = nqv_context_new();
        alone[i] = scenario_run((scenario)i);
        nqv_context_free(current);
    }
    current = context;
    for (int i = 0; i < THREAD_COUNT; i++)
        for (int round = 0; round < ROUND_COUNT; round++)
            scenario_assert_same(task_of(i, round), &workers[i].results[round],
                                 &alone[task_of(i, round)]);
}
END_TEST

static void *cancel(void *ctx)
{
    nqv_context_cancel(ctx);
    return NULL;
}

START_TEST(another_thread_cancels)
{
    pthread_t thread;
    nqv_proof *proof = NULL;
    nqv_program *program = lengthy_program();
    nqv_assertion *post = is("P0div2", "a");
    ck_assert_int_eq(pthread_create(&thread, NULL, cancel, context), 0);
    ASSERT_FAILS(nqv_verify_total(context, NULL, program, post, &proof), NQV_ERROR_CANCELLED,
                 "cancelled");
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    expect(NQV_HOLDS, NQV_TOTAL, post, gate_on("Z", "a"), post);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("threads");
    TCase *tests = core_case(suite, "contexts");
    tcase_add_test(tests, eight_threads_give_the_answers_of_one);
    tcase_add_test(tests, another_thread_cancels);
    return suite;
}
