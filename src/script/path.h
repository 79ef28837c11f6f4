/* path = NAME ("." NAME)* */
#ifndef NQV_SCRIPT_PATH_H
#define NQV_SCRIPT_PATH_H

#include "script/reader.h"

/* The value of the path. Its first name is looked up outwards, and each other in the scope before.
 */
value read_path(reader *in);

/* Whether a name is defined in the reader's scope or around it. */
bool path_is_visible(const reader *in, const token *name);

#endif
