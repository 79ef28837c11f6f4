#include "operator/products.h"

#include "linalg/rounding.h"
#include "operator/algebra.h"

#include <string.h>

/* Any gate on four qubits has at most this many terms. */
#define MOST_OPERATOR_TERMS 64
#define MOST_MATRIX_QUBITS 10

/* A part that is this small beside its neighbour, in weight, is rounding. */
#define ROUNDING_WEIGHT (16 * DBL_EPSILON * DBL_EPSILON)

product_sum *products_new(nqv_context *ctx, size_t qubits, size_t count, factor_width width)
{
    product_sum *sum = object_new(ctx, sizeof *sum + count * qubits * width * sizeof(amplitude));
    if (sum) {
        sum->qubits = qubits;
        sum->count = count;
        sum->width = width;
    }
    return sum;
}

/* The sum so far, whose last term is a scratch space for the factors that lead to a block. */
typedef struct splitter {
    product_sum *sum;
    size_t found;
} splitter;

/* Whether b is `ratio` times a. */
static bool is_multiple(const amplitude *a, const amplitude *b, size_t count, amplitude *ratio)
{
    double weight = amplitudes_weight(a, count);
    *ratio = amplitudes_inner(a, b, count) / weight;
    double rest = 0;
    for (size_t i = 0; i < count && rest <= ROUNDING_WEIGHT * weight; i++)
        rest += weight_of(b[i] - amplitude_times(*ratio, a[i]));
    return rest <= ROUNDING_WEIGHT * weight;
}

/* The first qubit cuts the entries into blocks. Blocks that are multiples of each other share their
 * terms. Returns whether there was room. */
static bool split(splitter *into, const amplitude *entries, size_t count, size_t depth)
{
    product_sum *sum = into->sum;
    size_t width = sum->width;
    size_t block = count / width;
    amplitude *path = sum->factors + products_offset(sum, sum->count - 1, 0);
    if (block == 1) {
        if (into->found + 1 == sum->count)
            return false;
        memcpy(path + depth * width, entries, width * sizeof *path);
        memcpy(sum->factors + products_offset(sum, into->found++, 0), path,
               sum->qubits * width * sizeof *path);
        return true;
    }
    double weights[FACTOR_MATRIX] = {0};
    for (size_t k = 0; k < width; k++)
        weights[k] = amplitudes_weight(entries + k * block, block);
    for (size_t pass = 0; pass < width; pass++) {
        size_t first = 0;
        for (size_t k = 1; k < width; k++)
            first = weights[k] > weights[first] ? k : first;
        if (!(weights[first] > 0))
            break;
        for (size_t k = 0; k < width; k++) {
            amplitude ratio = 1;
            bool shares =
                k == first || (weights[k] > 0 && is_multiple(entries + first * block,
                                                             entries + k * block, block, &ratio));
            path[depth * width + k] = shares ? ratio : 0;
            weights[k] = shares ? 0 : weights[k];
        }
        if (!split(into, entries + first * block, block, depth + 1))
            return false;
    }
    return true;
}

static product_sum *of_digits(nqv_context *ctx, const amplitude *entries, size_t qubits,
                              factor_width width, size_t most)
{
    size_t count = dimension_of(width == FACTOR_MATRIX ? 2 * qubits : qubits);
    splitter into = {products_new(ctx, qubits, (most < count ? most : count) + 1, width), 0};
    if (!entries || !into.sum || !context_spend(ctx, 8 * (double)count) ||
        !split(&into, entries, count, 0))
        return NULL;
    into.sum->count = into.found;
    return into.sum;
}

const product_sum *products_of_vector(nqv_context *ctx, const amplitude *entries, size_t qubits,
                                      size_t most)
{
    return of_digits(ctx, entries, qubits, FACTOR_VECTOR, most);
}

static const product_sum *of_diagonal(nqv_context *ctx, const nqv_operator *op)
{
    const product_sum *vector =
        products_of_vector(ctx, flat_diagonal(ctx, op), op->qubits, MOST_OPERATOR_TERMS);
    product_sum *sum = vector ? products_new(ctx, op->qubits, vector->count, FACTOR_MATRIX) : NULL;
    for (size_t i = 0; sum && i < sum->count * sum->qubits; i++) {
        sum->factors[4 * i] = vector->factors[2 * i];
        sum->factors[4 * i + 3] = vector->factors[2 * i + 1];
    }
    return sum;
}

/* The row and the column bit of each qubit become one digit of the index. */
static const product_sum *of_matrix(nqv_context *ctx, const nqv_operator *op)
{
    const amplitude *entries = op->qubits <= MOST_MATRIX_QUBITS ? flat_matrix(ctx, op) : NULL;
    amplitude *digits = entries ? vectors_new(ctx, 2 * op->qubits, 1) : NULL;
    for (size_t i = 0; digits && i < dimension_of(2 * op->qubits); i++) {
        size_t row = 0;
        size_t column = 0;
        for (size_t bit = 0; bit < op->qubits; bit++) {
            row |= (i >> (2 * bit) & 1) << bit;
            column |= (i >> (2 * bit + 1) & 1) << bit;
        }
        digits[i] = entries[column << op->qubits | row];
    }
    return digits ? of_digits(ctx, digits, op->qubits, FACTOR_MATRIX, MOST_OPERATOR_TERMS) : NULL;
}

/* I + [1…1] ⊗ (U − I). */
static const product_sum *of_controlled(nqv_context *ctx, const nqv_operator *op)
{
    const product_sum *change = operator_products(ctx, operator_shift(ctx, op->right, -1));
    size_t controls = op->qubits - op->right->qubits;
    product_sum *sum =
        change ? products_new(ctx, op->qubits, change->count + 1, FACTOR_MATRIX) : NULL;
    for (size_t k = 0; sum && k < op->qubits; k++)
        sum->factors[4 * k] = sum->factors[4 * k + 3] = 1;
    for (size_t term = 1; sum && term < sum->count; term++) {
        for (size_t k = 0; k < controls; k++)
            sum->factors[products_offset(sum, term, k) + 3] = 1;
        memcpy(sum->factors + products_offset(sum, term, controls),
               products_factor(change, term - 1, 0),
               change->qubits * FACTOR_MATRIX * sizeof(amplitude));
    }
    return sum;
}

const product_sum *operator_products(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || op->products)
        return op ? op->products : NULL;
    scope temporaries = scope_open(ctx);
    const nqv_operator *flat = op->form == FORM_CONTROLLED ? NULL : operator_flat(ctx, op);
    const product_sum *sum = NULL;
    if (op->form == FORM_CONTROLLED)
        sum = of_controlled(ctx, op);
    else if (flat)
        sum = operator_is_diagonal(flat) ? of_diagonal(ctx, flat) : of_matrix(ctx, flat);
    if (!sum)
        give_up(ctx, "an operator on %zu qubits is no short sum of products", op->qubits);
    ((nqv_operator *)object_cache(op))->products = object_hold(op, sum);
    scope_close(ctx, temporaries);
    return op->products;
}
