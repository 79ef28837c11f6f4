/* Predicates that keep the form that the caller gave them, because a flat one may not fit. */
#include "assertion/assertion.h"
#include "base/call.h"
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

const predicate *predicate_structured(nqv_context *ctx, placed given, const char *title)
{
    if (!given.op || !given.targets || operator_is_flat(given.op) ||
        (given.op->qubits <= MOST_PLAIN_QUBITS && !operator_has_code(given.op)))
        return NULL;
    const nqv_operator *valid = given.op->right ? valid_factors(ctx, given.op, title)
                                                : operator_as_predicate(ctx, given.op, title);
    if (valid && operator_is_flat(valid))
        return predicate_place(ctx, valid, given.targets);
    predicate *p = valid ? object_new(ctx, sizeof *p) : NULL;
    if (!p)
        return NULL;
    p->on = object_hold(p, qubits_set(ctx, given.targets));
    p->op = object_hold(p, valid);
    p->listed = object_hold(p, given.targets);
    return failed(ctx) ? NULL : p;
}

const predicate *predicate_flat(nqv_context *ctx, const predicate *p)
{
    if (!p || !p->listed)
        return p;
    const predicate *flat = predicate_place(ctx, operator_flat(ctx, p->op), p->listed);
    if (flat) {
        predicate *named = object_cache(flat);
        named->source =
            (placed){object_hold(flat, p->source.op), object_hold(flat, p->source.targets)};
    }
    return flat;
}

bool assertion_is_flat(const nqv_assertion *set)
{
    for (size_t i = 0; set && i < set->count; i++)
        if (set->members[i].p->listed)
            return false;
    return true;
}

const nqv_assertion *assertion_flat(nqv_context *ctx, const nqv_assertion *set)
{
    if (assertion_is_flat(set) || set->flat)
        return set && set->flat ? set->flat : set;
    scope temporaries = scope_open(ctx);
    nqv_assertion *flat = assertion_empty(ctx);
    for (size_t i = 0; i < set->count; i++)
        flat = assertion_add(ctx, flat, (member){predicate_flat(ctx, set->members[i].p), NULL});
    ((nqv_assertion *)object_cache(set))->flat = object_hold(set, flat);
    scope_close(ctx, temporaries);
    return set->flat;
}

bool call_needs_flat(nqv_context *ctx, const nqv_assertion **set)
{
    return call_needs(ctx, *set) && (*set = assertion_flat(ctx, *set)) != NULL;
}
