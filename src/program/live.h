/* Liveness. A qubit is live at a point if its state there can change what is observed later. */
#ifndef NQV_PROGRAM_LIVE_H
#define NQV_PROGRAM_LIVE_H

#include "program/program.h"

/* Whether the statement can be left out when only these qubits are live after it. */
static inline bool program_is_dead(const nqv_program *program, const qubit_list *after)
{
    return !program_has(program, MAY_LOSE_WEIGHT) && !qubits_meet(program->on, after);
}

/* The set that is live before the program. For a loop or a repeat it is live between rounds too. */
const qubit_list *program_live(nqv_context *ctx, const nqv_program *program,
                               const qubit_list *after);

/* The set that is live after each of the steps, the last step's first. */
const list *program_liveness(nqv_context *ctx, const list *steps, const qubit_list *after);

static inline const qubit_list *live_after(const list *liveness, size_t step)
{
    return liveness->items[liveness->count - 1 - step];
}

/* The gates among steps [from, to) that are not dead, where those steps have nothing but gates.
 * With no liveness, all of them. */
const placed *program_live_gates(nqv_context *ctx, const list *steps, const list *liveness,
                                 size_t from, size_t to, size_t *count);

/* The end of the run of steps from `from` on that have none of the features. */
size_t program_run_end(const list *steps, size_t from, unsigned features);

/* The start of the run of such steps that ends before `to`. */
size_t program_run_start(const list *steps, size_t to, unsigned features);

#endif
