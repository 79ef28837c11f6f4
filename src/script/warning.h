/* What a script may do, but its author probably did not mean. */
#ifndef NQV_SCRIPT_WARNING_H
#define NQV_SCRIPT_WARNING_H

#include "script/reader.h"

/* Whether another warning would be kept. */
bool warning_is_wanted(const reader *in);

/* Adds a warning at a token. `message` is an object, or NULL after a failure. */
void warn(const reader *in, const token *place, const char *message);

#endif
