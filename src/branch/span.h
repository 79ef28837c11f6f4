/* The subspace that the rounds of a loop reach, while it grows. */
#ifndef NQV_BRANCH_SPAN_H
#define NQV_BRANCH_SPAN_H

#include "branch/branch.h"

/* The dimensions that a subspace may have for one value of the bits. */
#define MOST_DIMENSIONS 64

typedef struct closing {
    engine *run;
    const nqv_program *loop;
    const qubit_list *around;
    const qubit_list *entering;
    double faint; /* what is no longer than this adds no direction */
    list *basis;  /* orthonormal strands, when the body starts */
} closing;

/* What of the strands enters the body. What leaves is added to `exits`, unless that is NULL. */
list *closing_entry(const closing *at, list *strands, list *exits);

/* The same after the body has run from a strand, which is left as it is. */
const list *closing_round(const closing *at, const strand *from, list *exits);

/* Adds directions until the strands lie within the basis. */
void closing_cover(const closing *at, const list *strands);

#endif
