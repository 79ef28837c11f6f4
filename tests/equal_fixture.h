/* What the tests of comparisons share. */
#ifndef TESTS_EQUAL_FIXTURE_H
#define TESTS_EQUAL_FIXTURE_H

#include "base/context.h"
#include "support/core_fixture.h"

#define QASM_HEAD "OPENQASM 3.0; include \"stdgates.inc\";\n"

static inline nqv_qasm *file_of(const char *source)
{
    nqv_qasm *file = NULL;
    ASSERT_OK(nqv_qasm_read_text(context, source, strlen(source), "test.qasm", NULL, &file, NULL));
    return file;
}

/* Of two sources without their heads, which take one line. */
static inline nqv_pair *pair_from(const char *first, const char *second)
{
    nqv_pair *pair = nqv_pair_of_qasm(context, file_of(pool_print(QASM_HEAD "%s", first)),
                                      file_of(pool_print(QASM_HEAD "%s", second)));
    ASSERT_MADE(pair);
    return pair;
}

static inline nqv_status replay(const nqv_pair *pair, const char *written, nqv_comparison **found)
{
    return nqv_compare_check(context, pair, written, strlen(written), found);
}

/* The bounds must be in order and agree with the verdict, and the evidence must check. */
static inline nqv_comparison *audited(const nqv_pair *pair, nqv_comparison *found)
{
    nqv_verdict verdict = nqv_comparison_verdict(found);
    double tolerance = nqv_context_tolerance(context);
    ck_assert_double_le(nqv_comparison_lower(found), nqv_comparison_upper(found));
    ck_assert_int_eq(nqv_comparison_upper(found) <= tolerance, verdict == NQV_HOLDS);
    ck_assert_int_eq(nqv_comparison_lower(found) > tolerance, verdict == NQV_REFUTED);
    ck_assert_int_eq(*nqv_comparison_witness(found) != '\0', verdict == NQV_REFUTED);
    ck_assert_int_eq(*nqv_comparison_method(found) == '\0', verdict == NQV_UNKNOWN);
    nqv_proof *refuted = nqv_comparison_counterexample(found);
    nqv_comparison *again = NULL;
    if (refuted) {
        ASSERT_OK(nqv_proof_check(context, refuted));
    } else if (verdict != NQV_UNKNOWN) {
        ASSERT_OK(replay(pair, nqv_comparison_certificate(context, found), &again));
        ck_assert_int_eq(nqv_comparison_verdict(again), verdict);
    }
    return found;
}

/* By one method alone, or with NULL by all. */
static inline nqv_comparison *compared_by(const char *method, const nqv_pair *pair)
{
    nqv_comparison *found = NULL;
    context->only_method = method;
    ASSERT_OK(nqv_compare_equal(context, pair, &found));
    context->only_method = NULL;
    return audited(pair, found);
}

static inline nqv_comparison *expect_equal(nqv_verdict verdict, const nqv_pair *pair)
{
    nqv_comparison *found = compared_by(NULL, pair);
    ck_assert_msg(nqv_comparison_verdict(found) == verdict, "%s", nqv_comparison_reason(found));
    return found;
}

#endif
