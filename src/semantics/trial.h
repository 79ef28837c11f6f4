/* Confirming a counterexample. */
#ifndef NQV_SEMANTICS_TRIAL_H
#define NQV_SEMANTICS_TRIAL_H

#include "state/state.h"

/* What a run says about a triple on one input. */
typedef struct trial {
    double pre;       /* Exp(ρ ⊨ pre) */
    double post;      /* Exp(σ ⊨ post), plus the weight that is lost if the mode is partial */
    double violation; /* a lower bound on the true difference of the two */
    bool assumes;     /* that a negligible amplitude in a loop is zero */
} trial;

trial run_trial(nqv_context *ctx, nqv_mode mode, const nqv_assertion *pre,
                const nqv_program *program, const nqv_assertion *post, const nqv_state *input,
                const nqv_scheduler *scheduler);

#endif
