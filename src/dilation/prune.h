/* The gates that an observation at the end depends on. */
#ifndef NQV_DILATION_PRUNE_H
#define NQV_DILATION_PRUNE_H

#include "dilation/dilation.h"

/* How an observable acts on a wire: not at all, as a function of its value, or in any way. */
typedef enum interest {
    INTEREST_NONE = 0,
    INTEREST_VALUE,
    INTEREST_ALL
} interest;

/* Whether the gate may change such an observable. If so, `wires` then describes the one before. */
bool operation_is_felt(const operation *step, interest *wires);

/* Takes out the gates that no port feels. */
void dilation_prune(nqv_context *ctx, dilation *circuit);

#endif
