/* Running a script, and reporting its results as they come. */
#ifndef NQV_COMMAND_SCRIPT_H
#define NQV_COMMAND_SCRIPT_H

#include "input.h"

/* Also checks and saves its proofs, if that was asked for. NULL after an error, which is reported.
 */
nqv_script *script_verify(session *run, const input *source);

/* Runs it for its definitions, and reports only its errors. NULL if it has any. */
nqv_script *script_read(session *run, const input *source);

#endif
