/* Reads OpenQASM, and decides its claims. */
#ifndef TESTS_QASM_FIXTURE_H
#define TESTS_QASM_FIXTURE_H

#include "file_fixture.h"

#define DIRECTIVES(...) ((const char *const[]){__VA_ARGS__, NULL})

static inline nqv_qasm *read_with(const char *source, const char *const *directives)
{
    nqv_qasm *qasm = NULL;
    nqv_status status =
        nqv_qasm_read_text(context, source, strlen(source), "main.qasm", directives, &qasm, NULL);
    ck_assert_msg(status == NQV_OK, "%s in\n%.3000s", nqv_context_error(context), source);
    return qasm;
}

static inline const char *program_text_of(const char *source)
{
    return nqv_program_text(context, nqv_qasm_program(read_with(source, NULL)));
}

/* A letter for each claim: h for holds, r for refuted and u for unknown. Valid until the next call.
 */
static inline const char *verdicts_of(const nqv_qasm *qasm)
{
    static char letters[32];
    memset(letters, 0, sizeof letters);
    for (size_t i = 0; i < nqv_qasm_claim_count(qasm) && i + 1 < sizeof letters; i++) {
        nqv_result *result = NULL;
        ck_assert_msg(nqv_qasm_verify(context, qasm, i, &result) == NQV_OK, "%s",
                      nqv_context_error(context));
        letters[i] = *nqv_verdict_name(nqv_proof_verdict(nqv_result_proof(result)));
    }
    return letters;
}

/* The message of the mistake in a text, after "main.qasm:". */
static inline const char *mistake_with(const char *source, const char *const *directives)
{
    nqv_qasm *qasm = NULL;
    nqv_status status =
        nqv_qasm_read_text(context, source, strlen(source), "main.qasm", directives, &qasm, NULL);
    ck_assert_msg(status != NQV_OK && !qasm, "this was read:\n%.1500s", source);
    return strchr(nqv_context_error(context), ':') + 1;
}

/* A text, and what is expected of it. */
typedef struct qasm_case {
    const char *source;
    const char *expected;
} qasm_case;

#endif
