/* The distribution of the bits: read off a run over strands, and where that leaves weight pending,
 * narrowed value by value as a guaranteed probability. */
#ifndef NQV_OUTCOMES_OUTCOMES_H
#define NQV_OUTCOMES_OUTCOMES_H

#include "branch/branch.h"

#include <nqv/outcomes.h>

typedef struct chance_range {
    double least;
    double greatest;
    double doubt;
} chance_range;

typedef struct outcome_row {
    chance_range chance;
    const char *value;
    double weights[]; /* in each world */
} outcome_row;

struct nqv_outcomes {
    list *rows;
    chance_range rest;
    chance_range endless;
    double unlisted;
    bool assumes; /* see linalg/rounding.h */
};

/* outcomes/likeliest.c: the table that the worlds give, whose strands it uses up. */
nqv_outcomes *outcomes_of_worlds(const engine *run, const list *worlds, const qubit_list *bits,
                                 size_t most);

/* outcomes/narrow.c, for a program that sets all its variables first. */
void outcomes_narrow(nqv_context *ctx, nqv_outcomes *table, const nqv_program *program,
                     const qubit_list *bits);

#endif
