/* Numbers that people would write as a root and a fraction. */
#ifndef NQV_NOTATION_SIMPLE_H
#define NQV_NOTATION_SIMPLE_H

#include "notation/dirac_form.h"

/* The greatest denominator that a weight may have and be simple. */
#define GREATEST_DENOMINATOR 4096

/* numerator·√radicand / denominator. The last is zero for a number that is not simple. */
typedef struct simple_number {
    unsigned numerator;
    unsigned radicand;
    unsigned denominator;
} simple_number;

simple_number simple_recognise(double size, unsigned greatest_denominator);

/* A real or imaginary part, unless it is noise. */
double simple_part(double part, amplitude whole);

/* The least factor that frees the coefficients of fractions; 1 if there is none. */
double simple_stretch(const bracket *vector);

#endif
