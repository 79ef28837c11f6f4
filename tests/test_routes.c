/* Every LAPACK driver that may not converge has a second route. The definitions here stand before
 * LAPACKE's: each calls the real driver, and can then spoil its output and report a failure. */
#include "script_fixture.h"
#include "support/draw.h"

#include "base/call.h"
#include "linalg/workspace.h"

#include <dlfcn.h>
#include <math.h>

enum driver {
    GESDD = 1,
    GESVD = 2,
    GESVJ = 4,
    HBEV = 8,
    HEEVD = 16,
    HEEVR = 32,
    GELSS = 64
};

static unsigned broken;
static unsigned refusals;

static lapack_int reported(enum driver which, lapack_int status, void *array, void *values)
{
    if (!(broken & which))
        return status;
    refusals |= which;
    *(double *)array = NAN;
    *(double *)values = NAN;
    return 1;
}

#define INTERPOSE(name, which, parameters, arguments)                                              \
    lapack_int name parameters                                                                     \
    {                                                                                              \
        __typeof__(name) *real;                                                                    \
        void *found = dlsym(RTLD_NEXT, #name);                                                     \
        memcpy(&real, &found, sizeof real);                                                        \
        return reported(which, real arguments, a, s);                                              \
    }

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,readability-function-size) */
typedef lapack_complex_double entry;
INTERPOSE(LAPACKE_zgesdd_work, GESDD,
          (int o, char j, int m, int n, entry *a, int la, double *s, entry *u, int lu, entry *v,
           int lv, entry *w, int lw, double *r, int *i),
          (o, j, m, n, a, la, s, u, lu, v, lv, w, lw, r, i))
INTERPOSE(LAPACKE_zgesvd_work, GESVD,
          (int o, char j, char k, int m, int n, entry *a, int la, double *s, entry *u, int lu,
           entry *v, int lv, entry *w, int lw, double *r),
          (o, j, k, m, n, a, la, s, u, lu, v, lv, w, lw, r))
INTERPOSE(LAPACKE_zgesvj_work, GESVJ,
          (int o, char g, char j, char k, int m, int n, entry *a, int la, double *s, int mv,
           entry *v, int lv, entry *w, int lw, double *r, int lr),
          (o, g, j, k, m, n, a, la, s, mv, v, lv, w, lw, r, lr))
INTERPOSE(LAPACKE_zhbev_work, HBEV,
          (int o, char j, char u, int n, int k, entry *a, int la, double *s, entry *z, int lz,
           entry *w, double *r),
          (o, j, u, n, k, a, la, s, z, lz, w, r))
INTERPOSE(LAPACKE_zheevd_work, HEEVD,
          (int o, char j, char u, int n, entry *a, int la, double *s, entry *w, int lw, double *r,
           int lr, int *i, int li),
          (o, j, u, n, a, la, s, w, lw, r, lr, i, li))
INTERPOSE(LAPACKE_zheevr_work, HEEVR,
          (int o, char j, char g, char u, int n, entry *a, int la, double vl, double vu, int il,
           int iu, double t, int *m, double *s, entry *z, int lz, int *p, entry *w, int lw,
           double *r, int lr, int *i, int li),
          (o, j, g, u, n, a, la, vl, vu, il, iu, t, m, s, z, lz, p, w, lw, r, lr, i, li))
INTERPOSE(LAPACKE_dgelss_work, GELSS,
          (int o, int m, int n, int k, double *a, int la, double *s, int ls, double *v, double c,
           int *r, double *w, int lw),
          (o, m, n, k, a, la, s, ls, v, c, r, w, lw))
/* NOLINTEND(readability-inconsistent-declaration-parameter-name,readability-function-size) */

#define AGREEMENT 1e-11

static void break_drivers(unsigned drivers)
{
    broken = drivers;
    refusals = 0;
}

/* Internal functions work only inside a call. */
static void enter_call(void)
{
    (void)call_begin(context);
}

static void mend_drivers(void)
{
    broken = 0;
}

static const amplitude *drawn(size_t rows, size_t columns)
{
    amplitude *array = matrix_new(context, rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        array[i] = amplitude_of(draw_uniform() - 0.5, draw_uniform() - 0.5);
    return array;
}

/* The values agree, and so do the vectors but for their phases. */
static void assert_same(const spectrum *found, const spectrum *usual, size_t size)
{
    ck_assert_msg(found != NULL, "%s", context->failure.message);
    ck_assert_uint_eq(found->count, usual->count);
    for (size_t k = 0; k < usual->count; k++) {
        ck_assert_double_eq_tol(found->values[k], usual->values[k], AGREEMENT);
        amplitude overlap =
            amplitudes_inner(found->vectors + k * size, usual->vectors + k * size, size);
        ck_assert_double_eq_tol(cabs(overlap), 1, AGREEMENT);
    }
}

static const struct {
    size_t rows;
    size_t columns;
    size_t rank;
    unsigned drivers;
} ranges[] = {{40, 40, 40, GESDD}, {48, 48, 5, GESDD | GESVD}, {200, 40, 7, GESDD},
              {8, 8, 8, GESVD},    {16, 3, 2, GESVD},          {4, 30, 3, GESVD},
              {1, 5, 1, GESVD},    {10, 300, 10, GESVD}};

START_TEST(a_range_is_found_by_the_next_route)
{
    draw_seed(_i);
    size_t rows = ranges[_i].rows;
    size_t columns = ranges[_i].columns;
    size_t rank = ranges[_i].rank;
    const amplitude *array = matrix_product(context, matrix_of(drawn(rows, rank), rows, rank),
                                            matrix_of(drawn(rank, columns), rank, columns));
    const spectrum *usual = matrix_range(context, array, rows, columns, 1e-12);
    ck_assert_uint_eq(usual->count, rank);
    break_drivers(ranges[_i].drivers);
    assert_same(matrix_range(context, array, rows, columns, 1e-12), usual, rows);
    ck_assert_uint_eq(refusals, broken);
    break_drivers(GESDD | GESVD | GESVJ);
    ck_assert_ptr_null(matrix_range(context, array, rows, columns, 1e-12));
    ck_assert_int_eq(context->failure.status, NQV_ERROR_NUMERIC);
}
END_TEST

static const struct {
    size_t size;
    size_t count;
    unsigned drivers;
} spectra[] = {{1, 1, HBEV}, {8, 8, HBEV}, {32, 3, HBEV}, {40, 40, HEEVD}, {64, 2, HEEVR}};

START_TEST(eigenvalues_are_found_by_the_next_route)
{
    draw_seed(_i);
    size_t size = spectra[_i].size;
    const amplitude *half = drawn(size, size);
    amplitude *hermitian = matrix_new(context, size, size);
    for (size_t i = 0; i < size * size; i++)
        hermitian[i] = half[i] + conj(half[i % size * size + i / size]);
    const spectrum *usual = matrix_eigen_top(context, hermitian, size, spectra[_i].count);
    break_drivers(spectra[_i].drivers);
    assert_same(matrix_eigen_top(context, hermitian, size, spectra[_i].count), usual, size);
    ck_assert_uint_eq(refusals, broken);
    ck_assert_double_eq_tol(matrix_eigen(context, hermitian, size, false)->values[0],
                            usual->values[0], AGREEMENT);
}
END_TEST

START_TEST(least_squares_are_found_by_the_next_route)
{
    static const size_t shapes[][2] = {{9, 4}, {4, 9}, {6, 6}};
    draw_seed(_i);
    size_t rows = shapes[_i][0];
    size_t columns = shapes[_i][1];
    double a[36];
    double b[9] = {0};
    for (size_t i = 0; i < rows * columns; i++)
        a[i] = b[i % rows] = i / rows == 1 ? a[i - rows] : draw_uniform();
    b[0] += 1;
    double least = 0;
    double bound = 0;
    const double *usual = matrix_least_squares(context, a, rows, columns, b, 1e-10, &least);
    break_drivers(GELSS);
    const double *found = matrix_least_squares(context, a, rows, columns, b, 1e-10, &bound);
    ck_assert_uint_eq(refusals, GELSS);
    for (size_t i = 0; i < columns; i++)
        ck_assert_double_eq_tol(found[i], usual[i], 1e-9);
    ck_assert(bound <= least * (1 + AGREEMENT) && bound >= least / 3);
}
END_TEST

START_TEST(verdicts_do_not_depend_on_the_route)
{
    break_drivers(GESDD | GESVD | HBEV | HEEVD | GELSS);
    assert_case((script_case){
        "def s := program [a b] : while M10[a] do ( a *= H # a *= ry(1) ); [a b] *= CZ end end "
        "def p := total proof [a b] : { I[a] }; s; { P0[a] } end "
        "def r := total proof [a b] : { Pp[b] }; s; { Pp[b] } end",
        "p holds\nr refuted"});
    ck_assert_uint_ne(refusals, 0);
}
END_TEST

START_TEST(a_workspace_that_lapack_cannot_index_is_refused)
{
    workspace_indexable(context, INT32_MAX, 1);
    ck_assert(!failed(context));
    workspace_indexable(context, (size_t)INT32_MAX + 1, 1);
    ck_assert_int_eq(context->failure.status, NQV_ERROR_LIMIT);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("routes");
    TCase *tests = scratch_case(suite, "lapack");
    tcase_add_checked_fixture(tests, enter_call, mend_drivers);
    tcase_add_loop_test(tests, a_range_is_found_by_the_next_route, 0, COUNT_OF(ranges));
    tcase_add_loop_test(tests, eigenvalues_are_found_by_the_next_route, 0, COUNT_OF(spectra));
    tcase_add_loop_test(tests, least_squares_are_found_by_the_next_route, 0, 3);
    tcase_add_test(tests, a_workspace_that_lapack_cannot_index_is_refused);
    tests = scratch_case(suite, "verdicts");
    tcase_add_checked_fixture(tests, mend_drivers, mend_drivers);
    tcase_add_test(tests, verdicts_do_not_depend_on_the_route);
    return suite;
}
