#include "operator/notation.h"

#include "operator/ket.h"

#include <math.h>

#define MOST_SHOWN_TERMS 8
#define MOST_MATRIX_QUBITS 5

/* Parts this small next to the largest are noise. */
#define UNSEEN 1e-10

/* A number that is this close to 1 is printed as 1. */
#define SHOWN_AS_ONE 5e-5

static amplitude without_noise(amplitude value, double scale)
{
    return amplitude_of(fabs(creal(value)) > UNSEEN * scale ? creal(value) : 0,
                        fabs(cimag(value)) > UNSEEN * scale ? cimag(value) : 0);
}

/* Up to the bar of the ket. */
static void print_coefficient(text *out, amplitude value, bool first)
{
    bool mixed = creal(value) != 0 && cimag(value) != 0;
    double size = creal(value) + cimag(value);
    if (!mixed && size < 0)
        text_append(out, first ? "-" : " - ");
    else if (!first)
        text_append(out, " + ");
    if (mixed)
        text_print(out, "(%.4g%+.4gi)", creal(value), cimag(value));
    else if (fabs(fabs(size) - 1) > SHOWN_AS_ONE)
        text_print(out, "%.4g", fabs(size));
    text_append(out, mixed || cimag(value) == 0 ? "|" : "i|");
}

static void print_term(text *out, amplitude value, size_t index, size_t qubits, bool first)
{
    print_coefficient(out, value, first);
    for (size_t k = qubits; k-- > 0;)
        text_append(out, index >> k & 1 ? "1" : "0");
    text_append(out, ">");
}

/* The weights of the largest terms, in descending order. */
static void largest_weights(const amplitude *amplitudes, size_t size, double *largest)
{
    for (size_t i = 0; i < size; i++) {
        double weight = weight_of(amplitudes[i]);
        size_t k = MOST_SHOWN_TERMS - 1;
        if (weight <= largest[k])
            continue;
        for (; k > 0 && largest[k - 1] < weight; k--)
            largest[k] = largest[k - 1];
        largest[k] = weight;
    }
}

void notation_ket(text *out, const amplitude *amplitudes, size_t qubits, amplitude factor)
{
    double largest[MOST_SHOWN_TERMS] = {0};
    largest_weights(amplitudes, dimension_of(qubits), largest);
    double scale = sqrt(largest[0]) * cabs(factor);
    double least = largest[MOST_SHOWN_TERMS - 1];
    size_t ties = 0;
    for (size_t k = 0; k < MOST_SHOWN_TERMS; k++)
        ties += largest[k] == least;
    size_t shown = 0;
    size_t hidden = 0;
    for (size_t i = 0; i < dimension_of(qubits); i++) {
        double weight = weight_of(amplitudes[i]);
        if (weight <= 4 * UNSEEN * UNSEEN * largest[0])
            continue;
        if (weight < least || (weight == least && ties == 0)) {
            hidden++;
            continue;
        }
        ties -= weight == least;
        print_term(out, without_noise(factor * amplitudes[i], scale), i, qubits, shown++ == 0);
    }
    if (hidden > 0)
        text_print(out, " + … (%zu more terms)", hidden);
    if (shown == 0)
        text_append(out, "0");
}

/* A factor that has no letter is shown by its amplitudes. */
void notation_terms(nqv_context *ctx, text *out, const product_sum *terms)
{
    for (size_t term = 0; term < terms->count && term < MOST_SHOWN_TERMS; term++) {
        text *letters = text_new(ctx);
        amplitude coefficient = 1;
        for (size_t k = 0;
             letters && (k = term_letters(letters, terms, term, k, &coefficient)) < terms->qubits;
             k++) {
            const amplitude *factor = products_factor(terms, term, k);
            text_print(letters, " (%.4g%+.4gi, %.4g%+.4gi) ", creal(factor[0]), cimag(factor[0]),
                       creal(factor[1]), cimag(factor[1]));
        }
        print_coefficient(out, without_noise(coefficient, cabs(coefficient)), term == 0);
        text_append(out, text_string(letters));
        text_append(out, ">");
    }
    if (terms->count > MOST_SHOWN_TERMS)
        text_print(out, " + … (%zu more terms)", terms->count - MOST_SHOWN_TERMS);
    text_append(out, terms->count == 0 ? "0" : "");
}

void notation_shape(text *out, const nqv_operator *op)
{
    static const char *const forms[] = {[FORM_DENSE] = "dense",
                                        [FORM_DIAGONAL] = "diagonal",
                                        [FORM_CONTROLLED] = "controlled",
                                        [FORM_TENSOR] = "tensor product",
                                        [FORM_CODE] = "stabilizer code"};
    if (op->form != FORM_LOW_RANK && op->form != FORM_KETS)
        text_append(out, forms[op->form]);
    else if (op->rank == 0)
        text_append(out, "multiple of I");
    else
        text_print(out, "%srank %zu", op->scalar == 0 ? "" : "multiple of I plus ", op->rank);
    text_print(out, " on %zu qubit%s", op->qubits, op->qubits == 1 ? "" : "s");
}

static void print_entry(text *out, amplitude value)
{
    if (cimag(value) == 0)
        text_print(out, "%.6g", creal(value));
    else if (creal(value) == 0)
        text_print(out, "%.6gi", cimag(value));
    else
        text_print(out, "%.6g%+.6gi", creal(value), cimag(value));
}

void notation_matrix(nqv_context *ctx, text *out, const nqv_operator *op)
{
    if (op->qubits > MOST_MATRIX_QUBITS) {
        notation_shape(out, op);
        return;
    }
    size_t size = dimension_of(op->qubits);
    const amplitude *entries = operator_matrix(ctx, op);
    double scale = entries ? sqrt(amplitudes_weight(entries, size * size) / (double)size) : 0;
    for (size_t row = 0; entries && row < size; row++) {
        text_append(out, row == 0 ? "[[" : ",\n [");
        for (size_t column = 0; column < size; column++) {
            text_append(out, column == 0 ? "" : ", ");
            print_entry(out, without_noise(entries[column * size + row], fmin(scale, 1)));
        }
        text_append(out, "]");
    }
    text_append(out, "]");
}
