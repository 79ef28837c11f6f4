#include "semantics/trial.h"

#include "linalg/rounding.h"
#include "program/scheduler.h"
#include "semantics/run.h"

/* Pending weight could all end well. A partial triple already counts it that way. */
trial run_trial(nqv_context *ctx, nqv_mode mode, const nqv_assertion *pre,
                const nqv_program *program, const nqv_assertion *post, const nqv_state *input,
                const nqv_scheduler *scheduler)
{
    scope temporaries = scope_open(ctx);
    tally error = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    execution run = {0};
    const nqv_state *output = run_program(ctx, &run, scheduler_resolve(ctx, scheduler, program),
                                          input, assertion_qubits(ctx, post));
    trial result = {state_satisfaction(ctx, input, pre), state_satisfaction(ctx, output, post), 0,
                    false};
    result.assumes = assumption_take(ctx, outer) && mode == NQV_TOTAL;
    if (mode == NQV_PARTIAL && program_has(program, MAY_LOSE_WEIGHT))
        result.post += state_trace(input) - state_trace(output);
    double doubt = 2 * tally_take(ctx, error) + (mode == NQV_TOTAL ? run.pending : 0);
    result.violation = scope_number(ctx, temporaries, result.pre - result.post - doubt);
    result.post = fmin(fmax(result.post, 0), 1);
    return result;
}
