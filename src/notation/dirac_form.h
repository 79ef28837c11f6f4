/* A small hermitian operator as a multiple of I plus a few projectors on sparse vectors. */
#ifndef NQV_NOTATION_DIRAC_FORM_H
#define NQV_NOTATION_DIRAC_FORM_H

#include "operator/operator.h"

/* Amplitudes and differences of eigenvalues up to this are the noise of a long calculation. It is
 * far below the digits that are printed. */
#define DIRAC_NOISE 1e-11

/* More than these are not short in any notation. */
#define MOST_BRACKETS 8
#define MOST_BRACKET_KETS 8

#define MOST_DIRAC_FORMS 2

/* weight·|v><v|, for a unit vector v whose first coefficient is positive. */
typedef struct bracket {
    double weight;
    size_t rotated; /* the index bits in which 0 stands for |+>, and 1 for |-> */
    size_t count;
    size_t indices[MOST_BRACKET_KETS];
    amplitude coefficients[MOST_BRACKET_KETS];
} bracket;

typedef struct dirac_form {
    double scalar;
    size_t count;
    bracket brackets[MOST_BRACKETS];
} dirac_form;

/* Writes up to MOST_DIRAC_FORMS forms of a flat operator, and returns how many. They depend on the
 * operator alone, not on the basis that it is stored in. */
size_t dirac_forms(nqv_context *ctx, const nqv_operator *op, dirac_form *forms);

#endif
