/* Running under `ulimit -v` or `ulimit -d`. OpenBLAS maps 128 MiB for each of its threads, and
 * tries again for ever when that fails. So the command starts with no more of those threads than
 * fit, and leaves room for the buffer of its own. */
#ifndef NQV_COMMAND_ADDRESS_SPACE_H
#define NQV_COMMAND_ADDRESS_SPACE_H

#include <nqv/nqv.h>

/* Exits with a message if a new context has no memory to work in. */
void address_space_require(const nqv_context *ctx, const char *name);

/* nqv_context_set_memory_limit(), but under such a limit to no more than the default. */
nqv_status address_space_set_limit(nqv_context *ctx, size_t bytes);

#endif
