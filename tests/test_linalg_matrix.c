/* Dense algebra against sums written out, and decompositions against what defines them. */
#include "linalg_fixture.h"

#include "linalg/matrix.h"
#include "linalg/refactor.h"

#include <float.h>

#define AGREEMENT 1e-11
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

static amplitude entry_of(matrix view, size_t row, size_t column)
{
    return view.adjoint ? conj(view.entries[row * view.rows + column])
                        : view.entries[column * view.rows + row];
}

static amplitude *slow_product(matrix a, matrix b)
{
    size_t rows = a.adjoint ? a.columns : a.rows;
    size_t terms = a.adjoint ? a.rows : a.columns;
    size_t columns = b.adjoint ? b.rows : b.columns;
    amplitude *product = vectors_zeroed(ctx, 0, rows * columns);
    for (size_t column = 0; column < columns; column++)
        for (size_t term = 0; term < terms; term++)
            for (size_t row = 0; row < rows; row++)
                product[column * rows + row] += entry_of(a, row, term) * entry_of(b, term, column);
    return product;
}

static matrix random_factor(size_t rows, size_t columns, bool adjoint)
{
    const amplitude *entries = random_amplitudes(rows * columns);
    return adjoint ? adjoint_of(entries, columns, rows) : matrix_of(entries, rows, columns);
}

static void check_close(const amplitude *actual, const amplitude *expected, size_t count)
{
    double scale = 1 + sqrt(amplitudes_weight(expected, count));
    ck_assert_double_le(distance_between(actual, expected, count), AGREEMENT * scale);
}

static amplitude *diagonal_of(const double *values, size_t size)
{
    amplitude *diagonal = vectors_zeroed(ctx, 0, size * size);
    for (size_t i = 0; i < size; i++)
        diagonal[i * (size + 1)] = values ? values[i] : 1;
    return diagonal;
}

static void check_spectrum(const spectrum *found, size_t size, size_t count)
{
    ck_assert_ptr_nonnull(found);
    ck_assert_uint_eq(found->count, count);
    for (size_t i = 1; i < count; i++)
        ck_assert_double_ge(found->values[i - 1], found->values[i]);
    check_close(slow_product(adjoint_of(found->vectors, size, count),
                             matrix_of(found->vectors, size, count)),
                diagonal_of(NULL, count), count * count);
}

START_TEST(oversized_vectors_are_refused)
{
    const size_t requests[][2] = {{31, 1},   {30, 2},       {64, 1},      {4000, 1},
                                  {4000, 0}, {SIZE_MAX, 3}, {3, SIZE_MAX}};
    ctx->memory_limit = SIZE_MAX;
    for (int i = 0; i < COUNT_OF(requests); i++) {
        ck_assert_ptr_null(vectors_zeroed(ctx, requests[i][0], requests[i][1]));
        ck_assert_int_eq(ctx->failure.status, NQV_ERROR_LIMIT);
        context_recover(ctx);
    }
}
END_TEST

START_TEST(weights_are_accurate)
{
    size_t count = dimension_of(22);
    amplitude *entries = vectors_new(ctx, 22, 1);
    for (size_t i = 0; i < count; i++)
        entries[i] = amplitude_of(0.1, 0.3);
    double exact = weight_of(entries[0]) * (double)count;
    ck_assert_double_eq_tol(amplitudes_weight(entries, count) / exact, 1, 4 * DBL_EPSILON);
    ck_assert(amplitudes_finite(entries, count));
    entries[77] = amplitude_of(0, HUGE_VAL);
    ck_assert(!amplitudes_finite(entries, count));
}
END_TEST

static const size_t products[][3] = {{0, 3, 2},     {3, 0, 2},     {3, 2, 0},    {1, 1, 1},
                                     {4, 4, 4},     {9, 9, 1},     {1, 9, 9},    {9, 1, 9},
                                     {2, 40000, 2}, {3, 40000, 3}, {5001, 3, 1}, {33, 65, 17}};

START_TEST(products_are_sums)
{
    const size_t *shape = products[_i / 4];
    matrix a = random_factor(shape[0], shape[1], _i & 1);
    matrix b = random_factor(shape[1], shape[2], _i & 2);
    size_t count = shape[0] * shape[2];
    amplitude *expected = slow_product(a, b);
    amplitude *actual = matrix_product(ctx, a, b);
    check_close(actual, expected, count);
    ck_assert(matrix_accumulate(ctx, actual, amplitude_of(1, 2), a, b));
    amplitudes_scale(expected, amplitude_of(2, 2), expected, count);
    check_close(actual, expected, count);
}
END_TEST

START_TEST(transposes_and_kronecker_products_move_entries)
{
    matrix a = random_factor(19, 11, false);
    matrix b = random_factor(2, 3, false);
    const amplitude *adjoint = matrix_transpose(ctx, a.entries, 19, 11, true);
    matrix both = matrix_of(matrix_kronecker(ctx, a, b), 38, 33);
    for (size_t row = 0; row < both.rows; row++) {
        for (size_t column = 0; column < both.columns; column++) {
            amplitude outer = conj(adjoint[row / 2 * 11 + column / 3]);
            amplitude expected = outer * entry_of(b, row % 2, column % 3);
            ck_assert_double_le(cabs(entry_of(both, row, column) - expected), AGREEMENT);
        }
    }
    size_t size = 21;
    amplitude *square = random_amplitudes(size * size);
    const amplitude *expected = matrix_transpose(ctx, square, size, size, false);
    matrix_transpose_square(square, size);
    check_close(square, expected, size * size);
}
END_TEST

static const size_t sizes[] = {0, 1, 2, 5, 16, 32, 33, 100, 260};

/* Tall and wide arrays, of which all rows are occupied, or one in three. */
START_TEST(gram_matrices_are_factored_again)
{
    size_t size = sizes[_i / 4];
    size_t count = _i % 2 ? size + 3 : (size + 1) / 2;
    size_t spacing = _i / 2 % 2 ? 3 : 1;
    amplitude *entries = random_amplitudes(size * count);
    for (size_t column = 0; column < count; column++)
        for (size_t row = 0; row < size; row++)
            entries[column * size + row] *= (row + 1) % spacing == 0;
    matrix a = matrix_of(entries, size, count);
    size_t rank = SIZE_MAX;
    const amplitude *w = matrix_refactor(ctx, a, occupied_rows(ctx, a, size / 2), &rank);
    ck_assert_uint_ge(rank, count < size / spacing ? count : size / spacing);
    ck_assert_uint_le(rank, size / spacing);
    check_close(slow_product(matrix_of(w, size, rank), adjoint_of(w, size, rank)),
                slow_product(a, adjoint_of(entries, size, count)), size * size);
}
END_TEST

START_TEST(least_squares_give_the_shortest_solution)
{
    const double a[] = {1, 1, 0, 1, 1, 0};
    const double b[] = {1, 3, 7};
    double least = 0;
    const double *x = matrix_least_squares(ctx, a, 3, 2, b, 1e-12, &least);
    ck_assert_double_eq_tol(x[0], 1, AGREEMENT);
    ck_assert_double_eq_tol(x[1], 1, AGREEMENT);
    ck_assert_double_eq_tol(least, 2, AGREEMENT);
    ck_assert_double_eq_tol(matrix_least_squares(ctx, a, 1, 6, b, 1e-12, NULL)[4], 0.25, AGREEMENT);
    ck_assert_double_eq(matrix_least_squares(ctx, a, 0, 2, b, 1e-12, NULL)[1], 0);
}
END_TEST

static void check_eigenpairs(const amplitude *hermitian, size_t size, const spectrum *found,
                             size_t count)
{
    check_spectrum(found, size, count);
    matrix vectors = matrix_of(found->vectors, size, count);
    check_close(slow_product(matrix_of(hermitian, size, size), vectors),
                slow_product(vectors, matrix_of(diagonal_of(found->values, count), count, count)),
                size * count);
}

START_TEST(eigenpairs_are_found_and_bound_positivity)
{
    size_t size = sizes[_i];
    const amplitude *hermitian = random_hermitian(size);
    const spectrum *all = matrix_eigen(ctx, hermitian, size, true);
    const spectrum *values = matrix_eigen(ctx, hermitian, size, false);
    const spectrum *top = matrix_eigen_top(ctx, hermitian, size, 3);
    check_eigenpairs(hermitian, size, all, size);
    check_eigenpairs(hermitian, size, top, size < 3 ? size : 3);
    const amplitude *identity = diagonal_of(NULL, size);
    check_eigenpairs(identity, size, matrix_eigen_top(ctx, identity, size, 3), top->count);
    ck_assert_ptr_null(values->vectors);
    for (size_t i = 0; i < size; i++)
        ck_assert_double_eq_tol(values->values[i], (i < 3 ? top : all)->values[i], AGREEMENT);
    double greatest = size ? all->values[0] : 0;
    ck_assert(matrix_positive(ctx, hermitian, size, -1, greatest + AGREEMENT));
    ck_assert(size == 0 || !matrix_positive(ctx, hermitian, size, -1, greatest - AGREEMENT));
}
END_TEST

START_TEST(estimates_reach_the_greatest_eigenvalue)
{
    size_t size = 512;
    amplitude *hermitian = random_hermitian(size);
    matrix few = random_factor(size, 2, false);
    if (_i == 1)
        hermitian = slow_product(few, adjoint_of(few.entries, size, 2));
    if (_i >= 2)
        amplitudes_scale(hermitian, _i - 2, diagonal_of(NULL, size), size * size);
    const spectrum *estimate = matrix_eigen_estimate(ctx, hermitian, size, 4);
    check_spectrum(estimate, size, 4);
    ck_assert_double_eq_tol(estimate->values[0],
                            matrix_eigen(ctx, hermitian, size, false)->values[0], 1e-7);
    const amplitude *images =
        slow_product(matrix_of(hermitian, size, size), matrix_of(estimate->vectors, size, 4));
    for (size_t i = 0; i < 4; i++) {
        amplitude quotient =
            amplitudes_inner(estimate->vectors + i * size, images + i * size, size);
        ck_assert_double_eq_tol(creal(quotient), estimate->values[i], AGREEMENT);
    }
}
END_TEST

/* Rows, columns and rank. */
static const size_t spans[][3] = {{0, 3, 0},     {3, 0, 0},    {5, 1, 1},     {5, 1, 0},
                                  {1, 5, 1},     {16, 4, 3},   {4, 16, 2},    {9, 9, 0},
                                  {70, 70, 50},  {3000, 2, 2}, {900, 45, 40}, {4, 20000, 3},
                                  {40, 900, 35}, {1, 3000, 1}, {900, 9, 0}};

START_TEST(ranges_and_picked_columns_span_the_array)
{
    size_t rows = spans[_i / 2][0];
    size_t columns = spans[_i / 2][1];
    size_t rank = spans[_i / 2][2];
    amplitude *entries =
        slow_product(random_factor(rows, rank, false), random_factor(rank, columns, false));
    if (_i % 2) {
        const amplitude third[] = {0, 1, 0};
        entries = matrix_kronecker(ctx, matrix_of(entries, rows, columns), matrix_of(third, 3, 1));
        rows *= 3;
    }
    const spectrum *range = matrix_range(ctx, entries, rows, columns, 1e-9);
    check_spectrum(range, rows, rank);
    const amplitude *parts =
        slow_product(adjoint_of(range->vectors, rows, rank), matrix_of(entries, rows, columns));
    matrix coordinates = matrix_of(parts, rank, columns);
    check_close(slow_product(matrix_of(range->vectors, rows, rank), coordinates), entries,
                rows * columns);
    const amplitude *squares = slow_product(coordinates, adjoint_of(parts, rank, columns));
    for (size_t i = 0; i < rank; i++)
        ck_assert_double_eq_tol(sqrt(creal(squares[i * (rank + 1)])), range->values[i], 1e-10);
    size_t *picked = array_new(ctx, columns, sizeof *picked);
    ck_assert_uint_eq(matrix_pick_columns(ctx, entries, rows, columns, 1e-9, picked), rank);
    amplitude *chosen = vectors_new(ctx, 0, rows * rank);
    for (size_t i = 0; i < rank; i++)
        amplitudes_scale(chosen + i * rows, 1, entries + picked[i] * rows, rows);
    ck_assert_uint_eq(matrix_range(ctx, chosen, rows, rank, 1e-9)->count, rank);
}
END_TEST

START_TEST(tiny_singular_values_are_not_square_roots)
{
    size_t rows = 2000;
    amplitude *entries = vectors_new(ctx, 0, 2 * rows);
    for (size_t i = 0; i < rows; i++) {
        entries[i] = 1;
        entries[rows + i] = 1 + (i % 2 ? 0x1p-36 : -0x1p-36);
    }
    const spectrum *range = matrix_range(ctx, entries, rows, 2, 0);
    ck_assert_double_eq_tol(range->values[1] / range->values[0], 0x1p-37, 1e-14);
}
END_TEST

static void check_numeric_failure(bool succeeded)
{
    ck_assert(!succeeded);
    ck_assert_int_eq(ctx->failure.status, NQV_ERROR_NUMERIC);
    context_recover(ctx);
}

START_TEST(entries_that_are_not_finite_fail_quietly)
{
    size_t size = _i ? 400 : 3;
    amplitude *entries = diagonal_of(NULL, size);
    entries[1] = entries[size] = NAN;
    const double real[] = {HUGE_VAL};
    size_t picked[400];
    ck_assert(!matrix_positive(ctx, entries, size, 1, 1));
    check_numeric_failure(matrix_eigen(ctx, entries, size, true));
    check_numeric_failure(matrix_eigen_estimate(ctx, entries, size, 2));
    check_numeric_failure(matrix_range(ctx, entries, size, size, 0));
    check_numeric_failure(matrix_range(ctx, entries, size, 1, 0));
    check_numeric_failure(
        matrix_refactor(ctx, matrix_of(entries, size, size), (occupied){size, NULL}, &(size_t){0}));
    check_numeric_failure(matrix_pick_columns(ctx, entries, size, size, 0, picked));
    check_numeric_failure(matrix_least_squares(ctx, real, 1, 1, real, 0, NULL));
}
END_TEST

START_TEST(any_memory_limit_gives_a_clean_failure)
{
    size_t size = _i ? 400 : 40;
    const amplitude *entries = _i ? diagonal_of(NULL, size) : random_hermitian(size);
    size_t picked[40];
    size_t used = ctx->memory_used;
    scope temporaries = scope_open(ctx);
    for (size_t room = 0; room < 400 * size * size; room += 100 + room / 8) {
        ctx->memory_limit = used + room;
        matrix_range(ctx, entries, size * size / 8, 8, 0);
        matrix_range(ctx, entries, 8, size * size / 8, 0);
        context_recover(ctx);
        matrix_eigen_estimate(ctx, entries, size, 2);
        matrix_eigen(ctx, entries, 40, true);
        context_recover(ctx);
        matrix_pick_columns(ctx, entries, 40, 40, 0, picked);
        matrix_positive(ctx, entries, 40, 1, 2);
        ck_assert(context_recover(ctx));
        scope_close(ctx, temporaries);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("matrix");
    TCase *tests = case_in_call(suite, "matrix");
    tcase_add_test(tests, oversized_vectors_are_refused);
    tcase_add_test(tests, weights_are_accurate);
    tcase_add_loop_test(tests, products_are_sums, 0, 4 * COUNT_OF(products));
    tcase_add_test(tests, transposes_and_kronecker_products_move_entries);
    tcase_add_loop_test(tests, gram_matrices_are_factored_again, 0, 4 * COUNT_OF(sizes));
    tcase_add_test(tests, least_squares_give_the_shortest_solution);
    tcase_add_loop_test(tests, eigenpairs_are_found_and_bound_positivity, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, estimates_reach_the_greatest_eigenvalue, 0, 4);
    tcase_add_loop_test(tests, ranges_and_picked_columns_span_the_array, 0, 2 * COUNT_OF(spans));
    tcase_add_test(tests, tiny_singular_values_are_not_square_roots);
    tcase_add_loop_test(tests, entries_that_are_not_finite_fail_quietly, 0, 2);
    tcase_add_loop_test(tests, any_memory_limit_gives_a_clean_failure, 0, 2);
    return suite;
}
