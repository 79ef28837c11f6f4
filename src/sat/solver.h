/* The search for a model, by CaDiCaL. It obeys the context's memory limit, time limit, budget and
 * cancellation. */
#ifndef NQV_SAT_SOLVER_H
#define NQV_SAT_SOLVER_H

#include "sat/refutation.h"

/* One of the two is set, as an object in the present scope; neither after a failure. */
typedef struct sat_answer {
    const bool *model;       /* checked against the clauses */
    const refutation *proof; /* a proposal, which counts only after refutation_holds() */
} sat_answer;

sat_answer sat_solve(nqv_context *ctx, const cnf *clauses);

#endif
