/* The last line of the output, such as "3 proofs: 2 hold, 1 refuted; 1 warning". */
#ifndef NQV_COMMAND_SUMMARY_H
#define NQV_COMMAND_SUMMARY_H

#include "session.h"

void summary_print(terminal *to, const tally *found, const char *noun, exit_status status);

#endif
