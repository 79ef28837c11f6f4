/* Claims as triples, and the pieces of script in //@ comments. */
#ifndef NQV_QASM_CLAIM_H
#define NQV_QASM_CLAIM_H

#include "qasm/reading.h"

typedef struct claim_triple {
    nqv_mode mode;
    const nqv_assertion *pre;
    const nqv_program *program;
    const nqv_assertion *post;
} claim_triple;

/* What the triples of one reading start with. */
typedef struct claim_start {
    const nqv_assertion *required; /* NULL without `requires` */
    const nqv_program *cleared;
} claim_start;

void run_assertion(reading *in, const statement *asserted);

/* At the end of a reading: the precondition, and `:= 0` for all else that the program or a claim
 * names. So this comes after the postconditions. */
claim_start claim_start_of(reading *in);

/* The end of the program and the postcondition: of an `ensures`; of the watched assertion. */
claim_triple claim_ensured(reading *in, const claim_syntax *claim);
claim_triple claim_watched(reading *in);

/* The whole triple. */
claim_triple claim_complete(reading *in, claim_start start, const nqv_program *program,
                            claim_triple end, double probability);

/* qasm/excerpt.c. What a piece of script is for decides what it may name. */
typedef enum excerpt_use {
    EXCERPT_PRECONDITION,
    EXCERPT_ASSERTION,
    EXCERPT_STEPS
} excerpt_use;

/* `named`, unless NULL, receives the qubits that it names. */
const nqv_assertion *claim_members(reading *in, const excerpt *members, excerpt_use use,
                                   const char **named);
const nqv_program *claim_with_invariant(reading *in, const nqv_program *loop,
                                        const excerpt *members);
void claim_define(reading *in, const excerpt *definition);
void run_script_steps(reading *in, const statement *steps);

/* qasm/parse_directive.c. An `ensures`, which may name what is declared after it. */
const claim_syntax *parse_postcondition(reading *in, const excerpt *written);

#endif
