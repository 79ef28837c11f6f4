#include "operator/hermitian.h"

#include "linalg/rounding.h"
#include "operator/structure.h"

#include <string.h>

/* Up to this size the eigenvalues cost little more than a factorisation, and say more. */
#define MOST_EXACT_QUBITS 6

typedef struct interval {
    double least;
    double greatest;
} interval;

static interval widened(interval range, double value)
{
    return (interval){fmin(range.least, value), fmax(range.greatest, value)};
}

static interval eigenvalue_range(nqv_context *ctx, const nqv_operator *op)
{
    scope temporaries = scope_open(ctx);
    interval range = {INFINITY, -INFINITY};
    if (op && op->form == FORM_LOW_RANK)
        op = operator_orthonormalise(ctx, op);
    if (op && op->form == FORM_DIAGONAL) {
        for (size_t i = 0; i < dimension_of(op->qubits); i++)
            range = widened(range, creal(op->entries[i]));
    } else if (op) {
        bool dense = op->form == FORM_DENSE;
        size_t size = dense ? dimension_of(op->qubits) : op->rank;
        const spectrum *found =
            size ? matrix_eigen(ctx, dense ? op->entries : op->core, size, false) : NULL;
        for (size_t k = 0; found && k < size; k++)
            range = widened(range, creal(op->scalar) + found->values[k]);
        if (!dense && (size == 0 || size < dimension_of(op->qubits)))
            range = widened(range, creal(op->scalar));
        ctx->rounding += size ? rounding_of(size) : 0;
    }
    scope_close(ctx, temporaries);
    return op && !failed(ctx) && range.least <= range.greatest ? range : (interval){NAN, NAN};
}

double operator_greatest(nqv_context *ctx, const nqv_operator *op)
{
    return eigenvalue_range(ctx, op).greatest;
}

double operator_least(nqv_context *ctx, const nqv_operator *op)
{
    return eigenvalue_range(ctx, op).least;
}

double operator_norm(nqv_context *ctx, const nqv_operator *op)
{
    interval range = eigenvalue_range(ctx, op);
    return fmax(range.greatest, -range.least);
}

bool operator_below(nqv_context *ctx, const nqv_operator *op, double sign, double bound)
{
    if (!op)
        return false;
    size_t size = operator_is_scalar(op) ? 1 : dimension_of(op->qubits);
    double allowed = rounding_of(op->form == FORM_DIAGONAL ? 1 : size);
    ctx->rounding += 2 * allowed;
    if (op->form == FORM_DENSE)
        return matrix_positive(ctx, op->entries, size, -sign, bound + allowed);
    interval range = eigenvalue_range(ctx, op);
    return (sign > 0 ? range.greatest : -range.least) <= bound + allowed;
}

double operator_bound(nqv_context *ctx, const nqv_operator *op, double goal)
{
    if (op && op->form == FORM_DENSE && op->qubits > MOST_EXACT_QUBITS &&
        operator_below(ctx, op, 1, goal))
        return goal;
    return operator_greatest(ctx, op);
}

static spectrum *spectrum_for(nqv_context *ctx, size_t qubits, size_t count)
{
    spectrum *result = object_new(ctx, sizeof *result);
    if (!result)
        return NULL;
    result->count = count;
    result->vectors = object_hold(result, vectors_zeroed(ctx, qubits, count));
    result->values = object_hold(result, array_new(ctx, count, sizeof(double)));
    return failed(ctx) ? NULL : result;
}

static const spectrum *top_of_diagonal(nqv_context *ctx, const nqv_operator *op)
{
    size_t best = 0;
    for (size_t i = 1; i < dimension_of(op->qubits); i++)
        if (creal(op->entries[i]) > creal(op->entries[best]))
            best = i;
    spectrum *top = spectrum_for(ctx, op->qubits, 1);
    if (top) {
        top->values[0] = creal(op->entries[best]);
        top->vectors[best] = 1;
    }
    return top;
}

/* Turns the zero vector into a unit vector orthogonal to the columns: what is left of the basis
 * vector that they cover least. */
static void fill_from_complement(nqv_context *ctx, const nqv_operator *op, amplitude *vector)
{
    size_t size = dimension_of(op->qubits);
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < size && least > 0; i++) {
        double covered = 0;
        for (size_t k = 0; k < op->rank; k++)
            covered += weight_of(op->entries[k * size + i]);
        best = covered < least ? i : best;
        least = fmin(least, covered);
    }
    vector[best] = 1;
    for (size_t k = 0; k < op->rank; k++)
        amplitudes_add(vector, -conj(op->entries[k * size + best]), op->entries + k * size, size);
    if (context_spend(ctx, (double)(size * op->rank)))
        amplitudes_scale(vector, 1 / sqrt(amplitudes_weight(vector, size)), vector, size);
}

/* The leading columns that lie above the scalar, or else a vector that has the scalar. */
static const spectrum *top_of_low_rank(nqv_context *ctx, const nqv_operator *op, size_t count)
{
    op = operator_recompress(ctx, op);
    if (!op)
        return NULL;
    size_t raised = 0;
    while (raised < count && raised < op->rank && creal(op->core[raised * (op->rank + 1)]) > 0)
        raised++;
    spectrum *top = spectrum_for(ctx, op->qubits, raised ? raised : 1);
    if (!top)
        return NULL;
    top->values[0] = creal(op->scalar);
    for (size_t k = 0; k < raised; k++)
        top->values[k] = creal(op->scalar + op->core[k * (op->rank + 1)]);
    if (raised)
        memcpy(top->vectors, op->entries, (raised << op->qubits) * sizeof *top->vectors);
    else
        fill_from_complement(ctx, op, top->vectors);
    return top;
}

const spectrum *operator_top(nqv_context *ctx, const nqv_operator *op, size_t count, bool exact)
{
    if (!op)
        return NULL;
    scope temporaries = scope_open(ctx);
    if (op->form == FORM_DIAGONAL)
        return scope_keep(ctx, temporaries, top_of_diagonal(ctx, op));
    if (op->form == FORM_LOW_RANK)
        return scope_keep(ctx, temporaries, top_of_low_rank(ctx, op, count));
    size_t size = dimension_of(op->qubits);
    count = count < size ? count : size;
    return exact ? matrix_eigen_top(ctx, op->entries, size, count)
                 : matrix_eigen_estimate(ctx, op->entries, size, count);
}

static const spectrum *above_of_diagonal(nqv_context *ctx, const nqv_operator *op, double threshold)
{
    size_t size = dimension_of(op->qubits);
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += creal(op->entries[i]) > threshold;
    spectrum *found = spectrum_for(ctx, op->qubits, count);
    for (size_t i = 0, k = 0; found && i < size; i++) {
        if (creal(op->entries[i]) > threshold) {
            found->values[k] = creal(op->entries[i]);
            found->vectors[k++ * size + i] = 1;
        }
    }
    return found;
}

static const spectrum *above_of_low_rank(nqv_context *ctx, const nqv_operator *op, double threshold)
{
    op = operator_recompress(ctx, op);
    if (!op)
        return NULL;
    size_t count = 0;
    while (count < op->rank && creal(op->scalar + op->core[count * (op->rank + 1)]) > threshold)
        count++;
    spectrum *found = spectrum_for(ctx, op->qubits, count);
    for (size_t k = 0; found && k < count; k++)
        found->values[k] = creal(op->scalar + op->core[k * (op->rank + 1)]);
    if (found && count)
        memcpy(found->vectors, op->entries, (count << op->qubits) * sizeof *found->vectors);
    return found;
}

const spectrum *operator_above(nqv_context *ctx, const nqv_operator *op, double threshold)
{
    if (!op)
        return NULL;
    scope temporaries = scope_open(ctx);
    if (op->form == FORM_DIAGONAL)
        return scope_keep(ctx, temporaries, above_of_diagonal(ctx, op, threshold));
    if (op->form == FORM_LOW_RANK && creal(op->scalar) <= threshold)
        return scope_keep(ctx, temporaries, above_of_low_rank(ctx, op, threshold));
    spectrum *found = matrix_eigen(ctx, operator_matrix(ctx, op), dimension_of(op->qubits), true);
    while (found && found->count > 0 && found->values[found->count - 1] <= threshold)
        found->count--;
    return scope_keep(ctx, temporaries, found);
}

static const nqv_operator *map_dense(nqv_context *ctx, const nqv_operator *op,
                                     eigenvalue_function function, double parameter)
{
    size_t size = dimension_of(op->qubits);
    spectrum *eigen = matrix_eigen(ctx, op->entries, size, true);
    amplitude *weighted = vectors_new(ctx, 2 * op->qubits, 1);
    if (!eigen || !weighted)
        return NULL;
    bool constant = true;
    for (size_t k = 0; k < size; k++) {
        eigen->values[k] = function(eigen->values[k], parameter);
        constant = constant && eigen->values[k] == eigen->values[0];
        amplitudes_scale(weighted + k * size, eigen->values[k], eigen->vectors + k * size, size);
    }
    ctx->rounding += 2 * rounding_of(size);
    if (constant)
        return operator_scalar(ctx, op->qubits, eigen->values[0]);
    return operator_dense(ctx, op->qubits,
                          matrix_product(ctx, matrix_of(weighted, size, size),
                                         adjoint_of(eigen->vectors, size, size)));
}

static const nqv_operator *map_low_rank(nqv_context *ctx, const nqv_operator *op,
                                        eigenvalue_function function, double parameter)
{
    op = operator_recompress(ctx, op);
    double *weights = op ? array_new(ctx, op->rank, sizeof *weights) : NULL;
    if (!weights)
        return NULL;
    double scalar = function(creal(op->scalar), parameter);
    for (size_t k = 0; k < op->rank; k++)
        weights[k] = function(creal(op->scalar + op->core[k * (op->rank + 1)]), parameter) - scalar;
    return operator_of_columns(ctx, op->qubits, scalar, op->entries, op->rank, weights);
}

const nqv_operator *operator_map(nqv_context *ctx, const nqv_operator *op,
                                 eigenvalue_function function, double parameter)
{
    if (!op)
        return NULL;
    scope temporaries = scope_open(ctx);
    if (op->form == FORM_DENSE)
        return scope_keep(ctx, temporaries, map_dense(ctx, op, function, parameter));
    if (op->form == FORM_LOW_RANK)
        return scope_keep(ctx, temporaries, map_low_rank(ctx, op, function, parameter));
    amplitude *entries = vectors_new(ctx, op->qubits, 1);
    for (size_t i = 0; entries && i < dimension_of(op->qubits); i++)
        entries[i] = function(creal(op->entries[i]), parameter);
    return scope_keep(ctx, temporaries, operator_diagonal(ctx, op->qubits, entries));
}

double eigenvalue_above(double eigenvalue, double threshold)
{
    return eigenvalue > threshold;
}
