/* How far apart the outputs of two programs are from one input, at any width. */
#ifndef NQV_BRANCH_OVERLAP_H
#define NQV_BRANCH_OVERLAP_H

#include "program/program.h"

/* Bounds on half the trace norm of the difference. For outputs of trace 1, that is the greatest
 * difference in the probability of any event. */
typedef struct output_distance {
    double lower;
    double upper;
} output_distance;

/* Runs two programs without choice as tensor trains, each from all its variables at 0, and compares
 * them on the set `observed`; all else is traced out. To start from another input, put the steps
 * that prepare it before both. It gives up if a state is too entangled, and then says 0 and 1. */
output_distance outputs_apart(nqv_context *ctx, const nqv_program *a, const nqv_program *b,
                              const qubit_list *observed);

#endif
