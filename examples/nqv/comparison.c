#include "comparison.h"

#include "allocated.h"
#include "evidence.h"
#include "input.h"
#include "output.h"
#include "sarif.h"

#include <string.h>

static const char *claim_of(const question *asked, const pair_options *given)
{
    if (!asked->is_refinement)
        return "equal";
    return given->partial ? "refines partial" : "refines total";
}

static nqv_comparison *searched(session *run, const question *asked, const pair_options *given)
{
    nqv_comparison *found = NULL;
    nqv_mode mode = given->partial ? NQV_PARTIAL : NQV_TOTAL;
    nqv_status status = asked->is_refinement
                            ? nqv_compare_refines(run->ctx, mode, asked->pair, &found)
                            : nqv_compare_equal(run->ctx, asked->pair, &found);
    diagnose_call(run, (place){.file = asked->paths[1]}, status == NQV_OK);
    return found;
}

static nqv_comparison *loaded(session *run, const question *asked, const pair_options *given)
{
    place whole = {.file = given->saved_path};
    input saved;
    if (!input_load(run, given->saved_path, &saved))
        return NULL;
    nqv_comparison *found = NULL;
    diagnose_call(run, whole,
                  nqv_compare_check(run->ctx, asked->pair, saved.bytes, saved.length, &found) ==
                      NQV_OK);
    free(saved.bytes);
    if (!found || strcmp(nqv_comparison_claim(found), claim_of(asked, given)) == 0)
        return found;
    diagnose_error(run, whole, NQV_ERROR_PROOF, "this certificate is for another claim");
    nqv_comparison_release(found);
    return NULL;
}

/* Returns whether the evidence gives the same verdict again. */
static bool replayed(session *run, const question *asked, const nqv_comparison *found)
{
    place whole = {.file = asked->paths[1]};
    nqv_proof *triple = nqv_comparison_counterexample(found);
    const char *written = nqv_comparison_certificate(run->ctx, found);
    nqv_comparison *again = NULL;
    bool passes = written && (triple ? nqv_proof_check(run->ctx, triple)
                                     : nqv_compare_check(run->ctx, asked->pair, written,
                                                         strlen(written), &again)) == NQV_OK;
    if (diagnose_call(run, whole, passes) && again &&
        nqv_comparison_verdict(again) != nqv_comparison_verdict(found)) {
        diagnose_error(run, whole, NQV_ERROR_PROOF, "the certificate gives the other verdict");
        passes = false;
    }
    nqv_comparison_release(again);
    nqv_proof_release(triple);
    return passes;
}

/* Under the name of the second program, or of its file without the ending. */
static void save(session *run, const question *asked, const nqv_comparison *found)
{
    const char *name = asked->names[1] + strlen(asked->paths[1]);
    char *stem = *name ? allocated(strdup(name + 1)) : output_stem(asked->paths[1]);
    nqv_proof *triple = nqv_comparison_counterexample(found);
    if (triple)
        evidence_save(run,
                      (claim){.where = {.file = asked->paths[1]}, .name = stem, .proof = triple});
    else
        output_certificate(run, stem, nqv_comparison_certificate(run->ctx, found));
    nqv_proof_release(triple);
    free(stem);
}

static void record(session *run, const question *asked, const nqv_comparison *found,
                   bool is_checked)
{
    json_list *records = &run->results;
    json_open(records, "comparison", asked->paths[0], nqv_comparison_line(found, 0), 0);
    json_string(records, "other_file", asked->paths[1]);
    json_number(records, "other_line", (double)nqv_comparison_line(found, 1));
    json_string(records, "claim", nqv_comparison_claim(found));
    json_string(records, "verdict", nqv_verdict_name(nqv_comparison_verdict(found)));
    json_number(records, "lower", nqv_comparison_lower(found));
    json_number(records, "upper", nqv_comparison_upper(found));
    json_string(records, "method", nqv_comparison_method(found));
    json_string(records, "reason", nqv_comparison_reason(found));
    json_string(records, "advice", nqv_comparison_advice(found));
    json_string(records, "assumption", nqv_comparison_assumption(found));
    json_string(records, "witness", nqv_comparison_witness(found));
    json_value(records, "checked", is_checked ? "true" : "false");
    json_close(records);
}

static void print_lines(terminal *to, const question *asked, const nqv_comparison *found)
{
    if (nqv_comparison_line(found, 0) + nqv_comparison_line(found, 1) == 0)
        return;
    terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%*sthey part at", DETAIL_INDENT, "");
    for (size_t side = 0; side < 2; side++) {
        size_t line = nqv_comparison_line(found, side);
        if (line > 0)
            terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%s %s:%zu", side ? " and" : "",
                         asked->paths[side], line);
        else
            terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%s a gate that %s lacks",
                         side ? " and" : "", asked->names[side]);
    }
    terminal_end_line(to);
}

static void print(session *run, const question *asked, const nqv_comparison *found, bool is_checked)
{
    terminal *to = &run->out;
    nqv_verdict verdict = nqv_comparison_verdict(found);
    session_clear_progress(run);
    terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%s %s %s:", asked->names[0],
                 asked->is_refinement ? "refines" : "equals", asked->names[1]);
    terminal_say(to, verdict_colour(verdict), DETAIL_INDENT, " %s", nqv_verdict_name(verdict));
    if (verdict != NQV_UNKNOWN)
        terminal_say(to, COLOUR_FAINT, DETAIL_INDENT, " (by %s%s)", nqv_comparison_method(found),
                     is_checked ? ", checked" : "");
    terminal_end_line(to);
    terminal_paragraphs(to, DETAIL_INDENT, nqv_comparison_reason(found));
    print_lines(to, asked, found);
    terminal_paragraphs(to, DETAIL_INDENT, nqv_comparison_assumption(found));
    terminal_paragraphs(to, DETAIL_INDENT, nqv_comparison_advice(found));
}

void comparison_answer(session *run, const question *asked, const pair_options *given)
{
    nqv_comparison *found =
        given->saved_path ? loaded(run, asked, given) : searched(run, asked, given);
    if (!found)
        return;
    nqv_verdict verdict = nqv_comparison_verdict(found);
    bool is_checked = given->saved_path ||
                      (run->options.check && verdict != NQV_UNKNOWN && replayed(run, asked, found));
    run->found.verdicts[verdict]++;
    if (verdict != NQV_HOLDS)
        sarif_add(
            run, verdict == NQV_REFUTED ? FINDING_REFUTED : FINDING_UNKNOWN,
            (place){.file = asked->paths[1], .line = nqv_comparison_line(found, 1), .column = 1},
            (const char *[3]){nqv_comparison_claim(found), nqv_comparison_reason(found),
                              *nqv_comparison_advice(found) ? nqv_comparison_advice(found) : NULL});
    if (run->options.json)
        record(run, asked, found, is_checked);
    else
        print(run, asked, found, is_checked);
    if (given->witness_path && verdict == NQV_REFUTED)
        output_write(run, given->witness_path, nqv_comparison_witness(found));
    if (run->options.save_folder && verdict != NQV_UNKNOWN)
        save(run, asked, found);
    nqv_comparison_release(found);
}
