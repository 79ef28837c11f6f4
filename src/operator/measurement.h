/* Two-outcome measurements. */
#ifndef NQV_OPERATOR_MEASUREMENT_H
#define NQV_OPERATOR_MEASUREMENT_H

#include "operator/operator.h"

#include <nqv/measurement.h>

typedef enum outcome {
    OUTCOME_THEN = 0,
    OUTCOME_ELSE = 1
} outcome;

/* Complete up to rounding. */
struct nqv_measurement {
    const nqv_operator *kraus[2]; /* by outcome */
    const char *name;
};

/* A pair that is known to be complete. `name` may be NULL. */
const nqv_measurement *measurement_of(nqv_context *ctx, const nqv_operator *then_operator,
                                      const nqv_operator *else_operator, const char *name);

/* Checks a pair and makes it complete. `name`, for the message too, may be NULL. */
const nqv_measurement *measurement_checked(nqv_context *ctx, const nqv_operator *then_operator,
                                           const nqv_operator *else_operator, const char *name);

/* The measurement that enters on a projector, which is checked. */
const nqv_measurement *measurement_projective(nqv_context *ctx, const nqv_operator *projector);

const nqv_measurement *measurement_builtin(nqv_context *ctx, const char *name);

#endif
