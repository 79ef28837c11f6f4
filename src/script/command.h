/* The commands of a script, its nested scopes and its imports. */
#ifndef NQV_SCRIPT_COMMAND_H
#define NQV_SCRIPT_COMMAND_H

#include "script/reader.h"

/* Runs decoded text as the script at `path`, and returns its scope. A command that fails is a
 * result; the failures of this function end the run. */
const script_names *run_source(script_run *run, const char *path, const char *source);

/* The same for a file, unless it has been run already. It also fails if it cannot be read. */
const script_names *run_file(script_run *run, const char *path);

#endif
