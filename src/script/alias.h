/* The names that other tools give to gates. */
#ifndef NQV_SCRIPT_ALIAS_H
#define NQV_SCRIPT_ALIAS_H

#include "script/token.h"

/* How a script writes the gate of this name, in whatever case; or NULL. */
const char *alias_meaning(const token *name);

#endif
