/* Kets as short sums of products, in memory linear in their qubits. */
#include "base/call.h"
#include "linalg/tiny.h"
#include "operator/ket.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A ket that is given by its amplitudes is searched for this many terms. */
#define MOST_FOUND_TERMS 64

/* The later factors of a term may together be this many powers of two off length 1. */
#define MOST_STRAY_EXPONENT 16

/* Letters that come this often in a row are written with a count. */
#define LEAST_RUN 5

const nqv_ket *ket_of_terms(nqv_context *ctx, const product_sum *terms)
{
    nqv_ket *ket = terms ? object_new(ctx, sizeof *ket) : NULL;
    if (!ket)
        return NULL;
    ket->qubits = terms->qubits;
    ket->terms = object_hold(ket, terms);
    if (terms->qubits > MOST_PLAIN_QUBITS && terms->count <= MOST_KET_TERMS)
        return ket;
    return ket_new(ctx, terms->qubits, ket_amplitudes(ctx, ket));
}

const product_sum *ket_terms(nqv_context *ctx, const nqv_ket *ket)
{
    return ket->terms ? ket->terms
                      : products_of_vector(ctx, ket->amplitudes, ket->qubits, MOST_FOUND_TERMS);
}

/* Visits only the amplitudes that are not zero. */
static void add_term(amplitude *target, const amplitude *factors, size_t qubits, amplitude so_far)
{
    for (size_t value = 0; value < 2; value++) {
        amplitude next = amplitude_times(so_far, factors[value]);
        if (qubits == 1)
            target[value] += next;
        else if (next != 0)
            add_term(target + (value << (qubits - 1)), factors + 2, qubits - 1, next);
    }
}

const amplitude *ket_amplitudes(nqv_context *ctx, const nqv_ket *ket)
{
    if (!ket || ket->amplitudes)
        return ket ? ket->amplitudes : NULL;
    amplitude *entries = index_fits(ctx, ket->qubits) ? vectors_zeroed(ctx, ket->qubits, 1) : NULL;
    for (size_t term = 0; entries && term < ket->terms->count && context_poll(ctx); term++)
        add_term(entries, products_factor(ket->terms, term, 0), ket->qubits, 1);
    return failed(ctx) ? NULL : entries;
}

static amplitude terms_overlap(const product_sum *a, size_t i, const product_sum *b, size_t j)
{
    amplitude product = 1;
    const amplitude *x = products_factor(a, i, 0);
    const amplitude *y = products_factor(b, j, 0);
    for (size_t k = 0; k < 2 * a->qubits && product != 0; k += 2)
        product = amplitude_times(product, amplitude_times(conj(x[k]), y[k]) +
                                               amplitude_times(conj(x[k + 1]), y[k + 1]));
    return product;
}

amplitude terms_inner(nqv_context *ctx, const product_sum *a, const product_sum *b)
{
    amplitude sum = 0;
    for (size_t i = 0; i < a->count && context_spend(ctx, 2 * (double)(b->count * b->qubits)); i++)
        for (size_t j = 0; j < b->count; j++)
            sum += terms_overlap(a, i, b, j);
    return sum;
}

double terms_bulk(const product_sum *terms)
{
    double weight = 0;
    for (size_t i = 0; i < terms->count; i++)
        weight += creal(terms_overlap(terms, i, terms, i));
    return weight;
}

/* Each qubit doubles the rows, with its factors at length 1, and a factorisation cuts them again.
 */
matrix terms_coordinates(nqv_context *ctx, const product_sum *terms)
{
    size_t count = terms->count;
    amplitude *doubled = vectors_new(ctx, 1, count * count);
    tiny_factors parts = {.q = vectors_new(ctx, 1, count * count),
                          .r = vectors_new(ctx, 0, count * count),
                          .rank = 1};
    if (!doubled || !parts.q || !parts.r)
        return (matrix){0};
    for (size_t t = 0; t < count; t++)
        parts.r[t] = 1;
    for (size_t k = 0; k < terms->qubits && !failed(ctx); k++) {
        for (size_t i = 0; i < 2 * count; i++) {
            const amplitude *factor = products_factor(terms, i / 2, k);
            double length = amplitudes_length(factor, 2);
            amplitudes_scale(doubled + i * parts.rank, length > 0 ? factor[i % 2] / length : 0,
                             parts.r + i / 2 * parts.rank, parts.rank);
        }
        (void)tiny_factor(ctx, doubled, 2 * parts.rank, count, DBL_EPSILON * sqrt((double)count),
                          &parts);
    }
    for (size_t t = 0; t < count; t++) {
        amplitude *column = parts.r + t * parts.rank;
        amplitudes_scale(column, sqrt(creal(terms_overlap(terms, t, terms, t))), column,
                         parts.rank);
    }
    return failed(ctx) ? (matrix){0} : matrix_of(parts.r, parts.rank, count);
}

const product_sum *terms_combined(nqv_context *ctx, const product_sum *const *parts,
                                  const amplitude *factors, size_t count)
{
    size_t total = 0;
    for (size_t k = 0; k < count; k++)
        total += factors[k] == 0 ? 0 : parts[k]->count;
    product_sum *sum = products_new(ctx, parts[0]->qubits, total, FACTOR_VECTOR);
    for (size_t k = 0, next = 0; sum && k < count; k++) {
        for (size_t term = 0; factors[k] != 0 && term < parts[k]->count; term++) {
            amplitude *copy = sum->factors + products_offset(sum, next++, 0);
            memcpy(copy, products_factor(parts[k], term, 0), 2 * sum->qubits * sizeof *copy);
            amplitudes_scale(copy, factors[k], copy, 2);
        }
    }
    return sum;
}

static bool are_multiples(const amplitude *a, const amplitude *b, size_t qubits)
{
    for (size_t k = 2; k < 2 * qubits; k++)
        if (a[k] != b[k])
            return false;
    return a[0] * b[1] == a[1] * b[0];
}

const product_sum *terms_merged(nqv_context *ctx, const product_sum *terms)
{
    product_sum *sum = terms ? products_new(ctx, terms->qubits, terms->count, FACTOR_VECTOR) : NULL;
    size_t kept = 0;
    for (size_t t = 0; sum && t < terms->count && context_spend(ctx, (double)(kept * sum->qubits));
         t++) {
        const amplitude *term = products_factor(terms, t, 0);
        size_t home = 0;
        while (home < kept && !are_multiples(products_factor(sum, home, 0), term, sum->qubits))
            home++;
        amplitudes_add(sum->factors + products_offset(sum, home, 0), 1, term,
                       home < kept ? 2 : 2 * sum->qubits);
        kept += home == kept;
    }
    if (sum)
        sum->count = kept;
    return failed(ctx) ? NULL : sum;
}

/* Moves the size of a term to its first factor, so that no product of some of its factors
 * underflows where the whole does not. */
static void gather_size(amplitude *factors, size_t qubits)
{
    double kept = 1;
    int moved = 0;
    for (amplitude *factor = factors + 2 * (qubits - 1); factor > factors; factor -= 2) {
        kept *= amplitudes_length(factor, 2);
        int exponent = isnormal(kept) ? ilogb(kept) : 0;
        if (abs(exponent) <= MOST_STRAY_EXPONENT)
            continue;
        amplitudes_scale(factor, ldexp(1, -exponent), factor, 2);
        kept = ldexp(kept, -exponent);
        moved += exponent;
    }
    amplitudes_scale(factors, ldexp(1, moved), factors, 2);
}

const product_sum *terms_tensor(nqv_context *ctx, const product_sum *a, const product_sum *b)
{
    product_sum *both =
        products_new(ctx, a->qubits + b->qubits, a->count * b->count, FACTOR_VECTOR);
    for (size_t term = 0; both && term < both->count; term++) {
        amplitude *copy = both->factors + products_offset(both, term, 0);
        memcpy(copy, products_factor(a, term / b->count, 0), 2 * a->qubits * sizeof *copy);
        memcpy(copy + 2 * a->qubits, products_factor(b, term % b->count, 0),
               2 * b->qubits * sizeof *copy);
        gather_size(copy, both->qubits);
    }
    return both;
}

/* Repeats the letters from `start` on, if a count follows. Returns what comes after. */
static const char *read_count(nqv_context *ctx, const char *at, text *letters, size_t start)
{
    if (*at != '^')
        return at;
    size_t digits = strspn(at + 1, "0123456789");
    size_t count = digits > 0 && digits < 9 ? (size_t)strtoul(at + 1, NULL, 10) : 0;
    size_t length = letters->length - start;
    if (count == 0)
        fail(ctx, NQV_ERROR_ARGUMENT, "in a ket, ^ needs a count from 1 on, and then a space");
    else if (qubit_count_allowed(ctx, start + length * count))
        for (const char *group = string_copy(ctx, letters->chars + start, length);
             group && --count;)
            text_append(letters, group);
    return at + 1 + digits;
}

static const char *spelt_out(nqv_context *ctx, const char *written)
{
    text *letters = text_new(ctx);
    for (const char *at = written + strspn(written, " "); *at && !failed(ctx);
         at += strspn(at, " ")) {
        bool grouped = *at == '(';
        size_t length = grouped ? strspn(at + 1, "01+-") : strchr("01+-", *at) != NULL;
        if (length == 0 || (grouped && at[1 + length] != ')'))
            return fail(ctx, NQV_ERROR_ARGUMENT,
                        "letter %zu of the ket \"%.64s\" is not 0, 1, + or -",
                        (size_t)(at - written) + 1 + grouped * (1 + length), written);
        size_t start = letters->length;
        text_append_bytes(letters, at + grouped, length);
        at += length + 2 * (size_t)grouped;
        at = failed(ctx) ? at : read_count(ctx, at, letters, start);
    }
    return text_string(letters);
}

const product_sum *terms_of_letters(nqv_context *ctx, const char *written)
{
    const char *letters = spelt_out(ctx, written);
    size_t qubits = letters ? strlen(letters) : 0;
    product_sum *term = letters && qubit_count_allowed(ctx, qubits)
                            ? products_new(ctx, qubits, 1, FACTOR_VECTOR)
                            : NULL;
    /* A short ket gets all its halves in one factor, which keeps its amplitudes exact. */
    double each = qubits <= MOST_PLAIN_QUBITS ? 1 : M_SQRT1_2;
    int halves = 0;
    for (size_t k = 0; term && k < qubits; k++) {
        bool spread = letters[k] == '+' || letters[k] == '-';
        term->factors[2 * k] = spread ? each : letters[k] == '0';
        term->factors[2 * k + 1] = spread ? each : letters[k] == '1';
        term->factors[2 * k + 1] *= letters[k] == '-' ? -1 : 1;
        halves += spread && each == 1;
    }
    if (term)
        amplitudes_scale(term->factors, sqrt(ldexp(1, -halves)), term->factors, 2);
    return term;
}

/* The letter of a factor, and what is left of it; '\0' if it is no multiple of one. */
static char letter_of(const amplitude *factor, amplitude *multiple)
{
    bool spread = factor[0] != 0 && factor[1] != 0;
    amplitude leading = factor[0] != 0 ? factor[0] : factor[1];
    *multiple = spread ? leading / M_SQRT1_2 : leading;
    if (!spread)
        return factor[0] != 0 ? '0' : '1';
    if (factor[1] == factor[0] || factor[1] == -factor[0])
        return factor[1] == factor[0] ? '+' : '-';
    return '\0';
}

size_t term_letters(text *out, const product_sum *terms, size_t which, size_t from,
                    amplitude *coefficient)
{
    size_t k = from;
    for (bool after_count = false; k < terms->qubits;) {
        amplitude multiple = 1;
        char letter = letter_of(products_factor(terms, which, k), &multiple);
        if (!letter)
            break;
        size_t run = 0;
        for (;
             k < terms->qubits && letter_of(products_factor(terms, which, k), &multiple) == letter;
             k++, run++)
            *coefficient *= multiple;
        text_append(out, after_count || (run >= LEAST_RUN && k - run > from) ? " " : "");
        after_count = run >= LEAST_RUN;
        for (size_t i = 0; i < (after_count ? 1 : run); i++)
            text_append_bytes(out, &letter, 1);
        if (after_count)
            text_print(out, "^%zu", run);
    }
    return k;
}
