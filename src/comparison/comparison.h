/* The result of comparing two programs, and its words. */
#ifndef NQV_COMPARISON_COMPARISON_H
#define NQV_COMPARISON_COMPARISON_H

#include "certificate/certificate.h"

/* It holds all that it points to, but for the method's name, which is static. */
struct nqv_comparison {
    relation claimed;
    nqv_verdict verdict;
    bounds found;
    const char *method;
    const certificate *evidence;
    const nqv_proof *counterexample;
    size_t lines[SIDES];
    const char *reason;
    const char *advice;
    const char *preparation;
    const char *evidence_text; /* a cache */
};

static inline nqv_verdict bounds_verdict(const nqv_context *ctx, bounds found)
{
    if (found.upper <= ctx->tolerance)
        return NQV_HOLDS;
    return found.lower > ctx->tolerance ? NQV_REFUTED : NQV_UNKNOWN;
}

/* Adds the verdict and the texts to the other fields. `remarks` are further lines, or NULL. */
const nqv_comparison *comparison_new(nqv_context *ctx, const nqv_pair *pair, nqv_comparison fields,
                                     const char *remarks);

/* comparison/words.c. Lines on an input and its outputs, each after a newline. */
void witness_describe_input(text *out, const nqv_pair *pair, const witness *input, double distance);
void witness_describe_outputs(text *out, const witness *input, double distance);

/* comparison/prepare.c. The input in OpenQASM. Without one it is the maximally entangled state. */
const char *witness_program(nqv_context *ctx, const nqv_pair *pair, const witness *input);

/* The same input, with the gates on one qubit that come first taken into its product state. */
const witness *witness_shortened(nqv_context *ctx, const witness *input);

/* Which product_state a gate makes from |0>, or STATE_COUNT. */
product_state product_state_of(square made);

#endif
