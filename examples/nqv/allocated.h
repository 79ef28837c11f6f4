/* Memory that the command cannot go on without. */
#ifndef NQV_COMMAND_ALLOCATED_H
#define NQV_COMMAND_ALLOCATED_H

#include "status.h"

#include <stdio.h>
#include <stdlib.h>

static inline void *allocated(void *block)
{
    if (!block) {
        (void)fputs("nqv: out of memory\n", stderr);
        exit(STATUS_ERROR);
    }
    return block;
}

#endif
