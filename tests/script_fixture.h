/* Runs scripts, and writes down their results. */
#ifndef TESTS_SCRIPT_FIXTURE_H
#define TESTS_SCRIPT_FIXTURE_H

#include "file_fixture.h"

static inline nqv_script *run_bytes(const char *bytes, size_t length)
{
    nqv_script *script = NULL;
    nqv_status status =
        nqv_script_run_text(context, bytes, length, "main.nqpv", NULL, NULL, &script);
    ck_assert_msg(status == NQV_OK, "%s", nqv_context_error(context));
    return script;
}

static inline nqv_script *run_text(const char *source)
{
    return run_bytes(source, strlen(source));
}

/* A line for each result: "NAME VERDICT", "LINE:COLUMN: MESSAGE", or its text. Valid until the next
 * call. */
static inline const char *transcript_of(const nqv_script *script)
{
    static char lines[8192];
    lines[0] = '\0';
    FILE *out = fmemopen(lines, sizeof lines, "w");
    for (size_t i = 0; i < nqv_script_result_count(script); i++) {
        nqv_result *result = nqv_script_result(script, i);
        nqv_proof *proof = nqv_result_proof(result);
        if (nqv_result_kind(result) == NQV_RESULT_ERROR)
            (void)fprintf(out, "%zu:%zu: ", nqv_result_line(result), nqv_result_column(result));
        (void)fprintf(out, "%s%s%s\n", nqv_result_text(result), proof ? " " : "",
                      proof ? nqv_verdict_name(nqv_proof_verdict(proof)) : "");
        nqv_proof_release(proof);
        nqv_result_release(result);
    }
    (void)fclose(out);
    return lines;
}

/* A script, and how each line of its transcript starts. */
typedef struct script_case {
    const char *source;
    const char *expected;
} script_case;

static inline void assert_transcript(const nqv_script *script, const char *expected)
{
    const char *whole = transcript_of(script);
    const char *found = whole;
    for (const char *at = expected; *at;) {
        size_t length = strcspn(at, "\n");
        ck_assert_msg(*found && strncmp(found, at, length) == 0, "got\n%.1500sand expected\n%s",
                      whole, expected);
        at += length + (at[length] == '\n');
        found += strcspn(found, "\n") + 1;
    }
    ck_assert_msg(*found == '\0', "got\n%.1500sand expected only\n%s", whole, expected);
}

static inline void assert_case(script_case given)
{
    assert_transcript(run_text(given.source), given.expected);
}

#endif
