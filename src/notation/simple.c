#include "notation/simple.h"

#include <math.h>

/* A simple number is a√b/c with a and b up to these. */
#define GREATEST_NUMERATOR 99
#define GREATEST_RADICAND 7

/* To make its coefficients simple, a vector is stretched until its least weight is at most this. */
#define GREATEST_STRETCH 64

simple_number simple_recognise(double size, unsigned greatest_denominator)
{
    for (unsigned denominator = 1; denominator <= greatest_denominator; denominator++) {
        double multiple = size * denominator;
        double square = round(multiple * multiple);
        if (multiple > GREATEST_NUMERATOR)
            break;
        if (square == 0 || fabs(multiple - sqrt(square)) > DIRAC_NOISE * multiple)
            continue;
        for (unsigned radicand = 1; radicand <= GREATEST_RADICAND; radicand++) {
            double numerator = round(sqrt(square / radicand));
            if (numerator * numerator * radicand == square)
                return (simple_number){(unsigned)numerator, radicand, denominator};
        }
    }
    return (simple_number){0};
}

double simple_part(double part, amplitude whole)
{
    return fabs(part) > DIRAC_NOISE * fmax(cabs(whole), 1) ? part : 0;
}

static bool is_whole(double part, amplitude whole)
{
    return simple_part(part, whole) == 0 || simple_recognise(fabs(part), 1).denominator == 1;
}

double simple_stretch(const bracket *vector)
{
    double least = 1;
    for (size_t k = 0; k < vector->count; k++)
        least = fmin(least, cabs(vector->coefficients[k]));
    for (unsigned weight = 1; weight <= GREATEST_STRETCH; weight++) {
        double stretch = sqrt(weight) / least;
        bool whole = true;
        for (size_t k = 0; whole && k < vector->count; k++) {
            amplitude value = stretch * vector->coefficients[k];
            whole = is_whole(creal(value), value) && is_whole(cimag(value), value);
        }
        if (whole)
            return stretch;
    }
    return 1;
}
