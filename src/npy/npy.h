/* Writing .npy files from inside a call. Each replaces its file atomically, lets NULL propagate,
 * and returns !failed(). */
#ifndef NQV_NPY_NPY_H
#define NQV_NPY_NPY_H

#include "base/context.h"

bool npy_save_ket(nqv_context *ctx, const nqv_ket *ket, const char *path);
bool npy_save_operator(nqv_context *ctx, const nqv_operator *op, const char *path);

#endif
