/* A *symmetry* of a matrix gives each symptom a sum of symptoms, with no observable in that of a
 * detector, and so turns each column into a different column. It has an inverse on their span,
 * being a permutation of them, and so it turns logical sets into logical sets. */
#ifndef NQV_BOUND_SYMMETRY_H
#define NQV_BOUND_SYMMETRY_H

#include "base/list.h"
#include "bound/lists.h"

/* For each fault, the first of those that the symmetries can turn it into: its *orbit*. They are
 * `lists`, and may be NULL. Fails with NQV_ERROR_PROOF if one is no symmetry. */
const uint32_t *orbits_of(nqv_context *ctx, const checks *matrix, const list *symmetries);

#endif
