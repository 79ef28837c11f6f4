/* Mistakes in Stim's formats and in the calls on error models, and their limits. */
#include "stim_fixture.h"

#include <math.h>

#define QUESTION "X_ERROR(0.1) 0\nOBSERVABLE_INCLUDE(0) Z0\n"

/* About a second of work, in little memory. */
#define LENGTHY "REPEAT 10000000 {\nCZ 0 1 1 2\n}\n" QUESTION

static const stim_case misspelt[] = {
    {"H 0\n  CNTO 0 1", "2:3: Stim has no instruction CNTO; did you mean CNOT?"},
    {"H 0 # off:\rX_ERROR(0.1) 0\nM 0", "2:1: the line before this ends in a lone CR"},
    {"H 0\n# off:\xe2\x80\xa8\rDETECTOR", "3:1: the line before this ends in a lone CR"},
    {"error(0.1) L0\r\n#\xe2\x80\xa9 error(0.1) D0", "3:1: the line before this"},
    {"T 0", "1:1: Stim has no instruction T"},
    {"H 0\nerror(0.1) D0", "2:1: error belongs in a detector error model"},
    {"error(0.1) D0\nH 0", "2:1: H belongs in a circuit"},
    {"5", "1:1: expected an instruction, but found '5'"},
    {"H[é 0", "1:6: the tag has no ']'"},
    {"H[a\\x] 0", "1:4: the escapes of a tag"},
    {"H(0.1) 0", "1:2: H takes 0 arguments in parentheses, not 1"},
    {"X_ERROR 0", "1:8: X_ERROR takes 1 argument in parentheses, not 0"},
    {"M(0.1, 0.1) 0", "1:2: M takes at most 1 argument"},
    {"X_ERROR() 0", "1:9: expected a finite decimal number"},
    {"X_ERROR(0,1) 0", "1:8: X_ERROR takes 1 argument in parentheses, not 2"},
    {"X_ERROR(1.5) 0", "1:9: a probability must be from 0 to 1, not 1.5"},
    {"X_ERROR(-1e-400) 0", "1:9: a probability must be from 0 to 1"},
    {"X_ERROR(0.1 0", "1:13: expected ',' or ')'"},
    {"X_ERROR(0.1)0", "1:13: expected a space before the targets"},
    {"DETECTOR(nan)", "1:10: expected a finite decimal number"},
    {"DETECTOR(1e999)", "1:10: expected a finite decimal number"},
    {"PAULI_CHANNEL_1(0.5, 0.5, 0.1) 0",
     "1:16: the probabilities of PAULI_CHANNEL_1 add up to 1.1"},
    {"OBSERVABLE_INCLUDE(0.5)", "1:20: an observable's number is whole"},
    {"H 0,1", "1:4: expected a space between targets"},
    {"H !0", "1:3: expected the number of a qubit for H"},
    {"TICK 0", "1:6: expected no target for TICK"},
    {"MPAD 2", "1:6: expected 0 or 1"},
    {"CX 0 1 2", "1:8: CX takes pairs, and the last of its 3 targets is alone"},
    {"CX 0 1 7 7", "1:8: CX has qubit 7 on both sides of a pair"},
    {"M 0\nCX 1 rec[-1]", "2:6: expected the number of a qubit for CX"},
    {"M 0\nSWAP rec[-1] 1", "2:6: expected the number of a qubit for SWAP"},
    {"MPP Z1 X0*Z0", "1:8: MPP needs a Hermitian product"},
    {"MPP X0*", "1:8: expected a Pauli after '*'"},
    {"M 0\nDETECTOR rec[0]", "2:14: expected '-'"},
    {"M 0\nDETECTOR rec[-0]", "2:10: rec[-0] is no result"},
    {"M 0\nDETECTOR rec[-1", "2:16: expected ']'"},
    {"REPEAT 5 {\nM 0\nDETECTOR rec[-2]\n}", "3:10: rec[-2] is before the first result"},
    {"REPEAT 5 {\nM 0\n}\nDETECTOR rec[-5] rec[-6]", "4:18: rec[-6] is before the first result"},
    {"E(0.1) X0\nTICK\nELSE_CORRELATED_ERROR(0.1) X1",
     "3:1: ELSE_CORRELATED_ERROR must come right"},
    {"REPEAT 0 {\n}", "1:1: a block must have at least one round"},
    {"REPEAT 2\n{\n}", "1:9: expected '{'"},
    {"H 0\n REPEAT 2 {\nH 0", "2:2: this block has no '}'"},
    {"REPEAT[é] 2 {} }", "1:16: this '}' closes no block"},
    {"error(0.1) D0 ^", "1:16: expected a target after '^'"},
    {"error(0.1) 5", "1:12: expected a detector such as D3, or an observable"},
    {"shift_detectors 1 2", "1:19: expected the end of the line"},
};

static const stim_case meaningless[] = {
    {"", "1:1: the circuit has no observable"},
    {"X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]", "3:1: the circuit has no observable"},
    {"error(0.1) D0", "1:1: the model has no observable"},
    {"X_ERROR(0) 0\nX_ERROR(0.1)\nI_ERROR(0.1) 0\nOBSERVABLE_INCLUDE(0) Z0",
     "4:1: the circuit has no noise"},
    {"error(0) L0", "1:1: the model has no noise"},
    {QUESTION "MX 3\nDETECTOR\n DETECTOR rec[-1]",
     "5:2: detector D1 is not deterministic: it anticommutes with the |0> in which qubit 3 starts"},
    {QUESTION "RX 3\nM 3\nOBSERVABLE_INCLUDE(1) rec[-1]",
     "5:1: observable L1 is not deterministic: it anticommutes with RX on qubit 3 at line 3"},
    {QUESTION "REPEAT 2 {\nM 1\nDETECTOR rec[-1]\nMX 1\n}",
     "5:1: detector D1, round 2, is not deterministic: it anticommutes with MX on qubit 1 at line "
     "6, round 1"},
    {QUESTION "MX 1\nCX rec[-1] 2\nM 2\nDETECTOR rec[-1]", "6:1: detector D0 is not deterministic"},
};

static const stim_case excessive[] = {
    {"H 16777216", "1:3: the number of a qubit can be at most 16777215"},
    {"H 18446744073709551616", "1:3: the number of a qubit can be at most"},
    {"CX sweep[4294967296] 0", "1:10: the number of a sweep bit can be at most"},
    {"OBSERVABLE_INCLUDE(1e30)", "1:20: the number of an observable can be at most 99999"},
    {"error(0.1) L100000", "1:13: the number of an observable can be at most 99999"},
    {"error(0.1) D10000000", "1:13: the number of a detector can be at most 9999999"},
    {"REPEAT 1000000000000 {\n}", "1:8: the number of rounds can be at most 100000000"},
    {"H 0\nREPEAT 65536 {\nREPEAT 65536 {\n}\n}", "2:1: written out, the file has more than"},
    {"REPEAT 10000001 {\nDETECTOR\n}", "1:1: the circuit has more than 10000000 detectors"},
    {"repeat 1000 {\nshift_detectors 10000000\n}\nerror(0.1) D0 L0", "4:1: with the shifts so far"},
};

static void assert_mistakes(const stim_case *cases, int count, nqv_status status)
{
    for (const stim_case *one = cases; one < cases + count; one++) {
        nqv_error_model *noise = NULL;
        nqv_result *mistake = NULL;
        nqv_status found = nqv_stim_read_text(context, one->source, strlen(one->source),
                                              "main.stim", &noise, &mistake);
        assert_error(status, pool_print("main.stim:%s", one->expected));
        ck_assert(found == status && nqv_result_status(mistake) == status && !noise);
        assert_contains(pool_print("%zu:%zu: %s", nqv_result_line(mistake),
                                   nqv_result_column(mistake), nqv_result_text(mistake)),
                        one->expected);
    }
}

START_TEST(a_mistake_has_its_place)
{
    assert_mistakes(misspelt, COUNT_OF(misspelt), NQV_ERROR_SYNTAX);
    assert_mistakes(meaningless, COUNT_OF(meaningless), NQV_ERROR_ARGUMENT);
    assert_mistakes(excessive, COUNT_OF(excessive), NQV_ERROR_LIMIT);
}
END_TEST

START_TEST(blocks_go_a_hundred_deep)
{
    assert_faults(repeated(repeated("", "REPEAT 1 {\n", 100, QUESTION), "}\n", 100, ""), "L0");
    stim_case deeper = {repeated("", "REPEAT 1 {\n", 101, ""), "101:1: more than 100 blocks"};
    assert_mistakes(&deeper, 1, NQV_ERROR_LIMIT);
}
END_TEST

START_TEST(a_long_line_takes_linear_time)
{
    ASSERT_OK(nqv_context_set_time_limit(context, 20));
    assert_faults(repeated("", "REPEAT 1 {}", 100000, QUESTION), "L0");
}
END_TEST

START_TEST(long_work_stops_when_told)
{
    nqv_error_model *noise = NULL;
    nqv_context_cancel(context);
    ASSERT_FAILS(try_model(LENGTHY, &noise), NQV_ERROR_CANCELLED, "cancelled");
    ASSERT_OK(nqv_context_set_time_limit(context, 0.02));
    ASSERT_FAILS(try_model(LENGTHY, &noise), NQV_ERROR_TIME, "time limit");
    ASSERT_OK(nqv_context_set_time_limit(context, 0));
    ASSERT_OK(nqv_context_set_memory_limit(context, 1 << 20));
    ASSERT_FAILS(try_model("REPEAT 1000000 {\nM(0.1) 0\nDETECTOR rec[-1]\n}\n" QUESTION, &noise),
                 NQV_ERROR_LIMIT, "memory limit");
    assert_faults("X_ERROR(0.1) 16777215\nOBSERVABLE_INCLUDE(99999) Z16777215", "L99999");
}
END_TEST

START_TEST(a_file_is_read_only_where_allowed)
{
    nqv_error_model *noise = NULL;
    put_text("main.stim", QUESTION);
    ASSERT_FAILS(nqv_stim_read_file(context, "other.stim", &noise, NULL), NQV_ERROR_FILE,
                 "other.stim");
    ASSERT_OK(nqv_context_set_file_access(context, NQV_FILES_NONE, NULL));
    ASSERT_FAILS(nqv_stim_read_file(context, "main.stim", &noise, NULL), NQV_ERROR_FILE,
                 "main.stim");
}
END_TEST

static void assert_columns_refused(size_t detectors, size_t observables, size_t end, double chance,
                                   nqv_status status, const char *part)
{
    const size_t starts[] = {1, end};
    const size_t rows[] = {0, 2};
    ASSERT_REFUSED(
        nqv_error_model_from_columns(context, detectors, observables, 1, starts, rows, &chance),
        status, part);
}

START_TEST(wrong_arguments_are_refused)
{
    assert_columns_refused(1, 1, 2, 0.1, NQV_ERROR_ARGUMENT, "column 0 names row 2");
    assert_columns_refused(3, 0, 2, 0.1, NQV_ERROR_ARGUMENT, "no observable");
    assert_columns_refused(2, 1, 0, 0.1, NQV_ERROR_ARGUMENT, "column 0 starts at 1, after its end");
    assert_columns_refused(2, 1, 2, NAN, NQV_ERROR_ARGUMENT, "the probability of column 0");
    assert_columns_refused(SIZE_MAX, 1, 2, 0.1, NQV_ERROR_LIMIT, "detectors, and the limit is");
    assert_columns_refused(2, 1, SIZE_MAX, 0.1, NQV_ERROR_LIMIT, "entries, and the limit is");
    nqv_error_model *noise = model_of(QUESTION);
    const size_t fault = 1;
    ASSERT_REFUSED(nqv_error_model_fault_text(context, noise, fault), NQV_ERROR_ARGUMENT,
                   "there is no fault 1");
    ASSERT_REFUSED(nqv_error_model_picture(context, noise, &fault, 1), NQV_ERROR_ARGUMENT,
                   "there is no fault 1");
    ASSERT_REFUSED(nqv_error_model_picture(context, noise, NULL, 1), NQV_ERROR_ARGUMENT, "faults");
    ASSERT_REFUSED(nqv_error_model_text(context, NULL), NQV_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(try_model(QUESTION, NULL), NQV_ERROR_ARGUMENT, "model");
    ASSERT_FAILS(nqv_stim_read_text(context, NULL, 0, "main.stim", &noise, NULL),
                 NQV_ERROR_ARGUMENT, "the text");
    ck_assert_ptr_null(noise);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stim errors");
    TCase *tests = core_case(suite, "mistakes");
    tcase_add_test(tests, a_mistake_has_its_place);
    tcase_add_test(tests, a_file_is_read_only_where_allowed);
    tcase_add_test(tests, wrong_arguments_are_refused);
    tests = core_case(suite, "limits");
    tcase_add_test(tests, blocks_go_a_hundred_deep);
    tcase_add_test(tests, a_long_line_takes_linear_time);
    tcase_add_test(tests, long_work_stops_when_told);
    return suite;
}
