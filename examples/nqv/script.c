#include "script.h"

#include "allocated.h"
#include "evidence.h"

/* A script often shows a proof right after stating it. That outline has the names which the script
 * can use, so the one for --outline waits for the next result, and no proof is outlined twice. */
typedef struct listener {
    session *run;
    nqv_proof *waiting;
    place waiting_at;
    const nqv_proof **outlined; /* the script holds them */
    size_t outlined_count;
} listener;

static bool outlines_as_text(const session *run)
{
    return run->options.outline && run->options.outline_format == NQV_FORMAT_TEXT &&
           !run->options.json;
}

/* Prints the outline that waits, unless the script is about to show it. */
static void settle(listener *state, const nqv_proof *shown)
{
    if (state->waiting && state->waiting != shown) {
        verdict_outline(state->run, (claim){.where = state->waiting_at, .proof = state->waiting});
        state->outlined =
            allocated(realloc(state->outlined, (state->outlined_count + 1) * sizeof(nqv_proof *)));
        state->outlined[state->outlined_count++] = state->waiting;
    }
    nqv_proof_release(state->waiting);
    state->waiting = NULL;
}

static bool is_outlined(const listener *state, const nqv_proof *proof)
{
    for (size_t i = 0; i < state->outlined_count; i++)
        if (state->outlined[i] == proof)
            return true;
    return false;
}

static void hear_proof(listener *state, const nqv_result *result)
{
    nqv_proof *proof = nqv_result_proof(result);
    nqv_assertion *computed = nqv_result_computed_pre(result);
    claim decided = {place_of(result), nqv_result_text(result), proof, computed, NULL};
    verdict_report(state->run, decided);
    if (outlines_as_text(state->run)) {
        state->waiting = nqv_result_proof(result);
        state->waiting_at = decided.where;
    } else {
        verdict_outline(state->run, decided);
    }
    nqv_assertion_release(computed);
    nqv_proof_release(proof);
}

static void hear_words(listener *state, const nqv_result *result, const nqv_proof *shown)
{
    session *run = state->run;
    place where = place_of(result);
    const char *words = nqv_result_text(result);
    bool is_output = nqv_result_kind(result) == NQV_RESULT_OUTPUT;
    if (run->options.json) {
        json_open(&run->results, is_output ? "output" : "progress", where.file, where.line,
                  where.column);
        json_string(&run->results, "text", words);
        json_close(&run->results);
    } else if (is_output && !is_outlined(state, shown)) {
        terminal_script(&run->out, words);
    } else {
        terminal_say(&run->out, COLOUR_PLAIN, DETAIL_INDENT, "%s:%zu: %s", where.file, where.line,
                     is_output ? "that proof's outline is above" : words);
        terminal_end_line(&run->out);
    }
}

static void hear(void *user, const nqv_result *result)
{
    listener *state = user;
    nqv_result_type kind = nqv_result_kind(result);
    nqv_proof *shown = nqv_result_shown_proof(result);
    settle(state, shown);
    session_clear_progress(state->run);
    if (kind == NQV_RESULT_PROOF)
        hear_proof(state, result);
    else if (kind == NQV_RESULT_ERROR)
        diagnose_error(state->run, place_of(result), nqv_result_status(result),
                       nqv_result_text(result));
    else
        hear_words(state, result, shown);
    nqv_proof_release(shown);
    (void)fflush(stdout);
}

static void report_warnings(session *run, const nqv_script *script)
{
    for (size_t i = 0; i < nqv_script_warning_count(script); i++) {
        nqv_result *warning = nqv_script_warning(script, i);
        diagnose_warning(run, place_of(warning), nqv_result_text(warning));
        nqv_result_release(warning);
    }
}

static void check_and_save(session *run, const nqv_script *script)
{
    for (size_t i = 0; i < nqv_script_result_count(script) && !session_interrupted(); i++) {
        nqv_result *result = nqv_script_result(script, i);
        nqv_proof *proof = nqv_result_proof(result);
        claim decided = {place_of(result), nqv_result_text(result), proof, NULL, NULL};
        if (proof) {
            evidence_check(run, decided);
            evidence_save(run, decided);
        }
        nqv_proof_release(proof);
        nqv_result_release(result);
    }
}

static nqv_status run_source(session *run, const input *source, nqv_result_function heard,
                             void *user, nqv_script **script)
{
    if (source->bytes)
        return nqv_script_run_text(run->ctx, source->bytes, source->length, source->path, heard,
                                   user, script);
    return nqv_script_run_file(run->ctx, source->path, heard, user, script);
}

static void hear_error(void *user, const nqv_result *result)
{
    if (nqv_result_kind(result) == NQV_RESULT_ERROR)
        diagnose_error(user, place_of(result), nqv_result_status(result), nqv_result_text(result));
}

nqv_script *script_read(session *run, const input *source)
{
    nqv_script *script = NULL;
    nqv_status status = run_source(run, source, hear_error, run, &script);
    if (diagnose_call(run, (place){.file = source->path}, status == NQV_OK) &&
        nqv_script_error_count(script) == 0)
        return script;
    nqv_script_release(script);
    return NULL;
}

nqv_script *script_verify(session *run, const input *source)
{
    listener state = {.run = run};
    nqv_script *script = NULL;
    nqv_status status = run_source(run, source, hear, &state, &script);
    /* A run that failed has taken its results with it, and so the place of what waits. */
    settle(&state, status == NQV_OK ? NULL : state.waiting);
    free(state.outlined);
    diagnose_call(run, (place){.file = source->path}, status == NQV_OK);
    report_warnings(run, script);
    check_and_save(run, script);
    return script;
}
