/* nqv/gsl.h: whole matrices and vectors, views with gaps, and shapes that do not fit. */
#include "support/suite.h"

#include <nqv/gsl.h>
#include <nqv/nqv.h>

#include <gsl/gsl_complex_math.h>

enum {
    SIDE = 6,
    DIMENSION = 4
};

static nqv_context *ctx;
static gsl_matrix_complex *source; /* no two entries are alike */
static gsl_matrix_complex *target; /* zero */

static void set_up(void)
{
    ctx = nqv_context_new();
    source = gsl_matrix_complex_alloc(SIDE, SIDE);
    target = gsl_matrix_complex_calloc(SIDE, SIDE);
    for (size_t i = 0; i < SIDE; i++)
        for (size_t j = 0; j < SIDE; j++)
            gsl_matrix_complex_set(source, i, j, gsl_complex_rect((double)i + 1, (double)j + 1));
}

static void tear_down(void)
{
    gsl_matrix_complex_free(target);
    gsl_matrix_complex_free(source);
    nqv_context_free(ctx);
}

/* Even tests take views without gaps, and odd ones take views with them. */
static gsl_matrix_complex_view matrix_in(gsl_matrix_complex *whole, int test)
{
    return test % 2 ? gsl_matrix_complex_submatrix(whole, 1, 2, DIMENSION, DIMENSION)
                    : gsl_matrix_complex_view_array(whole->data, DIMENSION, DIMENSION);
}

static gsl_vector_complex_view vector_in(gsl_matrix_complex *whole, int test)
{
    return test % 2 ? gsl_matrix_complex_subcolumn(whole, 3, 1, DIMENSION)
                    : gsl_matrix_complex_subrow(whole, 3, 1, DIMENSION);
}

static void assert_entry(const double *parts, gsl_complex expected)
{
    ck_assert_double_eq(parts[0], GSL_REAL(expected));
    ck_assert_double_eq(parts[1], GSL_IMAG(expected));
}

START_TEST(a_matrix_goes_there_and_back)
{
    gsl_matrix_complex_view from = matrix_in(source, _i);
    gsl_matrix_complex_view to = matrix_in(target, _i);
    nqv_operator *op = nqv_operator_from_gsl(ctx, &from.matrix);

    double entries[DIMENSION * DIMENSION][2];
    ck_assert_int_eq(nqv_operator_read(ctx, op, (double *)entries, sizeof entries / sizeof(double)),
                     NQV_OK);
    for (size_t i = 0; i < sizeof entries / sizeof entries[0]; i++)
        assert_entry(entries[i],
                     gsl_matrix_complex_get(&from.matrix, i / DIMENSION, i % DIMENSION));

    ck_assert_int_eq(nqv_operator_to_gsl(ctx, op, &to.matrix), NQV_OK);
    gsl_matrix_complex_sub(&to.matrix, &from.matrix);
    ck_assert(gsl_matrix_complex_isnull(target));
}
END_TEST

START_TEST(a_vector_goes_there_and_back)
{
    gsl_vector_complex_view from = vector_in(source, _i);
    gsl_vector_complex_view to = vector_in(target, _i);
    nqv_ket *ket = nqv_ket_from_gsl(ctx, &from.vector);

    double entries[DIMENSION][2];
    ck_assert_int_eq(nqv_ket_read(ctx, ket, (double *)entries, sizeof entries / sizeof(double)),
                     NQV_OK);
    for (size_t i = 0; i < DIMENSION; i++)
        assert_entry(entries[i], gsl_vector_complex_get(&from.vector, i));

    ck_assert_int_eq(nqv_ket_to_gsl(ctx, ket, &to.vector), NQV_OK);
    gsl_vector_complex_sub(&to.vector, &from.vector);
    ck_assert(gsl_matrix_complex_isnull(target));
}
END_TEST

static void assert_refused(const void *handle)
{
    ck_assert_ptr_null(handle);
    ck_assert_int_eq(nqv_context_status(ctx), NQV_ERROR_ARGUMENT);
    nqv_context_clear_error(ctx);
}

START_TEST(shapes_of_no_qubits_are_refused)
{
    gsl_matrix_complex_view oblong = gsl_matrix_complex_submatrix(source, 0, 0, 4, 2);
    gsl_vector_complex_view six = gsl_matrix_complex_row(source, 0);
    assert_refused(nqv_operator_from_gsl(ctx, source));
    assert_refused(nqv_operator_from_gsl(ctx, &oblong.matrix));
    assert_refused(nqv_operator_from_gsl(ctx, NULL));
    assert_refused(nqv_ket_from_gsl(ctx, &six.vector));
    assert_refused(nqv_ket_from_gsl(ctx, NULL));
}
END_TEST

START_TEST(a_target_of_another_size_is_left_alone)
{
    gsl_matrix_complex_view matrix = matrix_in(target, _i);
    gsl_vector_complex_view vector = vector_in(target, _i);
    const char *letters = _i < 2 ? "+" : "+++";
    nqv_ket *ket = nqv_ket_product(ctx, letters);

    ck_assert_int_eq(nqv_ket_to_gsl(ctx, ket, &vector.vector), NQV_ERROR_ARGUMENT);
    ck_assert_int_eq(nqv_operator_to_gsl(ctx, nqv_operator_projector(ctx, ket), &matrix.matrix),
                     NQV_ERROR_ARGUMENT);
    ck_assert(gsl_matrix_complex_isnull(target));
}
END_TEST

Suite *test_suite(void)
{
    TCase *cases = tcase_create("conversion");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_loop_test(cases, a_matrix_goes_there_and_back, 0, 2);
    tcase_add_loop_test(cases, a_vector_goes_there_and_back, 0, 2);
    tcase_add_test(cases, shapes_of_no_qubits_are_refused);
    tcase_add_loop_test(cases, a_target_of_another_size_is_left_alone, 0, 4);
    Suite *suite = suite_create("gsl");
    suite_add_tcase(suite, cases);
    return suite;
}
