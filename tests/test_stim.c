/* What Stim's two formats may say, and what is written for a model. */
#include "stim_fixture.h"

#define ONE_FAULT "X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n"

static const stim_case readings[] = {
    {"x_error[a #tag\\C]( +1e-1 ) 0 # note\n\n\tm !0\nObservable_Include(2.0) rec[-1]", "L2"},
    {"X_ERROR(1e-400) 16777215\nOBSERVABLE_INCLUDE(0) Z16777215", "L0"},
    {"X_ERROR(1) 0 0\nOBSERVABLE_INCLUDE(0) Z0", "L0"},
    {"Z_ERROR(0.1) 0\nOBSERVABLE_INCLUDE(0) Z0", ""},
    {"DEPOLARIZE1(1) 0\nOBSERVABLE_INCLUDE(0) Z0", "L0"},
    {ONE_FAULT "DETECTOR rec[-1] rec[-1]\nDETECTOR\nDETECTOR() rec[-1]\nDETECTOR(1,) rec[-1]",
     "D2 D3 L0"},
    {ONE_FAULT
     "CZ rec[-1] sweep[0] rec[-1] rec[-1] sweep[1] 0\nCX rec[-1] 1\nM 1\nDETECTOR rec[-1]",
     "D0 L0"},
    {"OBSERVABLE_INCLUDE(0) X0\nOBSERVABLE_INCLUDE(1) Z0\nDEPOLARIZE1(0.1) 0\n"
     "OBSERVABLE_INCLUDE(0) X0\nOBSERVABLE_INCLUDE(1) Z0",
     "L1; L0; L0 L1"},
    {"MPP(0.1) X0 * X0 Z1*Z2\nDETECTOR rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]", "D0; L0"},
    {"E(1) X1\nELSE_CORRELATED_ERROR(0.5) X0\nE(0) X0\nELSE_CORRELATED_ERROR(1) X2\n"
     "OBSERVABLE_INCLUDE(0) Z0\nOBSERVABLE_INCLUDE(1) Z1\nOBSERVABLE_INCLUDE(2) Z2",
     "L1; L2"},
    {"M 0\nREPEAT 3 {\nM(0.1) 0\nDETECTOR rec[-1] rec[-2]\n}\nOBSERVABLE_INCLUDE(0) rec[-1]",
     "D0 D1; D1 D2; D2 L0"},
    {"REPEAT 2 {}REPEAT 3{ REPEAT 3 { H 0\n}} H 0\n" ONE_FAULT, "L0"},
    {"error(0.1) D1 D0 ^ D1 L1 # a sum\nERROR[tag](0.2) l1 d0\nerror(0) D2\nerror(1) D3 D3",
     "D0 L1"},
    {"repeat 2 {\nerror(0.1) D0 D1\nshift_detectors(0, 1) 2\n}\nerror(0.1) D0 L0",
     "D0 D1; D2 D3; D4 L0"},
    {"repeat 2 { error(0.1) L0\n}", "L0"},
    {"# H 0\ndetector(1, 2) D5\nlogical_observable L0\nerror(0.1) D1", "D1"},
};

START_TEST(a_file_has_these_faults)
{
    for (int i = 0; i < COUNT_OF(readings); i++)
        assert_faults(readings[i].source, readings[i].expected);
}
END_TEST

/* Appends blocks inside each other to one text, and writes them out in another. */
static void draw_blocks(const char **folded, const char **flat, const char *line, size_t depth)
{
    for (size_t left = draw_between(1, 2); left > 0; left--) {
        if (depth == 0 || draw_one_in(4)) {
            *folded = pool_print("%s%s", *folded, line);
            *flat = pool_print("%s%s", *flat, line);
            continue;
        }
        size_t rounds = draw_between(1, 3);
        const char *body = "";
        *folded = pool_print("%srepeat %zu {\n", *folded, rounds);
        draw_blocks(folded, &body, line, depth - 1);
        *folded = pool_print("%s}\n", *folded);
        *flat = repeated(*flat, body, rounds, "");
    }
}

START_TEST(blocks_mean_their_rounds_written_out)
{
    static const char *const parts[][2] = {
        {"M 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n",
         "M(0.1) 0\nDETECTOR(0) rec[-1] rec[-2]\nSHIFT_COORDS(1)\n"},
        {"error(0.1) L0\n", "error(0.1) D0 D1\ndetector(0) D0\nshift_detectors(1) 1\n"}};
    draw_seed(_i);
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const char *folded = parts[i][0];
        const char *flat = folded;
        draw_blocks(&folded, &flat, parts[i][1], 5);
        ck_assert_msg(strcmp(nqv_error_model_text(context, model_of(folded)),
                             nqv_error_model_text(context, model_of(flat))) == 0,
                      "%s", folded);
    }
}
END_TEST

START_TEST(each_round_is_named)
{
    nqv_error_model *noise = model_of("REPEAT 2 {\nTICK\nREPEAT 3 {\nTICK\nTICK\nREPEAT 4 {\n"
                                      "M(0.1) 0\nDETECTOR rec[-1]\n}\n}\n}\nOBSERVABLE_INCLUDE(0)");
    ck_assert_uint_eq(nqv_error_model_fault_count(noise), 24);
    for (size_t i = 0; i < 24; i++)
        assert_contains(nqv_error_model_fault_text(context, noise, i),
                        pool_print("line 7, round %zu of round %zu of round %zu: ", i % 4 + 1,
                                   i / 4 % 3 + 1, i / 12 + 1));
}
END_TEST

static const char *const spellings[] = {
    "\xef\xbb\xbfX_ERROR(0.1) 0\r\nM 0\r\nOBSERVABLE_INCLUDE(0) rec[-1]\r\n\x1a",
    "# converted twice \r\r\nX_ERROR(0.1) 0\rM 0\nOBSERVABLE_INCLUDE(0) rec[-1] # last\r",
    "# caf\xe9\rX_ERROR(0.1) 0\rM 0\rOBSERVABLE_INCLUDE(0) rec[-1]",
    "\n X_ERROR (0.1)\xc2\xa0"
    "0 \t\nM\t0  \nOBSERVABLE_INCLUDE(0) rec[-1] \n\n",
    "\xef\xbb\xbf"
    "error(0.1) L0 \r\n"};

START_TEST(a_real_file_reads_as_the_clean_one)
{
    for (int i = 0; i < COUNT_OF(spellings); i++)
        assert_faults(spellings[i], "L0");
    char wide[2 * sizeof ONE_FAULT] = "\xff\xfe";
    for (size_t i = 0; i + 1 < sizeof ONE_FAULT; i++)
        wide[2 * i + 2] = ONE_FAULT[i];
    put_bytes("wide.dem", wide, sizeof wide);
    nqv_error_model *noise = NULL;
    ASSERT_OK(nqv_stim_read_file(context, "wide.dem", &noise, NULL));
    ck_assert_str_eq(faults_of(noise), "L0");
}
END_TEST

static const stim_case lists[] = {
    {"X_ERROR(0.25) 0 0\nSHIFT_COORDS(1, 1)\nM 0\nDETECTOR(0.5, 2, 3) rec[-1]\nDETECTOR\nDETECTOR\n"
     "OBSERVABLE_INCLUDE(1)",
     "error(0.375) D0\ndetector(1.5, 3, 3) D0\ndetector D2\nlogical_observable L1\n"},
    {"PAULI_CHANNEL_1(0.125, 0.25, 0.5) 0\nOBSERVABLE_INCLUDE(0) Z0",
     "error(0.375) L0\nlogical_observable L0\n"},
    {"E(0.5) X1\nELSE_CORRELATED_ERROR(0.5) X0\nOBSERVABLE_INCLUDE(0) Z0",
     "error(0.25) L0\nlogical_observable L0\n"},
    {"HERALDED_ERASE(0.5) 0\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(0) Z0",
     "error(0.25) D0\nerror(0.25) D0 L0\ndetector D0\nlogical_observable L0\n"},
    {"error(1) L0\nerror(1) L0", "error(2.2250738585072e-308) L0\nlogical_observable L0\n"},
};

START_TEST(a_model_is_written_so_that_it_reads_back)
{
    for (int i = 0; i < COUNT_OF(lists); i++) {
        ck_assert_str_eq(nqv_error_model_text(context, model_of(lists[i].source)),
                         lists[i].expected);
        ck_assert_str_eq(nqv_error_model_text(context, model_of(lists[i].expected)),
                         lists[i].expected);
    }
}
END_TEST

#define PLACES "QUBIT_COORDS(1, 3) 5\nSHIFT_COORDS(1)\nQUBIT_COORDS(1, 4) 7\n"
#define LAST_RESULT "\nOBSERVABLE_INCLUDE(0) rec[-1]"

static const stim_case descriptions[] = {
    {PLACES "PAULI_CHANNEL_2(0,0,0,0,0,0,0.1,0,0,0,0,0,0,0,0) 5 7\nM 5" LAST_RESULT,
     "line 4: X5*Z7 of PAULI_CHANNEL_2, at (1,3) and (2,4)"},
    {PLACES "DEPOLARIZE2[idle](0.1) 0 1 5 7\nM 7" LAST_RESULT,
     "line 4: X7 of DEPOLARIZE2[idle], at (2,4)"},
    {PLACES "CORRELATED_ERROR(0.1) Y5 Z0\nM 5" LAST_RESULT, "line 4: Y5*Z0 of E"},
    {"MZZ(0.1) 0 1" LAST_RESULT, "line 1: a flipped result for Z0*Z1 of MZZ"},
    {"MPAD(0.1) 0 1" LAST_RESULT, "line 1: a flip of result 2 of MPAD"},
    {"HERALDED_ERASE(0.1) 3" LAST_RESULT, "line 1: a herald with I3 of HERALDED_ERASE"},
    {"detector(2, 1) D0\nerror[leak](0.1) L0 D0", "line 2: D0 L0 of error[leak], at (2,1)"},
    {"error(0.1) D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 D10 D11 D12 L0",
     "line 1: D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 D10 D11 and 2 more"},
};

START_TEST(a_fault_is_described_by_its_first_error)
{
    for (int i = 0; i < COUNT_OF(descriptions); i++)
        ck_assert_str_eq(nqv_error_model_fault_text(context, model_of(descriptions[i].source), 0),
                         descriptions[i].expected);
}
END_TEST

START_TEST(columns_become_faults)
{
    const size_t starts[] = {0, 2, 2, 6, 7, 9};
    const size_t rows[] = {3, 0, 1, 0, 3, 1, 2, 2, 1};
    const double chances[] = {0.25, 1, 0.25, 0, 0.125};
    nqv_error_model *noise = nqv_error_model_from_columns(context, 3, 2, 5, starts, rows, chances);
    ck_assert_str_eq(
        nqv_error_model_text(context, noise),
        "error(0.375) D0 L0\nerror(0.125) D1 D2\ndetector D2\nlogical_observable L1\n");
    ck_assert_uint_eq(nqv_error_model_detector_count(noise), 3);
    ck_assert_uint_eq(nqv_error_model_observable_count(noise), 2);
    ck_assert_uint_eq(nqv_error_model_fault_line(noise, 1), 5);
    ck_assert_str_eq(nqv_error_model_fault_text(context, noise, 1), "column 4: D1 D2");
    size_t numbers[] = {9, 9};
    ck_assert_uint_eq(nqv_error_model_fault_detectors(noise, 1, numbers, 1), 2);
    ck_assert(numbers[0] == 1 && numbers[1] == 9);
    ck_assert_uint_eq(nqv_error_model_fault_detectors(noise, 2, NULL, 0), 0);
    ck_assert_str_eq(faults_of(nqv_error_model_from_columns(context, 3, 2, 5, starts, rows, NULL)),
                     "D0 L0; D2; D1 D2");
}
END_TEST

static const char *picture_of(const char *path, const char *source, size_t count)
{
    static const size_t first[] = {0, 1, 2};
    nqv_error_model *noise = NULL;
    ASSERT_OK(nqv_stim_read_text(context, source, strlen(source), path, &noise, NULL));
    const char *picture = nqv_error_model_picture(context, noise, first, count);
    ASSERT_MADE(picture);
    return picture;
}

/* The middle of the first disc with this number. */
static void find_disc(const char *picture, int number, double middle[2])
{
    const char *at = strstr(picture, pool_print("\"white\">%d</text>", number));
    ck_assert_ptr_nonnull(at);
    while (strncmp(at, "cx=\"", 4) != 0)
        at--;
    middle[0] = strtod(at + 4, NULL);
    middle[1] = strtod(strstr(at, "cy=\"") + 4, NULL);
}

START_TEST(faults_are_drawn_at_their_coordinates)
{
    static const char *const sources[] = {
        "QUBIT_COORDS(-1, 0) 4\nQUBIT_COORDS(3, 0) 2\nQUBIT_COORDS(-1, 2, 9) 0\nX_ERROR(0.1) 4 2 "
        "0\n"
        "OBSERVABLE_INCLUDE(0) Z0\nOBSERVABLE_INCLUDE(1) Z2\nOBSERVABLE_INCLUDE(2) Z4",
        "detector(-1) D4\ndetector(3) D2\ndetector(-1, 2) D0\n"
        "error(0.1) D4\nerror(0.1) D2\nerror(0.1) D0 L0"};
    const char *picture = picture_of("folder/main", sources[_i], 3);
    double discs[3][2];
    for (int i = 0; i < 3; i++)
        find_disc(picture, i + 1, discs[i]);
    ck_assert_double_eq(discs[1][1], discs[0][1]);
    ck_assert_double_eq(discs[2][0], discs[0][0]);
    ck_assert_double_gt(discs[2][1], discs[0][1] + 20);
    ck_assert_double_eq_tol(discs[1][0] - discs[0][0], 2 * (discs[2][1] - discs[0][1]), 0.5);
    assert_contains(picture, _i ? ">main: 3 faults, over the detectors, with those that lack"
                                : ">main: 3 faults, over the qubits<");
}
END_TEST

START_TEST(any_coordinates_give_a_picture)
{
    static const char *const heads[] = {
        "", "QUBIT_COORDS(1e308, -1e308) 0\nQUBIT_COORDS(-1e308, 1e308) 1\n",
        "QUBIT_COORDS(0, 0) 0\nQUBIT_COORDS(1e-320, 1e-320) 1\n", "QUBIT_COORDS(2, 2) 0 1\n",
        "SHIFT_COORDS(1e308)\nQUBIT_COORDS(1e308) 0\nQUBIT_COORDS(0) 1\nQUBIT_COORDS(-1e308) 1\n"};
    for (int i = 0; i < COUNT_OF(heads); i++) {
        const char *picture = picture_of("main", pool_print("%s" ONE_FAULT, heads[i]), 1);
        ck_assert(!strstr(picture, "nan") && !strstr(picture, "inf") && !strstr(picture, "=\"-"));
        assert_contains(picture, i ? "1 fault, over" : "on a grid by number");
    }
    assert_contains(picture_of("main", "error(0.1) L0", 0), "0 faults");
}
END_TEST

START_TEST(a_name_or_a_tag_stays_text)
{
    const char *picture = picture_of("<b>&\"'\x01\n\xff.dem",
                                     "error[</text><a b=\"&amp;\x1b\xef\xbf\xbf](0.1) L0", 1);
    assert_contains(picture, ">&#60;b&#62;&#38;\"'  \xef\xbf\xbd.dem: 1 fault");
    assert_contains(picture, "[&#60;/text&#62;&#60;a b=\"&#38;amp;\xe2\x90\x9b&#xfffd;]</text>");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stim");
    TCase *tests = core_case(suite, "reading");
    tcase_add_test(tests, a_file_has_these_faults);
    ADD_RANDOM_TEST(tests, blocks_mean_their_rounds_written_out, 20);
    tcase_add_test(tests, a_real_file_reads_as_the_clean_one);
    tcase_add_test(tests, columns_become_faults);
    tests = core_case(suite, "writing");
    tcase_add_test(tests, each_round_is_named);
    tcase_add_test(tests, a_model_is_written_so_that_it_reads_back);
    tcase_add_test(tests, a_fault_is_described_by_its_first_error);
    tcase_add_loop_test(tests, faults_are_drawn_at_their_coordinates, 0, 2);
    tcase_add_test(tests, any_coordinates_give_a_picture);
    tcase_add_test(tests, a_name_or_a_tag_stays_text);
    return suite;
}
