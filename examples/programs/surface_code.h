/* The rotated surface code of distance 3. Its data qubits lie on a grid,
 *
 *     d0 d1 d2
 *     d3 d4 d5
 *     d6 d7 d8
 *
 * and each of the eight checks has a qubit of its own, x0 … x3 and z0 … z3. */
#ifndef EXAMPLES_PROGRAMS_SURFACE_CODE_H
#define EXAMPLES_PROGRAMS_SURFACE_CODE_H

#include "../support/report.h"

typedef enum surface_decoder {
    SURFACE_DECODER_RIGHT,
    SURFACE_DECODER_FAULTY /* blames a corner for a bit flip in the centre */
} surface_decoder;

/* The claim that every state of the logical qubit survives so many rounds. In each, any Pauli error
 * strikes any one data qubit, the checks are measured, and the decoder corrects. */
triple surface_code_protects(nqv_context *ctx, surface_decoder decoder, uint64_t rounds);

#endif
