/* The script reader. */
#ifndef NQV_SCRIPT_H
#define NQV_SCRIPT_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

NQV_END_DECLARATIONS

#endif
