/* Tensor trains as a medium of waves. train/train.h says how they work. */
#ifndef NQV_TRAIN_MEDIUM_H
#define NQV_TRAIN_MEDIUM_H

#include "wave/wave.h"

/* Its `room` is the greatest bond. Past it the call gives up. */
extern const medium train_medium;

/* Trains pay from this many qubits on. Up to the second, all amplitudes would fit too, so a train
 * is kept small and given up early. */
#define LEAST_TRAIN_QUBITS 13
#define MOST_DENSE_QUBITS 26
#define MODEST_BOND 12
#define GREATEST_BOND 128

static inline size_t train_room_for(size_t qubits)
{
    return qubits >= LEAST_TRAIN_QUBITS && qubits <= MOST_DENSE_QUBITS ? MODEST_BOND
                                                                       : GREATEST_BOND;
}

#endif
