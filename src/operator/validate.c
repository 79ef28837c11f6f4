#include "operator/validate.h"

#include "base/call.h"
#include "linalg/rounding.h"
#include "operator/algebra.h"
#include "operator/hermitian.h"
#include "operator/kets.h"
#include "operator/structure.h"
#include "operator/tensor.h"

/* A deviation below this comes from short digits or single precision, not from a wrong matrix. */
#define LOST_DIGITS 5e-3

/* A Newton–Schulz step squares the deviation, so from here one step reaches rounding. */
#define ONE_STEP_DEVIATION 1e-9

/* A product whose factors are not each unitary is tried as a whole up to this size. */
#define MOST_FLATTENED_QUBITS 10

/* Entries beyond this would overflow when multiplied, and are far from any valid operator. */
#define HUGE_WEIGHT 1e100

const char *operator_title(const nqv_operator *op, const char *otherwise)
{
    return op && op->name ? op->name : otherwise;
}

bool name_given(nqv_context *ctx, const char *name)
{
    if (call_given(ctx, name, "the name") && *name == '\0')
        fail(ctx, NQV_ERROR_ARGUMENT, "the name is empty");
    return !failed(ctx);
}

const char *precision_advice(double deviation)
{
    return deviation < LOST_DIGITS ? "; give it in double precision or as an exact expression, or "
                                     "raise the tolerance (EPS) to use the nearest valid one"
                                   : "";
}

/* The norm of a hermitian operator, or a cheap bound on it that is within the tolerance. */
static double size_of(nqv_context *ctx, const nqv_operator *op)
{
    if (!op)
        return NAN;
    if (!operator_is_finite(op))
        return INFINITY;
    double frobenius = INFINITY;
    if (op->form == FORM_DENSE)
        frobenius = sqrt(amplitudes_weight(op->entries, dimension_of(2 * op->qubits)));
    if (op->form == FORM_DENSE && (frobenius <= ctx->tolerance || frobenius > HUGE_WEIGHT))
        return frobenius;
    return operator_norm(ctx, op);
}

static const nqv_operator *completeness_defect(nqv_context *ctx, const nqv_operator *const *kraus,
                                               size_t count)
{
    const nqv_operator *defect = operator_shift(ctx, operator_gram(ctx, kraus[0]), -1);
    for (size_t k = 1; k < count; k++)
        defect = operator_add(ctx, defect, 1, operator_gram(ctx, kraus[k]));
    return defect;
}

/* K ← K·(I − defect/2) converges to K·(Σ K†K)^(−1/2), the nearest complete family. */
double operators_complete(nqv_context *ctx, const nqv_operator **kraus, size_t count)
{
    const nqv_operator *defect = completeness_defect(ctx, kraus, count);
    double first = size_of(ctx, defect);
    double deviation = first;
    while (deviation > rounding_of(1) && deviation <= ctx->tolerance) {
        const nqv_operator *step = operator_shift(ctx, operator_scale(ctx, defect, -0.5), 1);
        for (size_t k = 0; k < count; k++)
            kraus[k] = operator_product(ctx, kraus[k], step);
        if (deviation <= ONE_STEP_DEVIATION)
            break;
        defect = completeness_defect(ctx, kraus, count);
        deviation = size_of(ctx, defect);
    }
    return first;
}

/* The nearest unitary, which means nothing unless `deviation` is within the tolerance. */
static const nqv_operator *nearest_unitary(nqv_context *ctx, const nqv_operator *op,
                                           double *deviation)
{
    if (op && (op->code || (op->form == FORM_KETS && op->qubits <= LIMIT_INDEX_BITS)))
        return nearest_unitary(ctx, operator_flat(ctx, op), deviation);
    if (op && op->form == FORM_KETS) {
        kets_picture picture = kets_shrunk(ctx, op);
        picture.small = picture.small ? nearest_unitary(ctx, picture.small, deviation) : NULL;
        return kets_grown(ctx, op->qubits, picture);
    }
    if (!op || !op->right) {
        *deviation = operators_complete(ctx, &op, 1);
        return op;
    }
    double left_deviation = 0;
    const nqv_operator *left = op->left ? nearest_unitary(ctx, op->left, &left_deviation) : NULL;
    const nqv_operator *right = nearest_unitary(ctx, op->right, deviation);
    *deviation = fmax(*deviation, left_deviation);
    if (op->left && *deviation > ctx->tolerance && op->qubits <= MOST_FLATTENED_QUBITS)
        return nearest_unitary(ctx, operator_flat(ctx, op), deviation);
    if (left == op->left && right == op->right)
        return op;
    return op->left ? operator_tensor(ctx, left, right)
                    : operator_controlled(ctx, right, op->qubits - op->right->qubits);
}

const nqv_operator *operator_as_unitary(nqv_context *ctx, const nqv_operator *op)
{
    if (!op || op->is_unitary)
        return op;
    if (op->nearest_unitary && op->unitary_deviation <= ctx->tolerance)
        return op->nearest_unitary;
    double deviation = 0;
    const nqv_operator *nearest = nearest_unitary(ctx, op, &deviation);
    if (!nearest || !(deviation <= ctx->tolerance)) {
        const char *symbol = operator_title(op, "U");
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s is not unitary: %s†%s differs from I by %.1e (tolerance %g)%s",
                    operator_title(op, "the gate"), symbol, symbol, deviation, ctx->tolerance,
                    precision_advice(deviation));
    }
    nqv_operator *cache = object_cache(op);
    cache->is_unitary = nearest == op;
    if (cache->is_unitary)
        return op;
    cache->unitary_deviation = deviation;
    cache->nearest_unitary = object_hold(op, operator_named(ctx, nearest, op->name));
    return cache->nearest_unitary;
}

static bool exactly_hermitian(const amplitude *entries, size_t size)
{
    for (size_t j = 0; j < size; j++)
        for (size_t i = 0; i <= j; i++)
            if (entries[j * size + i] != conj(entries[i * size + j]))
                return false;
    return true;
}

const nqv_operator *operator_as_hermitian(nqv_context *ctx, const nqv_operator *op,
                                          const char *title)
{
    op = operator_flat(ctx, op);
    if (!op || (op->form == FORM_DENSE && exactly_hermitian(op->entries, dimension_of(op->qubits))))
        return op;
    if (op->form == FORM_LOW_RANK && cimag(op->scalar) == 0 &&
        exactly_hermitian(op->core, op->rank))
        return op;
    const nqv_operator *skew = operator_add(ctx, op, -1, operator_adjoint(ctx, op));
    double deviation = size_of(ctx, operator_scale(ctx, skew, amplitude_of(0, 1)));
    if (!(deviation <= ctx->tolerance))
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s is not hermitian: it differs from its adjoint by %.1e (tolerance %g)%s",
                    title, deviation, ctx->tolerance, precision_advice(deviation));
    return deviation == 0 ? op : operator_add(ctx, op, -0.5, skew);
}

static double clamped(double eigenvalue, double greatest)
{
    return fmin(fmax(eigenvalue, 0), greatest);
}

/* Columns of any length would make the rounding of later sums depend on their scale. */
static const nqv_operator *well_scaled(nqv_context *ctx, const nqv_operator *op)
{
    return op && op->form == FORM_LOW_RANK ? operator_recompress(ctx, op) : op;
}

const nqv_operator *operator_as_predicate(nqv_context *ctx, const nqv_operator *op,
                                          const char *title)
{
    if (!op || op->is_predicate || op->code)
        return op;
    if (op->form == FORM_KETS) {
        kets_picture picture = kets_shrunk(ctx, op);
        picture.small = operator_as_predicate(ctx, picture.small, title);
        return kets_grown(ctx, op->qubits, picture);
    }
    const nqv_operator *flat = well_scaled(ctx, operator_as_hermitian(ctx, op, title));
    if (operator_below(ctx, flat, 1, 1) && operator_below(ctx, flat, -1, 0)) {
        ((nqv_operator *)object_cache(op))->is_predicate = flat == op;
        return flat;
    }
    double greatest = operator_greatest(ctx, flat);
    double least = operator_least(ctx, flat);
    double deviation = fmax(greatest - 1, -least);
    if (!(deviation <= ctx->tolerance))
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s is not between 0 and I: it has the eigenvalue %.9g, which is outside by "
                    "%.1e (tolerance %g)%s",
                    title, greatest - 1 > -least ? greatest : least, deviation, ctx->tolerance,
                    precision_advice(deviation));
    return operator_map(ctx, flat, clamped, 1);
}

double operator_projector_defect(nqv_context *ctx, const nqv_operator *op)
{
    if (op && op->code)
        return 0;
    if (op && op->right)
        return operator_projector_defect(ctx, op->right) +
               (op->left ? operator_projector_defect(ctx, op->left) : 0);
    scope temporaries = scope_open(ctx);
    op = op && op->form == FORM_KETS ? kets_shrunk(ctx, op).small : op;
    const nqv_operator *defect = operator_add(ctx, operator_product(ctx, op, op), -1, op);
    return scope_number(ctx, temporaries, size_of(ctx, defect));
}

const nqv_operator *operator_as_projector(nqv_context *ctx, const nqv_operator *op,
                                          const char *title)
{
    if (op && op->form == FORM_KETS && op->qubits > LIMIT_INDEX_BITS) {
        kets_picture picture = kets_shrunk(ctx, op);
        picture.small = operator_as_projector(ctx, picture.small, title);
        return kets_grown(ctx, op->qubits, picture);
    }
    const nqv_operator *flat = well_scaled(ctx, operator_as_hermitian(ctx, op, title));
    double deviation = operator_projector_defect(ctx, flat);
    if (!(deviation <= ctx->tolerance))
        return fail(ctx, NQV_ERROR_ARGUMENT,
                    "%s is not a projector: it differs from its square by %.1e (tolerance %g)%s",
                    title, deviation, ctx->tolerance, precision_advice(deviation));
    return deviation <= rounding_of(1) ? flat : operator_map(ctx, flat, eigenvalue_above, 0.5);
}
