#include "assertion/envelope.h"

#include "linalg/rounding.h"
#include "linalg/slice.h"
#include "operator/algebra.h"
#include "operator/hermitian.h"
#include "operator/structure.h"

/* A sum on this many qubits is cheap enough as a matrix. */
#define MOST_DENSE_QUBITS 9

/* The columns that the low-rank terms of an envelope may start with, and reach. */
#define MOST_SEED_COLUMNS 256
#define MOST_REACHED_COLUMNS 1024

/* Eigenvalues this close count as one. An eigenspace with less than this outside the span is used
 * up. */
#define SAME_EIGENVALUE 1e-9
#define USED_UP 1e-6

/* A shorter remainder would be mostly rounding. */
#define LEAST_LENGTH 1e-6

static const predicate *weighted_sum(nqv_context *ctx, const term *terms, size_t count)
{
    scope temporaries = scope_open(ctx);
    const predicate *sum = predicate_affine(ctx, terms[0].p, terms[0].weight, 0);
    for (size_t i = 1; i < count; i++)
        sum = scope_keep(ctx, temporaries, predicate_add(ctx, sum, terms[i].weight, terms[i].p));
    return sum;
}

/* An orthonormal basis of the least space that has the seeds and that `rest` keeps. NULL, without
 * failing, if it is large. */
static const spectrum *invariant_span(nqv_context *ctx, const predicate *seeds,
                                      const predicate *rest)
{
    size_t size = dimension_of(seeds->on->count);
    const spectrum *span =
        matrix_range(ctx, seeds->op->entries, size, seeds->op->rank, DBL_EPSILON);
    for (size_t known = 0; span && span->count > known;) {
        known = span->count;
        if (known > MOST_REACHED_COLUMNS || !rank_is_low(seeds->on->count, known))
            return NULL;
        const amplitude *image = predicate_times(ctx, rest, seeds->on, span->vectors, known);
        span = matrix_range(ctx,
                            amplitudes_join(ctx, span->vectors, known * size, image, known * size),
                            size, 2 * known, NEGLIGIBLE_AMPLITUDE);
    }
    return span;
}

/* Q†·p·Q for a basis Q; and if `leak` is not NULL, the length of the part of p·Q outside Q. */
static amplitude *pressed(nqv_context *ctx, const predicate *p, const qubit_list *on,
                          const spectrum *span, double *leak)
{
    size_t size = dimension_of(on->count);
    size_t rank = span->count;
    amplitude *image = predicate_times(ctx, p, on, span->vectors, rank);
    amplitude *core =
        matrix_product(ctx, adjoint_of(span->vectors, size, rank), matrix_of(image, size, rank));
    if (core && leak &&
        matrix_accumulate(ctx, image, -1, matrix_of(span->vectors, size, rank),
                          matrix_of(core, rank, rank)))
        *leak = sqrt(amplitudes_weight(image, size * rank));
    return core;
}

/* How many dimensions of a projector's range lie outside the span. */
static double dimensions_outside(nqv_context *ctx, const predicate *projector, const qubit_list *on,
                                 const spectrum *span)
{
    const amplitude *diagonal = projector ? operator_diagonal_of(ctx, projector->op) : NULL;
    const amplitude *inside = pressed(ctx, projector, on, span, NULL);
    if (!diagonal || !inside)
        return NAN;
    double trace = 0;
    for (size_t i = 0; i < dimension_of(projector->on->count); i++)
        trace += creal(diagonal[i]);
    trace = ldexp(trace, (int)(on->count - projector->on->count));
    for (size_t k = 0; k < span->count; k++)
        trace -= creal(inside[k * (span->count + 1)]);
    return trace;
}

/* A unit vector in a projector's range and outside the span, which it commutes with. */
static const amplitude *vector_outside(nqv_context *ctx, const predicate *projector,
                                       const qubit_list *on, const spectrum *span)
{
    size_t size = dimension_of(on->count);
    amplitude *vector = predicate_times(ctx, projector, on, amplitudes_scattered(ctx, size, 0), 1);
    for (size_t i = 0; vector && i < 2 * span->count; i++) {
        const amplitude *column = span->vectors + i % span->count * size;
        amplitudes_add(vector, -amplitudes_inner(column, vector, size), column, size);
    }
    double length = vector ? sqrt(amplitudes_weight(vector, size)) : 0;
    if (length < LEAST_LENGTH)
        return NULL;
    amplitudes_scale(vector, 1 / length, vector, size);
    return vector;
}

/* Moves the top eigenvalues out of the way, by no more than keeps their rounding small. */
static double without_top(double eigenvalue, double threshold)
{
    return eigenvalue > threshold ? threshold - 2 : eigenvalue;
}

/* The greatest eigenvalue of `rest` outside the span, which may use up its top eigenspaces, and a
 * vector that has it. */
static double greatest_outside(nqv_context *ctx, const predicate *rest, double level,
                               const qubit_list *on, const spectrum *span, const amplitude **vector)
{
    double top = level;
    double overlap = 0;
    for (size_t step = 0; step <= span->count; step++) {
        const predicate *upper = predicate_above(ctx, rest, level - SAME_EIGENVALUE);
        double outside = dimensions_outside(ctx, upper, on, span);
        if (!(outside <= USED_UP)) {
            *vector = vector_outside(ctx, upper, on, span);
            break;
        }
        overlap = fmax(outside, 0) + rounding_of(span->count);
        level = operator_greatest(
            ctx, operator_map(ctx, rest->op, without_top, level - SAME_EIGENVALUE));
    }
    return level + overlap * (top - level);
}

/* low + rest on the invariant span. On its complement `low` is a multiple of I, and `rest` gives
 * way to its greatest eigenvalue there. If that is the greatest of all, a vector that has it
 * becomes one more column, raised by a hair, so that a search for a witness finds it. */
static const predicate *envelope_of(nqv_context *ctx, const predicate *low, const predicate *rest)
{
    const spectrum *span = low && rest && low->op->rank ? invariant_span(ctx, low, rest) : NULL;
    if (!span)
        return predicate_add(ctx, low, 1, rest);
    size_t rank = span->count;
    double leak = 0;
    amplitude *core = pressed(ctx, rest, low->on, span, &leak);
    const amplitude *low_core = pressed(ctx, low, low->on, span, NULL);
    if (!core || !low_core)
        return NULL;
    amplitudes_add(core, 1, low_core, rank * rank);
    const spectrum *inside = matrix_eigen(ctx, core, rank, false);
    double base = creal(low->op->scalar);
    double outside = operator_greatest(ctx, rest->op);
    const amplitude *witness = NULL;
    if (inside && rank > 0 && base + outside > fmax(inside->values[0], 0) + SAME_EIGENVALUE)
        outside = greatest_outside(ctx, rest, outside, low->on, span, &witness);
    for (size_t k = 0; k < rank; k++)
        core[k * rank + k] -= base + outside;
    const nqv_operator *op =
        operator_low_rank(ctx, low->on->count, base + outside + leak, span->vectors, rank, core);
    if (witness)
        op = operator_add(ctx, op, NEGLIGIBLE_AMPLITUDE,
                          operator_of_columns(ctx, low->on->count, 0, witness, 1, NULL));
    return predicate_new(ctx, low->on, op);
}

/* The term's operator on the whole set, if it has few columns there; else NULL, without failing. */
static const predicate *as_seed(nqv_context *ctx, const predicate *p, const qubit_list *on)
{
    size_t added = on->count - p->on->count;
    if (predicate_is_scalar(p) || added > LIMIT_INDEX_BITS)
        return NULL;
    const nqv_operator *op = operator_sparse_diagonal(ctx, p->op);
    if (!op || op->form != FORM_LOW_RANK || (added > 0 && op->rank << added > MOST_SEED_COLUMNS))
        return NULL;
    return predicate_new(ctx, on, predicate_extend(ctx, predicate_new(ctx, p->on, op), on));
}

const predicate *predicate_envelope(nqv_context *ctx, const term *terms, size_t count)
{
    scope temporaries = scope_open(ctx);
    const qubit_list *on = qubits_none(ctx);
    bool some_low = false;
    for (size_t i = 0; i < count; i++) {
        if (!terms[i].p)
            return scope_keep(ctx, temporaries, NULL);
        on = qubits_union(ctx, on, terms[i].p->on);
        some_low = some_low || terms[i].p->op->rank > 0;
    }
    if (!on || !some_low || on->count <= MOST_DENSE_QUBITS)
        return scope_keep(ctx, temporaries, weighted_sum(ctx, terms, count));
    const predicate *low = predicate_scalar(ctx, 0);
    const predicate *rest = low;
    for (size_t i = 0; i < count; i++) {
        const predicate *seed = as_seed(ctx, terms[i].p, on);
        if (seed)
            low = predicate_add(ctx, low, terms[i].weight, seed);
        else
            rest = predicate_add(ctx, rest, terms[i].weight, terms[i].p);
    }
    if (rest && (predicate_is_scalar(rest) ||
                 (rest->op->form == FORM_DENSE && rest->on->count + 1 >= on->count)))
        return scope_keep(ctx, temporaries, predicate_add(ctx, low, 1, rest));
    return scope_keep(ctx, temporaries, envelope_of(ctx, low, rest));
}
