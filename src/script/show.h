/* What `show` prints. */
#ifndef NQV_SCRIPT_SHOW_H
#define NQV_SCRIPT_SHOW_H

#include "script/reader.h"

/* The value as a new string, with no newline at its end. */
const char *show_value(const reader *in, value shown);

#endif
