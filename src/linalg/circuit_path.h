/* circuit_run() on a chosen kernel path, so that one processor can test them all. */
#ifndef NQV_LINALG_CIRCUIT_PATH_H
#define NQV_LINALG_CIRCUIT_PATH_H

#include "linalg/circuit.h"
#include "linalg/kernel.h"

/* `path` may be any up to kernel_best_path(). */
bool circuit_run_with(nqv_context *ctx, const gate *gates, size_t gate_count, uint64_t rounds,
                      amplitude *vectors, size_t bits, size_t vector_count, kernel_path path);

#endif
