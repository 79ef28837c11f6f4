/* The limit of a small loop, from the Kraus operators of its cycle. */
#ifndef NQV_SEMANTICS_LIMIT_H
#define NQV_SEMANTICS_LIMIT_H

#include "base/list.h"
#include "state/state.h"

/* The Kraus operators of one cycle: those that stay in the loop, and those that leave it. */
typedef struct cycle_kraus {
    const list *rounds;
    const list *exits;
    double error;
} cycle_kraus;

/* All that ever leaves the cycle. `spans` has the same span as the true Kraus operators, faint ones
 * too. NULL, without failing, if the answer is not accurate. */
const nqv_state *limit_of(nqv_context *ctx, cycle_kraus kraus, cycle_kraus spans,
                          const qubit_list *system, const nqv_state *input);

#endif
