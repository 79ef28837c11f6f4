#include "evidence.h"

#include "allocated.h"

#include <string.h>

static void say_what_was_checked(session *run, claim decided)
{
    terminal *to = &run->out;
    const nqv_proof *proof = decided.proof;
    session_clear_progress(run);
    terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, "%s:%zu: %s: checked", decided.where.file,
                 decided.where.line, decided.name);
    if (nqv_proof_verdict(proof) == NQV_HOLDS)
        terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, " the derivation, to %g",
                     nqv_proof_tolerance(proof));
    else
        terminal_say(to, COLOUR_PLAIN, DETAIL_INDENT, " the counterexample, by running it");
    terminal_end_line(to);
}

void evidence_check(session *run, claim decided)
{
    if (!run->options.check || nqv_proof_verdict(decided.proof) == NQV_UNKNOWN ||
        !diagnose_call(run, decided.where, nqv_proof_check(run->ctx, decided.proof) == NQV_OK))
        return;
    run->found.checked++;
    if (!run->options.json)
        say_what_was_checked(run, decided);
}

/* A second proof called pf becomes pf-2, which no script can call a proof. */
static char *unused_name(session *run, const char *name)
{
    size_t number = 1;
    for (size_t i = 0; i < run->saved_count; i++)
        number += strcmp(run->saved_names[i], name) == 0;
    run->saved_names =
        allocated(realloc(run->saved_names, (run->saved_count + 1) * sizeof *run->saved_names));
    run->saved_names[run->saved_count++] = allocated(strdup(name));
    char *numbered = NULL;
    if (number == 1)
        return allocated(strdup(name));
    return allocated(asprintf(&numbered, "%s-%zu", name, number) < 0 ? NULL : numbered);
}

void evidence_save(session *run, claim decided)
{
    if (!run->options.save_folder)
        return;
    char *name = unused_name(run, decided.name);
    /* It is the user who names this folder, not the input. */
    nqv_context_set_file_access(run->ctx, NQV_FILES_ANY, NULL);
    nqv_status status = nqv_proof_save(run->ctx, decided.proof, run->options.save_folder, name);
    diagnose_call(run, decided.where, status == NQV_OK);
    nqv_context_set_file_access(run->ctx, run->options.access, run->options.confined_to);
    free(name);
}
