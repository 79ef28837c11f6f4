/* The search for an answer to one triple, and what it has reached so far. */
#ifndef NQV_VERIFY_INQUIRY_H
#define NQV_VERIFY_INQUIRY_H

#include "verify/derive.h"

#include <nqv/verify.h>

typedef struct claim {
    nqv_mode mode;
    const nqv_assertion *pre;
    const nqv_program *program;
    const nqv_assertion *post;
} claim;

/* The objects that it points to are in the scope of whoever runs it. */
typedef struct inquiry {
    claim triple;
    const nqv_proof *answer;  /* that holds or is refuted */
    const nqv_proof *attempt; /* the last whole derivation that did not hold */
    double violation_lower;
    double violation_upper;

    /* What first stopped a method, and whether that was the size of the problem alone. */
    struct failure obstacle;
    bool too_large;
    const char *remark; /* for the reason */

    run_plan plan;          /* for a counterexample; with no medium, it is run on columns */
    size_t tableau_rounds;  /* unless zero, it is run on a stabilizer tableau */
    const char *method;     /* that found the answer */
    const char *why;        /* the method at hand gives up */
    struct failure stopped; /* where `why` points, if a limit is why */
    const char *gave_up;    /* a line for each method that did */
} inquiry;

static inline inquiry inquiry_of(claim asked)
{
    return (inquiry){.triple = asked, .violation_upper = 1};
}

/* The depths to try, from 0 on; zero after the last. */
size_t inquiry_depth(size_t pass);

/* A plan for the triple at that depth. */
strategy inquiry_strategy(const nqv_context *ctx, const inquiry *search, size_t depth);

/* Starts one attempt. A triple that needs no search has no budget. */
ration inquiry_begin(nqv_context *ctx, const inquiry *search);

/* Ends it. Returns whether it ran to its end; if a limit stopped it, the call can go on. */
bool inquiry_end(nqv_context *ctx, inquiry *search, ration begun);

/* The same for a method whose limits say nothing about the triple, so that it leaves no obstacle.
 */
bool inquiry_abandon(nqv_context *ctx, inquiry *search, ration begun);

/* Whether the triple has a loop, or more schedulers than wp takes in its stride. */
bool inquiry_searches(const claim *triple);

/* The work that all attempts of one method may take, and a budget of that. */
double inquiry_work(const inquiry *search);
budget inquiry_budget(nqv_context *ctx, const inquiry *search);

/* Puts the claimed precondition in front of a derivation, and takes note of the result. */
void inquiry_conclude(nqv_context *ctx, inquiry *search, const nqv_proof *derivation);

/* verify/weakest.c: for a triple without a precondition. */
void inquiry_weakest(nqv_context *ctx, inquiry *search);

/* verify/refute.c. The fields of a counterexample, if its `violation_lower` is past the tolerance.
 * That is NaN if there is no input. */
nqv_proof inquiry_trial(nqv_context *ctx, const inquiry *search, const nqv_state *input,
                        const nqv_scheduler *scheduler);

/* Each sets the answer if a run confirms what it finds. */
void refute_by_run(nqv_context *ctx, inquiry *search, const nqv_state *input,
                   const nqv_scheduler *scheduler);

/* From the witness of pre ⊑inf a set whose members have their choices. */
void refute_by_order(nqv_context *ctx, inquiry *search, const nqv_order *order);

/* From an upper bound on the weakest precondition. Returns whether a greater depth might do more.
 */
bool refute_by_bound(nqv_context *ctx, inquiry *search, size_t depth);
wp_run refuting_run(nqv_mode mode, size_t depth);

/* From a single run out of a subspace. */
void refute_by_escape(nqv_context *ctx, inquiry *search, const nqv_state *range, bool narrow);

/* verify/answer.c: the proof that the caller gets, also after the time limit has passed. It fails
 * if the triple was too large for every method. */
const nqv_proof *inquiry_answer(nqv_context *ctx, inquiry *search);

/* If the time limit has passed, notes that and lets the call finish. */
void inquiry_stop_clock(nqv_context *ctx, inquiry *search);

/* The variables of a program that are no bits. */
size_t quantum_count(nqv_context *ctx, const nqv_program *program);

#endif
