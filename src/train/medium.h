/* Tensor trains as a medium of waves. train/train.h says how they work. */
#ifndef NQV_TRAIN_MEDIUM_H
#define NQV_TRAIN_MEDIUM_H

#include "wave/wave.h"

/* Its `room` is the greatest bond. Past it the call gives up. */
extern const medium train_medium;

#endif
