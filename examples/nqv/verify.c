/* nqv verify: the claims of each file. */
#include "command.h"
#include "input.h"
#include "script.h"

#include <stdlib.h>

static exit_status verify(session *run, char *const *paths, size_t count)
{
    if (count == 0)
        options_refuse(run, "name at least one script", "");
    session_begin(run);
    for (size_t i = 0; i < count && !session_interrupted(); i++) {
        input source;
        if (input_open(run, paths[i], &source))
            nqv_script_release(script_verify(run, &source));
        free(source.bytes);
    }
    return session_end(run, "proof");
}

static const option_row *const tables[] = {output_options, evidence_options, limit_options,
                                           file_options, NULL};

const subcommand verify_command = {
    .name = "verify",
    .operands = "FILE...",
    .question = "Do the claims in each file hold?\nThe file - is standard input.",
    .options = tables,
    .run = verify};
