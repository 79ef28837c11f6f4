/* Matrices on one qubit, as values. They are far too small for BLAS. */
#ifndef NQV_DILATION_SMALL_H
#define NQV_DILATION_SMALL_H

#include "linalg/amplitude.h"

#include <math.h>

/* What some dozens of products leave of a zero, among numbers of size 1. Whatever is dropped below
 * it is measured and charged. */
#define ROUNDING_RESIDUE 2e-14

typedef struct square {
    amplitude at[4]; /* column-major */
} square;

static inline square square_identity(void)
{
    return (square){{1, 0, 0, 1}};
}

static inline square square_of(const amplitude *entries)
{
    return (square){{entries[0], entries[1], entries[2], entries[3]}};
}

static inline square square_adjoint(square a)
{
    return (square){{conj(a.at[0]), conj(a.at[2]), conj(a.at[1]), conj(a.at[3])}};
}

static inline square square_product(square a, square b)
{
    square c;
    for (size_t i = 0; i < 4; i++)
        c.at[i] = amplitude_times(a.at[i & 1], b.at[i & 2]) +
                  amplitude_times(a.at[2 + (i & 1)], b.at[1 + (i & 2)]);
    return c;
}

static inline double size_of(amplitude a)
{
    return sqrt(weight_of(a));
}

/* a/|a|, or 1 where that would only be rounding. */
static inline amplitude phase_of(amplitude a)
{
    double size = size_of(a);
    return size > ROUNDING_RESIDUE ? a / size : 1;
}

/* A unitary whose first column is along (first, second). */
static inline square square_with_column(amplitude first, amplitude second)
{
    double length = sqrt(weight_of(first) + weight_of(second));
    if (!(length > ROUNDING_RESIDUE))
        return square_identity();
    return (square){
        {first / length, second / length, -conj(second) / length, conj(first) / length}};
}

/* The unitary factor of the polar decomposition. It is unitary whatever `a` is. */
static inline square square_nearest_unitary(square a)
{
    amplitude turn =
        phase_of(amplitude_times(a.at[0], a.at[3]) - amplitude_times(a.at[1], a.at[2]));
    square u = square_with_column(a.at[0] + amplitude_times(turn, conj(a.at[3])),
                                  a.at[1] - amplitude_times(turn, conj(a.at[2])));
    return (square){
        {u.at[0], u.at[1], amplitude_times(turn, u.at[2]), amplitude_times(turn, u.at[3])}};
}

/* ‖a − factor·b‖ in operator norm. */
static inline double square_distance(square a, amplitude factor, square b)
{
    for (size_t i = 0; i < 4; i++)
        a.at[i] -= amplitude_times(factor, b.at[i]);
    square gram = square_product(square_adjoint(a), a);
    double half_gap = creal(gram.at[0] - gram.at[3]) / 2;
    return sqrt(creal(gram.at[0] + gram.at[3]) / 2 +
                sqrt(half_gap * half_gap + weight_of(gram.at[1])));
}

/* Its distance from a multiple of I of size 1; from its diagonal. */
static inline double square_off_identity(square a)
{
    return square_distance(a, phase_of(a.at[0] + a.at[3]), square_identity());
}

static inline double square_off_diagonal(square a)
{
    return sqrt(fmax(weight_of(a.at[1]), weight_of(a.at[2])));
}

/* A unitary as exp(i·phase)·Rz(after)·Ry(polar)·Rz(before). */
typedef struct euler {
    double before;
    double polar;
    double after;
    double phase;
} euler;

static inline euler square_angles(square a)
{
    amplitude root = csqrt(a.at[0] * a.at[3] - a.at[1] * a.at[2]);
    amplitude stays = a.at[3] * conj(root);
    amplitude moves = a.at[1] * conj(root);
    double half_sum = carg(weight_of(stays) > 0 ? stays : moves);
    double half_difference = weight_of(moves) > 0 ? carg(moves) : half_sum;
    return (euler){half_sum - half_difference, 2 * atan2(size_of(moves), size_of(stays)),
                   half_sum + half_difference, carg(root)};
}

/* X·a. */
static inline square square_flipped(square a)
{
    return (square){{a.at[1], a.at[0], a.at[3], a.at[2]}};
}

#endif
