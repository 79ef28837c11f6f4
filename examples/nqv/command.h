/* The subcommands. A new one is a file that defines its row, and a line here and in main.c. */
#ifndef NQV_COMMAND_COMMAND_H
#define NQV_COMMAND_COMMAND_H

#include "options.h"

extern const subcommand distance_command;
extern const subcommand equal_command;
extern const subcommand refines_command;
extern const subcommand verify_command;
extern const subcommand outcomes_command;

/* Runs one under a name such as "nqv verify". Its arguments start at argv[1]. */
exit_status command_run(const subcommand *command, const char *name, int argc, char **argv);

#endif
