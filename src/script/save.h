/* The `save` command. */
#ifndef NQV_SCRIPT_SAVE_H
#define NQV_SCRIPT_SAVE_H

#include "script/reader.h"

/* expression "at" STRING "end", which follow the word. */
void run_save(reader *in, const token *command);

#endif
