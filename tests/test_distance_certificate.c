/* Certificates of a distance: forged, damaged, and as releases saved them. */
#include "distance_fixture.h"

#include <limits.h>

#define TITLE "nqv distance certificate 1\n"

static char saved_folder[PATH_MAX];

static const char *with_sum(const char *before, const small_model *made, size_t symptoms)
{
    const char *line = pool_print("%ssum", before);
    for (size_t i = 0; i < made->detectors + made->observables; i++)
        if (symptoms & bit(i))
            line = i < made->detectors ? pool_print("%s D%zu", line, i)
                                       : pool_print("%s L%zu", line, i - made->detectors);
    return pool_print("%s\n", line);
}

/* The view that keeps everything, and for a ring its symmetry. */
static const char *whole_view(const small_model *made)
{
    const char *sums = "";
    for (size_t i = 0; i < made->detectors + made->observables; i++)
        sums = with_sum(sums, made, bit(i));
    if (made->period > 0)
        sums = pool_print("%ssymmetry\n", sums);
    for (size_t i = 0; made->period > 0 && i < made->detectors + made->observables; i++)
        sums = with_sum(sums, made, turned(made, bit(i)));
    return sums;
}

START_TEST(a_bound_passes_up_to_the_distance_and_no_further)
{
    small_model made = draw_small_model(_i);
    size_t truth = true_distance(&made);
    nqv_error_model *errors = padded_model(&made, 0);
    const char *sums = whole_view(&made);
    for (size_t least = 1; least <= made.detectors && least - 1 <= truth; least++) {
        nqv_distance *found = NULL;
        nqv_status status = check_text(
            errors, pool_print(TITLE "%s %zu\n%send\n", _i % 6 ? "clusters" : "paths", least, sums),
            &found);
        if (least > truth) {
            ASSERT_FAILS(status, NQV_ERROR_PROOF, "does not hold in its view");
        } else {
            ASSERT_OK(status);
            ck_assert_int_eq(nqv_distance_verdict(found, least), NQV_HOLDS);
        }
    }
}
END_TEST

START_TEST(no_view_proves_more_than_is_true)
{
    small_model made = draw_small_model(_i);
    size_t truth = true_distance(&made);
    nqv_error_model *errors = padded_model(&made, 0);
    const char *sums = "";
    for (size_t d = 0; d < made.detectors; d++)
        if (!draw_one_in(6))
            sums = with_sum(sums, &made, bit(d) | (draw_one_in(4) ? bit(draw_below(d + 1)) : 0));
    for (size_t k = 0; k < made.observables; k++)
        sums = with_sum(sums, &made, bit(made.detectors + k) | draw_word(made.detectors, 3));
    nqv_distance *found = NULL;
    ASSERT_OK(check_text(errors, pool_print(TITLE "clusters 1\n%send\n", sums), &found));
    for (size_t least = 4; least <= 16; least++) {
        const char *method = least % 2 ? "paths" : "clusters";
        const char *forged = pool_print(TITLE "%s %zu\n%send\n", method, least / 2, sums);
        nqv_status status = check_text(errors, forged, &found);
        ck_assert(status == NQV_OK ? nqv_distance_lower(found) <= truth
                                   : status == NQV_ERROR_PROOF);
        nqv_context_clear_error(context);
    }
}
END_TEST

/* Three faults that together flip L0 alone. */
#define TRIANGLE "error(0.1) D0 D1 L0\nerror(0.1) D1 D2 L0\nerror(0.1) D0 D2 L0\n"
#define WITNESS "fault D0 D1 L0\nfault D1 D2 L0\nfault D0 D2 L0\n"
#define VIEW "sum D0\nsum D1\nsum D2\nsum L0\n"
#define TURN "symmetry\nsum D1\nsum D2\nsum D0\nsum L0\n"

static const struct {
    const char *errors;
    const char *certificate;
    nqv_status status;
    const char *part;
} damaged[] = {
    {"", WITNESS "paths 3\n" VIEW "clusters 3\n" VIEW TURN "end\n", NQV_OK, ""},
    {"", "fault D0 D1 L0\nfault D1 D2 L0\nend\n", NQV_ERROR_PROOF, "flip a detector"},
    {"", WITNESS WITNESS "end\n", NQV_ERROR_PROOF, "or no observable"},
    {"", "fault L0\nend\n", NQV_ERROR_PROOF, "fault 1 of the certificate is not one of the model"},
    {"", "fault D7\nend\n", NQV_ERROR_PROOF, "line 2 of the certificate names D7"},
    {"", "paths 4\n" VIEW "end\n", NQV_ERROR_PROOF, "line 2 of the certificate does not hold"},
    {"", "paths all\n" VIEW "end\n", NQV_ERROR_PROOF, "does not hold"},
    {"", "paths 3\nsum D0\nsum L0\nend\n", NQV_ERROR_PROOF, "does not hold"},
    {"error(0.1) D0 D1 D2\n", "paths 3\n" VIEW "end\n", NQV_ERROR_PROOF, "more than two"},
    {"error(0.1) D0 D1\n", "paths 3\n" VIEW "end\n", NQV_ERROR_PROOF, "does not hold"},
    {"", "clusters 4\n" VIEW TURN "end\n", NQV_ERROR_PROOF, "does not hold"},
    {"", "clusters all\n" VIEW "end\n", NQV_ERROR_PROOF, "does not hold"},
    {"", "clusters 2\nsum L0\nsum D0\nend\n", NQV_ERROR_PROOF, "a detector after an observable"},
    {"error(0.1) L1\n", "clusters 2\nsum L0 L1\nend\n", NQV_ERROR_PROOF, "sum 1 of a view"},
    {"error(0.1) D0 D1\n", "clusters 2\n" VIEW TURN "end\n", NQV_ERROR_PROOF, "symmetry 1"},
    {"", "clusters 3\n" VIEW "symmetry\nsum D0\nsum D0\nsum D2\nsum L0\nend\n", NQV_ERROR_PROOF,
     "symmetry 1"},
    {"", "clusters 3\n" VIEW TURN "symmetry\nsum D1\nend\n", NQV_ERROR_PROOF, "symmetry 2"},
    {"", WITNESS, NQV_ERROR_SYNTAX, "line 5 of the certificate should have"},
    {"", "paths 12345678901\n", NQV_ERROR_SYNTAX, "at most nine digits"},
    {"", "end\nend\n", NQV_ERROR_SYNTAX, "past the end"}};

static nqv_error_model *model_of(const char *text)
{
    nqv_error_model *errors = NULL;
    ASSERT_OK(nqv_stim_read_text(context, text, strlen(text), "model", &errors, NULL));
    return errors;
}

START_TEST(damage_is_refused)
{
    nqv_distance *found = NULL;
    nqv_status status = check_text(model_of(pool_print(TRIANGLE "%s", damaged[_i].errors)),
                                   pool_print(TITLE "%s", damaged[_i].certificate), &found);
    ck_assert_int_eq(status, damaged[_i].status);
    if (status != NQV_OK)
        assert_error(status, damaged[_i].part);
    ck_assert_uint_eq(nqv_distance_lower(found), status == NQV_OK ? 3 : 0);
}
END_TEST

START_TEST(a_view_speaks_only_for_its_observables)
{
    nqv_distance *found = NULL;
    ASSERT_OK(
        check_text(model_of(TRIANGLE "error(0.1) L1\n"), TITLE "paths 3\n" VIEW "end\n", &found));
    ck_assert_uint_eq(nqv_distance_lower(found), 1);
}
END_TEST

static const struct {
    const char *errors;
    const char *certificate;
    size_t distance;
} saved[] = {{"memory.stim", "memory.nqvc", 3}, {"torus.dem", "torus.nqvc", 6}};

START_TEST(what_a_release_saved_still_checks)
{
    nqv_error_model *errors = NULL;
    nqv_distance *found = NULL;
    ASSERT_OK(nqv_stim_read_file(context, pool_print("%s/%s", saved_folder, saved[_i].errors),
                                 &errors, NULL));
    ASSERT_OK(check_text(
        errors, content_of(pool_print("%s/%s", saved_folder, saved[_i].certificate)), &found));
    ck_assert_uint_eq(nqv_distance_lower(found), saved[_i].distance);
    ck_assert_uint_eq(nqv_distance_upper(found), saved[_i].distance);
}
END_TEST

Suite *test_suite(void)
{
    if (!realpath("tests/saved/1.1", saved_folder))
        saved_folder[0] = '\0';
    Suite *suite = suite_create("distance_certificate");
    TCase *tests = core_case(suite, "replay");
    ADD_RANDOM_TEST(tests, a_bound_passes_up_to_the_distance_and_no_further, 120);
    ADD_RANDOM_TEST(tests, no_view_proves_more_than_is_true, 60);
    tcase_add_loop_test(tests, damage_is_refused, 0, COUNT_OF(damaged));
    tcase_add_test(tests, a_view_speaks_only_for_its_observables);
    tcase_add_loop_test(tests, what_a_release_saved_still_checks, 0, COUNT_OF(saved));
    return suite;
}
