/* NumPy .npy files. */
#ifndef NQV_NPY_H
#define NQV_NPY_H

#include <nqv/types.h>

NQV_BEGIN_DECLARATIONS

NQV_END_DECLARATIONS

#endif
