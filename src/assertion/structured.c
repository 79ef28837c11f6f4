/* Predicates that keep the form that the caller gave them, because a flat one may not fit. */
#include "assertion/predicate.h"
#include "operator/kets.h"
#include "operator/validate.h"

/* The nearest predicate, factor by factor; NULL, without failing, if a factor is none by itself. */
static const nqv_operator *valid_factors(nqv_context *ctx, const nqv_operator *op,
                                         const char *title)
{
    if (!op->right) {
        const nqv_operator *valid = operator_as_predicate(ctx, op, title);
        if (ctx->failure.status == NQV_ERROR_ARGUMENT)
            ctx->failure.status = NQV_OK;
        return valid;
    }
    nqv_operator parts = {.form = op->form, .qubits = op->qubits};
    parts.right = valid_factors(ctx, op->right, title);
    parts.left = op->left && parts.right ? valid_factors(ctx, op->left, title) : NULL;
    return parts.right && (parts.left || !op->left) ? operator_from_parts(ctx, parts) : NULL;
}

const nqv_operator *structured_predicate(nqv_context *ctx, const nqv_operator *op,
                                         const char *title)
{
    if (!op || operator_is_flat(op) || (op->qubits <= MOST_PLAIN_QUBITS && !operator_has_code(op)))
        return NULL;
    return op->right ? valid_factors(ctx, op, title) : operator_as_predicate(ctx, op, title);
}
