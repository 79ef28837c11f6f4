/* The first circuit inverted, and then the second, as a list of Pauli rotations and one Clifford
 * gate. A rotation may join an earlier one about its axis, if it commutes with all between them. */
#ifndef NQV_CERTIFICATE_ROTATIONS_H
#define NQV_CERTIFICATE_ROTATIONS_H

#include "certificate/certificate.h"
#include "pauli/pauli.h"

#define NO_ROTATION SIZE_MAX

/* The wires of one gate that can be written as rotations. There may be 2^this of those. */
#define MOST_ROTATION_WIRES 8

/* exp(−i·angle/2·P), where P has X on the gate's operands in `x`, Z on those in `z`, and Y on those
 * in both. Operand k has bit k. */
typedef struct local_rotation {
    unsigned x;
    unsigned z;
    double angle;
} local_rotation;

/* certificate/spelling.c. A gate as rotations, in the order of time, up to a phase. */
typedef struct spelling {
    size_t count;
    local_rotation rotations[(1 << MOST_ROTATION_WIRES) + 4];
    double error;
} spelling;

/* It gives up on a gate that is wide, or has several targets and is no function of commuting Pauli
 * strings. Returns !failed(). */
bool gate_spell(nqv_context *ctx, const operation *step, spelling *spelt);

typedef struct rotation_list {
    pauli_table *axes;
    double *angles; /* zero for one that has gone */
} rotation_list;

/* Names the rotation that the one with this number should join, or NO_ROTATION. If it joins none
 * it becomes the last of the list. */
typedef size_t (*rotation_guide)(void *user, const rotation_list *earlier, pauli axis,
                                 uint64_t number);

/* An upper bound on the distance of the two circuits. */
double rotations_bound(nqv_context *ctx, const twins *both, double snap, rotation_guide guide,
                       void *user);

#endif
