/* Running a program without choice forward. This shares no step with wp, which lets it confirm a
 * counterexample. The context's rounding bounds the error in trace norm. */
#ifndef NQV_SEMANTICS_RUN_H
#define NQV_SEMANTICS_RUN_H

#include "assertion/state.h"
#include "program/program.h"

typedef struct execution {
    double pending; /* the weight that may yet leave a loop and is missing from the result */

    /* Only the span of the result is wanted. Loops are then followed as subspaces, which keeps the
     * faint amplitudes that their limit would round away. */
    bool spans_only;
} execution;

/* The output state. It is right on the qubits that are `live` afterwards; others may be dropped. */
const nqv_state *run_program(nqv_context *ctx, execution *run, const nqv_program *program,
                             const nqv_state *input, const qubit_list *live);

/* semantics/loop.c */
const nqv_state *run_loop(nqv_context *ctx, execution *run, const nqv_program *loop,
                          const nqv_state *input, const qubit_list *live);

/* A state part of the way through a loop. */
typedef struct passage {
    const nqv_state *inside;
    const nqv_state *exited;
} passage;

/* Takes the rounds from `first` up to `end` of a loop. What it makes stays in the caller's scope.
 */
passage run_rounds(nqv_context *ctx, execution *run, const nqv_program *loop, size_t first,
                   size_t end, passage start, const qubit_list *live);

/* semantics/limit.c: all that ever leaves the cycle of a loop. NULL, without failing, if the loop
 * is too large for that or the answer is not accurate. */
const nqv_state *run_to_limit(nqv_context *ctx, const nqv_program *loop, const nqv_state *input,
                              const qubit_list *live);

/* What a run says about a triple on one input. */
typedef struct trial {
    double pre;       /* Exp(ρ ⊨ pre) */
    double post;      /* Exp(σ ⊨ post), plus the weight that is lost if the mode is partial */
    double violation; /* a lower bound on the true difference of the two */
} trial;

trial run_trial(nqv_context *ctx, nqv_mode mode, const nqv_assertion *pre,
                const nqv_program *program, const nqv_assertion *post, const nqv_state *input,
                const nqv_scheduler *scheduler);

#endif
