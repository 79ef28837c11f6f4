#include "walk.h"

#include "../support/shorthand.h"

#include <math.h>

static const double w1_signs[4][4] = {{1, 1, 0, -1}, {1, -1, 1, 0}, {0, 1, 1, 1}, {1, 0, -1, 1}};
static const double w2_signs[4][4] = {{1, 1, 0, 1}, {-1, 1, -1, 0}, {0, 1, 1, -1}, {1, 0, -1, -1}};

static nqv_operator *step(nqv_context *ctx, const char *name, const double signs[4][4])
{
    double entries[2 * 4 * 4] = {0};
    for (size_t row = 0; row < 4; row++)
        for (size_t column = 0; column < 4; column++)
            entries[2 * (4 * row + column)] = signs[row][column] / sqrt(3);
    return nqv_operator_named(ctx, nqv_operator_new(ctx, 2, entries), name);
}

quantum_walk quantum_walk_new(nqv_context *ctx)
{
    nqv_operator *not_absorbed = complement(ctx, projector_on(ctx, "10"));
    nqv_operator *plane = nqv_operator_sum(ctx, projector_on(ctx, "00"), projector_on(ctx, "+1"));
    return (quantum_walk){
        .w1 = step(ctx, "W1", w1_signs),
        .w2 = step(ctx, "W2", w2_signs),
        .walking =
            nqv_measurement_named(ctx, nqv_measurement_projective(ctx, not_absorbed), "Walking"),
        .invariant = nqv_assertion_new(ctx, plane, WALKER),
    };
}
