#include "verdict.h"

#include "allocated.h"
#include "sarif.h"

#include <string.h>

/* The line of a reason that a story tells better. */
#define SCHEDULER_LINE "\nscheduler: "

colour verdict_colour(nqv_verdict verdict)
{
    static const colour tints[] = {
        [NQV_UNKNOWN] = COLOUR_DOUBT, [NQV_HOLDS] = COLOUR_GOOD, [NQV_REFUTED] = COLOUR_BAD};
    return tints[verdict];
}

void verdict_headline(session *run, place where, const char *name, nqv_verdict verdict)
{
    terminal *to = &run->out;
    run->found.verdicts[verdict]++;
    session_clear_progress(run);
    terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%s:%zu: %s:", where.file, where.line, name);
    terminal_say(to, verdict_colour(verdict), DETAIL_INDENT, " %s", nqv_verdict_name(verdict));
    terminal_end_line(to);
}

static const char *outline_of(session *run, claim decided)
{
    if (!run->options.outline)
        return NULL;
    const char *outline =
        decided.source && run->options.outline_format == NQV_FORMAT_TEXT
            ? nqv_qasm_outline(run->ctx, decided.source, decided.proof)
            : nqv_proof_outline(run->ctx, decided.proof, run->options.outline_format);
    diagnose_call(run, decided.where, outline != NULL);
    session_clear_progress(run);
    return outline;
}

/* A story that the limits leave no room for is not missed: the reason has the scheduler. */
static const char *story_of(session *run, const nqv_proof *proof)
{
    if (nqv_proof_verdict(proof) != NQV_REFUTED)
        return NULL;
    const char *story = nqv_proof_story(run->ctx, proof);
    if (!story && nqv_context_status(run->ctx) != NQV_ERROR_CANCELLED)
        nqv_context_clear_error(run->ctx);
    return story;
}

static void record(session *run, claim decided, const char *pre, const char *story)
{
    json_list *records = &run->results;
    const nqv_proof *proof = decided.proof;
    const char *outline = outline_of(run, decided);
    run->found.verdicts[nqv_proof_verdict(proof)]++;
    json_open(records, "proof", decided.where.file, decided.where.line, decided.where.column);
    json_string(records, "name", decided.name);
    json_string(records, "mode", nqv_proof_mode(proof) == NQV_TOTAL ? "total" : "partial");
    json_string(records, "verdict", nqv_verdict_name(nqv_proof_verdict(proof)));
    json_string(records, "reason", nqv_proof_reason(proof));
    json_string(records, "method", *nqv_proof_method(proof) ? nqv_proof_method(proof) : NULL);
    json_string(records, "assumption",
                *nqv_proof_assumption(proof) ? nqv_proof_assumption(proof) : NULL);
    json_string(records, "precondition", pre);
    json_string(records, "story", story);
    if (outline && run->options.outline_format == NQV_FORMAT_JSON)
        json_value(records, "outline", outline);
    else
        json_string(records, "outline", outline);
    json_close(records);
}

static void print_reason(terminal *to, const char *reason, const char *story)
{
    const char *scheduler = story ? strstr(reason, SCHEDULER_LINE) : NULL;
    char *before = scheduler ? allocated(strndup(reason, (size_t)(scheduler - reason))) : NULL;
    terminal_paragraphs(to, DETAIL_INDENT, before ? before : reason);
    if (scheduler) {
        const char *after = strchrnul(scheduler + 1, '\n');
        terminal_paragraphs(to, DETAIL_INDENT, after + (*after == '\n'));
    }
    terminal_paragraphs(to, DETAIL_INDENT, story);
    free(before);
}

void verdict_report(session *run, claim decided)
{
    const char *pre = NULL;
    if (decided.computed_pre) {
        pre = nqv_assertion_text(run->ctx, decided.computed_pre);
        diagnose_call(run, decided.where, pre != NULL);
    }
    const char *story = story_of(run, decided.proof);
    nqv_verdict verdict = nqv_proof_verdict(decided.proof);
    if (verdict != NQV_HOLDS)
        sarif_add(run, verdict == NQV_REFUTED ? FINDING_REFUTED : FINDING_UNKNOWN, decided.where,
                  (const char *[3]){decided.name, nqv_proof_reason(decided.proof), story});
    if (run->options.json) {
        record(run, decided, pre, story);
        return;
    }
    verdict_headline(run, decided.where, decided.name, verdict);
    if (pre) {
        terminal_say(&run->out, COLOUR_PLAIN, 2 * (size_t)DETAIL_INDENT, "%*sprecondition: %s",
                     DETAIL_INDENT, "", pre);
        terminal_end_line(&run->out);
    }
    print_reason(&run->out, nqv_proof_reason(decided.proof), story);
    terminal_paragraphs(&run->out, DETAIL_INDENT, nqv_proof_assumption(decided.proof));
}

void verdict_outline(session *run, claim decided)
{
    const char *outline = run->options.json ? NULL : outline_of(run, decided);
    if (outline && run->options.outline_format == NQV_FORMAT_TEXT && decided.source)
        (void)fputs(outline, run->out.stream);
    else if (outline && run->options.outline_format == NQV_FORMAT_TEXT)
        terminal_script(&run->out, outline);
    else if (outline)
        printf("%s%s", outline, *outline && strchr(outline, '\0')[-1] == '\n' ? "" : "\n");
}
