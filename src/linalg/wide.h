/* Gates too wide for a kernel. Each takes a pass over the array of its own. */
#ifndef NQV_LINALG_WIDE_H
#define NQV_LINALG_WIDE_H

#include "linalg/bits.h"
#include "linalg/occupied.h"
#include "linalg/step.h"

typedef struct wide_gate {
    gate source;   /* of low rank, it has only the rows of V that are `kept` */
    occupied kept; /* all rows, unless the gate has low rank and V few that are not zero */
} wide_gate;

static inline size_t gate_support(const gate *any)
{
    return bits_listed(any->bits, any->width) | (size_t)any->controls;
}

/* The gate, ready to apply, in the current scope. */
wide_gate *wide_prepare(nqv_context *ctx, const gate *source);

/* If the gate is a phase times one that leaves most rows alone, makes it the latter and returns the
 * phase, which belongs under the same controls. Otherwise 1. */
amplitude wide_extract_phase(nqv_context *ctx, wide_gate *wide);

/* Whether the gate only multiplies one row; if so gives that as a step, with its entry in `room`.
 */
bool wide_as_factor(const wide_gate *wide, step *narrow, amplitude *room);

/* Applies the gate to a whole array. Returns !failed(). */
bool wide_apply(nqv_context *ctx, const wide_gate *wide, const tile *all);

#endif
