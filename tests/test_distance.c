/* The search for a distance, against trying every placement and against codes that are known. */
#include "distance_fixture.h"

#include "base/call.h"
#include "bound/clusters.h"
#include "distance/symmetries.h"
#include "noise/model.h"

#define LONGEST_CODE 128

static void assert_logical(const nqv_error_model *errors, const nqv_distance *found)
{
    size_t counts[2] = {nqv_error_model_detector_count(errors),
                        nqv_error_model_observable_count(errors)};
    for (size_t side = 0; side < 2; side++) {
        size_t *numbers = pool_allocate((counts[side] + 1) * sizeof *numbers);
        bool *is_flipped = pool_allocate(counts[side] + 1);
        for (size_t i = 0; i < nqv_distance_upper(found); i++) {
            size_t count =
                (side ? nqv_error_model_fault_observables : nqv_error_model_fault_detectors)(
                    errors, nqv_distance_witness(found)[i], numbers, counts[side]);
            while (count-- > 0)
                is_flipped[numbers[count]] ^= true;
        }
        ck_assert_int_eq(memchr(is_flipped, true, counts[side]) != NULL, side == 1);
    }
}

/* The bounds meet there, the witness is logical, and the certificate gives the same. */
static nqv_distance *expect_distance(const nqv_error_model *errors, size_t expected)
{
    nqv_distance *found[2] = {distance_of(errors, 0)};
    ASSERT_OK(check_text(errors, nqv_distance_certificate(context, found[0]), &found[1]));
    for (size_t i = 0; i < 2; i++) {
        ck_assert_uint_eq(nqv_distance_lower(found[i]), expected);
        ck_assert_uint_eq(nqv_distance_upper(found[i]), expected);
        if (expected == NO_DISTANCE)
            ck_assert_ptr_null(nqv_distance_witness(found[i]));
        else
            assert_logical(errors, found[i]);
    }
    return found[0];
}

START_TEST(the_distance_is_that_of_trying_every_placement)
{
    small_model made = draw_small_model(_i);
    size_t truth = true_distance(&made);
    nqv_error_model *errors = padded_model(&made, 0);
    expect_distance(errors, truth);
    size_t claimed = draw_between(1, 7);
    ck_assert_int_eq(nqv_distance_verdict(distance_of(errors, claimed), claimed),
                     claimed <= truth ? NQV_HOLDS : NQV_REFUTED);
}
END_TEST

/* Small models are settled before the search turns to symmetries and to all clashes. */
START_TEST(clusters_agree_with_every_placement_on_each_processor)
{
    small_model made = draw_small_model(_i);
    size_t truth = true_distance(&made);
    size_t padding = draw_one_in(3) ? 40 : 0;
    const checks *matrix = padded_model(&made, padding)->matrix;
    call frame = call_begin(context);
    const list *symmetries = padding ? NULL : symmetries_of(context, matrix, 1e7);
    terrain *ground = object_cache(terrain_new(context, matrix, symmetries, 1e7));
    ASSERT_MADE(ground);
    for (unsigned path = KERNEL_PORTABLE; path <= kernel_best_path(); path++)
        for (size_t limit = 1; limit <= 7 && limit <= truth; limit++) {
            ground->count_overlaps = overlap_counter_of((kernel_path)path);
            clusters *sweep = clusters_begin(context, ground, limit, draw_between(1, 5));
            ck_assert(clusters_continue(context, sweep, 1e9));
            ck_assert_int_eq(sweep->is_exhausted, limit < truth);
            ck_assert_uint_eq(sweep->found.count, limit < truth ? 0 : truth);
        }
    ASSERT_OK(call_status(context, frame));
}
END_TEST

/* The words of that length which are orthogonal to all shifts of `check`. Each position is an
 * observable, so every such word but 0 is logical. */
static nqv_error_model *cyclic_code(size_t length, uint64_t check)
{
    size_t starts[LONGEST_CODE + 1] = {0};
    size_t *rows = pool_allocate(length * 65 * sizeof *rows);
    for (size_t i = 0, count = 0; i < length; i++) {
        for (size_t k = 0; k < 64; k++)
            if (check >> k & 1)
                rows[count++] = (i + k) % length;
        rows[count++] = length + i;
        starts[i + 1] = count;
    }
    return nqv_error_model_from_columns(context, length, length, length, starts, rows, NULL);
}

/* Hamming's, Golay's, a simplex code, a code of Bose, Ray-Chaudhuri and Hocquenghem, the same
 * simplex code written 10 times, and a repetition code. */
static const struct {
    size_t length;
    uint64_t check;
    size_t distance;
    const char *method;
} codes[] = {{7, 0x17, 3, "clusters"},  {23, 0x1f25, 7, "clusters"}, {15, 0x13, 8, "clusters"},
             {15, 0xd1, 5, "clusters"}, {70, 0xb, 40, "clusters"},   {100, 0x3, 100, "paths"}};

START_TEST(known_codes_have_their_distances)
{
    nqv_distance *found =
        expect_distance(cyclic_code(codes[_i].length, codes[_i].check), codes[_i].distance);
    ck_assert_str_eq(nqv_distance_method(found), codes[_i].method);
}
END_TEST

/* The Reed-Muller code of order 1 and length 64, under checks that are random sums of its dual's
 * monomials. Each of them has about half of the positions. */
START_TEST(dense_checks_do_not_hide_a_large_distance)
{
    enum {
        LENGTH = 64
    };
    uint64_t words[LENGTH] = {0};
    size_t count = 0;
    for (unsigned monomial = 0; monomial < LENGTH; monomial++) {
        if (__builtin_popcount(monomial) > 4)
            continue;
        for (unsigned point = 0; point < LENGTH; point++)
            words[count] |= (uint64_t)((point & monomial) == monomial) << point;
        count++;
    }
    for (size_t i = 0; i < 20 * count; i++)
        words[i % count] ^= words[(i + draw_between(1, count - 1)) % count];
    size_t starts[LENGTH + 1] = {0};
    size_t rows[LENGTH * LENGTH];
    for (size_t point = 0, used = 0; point < LENGTH; point++) {
        for (size_t row = 0; row < count; row++)
            if (words[row] >> point & 1)
                rows[used++] = row;
        rows[used++] = count + point;
        starts[point + 1] = used;
    }
    ASSERT_OK(nqv_context_set_effort(context, 1e-2));
    expect_distance(
        nqv_error_model_from_columns(context, count, LENGTH, LENGTH, starts, rows, NULL),
        LENGTH / 2);
}
END_TEST

START_TEST(the_weakest_of_many_observables_counts)
{
    enum {
        CHAINS = 150
    };
    size_t weakest = (size_t)_i * 64 + 5;
    size_t starts[4 * CHAINS + 1] = {0};
    size_t rows[8 * CHAINS];
    size_t columns = 0;
    size_t count = 0;
    for (size_t chain = 0; chain < CHAINS; chain++)
        for (size_t link = 0, links = chain == weakest ? 3 : 4; link < links; link++) {
            rows[count++] = link > 0 ? 3 * chain + link - 1 : (size_t)3 * CHAINS + chain;
            if (link + 1 < links)
                rows[count++] = 3 * chain + link;
            starts[++columns] = count;
        }
    nqv_error_model *errors = nqv_error_model_from_columns(context, (size_t)3 * CHAINS, CHAINS,
                                                           columns, starts, rows, NULL);
    assert_contains(nqv_distance_reason(expect_distance(errors, 3)),
                    pool_print("flip L%zu and no detector", weakest));
}
END_TEST

/* Random faults on many detectors, of which no search finds the distance soon. */
static nqv_error_model *hard_model(size_t detectors)
{
    size_t count = 2 * detectors;
    size_t *starts = pool_allocate((count + 1) * sizeof *starts);
    size_t *rows = pool_allocate(7 * count * sizeof *rows);
    for (size_t i = 0; i < 7 * count; i++)
        rows[i] = draw_below(detectors + 1);
    for (size_t i = 0; i <= count; i++)
        starts[i] = 7 * i;
    return nqv_error_model_from_columns(context, detectors, 1, count, starts, rows, NULL);
}

START_TEST(the_result_does_not_depend_on_the_threads)
{
    nqv_error_model *errors = hard_model(70);
    const char *certificates[2];
    ASSERT_OK(nqv_context_set_effort(context, 1e-3));
    for (size_t i = 0; i < 2; i++) {
        ASSERT_OK(nqv_context_set_threads(context, 1 + 2 * i));
        certificates[i] = nqv_distance_certificate(context, distance_of(errors, 0));
    }
    assert_contains(certificates[0], "clusters");
    ck_assert_str_eq(certificates[0], certificates[1]);
}
END_TEST

START_TEST(a_limit_leaves_the_bounds_that_were_reached)
{
    nqv_error_model *errors = hard_model(200);
    ASSERT_OK(_i == 0   ? nqv_context_set_effort(context, 1e-3)
              : _i == 1 ? nqv_context_set_time_limit(context, 0.05)
                        : nqv_context_set_memory_limit(context,
                                                       nqv_context_memory_used(context) + 300000));
    nqv_distance *found = distance_of(errors, 0);
    size_t lower = nqv_distance_lower(found);
    ck_assert_uint_lt(lower, nqv_distance_upper(found));
    ck_assert_int_eq(nqv_distance_verdict(found, lower), NQV_HOLDS);
    ck_assert_int_eq(nqv_distance_verdict(found, lower + 1), NQV_UNKNOWN);
    assert_contains(nqv_distance_reason(found), "the search stopped: ");
}
END_TEST

typedef struct listener {
    size_t lower;
    size_t upper;
    size_t cancelling_at; /* that lower bound */
} listener;

static void hear(void *user, size_t lower, size_t upper)
{
    listener *heard = user;
    ck_assert(lower >= heard->lower && upper <= heard->upper);
    ck_assert(lower > heard->lower || upper < heard->upper);
    heard->lower = lower;
    heard->upper = upper;
    if (lower >= heard->cancelling_at)
        nqv_context_cancel(context);
}

START_TEST(a_listener_hears_the_bounds_close_in_and_may_cancel)
{
    nqv_distance *found = NULL;
    listener heard = {1, NO_DISTANCE, NO_DISTANCE};
    ASSERT_OK(nqv_distance_find(context, cyclic_code(23, 0x1f25), 0, hear, &heard, &found));
    ck_assert(heard.lower == 7 && heard.upper == 7);
    heard = (listener){1, NO_DISTANCE, 3};
    ck_assert_int_eq(nqv_distance_find(context, hard_model(200), 0, hear, &heard, &found),
                     NQV_ERROR_CANCELLED);
    ck_assert_ptr_null(found);
}
END_TEST

START_TEST(missing_arguments_are_refused)
{
    nqv_distance *found = NULL;
    nqv_error_model *errors = cyclic_code(7, 0x17);
    ASSERT_FAILS(nqv_distance_find(context, errors, 0, NULL, NULL, NULL), NQV_ERROR_ARGUMENT,
                 "the result");
    ASSERT_FAILS(nqv_distance_check(context, errors, NULL, 0, &found), NQV_ERROR_ARGUMENT,
                 "the certificate");
    ck_assert_int_eq(nqv_distance_verdict(NULL, 1), NQV_UNKNOWN);
    ck_assert_int_eq(nqv_distance_find(context, NULL, 0, NULL, NULL, &found), NQV_ERROR_ARGUMENT);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("distance");
    TCase *tests = core_case(suite, "search");
    ADD_RANDOM_TEST(tests, the_distance_is_that_of_trying_every_placement, 240);
    ADD_RANDOM_TEST(tests, clusters_agree_with_every_placement_on_each_processor, 120);
    ADD_RANDOM_TEST(tests, dense_checks_do_not_hide_a_large_distance, 3);
    tcase_add_loop_test(tests, known_codes_have_their_distances, 0, COUNT_OF(codes));
    tcase_add_loop_test(tests, the_weakest_of_many_observables_counts, 0, 3);
    tcase_add_test(tests, the_result_does_not_depend_on_the_threads);
    tcase_add_loop_test(tests, a_limit_leaves_the_bounds_that_were_reached, 0, 3);
    tcase_add_test(tests, a_listener_hears_the_bounds_close_in_and_may_cancel);
    tcase_add_test(tests, missing_arguments_are_refused);
    return suite;
}
