/* nqv verify: the claims of each file. */
#include "command.h"
#include "diagnostic.h"
#include "qasm.h"
#include "script.h"

#include <stdlib.h>

/* Returns whether it is an OpenQASM file. */
static bool verify_one(session *run, const input *source)
{
    bool is_qasm = qasm_is_language_of(source);
    if (is_qasm)
        qasm_verify(run, source);
    else if (run->options.directive_count > 0)
        diagnose_error(run, (place){.file = source->path}, NQV_ERROR_ARGUMENT,
                       "this is read as a script, and --requires, --ensures, --partial and --set "
                       "are for OpenQASM files");
    else
        nqv_script_release(script_verify(run, source));
    return is_qasm;
}

static exit_status verify(session *run, char *const *paths, size_t count)
{
    if (count == 0)
        options_refuse(run, "name at least one script or OpenQASM file", "");
    session_begin(run);
    const char *noun = "proof";
    for (size_t i = 0; i < count && !session_interrupted(); i++) {
        input source;
        if (input_open(run, paths[i], &source))
            noun = verify_one(run, &source) ? "claim" : noun;
        free(source.bytes);
    }
    return session_end(run, noun);
}

static const option_row *const tables[] = {
    claim_options, input_options, output_options, evidence_options, limit_options,
    file_options,  NULL};

const subcommand verify_command = {
    .name = "verify",
    .operands = "FILE...",
    .question = "Do the claims in each file hold?\nThe file - is standard input.",
    .options = tables,
    .run = verify};
