#include "file_fixture.h"

#include <math.h>
#include <stdbool.h>

#define PATH "array.npy"
#define NATIVE (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<')
#define FOREIGN (NATIVE == '<' ? '>' : '<')

/* Writes the header, and leaves the file open for the data. */
static FILE *begin_array(int version, const char *dictionary)
{
    FILE *out = fopen(PATH, "wb");
    ck_assert_ptr_nonnull(out);
    size_t length = strlen(dictionary);
    (void)fprintf(out, "\x93NUMPY%c%c%c%c", version, 0, (int)(length % 256), (int)(length / 256));
    (void)fwrite("\0", 1, version == 1 ? 0 : 2, out);
    (void)fputs(dictionary, out);
    return out;
}

static void put_array(char order, const char *type, bool fortran, const char *shape,
                      const void *data, size_t size)
{
    char dictionary[200];
    (void)snprintf(dictionary, sizeof dictionary,
                   "{'descr': '%c%s', 'fortran_order': %s, 'shape': %s, }\n", order, type,
                   fortran ? "True" : "False", shape);
    FILE *out = begin_array(1, dictionary);
    ck_assert_uint_eq(fwrite(data, 1, size, out), size);
    ck_assert_int_eq(fclose(out), 0);
}

static void assert_entries(const nqv_operator *op, const double *expected, size_t count)
{
    ck_assert_msg(op != NULL, "%s", nqv_context_error(context));
    double *found = calloc(count, sizeof *found);
    ck_assert_int_eq(nqv_operator_read(context, op, found, count), NQV_OK);
    double worst = 0;
    for (size_t i = 0; i < count; i++)
        worst = fmax(worst, fabs(found[i] - expected[i]));
    free(found);
    ck_assert_double_le(worst, 1e-12);
}

/* Kets of two entries. */
static const struct {
    const char *type;
    size_t part_size;
    const void *data;
    double expected[4];
} types[] = {
    {"b1", 1, (const uint8_t[]){0, 255}, {0, 0, 1, 0}},
    {"i1", 1, (const int8_t[]){-3, 4}, {-3, 0, 4, 0}},
    {"u1", 1, (const uint8_t[]){200, 4}, {200, 0, 4, 0}},
    {"i2", 2, (const int16_t[]){-300, 4}, {-300, 0, 4, 0}},
    {"u2", 2, (const uint16_t[]){60000, 4}, {60000, 0, 4, 0}},
    {"i4", 4, (const int32_t[]){-70000, 4}, {-70000, 0, 4, 0}},
    {"u4", 4, (const uint32_t[]){4000000000, 4}, {4e9, 0, 4, 0}},
    {"i8", 8, (const int64_t[]){-5000000000, 4}, {-5e9, 0, 4, 0}},
    {"u8", 8, (const uint64_t[]){UINT64_C(1) << 63, 4}, {0x1p63, 0, 4, 0}},
    {"f2", 2, (const uint16_t[]){0xbe00, 0x0003}, {-1.5, 0, 0x3p-24, 0}},
    {"f4", 4, (const float[]){-1.5F, 0.25F}, {-1.5, 0, 0.25, 0}},
    {"f8", 8, (const double[]){-1.5, 0.1}, {-1.5, 0, 0.1, 0}},
    {"c8", 4, (const float[]){1, 2, 3, -4}, {1, 2, 3, -4}},
    {"c16", 8, (const double[]){1, 2, 3, -4}, {1, 2, 3, -4}},
#if __SIZEOF_LONG_DOUBLE__ == 16
    {"f16", 16, (const long double[]){-1.5L, 0.25L}, {-1.5, 0, 0.25, 0}},
    {"c32", 16, (const long double[]){1, 2, 3, -4}, {1, 2, 3, -4}},
#endif
};

START_TEST(reads_each_type_in_both_byte_orders)
{
    size_t part = types[_i].part_size;
    size_t size = part * (types[_i].type[0] == 'c' ? 4 : 2);
    const unsigned char *data = types[_i].data;
    for (int swapped = 0; swapped < 2; swapped++) {
        unsigned char bytes[64];
        for (size_t i = 0; i < size; i++)
            bytes[i] = data[swapped ? i ^ (part - 1) : i];
        put_array(swapped ? FOREIGN : NATIVE, types[_i].type, false, "(2,)", bytes, size);
        double found[4];
        ck_assert_int_eq(nqv_ket_read(context, nqv_ket_load(context, PATH), found, 4), NQV_OK);
        for (size_t i = 0; i < 4; i++)
            ck_assert_double_eq(found[i], types[_i].expected[i]);
    }
}
END_TEST

/* Writes complex entries that are given in C order with any shape, in either order. */
static void put_shaped(const double *entries, const size_t *shape, bool fortran)
{
    char written[100] = "(";
    size_t count = 1;
    size_t axes = 0;
    for (; shape[axes]; count *= shape[axes++])
        (void)sprintf(strchr(written, '\0'), shape[axes + 1] ? "%zu, " : "%zu)", shape[axes]);
    double *data = calloc(count, 2 * sizeof *data);
    for (size_t i = 0; i < count; i++) {
        size_t position = fortran ? 0 : i;
        for (size_t axis = axes, rest = i; fortran && axis-- > 0; rest /= shape[axis])
            position = position * shape[axis] + rest % shape[axis];
        memcpy(data + 2 * position, entries + 2 * i, 2 * sizeof *data);
    }
    put_array(NATIVE, "c16", fortran, written, data, 2 * count * sizeof *data);
    free(data);
}

enum {
    QUBITS = 7, /* enough for several chunks */
    SIDE = 1 << QUBITS,
    DOUBLES = 2 * SIDE * SIDE
};

/* Bit 0 of the case picks Fortran order, bit 1 an axis for each qubit, bit 2 a diagonal. */
static void put_matrices(const double *entries, bool two, int variant)
{
    size_t shape[2 * QUBITS + 2] = {2};
    for (size_t i = 0; i < (variant & 2 ? 2 * QUBITS : 2); i++)
        shape[i + two] = variant & 2 ? 2 : SIDE;
    put_shaped(entries, shape, variant & 1);
}

START_TEST(reads_an_operator_in_each_layout)
{
    static double entries[DOUBLES];
    for (size_t i = 0; i < DOUBLES; i++) {
        size_t row = i / 2 / SIDE;
        size_t column = i / 2 % SIDE;
        bool late = !(_i & 4) && row % 64 > 2 && column % 64 > 2;
        entries[i] = row == column || late ? sin((double)(i * i)) : row % 3 ? 0.0 : -0.0;
    }
    put_matrices(entries, false, _i);
    assert_entries(nqv_operator_load(context, PATH), entries, DOUBLES);
    ck_assert_int_eq(nqv_operator_save(context, nqv_operator_load(context, PATH), "b.npy"), NQV_OK);
    assert_entries(nqv_operator_load(context, "b.npy"), entries, DOUBLES);
}
END_TEST

START_TEST(reads_a_measurement_in_each_layout)
{
    static double entries[2 * DOUBLES];
    memset(entries, 0, sizeof entries);
    for (size_t i = 0; i < SIDE; i++) {
        size_t row = _i & 4 ? i : (i + 1) % SIDE;
        entries[2 * (row * SIDE + i)] = cos((double)i);
        entries[DOUBLES + 2 * (i * SIDE + i) + 1] = sin((double)i);
    }
    put_matrices(entries, true, _i);
    for (int round = 0; round < 2; round++) {
        nqv_measurement *loaded = nqv_measurement_load(context, PATH);
        assert_entries(nqv_measurement_then(loaded), entries, DOUBLES);
        assert_entries(nqv_measurement_else(loaded), entries + DOUBLES, DOUBLES);
        ck_assert_int_eq(nqv_measurement_save(context, loaded, PATH), NQV_OK);
    }
}
END_TEST

START_TEST(a_long_ket_survives_saving)
{
    static double amplitudes[2 << 15];
    static double found[2 << 15];
    for (size_t i = 0; i < 2 << 15; i++)
        amplitudes[i] = (double)i;
    ck_assert_int_eq(nqv_ket_save(context, nqv_ket_new(context, 15, amplitudes), PATH), NQV_OK);
    assert_contains(content_of(PATH) + 10, "'shape': (32768,), }");
    nqv_ket *ket;
    nqv_operator *op;
    nqv_measurement *measurement;
    ck_assert_int_eq(nqv_npy_load(context, PATH, &ket, &op, &measurement), NQV_OK);
    ck_assert(!op && !measurement);
    ck_assert_int_eq(nqv_ket_read(context, ket, found, 2 << 15), NQV_OK);
    for (size_t i = 0; i < 2 << 15; i += 99)
        ck_assert_double_eq(found[i], amplitudes[i]);
    ck_assert_ptr_null(nqv_operator_load(context, PATH));
    assert_error(NQV_ERROR_FILE, "has the shape of a ket, not of an operator");
}
END_TEST

START_TEST(a_diagonal_matrix_never_exists_in_full)
{
    static uint8_t identity[2048][2048];
    for (size_t i = 0; i < 2048; i++)
        identity[i][i] = 1;
    put_array('|', "b1", false, "(2048, 2048)", identity, sizeof identity);
    nqv_context_set_memory_limit(context, 1 << 20);
    ck_assert_uint_eq(nqv_operator_qubit_count(nqv_operator_load(context, PATH)), 11);
    nqv_context_cancel(context);
    ck_assert_ptr_null(nqv_operator_load(context, PATH));
    assert_error(NQV_ERROR_CANCELLED, "cancelled");
}
END_TEST

#define HEADER(type, shape) "{'descr': " type ", 'fortran_order': False, 'shape': " shape "}"

/* Each is followed by four bytes of data. */
static const struct {
    int version;
    nqv_status status;
    const char *dictionary;
    const char *message;
} headers[] = {
    {2, NQV_OK, HEADER("'|u1'", "(2, 2)"), ""},
    {3, NQV_OK, "{\"shape\":(2L,2L,),\"fortran_order\":True,\"descr\":\"i1\"}", ""},
    {4, NQV_ERROR_FILE, HEADER("'|u1'", "(2, 2)"), "format version 4"},
    {1, NQV_ERROR_FILE, HEADER("'<f8'", "(2, 2)"), "needs 32 bytes of data, and it has 4"},
    {1, NQV_ERROR_FILE, HEADER("'<c16'", "(32768, 32768)"), "is cut short"},
    {1, NQV_ERROR_LIMIT, HEADER("'|u1'", "(4294967296, 4294967296)"), "2^64 entries"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "(99999999999999999999,)"), "not describe a plain array"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "(3, 3)"), "has shape (3, 3)"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "(2, 4)"), "has shape (2, 4)"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "(3, 2, 2)"), "has shape (3, 2, 2)"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "(0, 0)"), "has shape (0, 0)"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "()"), "has shape ()"},
    {1, NQV_ERROR_FILE, HEADER("'|u1'", "(4, 1)"), "the shape of a ket"},
    {1, NQV_ERROR_FILE, HEADER("'|O'", "(2, 2)"), "type '|O', not numbers"},
    {1, NQV_ERROR_FILE, HEADER("'<U1'", "(2, 2)"), "type '<U1', not numbers"},
    {1, NQV_ERROR_FILE, HEADER("[('a', '<f8')]", "(2, 2)"), "not describe a plain array"},
    {1, NQV_ERROR_FILE, "{'descr': '|u1', 'shape': (2, 2)}", "not describe a plain array"},
    {1, NQV_ERROR_FILE, "{'descr': '|u1", "not describe a plain array"},
};

START_TEST(checks_the_header_before_it_allocates)
{
    FILE *out = begin_array(headers[_i].version, headers[_i].dictionary);
    (void)fputs("data", out);
    ck_assert_int_eq(fclose(out), 0);
    nqv_context_set_memory_limit(context, 100000);
    nqv_operator_load(context, PATH);
    assert_error(headers[_i].status, headers[_i].message);
}
END_TEST

START_TEST(refuses_what_is_not_an_array_of_numbers)
{
    put_text(PATH, "PK\x03\x04 and so on");
    nqv_operator_load(context, PATH);
    assert_error(NQV_ERROR_FILE, ".npz archive");
    put_text(PATH, "1 0\n0 1\n");
    nqv_operator_load(context, PATH);
    assert_error(NQV_ERROR_FILE, "is not a .npy file");
    put_array(NATIVE, "f8", false, "(2, 2)", (const double[]){1, 0, 0, INFINITY}, 32);
    nqv_operator_load(context, PATH);
    assert_error(NQV_ERROR_FILE, "NaN or infinite");
    put_array(NATIVE, "f8", false, "(2, 2)", (const double[]){1, 0, 0, 1}, 32);
    struct stat status;
    ck_assert_int_eq(stat(PATH, &status), 0);
    for (off_t size = status.st_size; size-- > 0;) {
        ck_assert_int_eq(truncate(PATH, size), 0);
        nqv_operator_load(context, PATH);
        assert_error(NQV_ERROR_FILE, size < 6 ? "is not a .npy file" : "cut short");
    }
    ck_assert_ptr_null(nqv_ket_load(NULL, PATH));
    ck_assert_int_eq(nqv_npy_load(context, PATH, NULL, NULL, NULL), NQV_ERROR_ARGUMENT);
    ck_assert_int_eq(nqv_operator_save(context, NULL, PATH), NQV_ERROR_ARGUMENT);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("npy");
    TCase *tests = scratch_case(suite, "files");
    tcase_add_loop_test(tests, reads_each_type_in_both_byte_orders, 0, COUNT_OF(types));
    tcase_add_loop_test(tests, reads_an_operator_in_each_layout, 0, 8);
    tcase_add_loop_test(tests, reads_a_measurement_in_each_layout, 0, 8);
    tcase_add_test(tests, a_long_ket_survives_saving);
    tcase_add_test(tests, a_diagonal_matrix_never_exists_in_full);
    tcase_add_loop_test(tests, checks_the_header_before_it_allocates, 0, COUNT_OF(headers));
    tcase_add_test(tests, refuses_what_is_not_an_array_of_numbers);
    return suite;
}
