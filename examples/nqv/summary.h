/* The last line of the output, such as "3 proofs: 2 hold, 1 refuted; 1 warning". */
#ifndef NQV_COMMAND_SUMMARY_H
#define NQV_COMMAND_SUMMARY_H

#include "status.h"
#include "terminal.h"

#include <nqv/nqv.h>

typedef struct tally {
    size_t verdicts[NQV_REFUTED + 1];
    size_t checked;
    size_t errors;
    size_t warnings;
} tally;

void summary_print(terminal *to, const tally *found, const char *noun, exit_status status,
                   bool interrupted);

#endif
