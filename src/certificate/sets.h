/* Refinement between the sets of super-operators of two programs on the same few qubits. */
#ifndef NQV_CERTIFICATE_SETS_H
#define NQV_CERTIFICATE_SETS_H

#include "certificate/certificate.h"

/* Loops with choice are cut off at these depths in turn. */
#define FIRST_DEPTH 4
#define LAST_DEPTH 64

typedef struct refining {
    nqv_mode mode;
    const nqv_program *implementation;
    const nqv_program *specification;
} refining;

static inline refining refining_reversed(refining asked)
{
    return (refining){asked.mode, asked.specification, asked.implementation};
}

static inline size_t relation_directions(relation claimed)
{
    return claimed == RELATION_EQUAL ? 2 : 1;
}

/* certificate/closed.c. The two programs on the names of the first, with their scratch cleared at
 * both ends. With an input they prepare that. The programs are NULL after a failure. */
refining pair_closed(nqv_context *ctx, const nqv_pair *pair, relation claimed,
                     const witness *input);

/* The programs without the steps that both start or end with. If what is left of one refines what
 * is left of the other, so do the wholes. */
refining differing_parts(nqv_context *ctx, refining whole);

/* Whether ⟦T⟧ ⊆ ⟦S⟧ can be read off the text: T is S with some branches of its choices left out. */
bool only_narrows(nqv_context *ctx, const nqv_program *t, const nqv_program *s);

/* If lower ⊑inf upper + x·I, no triple is violated by more than factor·x + error. */
typedef struct choi_sets {
    const qubit_list *system;
    const qubit_list *reference;
    const nqv_assertion *lower;
    const nqv_assertion *upper;
    double factor;
    double error;
    bool cut_off;
    bool assumes;
} choi_sets;

choi_sets sets_denote(nqv_context *ctx, refining asked, size_t depth);

/* That bound, for the shares from `first` on. */
double sets_bound(nqv_context *ctx, const choi_sets *sets, const move *first, const move *end);

#endif
