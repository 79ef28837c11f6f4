/* The two halves of a proposed saddle point must prove each other nearly optimal. */
#include "linalg_fixture.h"

#include "linalg/matrix.h"
#include "order/sdp.h"

#include <pthread.h>
#include <string.h>

#define GREATEST_GAP 1e-10
#define ROUNDING 1e-13

static void check_proposal(const saddle *found, size_t size, size_t count)
{
    ck_assert_ptr_nonnull(found);
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        ck_assert_double_ge(found->weights[i], 0);
        total += found->weights[i];
    }
    ck_assert_double_eq_tol(total, 1, ROUNDING);
    double trace = 0;
    for (size_t i = 0; i < size; i++)
        trace += creal(found->density[i * (size + 1)]);
    ck_assert_double_eq_tol(trace, 1, ROUNDING);
    const amplitude *adjoint = matrix_transpose(ctx, found->density, size, size, true);
    ck_assert_double_eq(distance_between(found->density, adjoint, size * size), 0);
    ck_assert(matrix_positive(ctx, found->density, size, 1, ROUNDING));
}

/* λmax(Σ λ_i A_i) − min_i tr(A_i ρ). */
static double gap_of(const amplitude *matrices, size_t size, size_t count)
{
    const saddle *found = sdp_minimax(ctx, matrices, size, count);
    check_proposal(found, size, count);
    size_t square = size * size;
    amplitude *mixture = vectors_zeroed(ctx, 0, square);
    double least = HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        amplitudes_add(mixture, found->weights[i], matrices + i * square, square);
        least = fmin(least, creal(amplitudes_inner(matrices + i * square, found->density, square)));
    }
    return matrix_eigen(ctx, mixture, size, false)->values[0] - least;
}

typedef enum family {
    FAMILY_RANDOM,
    FAMILY_TINY,
    FAMILY_IDENTICAL,
    FAMILY_ZERO,
    FAMILY_DIAGONAL,
    FAMILY_OPPOSITE,
    FAMILY_COUNT
} family;

#define TINY_SCALE 1e-200

static amplitude *random_problem(family kind, size_t size, size_t count)
{
    size_t square = size * size;
    amplitude *matrices = vectors_new(ctx, 0, square * count);
    double scale = kind == FAMILY_TINY ? TINY_SCALE : kind == FAMILY_ZERO ? 0 : 1;
    for (size_t i = 0; i < count; i++) {
        amplitude *next = matrices + i * square;
        amplitudes_scale(next, scale, random_hermitian(size), square);
        if (i > 0 && (kind == FAMILY_IDENTICAL || (kind == FAMILY_OPPOSITE && i % 2)))
            amplitudes_scale(next, kind == FAMILY_OPPOSITE ? -1 : 1, next - square, square);
        for (size_t k = 0; kind == FAMILY_DIAGONAL && k < square; k++)
            next[k] = k % (size + 1) == 0 ? (double)random_below(2) : 0;
    }
    return matrices;
}

static const size_t shapes[][2] = {{1, 1}, {1, 5}, {4, 1},  {2, 2}, {2, 40},
                                   {3, 3}, {8, 4}, {8, 30}, {24, 8}};

START_TEST(the_gap_closes)
{
    random_seed(_i);
    family kind = (family)(_i % FAMILY_COUNT);
    size_t size = shapes[_i / FAMILY_COUNT][0];
    size_t count = shapes[_i / FAMILY_COUNT][1];
    double gap = gap_of(random_problem(kind, size, count), size, count);
    ck_assert_double_le(gap / (kind == FAMILY_TINY ? TINY_SCALE : 1), GREATEST_GAP);
}
END_TEST

START_TEST(data_that_is_not_finite_still_gives_a_proposal)
{
    amplitude *matrices = random_problem(FAMILY_RANDOM, 3, 2);
    matrices[4] = NAN;
    check_proposal(sdp_minimax(ctx, matrices, 3, 2), 3, 2);
}
END_TEST

#define SHARED_SIZE 6
#define SHARED_COUNT 3
#define THREADS 4

typedef struct errand {
    const amplitude *matrices;
    double weights[SHARED_COUNT];
} errand;

static void *solve_in_own_context(void *argument)
{
    errand *job = argument;
    nqv_context *own = nqv_context_new();
    call inner = call_begin(own);
    const saddle *found = sdp_minimax(own, job->matrices, SHARED_SIZE, SHARED_COUNT);
    memcpy(job->weights, found->weights, sizeof job->weights);
    call_status(own, inner);
    nqv_context_free(own);
    return NULL;
}

START_TEST(threads_get_the_answer_of_one)
{
    errand alone = {.matrices = random_problem(FAMILY_RANDOM, SHARED_SIZE, SHARED_COUNT)};
    errand jobs[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        jobs[i] = alone;
        ck_assert_int_eq(pthread_create(&threads[i], NULL, solve_in_own_context, &jobs[i]), 0);
    }
    solve_in_own_context(&alone);
    for (size_t i = 0; i < THREADS; i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
        ck_assert_mem_eq(jobs[i].weights, alone.weights, sizeof alone.weights);
    }
}
END_TEST

START_TEST(any_memory_limit_gives_a_clean_failure)
{
    const amplitude *matrices = random_problem(FAMILY_RANDOM, 2, 2);
    ctx->memory_limit = ctx->memory_used;
    while (!sdp_minimax(ctx, matrices, 2, 2)) {
        ck_assert(context_recover(ctx));
        ctx->memory_limit += 100;
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sdp");
    TCase *tests = case_in_call(suite, "sdp");
    tcase_add_loop_test(tests, the_gap_closes, 0,
                        FAMILY_COUNT * (int)(sizeof shapes / sizeof *shapes));
    tcase_add_test(tests, data_that_is_not_finite_still_gives_a_proposal);
    tcase_add_test(tests, threads_get_the_answer_of_one);
    tcase_add_test(tests, any_memory_limit_gives_a_clean_failure);
    return suite;
}
