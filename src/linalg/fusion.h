/* From gates to fewer, cheaper steps. */
#ifndef NQV_LINALG_FUSION_H
#define NQV_LINALG_FUSION_H

#include "linalg/step.h"

typedef struct step_list {
    step *steps;
    size_t count;
} step_list;

/* Steps with the effect of the gates, found in linear time. They live in the current scope, and
 * there are none after a failure. */
step_list fuse_gates(nqv_context *ctx, const gate *gates, size_t count, kernel_path path);

/* The same for narrow steps. */
step_list fuse_steps(nqv_context *ctx, step_list narrow, kernel_path path);

#endif
