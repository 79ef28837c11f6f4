#include "evidence.h"

#include "allocated.h"
#include "output.h"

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

void evidence_save(session *run, claim decided)
{
    if (!run->options.save_folder)
        return;
    char *name = output_unused_name(run, decided.name);
    /* It is the user who names this folder, not the input. */
    nqv_context_set_file_access(run->ctx, NQV_FILES_ANY, NULL);
    nqv_status status = nqv_proof_save(run->ctx, decided.proof, run->options.save_folder, name);
    diagnose_call(run, decided.where, status == NQV_OK);
    nqv_context_set_file_access(run->ctx, run->options.access, run->options.confined_to);
    free(name);
}
