/* The three-qubit bit-flip code. The qubit q is protected, with the help of a and b. */
#ifndef EXAMPLES_PROGRAMS_BIT_FLIP_H
#define EXAMPLES_PROGRAMS_BIT_FLIP_H

#include "../support/report.h"

/* The claim that encoding, `strikes` rounds of noise and decoding leave every state of q as it was.
 * In each round the noise flips any one of the three qubits, or none. */
triple bit_flip_code_protects(nqv_context *ctx, uint64_t strikes);

#endif
