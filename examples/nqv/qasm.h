/* OpenQASM files: telling them from scripts, their options, reading them, and their claims. */
#ifndef NQV_COMMAND_QASM_H
#define NQV_COMMAND_QASM_H

#include "input.h"
#include "options.h"

/* --requires, --ensures and --partial; and --set. Each adds one of the session's directives. */
extern const option_row claim_options[];
extern const option_row input_options[];

/* By the end of its name, or else by its first word. */
bool qasm_is_language_of(const input *source);

/* Reads a file with the session's directives. NULL after an error, which is reported. Where several
 * files share the options, `may_lack_inputs` passes over a --set that is not for this one. */
nqv_qasm *qasm_open(session *run, const input *source, bool may_lack_inputs);

/* Reports the verdict of each claim, and checks and saves the proofs if that was asked for. */
void qasm_verify(session *run, const input *source);

#endif
