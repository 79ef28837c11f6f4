/* Running a program without choice forward. This shares no step with wp, which lets it confirm a
 * counterexample. The context's rounding bounds the error in trace norm. */
#ifndef NQV_SEMANTICS_RUN_H
#define NQV_SEMANTICS_RUN_H

#include "program/program.h"
#include "state/state.h"

typedef struct execution {
    double pending; /* the weight that may yet leave a loop and is missing from the result */

    /* Only the span of the result is wanted. Loops are then followed as subspaces, which keeps the
     * faint amplitudes that their limit would round away. */
    bool spans_only;
} execution;

/* The output state. It is right on the qubits that are `live` afterwards; others may be dropped. */
const nqv_state *run_program(nqv_context *ctx, execution *run, const nqv_program *program,
                             const nqv_state *input, const qubit_list *live);

#endif
