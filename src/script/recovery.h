/* Going on after a command has failed. */
#ifndef NQV_SCRIPT_RECOVERY_H
#define NQV_SCRIPT_RECOVERY_H

#include "script/reader.h"

/* Reports the failure, takes the value from the name that the command was to define, and moves the
 * reader to the next command. A failure that ends the run stays in place instead. */
void recover_from_command(reader *in, const token *command, bool in_nested_scope);

#endif
